namespace ExprSolve.Solvers.Optimization.Interior;

/// <summary>How one run of <see cref="InteriorPoint"/> starts, and how long it may go on.</summary>
internal sealed record InteriorSettings
{
    public static InteriorSettings Default { get; } = new();

    /// <summary>For a run that keeps well away from the bounds at first, since that is where most runs jam.</summary>
    public static InteriorSettings Wide { get; } = new() { Push = 0.2, Barrier = 10 };

    public int MaxIterations { get; init; } = 3000;

    /// <summary>The run ends when its context's count of work reaches this.</summary>
    public double WorkLimit { get; init; } = double.PositiveInfinity;

    /// <summary>The largest scaled error in the first-order conditions at which the run has converged.</summary>
    public double Tolerance { get; init; } = 1e-8;

    /// <summary>How far the inequalities give way. Along a chain of n of them, the optimum can move by n² times as much.</summary>
    public double Relaxation { get; init; } = 1e-8;

    /// <summary>Whether a search that fails, or ends on a saddle, is followed by a second.</summary>
    public bool Retries { get; init; } = true;

    /// <summary>The first barrier parameter μ. A small one, with a small <see cref="Push"/>, keeps a run near a good start.</summary>
    public double Barrier { get; init; } = 0.1;

    /// <summary>How far inside its bounds the start is moved: this share of the bound's magnitude, or of the range if less.</summary>
    public double Push { get; init; } = 0.01;
}
