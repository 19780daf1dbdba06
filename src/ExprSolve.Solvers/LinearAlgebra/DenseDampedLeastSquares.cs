namespace ExprSolve.Solvers.LinearAlgebra;

/// <summary>
/// The damped step from one pivoted QR of J. For each λ, rotations fold the rows √λ·I into R and leave a triangle S with
/// SᵀS = RᵀR + λI (Moré, 1978), so JᵀJ is never formed.
/// </summary>
internal sealed class DenseDampedLeastSquares : DampedLeastSquares
{
    // Rows of R this far below the first are rounding noise.
    private const double RankTolerance = 1e-15;

    private readonly SparsityPattern pattern;
    private readonly int size;
    private readonly DenseQr qr;
    private readonly double[] triangle;
    private readonly double[] cosines;
    private readonly double[] sines;
    private readonly double[] work;
    private int rank;
    private bool isDamped;

    public DenseDampedLeastSquares(SparsityPattern pattern)
    {
        this.pattern = pattern;
        size = pattern.ColumnCount;
        qr = new DenseQr(pattern.RowCount, size);
        triangle = new double[checked(size * size)];
        cosines = new double[size * (size + 1) / 2];
        sines = new double[cosines.Length];
        work = new double[Math.Max(pattern.RowCount, size)];
    }

    public override double FactorWork => (double)size * size * (pattern.RowCount + size / 3.0);

    public override bool SetMatrix(ReadOnlySpan<double> values)
    {
        if (!qr.Factor(pattern.RowStarts, pattern.Columns, values))
            return false;
        rank = qr.Rank(RankTolerance);
        return true;
    }

    public override bool Factor(double damping)
    {
        Array.Clear(triangle);
        for (int row = 0; row < rank; row++)
        {
            for (int column = row; column < size; column++)
                triangle[row * size + column] = qr.R(row, column);
        }

        // Without full rank, a damping too small to bend the step still picks the shortest one.
        double root = Math.Sqrt(damping);
        if (rank < size)
            root = Math.Max(root, rank == 0 ? 1e-150 : 1e-8 * Math.Abs(qr.R(rank - 1, rank - 1)));
        isDamped = root > 0;
        if (isDamped)
            FoldIn(root);
        return double.IsFinite(root);
    }

    public override void Solve(ReadOnlySpan<double> residuals, Span<double> step)
    {
        residuals[..pattern.RowCount].CopyTo(work);
        qr.ApplyQTransposed(work);
        var y = work.AsSpan(0, size);
        y[rank..].Clear();
        if (isDamped)
            RepeatRotations(y);
        for (int k = size - 1; k >= 0; k--)
        {
            y[k] = (y[k] - Vectors.Dot(RightOfDiagonal(k), y[(k + 1)..])) / triangle[k * size + k];
            step[qr.ColumnOrder[k]] = -y[k];
        }
    }

    public override double InverseForm(ReadOnlySpan<double> step)
    {
        var y = work.AsSpan(0, size);
        for (int k = 0; k < size; k++)
            y[k] = step[qr.ColumnOrder[k]];
        for (int k = 0; k < size; k++)
        {
            y[k] /= triangle[k * size + k];
            Vectors.AddScaled(-y[k], RightOfDiagonal(k), y[(k + 1)..]);
        }
        return Vectors.Dot(y, y);
    }

    private Span<double> RightOfDiagonal(int row) => triangle.AsSpan(row * size + row + 1, size - row - 1);

    private void FoldIn(double root)
    {
        var extra = work.AsSpan(0, size);
        int rotation = 0;
        for (int first = 0; first < size; first++)
        {
            extra[first..].Clear();
            extra[first] = root;
            for (int k = first; k < size; k++, rotation++)
            {
                (cosines[rotation], sines[rotation]) = Rotation(triangle[k * size + k], extra[k]);
                if (sines[rotation] != 0)
                    Vectors.Rotate(cosines[rotation], sines[rotation], triangle.AsSpan(k * size + k, size - k), extra[k..]);
            }
        }
    }

    private void RepeatRotations(Span<double> y)
    {
        int rotation = 0;
        for (int first = 0; first < size; first++)
        {
            double extra = 0;
            for (int k = first; k < size; k++, rotation++)
                (y[k], extra) = (cosines[rotation] * y[k] + sines[rotation] * extra, cosines[rotation] * extra - sines[rotation] * y[k]);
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
