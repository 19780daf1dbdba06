using ExprSolve.Solvers.LinearAlgebra.Kernels;

namespace ExprSolve.Solvers.LinearAlgebra;

/// <summary>PA = LU with partial pivoting for a dense square matrix. One thread; only the constructor allocates.</summary>
internal sealed unsafe class DenseLu
{
    private readonly int size;
    private readonly int stride;
    private readonly double[] factors;
    private readonly int[] swaps;

    public DenseLu(int size)
    {
        this.size = size;
        // An odd number of cache lines between columns spreads a row over all the sets of the cache.
        stride = size < 64 ? size : (size + 7) & ~7 | 8;
        factors = new double[checked(stride * size + MatrixProduct.Slack)];
        swaps = new int[size];
    }

    /// <summary>Factors a matrix given row by row. False if a pivot is zero or not finite.</summary>
    public bool Factor(ReadOnlySpan<double> matrix)
    {
        // Eight rows at a time fill whole cache lines of each column.
        for (int top = 0; top < size; top += 8)
        {
            int bottom = Math.Min(top + 8, size);
            for (int column = 0; column < size; column++)
            {
                for (int row = top; row < bottom; row++)
                    factors[column * stride + row] = matrix[row * size + column];
            }
        }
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
                factors[columns[entry] * stride + row] = values[entry];
        }
        return Eliminate();
    }

    /// <summary>Overwrites b with the x of Ax = b.</summary>
    public void Solve(Span<double> b)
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

    /// <summary>Overwrites b with the x of Aᵀx = b.</summary>
    public void SolveTransposed(Span<double> b)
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

    private bool Eliminate()
    {
        fixed (double* a = factors)
        fixed (int* rows = swaps)
            return new Elimination(a, stride, size, size, threshold: 1, rows).Run() == size;
    }
}
