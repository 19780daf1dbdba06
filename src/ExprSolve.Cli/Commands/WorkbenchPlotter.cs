using ExprSolve.Cli.Hosting;
using ExprSolve.Cli.Plots;
using ExprSolve.Cli.Reports;
using ExprSolve.Cli.Workbench.Views;
using ExprSolve.Solvers;

namespace ExprSolve.Cli.Commands;

/// <summary>Runs the workbench's plots and tables as the commands would, with what they print kept for the page.</summary>
internal sealed class WorkbenchPlotter : IPlotter
{
    private const int SweepRows = 101;

    public PlotView Draw(PlotRequest request, Model model, ParseOptions options, CancellationToken cancellation)
    {
        var notes = new RecordedPage();
        Invocation run = Begin(request, notes);
        using CancellationTokenRegistration stopping = cancellation.Register(() => run.Terminal.Interrupts.TryCancel());
        Figure figure = request.Kind switch
        {
            "curves" => new CurvesJob(run, model).Draw(request.Title),
            "fit" => DrawFit(run, model, options, request.Title),
            "sweep" => PlotJobs.DrawSweep(run, model, request.Title).Figure,
            "follow" => PlotJobs.DrawFollow(run, model, request.Title).Figure,
            _ => throw new UsageException($"There is no kind of plot '{request.Kind}'.", "Choose curves, fit, sweep or follow."),
        };
        if (cancellation.IsCancellationRequested)
            notes.Line("The plot was stopped before it was whole.", Tint.Warning);
        return new PlotView(figure.ToSvg(), figure.Summary, notes.Blocks);
    }

    public string Tabulate(PlotRequest request, Model model, CancellationToken cancellation)
    {
        Invocation run = Begin(request, new Page(TextWriter.Null));
        using CancellationTokenRegistration stopping = cancellation.Register(() => run.Terminal.Interrupts.TryCancel());
        using var csv = new StringWriter();
        if (request.Kind == "follow")
        {
            new CurveReport(model.Bound, FollowCommand.Follow(run, model)).WriteCsv(csv);
        }
        else
        {
            SweepCases cases = SweepCases.Grid(SweepAxes.Parse(run.Arguments.Texts(SweepAxes.Vary), model.Bound));
            new SweepOutput(run, model.Bound, SweepCommand.Plan(run, model, cases), null, SweepRows, run.Cancellation).WriteCsv(csv);
        }

        // A file with rows missing would pass for the whole.
        cancellation.ThrowIfCancellationRequested();
        return csv.ToString();
    }

    private static Invocation Begin(PlotRequest request, Page notes)
    {
        var arguments = new Arguments();
        string range = $"{request.Parameter}={Words.Exact(request.From)}:{Words.Exact(request.To)}";
        if (request.Kind is "sweep" or "follow")
            arguments.Supply(SweepAxes.Vary, request.Kind == "sweep" ? $"{range}:{Words.Whole(SweepRows)}" : range);
        if (request.Show is not null)
            arguments.Supply(PlotJobs.Show, request.Show);
        var terminal = new Terminal { Out = new Page(new StringWriter()), Error = notes, OpenInput = () => Stream.Null };
        return new Invocation(new Reporter(terminal, wantsJson: false), arguments, []);
    }

    // The model is read once more, to learn its tables.
    private static Figure DrawFit(Invocation run, Model model, ParseOptions options, string title)
    {
        var tables = new NotedTables(options.Tables!);
        Model reread = Model.Parse(model.Bound.Source.Own.Text, options with { Tables = tables });
        return PlotJobs.DrawFit(run, reread, title, options, tables.Opened).Figure;
    }

    private sealed class NotedTables(ITableSource source) : ITableSource
    {
        public Dictionary<string, Table> Opened { get; } = [];

        public Table Open(string path, CancellationToken cancellationToken) => source.Open(path, cancellationToken);

        public Table Open(string path, TableOptions options, CancellationToken cancellationToken) =>
            Opened[options.Name] = source.Open(path, options, cancellationToken);
    }
}
