using ExprSolve.Numerics.Special;
using ExprSolve.Syntax.Units;
using static ExprSolve.Grammar.NleParser;

namespace ExprSolve.Syntax;

/// <summary>
/// Groups a chain of operators by precedence, as in Dijkstra's shunting yard: an operator waits here until a looser one, or the end of
/// the chain, arrives. Then its code is emitted.
/// </summary>
internal sealed class OperatorStack(CompactSyntax syntax, OperandStack operands, StatementErrors errors, bool isForTree)
{
    // A superscript below this has fewer digits than a double holds exactly.
    private const double LargestExactSuperscript = 9e15;

    private readonly ValueList<PendingOperator> _operators = new();

    private enum Precedence : byte
    {
        Barrier,
        Else,
        Or,
        And,
        Not,
        Chain,
        Comparison,
        Sum,
        Product,
        Sign,
        Power,
    }

    public void Reset() => _operators.Count = 0;

    public void BeginChain() => _operators.Add(new PendingOperator(Code.Return, Precedence.Barrier, 0));

    public void EndChain()
    {
        ReduceAbove(Precedence.Barrier);
        _operators.Count--;
    }

    /// <summary>Takes a token other than a sign before an operand. It ignores one that is no operator.</summary>
    public void Take(Token token, Token next)
    {
        switch (token.Type)
        {
            case PLUS or MINUS:
                PushLeftGrouping(token.Type == PLUS ? Code.Add : Code.Subtract, Precedence.Sum);
                break;
            case TIMES or DIVIDE:
                PushLeftGrouping(token.Type == TIMES ? Code.Multiply : Code.Divide, Precedence.Product);
                break;
            case AT:
                PushLeftGrouping(Code.MatrixProduct, Precedence.Product);
                break;
            case TOUCH:
                CheckImplicitProduct(next);
                PushLeftGrouping(Code.Multiply, Precedence.Product);
                break;
            case POWER:
                _operators.Add(new PendingOperator(Code.Power, Precedence.Power, 0));
                break;
            case DEGREE:
                // It binds at once, as a superscript does: 1/30° is 1/(30°).
                syntax.HasDegreeSign = true;
                operands.EmitNumber(Degrees.InRadians, isExact: false, token);
                Reduce(new PendingOperator(Code.Multiply, Precedence.Product, 0));
                break;
            case SUPERSCRIPT:
                EmitSuperscript(token, next);
                break;
            case >= EQUAL and <= GREATER_EQUAL:
                PushComparison(Code.Equal + (byte)(token.Type - EQUAL));
                break;
            case NOT:
                _operators.Add(new PendingOperator(Code.Not, Precedence.Not, token.Start));
                break;
            case AND:
                PushShortCircuit(Code.And, Precedence.And, Code.AndThen);
                break;
            case OR:
                PushShortCircuit(Code.Or, Precedence.Or, Code.OrElse);
                break;
            case IF:
                _operators.Add(new PendingOperator(Code.If, Precedence.Else, token.Start));
                break;
            case THEN:
                BeginThen();
                break;
            case ELSE:
                BeginElse();
                break;
        }
    }

    /// <summary>
    /// Takes a sign before an operand. From the third on, the signs of a run fold into the second, so that a run of any length takes
    /// no memory.
    /// </summary>
    public void TakeSign(Token sign)
    {
        PendingOperator last = _operators.Last;
        if (isForTree || last.Precedence != Precedence.Sign || _operators[_operators.Count - 2].Precedence != Precedence.Sign)
            _operators.Add(new PendingOperator(sign.Type == PLUS ? Code.Plus : Code.Negate, Precedence.Sign, sign.Start));
        else if (sign.Type == MINUS)
            _operators.Last = new PendingOperator(last.Code == Code.Plus ? Code.Negate : Code.Plus, Precedence.Sign, last.Start);
    }

    /// <summary>Gives the last operand a unit. Its signs are part of it, so that <c>-5 [degC]</c> is five degrees of frost.</summary>
    public void TakeUnit(Token unit, Token next)
    {
        while (_operators.Last.Precedence == Precedence.Sign)
            Reduce(_operators.Pop());
        if (DiagnoseGrouping(syntax.Source.At(operands.Last.Span), syntax.Source.At(unit.Span), next) is { } fault)
            errors.Report(fault);
        operands.Emit(Code.Unit, syntax.AddUnit(unit, errors), operands.PopNumber().Start, unit.End);
    }

    // People would disagree on what the unit belongs to in 10^3 [Pa], 1/2 [in] and 2 [m]^2.
    private PlacedMessage? DiagnoseGrouping(Passage number, Passage unit, Token next)
    {
        SourceText source = syntax.Source;
        if (_operators.Last.Code == Code.Power)
            return UnitMessages.UnitOnExponent(source.At(operands.BeforeLast.Start, number.Span.End), unit).At(unit.Span);
        if (_operators.Last.Code == Code.Divide && EndsInNumber(operands.BeforeLast))
            return UnitMessages.UnitAfterFraction(source.At(operands.BeforeLast.Span), number, unit).At(unit.Span);
        if (next.Type is not (POWER or SUPERSCRIPT))
            return null;
        var scanner = new Scanner(source.Text, next.End);
        Token exponent = next.Type == POWER ? scanner.Next() : next;
        exponent = exponent.Type is PLUS or MINUS ? scanner.Next() : exponent;
        int end = exponent.StartsOperand ? ImplicitProducts.FactorAt(source.Text, exponent.Start).End : next.End;
        return UnitMessages.PowerAfterUnit(number, unit, source.At(next.Start, end)).At(TextSpan.FromBounds(unit.Span.Start, end));
    }

    // An exponent does not count, so that v^2/2 [m] has one meaning.
    private bool EndsInNumber(Operand numerator) => ImplicitProducts.NumberBefore(syntax.Source, numerator.End) is { } number
        ? !number.FollowsTightSign
        : syntax.Source[numerator.Span] is [.., 'π'] or "pi" or [.., not ('_' or (>= 'A' and <= 'z')), 'p', 'i'];

    private void PushLeftGrouping(Code code, Precedence precedence)
    {
        ReduceAbove(precedence - 1);
        _operators.Add(new PendingOperator(code, precedence, 0));
    }

    private void PushShortCircuit(Code code, Precedence precedence, Code jump)
    {
        PushLeftGrouping(code, precedence);
        _operators.Last.Jump = syntax.Emit(jump);
    }

    // a < b < c is (a < b) and (b < c), with b computed once.
    private void PushComparison(Code code)
    {
        if (_operators.Last.Precedence == Precedence.Comparison)
        {
            Operand middle = operands.PopNumber();
            Operand left = operands.PopNumber();
            syntax.Emit(_operators.Pop().Code, 1, left.Start, middle.End);
            operands.Push(new Operand(left.Start, middle.End, isCondition: true));
            operands.Push(middle);
            _operators.Add(new PendingOperator(Code.And, Precedence.Chain, 0));
        }

        _operators.Add(new PendingOperator(code, Precedence.Comparison, 0));
    }

    private void BeginThen()
    {
        operands.PopCondition();
        _operators.Last.Jump = syntax.Emit(Code.Then);
    }

    private void BeginElse()
    {
        operands.PopNumber();
        int then = _operators.Last.Jump;
        _operators.Last.Jump = syntax.Emit(Code.Else);
        syntax.JumpHere(then);
    }

    private void ReduceAbove(Precedence precedence)
    {
        while (_operators.Last.Precedence > precedence)
            Reduce(_operators.Pop());
    }

    private void Reduce(PendingOperator pending)
    {
        bool takesConditions = pending.Code is Code.And or Code.Or or Code.Not;
        bool isPrefix = pending.Precedence is Precedence.Sign or Precedence.Not or Precedence.Else;
        int end = (takesConditions ? operands.PopCondition() : operands.PopNumber()).End;
        int start = pending.Start;
        if (!isPrefix)
            start = (takesConditions ? operands.PopCondition() : operands.PopNumber()).Start;

        // A skipped branch goes to the `if`, which picks the other; a skipped right side goes past its `and` or `or`.
        if (pending.Code == Code.If)
            syntax.JumpHere(pending.Jump);
        if (pending.Code != Code.Plus || isForTree)
            syntax.Emit(pending.Code, 0, start, end);
        if (pending.Precedence is Precedence.And or Precedence.Or)
            syntax.JumpHere(pending.Jump);
        operands.Push(new Operand(start, end, takesConditions || pending.Precedence == Precedence.Comparison));
    }

    private void EmitSuperscript(Token token, Token next)
    {
        ReadOnlySpan<char> text = syntax.Source[token.Span];
        double value = 0;
        foreach (char c in text)
            value = Scanner.SuperscriptDigit(c) is >= 0 and int digit ? 10 * value + digit : value;
        operands.EmitNumber(text[0] == '⁻' ? -value : value, isExact: value < LargestExactSuperscript, token);
        Reduce(new PendingOperator(Code.Power, Precedence.Power, 0));
        if (next.Type == POWER)
            errors.Report(next.Span, SyntaxMessages.PowerOfSuperscript(syntax.Source.At(operands.Last.Span)));
    }

    // A number that touches what follows multiplies it, unless people would disagree on how that groups.
    private void CheckImplicitProduct(Token factor)
    {
        SourceText source = syntax.Source;
        Operand number = operands.Last;
        if (ImplicitProducts.ForeignNumber(source, number.Span, factor) is { } foreign)
        {
            errors.Report(foreign);
            return;
        }

        if (ImplicitProducts.IsFortranExponent(source[factor.Span]))
            syntax.FortranNumbers.Add(TextSpan.FromBounds(number.Start, factor.End));
        int top = _operators.Count - 1, signedStart = number.Start;
        while (_operators[top].Precedence == Precedence.Sign)
            signedStart = _operators[top--].Start;
        if (_operators[top].Code is Code.Divide or Code.Power)
        {
            char sign = _operators[top].Code == Code.Divide ? '/' : '^';
            errors.Report(ImplicitProducts.Ambiguity(source, operands.BeforeLast.Span, sign, TextSpan.FromBounds(signedStart, number.End)));
        }
    }

    private struct PendingOperator(Code code, Precedence precedence, int start)
    {
        public readonly Code Code = code;
        public readonly Precedence Precedence = precedence;

        // Where a prefix operator stands.
        public readonly int Start = start;

        // The address of the jump that must lead to the operator's end.
        public int Jump;
    }
}
