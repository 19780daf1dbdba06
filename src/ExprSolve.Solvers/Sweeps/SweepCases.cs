using ExprSolve.Solvers.Sweeps;

namespace ExprSolve.Solvers;

/// <summary>
/// The param values of each row of a sweep. Immutable, and as safe to share between threads as the rows that it is given.
/// </summary>
public sealed class SweepCases
{
    private readonly Func<CaseCursor> _open;

    private SweepCases(IReadOnlyList<string> parameters, int depth, Func<CaseCursor> open) =>
        (Parameters, Depth, _open) = (parameters, depth, open);

    /// <summary>The params that vary, in the order of <see cref="SweepRow.Inputs"/>.</summary>
    public IReadOnlyList<string> Parameters { get; }

    /// <summary>The number of nested loops that the rows come from.</summary>
    internal int Depth { get; }

    /// <summary>Every combination of the axes' values. The last axis varies fastest.</summary>
    public static SweepCases Grid(params IReadOnlyList<SweepAxis> axes)
    {
        ArgumentNullException.ThrowIfNull(axes);
        ArgumentOutOfRangeException.ThrowIfZero(axes.Count);
        SweepAxis[] copy = [.. axes.Select(axis => axis ?? throw new ArgumentNullException(nameof(axes)))];
        return new([.. copy.Select(axis => axis.Parameter)], copy.Length, () => new GridCursor(copy));
    }

    /// <summary>
    /// Listed cases, each with a value for every one of the params. They are read as the sweep goes, on the thread that enumerates it,
    /// and each is copied at once, so one array may serve them all.
    /// </summary>
    public static SweepCases Rows(IReadOnlyList<string> parameters, IEnumerable<double[]> rows)
    {
        ArgumentNullException.ThrowIfNull(parameters);
        ArgumentNullException.ThrowIfNull(rows);
        return new([.. parameters], 1, () => new ListCursor(rows.GetEnumerator()));
    }

    internal CaseCursor Open() => _open();
}
