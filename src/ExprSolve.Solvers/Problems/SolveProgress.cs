namespace ExprSolve.Solvers;

/// <summary>The state of a long solve.</summary>
/// <param name="Stage">The method, or the stage of <c>auto</c>, that is running.</param>
/// <param name="Iterations">The iterations taken so far.</param>
/// <param name="Residual">The largest violation at the closest point so far.</param>
/// <param name="Elapsed">The time since the solve began.</param>
public readonly record struct SolveProgress(string Stage, int Iterations, double Residual, TimeSpan Elapsed)
{
    /// <summary>The boxes that a global search has examined so far.</summary>
    public long Boxes { get; init; }

    /// <summary>During a global search, its bound on the objective so far; otherwise null.</summary>
    public double? Bound { get; init; }

    /// <summary>During a global search, the objective at the best feasible point so far, if there is one.</summary>
    public double? Objective { get; init; }
}
