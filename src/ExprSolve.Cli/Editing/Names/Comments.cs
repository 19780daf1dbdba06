using ExprSolve.Syntax;

namespace ExprSolve.Cli.Editing.Names;

/// <summary>Finds what the author wrote about a declaration.</summary>
internal static class Comments
{
    private const int MostCharacters = 400, MostLinesUp = 8;

    /// <summary>The comment that follows its statement on the line, or else the lines of comment just above it; else empty.</summary>
    public static string Of(NameUse declaration)
    {
        Document document = declaration.Document;
        TextSpan statement = declaration.Statement.Span;
        TextSpan line = document.Lines.Line(document.Lines.PositionOf(statement.End).Line);
        SyntaxToken? next = document.Index.Tree.TokensIn(TextSpan.FromBounds(statement.End, line.End))
            .FirstOrDefault(token => token.Kind != SyntaxTokenKind.Space && token.Text is not ";");
        IEnumerable<SyntaxToken> comments = next is { Kind: SyntaxTokenKind.Comment } ? [next] : Above(document, statement.Start);
        return SourceText.Quote(string.Join(' ', comments.Select(WithoutMarks)), MostCharacters);
    }

    // In a library, a comment heads a whole paragraph of declarations.
    private static List<SyntaxToken> Above(Document document, int offset)
    {
        List<SyntaxToken> comments = [];
        int own = document.Lines.PositionOf(offset).Line;
        for (int line = own - 1; line >= Math.Max(0, own - MostLinesUp); line--)
        {
            SyntaxToken? first = document.Index.Tree.TokensIn(document.Lines.Line(line))
                .FirstOrDefault(token => token.Kind != SyntaxTokenKind.Space);
            if (first is { Kind: SyntaxTokenKind.Comment })
                comments.Insert(0, first);
            else if (first is null || comments.Count > 0 || !document.IsLibrary)
                break;
        }

        return comments;
    }

    private static string WithoutMarks(SyntaxToken comment) =>
        (comment.Text is ['/', '*', .. var inside, '*', '/'] ? inside : comment.Text.TrimStart("#/")).ToString();
}
