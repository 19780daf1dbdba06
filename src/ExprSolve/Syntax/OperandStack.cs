namespace ExprSolve.Syntax;

/// <summary>What an expression or a condition covers, brackets included.</summary>
internal readonly struct Operand(int start, int end, bool isCondition = false)
{
    public readonly int Start = start;
    public readonly int End = end;
    public readonly bool IsCondition = isCondition;

    public TextSpan Span => TextSpan.FromBounds(Start, End);
}

/// <summary>
/// The expressions whose code is emitted, and which wait for the operator or the rule around them. It mirrors the stack that the
/// binder will have, and so can tell a number from a condition.
/// </summary>
internal sealed class OperandStack(CompactSyntax syntax, StatementErrors errors)
{
    private readonly ValueList<Operand> _operands = new();

    public int Count => _operands.Count;

    public ref Operand Last => ref _operands.Last;

    public Operand BeforeLast => _operands[_operands.Count - 2];

    public void Reset() => _operands.Count = 0;

    public void Push(Operand operand) => _operands.Add(operand);

    /// <summary>Emits an instruction that leaves a number, and pushes the text that it stands for.</summary>
    public void Emit(Code code, int argument, int start, int end)
    {
        syntax.Emit(code, argument, start, end);
        _operands.Add(new Operand(start, end));
    }

    public void EmitNumber(double value, bool isExact, Token token)
    {
        syntax.EmitNumber(value, isExact, token);
        _operands.Add(new Operand(token.Start, token.End));
    }

    public Operand PopNumber()
    {
        Operand operand = _operands.Pop();
        if (operand.IsCondition)
            ReportMismatch(operand);
        return operand;
    }

    public Operand PopCondition()
    {
        Operand operand = _operands.Pop();
        if (!operand.IsCondition)
            ReportMismatch(operand);
        return operand;
    }

    private void ReportMismatch(Operand operand)
    {
        Passage text = syntax.Source.At(operand.Span);
        errors.Report(operand.Span, operand.IsCondition ? SyntaxMessages.ConditionAsNumber(text) : SyntaxMessages.NumberAsCondition(text));
    }
}
