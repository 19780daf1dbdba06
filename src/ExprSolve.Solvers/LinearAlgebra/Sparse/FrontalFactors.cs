using System.Runtime.CompilerServices;
using ExprSolve.Solvers.LinearAlgebra.Kernels;

namespace ExprSolve.Solvers.LinearAlgebra.Sparse;

/// <summary>
/// The factors L and U of one part of a plan, front by front. L is packed by columns and U by rows, so a <see cref="FrontSubstitution"/>
/// reads each once from end to end, and the transposed solve is the same two sweeps with their roles exchanged.
/// </summary>
internal sealed unsafe class FrontalFactors
{
    // A share beyond the plan, which saves a copy when a few pivots are delayed.
    private const double RoomForDelays = 1.0 / 16;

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

    // The sum of the squares of each band of the present front. They are added in order, whichever threads have formed them.
    private double[] _bandSquares = [];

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
        _lower = Buffers.Uncleared<double>(part.TriangleLength, RoomForDelays);
        _upper = Buffers.Uncleared<double>(part.TriangleLength, RoomForDelays);
        _rowLabels = Buffers.Uncleared<int>(part.LabelCount, RoomForDelays);
        _columnLabels = Buffers.Uncleared<int>(part.LabelCount, RoomForDelays);
    }

    /// <summary>Where the labels of the next front go.</summary>
    public int LabelCount { get; private set; }

    /// <summary>The largest sum of the squares of U off its diagonal in any front, which shows growth.</summary>
    public double UpperSquares { get; private set; }

    public int[] RowLabels => _rowLabels;

    public int[] ColumnLabels => _columnLabels;

    private Mark Reached => new(_frontCount, _pivotCount, _triangleLength, LabelCount);

    public void Clear()
    {
        _blockCount = _frontCount = _pivotCount = _triangleLength = LabelCount = 0;
        UpperSquares = 0;
    }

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
        long length = (long)_triangleLength + PackedTriangle.Offset(size, candidates);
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
        Mark start = StartOf(block);
        fixed (double* triangle = transposed ? _upper : _lower, y = _halfway, scales = transposed ? _reciprocals : null, scratch = _dense)
        fixed (int* labels = transposed ? _columnLabels : _rowLabels)
        {
            new FrontSubstitution(_sizes, _pivotCounts, b, y, scales, scratch)
                .Forward(start.Front, EndOf(block).Front, start.Pivot, triangle + start.Element, labels + start.Label);
        }
    }

    /// <summary>Its share of the solve with U, or with Lᵀ, that follows once every part has gone forward.</summary>
    public void Backward(int block, double* x, bool transposed)
    {
        Mark end = EndOf(block);
        fixed (double* triangle = transposed ? _lower : _upper, y = _halfway, scales = transposed ? null : _reciprocals, scratch = _dense)
        fixed (int* labels = transposed ? _rowLabels : _columnLabels)
        {
            new FrontSubstitution(_sizes, _pivotCounts, x, y, scales, scratch)
                .Backward(StartOf(block).Front, end.Front, end.Pivot, triangle + end.Element, labels + end.Label);
        }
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
        Buffers.Reserve(ref _bandSquares, bands);
        if (team is not null && bands > 1)
            ShareBands(front, size, pivots, lower, upper, bands, team);
        else
        {
            for (int band = 0; band < bands; band++)
                _bandSquares[band] = CopyBand(front, size, pivots, lower, upper, band);
        }

        double squares = 0;
        foreach (double ofBand in _bandSquares.AsSpan(0, bands))
            squares += ofBand;
        return squares;
    }

    private void ShareBands(double* front, nint size, int pivots, double* lower, double* upper, int bands, ThreadTeam team) =>
        team.Run(bands, (band, _) => _bandSquares[band] = CopyBand(front, size, pivots, lower, upper, band));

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

    private Mark StartOf(int block) => _blockStarts[block - _firstBlock];

    // The last block may go on in the next part.
    private Mark EndOf(int block) => block - _firstBlock < _blockCount ? StartOf(block + 1) : Reached;

    /// <summary>How far each list had got.</summary>
    private readonly record struct Mark(int Front, int Pivot, int Element, int Label);
}
