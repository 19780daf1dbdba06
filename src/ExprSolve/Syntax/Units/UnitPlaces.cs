using static ExprSolve.Grammar.NleParser;

namespace ExprSolve.Syntax.Units;

/// <summary>
/// Follows the tokens of a text, and tells the square bracket of a unit from those of indices and lists. After a name it is an index,
/// except where that name is being declared.
/// </summary>
internal struct UnitPlaces
{
    // Whether this is before the value, the bounds and the start of a declaration.
    private bool _isInHeader;
    private bool _followsPlusMinus;
    private int _openSquares;

    /// <summary>Takes each token that has been read. A line break must be one that ends a statement.</summary>
    public void Track(Token token)
    {
        switch (token.Type)
        {
            case VAR or PARAM or LET:
                _isInHeader = true;
                break;
            case EQUAL or IN or START when _openSquares == 0:
                _isInHeader = false;
                break;
            case OPEN_SQUARE or CLOSE_SQUARE:
                _openSquares += token.BracketChange;
                break;
            case PLUS_MINUS:
                _followsPlusMinus = true;
                break;
            case NEWLINE or SEMICOLON:
                this = default;
                break;
        }
    }

    /// <summary>The unit that starts with an opening bracket or is a <c>[%]</c>; null if that token is something else.</summary>
    public readonly Token? UnitAt(Token bracket, Token previous, string text)
    {
        bool isDeclared = _isInHeader && _openSquares == 0;
        if (!(previous.Type is NUMBER or PI or INF or CLOSE_ROUND or CLOSE_SQUARE || (previous.Type == NAME && isDeclared)))
            return null;
        if (bracket.Type == PERCENT)
            return _followsPlusMinus && EndsStatement(text, bracket.End) ? null : bracket.As(UNIT);

        int length = 0;
        while (bracket.End + length < text.Length && text[bracket.End + length] is not ('[' or ']' or ',' or ';' or '#' or '=' or < ' '))
            length++;
        if (text.AsSpan(bracket.End + length) is not [']', ..])
            return null;
        ReadOnlySpan<char> inside = text.AsSpan(bracket.End, length);
        if (ImplicitProducts.IsWhole(inside.Trim()) || inside.Contains("..", StringComparison.Ordinal))
            return null;

        // Whatever scans the text again would start a comment there.
        if (inside.Contains("/*", StringComparison.Ordinal) || inside.Contains("//", StringComparison.Ordinal))
            return null;

        // The second bracket of A[i][m] and of f(x)[m] was meant as an index, and that of `var x[n]` as a size.
        bool touches = previous.End == bracket.Start && previous.Type is CLOSE_ROUND or CLOSE_SQUARE or NAME;
        if (touches && !(isDeclared && UnitReader.Read(inside.ToString(), out _) is not null))
            return null;
        return new Token(UNIT, bracket.Start, bracket.End + length + 1);
    }

    private static bool EndsStatement(string text, int offset) =>
        new Scanner(text, offset).Next() is { IsStatementEnd: true } or { Type: CLOSE_BRACE or LINE_COMMENT or BLOCK_COMMENT };
}
