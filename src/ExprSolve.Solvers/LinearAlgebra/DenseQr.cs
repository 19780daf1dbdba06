namespace ExprSolve.Solvers.LinearAlgebra;

/// <summary>
/// AP = QR by Householder reflections for a dense matrix of any shape. The longest remaining column goes next, so the diagonal of R falls
/// in magnitude and shows the rank. One thread; only the constructor allocates.
/// </summary>
internal sealed class DenseQr(int rowCount, int columnCount)
{
    // Column by column: R above the diagonal, and from the diagonal down the v of each reflection I − v·vᵀ/v₀.
    private readonly double[] _factors = new double[checked(rowCount * columnCount)];
    private readonly double[] _diagonal = new double[Math.Min(rowCount, columnCount)];
    private readonly double[] _remainingNorms = new double[columnCount];
    private readonly double[] _measuredNorms = new double[columnCount];
    private readonly int[] _order = new int[columnCount];
    private readonly double[] _work = new double[rowCount];

    /// <summary>Column k of R belongs to column ColumnOrder[k] of A.</summary>
    public ReadOnlySpan<int> ColumnOrder => _order;

    /// <summary>An element of R, for a row below the smaller of the two dimensions.</summary>
    public double R(int row, int column) => row < column ? _factors[column * rowCount + row] : row == column ? _diagonal[row] : 0;

    /// <summary>Factors a matrix given row by row. False if it holds a value that is not finite.</summary>
    public bool Factor(ReadOnlySpan<double> matrix)
    {
        for (int row = 0; row < rowCount; row++)
        {
            for (int column = 0; column < columnCount; column++)
                _factors[column * rowCount + row] = matrix[row * columnCount + column];
        }

        return Triangularise();
    }

    /// <summary>Factors a matrix given as the values of a pattern. False if one of them is not finite.</summary>
    public bool Factor(ReadOnlySpan<int> rowStarts, ReadOnlySpan<int> columns, ReadOnlySpan<double> values)
    {
        Array.Clear(_factors);
        for (int row = 0; row < rowCount; row++)
        {
            for (int entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++)
                _factors[columns[entry] * rowCount + row] = values[entry];
        }

        return Triangularise();
    }

    /// <summary>How many diagonal elements of R exceed <paramref name="tolerance"/> times the first.</summary>
    public int Rank(double tolerance)
    {
        int rank = 0;
        while (rank < _diagonal.Length && Math.Abs(_diagonal[rank]) > tolerance * Math.Abs(_diagonal[0]))
            rank++;
        return rank;
    }

    /// <summary>Overwrites b, which has one element a row, with Qᵀb.</summary>
    public void ApplyQTransposed(Span<double> b)
    {
        for (int k = 0; k < _diagonal.Length; k++)
            Reflect(k, b);
    }

    /// <summary>Overwrites b, which has one element a row, with Qb.</summary>
    public void ApplyQ(Span<double> b)
    {
        for (int k = _diagonal.Length - 1; k >= 0; k--)
            Reflect(k, b);
    }

    /// <summary>Overwrites b with the y of Ry = b, on the leading square of R that is as large as b.</summary>
    public void SolveR(Span<double> b)
    {
        for (int k = b.Length - 1; k >= 0; k--)
        {
            b[k] /= _diagonal[k];
            Vectors.AddScaled(-b[k], Column(k)[..k], b[..k]);
        }
    }

    /// <summary>Overwrites b with the y of Rᵀy = b, on the leading square of R that is as large as b.</summary>
    public void SolveRTransposed(Span<double> b)
    {
        for (int k = 0; k < b.Length; k++)
            b[k] = (b[k] - Vectors.Dot(Column(k)[..k], b[..k])) / _diagonal[k];
    }

    /// <summary>
    /// The x that minimises ‖Ax − b‖ using the first <paramref name="rank"/> columns in order; its other elements are zero.
    /// </summary>
    public void Solve(ReadOnlySpan<double> b, Span<double> x, int rank)
    {
        b[..rowCount].CopyTo(_work);
        ApplyQTransposed(_work);
        SolveR(_work.AsSpan(0, rank));
        for (int k = 0; k < columnCount; k++)
            x[_order[k]] = k < rank ? _work[k] : 0;
    }

    private Span<double> Column(int column) => _factors.AsSpan(column * rowCount, rowCount);

    private bool Triangularise()
    {
        for (int column = 0; column < columnCount; column++)
        {
            _order[column] = column;
            _measuredNorms[column] = _remainingNorms[column] = Vectors.Norm(Column(column));
            if (!double.IsFinite(_measuredNorms[column]))
                return false;
        }

        for (int k = 0; k < _diagonal.Length; k++)
        {
            BringLongestColumnTo(k);
            MakeReflection(k);
            for (int column = k + 1; column < columnCount; column++)
            {
                Reflect(k, Column(column));
                ShortenNorm(column, k);
            }
        }

        return true;
    }

    private void BringLongestColumnTo(int k)
    {
        int longest = k;
        for (int column = k + 1; column < columnCount; column++)
        {
            if (_remainingNorms[column] > _remainingNorms[longest])
                longest = column;
        }

        if (longest == k)
            return;
        Column(k).CopyTo(_work);
        Column(longest).CopyTo(Column(k));
        _work.CopyTo(Column(longest));
        (_order[k], _order[longest]) = (_order[longest], _order[k]);
        _remainingNorms[longest] = _remainingNorms[k];
        _measuredNorms[longest] = _measuredNorms[k];
    }

    private void MakeReflection(int k)
    {
        var v = Column(k)[k..];
        double norm = Math.CopySign(Vectors.Norm(v), v[0]);
        _diagonal[k] = -norm;
        if (norm == 0)
            return;
        for (int i = 0; i < v.Length; i++)
            v[i] /= norm;
        v[0] += 1;
    }

    private void Reflect(int k, Span<double> b)
    {
        var v = Column(k)[k..];
        var tail = b[k..rowCount];
        if (_diagonal[k] != 0)
            Vectors.AddScaled(-Vectors.Dot(v, tail) / v[0], v, tail);
    }

    // Pythagoras gives the norm below row k; once cancellation has eaten half of its digits it is measured again.
    private void ShortenNorm(int column, int k)
    {
        if (_remainingNorms[column] == 0)
            return;
        double share = Column(column)[k] / _remainingNorms[column];
        _remainingNorms[column] *= Math.Sqrt(Math.Max(0, 1 - share * share));
        if (_remainingNorms[column] < 1e-4 * _measuredNorms[column])
            _measuredNorms[column] = _remainingNorms[column] = Vectors.Norm(Column(column)[(k + 1)..]);
    }
}
