using ExprSolve.Calculus.Integrals;
using ExprSolve.Solvers.Fitting;
using ExprSolve.Solvers.Global.Optima;
using ExprSolve.Solvers.LinearAlgebra;
using ExprSolve.Solvers.Problems;
using ExprSolve.Solvers.Roots;
using ExprSolve.Solvers.Verification;

namespace ExprSolve.Solvers.Driver;

/// <summary>Runs one method on one problem again and again, with new params and starts. Its callers check the arguments.</summary>
internal sealed class SolveDriver
{
    private readonly Problem _problem;
    private readonly IMethod _method;

    // The starts that the user has set, with NaN for the model's own.
    private double[]? _ownStart;

    // Whether the problem's bounds, and its start, are still those of its params and of _ownStart.
    private bool _areBoundsCurrent = true, _isStartCurrent = true;

    /// <exception cref="NotSupportedException">The problem lies outside the class of the chosen method.</exception>
    public SolveDriver(Problem problem, SolverOptions options)
    {
        _problem = problem;
        Context = new SolveContext(problem, options) { Prover = IntervalSolver.Proves };
        Test = new SuccessTest(Context);
        Evaluator = (problem as CompiledProblem)?.Evaluator;
        Evaluator?.MaxThreads = options.MaxThreads;
        _method = MethodFactory.Create(Context, Test);
    }

    public SolveContext Context { get; }

    public SuccessTest Test { get; }

    /// <summary>Null for a host's delegates.</summary>
    public Evaluator? Evaluator { get; }

    /// <summary>For a problem with an objective, the feasible point at which the last solve ended, if it did.</summary>
    public Optimized? Optimized { get; private set; }

    public void SetParameter(int index, double value)
    {
        Evaluator!.SetParameter(index, value);
        _areBoundsCurrent = false;
        _isStartCurrent = false;
    }

    /// <summary>Sets the start of some consecutive unknowns. NaN restores the model's own.</summary>
    public void SetStart(int first, int count, double value)
    {
        if (double.IsInfinity(value))
            throw new ArgumentOutOfRangeException(nameof(value), value, "A start must be finite.");
        _ownStart ??= Vectors.Filled(_problem.UnknownCount, double.NaN);
        _ownStart.AsSpan(first, count).Fill(value);
        _isStartCurrent = false;
    }

    /// <summary>Sets the start of the unknowns that a name covers. A complex one starts on the real axis.</summary>
    public void SetStart(string name, int first, int count, double value)
    {
        for (int j = first; j < first + count; j++)
        {
            if (_problem.Names.ValueFor(name, j, value) is { } number)
                SetStart(j, 1, number);
        }
    }

    /// <param name="start">The start for this call, with NaN for none; or empty, for the current start.</param>
    /// <param name="solution">Receives the answer, or after a failure the closest point. It may be the same span as the start.</param>
    /// <param name="token">Ends the solve.</param>
    public Outcome Solve(ReadOnlySpan<double> start, Span<double> solution, CancellationToken token)
    {
        if (start.IsEmpty)
            Refresh();
        else
            UseStart(start);

        Context.Clock.Start(token);
        using IDisposable? watch = Evaluator?.System.Bound.Graph.HasCalls == true ? WatchIntegrals() : null;
        Context.Begin();
        Optimized = null;
        Context.Stage = MethodTable.NameOf(Context.Options.Method);
        if (!Starts.Choose(_problem, solution, Context.Scale))
            return new Outcome(BoundsClearlyCross() ? StopReason.ProvedEmpty : StopReason.EmptyBounds);
        Outcome outcome = _method.Run(solution);
        Optimized = (_method as IOptimizer)?.Answer;
        if (outcome.IsSuccess || outcome.Reason == StopReason.Unbounded)
            return outcome;
        if (Context.HasBest && Optimized is null)
            Context.Best.CopyTo(solution);
        return outcome.Reason != StopReason.ProvedEmpty && Context.ShouldStop ? new Outcome(Interruption()) : outcome;
    }

    /// <summary>What the last solve, which had this outcome, proved of a global optimum.</summary>
    public GlobalCertificate Certify(Outcome outcome) => outcome.Reason is StopReason.ProvedEmpty or StopReason.EmptyBounds
        ? GlobalSearch.Unsearched(_problem, isEmpty: outcome.Reason == StopReason.ProvedEmpty)
        : ((AutoOptimizer)_method).Certificate!;

    /// <summary>The statistics at a point that was fitted with the current params.</summary>
    public FitStatistics DescribeFit(double[] point)
    {
        Refresh();
        return ((IFitMethod)_method).Describe(point);
    }

    /// <summary>Brings the problem's bounds and start up to date.</summary>
    public void Refresh()
    {
        if (_isStartCurrent)
            return;
        _problem.ReadBoundsAndStart();
        for (int j = 0; j < _ownStart?.Length; j++)
            _problem.Start[j] = double.IsNaN(_ownStart[j]) ? _problem.Start[j] : _ownStart[j];
        _areBoundsCurrent = true;
        _isStartCurrent = true;
    }

    private IDisposable WatchIntegrals() => QuadratureBudget.StopWhen(() => Context.Clock.IsOver);

    private void UseStart(ReadOnlySpan<double> start)
    {
        if (!_areBoundsCurrent)
            _problem.ReadBoundsAndStart();
        start.CopyTo(_problem.Start);
        _areBoundsCurrent = true;
        _isStartCurrent = false;
    }

    // Bounds are computed from params in doubles, so those that cross by less than a strict inequality's margin prove nothing.
    private bool BoundsClearlyCross() => _problem.Lower.Zip(_problem.Upper).Any(
        bounds => bounds.First - bounds.Second > Thresholds.StrictMargin * Math.Min(Math.Abs(bounds.First), Math.Abs(bounds.Second)));

    private StopReason Interruption()
    {
        if (Context.Clock.Token.IsCancellationRequested)
            return StopReason.Cancelled;
        return Context.Iterations >= Context.Options.MaxIterations ? StopReason.UserIterationLimit : StopReason.TimeLimit;
    }
}
