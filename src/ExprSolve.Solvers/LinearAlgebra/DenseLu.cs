using ExprSolve.Solvers.LinearAlgebra.Kernels;

namespace ExprSolve.Solvers.LinearAlgebra;

/// <summary>
/// LU with partial pivoting for a dense square matrix. It is Aᵀ that is factored: the rows of A are then copied as they lie, and each pivot
/// is the largest of its equation, whatever that equation was multiplied by. One thread; only the constructor allocates.
/// </summary>
internal sealed unsafe class DenseLu
{
    private readonly int size;
    private readonly int stride;
    private readonly double[] factors;
    private readonly int[] swaps;

    public DenseLu(int size)
    {
        this.size = size;
        // An odd number of cache lines between rows spreads a column over all the sets of the cache.
        stride = size < 64 ? size : (size + 7) & ~7 | 8;
        factors = new double[checked(stride * size + MatrixProduct.Slack)];
        swaps = new int[size];
    }

    /// <summary>Factors a matrix given row by row. False if a pivot is zero or not finite.</summary>
    public bool Factor(ReadOnlySpan<double> matrix)
    {
        if (stride == size)
            matrix[..(size * size)].CopyTo(factors);
        for (int row = 0; row < size && stride != size; row++)
            matrix.Slice(row * size, size).CopyTo(factors.AsSpan(row * stride));
        return Eliminate();
    }

    /// <summary>Factors a matrix given as the values of a pattern. False if a pivot is zero or not finite.</summary>
    public bool Factor(ReadOnlySpan<int> rowStarts, ReadOnlySpan<int> columns, ReadOnlySpan<double> values)
    {
        if (columns.Length == size * size)
            return Factor(values);
        factors.AsSpan().Clear();
        for (int row = 0; row < size; row++)
        {
            for (int entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++)
                factors[row * stride + columns[entry]] = values[entry];
        }
        return Eliminate();
    }

    /// <summary>Overwrites b with the x of Ax = b.</summary>
    public void Solve(Span<double> b)
    {
        fixed (double* a = factors, x = b[..size])
        {
            for (nint k = 0; k < size; k++)
                x[k] = (x[k] - Level1.Dot(a + k * stride, x, k)) / a[k * stride + k];
            for (nint k = size - 2; k >= 0; k--)
                x[k] -= Level1.Dot(a + k * stride + k + 1, x + k + 1, size - k - 1);
            for (int k = size - 1; k >= 0; k--)
                (x[k], x[swaps[k]]) = (x[swaps[k]], x[k]);
        }
    }

    /// <summary>Overwrites b with the x of Aᵀx = b.</summary>
    public void SolveTransposed(Span<double> b)
    {
        fixed (double* a = factors, x = b[..size])
        {
            for (int k = 0; k < swaps.Length; k++)
                (x[k], x[swaps[k]]) = (x[swaps[k]], x[k]);
            for (nint k = 0; k < size - 1; k++)
                Level1.AddScaled(-x[k], a + k * stride + k + 1, x + k + 1, size - k - 1);
            for (nint k = size - 1; k >= 0; k--)
            {
                x[k] /= a[k * stride + k];
                Level1.AddScaled(-x[k], a + k * stride, x, k);
            }
        }
    }

    private bool Eliminate()
    {
        fixed (double* a = factors)
        fixed (int* rows = swaps)
            return new Elimination(a, stride, size, size, threshold: 1, rows).Run() == size;
    }
}
