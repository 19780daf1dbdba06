using System.Runtime.CompilerServices;
using Antlr4.Runtime;
using Antlr4.Runtime.Misc;
using ExprSolve.Syntax.Units;
using static ExprSolve.Grammar.NleParser;

namespace ExprSolve.Syntax;

/// <summary>
/// The filter between scanner and parser that grammar/Nle.g4 describes. The grammar needs one token of lookahead, so nothing is
/// buffered, and one ANTLR token stands for every token in turn.
/// </summary>
internal sealed class TokenStream : ITokenStream
{
    private const int TokensPerCheckpoint = 1 << 16;

    private readonly string _text;
    private readonly CommonMistakes _mistakes;
    private readonly ParseOptions _options;
    private readonly CommonToken _shown = new(0);
    private Scanner _scanner;
    private UnitPlaces _unitPlaces;
    private Token _ahead;
    private int _openConditionals;
    private bool _isInVariables;

    public TokenStream(string text, CommonMistakes mistakes, ParseOptions options, int start = 0)
    {
        _text = text;
        _mistakes = mistakes;
        _options = options;
        Restart(start);
    }

    /// <summary>The text up to the end of the file that this reads.</summary>
    public string Text => _text;

    public Token Previous { get; private set; }

    public Token Current { get; private set; }

    /// <summary>The round and square brackets that are open before <see cref="Current"/>, outermost first.</summary>
    public ValueList<Token> Brackets { get; } = new();

    /// <summary>Whether the statement so far needs more, so that a line break does not end it.</summary>
    public bool NeedsMore => Brackets.Count > 0 || Previous.NeedsMore;

    public int Index { get; private set; }

    ITokenSource? ITokenStream.TokenSource => null;

    int IIntStream.Size => throw new NotSupportedException();

    string IIntStream.SourceName => "";

    /// <summary>Stops if cancelled, and reports progress, of which parsing is the first half.</summary>
    public static void Checkpoint(ParseOptions options, int offset, int length)
    {
        options.CancellationToken.ThrowIfCancellationRequested();
        options.Progress?.Report(0.5 * offset / length);
    }

    /// <summary>Goes on at an offset as at the start of a statement.</summary>
    public void Restart(int offset)
    {
        Brackets.Count = 0;
        _openConditionals = 0;
        _isInVariables = false;
        _unitPlaces = default;
        _scanner = new Scanner(_text, offset);
        _ahead = Scan();
        Previous = new Token(SEMICOLON, offset, offset);
        Current = Filtered();
    }

    public void Consume()
    {
        Previous = Current;
        Track(Current);
        Current = Filtered();
        Index++;
        if (Index % TokensPerCheckpoint == 0)
            Checkpoint(_options, Current.Start, _text.Length);
    }

    public int LA(int i) => Current.Type;

    public IToken LT(int k)
    {
        _shown.Type = Current.Type;
        return _shown;
    }

    IToken ITokenStream.Get(int i) => throw new NotSupportedException();

    string ITokenStream.GetText(Interval interval) => throw new NotSupportedException();

    string ITokenStream.GetText() => throw new NotSupportedException();

    string ITokenStream.GetText(RuleContext ctx) => throw new NotSupportedException();

    string ITokenStream.GetText(IToken start, IToken stop) => throw new NotSupportedException();

    int IIntStream.Mark() => throw new NotSupportedException();

    void IIntStream.Release(int marker) => throw new NotSupportedException();

    void IIntStream.Seek(int index) => throw new NotSupportedException();

    private void Track(Token token)
    {
        _unitPlaces.Track(token);
        switch (token.Type)
        {
            case OPEN_ROUND or OPEN_SQUARE:
                Brackets.Add(token);
                CheckDepth(Brackets.Count, token);
                break;
            case CLOSE_ROUND or CLOSE_SQUARE when Brackets.Count > 0:
                Brackets.Count--;
                break;
            case IF:
                _openConditionals++;
                CheckDepth(_openConditionals, token);
                break;
            case ELSE:
                _openConditionals--;
                break;
            case VAR:
                _isInVariables = true;
                break;
            case NEWLINE or SEMICOLON:
                _isInVariables = false;
                _openConditionals = 0;
                break;
        }
    }

    // Brackets and conditionals are the only ways in which the generated parser recurses.
    private void CheckDepth(int depth, Token token)
    {
        int limit = _options.MaxDepth;
        if (depth > limit)
        {
            DiagnosticMessage reason = token.Type == IF ? LimitMessages.DeepConditionals(limit) : LimitMessages.DeepBrackets(limit);
            throw new FatalErrorException(reason, token.Span);
        }

        RuntimeHelpers.EnsureSufficientExecutionStack();
    }

    private Token Filtered()
    {
        while (true)
        {
            Token token = _ahead;
            if (token.Type is CLOSE_BRACE or Token.EndOfText && Previous.Type is not (NEWLINE or SEMICOLON or OPEN_BRACE or CLOSE_BRACE))
                return new Token(SEMICOLON, token.Start, token.Start);
            if (Previous.Type == NUMBER && Previous.End == token.Start && token.Type is NAME or PI or SUM or PROD or OPEN_ROUND)
                return new Token(TOUCH, token.Start, token.Start);
            if (token.Type == WHOLE_THEN_DOTS)
            {
                _ahead = token.DotsAfterWhole;
                return token.WholeBeforeDots;
            }

            if (token.Type is OPEN_SQUARE or PERCENT && _unitPlaces.UnitAt(token, Previous, _text) is { } unit)
            {
                token = unit;
                _scanner = new Scanner(_text, unit.End);
            }

            _ahead = Scan();
            if (token.IsWith(Previous, _text))
                return token.As(WITH);
            if (_isInVariables && token.IsComplexWord(Previous, _text))
                return token.As(COMPLEX);
            if (token.Type == NAME && _ahead.Type == OPEN_ROUND)
                return CalledName(token);
            if (token.Type == NAME)
                return _ahead.Type is COLON or IN ? Retyped(token) : token;
            if (token.Type is not (NEWLINE or BLOCK_COMMENT))
                return Previous.Type == DOT && token.IsReservedWord ? token.As(NAME) : token;
            if (EndsStatement(token))
                return token.As(NEWLINE);
        }
    }

    // Only an index after its bracket tells min(i in 1..n, x[i]) from a call, and likewise for integral and date.
    private Token CalledName(Token name)
    {
        ReadOnlySpan<char> word = _text.AsSpan(name.Start..name.End);
        int type = word.Equals("min", StringComparison.OrdinalIgnoreCase) ? MIN
            : word.Equals("max", StringComparison.OrdinalIgnoreCase) ? MAX
            : word.Equals("integral", StringComparison.OrdinalIgnoreCase) ? INTEGRAL
            : word.Equals("date", StringComparison.OrdinalIgnoreCase) ? DATE
            : NAME;
        if (type == NAME)
            return name;
        Scanner inside = _scanner;
        int first = inside.NextSignificant().Type;
        bool fits = type == DATE ? first == STRING : first == NAME && inside.NextSignificant().Type == IN;
        return fits ? name.As(type) : name;
    }

    // A name before `in` or a colon.
    private Token Retyped(Token name)
    {
        if (_ahead.Type == IN)
            return _isInVariables && Brackets.Count == 0 ? name : name.As(INDEX);
        return Previous.Type is NEWLINE or SEMICOLON or OPEN_BRACE or CLOSE_BRACE or MINIMIZE or MAXIMIZE ? name.As(LABEL) : name;
    }

    private bool EndsStatement(Token lineBreak)
    {
        if (NeedsMore || (lineBreak.Type == BLOCK_COMMENT && (_ahead.IsOperator || _ahead.IsRelationSign)))
            return false;
        while (_ahead.Type is NEWLINE or BLOCK_COMMENT)
            _ahead = Scan();
        return _ahead.Type is not (THEN or ELSE or OPEN_BRACE);
    }

    // The next token that is no comment, or a comment that spans lines.
    private Token Scan()
    {
        while (true)
        {
            Token token = _scanner.Next();
            if (token.Type is not (LINE_COMMENT or BLOCK_COMMENT) || SourceText.HasLineBreak(_text.AsSpan(token.Start..token.End)))
                return token;
            if (token.Type == LINE_COMMENT && token.Start == _ahead.End && _ahead.EndsOperand)
                _mistakes.CheckCommentAfterOperand(token);
        }
    }
}
