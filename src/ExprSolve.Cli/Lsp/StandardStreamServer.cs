using System.Text.Json;
using ExprSolve.Cli.Editing;
using ExprSolve.Cli.Hosting;
using StreamJsonRpc;

namespace ExprSolve.Cli.Lsp;

/// <summary>The language server as a process that an editor has started.</summary>
internal static class StandardStreamServer
{
    public static ExitCode Run(Terminal terminal, CancellationToken cancellation)
    {
        EditorLimits.LimitMemory();
        var transport = new HeaderDelimitedMessageHandler(terminal.OpenOutput(), terminal.OpenInput(), LspFormatter.Create());
        using var server = new LanguageServer(transport, new FileGrant(".") { AllowsAnyPath = true });
        try
        {
            return server.RunAsync(cancellation).GetAwaiter().GetResult() ? ExitCode.Succeeded : ExitCode.Failed;
        }
        catch (Exception problem) when (problem is BadRpcHeaderException or JsonException or UnrecognizedJsonRpcMessageException
            or EndOfStreamException)
        {
            throw new UsageException(
                $"The input is not the Language Server Protocol: {problem.Message}", "Let an editor start exprsolve lsp.");
        }
    }
}
