using ExprSolve.Syntax;

namespace ExprSolve.Cli.Editing.Names;

/// <summary>The syntax tree of one document, and every name in it. Immutable.</summary>
internal sealed class FileIndex
{
    private readonly List<NameUse> _uses = [];
    private readonly List<int> _starts;
    private readonly SyntaxStatement[] _statements;

    public FileIndex(Document document)
    {
        Tree = SyntaxTree.Parse(document.Text, new ParseOptions { MaxLength = EditorLimits.MostCharacters });
        _statements = [.. Tree.Statements.SelectMany(statement => statement.DescendantsAndSelf())];
        var scopes = new LocalScopes();

        // The statements whose locals are still visible: the loops around the next one, and the last one.
        var open = new Stack<(int End, int Depth)>();
        foreach (SyntaxStatement statement in _statements)
        {
            while (open.TryPeek(out var last) && last.End <= statement.Span.Start)
                scopes.CloseTo(open.Pop().Depth, last.End);
            SyntaxToken[] tokens = [.. Tree.TokensIn(HeadOf(statement)).Where(token => !token.IsTrivia)];
            open.Push((EndOfScope(statement), scopes.Depth));
            new StatementWalk(document, statement, tokens, scopes).AddNamesTo(_uses);
        }

        while (open.TryPop(out var last))
            scopes.CloseTo(last.Depth, last.End);
        _starts = _uses.ConvertAll(use => use.Span.Start);
    }

    public SyntaxTree Tree { get; }

    /// <summary>In source order.</summary>
    public IReadOnlyList<NameUse> Uses => _uses;

    /// <summary>A statement without the body that it has if it is a loop.</summary>
    public static TextSpan HeadOf(SyntaxStatement statement) =>
        statement.Body is [var first, ..] ? TextSpan.FromBounds(statement.Span.Start, first.Span.Start) : statement.Span;

    /// <summary>The name that a caret is in or touches, or null.</summary>
    public NameUse? UseAt(int caret) =>
        CountBefore(caret + 1) is > 0 and int count && caret <= _uses[count - 1].Span.End ? _uses[count - 1] : null;

    /// <summary>The names of a statement, without those of its body.</summary>
    public List<NameUse> UsesIn(SyntaxStatement statement) => _uses[CountBefore(statement.Span.Start)..CountBefore(HeadOf(statement).End)];

    /// <summary>The token that holds the character at an offset, or null.</summary>
    public SyntaxToken? TokenAt(int offset) =>
        offset < 0 || offset >= Tree.Text.Length ? null : Tree.Tokens[Tree.IndexOfTokenFrom(offset + 1) - 1];

    /// <summary>The tokens before an offset, nearest first and without trivia, back to the start of the last statement there.</summary>
    public SyntaxToken[] TokensBefore(int offset) => Array.FindLast(_statements, statement => statement.Span.Start < offset) is { } last
        ? [.. Tree.TokensIn(TextSpan.FromBounds(last.Span.Start, offset)).Where(token => !token.IsTrivia).Reverse()]
        : [];

    private int CountBefore(int offset) => _starts.BinarySearch(offset) is var found && found >= 0 ? found : ~found;

    // The caret of someone who is typing may be some spaces past the last token, or anywhere below a loop that is not closed yet.
    private int EndOfScope(SyntaxStatement statement)
    {
        ReadOnlySpan<char> text = Tree.Text.AsSpan(statement.Span.Start, statement.Span.Length);
        if (statement.Kind == SyntaxKind.Error && (statement.Body.Count > 0 || text.StartsWith("for")) && text.Count('{') > text.Count('}'))
            return Tree.Text.Length;
        return Tree.Text.Length - Tree.Text.AsSpan(statement.Span.End).TrimStart(" \t").Length;
    }
}
