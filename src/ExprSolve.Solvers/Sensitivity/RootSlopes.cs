using ExprSolve.Solvers.LinearAlgebra;
using ExprSolve.Solvers.Verification;

namespace ExprSolve.Solvers.Sensitivity;

/// <summary>J·dx/dp = −∂F/∂p over the equations. With surplus equations, a derivative exists only if they all still agree.</summary>
internal sealed class RootSlopes : SolutionSlopes
{
    private readonly PerturbedPoint _point;
    private readonly int[] _rows;
    private readonly SparsityPattern _pattern;
    private readonly LinearSolver? _square;
    private readonly DampedLeastSquares? _surplus;
    private readonly double[] _values, _rowScales, _partials, _slopes, _probe;

    public RootSlopes(PerturbedPoint point)
    {
        _point = point;
        _rows = [.. Enumerable.Range(0, point.Bound.Relations.Length).Where(row => point.Bound.Relations[row].Kind == RelationKind.Equal)];
        List<int> starts = [0], columns = [];
        foreach (int row in _rows)
        {
            columns.AddRange(point.Columns(row)[..point.OwnCount(row)]);
            starts.Add(columns.Count);
        }

        _pattern = new SparsityPattern(point.Size, [.. starts], [.. columns]);
        _square = _rows.Length == point.Size ? LinearSolver.For(_pattern) : null;
        _surplus = _rows.Length > point.Size ? DampedLeastSquares.For(_pattern) : null;
        (_values, _rowScales, _partials) = (new double[columns.Count], new double[_rows.Length], new double[_rows.Length]);
        (_slopes, _probe) = (new double[point.Size], new double[point.Size]);
    }

    public override string? Prepare()
    {
        for (int k = 0; k < _rows.Length; k++)
        {
            ReadOnlySpan<double> row = _point.Values(_rows[k])[.._point.OwnCount(_rows[k])];
            _rowScales[k] = Vectors.MaxNorm(row) is double largest and > 0 ? largest : 1;
            for (int entry = 0; entry < row.Length; entry++)
                _values[_pattern.RowStarts[k] + entry] = row[entry] / _rowScales[k];
        }

        _square?.Forget();
        bool isFactored = _square?.Factor(_values) ?? (_surplus is not null && _surplus.SetMatrix(_values) && _surplus.Factor(0));
        return isFactored && HasFullRank() ? null : NotIsolated;
    }

    public override ReadOnlySpan<double> By(int parameter)
    {
        for (int k = 0; k < _rows.Length; k++)
            _partials[k] = _point.Partial(_rows[k], parameter) / _rowScales[k];
        Solve();
        double floor = 1e-12 * Vectors.MaxNorm(_slopes);
        for (int k = 0; k < _rows.Length && _surplus is not null; k++)
        {
            (double miss, double size) = _point.Terms(_rows[k], _slopes, parameter);
            if (Math.Abs(miss) > 1e-7 * size + floor * _rowScales[k])
                Array.Fill(_slopes, double.NaN);
        }

        return _slopes;
    }

    private void Solve()
    {
        _surplus?.Solve(_partials, _slopes);
        for (int k = 0; k < _rows.Length && _square is not null; k++)
            _slopes[k] = -_partials[k];
        _square?.Solve(_slopes);
    }

    // A matrix that is singular but for rounding still factors. It shows when solving for J·v does not give back v.
    private bool HasFullRank()
    {
        Array.Clear(_probe);
        for (int entry = 0; entry < _values.Length; entry++)
            _probe[_pattern.Columns[entry]] = Math.Max(_probe[_pattern.Columns[entry]], Math.Abs(_values[entry]));
        for (int j = 0; j < _probe.Length; j++)
            _probe[j] = Irregular.Signed(j) / _probe[j];
        Array.Clear(_partials);
        SparseProducts.Add(_pattern, _values, -1, _probe, _partials);
        Solve();
        for (int j = 0; j < _probe.Length; j++)
        {
            if (!(Math.Abs(_slopes[j] / _probe[j] - 1) < 1e-3))
                return false;
        }

        return true;
    }
}
