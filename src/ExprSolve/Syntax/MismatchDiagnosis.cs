using System.Text;
using ExprSolve.Syntax.Units;
using static ExprSolve.Grammar.NleParser;

namespace ExprSolve.Syntax;

/// <summary>What two operands with no operator between them may stand for, other than a product.</summary>
internal enum Juxtaposition
{
    TwoStatements,

    /// <summary>The same, where the second operand is followed by a sign that makes it the start of a relation.</summary>
    NextStatement,
    TwoItems,
    OneName,
    OneNumber,
    Call,
}

/// <summary>Finds the likeliest mistake that leads to a token which the grammar cannot take.</summary>
/// <param name="source">The text.</param>
/// <param name="tokens">Stopped at that token.</param>
/// <param name="first">The first token of the statement.</param>
/// <param name="rule">The rule that could not take it.</param>
internal sealed class MismatchDiagnosis(SourceText source, TokenStream tokens, Token first, int rule)
{
    private const int DigitsPerThousand = 3;

    private readonly Token _previous = tokens.Previous;
    private readonly Token _current = tokens.Current;
    private readonly Token _next = new Scanner(tokens.Text, tokens.Current.End).Next();

    private bool IsAtStart => _current.Start == first.Start;

    private bool IsInBrackets => tokens.Brackets.Count > 0;

    private bool FollowsPlusMinus => PlusMinusBefore() is not null;

    // As the y does in `x = 1 y = 2`.
    private bool StartsNextStatement =>
        !IsInBrackets && _next.Type == EQUAL && source.Text.AsSpan(first.Start.._current.Start).Contains('=');

    private TextSpan Pair => TextSpan.FromBounds(_previous.Start, _current.End);

    /// <summary>Tries the kinds of mistake from the most particular to the most general.</summary>
    public PlacedMessage Find() =>
        Stray()
        ?? ForeignObjective()
        ?? ReservedWord()
        ?? Inclusion()
        ?? IfAsFunction()
        ?? DecimalComma()
        ?? ForeignStatement()
        ?? MisplacedUnit()
        ?? PlusMinus()
        ?? ForeignOperator()
        ?? PrefixedName()
        ?? QuotedRemark()
        ?? ClosingBracket()
        ?? OpeningBracket()
        ?? NumberInOtherNotation()
        ?? SplitNumber()
        ?? MissingOperator()
        ?? Misplaced();

    private string Text(Token token) => source.Quote(token.Span);

    private Passage At(Token token) => source.At(token.Span);

    private PlacedMessage? Stray()
    {
        if (_current.Type == UNCLOSED_COMMENT)
            return SyntaxMessages.UnclosedComment.At(new TextSpan(_current.Start, "/*".Length));
        if (_previous.Type == DEGREE && source[_current.Span] is "C" or "F" or "K")
            return SyntaxMessages.DegreesOfTemperature(source.At(_previous.Start, _current.End)).At(_previous.Span);
        if (_current.Type is not (STRAY or DEGREE))
            return null;
        if (Scanner.IsQuote(source.Text[_current.Start]))
            return SyntaxMessages.UnclosedQuote(mayBeRemark: first.Type is not (DATA or INCLUDE) && _previous.Type != DOT).At(_current.Span);
        Rune.DecodeFromUtf16(source[_current.Span], out Rune character, out _);
        DiagnosticMessage message = character.Value switch
        {
            '%' when FollowsPlusMinus && !_next.StartsOperand => UncertaintyMessages.BarePercent(At(_current)),
            '\'' or 'ᵀ' when _previous.Type == CLOSE_SQUARE => SyntaxMessages.PrimeAsTranspose,
            '√' when _next.StartsOperand && !_previous.EndsOperand =>
                SyntaxMessages.RootSign(At(_current), source.At(ImplicitProducts.FactorAt(source.Text, _next.Start))),
            _ => SyntaxMessages.Stray(character, At(_current)),
        };
        return message.At(_current.Span);
    }

    // As other modelling languages write it: `min x^2`, `minimize: x^2`, `minimize f = x^2`, or `minimize x subject to x >= 1`.
    private PlacedMessage? ForeignObjective()
    {
        bool followsFirst = !IsAtStart && _previous.Start == first.Start;
        if (first.Type == NAME && followsFirst && (_current.StartsOperand || _current.Type == LABEL)
            && ForeignNames.ObjectiveFor(Text(first)) is { } meant)
        {
            return SyntaxMessages.ForeignObjective(At(first), meant).At(first.Span);
        }

        if (!first.StartsObjective || IsInBrackets)
            return null;
        if (followsFirst && _current.Type == COLON)
            return SyntaxMessages.ColonAfterObjective(Text(first)).At(_current.Span);
        if (_current.Type == EQUAL && _previous.Type == NAME && new Scanner(source.Text, first.End).Next().Start == _previous.Start)
            return SyntaxMessages.ObjectiveAsEquation(Text(first), Text(_previous)).At(_current.Span);
        return _previous.EndsOperand && ForeignNames.StartsConstraints(source.Text.AsSpan(_current.Start))
            ? SyntaxMessages.SubjectTo.At(_current.Span)
            : null;
    }

    private PlacedMessage? Inclusion() => first.Type == INCLUDE ? IncludeMessages.Malformed.At(first.Span) : null;

    private PlacedMessage? ReservedWord()
    {
        if (_previous.Type is SUM or PROD && _current.StartsOperand)
            return null;
        if (PreviousWordIsUsedAsName())
            return SyntaxMessages.ReservedWordAsName(Text(_previous)).At(_previous.Span);
        return CurrentWordIsUsedAsName() ? SyntaxMessages.ReservedWordAsName(Text(_current)).At(_current.Span) : null;
    }

    // A word stands for a name if it is followed by what follows a name.
    private bool PreviousWordIsUsedAsName()
    {
        if (!_previous.IsReservedWord)
            return false;
        bool lacksItsBracket = _previous.Type is SUM or PROD && rule == RULE_reduction;
        bool startsRelation = _previous.Start == first.Start && _previous.Type is not (PI or INF)
            && (_current.IsRelationSign || _current.IsOperator || _current.Type is OPEN_SQUARE or DOT);
        return lacksItsBracket || startsRelation || _current.Type == COLON;
    }

    private bool CurrentWordIsUsedAsName()
    {
        bool nameIsDue = rule is RULE_declarator or RULE_formals || (rule is RULE_generator && _next.Type == IN);
        bool operandIsDue = rule is RULE_operand or RULE_statement or RULE_value or RULE_arguments && (IsAtStart || !_previous.EndsOperand);
        bool operandFollows = _next.StartsOperand && _next.Type != OPEN_ROUND;
        return _current.IsReservedWord && (nameIsDue || (operandIsDue && !operandFollows));
    }

    private PlacedMessage? IfAsFunction() =>
        (_current.Type == COMMA || _current.IsRelationSign) && IsInBrackets ? SpreadsheetIf.At(source, tokens.Brackets.Last) : null;

    private PlacedMessage? DecimalComma()
    {
        string text = source.Text;
        int comma = SuspectComma();
        if (comma < 0 || DecimalCommas.LastBetweenDigits(text, comma, comma + 1) < 0)
            return null;
        int start = comma, end = comma + 1;
        while (start > 0 && Scanner.IsDigit(text[start - 1]))
            start--;
        while (end < text.Length && Scanner.IsDigit(text[end]))
            end++;
        if (start > 0 && (char.IsLetter(text[start - 1]) || text[start - 1] is '.' or '_'))
            return null;
        int firstGroupEnd = end;
        bool mayGroupThousands = end - (comma + 1) == DigitsPerThousand;
        while (mayGroupThousands && text.AsSpan(end) is [',', >= '0' and <= '9', >= '0' and <= '9', >= '0' and <= '9', ..])
            end += 1 + DigitsPerThousand;
        bool mayBeDecimal = !mayGroupThousands || (end == firstGroupEnd && text.AsSpan(end) is not ['.', ..]);
        Passage number = source.At(start, end);
        return SyntaxMessages.CommaInNumber(number, mayBeDecimal, mayGroupThousands).At(number.Span);
    }

    // The offset of the comma that may have led the parser astray, or −1.
    private int SuspectComma()
    {
        if (first.Type == VAR && rule == RULE_bounds)
            return DecimalCommas.LastBetweenDigits(source.Text, IsInBrackets ? tokens.Brackets.Last.Start : _current.Start, _current.End);
        if (_current.Type == COMMA)
            return _current.Start;
        return _previous.Type == COMMA && rule == RULE_declarator ? _previous.Start : -1;
    }

    private PlacedMessage? ForeignStatement()
    {
        if (first.Type != NAME || _previous.Start != first.Start || _current.Type is not (NAME or INDEX))
            return null;
        if (ForeignNames.StatementFor(Text(first)) is not { } meant)
            return null;

        // `double g = 9.81` gives a value, which an unknown cannot have.
        meant = meant == "var" && _next.Type == EQUAL ? "param" : meant;
        return SyntaxMessages.ForeignStatement(At(first), meant, Text(_current)).At(first.Span);
    }

    private PlacedMessage? MisplacedUnit() => _current.Type is UNIT or PERCENT && _previous.Type != PLUS_MINUS
        ? UnitMessages.Misplaced(At(_current)).At(_current.Span)
        : null;

    private PlacedMessage? PlusMinus()
    {
        if (_current.Type == PLUS_MINUS)
            return (rule is RULE_list or RULE_item ? UncertaintyMessages.InList : UncertaintyMessages.Misplaced).At(_current.Span);

        // As in y ± 0.1 ~ a*t.
        return _current.IsRelationSign && FollowsPlusMinus ? UncertaintyMessages.Misplaced.At(PlusMinusBefore()!.Value.Span) : null;
    }

    private Token? PlusMinusBefore()
    {
        var scanner = new Scanner(source.Text, first.Start);
        for (Token token = scanner.Next(); token.Start < _current.Start; token = scanner.Next())
        {
            if (token.Type == PLUS_MINUS)
                return token;
        }

        return null;
    }

    private PlacedMessage? ForeignOperator()
    {
        if (IsAtStart)
            return null;
        TextSpan span = _current.Type is DOT or COLON ? TextSpan.FromBounds(_current.Start, _next.End) : Pair;
        string signs = source.Quote(span);
        return ForeignNames.OperatorFor(signs) is { } meant ? SyntaxMessages.ForeignOperator(source.At(span), meant).At(span) : null;
    }

    // As in np.sqrt(x) or scipy.special.erf(x), which start like a cell of a table.
    private PlacedMessage? PrefixedName()
    {
        bool followsOneDot = source.Text.AsSpan(0, _previous.Start) is [.., not '.', '.'];
        if (_current.Type is not (OPEN_ROUND or DOT) || _previous.Type != NAME || !followsOneDot)
            return null;
        TextSpan span = DottedNameAround(_previous);
        string name = source.Quote(span);
        int dot = name.LastIndexOf('.');
        bool isCall = source.Text.AsSpan(span.End).TrimStart() is ['(', ..];
        if (dot > 0 && ForeignNames.Prefixed(name[..dot], name[(dot + 1)..], isCall) is { } foreign)
            return SyntaxMessages.PrefixedName(foreign, source.At(span)).At(span);
        return _current.Type == OPEN_ROUND ? SyntaxMessages.CellInRoundBrackets(name).At(span) : null;
    }

    private TextSpan DottedNameAround(Token member)
    {
        string text = source.Text;
        int dot = member.Start - 1, start = dot, end = member.End;
        while (start > 0 && (char.IsLetterOrDigit(text[start - 1]) || text[start - 1] == '_'))
            start--;
        while (start < dot && Scanner.IsDigit(text[start]))
            start++;
        while (end < text.Length && (char.IsLetterOrDigit(text[end]) || text[end] is '_' or '.'))
            end++;
        return TextSpan.FromBounds(start, end);
    }

    private PlacedMessage? QuotedRemark()
    {
        bool mayBePath = first.Type == DATA && _previous.Type != STRING;
        return _current.Type == STRING && !mayBePath ? SyntaxMessages.QuotedRemark.At(_current.Span) : null;
    }

    private PlacedMessage? ClosingBracket()
    {
        if (!_current.IsClosingBracket)
            return null;
        if (!IsInBrackets)
            return SyntaxMessages.UnopenedBracket(Text(_current)).At(_current.Span);
        Token opening = tokens.Brackets.Last;
        if ((_current.Type == CLOSE_ROUND) == (opening.Type == OPEN_ROUND))
            return null;
        (int line, int column) = source.Locate(opening.Start);
        return SyntaxMessages.MismatchedBracket(Text(_current), Text(opening), line, column).At(_current.Span);
    }

    private PlacedMessage? OpeningBracket()
    {
        DiagnosticMessage? message = _current.Type switch
        {
            OPEN_SQUARE when _previous.Type == CLOSE_SQUARE => SyntaxMessages.SecondPairOfIndices,
            OPEN_SQUARE when _previous.Type == CLOSE_ROUND && _previous.End == _current.Start && !first.StartsDeclaration =>
                SyntaxMessages.IndexOfExpression,
            OPEN_BRACE when first.Type != FOR => SyntaxMessages.BraceOutsideLoop,
            _ => null,
        };
        return message?.At(_current.Span);
    }

    // 03.07.2021 is two numbers, and 5 kg is a number and a name.
    private PlacedMessage? NumberInOtherNotation()
    {
        if (IsAtStart || _previous.Type != NUMBER)
            return null;
        if (_current.Type == NUMBER && TypedDate.At(source, _previous.Start) is { Separator: '.' } date)
            return SyntaxMessages.DateWithPoints(date).At(date.Passage.Span);
        bool isUsedAsName = _next.IsOpeningBracket || StartsNextStatement;
        return _current.Type == NAME && !isUsedAsName && UnitSuffix.At(source, _current.Span) is { } suffix
            ? SyntaxMessages.UnitAfterNumber(suffix, mayBeUnknown: first.Type is not (PARAM or VAR)).At(Pair)
            : null;
    }

    private PlacedMessage? SplitNumber() => IsAtStart ? null : PrintedNumbers.SplitAfter(source, _previous, isInList: rule == RULE_list);

    private PlacedMessage? MissingOperator()
    {
        if (first.Type == DATA)
            return null;
        bool isDeclaredName = first.StartsDeclaration && !IsInBrackets && rule != RULE_conditional
            && !source.Text.AsSpan(first.Start.._current.Start).ContainsAny('=', '[') && _previous.Type == NAME;
        if (IsAtStart || !_previous.EndsOperand || !_current.StartsOperand || isDeclaredName || rule is RULE_formals or RULE_loopHeader)
            return null;
        string left = _previous.Type is NAME or NUMBER or PI or INF ? Text(_previous) : "…" + Text(_previous);
        Passage right = source.At(ImplicitProducts.TermAt(source.Text, _current.Start));
        if (_previous.Type == SUPERSCRIPT && _current.Type == OPEN_ROUND && FunctionBefore(_previous) is { } function)
        {
            Passage arguments = source.At(ImplicitProducts.FactorAt(source.Text, _current.Start));
            return SyntaxMessages.PowerBeforeCall(function, At(_previous), arguments).At(Pair);
        }

        Juxtaposition alternative = (_previous.Type, _current.Type) switch
        {
            (NAME, _) when BuiltIns.FindElementary(left) is not null => Juxtaposition.Call,
            _ when StartsNextStatement => Juxtaposition.NextStatement,
            _ when rule == RULE_list => Juxtaposition.TwoItems,
            (NAME, NAME) => Juxtaposition.OneName,
            (NUMBER, NUMBER) => Juxtaposition.OneNumber,
            _ when IsInBrackets && rule != RULE_group => Juxtaposition.TwoItems,
            _ => Juxtaposition.TwoStatements,
        };
        return SyntaxMessages.NoOperator(At(_previous), At(_current), left, right, alternative).At(Pair);
    }

    private Passage? FunctionBefore(Token power)
    {
        int start = power.Start;
        while (start > 0 && char.IsAsciiLetter(source.Text[start - 1]))
            start--;
        Passage name = source.At(start, power.Start);
        return BuiltIns.FindElementary(name.Text) is null ? null : name;
    }

    private PlacedMessage Misplaced()
    {
        if (IsAtStart && (_current.IsOperator || _current.IsRelationSign))
            return SyntaxMessages.LeadingOperator(Text(_current)).At(_current.Span);

        if (_current.Type == COLON && IsInBrackets && tokens.Brackets.Last.Type == OPEN_SQUARE && rule is RULE_operand or RULE_indices)
            return SyntaxMessages.ColonAsSlice.At(_current.Span);

        string usage = SyntaxMessages.Usage(rule, first.Type, _current.Type, IsInBrackets && tokens.Brackets.Last.Type == OPEN_ROUND);
        bool isSemicolonInBrackets = IsInBrackets && _current.Type == SEMICOLON && _current.End > _current.Start;
        if (_current.IsStatementEnd && !isSemicolonInBrackets)
            return SyntaxMessages.EndsTooSoon(Text(_previous), usage).At(_previous.Span);

        // A name is an index only because of the `in` after it.
        Token culprit = _current.Type == INDEX ? _next : _current;
        return SyntaxMessages.CannotStandHere(Text(culprit), usage).At(culprit.Span);
    }
}
