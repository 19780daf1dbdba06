using ExprSolve.Syntax;

namespace ExprSolve.Cli.Repl;

/// <summary>A statement as a stretch of text: with its label, its outer brackets and every sign of a chain.</summary>
/// <param name="Node">Its syntax; for a chain, that of the first sign.</param>
/// <param name="Span">The whole of it.</param>
/// <param name="Body">For a loop, the relations in it at any depth; otherwise itself alone.</param>
internal sealed record Statement(SyntaxNode Node, TextSpan Span, IReadOnlyList<Statement> Body)
{
    public string? Label => Node.Kind is SyntaxKind.Relation or SyntaxKind.Expression ? Node.Name : null;

    public IEnumerable<SyntaxNode> Declarators => Node.Children.Where(child => child.Kind == SyntaxKind.Declarator);

    public IEnumerable<string> Names => Declarators.Select(declarator => declarator.Name!);

    public IEnumerable<string> Labels => Body.Select(statement => statement.Label).OfType<string>();

    /// <summary>The statements of a text, without any that have an error.</summary>
    public static List<Statement> In(string text)
    {
        List<TextSpan> tokens =
            [.. Highlighter.Classify(text).Where(token => token.Class != TokenClass.Comment).Select(token => token.Span)];
        int[] starts = [.. tokens.Select(token => token.Start)];
        return Among(SyntaxTree.Parse(text).Root.Children);

        List<Statement> Among(IEnumerable<SyntaxNode> nodes)
        {
            var statements = new List<Statement>();
            foreach (SyntaxNode node in nodes)
            {
                (SyntaxNode first, TextSpan span) = (node, Widened(node.Span));
                if (statements is [.., var last] && last.Span.End > span.Start)
                {
                    (first, span) = (last.Node, new TextSpan(last.Span.Start, span.End - last.Span.Start));
                    statements.RemoveAt(statements.Count - 1);
                }

                List<Statement> body = node.Kind == SyntaxKind.For
                    ? Among(node.DescendantsAndSelf().Where(inner => inner.Kind is SyntaxKind.Relation or SyntaxKind.Expression))
                    : [new Statement(first, span, [])];
                statements.Add(new Statement(first, span, body));
            }

            return statements;
        }

        TextSpan Widened(TextSpan span)
        {
            int first = TokenFrom(span.Start), last = TokenFrom(span.End) - 1;
            while (first > 0 && text[starts[first - 1]] == '(')
                first--;
            while (last + 1 < starts.Length && text[starts[last + 1]] == ')')
                last++;
            first -= first > 1 && text[starts[first - 1]] == ':' ? 2 : 0;
            return new TextSpan(starts[first], tokens[last].End - starts[first]);
        }

        int TokenFrom(int offset) => Array.BinarySearch(starts, offset) is var found && found >= 0 ? found : ~found;
    }

    public string TextIn(string text) => text.Substring(Span.Start, Span.Length);
}
