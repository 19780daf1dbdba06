using ExprSolve.Graph;
using ExprSolve.Numerics;
using ExprSolve.Numerics.Rules;

namespace ExprSolve.Intervals;

/// <summary>Encloses every step of a tape, and the slopes of its rows, over a box. For one thread.</summary>
internal sealed class BoxEvaluator(IntervalTape tape)
{
    private readonly Regularity[] _regularities = new Regularity[tape.Steps.Length];
    private readonly Interval[] _partials = new Interval[tape.Operands.Length];
    private readonly Interval[] _adjoints = new Interval[tape.Steps.Length];

    public IntervalTape Tape => tape;

    /// <summary>The range of each step over the box last evaluated, which is the first entries. Empty where a step is undefined.</summary>
    public Interval[] Ranges { get; } = new Interval[tape.Steps.Length];

    /// <summary>Counts effort as <see cref="Propagator.Work"/> does.</summary>
    public long Work { get; private set; }

    private Enclosure this[int step] => new(Ranges[step], _regularities[step]);

    /// <summary>The range of any step but an unknown, from those of its operands. Exact results stay exact.</summary>
    public static Interval Value(IntervalTape tape, in IntervalStep step, Interval[] ranges)
    {
        ReadOnlySpan<int> operands = tape.OperandsOf(step);
        if (step.Kind == StepType.Constant)
            return step.Constant;
        Interval a = operands.IsEmpty ? 0 : ranges[operands[0]], b = operands.IsEmpty ? 0 : ranges[operands[^1]];
        if (a.IsEmpty || (b.IsEmpty && step.Kind != StepType.Select))
            return Interval.Empty;
        return step.Kind switch
        {
            StepType.Sum => Sum(tape, step, ranges),
            StepType.Product => a * b,
            StepType.Square => a.Squared(),
            StepType.Rule => step.Rule!.Value(a, b),
            StepType.Select => ConditionRules.Select(a, ranges[operands[1]], b),
            _ => Enclosure.Call(step.Callee!, operands, ranges).Range,
        };
    }

    public void Evaluate(ReadOnlySpan<double> point)
    {
        for (int j = 0; j < tape.UnknownCount; j++)
            Ranges[j] = point[j];
        Evaluate();
    }

    public void Evaluate(ReadOnlySpan<Interval> box)
    {
        box[..tape.UnknownCount].CopyTo(Ranges);
        Evaluate();
    }

    public Interval Residual(int row) => tape.Rows[row].Residual(Ranges[tape.Rows[row].Step]);

    public Regularity RegularityOf(int row) => _regularities[tape.Rows[row].Step];

    /// <summary>Whether a relation is defined and holds on the whole of the box last evaluated.</summary>
    public bool Holds(int row) => RegularityOf(row) >= Regularity.Defined && tape.Rows[row].HoldsAt(Ranges[tape.Rows[row].Step]);

    /// <summary>Whether the box last evaluated may hold a pole or a jump, across which a residual changes sign without a zero.</summary>
    public bool MayBreak()
    {
        var isUsed = new bool[tape.Steps.Length];
        for (int row = 0; row < tape.EquationCount; row++)
            isUsed[tape.Rows[row].Step] = true;
        for (int s = tape.Steps.Length - 1; s >= 0; s--)
        {
            if (!isUsed[s])
                continue;
            ref IntervalStep step = ref tape.Steps[s];
            ReadOnlySpan<int> operands = tape.OperandsOf(step);
            if (Ranges[s].IsEmpty || step.IsDoubtful
                || (!operands.IsEmpty && (!Ranges[s].IsBounded || MayJump(step, Ranges[operands[0]], Ranges[operands[^1]]))))
                return true;
            foreach (int operand in step.Kind == StepType.Select ? operands.Slice(Ranges[operands[0]].IsZero ? 2 : 1, 1) : operands)
                isUsed[operand] = true;
        }

        return false;
    }

    /// <summary>
    /// Encloses a matrix S with f(x) − f(c) = S·(x − c) for every x in the box last evaluated and c in a box inside it, on the
    /// pattern of the tape. With the same box twice it encloses the Jacobian. A row is meaningful only if it is continuous.
    /// </summary>
    /// <param name="centre">The ranges of the steps over the inner box.</param>
    /// <param name="rows">How many rows to compute.</param>
    /// <param name="slopes">Receives the entries.</param>
    public void Slopes(Interval[] centre, int rows, Span<Interval> slopes)
    {
        for (int s = tape.UnknownCount; s < tape.Steps.Length; s++)
            FindPartials(s, centre);
        Work += 20 * tape.Cones.Size + 10L * tape.Operands.Length;
        for (int row = 0; row < rows; row++)
            SweepBack(row, slopes);
    }

    /// <summary>
    /// Evaluates one row over a box and encloses its entries of the Jacobian, at the cost of that row alone. Steps that it does not
    /// read keep their old ranges.
    /// </summary>
    public void Differentiate(int row, ReadOnlySpan<Interval> box, Span<Interval> slopes)
    {
        foreach (int j in tape.Cones.Pattern.ColumnsOf(row))
        {
            Ranges[j] = box[j];
            _regularities[j] = Regularity.Smooth;
        }

        foreach (int s in tape.Cones[row])
        {
            EvaluateStep(s);
            FindPartials(s, Ranges);
            Work += 30 + 20 * (tape.Steps[s].End - tape.Steps[s].First);
        }

        SweepBack(row, slopes);
    }

    /// <summary>
    /// For each edge, an enclosure over the box last evaluated of its step's derivative by that operand. Valid until the next call.
    /// The edge to a constant may hold 0 instead, since nothing changes along it.
    /// </summary>
    public ReadOnlySpan<Interval> Partials()
    {
        for (int s = tape.UnknownCount; s < tape.Steps.Length; s++)
        {
            ref IntervalStep step = ref tape.Steps[s];
            if (step.Kind == StepType.Sum)
                tape.Weights.AsSpan(step.First..step.End).CopyTo(_partials.AsSpan(step.First));
            else
                FindPartials(s, Ranges);
        }

        Work += 10L * tape.Operands.Length;
        return _partials;
    }

    private static Interval Sum(IntervalTape tape, in IntervalStep step, Interval[] ranges)
    {
        Interval sum = step.Constant;
        for (int edge = step.First; edge < step.End; edge++)
        {
            if (ranges[tape.Operands[edge]].IsEmpty)
                return Interval.Empty;
            sum += ranges[tape.Operands[edge]] * tape.Weights[edge];
        }

        return sum;
    }

    // 0/0, mod(0, 0) and 0^0 can be bounded, and still have no limit.
    private static bool MayJump(in IntervalStep step, Interval a, Interval b) => step.Rule?.RegularityOn(a, b) switch
    {
        Regularity.Defined => true,
        Regularity.MayBeUndefined => Operations.Of(step.Op).MayBreakOn(a, b),
        _ => step.Kind == StepType.Select && !a.IsPoint,
    };

    private void Evaluate()
    {
        Work += 10L * (tape.Steps.Length + tape.Operands.Length);
        for (int j = 0; j < tape.UnknownCount; j++)
            _regularities[j] = Regularity.Smooth;
        for (int s = tape.UnknownCount; s < tape.Steps.Length; s++)
            EvaluateStep(s);
    }

    private void EvaluateStep(int s)
    {
        Ranges[s] = Value(tape, tape.Steps[s], Ranges);
        _regularities[s] = Ranges[s].IsEmpty ? Regularity.MayBeUndefined : Judge(tape.Steps[s]);
    }

    private Regularity Judge(in IntervalStep step)
    {
        ReadOnlySpan<int> operands = tape.OperandsOf(step);
        if (step.Kind == StepType.Select)
            return Enclosure.Select(this[operands[0]], this[operands[1]], this[operands[2]]).Regularity;
        Regularity regularity = step.Kind switch
        {
            StepType.Rule => step.Rule!.RegularityOn(Ranges[operands[0]], Ranges[operands[^1]]),
            StepType.Call => Enclosure.Call(step.Callee!, operands, Ranges).Regularity,
            _ => step.IsDoubtful ? Regularity.MayBeUndefined : Regularity.Smooth,
        };
        foreach (int operand in operands)
            regularity = Enclosure.Least(regularity, _regularities[operand]);
        return regularity;
    }

    // Reverse accumulation through the partials of the row's steps. It leaves every adjoint at zero.
    private void SweepBack(int row, Span<Interval> slopes)
    {
        RowCones cones = tape.Cones;
        int[] starts = cones.Pattern.RowStartArray, columns = cones.Pattern.ColumnArray, cone = cones[row];
        _adjoints[tape.Rows[row].Step] = tape.Rows[row].Scale;
        for (int k = cone.Length - 1; k >= 0; k--)
            PassDown(cone[k]);
        for (int entry = starts[row]; entry < starts[row + 1]; entry++)
        {
            slopes[entry] = _adjoints[columns[entry]];
            _adjoints[columns[entry]] = 0;
        }
    }

    private void PassDown(int s)
    {
        Interval adjoint = _adjoints[s];
        if (adjoint.IsZero)
            return;
        _adjoints[s] = 0;
        ref IntervalStep step = ref tape.Steps[s];
        Interval[] partials = step.Kind == StepType.Sum ? tape.Weights : _partials;
        for (int edge = step.First; edge < step.End; edge++)
            _adjoints[tape.Operands[edge]] += adjoint * partials[edge];
    }

    private void FindPartials(int s, Interval[] centre)
    {
        ref IntervalStep step = ref tape.Steps[s];
        if (step.Kind is StepType.Sum or StepType.Constant)
            return;
        ReadOnlySpan<int> operands = tape.OperandsOf(step);
        Span<Interval> partials = _partials.AsSpan(step.First, operands.Length);
        if (_regularities[s] < Regularity.Continuous)
        {
            partials.Fill(Interval.Entire);
            return;
        }

        switch (step.Kind)
        {
            case StepType.Product:
                // a·b − a₀·b₀ = (a − a₀)·b + a₀·(b − b₀)
                (partials[0], partials[1]) = (Ranges[operands[1]], centre[operands[0]]);
                break;
            case StepType.Square:
                partials[0] = Ranges[operands[0]] + centre[operands[0]];
                break;
            case StepType.Select:
                (partials[0], partials[1], partials[2]) = (0, Ranges[operands[0]], 1 - Ranges[operands[0]]);
                break;
            case StepType.Rule:
                FindRulePartials(s, centre, partials);
                break;
            default:
                for (int k = 0; k < operands.Length; k++)
                    partials[k] = IsConstant(operands[k]) ? 0 : Enclosure.Call(step.Callee!.Partial(k), operands, Ranges).Range;
                break;
        }
    }

    private bool IsConstant(int step) => tape.Steps[step].Kind == StepType.Constant;

    private void FindRulePartials(int s, Interval[] centre, Span<Interval> partials)
    {
        IntervalRule rule = tape.Steps[s].Rule!;
        ReadOnlySpan<int> operands = tape.OperandsOf(tape.Steps[s]);
        Interval a = Ranges[operands[0]], b = Ranges[operands[^1]], a0 = centre[operands[0]];
        bool isUnary = operands.Length == 1 || IsConstant(operands[1]);
        partials[0] = IsConstant(operands[0]) ? 0 : rule.SlopeA(a, b, Ranges[s]);
        if (operands.Length == 2)
            partials[1] = isUnary ? 0 : rule.SlopeB!(a, b, Ranges[s]);

        // By Taylor's theorem the difference quotient is f′(a₀) + f″(ξ)·(a − a₀)/2, which is about half as wide as f′(a).
        if (isUnary && centre != Ranges && rule.Curvature is not null && rule.RegularityOn(a, b) == Regularity.Smooth
            && !IsConstant(operands[0]))
            partials[0] &= rule.SlopeA(a0, b, centre[s]) + 0.5 * rule.Curvature(a, b, Ranges[s]) * (a - a0);
    }
}
