using ExprSolve.Cli.Reports;
using ExprSolve.Solvers;

namespace ExprSolve.Cli.Editing;

/// <summary>Turns what the libraries say of one model into findings, each in the document that it is about.</summary>
internal sealed class FindingWriter(ModelFiles files, ModelInputs inputs)
{
    private const int MostRelated = 20;

    /// <summary>Passing a limit of the editor is no fault of the model.</summary>
    public Finding TooLarge => AtTop(
        FindingLevel.Note, null, "This model is too large or too slow to check while you type. Run exprsolve check or exprsolve solve.");

    public IEnumerable<Finding> Of(Diagnostic diagnostic)
    {
        if (diagnostic.Kind is DiagnosticCode.TooLarge or DiagnosticCode.TooManyNodes)
            return [TooLarge];
        Document document = inputs.Named(diagnostic.SourceName);
        FindingLevel level = diagnostic.Severity == DiagnosticSeverity.Error ? FindingLevel.Error : FindingLevel.Warning;
        return WithEcho(new Finding(new(document, diagnostic.Span), level, diagnostic.Code, diagnostic.Message)
        {
            Fixes = FixesIn(document, diagnostic.Fixes),
            Related = [.. diagnostic.Causes.Select(cause => new DocumentSpan(inputs.Named(cause.SourceName), cause.Span))],
        });
    }

    public IEnumerable<Finding> Of(Explanation explanation)
    {
        FindingLevel level = explanation.IsFault ? FindingLevel.Warning : FindingLevel.Note;
        return WithEcho(At(explanation, level, explanation.Kind.ToString(), explanation.ToString()));
    }

    /// <summary>Why a solve has no answer, at the first place that its explanations name.</summary>
    public IEnumerable<Finding> OfFailure(SolveResult result, TimeSpan timeLimit)
    {
        string code = SolutionReport.StatusOf(result.Status);
        if (result.Status == SolveStatus.Limit)
        {
            string limit = Words.Duration(timeLimit.TotalSeconds);
            return [AtTop(FindingLevel.Note, code, $"No answer within the editor's {limit}. Run exprsolve solve to search for longer.")];
        }

        Explanation[] causes = [.. result.Explanations.Where(explanation => explanation.Kind != ExplanationKind.NextSteps)];
        string message = string.Join('\n', causes.Select(cause => cause.ToString()).Prepend(result.Message));
        return Array.Find(causes, cause => cause.Sites.Count > 0) is { } placed
            ? WithEcho(At(placed, FindingLevel.Warning, code, message) with
            {
                Fixes = FixesIn(files.Root, causes.SelectMany(cause => cause.Fixes)),
            })
            : [AtTop(FindingLevel.Warning, code, message)];
    }

    /// <summary>What to say when a step of the analysis has thrown.</summary>
    public Finding Of(Exception problem) => problem is OperationCanceledException or OutOfMemoryException or Graph.GraphLimitException
        ? TooLarge
        : AtTop(FindingLevel.Note, Notice.From(problem).Notices[0].Code, Notice.From(problem).Notices[0].Message);

    private static QuickFix[] FixesIn(Document document, IEnumerable<DiagnosticFix> fixes) =>
        [.. fixes.Select(fix => new QuickFix(fix.Title, new Replacement(document, fix.Span, fix.NewText)))];

    private Finding AtTop(FindingLevel level, string? code, string message) => new(new(files.Root, default), level, code, message);

    private Finding At(Explanation explanation, FindingLevel level, string code, string message)
    {
        DocumentSpan[] sites =
            [.. explanation.Sites.Select(site => new DocumentSpan(inputs.Named(site.SourceName), site.Span)).Distinct().Take(MostRelated)];
        return new Finding(sites.FirstOrDefault(new DocumentSpan(files.Root, default)), level, code, message)
        {
            Fixes = FixesIn(files.Root, explanation.Fixes),
            Related = [.. sites.Skip(1)],
        };
    }

    // The included file may not be open, so its findings also show at the include that brings it in.
    private IEnumerable<Finding> WithEcho(Finding finding)
    {
        (Document document, TextSpan span) = finding.Place;
        if (document == files.Root)
            return [finding];
        string line = Words.Whole(document.Lines.PositionOf(span.Start).Line + 1);
        Finding echo = finding with
        {
            Place = new DocumentSpan(files.Root, files.EntranceOf(document)),
            Message = $"Line {line} of {document.Name}: {finding.Message}",
            Related = [finding.Place, .. finding.Related],
        };
        return [finding, echo];
    }
}
