using ExprSolve.Solvers.LinearAlgebra.Kernels;

namespace ExprSolve.Solvers.LinearAlgebra;

/// <summary>
/// LU with partial pivoting for a dense square matrix. It is Aᵀ that is factored: the rows of A are then copied as they lie, and each pivot
/// is the largest of its equation, whatever that equation was multiplied by. On one thread only the constructor allocates.
/// </summary>
internal sealed unsafe class DenseLu
{
    // A smaller matrix is factored in about the time that it takes to wake a thread.
    private const int SizeWorthSharing = 300;

    private readonly ThreadTeam? _team;
    private readonly int _size;
    private readonly int _stride;
    private readonly double[] _factors;
    private readonly int[] _swaps;

    public DenseLu(int size, int threads = 1)
    {
        _team = size < SizeWorthSharing ? null : ThreadTeam.Of(threads);
        _size = size;

        // An odd number of cache lines between rows spreads a column over all the sets of the cache.
        _stride = size < 64 ? size : (size + 7) & ~7 | 8;

        // Every factorisation fills the matrix, and no result reads the padding, so a large one need not be cleared first.
        int length = checked(_stride * size);
        _factors = size < 64 ? new double[length] : GC.AllocateUninitializedArray<double>(length);
        _swaps = new int[size];
    }

    /// <summary>Factors a matrix given row by row. False if a pivot is zero or not finite.</summary>
    public bool Factor(ReadOnlySpan<double> matrix)
    {
        if (_stride == _size)
            matrix[..(_size * _size)].CopyTo(_factors);
        for (int row = 0; row < _size && _stride != _size; row++)
            matrix.Slice(row * _size, _size).CopyTo(_factors.AsSpan(row * _stride));
        return Eliminate();
    }

    /// <summary>Factors a matrix given as the values of a pattern. False if a pivot is zero or not finite.</summary>
    public bool Factor(ReadOnlySpan<int> rowStarts, ReadOnlySpan<int> columns, ReadOnlySpan<double> values)
    {
        if (columns.Length == _size * _size)
            return Factor(values);
        _factors.AsSpan().Clear();
        for (int row = 0; row < _size; row++)
        {
            for (int entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++)
                _factors[row * _stride + columns[entry]] = values[entry];
        }

        return Eliminate();
    }

    public Determinant FindDeterminant()
    {
        Determinant product = Determinant.One;
        for (int k = 0; k < _size; k++)
            product = (_swaps[k] == k ? product : product.Negated).Times(_factors[k * _stride + k]);
        return product;
    }

    /// <summary>Overwrites b with the x of Ax = b.</summary>
    public void Solve(Span<double> b)
    {
        fixed (double* a = _factors, x = b[.._size])
        {
            Forward(a, x);
            Backward(a, x);
            for (int k = _size - 1; k >= 0; k--)
                (x[k], x[_swaps[k]]) = (x[_swaps[k]], x[k]);
        }
    }

    /// <summary>Overwrites b with the x of Aᵀx = b.</summary>
    public void SolveTransposed(Span<double> b)
    {
        fixed (double* a = _factors, x = b[.._size])
        {
            for (int k = 0; k < _swaps.Length; k++)
                (x[k], x[_swaps[k]]) = (x[_swaps[k]], x[k]);
            for (nint k = 0; k < _size - 1; k++)
                Level1.AddScaled(-x[k], a + k * _stride + k + 1, x + k + 1, _size - k - 1);
            for (nint k = _size - 1; k >= 0; k--)
            {
                x[k] /= a[k * _stride + k];
                Level1.AddScaled(-x[k], a + k * _stride, x, k);
            }
        }
    }

    // Both sweeps take two or four rows at a time, which keeps more of the matrix on its way from memory.
    private void Forward(double* row, double* x)
    {
        nint k = 0;
        for (; _size >= LongColumns.LeastLength && k + 4 <= _size; k += 4, row += 4 * _stride)
        {
            var four = new FourColumns(row, _stride, shrink: 0, ahead: 4 * _stride);
            four.SubtractDots(x, k, x + k);
            for (nint i = 0; i < 4; i++)
                x[k + i] = (x[k + i] - Level1.Dot(row + i * _stride + k, x + k, i)) / four[k + i, i];
        }

        for (; k + 1 < _size; k += 2, row += 2 * _stride)
        {
            double* next = row + _stride;
            var (first, second) = Level1.DotTwo(row, next, x, k);
            x[k] = (x[k] - first) / row[k];
            x[k + 1] = (x[k + 1] - second - next[k] * x[k]) / next[k + 1];
        }

        if (k < _size)
            x[k] = (x[k] - Level1.Dot(row, x, k)) / row[k];
    }

    private void Backward(double* a, double* x)
    {
        nint k = _size - 1;
        for (; _size >= LongColumns.LeastLength && k >= 3; k -= 4)
        {
            var four = new FourColumns(a + (k - 3) * _stride + k + 1, _stride, shrink: 0, ahead: -4 * _stride);
            four.SubtractDots(x + k + 1, _size - k - 1, x + k - 3);
            for (nint i = k - 1; i >= k - 3; i--)
                x[i] -= Level1.Dot(a + i * _stride + i + 1, x + i + 1, k - i);
        }

        for (; k > 0; k -= 2)
        {
            double* row = a + k * _stride, before = row - _stride;
            var (first, second) = Level1.DotTwo(before + k + 1, row + k + 1, x + k + 1, _size - k - 1);
            x[k] -= second;
            x[k - 1] -= first + before[k] * x[k];
        }

        if (k == 0)
            x[0] -= Level1.Dot(a + 1, x + 1, _size - 1);
    }

    private bool Eliminate()
    {
        fixed (double* a = _factors)
        fixed (int* rows = _swaps)
            return new Elimination(a, _stride, _size, _size, threshold: 1, rows, _team).Run() == _size;
    }
}
