using ExprSolve.Graph;
using ExprSolve.Intervals;
using ExprSolve.Numerics;

namespace ExprSolve.Solvers.Bounding;

/// <summary>
/// Proves that the points of a box at which a tape's rows hold form a convex set, by the rules of composition: a convex function is still
/// convex of an affine operand, of a convex one where it rises, and of a concave one where it falls. A "no" proves nothing.
/// </summary>
internal sealed class Convexity
{
    private readonly IntervalTape _tape;
    private readonly BoxEvaluator _evaluator;
    private readonly Bend[] _bends;

    /// <param name="tape">The rows.</param>
    /// <param name="box">It may be infinite.</param>
    public Convexity(IntervalTape tape, ReadOnlySpan<Interval> box)
    {
        _tape = tape;
        _evaluator = new BoxEvaluator(tape);
        _evaluator.Evaluate(box);
        _bends = new Bend[tape.Steps.Length];
        for (int s = 0; s < _bends.Length; s++)
            _bends[s] = BendOf(s);
    }

    /// <summary>What is proved of a step, provided that it is continuous on the whole box.</summary>
    [Flags]
    private enum Bend : byte
    {
        Unproved = 0,
        Convex = 1,
        Concave = 2,
        Affine = Convex | Concave,
    }

    /// <summary>Whether every equation is affine, and every inequality's residual convex.</summary>
    public bool IsProved => Enumerable.Range(0, _tape.Rows.Length).All(IsConvex);

    public bool IsLinear => Array.TrueForAll(_tape.Rows, row => _bends[row.Step] == Bend.Affine);

    // That of a function times a factor of some sign, or of a function of some slope apart from its own curvature.
    private static Bend Through(Bend bend, Interval factor) =>
        bend is Bend.Affine or Bend.Unproved ? bend
        : factor.IsEmpty ? Bend.Unproved
        : factor.Lo >= 0 ? bend
        : factor.Hi <= 0 ? bend ^ Bend.Affine
        : Bend.Unproved;

    // (f∘a)″ = f″·a′² + f′·a″.
    private static Bend Composed(Interval curvature, Interval slope, Bend operand) =>
        Through(Bend.Convex, curvature) & Through(operand, slope);

    private bool IsConvex(int row)
    {
        IntervalRow relation = _tape.Rows[row];
        return _evaluator.RegularityOf(row) >= Regularity.Continuous
            && Through(_bends[relation.Step], relation.Scale).HasFlag(relation.IsEquation ? Bend.Affine : Bend.Convex);
    }

    private Bend BendOf(int s)
    {
        ref IntervalStep step = ref _tape.Steps[s];
        return step.Kind switch
        {
            StepType.Unknown or StepType.Constant => Bend.Affine,
            StepType.Sum => BendOfSum(step),
            StepType.Product => BendOfEntropy(_tape.Operands[step.First], _tape.Operands[step.End - 1])
                | BendOfEntropy(_tape.Operands[step.End - 1], _tape.Operands[step.First]),
            StepType.Square or StepType.Rule => BendOfFunction(step, _evaluator.Ranges[s]),
            _ => Bend.Unproved,
        };
    }

    private Bend BendOfSum(in IntervalStep sum)
    {
        Bend bend = Bend.Affine;
        for (int edge = sum.First; edge < sum.End; edge++)
            bend &= Through(_bends[_tape.Operands[edge]], _tape.Weights[edge]);
        return bend;
    }

    // The relative entropy a·ln(a/b) is convex in a and b together, and falls with b. So a·(c + w·ln(k·a/b)) is convex for w ≥ 0, if a
    // is affine and b concave, and both are positive. Other products have no rule, but mixtures and likelihoods are full of this one.
    private Bend BendOfEntropy(int a, int factor)
    {
        Interval weight = 1;
        if (_tape.Steps[factor] is { Kind: StepType.Sum } sum && sum.End - sum.First == 1)
        {
            weight = _tape.Weights[sum.First];
            factor = _tape.Operands[sum.First];
        }

        if (_tape.Steps[factor] is not { Kind: StepType.Rule, Op: Op.Ln } logarithm || _bends[a] != Bend.Affine || !IsPositive(a))
            return Bend.Unproved;
        int ratio = WithoutFactor(_tape.Operands[logarithm.First]);
        if (_tape.Steps[ratio] is { Kind: StepType.Rule, Op: Op.Divide } quotient)
        {
            int b = _tape.Operands[quotient.End - 1];
            if (!_bends[b].HasFlag(Bend.Concave) || !IsPositive(b))
                return Bend.Unproved;
            ratio = WithoutFactor(_tape.Operands[quotient.First]);
        }

        return ratio == WithoutFactor(a) ? Through(Bend.Convex, weight) : Bend.Unproved;
    }

    private bool IsPositive(int s) => _evaluator.Ranges[s] is { IsEmpty: false, Lo: > 0 };

    // The step of which this one is a positive multiple, or else itself.
    private int WithoutFactor(int s) =>
        _tape.Steps[s] is { Kind: StepType.Sum, Constant.IsZero: true } sum && sum.End - sum.First == 1 && _tape.Weights[sum.First].Lo > 0
            ? _tape.Operands[sum.First]
            : s;

    private Bend BendOfFunction(in IntervalStep step, Interval value)
    {
        int a = _tape.Operands[step.First], b = _tape.Operands[step.End - 1];
        Interval x = _evaluator.Ranges[a], y = _evaluator.Ranges[b];
        if (x.IsEmpty || y.IsEmpty || value.IsEmpty)
            return Bend.Unproved;
        if (step.Kind == StepType.Square)
            return Composed(curvature: 2, slope: x, _bends[a]);
        bool isUnary = step.End - step.First == 1 || _tape.Steps[b].Kind == StepType.Constant;
        return step.Op switch
        {
            Op.Max => Bend.Convex & _bends[a] & _bends[b],
            Op.Min => Bend.Concave & _bends[a] & _bends[b],

            // hypot rises with the magnitude of each operand.
            Op.Hypot => Bend.Convex & Through(_bends[a], x) & Through(_bends[b], y),

            Op.Divide when _tape.Steps[b].Kind == StepType.Constant => Through(_bends[a], y),

            // In its divisor, q = c/b has a slope of the sign of −c, and a curvature of the sign of q.
            Op.Divide when _tape.Steps[a].Kind == StepType.Constant => Composed(curvature: value, slope: -x, _bends[b]),
            _ when isUnary && step.Rule is { Curvature: { } curvature } rule =>
                Composed(curvature(x, y, value), rule.SlopeA(x, y, value), _bends[a]),
            _ => Bend.Unproved,
        };
    }
}
