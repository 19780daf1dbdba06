using System.Runtime.CompilerServices;
using ExprSolve.Syntax.Units;
using static ExprSolve.Grammar.NleParser;

namespace ExprSolve.Syntax;

/// <summary>
/// A short cut past the generated parser for the statements of which a program writes millions: one name declared, or one relation,
/// in plain arithmetic. It emits the same code and the same warnings in a fraction of the time, and a test holds the two equal.
/// </summary>
/// <remarks>
/// It reads this part of grammar/Nle.g4, outside loops. At any other token, and at any error, it takes its code back and leaves the whole
/// statement to <see cref="StatementParser"/>. So a new form of the language needs nothing here.
/// <code>
/// statement : VAR declarator (bounds start? | start bounds?)? | (PARAM | LET) declarator EQUAL sum | (NAME COLON)? sum comparison sum
/// sum       : product ((PLUS | MINUS) product)*
/// product   : factor ((TIMES | DIVIDE) factor)*
/// factor    : (PLUS | MINUS)? primary (POWER factor)?
/// primary   : NUMBER | PI | INF | NAME (arguments | indices)? | OPEN_ROUND sum CLOSE_ROUND
/// </code>
/// </remarks>
internal sealed class PlainStatementReader(CompactSyntax syntax, CommonMistakes mistakes, DiagnosticBag diagnostics, ParseOptions options)
{
    // Bounds the recursion through brackets and exponents, to a few kilobytes of stack.
    private const int DeepestNesting = 32;
    private const int FactorsPerCheckpoint = 1 << 14;

    private readonly string _text = diagnostics.Source.Text;
    private readonly StatementErrors _errors = new(diagnostics);
    private readonly int _deepest = Math.Min(DeepestNesting, options.MaxDepth);
    private Scanner _scanner;
    private Token _previous;
    private Token _token;
    private int _openBrackets;
    private int _nesting;
    private int _factors;

    /// <summary>Where the line break or the semicolon stands that ends the last statement read.</summary>
    public int End { get; private set; }

    /// <summary>The first token after that, as the scanner gives it.</summary>
    public Token Next { get; private set; }

    public static bool MayStartWith(Token first) => first.Type is NAME or LABEL or NUMBER or MINUS or OPEN_ROUND or VAR or PARAM or LET;

    /// <summary>Reads the statement at an offset, or emits nothing and gives false.</summary>
    public bool TryRead(int start)
    {
        int code = syntax.Count, numbers = syntax.Numbers.Count, references = syntax.References.Count;
        _scanner = new Scanner(_text, start);
        _openBrackets = 0;
        _nesting = 0;
        mistakes.Commas.Reset();
        _token = default;
        Advance();
        if (_token.Type is VAR or PARAM or LET ? ReadDeclaration() : ReadRelation())
            return true;
        syntax.Count = code;
        syntax.Numbers.Count = numbers;
        syntax.References.Count = references;
        return false;
    }

    private static RelationKind? RelationOf(Token sign) => sign.Type is EQUAL or (>= LESS and <= GREATER_EQUAL)
        ? RelationBuilder.KindOf(sign)
        : null;

    private bool ReadDeclaration()
    {
        Token keyword = Take(), name = Take();
        if (name.Type != NAME || Intern(name) is not (>= 0 and int symbol))
            return false;
        var declaration = new Declaration(DeclarationBuilder.KindOf(keyword), symbol, name.Span);
        if (_token.Type == OPEN_SQUARE && !ReadUnit(keyword, out declaration.Unit))
            return false;

        int body = syntax.Count;
        bool hasValue = keyword.Type == VAR ? ReadAttributes() : Skip(EQUAL) && ReadSum();
        if (!hasValue || !ReadEnd())
            return false;
        if (syntax.Count > body)
        {
            declaration.Body = body;
            syntax.Emit(Code.Return);
        }

        syntax.Declarations.Add(declaration);
        return true;
    }

    private bool ReadUnit(Token keyword, out int unit)
    {
        unit = Declaration.None;
        UnitPlaces places = default;
        places.Track(keyword);
        if (places.UnitAt(_token, _previous, _text) is not { } bracket)
            return false;
        unit = syntax.AddUnit(bracket, _errors);
        _token = bracket;
        _scanner = new Scanner(_text, bracket.End);
        Advance();
        return unit != Declaration.None;
    }

    private bool ReadAttributes() => _token.Type switch
    {
        IN => ReadBounds() && (_token.Type != START || ReadStart()),
        START => ReadStart() && (_token.Type != IN || ReadBounds()),
        _ => true,
    };

    private bool ReadBounds()
    {
        int start = Take().Start;
        return Open(OPEN_SQUARE) && ReadSum() && Skip(COMMA) && ReadSum() && Close(CLOSE_SQUARE)
            && Emit(Code.Bounds, Declaration.None, start);
    }

    private bool ReadStart()
    {
        int start = Take().Start;
        return ReadSum() && Emit(Code.Start, 0, start);
    }

    private bool ReadRelation()
    {
        Scanner ahead = _scanner;
        Instruction? label = null;
        if (_token.Type == NAME && ahead.Next().Type == COLON)
        {
            Token name = Take();
            if (Intern(name) is not (>= 0 and int symbol))
                return false;
            label = syntax[syntax.Emit(Code.Label, symbol, name.Start, name.End)];
            Advance();
        }

        int start = _token.Start;
        if (!ReadSum() || RelationOf(Take()) is not { } kind || !ReadSum() || !ReadEnd())
            return false;
        if (label is not null)
            syntax.Labels.Add(label.Value);
        syntax.EmitRelation(Code.Relation, kind, start, _previous.End);
        return true;
    }

    // A line that starts with `then`, `else` or a brace belongs to the one before it.
    private bool ReadEnd()
    {
        if (!_token.IsStatementEnd)
            return false;
        Token next = _scanner.NextSignificant();
        if (next.Type is THEN or ELSE or OPEN_BRACE)
            return false;
        End = _token.Start;
        Next = next;
        return true;
    }

    private bool ReadSum()
    {
        int start = _token.Start;
        bool isRead = ReadProduct();
        while (isRead && _token.Type is PLUS or MINUS)
        {
            Code code = Take().Type == PLUS ? Code.Add : Code.Subtract;
            isRead = ReadProduct() && Emit(code, 0, start);
        }

        return isRead;
    }

    private bool ReadProduct()
    {
        int start = _token.Start;
        bool isRead = ReadFactor();
        while (isRead && _token.Type is TIMES or DIVIDE)
        {
            Code code = Take().Type == TIMES ? Code.Multiply : Code.Divide;
            isRead = ReadFactor() && Emit(code, 0, start);
        }

        return isRead;
    }

    private bool ReadFactor()
    {
        if (++_factors % FactorsPerCheckpoint == 0)
            TokenStream.Checkpoint(options, _token.Start, _text.Length);
        Token first = _token;
        if (first.Type is PLUS or MINUS)
            mistakes.CheckSign(Take(), _token);
        int start = _token.Start;
        return ReadPrimary() && (_token.Type != POWER || ReadExponent(start)) && (first.Type != MINUS || Emit(Code.Negate, 0, first.Start));
    }

    private bool ReadExponent(int startOfBase)
    {
        Advance();
        bool isRead = ++_nesting <= _deepest && ReadFactor();
        _nesting--;
        return isRead && Emit(Code.Power, 0, startOfBase);
    }

    private bool ReadPrimary() => _token.Type switch
    {
        NAME => ReadName(Take()),
        NUMBER => ReadNumber(Take()),
        PI => Emit(Code.Pi, 0, Take().Start),
        INF => Emit(Code.Infinity, 0, Take().Start),
        _ => Open(OPEN_ROUND) && ReadSum() && Close(CLOSE_ROUND),
    };

    private bool ReadNumber(Token number)
    {
        double value = NumberLiteral.Parse(TextOf(number), out bool isExact);
        if (!isExact && value is 0 or double.PositiveInfinity)
            return false;
        mistakes.CheckNumber(number);
        syntax.EmitNumber(value, isExact, number);
        return true;
    }

    private bool ReadName(Token name)
    {
        int symbol = Intern(name);
        return symbol != Symbols.None && _token.Type switch
        {
            OPEN_ROUND => ReadCall(name, symbol),
            OPEN_SQUARE => ReadElement(name, symbol),
            _ => Emit(Code.Name, symbol, name.Start),
        };
    }

    private bool ReadCall(Token name, int symbol)
    {
        if (ExpressionBuilder.IsDerivative(TextOf(name)) || !Open(OPEN_ROUND) || !ReadSum())
            return false;
        int count = 1;
        if (_token.Type == COMMA)
        {
            mistakes.Commas.Open();
            for (; _token.Type == COMMA; count++)
            {
                mistakes.Commas.Take(Take(), _token);
                if (!ReadSum())
                    return false;
            }

            if (_token.Type == CLOSE_ROUND)
                mistakes.Commas.Close();
        }

        return Close(CLOSE_ROUND) && Emit(Code.Call, syntax.References.Add(new Reference(symbol, count, Symbols.None)), name.Start);
    }

    private bool ReadElement(Token name, int symbol)
    {
        syntax.Emit(Code.Fixed);
        int count = 1;
        bool isRead = Open(OPEN_SQUARE) && ReadSum();
        for (; isRead && Skip(COMMA); count++)
            isRead = ReadSum();
        return isRead && Close(CLOSE_SQUARE)
            && Emit(Code.Element, syntax.References.Add(new Reference(symbol, count, Symbols.None)), name.Start);
    }

    // None for a name that the parser refuses, which it does only while the name is new.
    private int Intern(Token name)
    {
        ReadOnlySpan<char> spelling = TextOf(name);
        int known = syntax.Symbols.Find(spelling);
        return known != Symbols.None || Confusables.RaisedLetter(spelling) >= 0 ? known : syntax.Symbols.Intern(spelling);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ReadOnlySpan<char> TextOf(Token token) => _text.AsSpan(token.Start, token.End - token.Start);

    // The node reaches to the last token taken. Always true, so that it can end a chain of conditions.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Emit(Code code, int argument, int start)
    {
        syntax.Emit(code, argument, start, _previous.End);
        return true;
    }

    private bool Open(int bracket)
    {
        _openBrackets++;
        return ++_nesting <= _deepest && Skip(bracket);
    }

    private bool Close(int bracket)
    {
        _openBrackets--;
        _nesting--;
        return Skip(bracket);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Skip(int type)
    {
        if (_token.Type != type)
            return false;
        Advance();
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Token Take()
    {
        Advance();
        return _previous;
    }

    private void Advance()
    {
        _previous = _token;
        _token = _scanner.Next();
        while (_token.Type is NEWLINE or LINE_COMMENT && IsPassedOver(_token))
            _token = _scanner.Next();
    }

    // A comment that touches a token may get a warning, so it stays, and no rule takes it.
    private bool IsPassedOver(Token token) =>
        token.Type == NEWLINE ? _openBrackets > 0 || _previous.NeedsMore : token.Start > _previous.End;
}
