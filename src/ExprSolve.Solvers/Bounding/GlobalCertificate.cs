namespace ExprSolve.Solvers;

/// <summary>What interval branch and bound has proved about an objective. Immutable, and safe to share between threads.</summary>
public sealed class GlobalCertificate
{
    internal GlobalCertificate()
    {
    }

    /// <summary>
    /// No feasible point has a better objective than this, anywhere inside the declared bounds, however infinite they are. If nothing
    /// was proved it is −∞ for a minimum and +∞ for a maximum; if no point is feasible it is the other infinity.
    /// </summary>
    public double Bound { get; internal init; }

    /// <summary>
    /// Whether the status is <see cref="SolveStatus.Optimal"/> and the objective is within 1e-6 of <see cref="Bound"/>: relative, or
    /// absolute if the objective is smaller than 1.
    /// </summary>
    public bool IsGlobal { get; internal init; }

    /// <summary>
    /// For a global optimum, whether an exactly feasible point was proved to exist within that same gap. If not, the relations are only
    /// known to hold at the answer as they do at any solution: to rounding, or to <see cref="SolverOptions.Tolerance"/>.
    /// </summary>
    public bool IsFeasibilityProved { get; internal init; }

    /// <summary>
    /// A better bound that holds only while each unknown without a bound stays within ±1e8, or within 100 times its other bound if that is
    /// further. Null unless the search proved more there than everywhere.
    /// </summary>
    public double? BoundWithinReach { get; internal init; }

    /// <summary>How many boxes were examined.</summary>
    public long Boxes { get; internal init; }

    /// <summary>Why <see cref="IsGlobal"/> is false; empty if it is true, or if the status says why.</summary>
    public string Message { get; internal init; } = "";
}
