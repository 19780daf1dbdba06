namespace ExprSolve.Solvers.LinearAlgebra;

/// <summary>
/// The damped step from one pivoted QR of J. For each λ, rotations fold the rows √λ·I into R and leave a triangle S with
/// SᵀS = RᵀR + λI (Moré, 1978), so JᵀJ is never formed.
/// </summary>
internal sealed class DenseDampedLeastSquares : DampedLeastSquares
{
    // Rows of R this far below the first are rounding noise.
    private const double RankTolerance = 1e-15;

    private readonly SparsityPattern _pattern;
    private readonly int _size;
    private readonly DenseQr _qr;
    private readonly double[] _triangle;
    private readonly double[] _cosines;
    private readonly double[] _sines;
    private readonly double[] _work;
    private int _rank;
    private bool _isDamped;

    public DenseDampedLeastSquares(SparsityPattern pattern)
    {
        _pattern = pattern;
        _size = pattern.ColumnCount;
        _qr = new DenseQr(pattern.RowCount, _size);
        _triangle = new double[checked(_size * _size)];
        _cosines = new double[_size * (_size + 1) / 2];
        _sines = new double[_cosines.Length];
        _work = new double[Math.Max(pattern.RowCount, _size)];
    }

    public override double FactorWork => (double)_size * _size * (_pattern.RowCount + _size / 3.0);

    public override bool SetMatrix(ReadOnlySpan<double> values)
    {
        if (!_qr.Factor(_pattern.RowStarts, _pattern.Columns, values))
            return false;
        _rank = _qr.Rank(RankTolerance);
        return true;
    }

    public override bool Factor(double damping)
    {
        Array.Clear(_triangle);
        for (int row = 0; row < _rank; row++)
        {
            for (int column = row; column < _size; column++)
                _triangle[row * _size + column] = _qr.R(row, column);
        }

        // Without full rank, a damping too small to bend the step still picks the shortest one.
        double root = Math.Sqrt(damping);
        if (_rank < _size)
            root = Math.Max(root, _rank == 0 ? 1e-150 : 1e-8 * Math.Abs(_qr.R(_rank - 1, _rank - 1)));

        // With full rank, a damping this far below the last pivot changes no digit.
        _isDamped = _rank < _size || (_rank > 0 && root > 1e-10 * Math.Abs(_qr.R(_rank - 1, _rank - 1)));
        if (_isDamped)
            FoldIn(root);
        return double.IsFinite(root);
    }

    public override void Solve(ReadOnlySpan<double> residuals, Span<double> step)
    {
        residuals[.._pattern.RowCount].CopyTo(_work);
        _qr.ApplyQTransposed(_work);
        var y = _work.AsSpan(0, _size);
        y[_rank..].Clear();
        if (_isDamped)
            RepeatRotations(y);
        for (int k = _size - 1; k >= 0; k--)
        {
            y[k] = (y[k] - Vectors.Dot(RightOfDiagonal(k), y[(k + 1)..])) / _triangle[k * _size + k];
            step[_qr.ColumnOrder[k]] = -y[k];
        }
    }

    public override double InverseForm(ReadOnlySpan<double> step)
    {
        var y = _work.AsSpan(0, _size);
        for (int k = 0; k < _size; k++)
            y[k] = step[_qr.ColumnOrder[k]];
        for (int k = 0; k < _size; k++)
        {
            y[k] /= _triangle[k * _size + k];
            Vectors.AddScaled(-y[k], RightOfDiagonal(k), y[(k + 1)..]);
        }

        return Vectors.Dot(y, y);
    }

    private Span<double> RightOfDiagonal(int row) => _triangle.AsSpan(row * _size + row + 1, _size - row - 1);

    private void FoldIn(double root)
    {
        var extra = _work.AsSpan(0, _size);
        int rotation = 0;
        for (int first = 0; first < _size; first++)
        {
            extra[first..].Clear();
            extra[first] = root;
            for (int k = first; k < _size; k++, rotation++)
            {
                (_cosines[rotation], _sines[rotation]) = Rotation(_triangle[k * _size + k], extra[k]);
                if (_sines[rotation] != 0)
                    Vectors.Rotate(_cosines[rotation], _sines[rotation], _triangle.AsSpan(k * _size + k, _size - k), extra[k..]);
            }
        }
    }

    private void RepeatRotations(Span<double> y)
    {
        int rotation = 0;
        for (int first = 0; first < _size; first++)
        {
            double extra = 0;
            for (int k = first; k < _size; k++, rotation++)
            {
                double cosine = _cosines[rotation], sine = _sines[rotation];
                (y[k], extra) = (cosine * y[k] + sine * extra, cosine * extra - sine * y[k]);
            }
        }
    }

    /// <summary>The rotation that turns (keep, cancel) into (r, 0).</summary>
    private static (double Cosine, double Sine) Rotation(double keep, double cancel)
    {
        if (cancel == 0)
            return (1, 0);
        double squares = keep * keep + cancel * cancel;
        double length = squares is > 1e-280 and < 1e280 ? Math.Sqrt(squares) : double.Hypot(keep, cancel);
        return (keep / length, cancel / length);
    }
}
