using System.Runtime.CompilerServices;
using ExprSolve.Solvers.LinearAlgebra.Kernels;

namespace ExprSolve.Solvers.LinearAlgebra.Sparse;

/// <summary>
/// The factors L and U front by front, and the solves with them. L is packed by columns and U by rows, so each is read once from end to
/// end, and the transposed solve is the same two sweeps with their roles exchanged.
/// </summary>
internal sealed unsafe class FrontalFactors
{
    // Up to this many pivots, gathering a front into a dense vector costs more than it saves.
    private const int FewPivots = 6;

    private readonly int[] sizes;
    private readonly int[] pivotCounts;
    private readonly Mark[] blockStarts;
    private readonly double[] reciprocals;
    private readonly double[] halfway;
    private double[] lower;
    private double[] upper;
    private double[] dense;

    // The positions of each front's rows and of its columns, pivots first.
    private int[] rowLabels;
    private int[] columnLabels;
    private int blockCount, frontCount, pivotCount, triangleLength;

    public FrontalFactors(FrontalPlan plan)
    {
        (sizes, pivotCounts) = (new int[plan.Fronts.Length], new int[plan.Fronts.Length]);
        blockStarts = new Mark[plan.BlockCount + 1];
        (reciprocals, halfway, dense) = (new double[plan.Size], new double[plan.Size], new double[plan.LargestSize]);

        // A little room for delayed pivots saves a copy, and untouched pages cost nothing.
        lower = GC.AllocateUninitializedArray<double>(FrontalPlan.ArrayLength(plan.TriangleLength + plan.TriangleLength / 16));
        upper = GC.AllocateUninitializedArray<double>(lower.Length);
        long labelCount = (long)plan.Size + plan.Borders.Length;
        rowLabels = GC.AllocateUninitializedArray<int>(FrontalPlan.ArrayLength(labelCount + labelCount / 16));
        columnLabels = GC.AllocateUninitializedArray<int>(rowLabels.Length);
    }

    /// <summary>Where the labels of the next front go.</summary>
    public int LabelCount { get; private set; }

    public int[] RowLabels => rowLabels;

    public int[] ColumnLabels => columnLabels;

    public void Clear() => (blockCount, frontCount, pivotCount, triangleLength, LabelCount) = (0, 0, 0, 0, 0);

    public void EndBlock() => blockStarts[++blockCount] = new Mark(frontCount, pivotCount, triangleLength, LabelCount);

    public int FirstPosition(int block) => blockStarts[block].Pivot;

    public void CopyLabels(int source, int target, int count)
    {
        Array.Copy(rowLabels, source, rowLabels, target, count);
        Array.Copy(columnLabels, source, columnLabels, target, count);
    }

    /// <summary>Makes room for the next front.</summary>
    public void Reserve(int size, int candidates)
    {
        Buffers.Reserve(ref rowLabels, (long)LabelCount + size);
        Buffers.Reserve(ref columnLabels, (long)LabelCount + size);
        Buffers.Reserve(ref dense, size);
        long length = triangleLength + candidates * (2L * size - candidates - 1) / 2;
        Buffers.Reserve(ref lower, length);
        Buffers.Reserve(ref upper, length);
    }

    /// <summary>Keeps the pivot rows and columns of an eliminated front, whose labels are in place.</summary>
    public void Append(double* front, nint size, int pivots)
    {
        fixed (double* lowerStart = lower, upperStart = upper)
        {
            double* column = lowerStart + triangleLength, row = upperStart + triangleLength;
            for (nint count = size - 1; count >= size - pivots; column += count, row += count, count--, front += size + 1)
            {
                reciprocals[pivotCount++] = 1 / *front;
                double* right = front + size;
                for (nint i = 0; i < count; i++, right += size)
                    (column[i], row[i]) = (front[i + 1], *right);
            }
            triangleLength = (int)(column - lowerStart);
        }
        (sizes[frontCount], pivotCounts[frontCount]) = ((int)size, pivots);
        frontCount++;
        LabelCount += (int)size;
    }

    /// <summary>Overwrites one block of b with the x of LUx = b, or of (LU)ᵀx = b. Both are indexed by position.</summary>
    public void Solve(int block, Span<double> b, bool transposed)
    {
        fixed (double* vector = b[..halfway.Length], l = lower, u = upper, y = halfway, scales = reciprocals, scratch = dense)
        fixed (int* rows = rowLabels, columns = columnLabels)
        {
            Forward(block, transposed ? u : l, transposed ? columns : rows, vector, y, transposed ? scales : null, scratch);
            Backward(block, transposed ? l : u, transposed ? rows : columns, vector, y, transposed ? null : scales, scratch);
        }
    }

    /// <summary>
    /// Solves with a lower triangle whose diagonal has the given reciprocals, or is one if they are null. Both sweeps take two pivots at a
    /// time, which halves the traffic on the vector and the number of short loops.
    /// </summary>
    private void Forward(int block, double* triangle, int* labels, double* b, double* y, double* scales, double* scratch)
    {
        Mark start = blockStarts[block];
        triangle += start.Element;
        labels += start.Label;
        for (nint front = start.Front, done = start.Pivot, end = blockStarts[block + 1].Front; front < end; labels += sizes[front++])
        {
            nint size = sizes[front], pivots = pivotCounts[front], k = 0;
            if (pivots > FewPivots)
            {
                Gather(b, labels, scratch, 0, size);
                for (; k + 1 < pivots; triangle += 2 * (size - k) - 3, k += 2, done += 2)
                {
                    double first = y[done] = Scaled(scratch[k], scales, done);
                    double second = y[done + 1] = Scaled(scratch[k + 1] - *triangle * first, scales, done + 1);
                    Level1.SubtractTwo(first, triangle + 1, second, triangle + size - k - 1, scratch + k + 2, size - k - 2);
                }
                for (nint i = k; i < size; i++)
                    b[labels[i]] = scratch[i];
            }
            for (; k + 1 < pivots; triangle += 2 * (size - k) - 3, k += 2, done += 2)
            {
                double first = y[done] = Scaled(b[labels[k]], scales, done);
                double second = y[done + 1] = Scaled(b[labels[k + 1]] - *triangle * first, scales, done + 1);
                double* one = triangle - k - 1, other = one + size - k - 2;
                for (nint i = k + 2; i < size; i++)
                    b[labels[i]] -= one[i] * first + other[i] * second;
            }
            if (k < pivots)
            {
                double last = y[done] = Scaled(b[labels[k]], scales, done++);
                for (nint i = k + 1; i < size; i++)
                    b[labels[i]] -= *triangle++ * last;
            }
        }
    }

    private void Backward(int block, double* triangle, int* labels, double* x, double* y, double* scales, double* scratch)
    {
        Mark end = blockStarts[block + 1];
        triangle += end.Element;
        labels += end.Label;
        for (nint front = end.Front - 1, done = end.Pivot - 1, start = blockStarts[block].Front; front >= start; front--)
        {
            nint size = sizes[front], k = pivotCounts[front] - 1;
            labels -= size;
            if (k >= FewPivots)
            {
                Gather(x, labels, scratch, k + 1, size);
                for (; k > 0; k -= 2, done -= 2)
                {
                    triangle -= 2 * (size - k) - 1;
                    var (first, second) = Level1.DotTwo(triangle + 1, triangle + size - k, scratch + k + 1, size - k - 1);
                    x[labels[k]] = scratch[k] = second = Scaled(y[done] - second, scales, done);
                    x[labels[k - 1]] = scratch[k - 1] = Scaled(y[done - 1] - first - *triangle * second, scales, done - 1);
                }
            }
            for (; k > 0; k -= 2, done -= 2)
            {
                triangle -= 2 * (size - k) - 1;
                double* one = triangle - k, other = one + size - k - 1;
                double first = y[done - 1], second = y[done];
                for (nint i = size - 1; i > k; i--)
                    (first, second) = (first - one[i] * x[labels[i]], second - other[i] * x[labels[i]]);
                x[labels[k]] = second = Scaled(second, scales, done);
                x[labels[k - 1]] = Scaled(first - *triangle * second, scales, done - 1);
            }
            if (k == 0)
            {
                double sum = y[done];
                for (nint i = size - 1; i > 0; i--)
                    sum -= *--triangle * x[labels[i]];
                x[labels[0]] = Scaled(sum, scales, done--);
            }
        }
    }

    private static double Scaled(double value, double* scales, nint index) => scales == null ? value : value * scales[index];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Gather(double* source, int* labels, double* target, nint first, nint end)
    {
        for (nint i = first; i < end; i++)
            target[i] = source[labels[i]];
    }

    /// <summary>How far each list had got.</summary>
    private readonly record struct Mark(int Front, int Pivot, int Element, int Label);
}
