using ExprSolve.Graph;
using ExprSolve.Numerics;

namespace ExprSolve.Intervals;

/// <summary>What a step of an <see cref="IntervalTape"/> computes.</summary>
internal enum StepType : byte
{
    Unknown,
    Constant,

    /// <summary>A constant plus any number of weighted operands.</summary>
    Sum,
    Product,
    Square,

    /// <summary>Any other operation, by its <see cref="IntervalRule"/>.</summary>
    Rule,
    Select,
    Call,
}

/// <summary>One step. Its operands are the edges from <see cref="First"/> up to <see cref="End"/>.</summary>
internal struct IntervalStep
{
    public StepType Kind;
    public Op Op;

    /// <summary>Whether only branches of selections need it, so that it may be undefined at a solution.</summary>
    public bool IsGuarded;

    /// <summary>Whether rounding leaves open if a constant is defined, or on which side of a jump it lies.</summary>
    public bool IsDoubtful;

    public int First;
    public int End;

    /// <summary>The value of a constant, or the constant term of a sum.</summary>
    public Interval Constant;

    /// <summary>For a sum: a relative margin per term that covers the doubt in its weight and the rounding of the whole sum.</summary>
    public double Margin;

    public IntervalRule? Rule;
    public Callee? Callee;
}

/// <summary>A relation, whose residual is Scale·(the step) + Offset. Scale is not zero.</summary>
internal readonly record struct IntervalRow(int Step, Interval Scale, Interval Offset, RelationKind Kind)
{
    /// <summary>The model's number for the relation, or −1 for a row that the tape has added.</summary>
    public int Relation { get; init; } = -1;

    public bool IsEquation => Kind == RelationKind.Equal;

    public bool IsStrict => Kind is RelationKind.Less or RelationKind.Greater;

    /// <summary>Encloses the values of the step at which the relation holds.</summary>
    public Interval Allowed { get; } = ((Kind == RelationKind.Equal ? 0 : Interval.NonPositive) - Offset) / Scale;

    public Interval Residual(Interval step) => step.IsEmpty ? step : Scale * step + Offset;

    /// <summary>Whether the relation certainly holds at all these values of the step.</summary>
    public bool HoldsAt(Interval step) => Residual(step) is { IsEmpty: false } residual
        && (IsEquation ? residual.IsZero : IsStrict ? residual.Hi < 0 : residual.Hi <= 0);
}

/// <summary>
/// Some relations of a model as a DAG for interval work: the unknowns first, every operand before its users, the equations before
/// the inequalities. Immutable, and shared by the threads of a search.
/// </summary>
internal sealed class IntervalTape
{
    public readonly IntervalStep[] Steps;
    public readonly IntervalRow[] Rows;

    /// <summary>For each edge: the operand, its weight in a sum, and that weight as a double.</summary>
    public readonly int[] Operands;
    public readonly Interval[] Weights;
    public readonly double[] Factors;

    /// <summary>The steps that use step s are Users[UserStarts[s]..UserStarts[s + 1]].</summary>
    public readonly int[] UserStarts;
    public readonly int[] Users;

    private RowCones? _cones;

    public IntervalTape(int unknownCount, IntervalStep[] steps, int[] operands, Interval[] weights, IntervalRow[] rows)
    {
        (UnknownCount, Steps, Operands, Weights, Rows) = (unknownCount, steps, operands, weights, rows);
        Factors = new double[weights.Length];
        for (int edge = 0; edge < weights.Length; edge++)
            Factors[edge] = weights[edge].Middle;
        foreach (IntervalRow row in rows)
            EquationCount += row.IsEquation ? 1 : 0;
        (UserStarts, Users) = ListUsers();
        MarkGuarded();
    }

    public int UnknownCount { get; }

    public int EquationCount { get; }

    /// <summary>
    /// What each row depends on. Propagation alone does not need it, so it is built on first use; a race builds it twice.
    /// </summary>
    public RowCones Cones => _cones ??= new RowCones(this);

    /// <summary>Builds <see cref="Cones"/> now, and throws <see cref="InsufficientMemoryException"/> if they pass a size.</summary>
    public void BuildCones(int largestSize) => _cones ??= new RowCones(this, largestSize);

    public ReadOnlySpan<int> OperandsOf(in IntervalStep step) => Operands.AsSpan(step.First, step.End - step.First);

    /// <summary>The same without the inequalities, whose steps then need not even be defined.</summary>
    public IntervalTape EquationsAlone() => new(UnknownCount, Steps.AsSpan().ToArray(), Operands, Weights, Rows[..EquationCount]);

    private (int[] Starts, int[] Users) ListUsers()
    {
        var starts = new int[Steps.Length + 1];
        foreach (int operand in Operands)
            starts[operand]++;
        for (int s = 0; s < Steps.Length; s++)
            starts[s + 1] += starts[s];
        var users = new int[Operands.Length];
        for (int s = Steps.Length - 1; s >= 0; s--)
        {
            foreach (int operand in OperandsOf(Steps[s]))
                users[--starts[operand]] = s;
        }

        return (starts, users);
    }

    private void MarkGuarded()
    {
        for (int s = UnknownCount; s < Steps.Length; s++)
            Steps[s].IsGuarded = true;
        foreach (IntervalRow row in Rows)
            Steps[row.Step].IsGuarded = false;
        for (int s = Steps.Length - 1; s >= 0; s--)
        {
            ReadOnlySpan<int> operands = Steps[s].IsGuarded ? [] : OperandsOf(Steps[s]);
            foreach (int operand in Steps[s].Kind == StepType.Select && !operands.IsEmpty ? operands[..1] : operands)
                Steps[operand].IsGuarded = false;
        }
    }
}
