using ExprSolve.Syntax;

namespace ExprSolve;

/// <summary>Whether a <see cref="Diagnostic"/> stops a text from being used.</summary>
public enum DiagnosticSeverity
{
    /// <summary>The text is valid, but may not mean what its author thinks.</summary>
    Warning,

    /// <summary>The text cannot be used.</summary>
    Error,
}

/// <summary>A fault in a text, with its place and its cure. Immutable.</summary>
public sealed class Diagnostic
{
    private readonly string _excerpt;
    private readonly bool _doubtsNotation;

    internal Diagnostic(DiagnosticMessage message, SourceText source, TextSpan span)
    {
        Severity = message.IsError ? DiagnosticSeverity.Error : DiagnosticSeverity.Warning;
        Code = FormattableString.Invariant($"NLE{(int)message.Code}");
        Kind = message.Code;
        Message = message.Text;
        SourceName = source.NameAt(span.Start);
        Place = span;
        Span = source.ToOriginal(span);
        (Line, Column) = source.Locate(span.Start);
        Fixes = DiagnosticFix.Of(message.Rewrites, source, span.Start);
        _doubtsNotation = message.DoubtsNotation;
        _excerpt = source.Excerpt(span, message.Gap);
        Causes = [.. message.Causes.Select(cause => (source.NameAt(cause.Start), source.ToOriginal(cause)))];
        foreach (TextSpan cause in message.Causes)
            _excerpt += "\n" + source.NamedExcerpt(cause);
    }

    /// <summary>Whether this is an error or a warning.</summary>
    public DiagnosticSeverity Severity { get; }

    /// <summary>A code such as <c>NLE201</c>, which keeps its meaning between versions.</summary>
    public string Code { get; }

    /// <summary>What is wrong and what to do about it.</summary>
    public string Message { get; }

    /// <summary>The file's path, or <see cref="ParseOptions.SourceName"/>; for a fault in an included file, its path.</summary>
    public string SourceName { get; }

    /// <summary>The characters at fault, in the text as it was passed in, or in the included file.</summary>
    public TextSpan Span { get; }

    /// <summary>The line on which <see cref="Span"/> starts, from 1.</summary>
    public int Line { get; }

    /// <summary>The column at which <see cref="Span"/> starts, from 1.</summary>
    public int Column { get; }

    /// <summary>The edits that would cure it, of which the author must choose one. Often there is none.</summary>
    public IReadOnlyList<DiagnosticFix> Fixes { get; }

    /// <summary>The span in the <see cref="SourceText"/>, which is in order across files.</summary>
    internal TextSpan Place { get; }

    internal DiagnosticCode Kind { get; }

    /// <summary>The other places that led to the fault, each as <see cref="SourceName"/> and <see cref="Span"/> would give it.</summary>
    internal IReadOnlyList<(string SourceName, TextSpan Span)> Causes { get; }

    /// <summary>One line: <c>file:line:column: error NLE201: message</c>.</summary>
    public override string ToString() => FormattableString.Invariant(
        $"{SourceName}:{Line}:{Column}: {(Severity == DiagnosticSeverity.Error ? "error" : "warning")} {Code}: {Message}");

    /// <summary><see cref="ToString"/>, followed by the source line with the span underlined, and any lines that led to it.</summary>
    public string Render() => _excerpt.Length == 0 ? ToString() : $"{this}\n{_excerpt}";

    /// <summary>Whether this says that a piece of text was meant as something else than a name, as the j of 4j was.</summary>
    internal bool IsAboutNotationAt(TextSpan name) => _doubtsNotation && Place.Start <= name.Start && name.End <= Place.End;
}
