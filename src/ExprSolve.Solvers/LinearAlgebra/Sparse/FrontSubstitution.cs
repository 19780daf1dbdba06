using System.Runtime.CompilerServices;
using ExprSolve.Solvers.LinearAlgebra.Kernels;

namespace ExprSolve.Solvers.LinearAlgebra.Sparse;

/// <summary>
/// The two sweeps of a solve with <see cref="FrontalFactors"/>. A front with few pivots works on the vector in place. Any other is gathered
/// into a dense one, and a long one then goes to a <see cref="PackedTriangle"/>. The rest take two pivots at a time, which halves the
/// traffic on the vector and the number of short loops.
/// </summary>
/// <param name="sizes">The number of rows of each front.</param>
/// <param name="pivotCounts">The number of its pivots.</param>
/// <param name="vector">By position: b before the forward sweep, and x after the backward one.</param>
/// <param name="halfway">By pivot: what the forward sweep hands to the backward one.</param>
/// <param name="scales">By pivot: the reciprocals of the triangle's diagonal, or null if that is one.</param>
/// <param name="dense">Scratch, with room for the rows of any front.</param>
internal readonly unsafe ref struct FrontSubstitution(
    int[] sizes, int[] pivotCounts, double* vector, double* halfway, double* scales, double* dense)
{
    // Up to this many pivots, gathering a front into a dense vector costs more than it saves.
    private const int FewPivots = 6;

    /// <summary>Solves with a lower triangle. The count of earlier pivots, the triangle and the labels are at the first front.</summary>
    public void Forward(int firstFront, int endFront, nint done, double* triangle, int* labels)
    {
        for (int front = firstFront; front < endFront; front++)
        {
            nint size = sizes[front], pivots = pivotCounts[front];
            if (pivots <= FewPivots)
                triangle = ForwardInPlace(triangle, labels, size, pivots, done);
            else if (size < LongColumns.LeastLength)
                triangle = ForwardGathered(triangle, labels, size, pivots, done);
            else
                triangle = ForwardLong(triangle, labels, size, pivots, done);
            labels += size;
            done += pivots;
        }
    }

    /// <summary>Solves with an upper triangle. The count of pivots, the triangle and the labels are at the end of the last front.</summary>
    public void Backward(int firstFront, int endFront, nint done, double* triangle, int* labels)
    {
        for (int front = endFront - 1; front >= firstFront; front--)
        {
            nint size = sizes[front], pivots = pivotCounts[front];
            labels -= size;
            done -= pivots;
            if (pivots <= FewPivots)
                triangle = BackwardInPlace(triangle, labels, size, pivots, done);
            else if (size < LongColumns.LeastLength)
                triangle = BackwardGathered(triangle, labels, size, pivots, done);
            else
                triangle = BackwardLong(triangle, labels, size, pivots, done);
        }
    }

    // Each of the following takes one front, which has so many pivots done before it, and returns the other end of its triangle.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double* ForwardInPlace(double* triangle, int* labels, nint size, nint pivots, nint done)
    {
        double* b = vector;
        nint k = 0;
        for (; k + 1 < pivots; k += 2)
        {
            double first = Keep(b[labels[k]], done + k);
            double second = Keep(b[labels[k + 1]] - *triangle * first, done + k + 1);

            // The two columns, indexed by row.
            double* one = triangle - k - 1, other = one + size - k - 2;
            for (nint i = k + 2; i < size; i++)
                b[labels[i]] -= one[i] * first + other[i] * second;
            triangle += LengthOfPair(size, k);
        }

        return k < pivots ? ForwardOddPivot(triangle, labels, size, k, done) : triangle;
    }

    private double* ForwardGathered(double* triangle, int* labels, nint size, nint pivots, nint done)
    {
        double* b = dense;
        Gather(labels, 0, size);
        nint k = 0;
        for (; k + 1 < pivots; k += 2)
        {
            double first = Keep(b[k], done + k);
            double second = Keep(b[k + 1] - *triangle * first, done + k + 1);
            Level1.SubtractTwo(first, triangle + 1, second, triangle + size - k - 1, b + k + 2, size - k - 2);
            triangle += LengthOfPair(size, k);
        }

        Scatter(labels, k, size);
        return k < pivots ? ForwardOddPivot(triangle, labels, size, k, done) : triangle;
    }

    private double* ForwardLong(double* triangle, int* labels, nint size, nint pivots, nint done)
    {
        Gather(labels, 0, size);
        new PackedTriangle(triangle, size, pivots, ScalesFrom(done)).Forward(dense);
        Level1.Copy(dense, halfway + done, pivots);
        Scatter(labels, pivots, size);
        return triangle + PackedTriangle.Offset(size, pivots);
    }

    /// <summary>Pivot k, the last of its front, when the pairs have left it over.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double* ForwardOddPivot(double* column, int* labels, nint size, nint k, nint done)
    {
        double* b = vector;
        double last = Keep(b[labels[k]], done + k);
        for (nint i = k + 1; i < size; i++)
            b[labels[i]] -= *column++ * last;
        return column;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double* BackwardInPlace(double* triangle, int* labels, nint size, nint pivots, nint done)
    {
        double* x = vector;
        nint k = pivots - 1;
        for (; k > 0; k -= 2)
        {
            triangle -= LengthOfPair(size, k - 1);

            // Rows k − 1 and k, indexed by column.
            double* one = triangle - k, other = one + size - k - 1;
            double first = halfway[done + k - 1], second = halfway[done + k];
            for (nint i = size - 1; i > k; i--)
            {
                double known = x[labels[i]];
                first -= one[i] * known;
                second -= other[i] * known;
            }

            second = Scaled(second, done + k);
            x[labels[k]] = second;
            x[labels[k - 1]] = Scaled(first - *triangle * second, done + k - 1);
        }

        return k == 0 ? BackwardOddPivot(triangle, labels, size, done) : triangle;
    }

    private double* BackwardGathered(double* triangle, int* labels, nint size, nint pivots, nint done)
    {
        double* x = dense;
        Gather(labels, pivots, size);
        nint k = pivots - 1;
        for (; k > 0; k -= 2)
        {
            triangle -= LengthOfPair(size, k - 1);
            var known = Level1.DotTwo(triangle + 1, triangle + size - k, x + k + 1, size - k - 1);
            double second = Scaled(halfway[done + k] - known.Second, done + k);
            double first = Scaled(halfway[done + k - 1] - known.First - *triangle * second, done + k - 1);
            vector[labels[k]] = x[k] = second;
            vector[labels[k - 1]] = x[k - 1] = first;
        }

        return k == 0 ? BackwardOddPivot(triangle, labels, size, done) : triangle;
    }

    private double* BackwardLong(double* triangle, int* labels, nint size, nint pivots, nint done)
    {
        triangle -= PackedTriangle.Offset(size, pivots);
        Level1.Copy(halfway + done, dense, pivots);
        Gather(labels, pivots, size);
        new PackedTriangle(triangle, size, pivots, ScalesFrom(done)).Backward(dense);
        Scatter(labels, 0, pivots);
        return triangle;
    }

    /// <summary>The first pivot of a front, when the pairs have left it over.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double* BackwardOddPivot(double* row, int* labels, nint size, nint done)
    {
        double* x = vector;
        double sum = halfway[done];
        for (nint i = size - 1; i > 0; i--)
            sum -= *--row * x[labels[i]];
        x[labels[0]] = Scaled(sum, done);
        return row;
    }

    /// <summary>The elements of columns k and k + 1 below the diagonal.</summary>
    private static nint LengthOfPair(nint size, nint k) => 2 * (size - k) - 3;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Scaled(double value, nint pivot) => scales == null ? value : value * scales[pivot];

    /// <summary>Scales a result of the forward sweep, and keeps it for the backward one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Keep(double value, nint pivot) => halfway[pivot] = Scaled(value, pivot);

    private double* ScalesFrom(nint pivot) => scales == null ? null : scales + pivot;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Gather(int* labels, nint first, nint end)
    {
        double* source = vector, target = dense;
        for (nint i = first; i < end; i++)
            target[i] = source[labels[i]];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Scatter(int* labels, nint first, nint end)
    {
        double* source = dense, target = vector;
        for (nint i = first; i < end; i++)
            target[labels[i]] = source[i];
    }
}
