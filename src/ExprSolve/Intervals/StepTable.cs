using System.Runtime.InteropServices;
using ExprSolve.Graph;
using ExprSolve.Numerics;

namespace ExprSolve.Intervals;

/// <summary>
/// The steps of a tape under construction. Equal steps are stored once, but only where their constants are exact: two numbers with
/// the same enclosure need not be the same.
/// </summary>
internal sealed class StepTable
{
    private readonly List<IntervalStep> _steps = [];
    private readonly List<WeightedStep> _edges = [];

    // Open addressing; an entry is a step + 1.
    private int[] _slots = new int[64];

    public StepTable(int unknownCount)
    {
        UnknownCount = unknownCount;
        for (int j = 0; j < unknownCount; j++)
            _steps.Add(new() { Kind = StepType.Unknown });
    }

    public int UnknownCount { get; }

    public int Count => _steps.Count;

    public IntervalStep this[int step] => _steps[step];

    /// <summary>Whether a weight is known well enough, and far enough from the ends of the doubles, to be treated as one number.</summary>
    public static bool IsSharp(Interval weight) => weight.Mignitude is > 1e-150 and < 1e150 && weight.Width < 1e-12 * weight.Mignitude;

    public int Operand(int step, int position) => _edges[_steps[step].First + position].Step;

    public int Constant(Enclosure value) =>
        Intern(new() { Kind = StepType.Constant, Constant = value.Range, IsDoubtful = !value.IsDefined }, []);

    public int Product(int a, int b) =>
        a == b ? Power(a, 2) : Intern(new() { Kind = StepType.Product }, [new(Math.Min(a, b), 1), new(Math.Max(a, b), 1)]);

    public int Power(int step, double exponent) => exponent switch
    {
        1 => step,
        2 => Intern(new() { Kind = StepType.Square }, [new(step, 1)]),
        _ => Apply(Op.Power, [step, Constant(new(exponent))]),
    };

    public int Apply(Op op, ReadOnlySpan<int> operands, Callee? callee = null)
    {
        var edges = new WeightedStep[operands.Length];
        for (int k = 0; k < edges.Length; k++)
            edges[k] = new(operands[k], 1);
        StepType kind = op == Op.Select ? StepType.Select : op == Op.Call ? StepType.Call : StepType.Rule;
        IntervalRule? rule = kind == StepType.Rule ? Operations.Of(op).Rule : null;
        return Intern(new() { Kind = kind, Op = op, Callee = callee, Rule = rule }, edges);
    }

    /// <summary>The step whose value is a form that has been collected. The form is used up.</summary>
    public int Sum(LinearForm form)
    {
        if (form.IsConstant)
            return Constant(new(form.Constant));
        Span<WeightedStep> terms = CollectionsMarshal.AsSpan(form.Terms);
        double doubt = 0;
        foreach (ref WeightedStep term in terms)
        {
            if (!IsSharp(term.Weight))
                term = new(Product(Constant(new(term.Weight)), term.Step), 1);
            doubt = Math.Max(doubt, term.Weight.Width / term.Weight.Mignitude);
        }

        if (terms is [{ Weight: { Lo: 1, Hi: 1 } } only] && form.Constant.IsZero)
            return only.Step;
        return Intern(new() { Kind = StepType.Sum, Constant = form.Constant, Margin = doubt + (terms.Length + 6) * Rounding.Ulp }, terms);
    }

    /// <summary>Copies a step of a tape, given the places of its operands here, without looking for an equal one.</summary>
    public int Append(IntervalTape tape, int s, Func<int, int> placeOf)
    {
        IntervalStep step = tape.Steps[s];
        var edges = new WeightedStep[step.End - step.First];
        for (int k = 0; k < edges.Length; k++)
            edges[k] = new(placeOf(tape.Operands[step.First + k]), tape.Weights[step.First + k]);
        return Append(step, edges);
    }

    /// <summary>The tape of some rows, without the steps that none of them came to need.</summary>
    public IntervalTape ToTape(IntervalRow[] rows)
    {
        bool[] isNeeded = FindNeeded(rows);
        var places = new int[_steps.Count];
        var steps = new List<IntervalStep>();
        var operands = new List<int>();
        var weights = new List<Interval>();
        for (int s = 0; s < _steps.Count; s++)
        {
            if (s >= UnknownCount && !isNeeded[s])
                continue;
            int first = operands.Count;
            foreach ((int operand, Interval weight) in EdgesOf(_steps[s]))
            {
                operands.Add(places[operand]);
                weights.Add(weight);
            }

            places[s] = steps.Count;
            steps.Add(_steps[s] with { First = first, End = operands.Count });
        }

        for (int row = 0; row < rows.Length; row++)
            rows[row] = rows[row] with { Step = places[rows[row].Step] };
        return new IntervalTape(UnknownCount, steps.ToArray(), operands.ToArray(), weights.ToArray(), rows);
    }

    private static bool AreEqual(Interval a, Interval b) => a.Lo == b.Lo && a.Hi == b.Hi;

    private static bool IsExact(in IntervalStep step, ReadOnlySpan<WeightedStep> edges)
    {
        bool exact = step.Constant.IsPoint;
        foreach (WeightedStep edge in edges)
            exact &= edge.Weight.IsPoint;
        return exact;
    }

    private static int Hash(in IntervalStep step, ReadOnlySpan<WeightedStep> edges)
    {
        const ulong Mixer = 0x9E3779B97F4A7C15;
        ulong hash = ((ulong)step.Kind << 8 | (ulong)step.Op) + (uint)step.Constant.Lo.GetHashCode() * Mixer;
        foreach (WeightedStep edge in edges)
            hash = (hash ^ hash >> 29 ^ (uint)edge.Step ^ (ulong)edge.Weight.Lo.GetHashCode() << 32) * Mixer;
        return (int)((hash ^ hash >> 32) * Mixer >> 33);
    }

    private ReadOnlySpan<WeightedStep> EdgesOf(in IntervalStep step) => CollectionsMarshal.AsSpan(_edges)[step.First..step.End];

    private bool[] FindNeeded(IntervalRow[] rows)
    {
        var isNeeded = new bool[_steps.Count];
        foreach (IntervalRow row in rows)
            isNeeded[row.Step] = true;
        for (int s = _steps.Count - 1; s >= 0; s--)
        {
            foreach (WeightedStep edge in isNeeded[s] ? EdgesOf(_steps[s]) : [])
                isNeeded[edge.Step] = true;
        }

        return isNeeded;
    }

    private int Intern(IntervalStep step, ReadOnlySpan<WeightedStep> edges)
    {
        if (2 * _steps.Count > _slots.Length)
            Grow();
        if (IsExact(step, edges))
        {
            int slot = FindSlot(step, edges);
            if (_slots[slot] != 0)
                return _slots[slot] - 1;
            _slots[slot] = _steps.Count + 1;
        }

        return Append(step, edges);
    }

    private int Append(IntervalStep step, ReadOnlySpan<WeightedStep> edges)
    {
        _edges.AddRange(edges);
        _steps.Add(step with { First = _edges.Count - edges.Length, End = _edges.Count });
        return _steps.Count - 1;
    }

    private int FindSlot(in IntervalStep step, ReadOnlySpan<WeightedStep> edges)
    {
        int mask = _slots.Length - 1, slot = Hash(step, edges) & mask;
        while (_slots[slot] != 0 && !IsSame(_steps[_slots[slot] - 1], step, edges))
            slot = (slot + 1) & mask;
        return slot;
    }

    private bool IsSame(in IntervalStep known, in IntervalStep step, ReadOnlySpan<WeightedStep> edges)
    {
        ReadOnlySpan<WeightedStep> knownEdges = EdgesOf(known);
        bool same = known.Kind == step.Kind && known.Op == step.Op && known.Callee == step.Callee && known.IsDoubtful == step.IsDoubtful
            && AreEqual(known.Constant, step.Constant) && knownEdges.Length == edges.Length;
        for (int k = 0; same && k < edges.Length; k++)
            same = knownEdges[k].Step == edges[k].Step && AreEqual(knownEdges[k].Weight, edges[k].Weight);
        return same;
    }

    private void Grow()
    {
        _slots = new int[System.Numerics.BitOperations.RoundUpToPowerOf2((uint)_steps.Count * 4)];
        for (int s = UnknownCount; s < _steps.Count; s++)
        {
            if (IsExact(_steps[s], EdgesOf(_steps[s])))
                _slots[FindSlot(_steps[s], EdgesOf(_steps[s]))] = s + 1;
        }
    }
}
