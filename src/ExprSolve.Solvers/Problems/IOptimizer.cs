namespace ExprSolve.Solvers.Problems;

/// <summary>A method for a problem with an objective.</summary>
internal interface IOptimizer : IMethod
{
    /// <summary>What the last run knows of the point that it left; null unless that point is feasible.</summary>
    Optimized? Answer { get; }
}

/// <summary>A feasible point at the end of a search for an optimum.</summary>
/// <param name="Point">The unknowns.</param>
/// <param name="Objective">The value that was minimised.</param>
internal sealed record Optimized(double[] Point, double Objective)
{
    /// <summary>For an optimum, the weight λ of each row in the Lagrangian f + Σ λᵢcᵢ; otherwise empty.</summary>
    public double[] Multipliers { get; init; } = [];

    /// <summary>For an optimum, whether each row is an equation or an inequality that holds with equality; otherwise empty.</summary>
    public bool[] IsActive { get; init; } = [];

    /// <summary>Whether descents from beside the optimum ended at other points that are as good.</summary>
    public bool HasTies { get; init; }

    /// <summary>Whether the gradients of the active relations and bounds were found to depend on one another.</summary>
    public bool HasDependentRelations { get; init; }

    /// <summary>The value at a feasible point that is better than the optimum and is none itself, if the search met one.</summary>
    public double? BetterObjective { get; init; }
}
