using ExprSolve.Cli.Editing.Names;
using ExprSolve.Syntax;

namespace ExprSolve.Cli.Editing.Assistance;

/// <summary>A token, or one line of a comment, with what it means if it is a name.</summary>
internal readonly record struct ColouredSpan(TextSpan Span, SyntaxTokenKind Token, NameKind? Name, bool IsDeclaration);

/// <summary>Classifies the tokens of a document by their meaning, which no grammar of an editor can know.</summary>
internal static class Colouring
{
    /// <summary>Those that start in a span, in order.</summary>
    public static IEnumerable<ColouredSpan> In(DocumentView view, TextSpan span)
    {
        FileIndex index = view.Document.Index;
        TextLines lines = view.Document.Lines;
        foreach (SyntaxToken token in index.Tree.TokensIn(span))
        {
            if (token.Kind == SyntaxTokenKind.Comment)
            {
                for (int line = lines.PositionOf(token.Span.Start).Line; line <= lines.PositionOf(token.Span.End).Line; line++)
                {
                    int start = Math.Max(token.Span.Start, lines.Line(line).Start), end = Math.Min(token.Span.End, lines.Line(line).End);
                    if (start < end)
                        yield return new ColouredSpan(TextSpan.FromBounds(start, end), token.Kind, null, false);
                }
            }
            else if (!token.IsTrivia)
            {
                NameUse? use = index.UseAt(token.Span.Start) is { } found && found.Span == token.Span ? found : null;
                NameKind? meaning = use is null ? null : view.Names.KindOf(use);
                yield return new ColouredSpan(token.Span, token.Kind, meaning, use?.IsDeclaration == true);
            }
        }
    }
}
