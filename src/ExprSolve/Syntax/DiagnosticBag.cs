namespace ExprSolve.Syntax;

/// <summary>Collects the diagnostics of one text: at most one for each place, and no more than a person would read.</summary>
internal sealed class DiagnosticBag(SourceText source)
{
    private const int MostErrors = 100;
    private const int MostWarnings = 100;

    private List<Diagnostic>? _diagnostics;
    private int _errors;
    private int _warnings;

    public SourceText Source { get; } = source;

    public bool HasErrors => _errors > 0;

    /// <summary>False once further warnings would be dropped, so that nobody spends time on their wording.</summary>
    public bool WantsWarnings => _warnings < MostWarnings;

    public void Report(DiagnosticCode code, TextSpan span, string message)
    {
        bool isError = code < DiagnosticCode.FirstWarning;
        if (!isError && !WantsWarnings)
            return;
        var diagnostic = new Diagnostic(code, message, Source, span);
        _diagnostics ??= [];
        int same = span.Length == 0 ? -1 : _diagnostics.FindIndex(other => other.Span == diagnostic.Span);
        if (same >= 0 && (!isError || _diagnostics[same].Severity == DiagnosticSeverity.Error))
            return;
        if (same >= 0)
            _diagnostics.RemoveAt(same);
        _diagnostics.Add(diagnostic);
        if (!isError)
            _warnings++;
        else if (++_errors == MostErrors)
            throw new LimitException(DiagnosticCode.TooManyErrors, "There are too many errors to go on. Fix those above first.",
                new(span.End, 0));
    }

    /// <summary>Records an error that is not in the text, and so shows no line of it.</summary>
    public void ReportUnplaced(DiagnosticCode code, string message)
    {
        (_diagnostics ??= []).Add(new Diagnostic(code, message, new SourceText("", Source.Name), default));
        _errors++;
    }

    /// <summary>Records why work stopped.</summary>
    public void Report(LimitException limit)
    {
        (_diagnostics ??= []).Add(limit.ToDiagnostic(Source));
        _errors++;
    }

    public IReadOnlyList<Diagnostic> InSourceOrder() => _diagnostics is null ? Array.Empty<Diagnostic>() : Sorted(_diagnostics);

    private static Diagnostic[] Sorted(List<Diagnostic> diagnostics) => [.. diagnostics.OrderBy(diagnostic => diagnostic.Span.Start)];
}
