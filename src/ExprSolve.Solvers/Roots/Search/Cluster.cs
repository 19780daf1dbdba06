using ExprSolve.Intervals;

namespace ExprSolve.Solvers.Roots.Search;

/// <summary>Touching boxes that the search gave up on: around a multiple root, along a curve of solutions, or at a pole. Immutable.</summary>
/// <param name="Hull">Covers those boxes.</param>
/// <param name="Core">Covers the points in it that look like solutions; null if none was found.</param>
/// <param name="Witness">One such point.</param>
/// <param name="IsExact">Whether every relation holds exactly at the witness.</param>
internal sealed record Cluster(Interval[] Hull, Interval[]? Core = null, double[]? Witness = null, bool IsExact = false)
{
    public Cluster Join(Cluster other)
    {
        Interval[]? core = Core is null || other.Core is null ? Core ?? other.Core : Boxes.Hull(Core, other.Core);
        Cluster best = Witness is null || (other.IsExact && !IsExact) ? other : this;
        return new(Boxes.Hull(Hull, other.Hull), core, best.Witness, best.IsExact);
    }

    /// <summary>Whether the gap to a box is no wider, along any unknown, than the narrower of the two.</summary>
    public bool IsNextTo(ReadOnlySpan<Interval> box)
    {
        for (int j = 0; j < box.Length; j++)
        {
            double margin = Math.Min(box[j].Width, Hull[j].Width) + 16 * Rounding.Ulp * Hull[j].Mignitude;
            if (box[j].Lo > Hull[j].Hi + margin || box[j].Hi < Hull[j].Lo - margin)
                return false;
        }

        return true;
    }
}
