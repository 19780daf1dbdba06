using System.Runtime.CompilerServices;
using ExprSolve.Solvers.LinearAlgebra.Kernels;

namespace ExprSolve.Solvers.LinearAlgebra.Sparse;

/// <summary>
/// The factors L and U of one part of a plan, front by front, and the solves with them. L is packed by columns and U by rows, so each is
/// read once from end to end, and the transposed solve is the same two sweeps with their roles exchanged.
/// </summary>
internal sealed unsafe class FrontalFactors
{
    // Up to this many pivots, gathering a front into a dense vector costs more than it saves.
    private const int FewPivots = 6;

    // The rows of U lie across the columns of a front. Beyond the size that the first-level cache holds, they are gathered for a band
    // of pivots and a few columns at a time.
    private const int LargestUnbanded = 128, BandHeight = 64, BandStep = 16;

    private readonly int _firstBlock;
    private readonly int[] _sizes;
    private readonly int[] _pivotCounts;
    private readonly Mark[] _blockStarts;
    private double[] _reciprocals;
    private double[] _halfway;
    private double[] _lower;
    private double[] _upper;
    private double[] _dense;

    // The positions of each front's rows and of its columns, pivots first.
    private int[] _rowLabels;
    private int[] _columnLabels;
    private int _blockCount, _frontCount, _pivotCount, _triangleLength;

    public FrontalFactors(PlanPart part)
    {
        _firstBlock = part.FirstBlock;
        _sizes = new int[part.FrontCount];
        _pivotCounts = new int[part.FrontCount];
        _blockStarts = new Mark[part.BlocksEnded + 1];
        _reciprocals = new double[part.PivotCount];
        _halfway = new double[part.PivotCount];
        _dense = new double[part.LargestSize];

        // A little room for delayed pivots saves a copy, and untouched pages cost nothing.
        _lower = GC.AllocateUninitializedArray<double>(FrontalPlan.ArrayLength(part.TriangleLength + part.TriangleLength / 16));
        _upper = GC.AllocateUninitializedArray<double>(_lower.Length);
        _rowLabels = GC.AllocateUninitializedArray<int>(FrontalPlan.ArrayLength(part.LabelCount + part.LabelCount / 16));
        _columnLabels = GC.AllocateUninitializedArray<int>(_rowLabels.Length);
    }

    /// <summary>Where the labels of the next front go.</summary>
    public int LabelCount { get; private set; }

    /// <summary>The largest sum of the squares of U off its diagonal in any front, which shows growth.</summary>
    public double UpperSquares { get; private set; }

    public int[] RowLabels => _rowLabels;

    public int[] ColumnLabels => _columnLabels;

    private Mark Reached => new(_frontCount, _pivotCount, _triangleLength, LabelCount);

    public void Clear() => (_blockCount, _frontCount, _pivotCount, _triangleLength, LabelCount, UpperSquares) = (0, 0, 0, 0, 0, 0);

    public void EndBlock() => _blockStarts[++_blockCount] = Reached;

    public void CopyLabels(FrontalFactors source, int from, int to, int count)
    {
        Array.Copy(source._rowLabels, from, _rowLabels, to, count);
        Array.Copy(source._columnLabels, from, _columnLabels, to, count);
    }

    /// <summary>Makes room for the next front.</summary>
    public void Reserve(int size, int candidates)
    {
        Buffers.Reserve(ref _rowLabels, (long)LabelCount + size);
        Buffers.Reserve(ref _columnLabels, (long)LabelCount + size);
        Buffers.Reserve(ref _dense, size);
        Buffers.Reserve(ref _reciprocals, _pivotCount + candidates);
        Buffers.Reserve(ref _halfway, _pivotCount + candidates);
        long length = _triangleLength + candidates * (2L * size - candidates - 1) / 2;
        Buffers.Reserve(ref _lower, length);
        Buffers.Reserve(ref _upper, length);
    }

    /// <summary>Keeps the pivot rows and columns of an eliminated front, whose labels are in place.</summary>
    public void Append(double* front, nint size, int pivots, ThreadTeam? team)
    {
        fixed (double* lower = _lower, upper = _upper)
        {
            double squares = size <= LargestUnbanded
                ? CopyPivots(front, size, pivots, lower + _triangleLength, upper + _triangleLength)
                : CopyBands(front, size, pivots, lower + _triangleLength, upper + _triangleLength, team);
            UpperSquares = Math.Max(UpperSquares, squares);
        }

        for (nint k = 0; k < pivots; k++)
            _reciprocals[_pivotCount++] = 1 / front[k * (size + 1)];
        _triangleLength += (int)PackedTriangle.Offset(size, pivots);
        _sizes[_frontCount] = (int)size;
        _pivotCounts[_frontCount++] = pivots;
        LabelCount += (int)size;
    }

    /// <summary>Divides a determinant by these pivots' reciprocals, and lists the rows and the columns that they took.</summary>
    public Determinant MultiplyPivots(Determinant product, List<int> rows, List<int> columns)
    {
        for (int front = 0, label = 0; front < _frontCount; label += _sizes[front++])
        {
            rows.AddRange(_rowLabels.AsSpan(label, _pivotCounts[front]));
            columns.AddRange(_columnLabels.AsSpan(label, _pivotCounts[front]));
        }

        foreach (double reciprocal in _reciprocals.AsSpan(0, _pivotCount))
            product = product.Over(reciprocal);
        return product;
    }

    /// <summary>This part's share of the solve with L, or with Uᵀ, for one block of b, which is indexed by position.</summary>
    public void Forward(int block, double* b, bool transposed)
    {
        fixed (double* triangle = transposed ? _upper : _lower, y = _halfway, scales = transposed ? _reciprocals : null, scratch = _dense)
        fixed (int* labels = transposed ? _columnLabels : _rowLabels)
            Forward(block, triangle, labels, b, y, scales, scratch);
    }

    /// <summary>Its share of the solve with U, or with Lᵀ, that follows once every part has gone forward.</summary>
    public void Backward(int block, double* x, bool transposed)
    {
        fixed (double* triangle = transposed ? _lower : _upper, y = _halfway, scales = transposed ? null : _reciprocals, scratch = _dense)
        fixed (int* labels = transposed ? _rowLabels : _columnLabels)
            Backward(block, triangle, labels, x, y, scales, scratch);
    }

    /// <returns>The sum of the squares of what goes to U.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double CopyPivots(double* front, nint size, int pivots, double* column, double* row)
    {
        double squares = 0;
        for (nint count = size - 1; count >= size - pivots; column += count, row += count, count--, front += size + 1)
        {
            double* right = front + size;
            for (nint i = 0; i < count; i++, right += size)
            {
                column[i] = front[i + 1];
                row[i] = *right;
                squares += *right * *right;
            }
        }

        return squares;
    }

    /// <inheritdoc cref="CopyPivots"/>
    private double CopyBands(double* front, nint size, int pivots, double* lower, double* upper, ThreadTeam? team)
    {
        int bands = (pivots + BandHeight - 1) / BandHeight;
        if (team is not null && bands > 1)
            ShareBands(front, size, pivots, lower, upper, bands, team);
        else
        {
            for (int band = 0; band < bands; band++)
                _dense[band] = CopyBand(front, size, pivots, lower, upper, band);
        }

        double squares = 0;
        foreach (double ofBand in _dense.AsSpan(0, bands))
            squares += ofBand;
        return squares;
    }

    private void ShareBands(double* front, nint size, int pivots, double* lower, double* upper, int bands, ThreadTeam team) =>
        team.Run(bands, (band, _) => _dense[band] = CopyBand(front, size, pivots, lower, upper, band));

    /// <inheritdoc cref="CopyPivots"/>
    private static double CopyBand(double* front, nint size, int pivots, double* lower, double* upper, int band)
    {
        nint first = band * BandHeight, end = Math.Min(pivots, first + BandHeight);
        for (nint k = first; k < end; k++)
            Level1.Copy(front + k * (size + 1) + 1, lower + PackedTriangle.Offset(size, k), size - k - 1);
        for (nint left = first + 1; left < size; left += BandStep)
        {
            nint right = Math.Min(size, left + BandStep);
            for (nint k = first; k < end; k++)
            {
                double* row = upper + PackedTriangle.Offset(size, k) - k - 1;
                for (nint column = Math.Max(left, k + 1); column < right; column++)
                    row[column] = front[column * size + k];
            }
        }

        double* rows = upper + PackedTriangle.Offset(size, first);
        return Level1.Dot(rows, rows, PackedTriangle.Offset(size, end) - PackedTriangle.Offset(size, first));
    }

    /// <summary>
    /// Solves with a lower triangle whose diagonal has the given reciprocals, or is one if they are null. Both sweeps take two pivots at a
    /// time, which halves the traffic on the vector and the number of short loops.
    /// </summary>
    private void Forward(int block, double* triangle, int* labels, double* b, double* y, double* scales, double* scratch)
    {
        Mark start = StartOf(block);
        triangle += start.Element;
        labels += start.Label;
        for (nint front = start.Front, done = start.Pivot, end = EndOf(block).Front; front < end; labels += _sizes[front++])
        {
            nint size = _sizes[front], pivots = _pivotCounts[front], k = 0;
            if (pivots > FewPivots && size >= LongColumns.LeastLength)
            {
                Gather(b, labels, scratch, 0, size);
                new PackedTriangle(triangle, size, pivots, scales == null ? null : scales + done).Forward(scratch);
                Level1.Copy(scratch, y + done, pivots);
                Scatter(scratch, labels, b, pivots, size);
                triangle += PackedTriangle.Offset(size, pivots);
                done += pivots;
                continue;
            }

            if (pivots > FewPivots)
            {
                Gather(b, labels, scratch, 0, size);
                for (; k + 1 < pivots; triangle += 2 * (size - k) - 3, k += 2, done += 2)
                {
                    double first = y[done] = Scaled(scratch[k], scales, done);
                    double second = y[done + 1] = Scaled(scratch[k + 1] - *triangle * first, scales, done + 1);
                    Level1.SubtractTwo(first, triangle + 1, second, triangle + size - k - 1, scratch + k + 2, size - k - 2);
                }

                Scatter(scratch, labels, b, k, size);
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
        Mark end = EndOf(block);
        triangle += end.Element;
        labels += end.Label;
        for (nint front = end.Front - 1, done = end.Pivot - 1, start = StartOf(block).Front; front >= start; front--)
        {
            nint size = _sizes[front], k = _pivotCounts[front] - 1;
            labels -= size;
            if (k >= FewPivots && size >= LongColumns.LeastLength)
            {
                nint pivots = k + 1;
                triangle -= PackedTriangle.Offset(size, pivots);
                done -= pivots;
                Level1.Copy(y + done + 1, scratch, pivots);
                Gather(x, labels, scratch, pivots, size);
                new PackedTriangle(triangle, size, pivots, scales == null ? null : scales + done + 1).Backward(scratch);
                Scatter(scratch, labels, x, 0, pivots);
                continue;
            }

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

    private Mark StartOf(int block) => _blockStarts[block - _firstBlock];

    // The last block may go on in the next part.
    private Mark EndOf(int block) => block - _firstBlock < _blockCount ? StartOf(block + 1) : Reached;

    private static double Scaled(double value, double* scales, nint index) => scales == null ? value : value * scales[index];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Gather(double* source, int* labels, double* target, nint first, nint end)
    {
        for (nint i = first; i < end; i++)
            target[i] = source[labels[i]];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Scatter(double* source, int* labels, double* target, nint first, nint end)
    {
        for (nint i = first; i < end; i++)
            target[labels[i]] = source[i];
    }

    /// <summary>How far each list had got.</summary>
    private readonly record struct Mark(int Front, int Pivot, int Element, int Label);
}
