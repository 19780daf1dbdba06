using ExprSolve.Numerics;

namespace ExprSolve.Solvers.Bounding;

/// <summary>One worker's turn in a round: a depth-first search from one box, for a fixed amount of work, and what came of it.</summary>
internal sealed class Dive(Interval[] start)
{
    /// <summary>The boxes left, with the next one last.</summary>
    public List<Interval[]> Stack { get; } = [start];

    /// <summary>The boxes that are too narrow to split.</summary>
    public List<Interval[]> Stuck { get; } = [];

    /// <summary>A start for the local solver, in the first box that had to be split.</summary>
    public double[]? Start { get; set; }

    /// <summary>The best point met at which every relation certainly holds, if that is below the cutoff.</summary>
    public double[]? Witness { get; set; }

    /// <summary>An upper bound on the objective there.</summary>
    public double WitnessValue { get; set; } = double.PositiveInfinity;

    public long BoxCount { get; set; }

    public long Work { get; set; }
}
