using static ExprSolve.Grammar.NleParser;

namespace ExprSolve.Syntax;

/// <summary>Turns the parser's walk through a relation, which may be a chain or a bare expression, into code that adds its rows.</summary>
internal sealed class RelationBuilder(
    CompactSyntax syntax, Scope scope, ExpressionBuilder expressions, DiagnosticBag diagnostics, bool allowsExpressions)
{
    private readonly SourceText _source = syntax.Source;
    private Token _first;
    private Token _sign;
    private Operand _left;
    private int _signsSeen;

    public void Enter(Token first) => (_first, _sign, _signsSeen) = (first, default, 0);

    public void Take(Token token)
    {
        if (token.Type == LABEL)
        {
            int label = syntax.Emit(Code.Label, expressions.Intern(token), token.Start, token.End);
            if (scope.Depth == 0)
                syntax.Labels.Add(syntax[label]);
        }

        if (!token.IsRelationSign)
            return;

        Operand side = expressions.PopNumber();
        if (_sign.IsRelationSign)
        {
            syntax.Emit(Code.Link, (int)KindOf(_sign), _left.Start, side.End);
            CheckChain(side, token);
        }

        if (token.Type == NOT_EQUAL)
        {
            expressions.Fail(DiagnosticCode.BadRelation, token.Span,
                "'!=' belongs in a condition. To keep two values apart, write abs(a - b) > 0.");
        }

        (_left, _sign) = (side, token);
        _signsSeen |= 1 << (int)KindOf(token);
    }

    /// <summary>Ends the relation, once the parser has found the end of its statement.</summary>
    public void Exit()
    {
        Operand right = expressions.PopNumber();
        if (_sign.IsRelationSign)
        {
            CheckConstantAsName(right);
            syntax.Emit(Code.Relation, (int)KindOf(_sign), _left.Start, right.End);
        }
        else if (allowsExpressions)
        {
            syntax.Emit(Code.Expression, 0, right.Start, right.End);
        }
        else if (!expressions.HasFailed)
        {
            ReportNoRelation(right);
        }
    }

    private static RelationKind KindOf(Token sign) => sign.Type switch
    {
        LESS => RelationKind.Less,
        LESS_EQUAL => RelationKind.LessOrEqual,
        GREATER => RelationKind.Greater,
        GREATER_EQUAL => RelationKind.GreaterOrEqual,
        TILDE => RelationKind.Fit,
        _ => RelationKind.Equal,
    };

    private bool Saw(RelationKind kind) => (_signsSeen & 1 << (int)kind) != 0;

    private void CheckChain(Operand middle, Token next)
    {
        _signsSeen |= 1 << (int)KindOf(next);
        bool turns = (Saw(RelationKind.Less) || Saw(RelationKind.LessOrEqual))
            && (Saw(RelationKind.Greater) || Saw(RelationKind.GreaterOrEqual));
        if (turns || Saw(RelationKind.Fit))
        {
            expressions.Fail(DiagnosticCode.BadRelation, next.Span, turns
                ? "The inequalities of a chain must all point the same way. Write this as separate relations."
                : "'~' cannot be part of a chain. Write this as separate relations.");
        }
        else if (Saw(RelationKind.Equal) && SourceText.HasLineBreak(_source.Text.AsSpan(_sign.End..middle.End)))
        {
            diagnostics.Report(DiagnosticCode.SuspectChain, next.Span, "This line goes on from the one before, so both are read as one " +
                "chain of relations. If they are separate, finish the earlier one.");
        }
    }

    // `pi = 3.14` is a relation that cannot hold, and was meant as a definition; `pi = 2*x` may have been.
    private void CheckConstantAsName(Operand right)
    {
        if (_first.Type is not (PI or INF) || _left.End != _first.End || _sign.Type != EQUAL)
            return;
        string fact = $"'{_source.Quote(_first.Span)}' is a reserved word with a built-in value";
        if (_first.Type == INF || syntax[syntax.Count - 1].Code <= Code.Rounded)
            expressions.Fail(DiagnosticCode.ReservedWord, _first.Span, $"{fact}. Remove this, or choose another name.");
        else
            diagnostics.Report(DiagnosticCode.SuspectName, _first.Span,
                $"{fact}. If that is meant, write {_source.Quote(right.Span)} = pi.");
    }

    private void ReportNoRelation(Operand expression)
    {
        string text = _source.Quote(expression.Span);
        var rest = new Scanner(_source.Text, expression.End);
        Token next = rest.Next();
        while (next.Type is NEWLINE or LINE_COMMENT or BLOCK_COMMENT)
            next = rest.Next();
        bool followsLine = _source.Locate(_first.Start).Line > 1;
        string hint =
            followsLine && _first.Type is PLUS or MINUS ? " If it goes on from the line before, move its sign to the end of that line."
            : next.IsOperator || next.IsRelationSign ? $" If it goes on below, end this line with the '{_source.Quote(next.Span)}'."
            : "";
        expressions.Fail(DiagnosticCode.NoRelation, expression.Span, $"This has no '=', '<=' or '>='. Did you mean {text} = 0?{hint}");
    }
}
