namespace ExprSolve.Solvers;

/// <summary>The settings of a solve. The defaults suit almost every model. Immutable, and safe to share between threads.</summary>
public sealed record SolverOptions
{
    internal static SolverOptions Default { get; } = new();

    /// <summary>The algorithm.</summary>
    public SolveMethod Method
    {
        get;
        init => field = value is >= SolveMethod.Auto and <= SolveMethod.Interior
            ? value
            : throw new ArgumentOutOfRangeException(nameof(Method), value, "There is no such method.");
    }

    /// <summary>
    /// The residual that a relation may keep, as a fraction of the size of its terms. By default only rounding error is allowed;
    /// set it where the model's constants are rounded or its functions are noisy.
    /// </summary>
    public double? Tolerance
    {
        get;
        init => field = value is null or (> 0 and < 1)
            ? value
            : throw new ArgumentOutOfRangeException(nameof(Tolerance), value, "The tolerance must lie between 0 and 1.");
    }

    /// <summary>The longest that one solve may take. Without it, the search ends when its fixed budget of work is spent.</summary>
    public TimeSpan? TimeLimit
    {
        get;
        init => field = value is null || value >= TimeSpan.Zero
            ? value
            : throw new ArgumentOutOfRangeException(nameof(TimeLimit), value, "The time limit must not be negative.");
    }

    /// <summary>The most iterations that one solve may take, over all of its stages. By default each method has its own limit.</summary>
    public int? MaxIterations
    {
        get;
        init => field = value is null or >= 0
            ? value
            : throw new ArgumentOutOfRangeException(nameof(MaxIterations), value, "The iteration limit must not be negative.");
    }

    /// <summary>The most threads that one solve may use; by default, one for each processor. The answer does not depend on it.</summary>
    public int MaxThreads
    {
        get;
        init => field = value >= 1 ? value : throw new ArgumentOutOfRangeException(nameof(MaxThreads), value, "Give at least one thread.");
    } = Environment.ProcessorCount;

    /// <summary>Selects the sequence of restart points and of samples. The same seed gives the same answer.</summary>
    public int Seed { get; init; }

    /// <summary>When to try for <see cref="SolveResult.IsProved"/>.</summary>
    public ProofEffort Proof
    {
        get;
        init => field = value is >= ProofEffort.WhenCheap and <= ProofEffort.Never
            ? value
            : throw new ArgumentOutOfRangeException(nameof(Proof), value, "There is no such effort.");
    }

    /// <summary>
    /// Whether to search for the global optimum by interval branch and bound, and give a <see cref="SolveResult.Certificate"/>. That search
    /// has no budget of its own, so set a <see cref="TimeLimit"/>. A solver's constructor throws <see cref="NotSupportedException"/> unless
    /// it has a model with an objective and the method <see cref="SolveMethod.Auto"/>. Sweeps and samples stay local.
    /// </summary>
    public bool ProveGlobal { get; init; }

    /// <summary>Receives each iteration, in order, on the thread that called the solve.</summary>
    public Action<IterationRecord>? Trace { get; init; }

    /// <summary>Receives about ten reports a second, once a solve has run for a tenth of one.</summary>
    public IProgress<SolveProgress>? Progress { get; init; }

    /// <summary>
    /// Lets and params whose values at the answer are wanted in <see cref="SolveResult.Shown"/>. A solver's constructor throws
    /// <see cref="ArgumentException"/> for a name that the model lacks.
    /// </summary>
    public IReadOnlyList<string> Show
    {
        get => field ?? Array.Empty<string>();
        init => field = value is null || value.Contains(null) ? throw new ArgumentNullException(nameof(Show)) : [.. value];
    }

    /// <summary>Whether to compute <see cref="SolveResult.Sensitivities"/>.</summary>
    public bool Sensitivity { get; init; }

    /// <summary>
    /// How many random draws of the uncertain params and readings to solve for <see cref="SolveResult.Sampled"/>; 0 for none. A solver's
    /// constructor throws <see cref="NotSupportedException"/> if the model has nothing to draw. Sweeps draw none.
    /// </summary>
    public int Samples
    {
        get;
        init => field = value is 0 or >= 2
            ? value
            : throw new ArgumentOutOfRangeException(nameof(Samples), value, "A spread needs at least two samples.");
    }

    /// <summary>The constants of <see cref="SolveMethod.Filled"/>.</summary>
    public FilledOptions Filled { get => field ?? new(); init; }

    /// <summary>The constants of <see cref="SolveMethod.Ffcop"/>.</summary>
    public FfcopOptions Ffcop { get => field ?? new(); init; }

    /// <summary>The constants of <see cref="SolveMethod.Filter"/>.</summary>
    public FilterOptions Filter { get => field ?? new(); init; }

    /// <summary>The constants of <see cref="SolveMethod.BfgsTrustRegion"/> and <see cref="SolveMethod.ZhangWang"/>.</summary>
    public TrustRegionOptions TrustRegion { get => field ?? new(); init; }

    /// <summary>Scales the work that <see cref="SolveMethod.Auto"/> may spend on its global stages; 0 leaves only the local ones.</summary>
    internal double Effort { get; init; } = 1;

    /// <summary>Switches stages of <see cref="SolveMethod.Auto"/> off by name, so that each can be tested and weighed alone.</summary>
    internal Predicate<string>? SkipsStage { get; init; }
}
