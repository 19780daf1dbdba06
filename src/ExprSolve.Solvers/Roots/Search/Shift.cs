using ExprSolve.Numerics;
using ExprSolve.Solvers.Roots.Proof;

namespace ExprSolve.Solvers.Roots.Search;

/// <summary>A box still to be searched.</summary>
/// <param name="Box">The box.</param>
/// <param name="Share">The share of the whole search that it stands for.</param>
/// <param name="SolvedBlocks">How many blocks the <see cref="BlockCursor"/> had passed.</param>
internal sealed record Pending(Interval[] Box, double Share, int SolvedBlocks = 0);

/// <summary>One worker's turn in a round: a depth-first search from one box, for a fixed amount of work, and what came of it.</summary>
internal sealed class Shift(Pending start)
{
    /// <summary>The boxes left, with the next one last.</summary>
    public List<Pending> Stack { get; } = [start];

    public List<IsolatedZero> Zeros { get; } = [];

    /// <summary>A box that was given up. That ends the shift, so that its neighbours learn of it.</summary>
    public Cluster? Abandoned { get; set; }

    /// <summary>A point that looks like a solution, for a search that wants only one.</summary>
    public double[]? Witness { get; set; }

    /// <summary>Whether the local solver found a solution that it could not isolate.</summary>
    public bool SawLooseSolution { get; set; }

    public long BoxCount { get; set; }

    public long TinyBoxes { get; set; }

    public long Work { get; set; }
}
