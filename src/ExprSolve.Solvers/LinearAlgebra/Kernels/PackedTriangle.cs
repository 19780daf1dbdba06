namespace ExprSolve.Solvers.LinearAlgebra.Kernels;

/// <summary>The leading columns of a lower triangle, packed without their diagonal, and the solves with them.</summary>
/// <param name="elements">The first column.</param>
/// <param name="size">The number of rows.</param>
/// <param name="pivots">The number of columns.</param>
/// <param name="scales">The reciprocals of the diagonal, or null if that is one.</param>
internal readonly unsafe struct PackedTriangle(double* elements, nint size, nint pivots, double* scales)
{
    // The leading columns that are taken four at a time. Short ones would not repay the wait for that code to be compiled.
    private nint GroupedPivots => size < LongColumns.LeastLength ? 0 : pivots & ~3;

    /// <summary>Where a column begins, in a triangle with so many rows: the length of all columns before it.</summary>
    public static nint Offset(nint size, nint column) => column * (2 * size - column - 1) / 2;

    /// <summary>Solves for the leading elements of x, and takes them out of the others.</summary>
    public void Forward(double* x)
    {
        nint k = 0;
        for (; k < GroupedPivots; k += 4)
        {
            FourColumns four = FourFrom(k, direction: 1);
            for (nint column = 0; column < 4; column++)
            {
                Scale(x, k + column);
                for (nint row = column + 1; row < 4; row++)
                    x[k + row] -= four[row - 4, column] * x[k + column];
            }

            four.SubtractFrom(x + k + 4, size - k - 4, x + k);
        }

        for (; k < pivots; k++)
        {
            Scale(x, k);
            Level1.AddScaled(-x[k], elements + Offset(size, k), x + k + 1, size - k - 1);
        }
    }

    /// <summary>Solves with the transpose for the leading elements of x. The others are known.</summary>
    public void Backward(double* x)
    {
        nint k = pivots - 1;
        for (; k >= GroupedPivots; k--)
        {
            x[k] -= Level1.Dot(elements + Offset(size, k), x + k + 1, size - k - 1);
            Scale(x, k);
        }

        for (k -= 3; k >= 0; k -= 4)
        {
            FourColumns four = FourFrom(k, direction: -1);
            four.SubtractDots(x + k + 4, size - k - 4, x + k);
            for (nint column = 3; column >= 0; column--)
            {
                for (nint row = column + 1; row < 4; row++)
                    x[k + column] -= four[row - 4, column] * x[k + row];
                Scale(x, k + column);
            }
        }
    }

    /// <summary>
    /// Columns k to k + 3, whose rows count from k + 4, the first that all four have. Their own small triangle thus has negative rows.
    /// </summary>
    private FourColumns FourFrom(nint k, int direction) =>
        new(elements + Offset(size, k) + 3, gap: size - k - 2, shrink: 1, ahead: direction * 4 * (size - k));

    private void Scale(double* x, nint k)
    {
        if (scales != null)
            x[k] *= scales[k];
    }
}
