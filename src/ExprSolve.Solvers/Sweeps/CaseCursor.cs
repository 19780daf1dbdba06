namespace ExprSolve.Solvers.Sweeps;

/// <summary>One pass over the cases of a sweep.</summary>
internal abstract class CaseCursor : IDisposable
{
    /// <summary>Writes the next case; false after the last.</summary>
    /// <param name="inputs">Receives the values of the params.</param>
    /// <param name="level">
    /// The outermost loop that advanced. The case's neighbour is the last one with this level or a lower one: in a grid, the first row of
    /// a line follows the first row of the line before, and not its last.
    /// </param>
    public abstract bool Next(Span<double> inputs, out int level);

    public virtual void Dispose()
    {
    }
}

internal sealed class GridCursor(SweepAxis[] axes) : CaseCursor
{
    private readonly int[] _position = new int[axes.Length];
    private readonly double[] _values = [.. axes.Select(axis => axis[0])];
    private bool _hasBegun;

    public override bool Next(Span<double> inputs, out int level)
    {
        level = _hasBegun ? axes.Length - 1 : 0;
        if (_hasBegun)
        {
            while (level >= 0 && _position[level] == axes[level].Count - 1)
                level--;
            if (level < 0)
                return false;
            _values[level] = axes[level][++_position[level]];
            for (int inner = level + 1; inner < axes.Length; inner++)
                (_position[inner], _values[inner]) = (0, axes[inner][0]);
        }

        _values.CopyTo(inputs);
        return _hasBegun = true;
    }
}

internal sealed class ListCursor(IEnumerator<double[]> rows) : CaseCursor
{
    public override bool Next(Span<double> inputs, out int level)
    {
        level = 0;
        if (!rows.MoveNext())
            return false;
        if (rows.Current?.Length != inputs.Length)
            throw new InvalidOperationException($"Each case needs {inputs.Length} values, one for each param that varies.");
        rows.Current.CopyTo(inputs);
        return true;
    }

    public override void Dispose()
    {
        rows.Dispose();
        base.Dispose();
    }
}
