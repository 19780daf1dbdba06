namespace ExprSolve.Solvers;

/// <summary>The settings of a search for every root. Immutable, and safe to share between threads.</summary>
public sealed record RootsOptions
{
    /// <summary>The longest that the search may take; by default there is no limit. It then returns what it has found.</summary>
    public TimeSpan? TimeLimit
    {
        get;
        init => field = value is null || value >= TimeSpan.Zero
            ? value
            : throw new ArgumentOutOfRangeException(nameof(TimeLimit), value, "The time limit must not be negative.");
    }

    /// <summary>The most threads to use; by default, one for each processor. The result does not depend on it.</summary>
    public int MaxThreads
    {
        get;
        init => field = value >= 1 ? value : throw new ArgumentOutOfRangeException(nameof(MaxThreads), value, "Give at least one thread.");
    } = Environment.ProcessorCount;

    /// <summary>The most roots to list, 10,000 by default. A search that finds more stops, and is incomplete.</summary>
    public int MaxRoots
    {
        get;
        init => field = value >= 1 ? value : throw new ArgumentOutOfRangeException(nameof(MaxRoots), value, "Allow at least one root.");
    } = 10_000;

    /// <summary>Receives about ten reports a second, on the thread that called the search, once that has run for a tenth of one.</summary>
    public IProgress<RootsProgress>? Progress { get; init; }
}
