using System.Runtime.CompilerServices;
using ExprSolve.Cli.Hosting;
using ExprSolve.Cli.Lsp;

namespace ExprSolve.Cli.Commands;

internal sealed class LspCommand : ToolCommand
{
    public override string Name => "lsp";

    public override string Summary => "Serve an editor by the Language Server Protocol, on standard input and output.";

    public override ToolOption[] Options => [new("--stdio", null, "Has no effect; some editors pass it.")];

    public override string[] Examples => ["lsp"];

    public override bool TakesModel => false;

    public override ExitCode Run(Invocation run) =>
        RuntimeFeature.IsDynamicCodeSupported ? StandardStreamServer.Run(run.Terminal, run.Cancellation) : throw LeftOutOfNativeBuild();
}
