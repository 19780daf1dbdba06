namespace ExprSolve.Solvers.LinearAlgebra;

/// <summary>PA = LU with partial pivoting for a dense square matrix. One thread; only the constructor allocates.</summary>
internal sealed class DenseLu
{
    private readonly int size;
    private readonly int stride;
    private readonly double[] factors;
    private readonly int[] swaps;

    public DenseLu(int size)
    {
        this.size = size;
        stride = size;
        factors = new double[checked(stride * size)];
        swaps = new int[size];
    }

    /// <summary>Factors a matrix given row by row. False if a pivot is zero or not finite.</summary>
    public bool Factor(ReadOnlySpan<double> matrix)
    {
        for (int row = 0; row < size; row++)
        {
            for (int column = 0; column < size; column++)
                factors[column * stride + row] = matrix[row * size + column];
        }
        return Eliminate();
    }

    /// <summary>Factors a matrix given as the values of a pattern. False if a pivot is zero or not finite.</summary>
    public bool Factor(ReadOnlySpan<int> rowStarts, ReadOnlySpan<int> columns, ReadOnlySpan<double> values)
    {
        Array.Clear(factors);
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
        for (int k = 0; k < size; k++)
            (b[k], b[swaps[k]]) = (b[swaps[k]], b[k]);
        for (int k = 0; k < size; k++)
        {
            for (int i = k + 1; i < size; i++)
                b[i] -= factors[k * stride + i] * b[k];
        }
        for (int k = size - 1; k >= 0; k--)
        {
            b[k] /= factors[k * stride + k];
            for (int i = 0; i < k; i++)
                b[i] -= factors[k * stride + i] * b[k];
        }
    }

    /// <summary>Overwrites b with the x of Aᵀx = b.</summary>
    public void SolveTransposed(Span<double> b)
    {
        for (int k = 0; k < size; k++)
        {
            for (int i = 0; i < k; i++)
                b[k] -= factors[k * stride + i] * b[i];
            b[k] /= factors[k * stride + k];
        }
        for (int k = size - 1; k >= 0; k--)
        {
            for (int i = k + 1; i < size; i++)
                b[k] -= factors[k * stride + i] * b[i];
        }
        for (int k = size - 1; k >= 0; k--)
            (b[k], b[swaps[k]]) = (b[swaps[k]], b[k]);
    }

    private bool Eliminate()
    {
        var a = factors;
        for (int k = 0; k < size; k++)
        {
            int best = k;
            for (int i = k + 1; i < size; i++)
            {
                if (Math.Abs(a[k * stride + i]) > Math.Abs(a[k * stride + best]))
                    best = i;
            }
            swaps[k] = best;
            double pivot = a[k * stride + best];
            if (pivot == 0 || !double.IsFinite(pivot))
                return false;
            for (int j = 0; j < size; j++)
                (a[j * stride + k], a[j * stride + best]) = (a[j * stride + best], a[j * stride + k]);
            for (int i = k + 1; i < size; i++)
                a[k * stride + i] /= pivot;
            for (int j = k + 1; j < size; j++)
            {
                for (int i = k + 1; i < size; i++)
                    a[j * stride + i] -= a[k * stride + i] * a[j * stride + k];
            }
        }
        return true;
    }
}
