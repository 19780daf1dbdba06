using ExprSolve.Graph;
using static ExprSolve.Grammar.NleParser;

namespace ExprSolve.Syntax;

/// <summary>
/// Turns the parser's walk through expressions and conditions into postfix code. It emits the operands (numbers, names, calls,
/// elements, lists and reductions), and hands the operators between them to an <see cref="OperatorStack"/>.
/// </summary>
internal sealed class ExpressionBuilder(
    CompactSyntax syntax,
    TokenStream tokens,
    Scope scope,
    Identifiers identifiers,
    OperandStack operands,
    OperatorStack operators,
    CommonMistakes mistakes,
    StatementErrors errors)
{
    private readonly ValueList<Opening> _openings = new();

    // The `i` of an `i in` whose range has not begun yet.
    private Token _index;

    public static bool IsDerivative(ReadOnlySpan<char> function) => function is ['d' or 'D', 'e' or 'E', 'r' or 'R'];

    /// <summary>Forgets what is left of the last statement.</summary>
    public void Reset()
    {
        operands.Reset();
        operators.Reset();
        _openings.Count = 0;
        _index = default;
    }

    public void Enter(int rule)
    {
        switch (rule)
        {
            case RULE_expression or RULE_condition:
                operators.BeginChain();
                break;
            case RULE_range:
                BeginRange();
                break;
            case RULE_indices:
                syntax.Emit(Code.Fixed);
                break;
            case RULE_filter or RULE_reduction:
                Open(tokens.Current.Start);
                syntax.Emit(rule == RULE_filter ? Code.Fixed : Code.Empty);
                break;
            case RULE_group:
                Open(tokens.Current.Start);
                break;
            case RULE_item:
                _openings.Last.Item = syntax.Count;
                break;
            case RULE_list:
                Open(tokens.Current.Start);
                _openings.Last.IsList = true;
                mistakes.Commas.Open();
                break;
            case RULE_arguments:
                mistakes.Commas.Open();
                MarkDerivative();
                break;
        }
    }

    /// <summary>Takes a token that a rule has matched; the stream is already at the next one.</summary>
    public void Take(int rule, Token token)
    {
        switch (token.Type)
        {
            case NUMBER:
                EmitNumber(token);
                break;
            case PI or INF:
                operands.Emit(token.Type == PI ? Code.Pi : Code.Infinity, 0, token.Start, token.End);
                break;
            case NAME or STRING when rule == RULE_column:
                _openings.Last.Column = token.Type == NAME ? identifiers.Intern(token) : identifiers.InternQuoted(token);
                break;
            case NAME when rule == RULE_part:
                EmitPart(identifiers.Intern(token));
                break;
            case NAME:
                TakeName(token);
                break;
            case UNIT:
                operators.TakeUnit(token, tokens.Current);
                break;
            case INDEX:
                _index = token;
                break;
            case SUM or PROD or MIN or MAX:
                _openings.Last.Join = token.Type switch { SUM => Op.Add, PROD => Op.Multiply, MIN => Op.Min, _ => Op.Max };
                break;
            case COMMA when rule is RULE_arguments or RULE_list:
                mistakes.Commas.Take(token, tokens.Current);
                break;
            case PLUS or MINUS when rule == RULE_operand:
                mistakes.CheckSign(token, tokens.Current);
                operators.TakeSign(token);
                break;
            case PLUS or MINUS when _openings.Count > 0 && _openings.Last.IsList:
                mistakes.CheckSignInList(operands.Last.End, token, tokens.Current);
                operators.Take(token, tokens.Current);
                break;
            default:
                operators.Take(token, tokens.Current);
                break;
        }
    }

    public void Exit(int rule)
    {
        switch (rule)
        {
            case RULE_expression or RULE_condition:
                operators.EndChain();
                break;
            case RULE_group:
                operands.Last = new Operand(_openings.Pop().Start, tokens.Previous.End, operands.Last.IsCondition);
                break;
            case RULE_arguments:
                mistakes.Commas.Close();
                if (_openings.Last.Marker is { } marker)
                    syntax.JumpHere(marker);
                EmitReference(Code.Call);
                break;
            case RULE_indices:
            case RULE_column when tokens.Current.Type != OPEN_SQUARE:
                EmitReference(Code.Element);
                break;
            case RULE_slice:
                int end = operands.PopNumber().End;
                operands.Emit(Code.Slice, 0, operands.PopNumber().Start, end);
                break;
            case RULE_item:
                Operand item = operands.PopNumber();
                syntax.Emit(Code.Item, _openings.Last.Item, item.Start, item.End);
                _openings.Last.ItemCount++;
                break;
            case RULE_list:
                mistakes.Commas.Close();
                Opening list = _openings.Pop();
                operands.Emit(Code.List, list.ItemCount, list.Start, tokens.Previous.End);
                break;
            case RULE_range:
                EmitRange();
                break;
            case RULE_filter:
                syntax.Emit(Code.Where, 0, _openings.Pop().Start, operands.PopCondition().End);
                break;
            case RULE_reduction:
                EmitReduction();
                break;
        }
    }

    private void Open(int start, int symbol = Symbols.None) => _openings.Add(new Opening(start, symbol, operands.Count, scope.Depth));

    private void EmitNumber(Token token)
    {
        double value = NumberLiteral.Parse(syntax.Source[token.Span], out bool isExact);
        if (!isExact && value is 0 or double.PositiveInfinity)
            ReportUnrepresentable(token, value);
        mistakes.CheckNumber(token);
        operands.EmitNumber(value, isExact, token);
    }

    private void ReportUnrepresentable(Token token, double value)
    {
        string number = syntax.Source.Quote(token.Span);
        errors.Report(token.Span, value == 0 ? SyntaxMessages.Underflow(number) : SyntaxMessages.Overflow(number));
    }

    private void TakeName(Token name)
    {
        int symbol = identifiers.Intern(name);
        if (tokens.Current.Type is OPEN_ROUND or OPEN_SQUARE or DOT)
            Open(name.Start, symbol);
        else if (scope.Use(symbol) is >= 0 and int slot)
            operands.Emit(Code.Local, slot, name.Start, name.End);
        else
            operands.Emit(Code.Name, symbol, name.Start, name.End);
    }

    // What to differentiate by comes last, but must be known before the expression is bound.
    private void MarkDerivative()
    {
        if (!IsDerivative(syntax.Symbols[_openings.Last.Symbol]))
            return;
        _openings.Last.Marker = syntax.Emit(Code.Derive);
        syntax.HasCalculus = true;
    }

    private void EmitReference(Code code)
    {
        Opening opening = _openings.Pop();
        var reference = new Reference(opening.Symbol, operands.Count - opening.Operands, opening.Column);
        while (operands.Count > opening.Operands)
            operands.PopNumber();
        if (code == Code.Call && scope.SlotOf(opening.Symbol) >= 0)
            (syntax.CalledLocals ??= []).Add(opening.Start);
        if (code == Code.Element && scope.Use(opening.Symbol) is >= 0 and int slot)
            EmitOfLocal(reference with { Target = slot, Column = Symbols.None }, opening);
        else
            operands.Emit(code, syntax.References.Add(reference), opening.Start, tokens.Previous.End);
    }

    // As in v[2] and z.re, where v and z are a function's arguments.
    private void EmitOfLocal(Reference element, Opening opening)
    {
        if (element.Count > 0)
            operands.Emit(Code.LocalElement, syntax.References.Add(element), opening.Start, tokens.Previous.End);
        else
            operands.Emit(Code.Local, element.Target, opening.Start, new Scanner(syntax.Source.Text, opening.Start).Next().End);
        if (opening.Column != Symbols.None)
            EmitPart(opening.Column);
    }

    private void EmitPart(int word)
    {
        int? part = ValueFunctions.PartNamed(syntax.Symbols[word]);
        operands.Emit(Code.Part, part ?? 0, operands.PopNumber().Start, tokens.Previous.End);
        if (part is null)
            errors.Report(operands.Last.Span, SyntaxMessages.NoSuchPart(syntax.NameOf(word)));
    }

    private void BeginRange()
    {
        if (_index.Type == INDEX)
            Open(_index.Start, identifiers.Intern(_index));
        else
            Open(tokens.Current.Start);
        _index = default;
        syntax.Emit(Code.Fixed);
    }

    private void EmitRange()
    {
        Opening opening = _openings.Pop();
        int end = operands.PopNumber().End;
        operands.PopNumber();
        int loop = syntax.Loops.Add(new Loop(opening.Symbol));
        syntax.Emit(Code.Range, loop, opening.Start, end);
        scope.Open(opening.Symbol, loop);
    }

    private void EmitReduction()
    {
        Opening opening = _openings.Pop();
        int end = tokens.Previous.End;
        operands.PopNumber();
        identifiers.CheckDistinct(opening.Depth, TextSpan.FromBounds(opening.Start, end));
        syntax.Emit(scope.Depth > opening.Depth ? Code.Term : Code.Terms, (int)opening.Join, opening.Start, end);
        scope.Close(opening.Depth);
        operands.Emit(Code.Reduction, (int)opening.Join, opening.Start, end);
    }

    // A bracket or header that is not closed yet, with the sizes that the stacks had when it opened.
    private struct Opening(int start, int symbol, int operands, int depth)
    {
        public readonly int Start = start;
        public readonly int Symbol = symbol;
        public readonly int Operands = operands;
        public readonly int Depth = depth;
        public int Column = Symbols.None;
        public bool IsList;

        // The address of the Derive before a call's arguments.
        public int? Marker;

        // What joins the terms of a reduction.
        public Op Join;

        // The address of a list's present item, and how many are complete.
        public int Item;
        public int ItemCount;
    }
}
