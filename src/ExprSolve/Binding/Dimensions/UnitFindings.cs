using ExprSolve.Syntax;

namespace ExprSolve.Binding.Dimensions;

/// <summary>The errors and warnings of one check of units, apart from the clashes of two dimensions. A place has one at most.</summary>
internal sealed class UnitFindings(SourceText source)
{
    // Of the errors, and of the warnings.
    private const int Most = 100;

    public List<PlacedMessage> Errors { get; } = [];

    public List<PlacedMessage> Warnings { get; } = [];

    public void Report(TextSpan span, Func<Passage, DiagnosticMessage> wording)
    {
        DiagnosticMessage message = wording(source.At(span));
        List<PlacedMessage> found = message.IsError ? Errors : Warnings;
        if (found.Count < Most && !found.Exists(other => other.Span == span))
            found.Add(message.At(span));
    }
}
