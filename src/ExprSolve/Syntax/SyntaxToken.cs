namespace ExprSolve.Syntax;

/// <summary>What a <see cref="SyntaxToken"/> is, as an editor would colour it. Later versions may add kinds.</summary>
public enum SyntaxTokenKind
{
    /// <summary>Text that cannot be read, such as a character that has no meaning in the language.</summary>
    Invalid,

    /// <summary>A run of spaces, tabs and invisible characters.</summary>
    Space,

    /// <summary>The end of a line, which may be the two characters CR LF.</summary>
    LineBreak,

    /// <summary>A comment with its marks. One that is never closed runs to the end of the text.</summary>
    Comment,

    /// <summary>A reserved word, other than <c>pi</c> and <c>inf</c>.</summary>
    Keyword,

    /// <summary>A number, a superscript, <c>pi</c> or <c>inf</c>.</summary>
    Number,

    /// <summary>A name that is neither a <see cref="Function"/> nor a <see cref="Label"/>.</summary>
    Name,

    /// <summary>A name before a round bracket.</summary>
    Function,

    /// <summary>A name before a colon.</summary>
    Label,

    /// <summary>An operator, the sign of a relation, a bracket or a separator.</summary>
    Punctuation,

    /// <summary>A path or a header, with its quotes.</summary>
    Quoted,

    /// <summary>A unit of measure, with its square brackets.</summary>
    Unit,
}

/// <summary>One of the pieces that <see cref="SyntaxTree.Tokens"/> cuts a text into. Immutable.</summary>
public sealed class SyntaxToken
{
    private readonly string _text;

    internal SyntaxToken(SyntaxTokenKind kind, string text, TextSpan span)
    {
        Kind = kind;
        Span = span;
        _text = text;
    }

    /// <summary>What the token is. Only the tokens of its line decide that, so it is known in a broken statement too.</summary>
    public SyntaxTokenKind Kind { get; }

    /// <summary>Where the token is in the text. It is never empty.</summary>
    public TextSpan Span { get; }

    /// <summary>Whether this is a space, a line break or a comment.</summary>
    internal bool IsTrivia => Kind is SyntaxTokenKind.Space or SyntaxTokenKind.LineBreak or SyntaxTokenKind.Comment;

    internal ReadOnlySpan<char> Text => _text.AsSpan(Span.Start, Span.Length);

    /// <summary>The token's text.</summary>
    public override string ToString() => Text.ToString();
}
