using System.Text.Json;
using ExprSolve.Cli.Editing;
using ExprSolve.Cli.Hosting;
using StreamJsonRpc;

namespace ExprSolve.Cli.Lsp;

/// <summary>The language server as a process that an editor has started.</summary>
internal static class StandardStreamServer
{
    // Several times what a model within the editor's limits needs. Past it, a step fails and the machine does not.
    private const ulong MostHeapBytes = 2UL << 30;

    public static ExitCode Run(Terminal terminal, CancellationToken cancellation)
    {
        LimitMemory();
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

    /// <summary>Caps the heap of the whole process.</summary>
    public static void LimitMemory()
    {
        if ((ulong)GC.GetGCMemoryInfo().TotalAvailableMemoryBytes <= MostHeapBytes)
            return;
        AppContext.SetData("GCHeapHardLimit", MostHeapBytes);
        GC.RefreshMemoryLimit();
    }
}
