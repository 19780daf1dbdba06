using ExprSolve.Binding;
using ExprSolve.Graph;
using ExprSolve.Solvers.LinearAlgebra;
using ExprSolve.Solvers.Problems;

namespace ExprSolve.Solvers.Sweeps;

/// <summary>Follows a branch of roots along the straight line between two cases, in steps short enough that it cannot slip to another.</summary>
internal sealed class BranchTracer
{
    private const double ShortestStep = 1e-7;
    private const int MostSteps = 400;

    private readonly CompiledProblem _problem;
    private readonly (int First, int Count)[] _targets;
    private readonly SolveContext _context;
    private readonly Corrector _corrector;
    private readonly Predictor _predictor;
    private readonly bool _boundsMayMove;
    private readonly double[] _between, _trial, _before;

    public BranchTracer(CompiledProblem problem, (int First, int Count)[] targets, SolverOptions options)
    {
        (_problem, _targets) = (problem, targets);
        _context = new SolveContext(problem, options with { TimeLimit = null, MaxIterations = null });
        _corrector = new Corrector(_context);
        BoundModel bound = problem.System.Bound;
        _boundsMayMove = Array.Exists(bound.Unknowns, unknown => IsComputed(unknown.Lower) || IsComputed(unknown.Upper));
        int size = problem.UnknownCount;
        (_trial, _before, _between) = (new double[size], new double[size], new double[targets.Length]);
        _predictor = new Predictor(targets.Length, size);

        bool IsComputed(int node) => node != Node.None && bound.Graph[node].Op != Op.Constant;
    }

    public void Forget()
    {
        _predictor.Forget();
        _corrector.Forget();
    }

    /// <summary>Writes the solution of a case on its neighbour's branch. False if the branch ends first, or an inequality fails.</summary>
    public bool Follow(Anchor from, ReadOnlySpan<double> inputs, Span<double> x, CancellationToken token)
    {
        _context.Clock.Start(token);
        bool isSolved = false, isReached = false, isOneStep = true;
        if (_predictor.TryPredict(from, inputs, x))
        {
            Assign(inputs);
            isSolved = _predictor.IsSharp && _corrector.Touch(x);
            isReached = isSolved || (_corrector.Converge(x) && _predictor.WasNear(x));
        }

        if (!isReached)
        {
            from.Point.CopyTo(x);
            (double share, int steps) = Trace(from.Inputs, inputs, 0, 1, x);
            (isReached, isOneStep) = (share == 1, steps == 1);
            _predictor.Forget();
        }

        isSolved = isSolved || (isReached && _corrector.Confirm(x));
        if (isSolved && isOneStep)
            _predictor.Record(from, inputs, x);
        else
            _predictor.Forget();
        return isSolved;
    }

    /// <summary>
    /// Whether a solution that a search found lies on its neighbour's branch. A trace also stalls at a kink or a vertical tangent; there,
    /// unlike at a fold, a trace back from the other end stalls at the same point.
    /// </summary>
    public bool Connects(Anchor from, ReadOnlySpan<double> inputs, ReadOnlySpan<double> x, CancellationToken token)
    {
        _context.Clock.Start(token);
        double[] ahead = [.. from.Point], behind = x.ToArray();
        double stall = Trace(from.Inputs, inputs, 0, 1, ahead).Share;
        double met = Trace(from.Inputs, inputs, 1, stall, behind).Share, floor = 1e-12 * Vectors.MaxNorm(x);
        for (int j = 0; j < x.Length; j++)
        {
            double travel = Math.Abs(ahead[j] - from.Point[j]) + Math.Abs(x[j] - behind[j]);
            if (Math.Abs(ahead[j] - behind[j]) > 0.05 * travel + 1e-6 * Math.Abs(x[j]) + floor)
                return false;
        }

        return met - stall < 1e-3;
    }

    // Carries the root x from one share of the way between two cases to another. Returns the share reached and the steps tried.
    private (double Share, int Steps) Trace(ReadOnlySpan<double> first, ReadOnlySpan<double> last, double share, double goal, Span<double> x)
    {
        double stride = goal - share, lastStride = double.PositiveInfinity;
        int steps = 0;
        x.CopyTo(_before);
        for (; share != goal && steps < MostSteps && !_context.Clock.IsOver; steps++)
        {
            double next = Math.Abs(stride) >= Math.Abs(goal - share) ? goal : share + stride;
            for (int k = 0; k < first.Length; k++)
                _between[k] = next == 1 || first[k] == last[k] ? last[k] : first[k] + next * (last[k] - first[k]);
            Assign(_between);
            for (int j = 0; j < x.Length; j++)
                _trial[j] = x[j] + (x[j] - _before[j]) * ((next - share) / lastStride);
            if (_corrector.Converge(_trial))
            {
                x.CopyTo(_before);
                _trial.CopyTo(x);
                (lastStride, stride, share) = (next - share, 2 * (next - share), next);
            }
            else if (Math.Abs(stride = (next - share) / 4) < ShortestStep)
            {
                break;
            }
        }

        return (share, steps);
    }

    private void Assign(ReadOnlySpan<double> inputs)
    {
        for (int input = 0; input < inputs.Length; input++)
        {
            (int first, int count) = _targets[input];
            for (int index = first; index < first + count; index++)
                _problem.Evaluator.SetParameter(index, inputs[input]);
        }

        if (_boundsMayMove)
            _problem.ReadBoundsAndStart();
    }
}
