using ExprSolve.Graph;
using ExprSolve.Numerics;

namespace ExprSolve.Intervals;

/// <summary>
/// A weighted sum L of a tape's rows, to second order: for each c + d in a box, L(c + d) = v + g·d + ½·dᵀH·d with some v, g and H in
/// <see cref="Value"/>, <see cref="Gradient"/> and <see cref="Hessian"/>. The box may be infinite. For one thread.
/// </summary>
internal sealed class TaylorForm
{
    private readonly IntervalTape _tape;
    private readonly BoxEvaluator _onBox;
    private readonly BoxEvaluator _atCentre;
    private readonly Interval[] _centrePartials;
    private readonly Interval[] _adjoints;

    // The unknowns that each step depends on, and its gradient over the box.
    private readonly int[][] _supports;
    private readonly Interval[][] _gradients;
    private long _work;

    public TaylorForm(IntervalTape tape)
    {
        _tape = tape;
        _onBox = new BoxEvaluator(tape);
        _atCentre = new BoxEvaluator(tape);
        _centrePartials = new Interval[tape.Operands.Length];
        _adjoints = new Interval[tape.Steps.Length];
        _supports = new int[tape.Steps.Length][];
        _gradients = new Interval[tape.Steps.Length][];
        Gradient = new Interval[tape.UnknownCount];
        Hessian = new Interval[tape.UnknownCount, tape.UnknownCount];
        for (int s = 0; s < tape.Steps.Length; s++)
        {
            _gradients[s] = new Interval[tape.UnknownCount];
            _supports[s] = s < tape.UnknownCount ? [s] : JoinSupports(tape.Steps[s]);
            if (s < tape.UnknownCount)
                _gradients[s][s] = 1;
        }
    }

    public Interval Value { get; set; }

    public Interval[] Gradient { get; }

    /// <summary>Symmetric.</summary>
    public Interval[,] Hessian { get; }

    /// <summary>Counts effort as <see cref="Propagator.Work"/> does.</summary>
    public long Work => _work + _onBox.Work + _atCentre.Work;

    /// <summary>False unless each row that has a weight is twice differentiable on the box, by rules that are known.</summary>
    /// <param name="box">The box.</param>
    /// <param name="centre">A point of it.</param>
    /// <param name="weights">One for each row.</param>
    public bool Expand(ReadOnlySpan<Interval> box, ReadOnlySpan<double> centre, ReadOnlySpan<double> weights)
    {
        _onBox.Evaluate(box);
        _atCentre.Evaluate(centre);
        Value = 0;
        for (int row = 0; row < weights.Length; row++)
        {
            if (weights[row] == 0)
                continue;
            if (!IsSmooth(row))
                return false;
            Value += weights[row] * _atCentre.Residual(row);
        }

        ReadOnlySpan<Interval> partials = _onBox.Partials();
        FindGradient(partials, weights);
        FindStepGradients(partials);
        return FindHessian(partials, weights);
    }

    /// <summary>Whether a row is smooth on the box last expanded, so that the next two members describe it.</summary>
    public bool IsSmooth(int row) => _onBox.RegularityOf(row) == Regularity.Smooth && _atCentre.RegularityOf(row) == Regularity.Smooth;

    public Interval ResidualAtCentre(int row) => _atCentre.Residual(row);

    /// <summary>Encloses a derivative of a row on the box.</summary>
    public Interval Slope(int row, int unknown) => _tape.Rows[row].Scale * _gradients[_tape.Rows[row].Step][unknown];

    private static bool AreConstant(ReadOnlySpan<Interval> partials)
    {
        foreach (Interval partial in partials)
        {
            if (!partial.IsPoint)
                return false;
        }

        return true;
    }

    private int[] JoinSupports(in IntervalStep step)
    {
        var support = new SortedSet<int>();
        foreach (int operand in _tape.OperandsOf(step))
            support.UnionWith(_supports[operand]);
        return [.. support];
    }

    // A centre on the corner of abs has two slopes, and the one that counts is that of the piece on which the box lies.
    private void FindGradient(ReadOnlySpan<Interval> partials, ReadOnlySpan<double> weights)
    {
        ReadOnlySpan<Interval> atCentre = _atCentre.Partials();
        for (int s = _tape.UnknownCount; s < _tape.Steps.Length; s++)
        {
            ref IntervalStep step = ref _tape.Steps[s];
            bool hasPieces = step.Rule?.IsOnePiece is not null && step.Op != Op.Power;
            (hasPieces ? partials : atCentre)[step.First..step.End].CopyTo(_centrePartials.AsSpan(step.First));
        }

        FindAdjoints(_centrePartials, weights);
        _adjoints.AsSpan(0, Gradient.Length).CopyTo(Gradient);
    }

    private void FindAdjoints(ReadOnlySpan<Interval> partials, ReadOnlySpan<double> weights)
    {
        Array.Clear(_adjoints);
        for (int row = 0; row < weights.Length; row++)
            _adjoints[_tape.Rows[row].Step] += weights[row] * _tape.Rows[row].Scale;
        for (int s = _tape.Steps.Length - 1; s >= _tape.UnknownCount; s--)
        {
            for (int edge = _tape.Steps[s].First; edge < _tape.Steps[s].End && !_adjoints[s].IsZero; edge++)
                _adjoints[_tape.Operands[edge]] += _adjoints[s] * partials[edge];
        }

        _work += 15L * partials.Length;
    }

    private void FindStepGradients(ReadOnlySpan<Interval> partials)
    {
        for (int s = _tape.UnknownCount; s < _tape.Steps.Length; s++)
        {
            Interval[] gradient = _gradients[s];
            foreach (int j in _supports[s])
                gradient[j] = 0;
            for (int edge = _tape.Steps[s].First; edge < _tape.Steps[s].End; edge++)
            {
                int operand = _tape.Operands[edge];
                foreach (int j in partials[edge].IsZero ? [] : _supports[operand])
                    gradient[j] += partials[edge] * _gradients[operand][j];
                _work += 15L * _supports[operand].Length;
            }
        }
    }

    // H = Σ adjoint·(∂²step/∂a∂b)·∇a·∇bᵀ, over the steps and each pair of their operands.
    private bool FindHessian(ReadOnlySpan<Interval> partials, ReadOnlySpan<double> weights)
    {
        FindAdjoints(partials, weights);
        Array.Clear(Hessian);
        for (int s = _tape.UnknownCount; s < _tape.Steps.Length; s++)
        {
            ref IntervalStep step = ref _tape.Steps[s];
            bool isLinear = step.Kind is StepType.Sum or StepType.Constant or StepType.Select;
            if (!isLinear && !_adjoints[s].IsZero && !AddCurvature(s, partials[step.First..step.End]))
                return false;
        }

        for (int j = 0; j < Gradient.Length; j++)
        {
            for (int k = 0; k < j; k++)
                Hessian[k, j] = Hessian[j, k];
        }

        return true;
    }

    private bool AddCurvature(int s, ReadOnlySpan<Interval> partials)
    {
        ref IntervalStep step = ref _tape.Steps[s];
        if (step.Kind == StepType.Call)
            return false;
        int a = _tape.Operands[step.First], b = _tape.Operands[step.End - 1];
        Interval adjoint = _adjoints[s];
        Interval[] ranges = _onBox.Ranges;
        if (AreConstant(partials))
            return true;
        if (step.Kind == StepType.Product)
        {
            AddMixed(adjoint, a, b);
        }
        else if (step.Kind == StepType.Square)
        {
            AddPure(2 * adjoint, a);
        }
        else if (step.Op == Op.Divide)
        {
            // For q = a/b, ∂²q/∂a∂b = −1/b² and ∂²q/∂b² = 2q/b².
            Interval factor = adjoint * (1 / ranges[b]).Squared();
            AddMixed(-factor, a, b);
            AddPure(2 * factor * ranges[s], b);
        }
        else
        {
            bool isUnary = partials.Length == 1 || _tape.Steps[b].Kind == StepType.Constant;
            if (!isUnary || step.Rule!.Curvature?.Invoke(ranges[a], ranges[b], ranges[s]) is not { IsEmpty: false } curvature)
                return false;
            AddPure(adjoint * curvature, a);
        }

        return true;
    }

    // The lower triangle of factor·∇a·∇aᵀ.
    private void AddPure(Interval factor, int a)
    {
        Interval[] gradient = _gradients[a];
        foreach (int j in _supports[a])
        {
            Interval scaled = factor * gradient[j];
            Hessian[j, j] += factor * gradient[j].Squared();
            foreach (int k in _supports[a])
            {
                if (k < j)
                    Hessian[j, k] += scaled * gradient[k];
            }
        }

        _work += 10L * _supports[a].Length * _supports[a].Length;
    }

    // The lower triangle of factor·(∇a·∇bᵀ + ∇b·∇aᵀ).
    private void AddMixed(Interval factor, int a, int b)
    {
        foreach (int j in _supports[a])
        {
            Interval scaled = factor * _gradients[a][j];
            foreach (int k in _supports[b])
                Hessian[Math.Max(j, k), Math.Min(j, k)] += (j == k ? 2 * scaled : scaled) * _gradients[b][k];
        }

        _work += 15L * _supports[a].Length * _supports[b].Length;
    }
}
