using static ExprSolve.Grammar.NleParser;

namespace ExprSolve.Syntax;

/// <summary>Turns the parser's walk through a relation, a chain, a bare expression or an objective into code that adds its rows.</summary>
internal sealed class RelationBuilder(
    CompactSyntax syntax,
    Scope scope,
    Identifiers identifiers,
    OperandStack operands,
    StatementErrors errors,
    DiagnosticBag diagnostics,
    bool allowsExpressions)
{
    private readonly SourceText _source = syntax.Source;
    private Token _first;
    private int _firstAddress;

    // The latest sign, and the side before it.
    private Token _sign;
    private Operand _left;

    // The ± and the [%] of a reading, if it has them.
    private Token _plusMinus;
    private Token _percent;

    // A bit for each RelationKind in the chain so far.
    private int _signsSeen;

    // A name, `=` and a value, with no label, chain or loop.
    private bool IsAssignment => _first.Type == NAME && _left.Start == _first.Start && _left.End == _first.End && _sign.Type == EQUAL
        && scope.Depth == 0 && !errors.HasAny;

    public void Enter(Token first)
    {
        _first = first;
        _firstAddress = syntax.Count;
        _sign = default;
        _plusMinus = default;
        _percent = default;
        _signsSeen = 0;
    }

    public void Take(Token token)
    {
        if (token.Type == LABEL)
            TakeLabel(token);
        else if (token.IsRelationSign)
            TakeSign(token);
        else if (token.Type == PLUS_MINUS)
            _plusMinus = token;
        else if (token.Type == PERCENT)
            _percent = token;
    }

    /// <summary>Ends the relation, once the parser has found the end of its statement.</summary>
    public void Exit()
    {
        int? endOfUncertainty = _plusMinus.Type == PLUS_MINUS ? EmitUncertainty() : null;
        Operand right = operands.PopNumber();
        if (_first.StartsObjective)
        {
            syntax.Emit(Code.Objective, _first.Type == MAXIMIZE ? 1 : 0, _first.Start, right.End);
        }
        else if (_sign.IsRelationSign)
        {
            if (_first.Type is PI or INF && _left.End == _first.End && _sign.Type == EQUAL)
                ReportConstantOnTheLeft(right);
            int relation = syntax.EmitRelation(Code.Relation, KindOf(_sign), _left.Start, endOfUncertainty ?? right.End);
            int last = syntax[relation - 1].Code == Code.Unit ? relation - 2 : relation - 1;
            if (syntax[last].Code == Code.List && IsAssignment)
                (syntax.ListAssignments ??= []).Add(new ListAssignment(_firstAddress, relation));
        }
        else if (allowsExpressions)
        {
            syntax.Emit(Code.Expression, 0, right.Start, right.End);
        }
        else if (!errors.HasAny)
        {
            errors.Report(right.Span, DiagnoseBareExpression(right));
        }
    }

    public static RelationKind KindOf(Token sign) => sign.Type switch
    {
        LESS => RelationKind.Less,
        LESS_EQUAL => RelationKind.LessOrEqual,
        GREATER => RelationKind.Greater,
        GREATER_EQUAL => RelationKind.GreaterOrEqual,
        TILDE => RelationKind.Fit,
        _ => RelationKind.Equal,
    };

    // Gives the offset at which it ends.
    private int EmitUncertainty()
    {
        bool isRelative = _percent.Type == PERCENT;
        int end = Math.Max(operands.PopNumber().End, _percent.End);
        syntax.Emit(Code.Uncertainty, isRelative ? 1 : 0, _plusMinus.Start, end);
        if (_sign.Type == TILDE)
            return end;
        DiagnosticMessage fault = IsAssignment ? UncertaintyMessages.InEquation(_source.At(_first.Span)) : UncertaintyMessages.Misplaced;
        errors.Report(_plusMinus.Span, fault);
        return end;
    }

    private void TakeLabel(Token name)
    {
        int address = syntax.Emit(Code.Label, identifiers.Intern(name), name.Start, name.End);
        if (scope.Depth == 0)
            syntax.Labels.Add(syntax[address]);
    }

    private void TakeSign(Token sign)
    {
        Operand side = operands.PopNumber();
        _signsSeen |= 1 << (int)KindOf(sign);
        if (_sign.IsRelationSign)
        {
            syntax.EmitRelation(Code.Link, KindOf(_sign), _left.Start, side.End);
            CheckChain(side, sign);
        }

        if (sign.Type == NOT_EQUAL)
            errors.Report(sign.Span, SyntaxMessages.NotEqualAsRelation);
        _left = side;
        _sign = sign;
    }

    private bool Saw(RelationKind kind) => (_signsSeen & 1 << (int)kind) != 0;

    private void CheckChain(Operand middle, Token next)
    {
        bool rises = Saw(RelationKind.Less) || Saw(RelationKind.LessOrEqual);
        bool falls = Saw(RelationKind.Greater) || Saw(RelationKind.GreaterOrEqual);
        if (rises && falls)
            errors.Report(next.Span, SyntaxMessages.ChainTurns);
        else if (Saw(RelationKind.Fit))
            errors.Report(next.Span, SyntaxMessages.FitInChain);
        else if (Saw(RelationKind.Equal) && SourceText.HasLineBreak(_source.Text.AsSpan(_sign.End..middle.End)))
            diagnostics.Report(next.Span, SyntaxMessages.ChainOverLines);
    }

    // `pi = 3.14` is a relation that cannot hold, and was meant as a definition; `pi = 2*x` may have been.
    private void ReportConstantOnTheLeft(Operand right)
    {
        string word = _source.Quote(_first.Span);
        bool rightIsNumber = syntax[syntax.Count - 1].Code is Code.Integer or Code.Exact or Code.Rounded;
        if (_first.Type == INF || rightIsNumber)
            errors.Report(_first.Span, SyntaxMessages.ConstantRedefined(word));
        else
            diagnostics.Report(_first.Span, SyntaxMessages.PiOnTheLeft(_source.At(_first.Span), _source.At(right.Span)));
    }

    private DiagnosticMessage DiagnoseBareExpression(Operand expression)
    {
        Passage text = _source.At(expression.Span);
        if (_first.Type is PLUS or MINUS && _source.Locate(_first.Start).Line > 1)
            return SyntaxMessages.BareExpressionAfterLine(text);
        Token next = new Scanner(_source.Text, expression.End).NextSignificant();
        return next.IsOperator || next.IsRelationSign
            ? SyntaxMessages.BareExpressionBeforeSign(text, _source.Quote(next.Span))
            : SyntaxMessages.BareExpression(text);
    }
}
