using ExprSolve.Solvers.LinearAlgebra;

namespace ExprSolve.Solvers.Problems;

/// <summary>
/// What a method works with on one thread: the problem, the limits, the trace, the counts and the closest point so far. It holds
/// no verdict; a method returns that as an <see cref="Outcome"/>. A block or a thread of a search gets a child context.
/// </summary>
internal sealed class SolveContext(Problem problem, SolverOptions options, SolveClock? clock = null)
{
    private readonly SolveContext? _parent;
    private readonly int _iterationLimit = options.MaxIterations ?? int.MaxValue;
    private double[]? _best, _residuals;
    private double _bestViolation = double.NaN;
    private int _iterationsBefore;

    /// <summary>A child, whose iterations and work reach its parent through <see cref="Absorb"/>.</summary>
    public SolveContext(Problem problem, SolveContext parent)
        : this(problem, parent.Options, parent.Clock)
    {
        _parent = parent;
        Prover = parent.Prover;
        Threads = parent.Threads;
        Begin();
    }

    public Problem Problem { get; } = problem;

    public SolverOptions Options { get; } = options;

    public SolveClock Clock { get; } = clock ?? new SolveClock(options);

    /// <summary>
    /// Proves that a point of a context's problem stands for an exact solution. The success test lies below the interval methods, so it is
    /// handed this one from above. Without it nothing is proved.
    /// </summary>
    public Func<SolveContext, double[], bool>? Prover { get; init; }

    /// <summary>
    /// The most threads that a factorisation may use. They spin while they wait for each other, so each needs a processor. A context that
    /// runs beside others has one.
    /// </summary>
    public int Threads { get; init; } = Math.Min(options.MaxThreads, Environment.ProcessorCount);

    /// <summary>A typical magnitude of each unknown, always positive: that of its start, unless that is zero.</summary>
    public double[] Scale { get; } = Vectors.Ones(problem.UnknownCount);

    /// <summary>The name that the trace, the progress reports and the result show.</summary>
    public string Stage { get; set; } = "";

    public int Iterations { get; private set; }

    /// <summary>A count of the arithmetic done, in about nanoseconds, which is the same on every run.</summary>
    public double Work { get; set; }

    /// <summary>Whether cancellation, the time limit or the user's iteration limit has ended the solve.</summary>
    public bool ShouldStop => TotalIterations >= _iterationLimit || Clock.IsOver;

    public int IterationsLeft => _iterationLimit - TotalIterations;

    public bool IsChild => _parent is not null;

    public bool IsTracing => Options.Trace is not null;

    /// <summary>A weight for each residual in the choice of the closest point; null for none.</summary>
    public double[]? Weights { get; set; }

    /// <summary>The weighted norm of the violations at <see cref="Best"/>; infinite until a defined point is offered.</summary>
    public double BestNorm { get; private set; } = double.PositiveInfinity;

    public bool HasBest => double.IsFinite(BestNorm);

    /// <summary>The closest point so far.</summary>
    public ReadOnlySpan<double> Best => _best;

    private int TotalIterations => _iterationsBefore + Iterations;

    /// <summary>Forgets the last solve, or the last run of a child.</summary>
    public void Begin()
    {
        RestartCounts();
        ForgetBest();
        Stage = _parent?.Stage ?? Stage;
    }

    /// <summary>
    /// A context for searches that are no part of the solve: it shares the clock, but has no trace and no iteration limit.
    /// </summary>
    public SolveContext Quiet() =>
        new(Problem, Options with { Trace = null, MaxIterations = null, MaxThreads = 1 }, Clock) { Prover = Prover };

    public void ForgetBest()
    {
        BestNorm = double.PositiveInfinity;
        _bestViolation = double.NaN;
    }

    /// <summary>Counts one iteration.</summary>
    public void Iterate()
    {
        Iterations++;
        ReportProgress();
    }

    /// <summary>Counts one iteration, which reached a point with these residuals.</summary>
    public void Iterate(ReadOnlySpan<double> x, ReadOnlySpan<double> f)
    {
        Offer(x, f);
        Iterate();
    }

    /// <summary>Keeps a point if it lies inside the bounds and is the closest so far.</summary>
    public void Offer(ReadOnlySpan<double> x, ReadOnlySpan<double> f)
    {
        double norm = Problem.ViolationNorm(f, Weights);
        if (!(norm < BestNorm && Problem.Contains(x)))
            return;
        x.CopyTo(_best ??= new double[x.Length]);
        BestNorm = norm;
        _bestViolation = Problem.LargestViolation(f);
    }

    /// <summary>The same, for a point whose residuals are not at hand.</summary>
    public void Offer(ReadOnlySpan<double> x)
    {
        Problem.Residuals(x, _residuals ??= new double[Problem.RelationCount]);
        Offer(x, _residuals);
    }

    /// <summary>Sends one line to the trace. Call it only if <see cref="IsTracing"/>.</summary>
    public void Trace(string step, ReadOnlySpan<double> x, double residual, params ReadOnlySpan<(string Name, double Value)> quantities) =>
        Options.Trace!(new IterationRecord
        {
            Method = Stage,
            Iteration = TotalIterations,
            Step = step,
            Residual = residual,
            Point = x.ToArray(),
            Quantities = quantities.ToArray(),
        });

    public void Add(int iterations, double work, EvaluationCounts counts)
    {
        Iterations += iterations;
        Work += work;
        Problem.Count(counts);
    }

    /// <summary>Takes over a child's counts, and restarts them.</summary>
    public void Absorb(SolveContext child)
    {
        Add(child.Iterations, child.Work, child.Problem.Counts);
        child.RestartCounts();
    }

    /// <summary>Runs a search on a twin of the problem, with the same unknowns and scale, and counts it as this context's own.</summary>
    /// <param name="twin">The problem to search.</param>
    /// <param name="workLimit">A limit on this context's work.</param>
    /// <param name="search">Gets a child context, and that limit in the child's own count.</param>
    public bool Lend(Problem twin, double workLimit, Func<SolveContext, double, bool> search)
    {
        var lane = new SolveContext(twin, this);
        Scale.CopyTo(lane.Scale, 0);
        bool result = search(lane, workLimit - Work);
        Absorb(lane);
        return result;
    }

    public void ReportProgress()
    {
        if (!Clock.IsReportDue(out TimeSpan elapsed))
            return;

        // The outermost context that has a closest point speaks for the most relations.
        double residual = _bestViolation;
        for (SolveContext? outer = _parent; outer is not null; outer = outer._parent)
            residual = double.IsNaN(outer._bestViolation) ? residual : outer._bestViolation;
        Options.Progress!.Report(new SolveProgress(Stage, TotalIterations, residual, elapsed));
    }

    private void RestartCounts()
    {
        Iterations = 0;
        Work = 0;
        Problem.Counts = default;
        _iterationsBefore = _parent?.TotalIterations ?? 0;
    }
}
