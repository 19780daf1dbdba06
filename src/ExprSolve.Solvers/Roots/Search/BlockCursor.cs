using ExprSolve.Numerics;
using ExprSolve.Solvers.Roots.Contraction;

namespace ExprSolve.Solvers.Roots.Search;

/// <summary>
/// Says which block of a box to contract and split: the first that is not solved, and after the last the whole. This only directs the
/// effort, since no box is dropped and no root proved on its word. For one thread.
/// </summary>
/// <remarks>
/// A block has a least width, which rounding and the widths of the blocks before it set. Both halves of a split within that survive, and
/// each repeats the search of all later blocks. So a block is narrowed as far as it will go, which keeps the least width of the next
/// small, and is then passed, though an unknown at zero is still wide for its size.
/// </remarks>
internal sealed class BlockCursor(Subsystem system, Findings findings, Smear smear)
{
    // Some hundreds of ulps: another contraction would gain next to nothing.
    private const double Converged = 1e-13;

    // About the blur of a double root, the square root of the rounding error.
    private const double Narrow = 1e-7;

    // Linear equations are linear on any box, and a line of their solutions must still be split down to this size.
    private const double LargestLinear = 1e-4;

    // With so little curvature the relaxation is as good as exact, unless the block's condition number is the inverse of this.
    private const double Curvature = 1e-5;

    // Leaves room for the next block to magnify a width 10,000 times, and still be nearly linear.
    private const double WidestHarmless = Curvature / 10_000;

    /// <summary>How many blocks have been passed.</summary>
    public int Solved { get; set; }

    public bool IsAtWhole => Solved == system.Blocks.Length - 1;

    private Block Current => system.Blocks[Solved];

    /// <summary>Passes the blocks that have converged or may not be split, and returns the next.</summary>
    public Block Advance(ReadOnlySpan<Interval> box)
    {
        double resolution = Math.Max(Converged, findings.Resolution);
        while (!IsAtWhole && !IsWiderThan(resolution, box))
            Solved++;
        return Current;
    }

    /// <summary>Whether the current block, on which the relaxation has stalled, is down to its least width.</summary>
    public bool IsDownToLeastWidth(ReadOnlySpan<Interval> box) =>
        !IsAtWhole && (!IsWiderThan(Narrow, box) || (Size(box) < LargestLinear && smear.IsNearlyLinear(box, Current, Curvature)));

    /// <summary>
    /// Whether that width is so large that the blocks up to the current one should be relaxed together. Each block takes the errors
    /// of its inputs for independent, so along a chain the widths grow exponentially even where the true errors do not.
    /// </summary>
    public bool HasGrownWide(ReadOnlySpan<Interval> box) => Solved > 0 && Size(box) > WidestHarmless;

    /// <summary>The rows of the current block and of all before it.</summary>
    public int[] RowsSoFar()
    {
        var rows = new List<int>();
        for (int k = 0; k <= Solved; k++)
            rows.AddRange(system.Blocks[k].Rows);
        return [.. rows];
    }

    private bool IsWiderThan(double share, ReadOnlySpan<Interval> box)
    {
        foreach (int j in Current.Unknowns)
        {
            if (system.IsWiderThan(share, j, box[j]))
                return true;
        }

        return false;
    }

    private double Size(ReadOnlySpan<Interval> box)
    {
        double size = 0;
        foreach (int j in Current.Unknowns)
            size = Math.Max(size, system.Size(j, box[j]));
        return size;
    }
}
