using System.Runtime.CompilerServices;
using ExprSolve.Cli.Editing;
using ExprSolve.Cli.Hosting;
using ExprSolve.Cli.Workbench;
using ExprSolve.Cli.Workbench.Files;
using ExprSolve.Cli.Workbench.Http;

namespace ExprSolve.Cli.Commands;

internal sealed class WorkbenchCommand : ToolCommand
{
    private static readonly ToolOption Port = new("--port", "N", "Listen here; 0 is any free port. By default, the folder's own.");
    private static readonly ToolOption NoOpen = new("--no-open", null, "Only print the address; start no browser.");

    public override string Name => "workbench";

    public override string Summary => "Edit a model in the browser, and see its answer as you type.";

    public override ToolOption[] Options => [Port, NoOpen];

    public override string[] Examples => ["workbench", "workbench reactor.nle", "workbench --port 8123 --no-open"];

    public override bool TakesModel => false;

    public override bool TakesFile => true;

    public override ExitCode Run(Invocation run) => RuntimeFeature.IsDynamicCodeSupported ? Serve(run) : throw LeftOutOfNativeBuild();

    private static ExitCode Serve(Invocation run)
    {
        int? port = run.Arguments.Whole(Port, 0, ushort.MaxValue);
        var folder = new ModelFolder(".", FileOf(run));
        if (!PageAssets.AreBuilt)
        {
            throw new UsageException(
                "This copy of exprsolve was built without npm, so it lacks the workbench's page.", "Install npm, and build it again.");
        }

        using var server = new WorkbenchServer(folder, new WorkbenchPlotter(), port);
        EditorLimits.LimitMemory();
        run.Out.Line(server.Guard.Address).Writer.Flush();
        Task serving = server.RunAsync(run.Cancellation);
        Page error = run.Terminal.Error;
        if (port is null && server.EndPoint.Port != LoopbackPort.UsualFor(folder.Grant.Folder))
            error.Line("This folder's usual port is taken, so unsaved text from earlier runs will not show in this one.", Tint.Warning);
        bool isOpened = !run.Arguments.Has(NoOpen) && Browser.TryOpen(server.Guard.Invitation);
        error.Line($"{(isOpened ? "The workbench is opening in your browser" : "Open this address in a browser")}. Ctrl+C ends it.");
        serving.GetAwaiter().GetResult();
        return ExitCode.Succeeded;
    }

    private static string? FileOf(Invocation run) => run.Sources switch
    {
        [] => null,
        [{ Path: null }] => throw new UsageException("The workbench cannot edit standard input.", "Name a file, or none."),
        [{ Path: var path }, ..] when ConvertCommand.IsForeign(path!) => throw new UsageException(
            "The workbench edits .nle files.", $"First run: exprsolve convert {path} -o {Path.ChangeExtension(path, ".nle")}"),
        _ => run.Sources[0].Path,
    };
}
