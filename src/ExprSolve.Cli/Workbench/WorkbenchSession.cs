using System.Collections.Immutable;
using System.Diagnostics;
using ExprSolve.Cli.Editing;
using ExprSolve.Cli.Hosting;
using ExprSolve.Cli.Lsp;
using ExprSolve.Cli.Reports;
using ExprSolve.Cli.Workbench.Views;
using ExprSolve.Solvers;

namespace ExprSolve.Cli.Workbench;

/// <summary>
/// The requests about an open model that the page makes beyond the Language Server Protocol; editors/workbench/src/protocol.ts has their
/// shapes. A change to the model's text or files cancels each, and it then has no result.
/// </summary>
internal sealed class WorkbenchSession(LanguageServer language, FileGrant grant, IPlotter plotter)
{
    // Solves, outlines and plots start unasked. A search of all the bounds is asked for, and has a stop button.
    private static readonly TimeSpan SolveTime = TimeSpan.FromSeconds(10), DrawingTime = TimeSpan.FromSeconds(60);
    private static readonly TimeSpan SearchTime = TimeSpan.FromMinutes(30);

    // One for each kind of job, so that none waits for a slower kind.
    private readonly WorkQueue _outlining = new(), _searching = new(), _plotting = new();
    private readonly DocumentSet _disk = new(new DiskFiles(grant), ImmutableSortedDictionary<string, Document>.Empty);

    /// <summary>The page pauses before it sends what was typed, and a slider must not wait at all.</summary>
    public static SolvePlan Plan => new(Pause: TimeSpan.Zero, SolveTime, new SolverOptions(), AnswerView.ShownLets);

    public void AddMethods()
    {
        language.Connection.OnRequest<ModelParams, OutlineView>("workbench/outline", OutlineAsync);
        language.Connection.OnRequest<ModelParams, AnswerView?>("workbench/solve", SolveAsync);
        language.Connection.OnRequest<ModelParams, AnswerView>("workbench/search", (request, stop) => RunAsync(
            request.Uri, _searching, SearchTime, (open, token) => Search(ModelOf(open), token), stop));
        language.Connection.OnRequest<PlotRequest, PlotView>("workbench/plot", (request, stop) => RunAsync(
            request.Uri, _plotting, DrawingTime, (open, token) => Draw(request, open, token), stop));
        language.Connection.OnRequest<PlotRequest, string>("workbench/table", (request, stop) => RunAsync(
            request.Uri, _plotting, DrawingTime, (open, token) => plotter.Tabulate(request, ModelOf(open), token), stop));
    }

    private static Model ModelOf(OpenModel open) => open.Model switch
    {
        null => throw new UsageException(open.Obstacle ?? "The model has errors, or no relations yet."),
        { Unknowns.Count: > EditorLimits.MostUnknowns } => throw new UsageException(
            $"The workbench solves up to {Words.Count(EditorLimits.MostUnknowns, "unknown")}.", "Use exprsolve solve for this model."),
        var model => model,
    };

    private static async Task<T> WhileCurrentAsync<T>(OpenModel open, Task<T> job)
    {
        await ((Task)job).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return open.Outdated.IsCancellationRequested
            ? throw LspConnection.Refusal(LspConnection.ContentModified, "The model has changed.")
            : await job;
    }

    private async Task<AnswerView?> SolveAsync(ModelParams request, CancellationToken stop)
    {
        OpenModel open = await language.ModelAsync(request.Uri, stop);
        if (open is { Model: null, Obstacle: null })
            return null;
        Model model = ModelOf(open);
        SolveResult? result = await WhileCurrentAsync(open, open.Attempt.WaitAsync(stop));
        return AnswerView.Of(model, result!);
    }

    private AnswerView Search(Model model, CancellationToken cancellation)
    {
        var progress = new ProgressNotifier(language);
        if (model.Bound.ObjectiveRow < 0)
            return AnswerView.FindRoots(model, progress, cancellation);
        var options = new SolverOptions { ProveGlobal = true, Progress = progress, Show = [.. AnswerView.ShownLets(model.Bound)] };
        return AnswerView.Of(model, new Solver(model, options).Solve(cancellation));
    }

    // The page knows of its own edits, but not of a table or an included file that changes on disk.
    private Task<OutlineView> OutlineAsync(ModelParams request, CancellationToken stop) => RunAsync(
        request.Uri, _outlining, DrawingTime, (open, token) =>
        {
            open.Outdated.Register(() => language.Connection.Notify("workbench/outdated", new { open.Version }));
            return OutlineView.Of(open.Text, open.Model, token);
        }, stop);

    private PlotView Draw(PlotRequest request, OpenModel open, CancellationToken cancellation)
    {
        var document =
            new Document(request.Uri, new TextLines(open.Text)) { Address = request.Uri, FilePath = FileUris.PathOf(request.Uri) };
        return plotter.Draw(request, ModelOf(open), new ModelInputs(_disk, document).Options(cancellation), cancellation);
    }

    private async Task<T> RunAsync<T>(
        string uri, WorkQueue queue, TimeSpan limit, Func<OpenModel, CancellationToken, T> job, CancellationToken stop)
    {
        OpenModel open = await language.ModelAsync(uri, stop);
        using var cancellation = CancellationTokenSource.CreateLinkedTokenSource(stop, open.Outdated);
        return await WhileCurrentAsync(open, queue.RunAsync(token => job(open, token), limit, cancellation.Token));
    }

    private sealed record ModelParams(string Uri);

    /// <summary>Tells the page how a search is going, no more often than a person can read.</summary>
    private sealed class ProgressNotifier(LanguageServer language) : IProgress<RootsProgress>, IProgress<SolveProgress>
    {
        private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(100);

        private long _toldAt;

        public void Report(RootsProgress value) => Tell(RootsReport.Describe(value), value.ShareDone);

        public void Report(SolveProgress value) => Tell(SolutionReport.Describe(value), share: null);

        private void Tell(string text, double? share)
        {
            if (Stopwatch.GetElapsedTime(_toldAt) < Interval)
                return;
            _toldAt = Stopwatch.GetTimestamp();
            language.Connection.Notify("workbench/progress", new { text, share });
        }
    }
}
