using ExprSolve.Binding;
using ExprSolve.Graph;
using ExprSolve.Solvers.LinearAlgebra;
using ExprSolve.Solvers.Problems;

namespace ExprSolve.Solvers.Sweeps;

/// <summary>
/// Follows a branch of roots along the straight line between two cases, in steps short enough that it cannot slip to another.
/// </summary>
internal sealed class BranchTracer
{
    private const double ShortStep = 1.0 / 1024, ShortestStep = 1e-7;
    private const int MostSteps = 2000;

    private readonly SweepPlan _plan;
    private readonly Func<ReadOnlySpan<double>, BranchTracer?> _locate;
    private readonly CompiledProblem _problem;
    private readonly (int First, int Count)[] _targets;
    private readonly SolveContext _context;
    private readonly Corrector _corrector;
    private readonly Predictor _predictor;
    private readonly bool _boundsMayMove;
    private readonly double[] _here, _there, _trial, _guess, _before, _origin;
    private Corrector _current;
    private bool _changesModel;

    /// <param name="plan">The sweep.</param>
    /// <param name="problem">One variant of its model, which becomes this tracer's own.</param>
    /// <param name="targets">The params that each input sets.</param>
    /// <param name="locate">Gives the tracer of the variant that a case belongs to.</param>
    public BranchTracer(
        SweepPlan plan, CompiledProblem problem, (int First, int Count)[] targets, Func<ReadOnlySpan<double>, BranchTracer?> locate)
    {
        (_plan, _problem, _targets, _locate) = (plan, problem, targets, locate);
        _context = new SolveContext(problem, plan.SolverOptions with { TimeLimit = null, MaxIterations = null });
        _current = _corrector = new Corrector(_context);
        BoundModel bound = problem.System.Bound;
        _boundsMayMove = Array.Exists(bound.Unknowns, unknown => IsComputed(unknown.Lower) || IsComputed(unknown.Upper));
        int size = problem.UnknownCount;
        (_trial, _guess, _before, _origin) = (new double[size], new double[size], new double[size], new double[size]);
        (_here, _there) = (new double[targets.Length], new double[targets.Length]);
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
        Begin(from, inputs, token);
        bool isSolved = false, isReached = false, isOneStep = true;
        if (_predictor.TryPredict(from, inputs, x) && MoveTo(inputs))
        {
            isSolved = _predictor.IsSharp && _corrector.Touch(x);
            isReached = isSolved || (_corrector.Converge(x) && _predictor.WasNear(x) && LeadsBack(x, inputs, from.Point, from.Inputs));
        }

        if (!isReached)
        {
            from.Point.CopyTo(x);
            (double share, int steps) = Trace(from.Inputs, inputs, 0, 1, x);
            (isReached, isOneStep) = (share == 1, steps <= 2 && _current == _corrector);
            _predictor.Forget();
        }

        isSolved = isSolved || (isReached && _current.Confirm(x));
        if (isSolved && isOneStep)
            _predictor.Record(from, inputs, x);
        else
            _predictor.Forget();
        return isSolved;
    }

    /// <summary>
    /// Whether a solution that a search found lies on its neighbour's branch. A trace also stalls at a kink or a vertical tangent; there,
    /// unlike at a fold, a trace back from the other end stalls at the same point. Where no models lie between the cases, there is
    /// no branch to leave.
    /// </summary>
    public bool Connects(Anchor from, ReadOnlySpan<double> inputs, ReadOnlySpan<double> x, CancellationToken token)
    {
        Begin(from, inputs, token);
        double[] ahead = [.. from.Point], behind = x.ToArray();
        double stall = Trace(from.Inputs, inputs, 0, 1, ahead).Share;
        if (double.IsNaN(stall))
            return true;
        double met = 1 - stall > ShortStep ? Trace(from.Inputs, inputs, 1, stall, behind).Share : 1;
        double floor = 1e-12 * Vectors.MaxNorm(x);

        // Where the roots are singular throughout, neither trace can set out, and nothing is known.
        if (stall == 0 && met == 1)
            return true;
        for (int j = 0; j < x.Length; j++)
        {
            double travel = Math.Abs(ahead[j] - from.Point[j]) + Math.Abs(x[j] - behind[j]);
            if (Math.Abs(ahead[j] - behind[j]) > 0.05 * travel + 1e-6 * Math.Abs(x[j]) + floor)
                return false;
        }

        return true;
    }

    private void Begin(Anchor from, ReadOnlySpan<double> inputs, CancellationToken token)
    {
        _context.Clock.Start(token);
        _changesModel = !_plan.HaveOneStructure(from.Inputs, inputs);
    }

    // Carries the root x from one share of the way between two cases to another. Returns the share reached and the steps tried.
    // A short first step gives the tangent, and a longer step counts only if the tangents at both of its ends agree with it.
    private (double Share, int Steps) Trace(
        ReadOnlySpan<double> first, ReadOnlySpan<double> last, double share, double goal, Span<double> x)
    {
        double stride = Math.CopySign(ShortStep, goal - share), lastStride = double.PositiveInfinity, origin = share;
        int steps = 0;
        x.CopyTo(_before);
        x.CopyTo(_origin);
        (double First, double All) travel = (0, 0);
        for (; share != goal && steps < MostSteps && !_context.Clock.IsOver; steps++)
        {
            double next = Math.Abs(stride) >= Math.Abs(goal - share) ? goal : share + stride;
            Interpolate(first, last, share, _here);
            Interpolate(first, last, next, _there);
            if (!MoveTo(_there))
                return (double.NaN, steps);
            for (int j = 0; j < x.Length; j++)
                _trial[j] = _guess[j] = x[j] + (x[j] - _before[j]) * ((next - share) / lastStride);
            if (_current.Converge(_trial)
                && (share == origin || IsSlight(stride, x) || (Predictor.IsNear(_trial, _guess, x) && LeadsBack(_trial, _there, x, _here))))
            {
                double length = Advance(x);
                travel = (share == origin ? length : travel.First, travel.All + length);
                (lastStride, stride, share) = (next - share, share == origin ? goal - share : 2 * (next - share), next);
            }
            else if (Math.Abs(stride = (next - share) / 4) < ShortestStep)
            {
                break;
            }
        }

        // The first step is taken on trust, which was misplaced if it made most of the whole way: the root leaps right at the origin.
        if (!(share == goal && steps > 1 && travel.First > 0.5 * travel.All + 1e-9 * Vectors.MaxNorm(x)))
            return (share, steps);
        _origin.CopyTo(x);
        return (origin, steps);
    }

    // Moves x to the trial root, and returns how far that is.
    private double Advance(Span<double> x)
    {
        double length = 0;
        for (int j = 0; j < x.Length; j++)
            (length, _before[j], x[j]) = (length + Math.Abs(_trial[j] - x[j]), x[j], _trial[j]);
        return length;
    }

    // No tangent agrees with a step across a kink, however short; but unlike one across a pole or a leap, it hardly moves the root.
    private bool IsSlight(double stride, ReadOnlySpan<double> x) =>
        Math.Abs(stride) <= ShortStep && Predictor.Distance(_trial, x, _origin) <= 0.01;

    private static void Interpolate(ReadOnlySpan<double> first, ReadOnlySpan<double> last, double share, Span<double> inputs)
    {
        for (int k = 0; k < first.Length; k++)
            inputs[k] = share == 1 || first[k] == last[k] ? last[k] : first[k] + share * (last[k] - first[k]);
    }

    // Whether Newton's first step from a new root towards the case before ends near the root of that case. A secant can point at
    // another branch by chance, but that branch's own slope then does not point back.
    private bool LeadsBack(
        ReadOnlySpan<double> root, ReadOnlySpan<double> inputs, ReadOnlySpan<double> before, ReadOnlySpan<double> inputsBefore)
    {
        Corrector factored = _current;
        MoveTo(inputsBefore);
        factored.StepFor(_current, root, _guess);
        MoveTo(inputs);
        _current = factored;
        return Predictor.IsNear(before, _guess, root);
    }

    // Makes _current the corrector of a case. False if that case has no model with the same unknowns, as between two sizes.
    private bool MoveTo(ReadOnlySpan<double> inputs)
    {
        if ((_changesModel ? _locate(inputs) : this) is not { } tracer || tracer._trial.Length != _trial.Length)
            return false;
        for (int input = 0; input < inputs.Length; input++)
        {
            (int first, int count) = tracer._targets[input];
            for (int index = first; index < first + count; index++)
                tracer._problem.Evaluator.SetParameter(index, inputs[input]);
        }

        if (tracer._boundsMayMove)
            tracer._problem.ReadBoundsAndStart();
        if (tracer != this)
            tracer._context.Clock.Start(_context.Clock.Token);
        _current = tracer._corrector;
        return true;
    }
}
