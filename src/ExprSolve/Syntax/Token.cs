using static ExprSolve.Grammar.NleParser;

namespace ExprSolve.Syntax;

/// <summary>A token of grammar/Nle.g4: its type, as the generated parser numbers them, and its range in the text.</summary>
internal readonly struct Token(int type, int start, int end)
{
    public const int EndOfText = -1;

    public readonly int Type = type;

    // One word, so that a token travels in two registers.
    private readonly long _range = (long)end << 32 | (uint)start;

    public int Start => (int)_range;

    public int End => (int)(_range >> 32);

    public TextSpan Span => new(Start, End - Start);

    public bool IsReservedWord => Type is >= VAR and <= INCLUDE;

    public bool StartsDeclaration => Type is VAR or PARAM or LET or DATA;

    public bool StartsObjective => Type is MINIMIZE or MAXIMIZE;

    public bool IsStatementEnd => Type is NEWLINE or SEMICOLON or EndOfText;

    public bool IsOperator => Type is >= PLUS and <= POWER;

    public bool IsRelationSign => Type is >= EQUAL and <= TILDE;

    public bool IsOpeningBracket => Type is OPEN_ROUND or OPEN_SQUARE;

    public bool IsClosingBracket => Type is CLOSE_ROUND or CLOSE_SQUARE;

    /// <summary>What the token adds to the number of open brackets.</summary>
    public int BracketChange => (IsOpeningBracket ? 1 : 0) - (IsClosingBracket ? 1 : 0);

    public bool StartsOperand =>
        Type is NAME or LABEL or INDEX or NUMBER or PI or INF or SUM or PROD or MIN or MAX or INTEGRAL or DATE or IF or OPEN_ROUND;

    public bool EndsOperand => Type is NAME or NUMBER or PI or INF or DEGREE or SUPERSCRIPT or CLOSE_ROUND or CLOSE_SQUARE or UNIT;

    /// <summary>Whether a statement goes on after this token, even across a line break.</summary>
    public bool NeedsMore => Type is (>= PLUS and <= DOTS) or (>= IN and <= NOT) or WITH or MINIMIZE or MAXIMIZE;

    /// <summary>The first half of a WHOLE_THEN_DOTS.</summary>
    public Token WholeBeforeDots => new(NUMBER, Start, End - "..".Length);

    /// <summary>The second half of a WHOLE_THEN_DOTS.</summary>
    public Token DotsAfterWhole => new(DOTS, End - "..".Length, End);

    /// <summary>Whether this is the <c>with</c> after a table's path, where no name could stand.</summary>
    public bool IsWith(Token previous, string text) => previous.Type == STRING && text.AsSpan(Start..End) is "with";

    /// <summary>Whether this is the word <c>complex</c> after a name or a value, where no name could stand.</summary>
    public bool IsComplexWord(Token previous, string text) =>
        previous.EndsOperand && (previous.Type != NUMBER || previous.End < Start) && text.AsSpan(Start..End) is "complex";

    public Token As(int type) => new(type, Start, End);
}
