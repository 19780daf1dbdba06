namespace ExprSolve.Solvers;

/// <summary>The settings of a sweep. Immutable, and safe to share between threads.</summary>
public sealed record SweepOptions
{
    /// <summary>
    /// How each row is solved, and what is shown of it. Its threads share out the rows, its limits hold for each search that a row
    /// needs, and its trace and progress are not used.
    /// </summary>
    public SolverOptions Solver { get; init => field = value ?? throw new ArgumentNullException(nameof(Solver)); } = SolverOptions.Default;

    /// <summary>Starts by name, in place of the model's own, for the first row and any other that has no solved neighbour.</summary>
    public IReadOnlyDictionary<string, double>? Start { get; init; }

    /// <summary>How many rows to leave out at the beginning. The sweep strides through them, so as to arrive on the same branch.</summary>
    public long Skip { get; init => field = value >= 0 ? value : throw new ArgumentOutOfRangeException(nameof(Skip)); }

    /// <summary>The most rows to give after those.</summary>
    public long Take { get; init => field = value >= 0 ? value : throw new ArgumentOutOfRangeException(nameof(Take)); } = long.MaxValue;
}
