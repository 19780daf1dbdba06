using ExprSolve.Solvers.Problems;
using ExprSolve.Solvers.Verification;

namespace ExprSolve.Solvers;

/// <summary>
/// What a method works with on one thread: the problem, the limits, the trace, the closest point so far and the success test.
/// A block or a thread of a search gets a child context.
/// </summary>
internal sealed class SolveContext
{
    private readonly SolveContext? _parent;
    private readonly int _iterationLimit;
    private double[]? _best, _residuals;
    private int _iterationsBefore;

    public SolveContext(Problem problem, SolverOptions options)
        : this(problem, options, new SolveClock(options))
    {
    }

    /// <summary>A child, whose iterations and work reach its parent through <see cref="Absorb"/>.</summary>
    public SolveContext(Problem problem, SolveContext parent)
        : this(problem, parent.Options, parent.Clock)
    {
        _parent = parent;
        Begin();
    }

    private SolveContext(Problem problem, SolverOptions options, SolveClock clock)
    {
        (Problem, Options, Clock) = (problem, options, clock);
        _iterationLimit = options.MaxIterations ?? int.MaxValue;
        Scale = new double[problem.UnknownCount];
        Array.Fill(Scale, 1);
    }

    public Problem Problem { get; }

    public SolverOptions Options { get; }

    public SolveClock Clock { get; }

    public SuccessTest Test => field ??= new SuccessTest(this);

    public PointInspector Inspector => field ??= PointInspector.For(Problem, Clock);

    /// <summary>A typical magnitude of each unknown, always positive: that of its start, unless that is zero.</summary>
    public double[] Scale { get; }

    /// <summary>The name that the trace, the progress reports and the result show.</summary>
    public string Stage { get; set; } = "";

    /// <summary>Why a method gave up, in one sentence.</summary>
    public string? Message { get; set; }

    public int Iterations { get; private set; }

    /// <summary>A count of the arithmetic done, in about nanoseconds, which is the same on every run.</summary>
    public double Work { get; set; }

    /// <summary>Set when the method has proved that the declared domain holds no solution.</summary>
    public bool IsProvedEmpty { get; set; }

    /// <summary>Whether the last point that passed the success test is a simple root, where no equation depends on another.</summary>
    public bool IsRootRegular { get; set; }

    /// <summary>Whether cancellation, the time limit or the user's iteration limit has ended the solve.</summary>
    public bool ShouldStop => _iterationsBefore + Iterations >= _iterationLimit || Clock.IsOver;

    public bool IsChild => _parent is not null;

    public bool IsTracing => Options.Trace is not null;

    /// <summary>A weight for each residual in the choice of the closest point; null for none.</summary>
    public double[]? Weights { get; set; }

    /// <summary>The weighted norm of the violations at <see cref="Best"/>; infinite until a defined point is offered.</summary>
    public double BestNorm { get; private set; } = double.PositiveInfinity;

    public ReadOnlySpan<double> Best => _best;

    private double BestViolation { get; set; } = double.NaN;

    /// <summary>Forgets the last solve, or the last run of a child.</summary>
    public void Begin()
    {
        (Iterations, Work, Message, IsProvedEmpty, IsRootRegular) = (0, 0, null, false, false);
        Problem.Counts = default;
        ForgetBest();
        if (_parent is not null)
            (_iterationsBefore, Stage) = (_parent._iterationsBefore + _parent.Iterations, _parent.Stage);
    }

    /// <summary>
    /// A context for searches that are no part of the solve: it shares the clock, but has no trace and no iteration limit.
    /// </summary>
    public SolveContext Quiet() => new(Problem, Options with { Trace = null, MaxIterations = null, MaxThreads = 1 }, Clock);

    public void ForgetBest() => (BestNorm, BestViolation) = (double.PositiveInfinity, double.NaN);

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
        (BestNorm, BestViolation) = (norm, Problem.LargestViolation(f));
    }

    /// <summary>The same, for a point whose residuals are not at hand.</summary>
    public void Offer(ReadOnlySpan<double> x)
    {
        Problem.Residuals(x, _residuals ??= new double[Problem.RelationCount]);
        Offer(x, _residuals);
    }

    /// <summary>
    /// The success test. It refuses a point that is not nearly a solution for the price of one evaluation; otherwise it polishes the
    /// point, and changes <paramref name="x"/> only if the result passes. Its evaluations are not counted.
    /// </summary>
    public bool Accept(Span<double> x) => Test.Accept(x);

    /// <summary>Sends one line to the trace. Call it only if <see cref="IsTracing"/>.</summary>
    public void Trace(string step, ReadOnlySpan<double> x, double residual, params ReadOnlySpan<(string Name, double Value)> quantities) =>
        Options.Trace!(new IterationRecord
        {
            Method = Stage,
            Iteration = _iterationsBefore + Iterations,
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
        (child.Iterations, child.Work, child.Problem.Counts) = (0, 0, default);
        child._iterationsBefore = _iterationsBefore + Iterations;
    }

    public void ReportProgress()
    {
        if (!Clock.IsReportDue(out TimeSpan elapsed))
            return;
        double residual = BestViolation;
        for (SolveContext? outer = _parent; outer is not null; outer = outer._parent)
            residual = double.IsNaN(outer.BestViolation) ? residual : outer.BestViolation;
        Options.Progress!.Report(new SolveProgress(Stage, _iterationsBefore + Iterations, residual, elapsed));
    }
}
