using ExprSolve.Binding;
using ExprSolve.Cli.Reports;
using ExprSolve.Solvers;
using ExprSolve.Syntax;

namespace ExprSolve.Cli.Workbench.Views;

/// <summary>A place that an explanation is about.</summary>
/// <param name="Place">Such as "line 3", or "line 3 of pipes.nle".</param>
/// <param name="Quote">The text there.</param>
/// <param name="Remark">Such as its residual; may be empty.</param>
/// <param name="From">Its start in the document; null if it is in an included file.</param>
/// <param name="Length">Its length.</param>
internal sealed record SiteView(string Place, string Quote, string Remark, int? From, int Length);

internal sealed record ExplanationView(string Message, string Advice, bool IsFault, SiteView[] Sites);

/// <summary>What <c>solve</c> or <c>roots</c> reports, in the shape that the page shows.</summary>
/// <param name="Status">As in the command's JSON.</param>
/// <param name="IsProved">Whether interval arithmetic vouches for it.</param>
/// <param name="Report">The command's report, without its explanations.</param>
/// <param name="Explanations">Those.</param>
/// <param name="Csv">All of the values; null if there is no answer.</param>
internal sealed record AnswerView(string Status, bool IsProved, List<ReportBlock> Report, ExplanationView[] Explanations, string? Csv)
{
    // The CSV has the rest.
    private const int MostRows = 100;

    private const int MostSites = 8;

    private const string AdviceAtLimit = "Give narrower bounds, or run exprsolve roots, whose limits can be raised.";

    // A longer array of lets is a step on the way, and would bury the answer.
    private const int MostShownElements = 4;

    public static AnswerView Of(Model model, SolveResult result) => new(
        SolutionReport.StatusOf(result.Status),
        result is { IsProved: true } or { Status: SolveStatus.NoSolution } or { Certificate.IsGlobal: true },
        RecordedPage.Of(new SolutionReport(model, result) { MostRows = MostRows }.WriteOutcome),
        [.. ExplanationReport.Causes(result.Explanations).Select(cause => ViewOf(cause, model.Bound.Source))],
        result.IsSuccess ? ValuesCsv.Of(model, result) : null);

    /// <summary>Once it is cancelled, it gives the roots so far.</summary>
    public static AnswerView FindRoots(Model model, IProgress<RootsProgress> progress, CancellationToken cancellation)
    {
        RootsResult result = model.FindRoots(new RootsOptions { Progress = progress }, cancellation);
        return new AnswerView(
            result.IsComplete ? "complete" : "incomplete",
            result.IsComplete && result.Roots.All(root => root.IsProved),
            RecordedPage.Of(new RootsReport(model, result) { MostRows = MostRows, AdviceAtLimit = AdviceAtLimit }.WriteTo),
            [],
            result.Roots.Count > 0 ? ValuesCsv.Of(model, result) : null);
    }

    public static IEnumerable<string> ShownLets(BoundModel model) => model.LetNames.BaseNames
        .Where(name => model.LetNames.TryGetRange(name, out int first, out int count) && count is > 0 and <= MostShownElements
            && model.Lets.Skip(first).Take(count).Any(node => model.Graph[node].Op != Graph.Op.Constant))
        .Take(MostRows);

    private static ExplanationView ViewOf(Explanation explanation, SourceText source)
    {
        // The rows of one loop share their text.
        IEnumerable<ExplanationSite> sites = explanation.Sites.Where(site => site.Line > 0).DistinctBy(site => site.Place).Take(MostSites);
        return new ExplanationView(explanation.Message, explanation.Advice, explanation.IsFault, [.. sites.Select(site => new SiteView(
            source.LineName(site.Place.Start),
            source.Quote(site.Place),
            ExplanationReport.RemarkOn(site),
            source.IncludedAt(site.Place.Start) is null ? site.Span.Start : null,
            site.Span.Length))]);
    }
}
