using ExprSolve.Cli.Editing.Names;
using ExprSolve.Syntax;

namespace ExprSolve.Cli.Editing.Assistance;

/// <summary>Binds a model without its statements that have errors, so that the params and bounds elsewhere still have values.</summary>
internal static class SoundPart
{
    /// <summary>
    /// Null if errors remain. A name that has lost its declaration becomes an unknown, so nothing that depends on it has a value. That
    /// does not hold for <c>e</c> or a function, which would take a built-in meaning.
    /// </summary>
    public static Model? Of(Document root, DocumentSpan[] errors, ParseOptions options)
    {
        if (errors.Length == 0)
            return null;
        char[] text = root.Text.ToCharArray();
        foreach (SyntaxStatement statement in root.Index.Tree.Statements)
        {
            TextSpan span = statement.Span;
            bool hasError = statement.Kind == SyntaxKind.Error || errors.Any(
                error => error.Document == root && span.Start <= error.Span.Start && error.Span.Start <= span.End);
            if (!hasError)
                continue;
            bool mayHideBuiltIn = root.Index.UsesIn(statement).Any(use => use is { Name: "e" } or { Kind: NameKind.Function })
                || root[span].Contains("include", StringComparison.Ordinal);
            if (mayHideBuiltIn)
                return null;
            Array.Fill(text, ' ', span.Start, span.Length);
        }

        _ = Model.TryParse(new string(text), out Model? model, out _, options);
        return model;
    }
}
