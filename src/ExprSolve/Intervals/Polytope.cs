using ExprSolve.Numerics;
using static ExprSolve.Numerics.Rounding;

namespace ExprSolve.Intervals;

/// <summary>
/// Linear constraints that every solution in a box satisfies: A·t ∈ <see cref="Bounds"/> for some t in [−1, 1]ⁿ. Each column belongs to a
/// step of the tape; that of an unknown is the unknown, scaled to its range. All rounding is counted into the bounds. For one thread.
/// </summary>
internal abstract class Polytope(IntervalTape tape, int mostRows, long entries)
{
    // Each partial sum of a combination of rows is at most its size, so below this none has overflowed, and the error bound holds.
    private const double LargestSize = 1e300;

    // A smaller row would drown in the margin for underflow. Dropping a row only widens the polytope.
    private const double LeastNorm = 1e-280;

    public int RowCount { get; protected set; }

    public int ColumnCount { get; protected set; }

    public int[] RowStarts { get; } = new int[mostRows + 1];

    public int[] Columns { get; protected set; } = new int[entries];

    public double[] Values { get; protected set; } = new double[entries];

    public Interval[] Bounds { get; } = new Interval[mostRows];

    /// <summary>For each row, an upper bound on the sum of the magnitudes of its entries, which also limits its bounds.</summary>
    public double[] Norms { get; } = new double[mostRows];

    public int[] StepOfColumn { get; } = new int[tape.Steps.Length];

    public int UnknownCount => tape.UnknownCount;

    /// <summary>Counts effort as <see cref="Propagator.Work"/> does.</summary>
    public long Work { get; protected set; }

    /// <summary>By step: its column stands for centre + radius·t.</summary>
    protected double[] Centres { get; } = new double[tape.Steps.Length];

    protected double[] Radii { get; } = new double[tape.Steps.Length];

    protected int EntryCount { get; set; }

    /// <summary>Whether the ends of a step's column are worth moving in. Those of an unknown are.</summary>
    public virtual bool IsPrimary(int step) => step < UnknownCount;

    /// <summary>The values of a primary column's step for some values of its t.</summary>
    public Interval Unscale(int column, Interval t) => Centres[StepOfColumn[column]] + Radii[StepOfColumn[column]] * t;

    /// <summary>
    /// Relaxes some rows, given propagated ranges. Those that say nothing are left out. False if one of them cannot hold.
    /// </summary>
    public abstract bool Build(Interval[] ranges, ReadOnlySpan<int> rows);

    /// <summary>
    /// Bounds one column by the combination yᵀA·t ∈ yᵀ·Bounds. This is rigorous for any multipliers, however they were found.
    /// Empty if the combination cannot hold; for that test alone, pass the column −1.
    /// </summary>
    public Interval Combine(ReadOnlySpan<double> multipliers, int column, Span<double> scratch)
    {
        scratch = scratch[..ColumnCount];
        scratch.Clear();
        double lo = 0, hi = 0, size = 0, others = 0;
        (int[] columns, double[] values) = (Columns, Values);
        for (int row = 0; row < RowCount; row++)
        {
            double y = multipliers[row];
            if (y == 0)
                continue;
            for (int entry = RowStarts[row], end = RowStarts[row + 1]; entry < end; entry++)
                scratch[columns[entry]] += y * values[entry];
            lo += y * (y > 0 ? Bounds[row].Lo : Bounds[row].Hi);
            hi += y * (y > 0 ? Bounds[row].Hi : Bounds[row].Lo);
            size += Math.Abs(y) * Norms[row];
        }

        for (int k = 0; k < scratch.Length; k++)
            others += k == column ? 0 : Math.Abs(scratch[k]);
        Work += 40 + EntryCount + ColumnCount;
        var unit = new Interval(-1, 1);
        if (!(size < LargestSize))
            return unit;
        Interval own = new Interval(lo, hi).Widened(others + size * (2 * RowCount + ColumnCount + 4) * Ulp + Underflow);
        return unit.AsFactor(own, column < 0 ? 0 : scratch[column]);
    }

    /// <summary>Makes a row of the entries from the given one on, or drops them if it says nothing. False if it cannot hold.</summary>
    protected bool EndRow(Interval bounds, double norm, int firstEntry)
    {
        var reach = new Interval(-norm, norm);
        if (!bounds.Meets(reach))
            return false;
        if (bounds.Contains(reach) || !(norm > LeastNorm))
        {
            EntryCount = firstEntry;
            return true;
        }

        Bounds[RowCount] = bounds & reach;
        Norms[RowCount] = norm;
        RowStarts[++RowCount] = EntryCount;
        return true;
    }
}
