using ExprSolve.Solvers.LinearAlgebra.Kernels;

namespace ExprSolve.Solvers.LinearAlgebra.Sparse;

/// <summary>
/// The factors of LDLᵀ for one part of a plan, front by front, and the solve with them. L is packed by columns, and D is kept as its
/// inverse.
/// </summary>
internal sealed unsafe class SymmetricFactors(PlanPart part)
{
    // Up to this many pivots, gathering a front into a dense vector costs more than it saves.
    private const int FewPivots = 6;

    // A share beyond the plan, which saves a copy when pivots are delayed. An indefinite matrix delays more of them than an LU does.
    private const double RoomForDelays = 1.0 / 8;

    private readonly int[] _sizes = new int[part.FrontCount];
    private readonly int[] _pivotCounts = new int[part.FrontCount];

    // D⁻¹ is tridiagonal in the order of the pivots. These three have a zero before the first pivot, and room after the last.
    private double[] _diagonal = new double[part.PivotCount + 2];
    private double[] _couplings = new double[part.PivotCount + 2];
    private double[] _halfway = new double[part.PivotCount + 2];

    private double[] _lower = Buffers.Uncleared<double>(part.TriangleLength, RoomForDelays);
    private int[] _labels = Buffers.Uncleared<int>(part.LabelCount, RoomForDelays);
    private double[] _dense = new double[part.LargestSize];
    private int _frontCount;

    /// <summary>The positions of each front's rows, pivots first.</summary>
    public int[] Labels => _labels;

    /// <summary>Where the labels of the next front go.</summary>
    public int LabelCount { get; private set; }

    public int PivotCount { get; private set; }

    /// <summary>How many eigenvalues of D are negative.</summary>
    public int Negative { get; set; }

    public int Zero { get; set; }

    /// <summary>Roughly the multiplications so far. Whole numbers have the same sum however the plan is divided.</summary>
    public long Work { get; set; }

    /// <summary>The elements of L below its diagonal.</summary>
    public int Length { get; private set; }

    /// <summary>Where the next front's elimination writes the couplings of its 2×2 pivots.</summary>
    public ref double NextCoupling => ref _couplings[PivotCount + 1];

    /// <summary>The number of rows of each front.</summary>
    public ReadOnlySpan<int> Sizes => _sizes.AsSpan(0, _frontCount);

    public ReadOnlySpan<int> PivotCounts => _pivotCounts.AsSpan(0, _frontCount);

    /// <summary>L below its diagonal, by columns in the order of the pivots.</summary>
    public ReadOnlySpan<double> Lower => _lower.AsSpan(0, Length);

    /// <summary>The elements (k, k) and (k + 1, k) of D⁻¹.</summary>
    public (double Diagonal, double Coupling) InverseOfPivot(int k) => (_diagonal[k + 1], _couplings[k + 1]);

    public void Clear() => Work = _frontCount = LabelCount = PivotCount = Length = Negative = Zero = 0;

    /// <summary>Makes room for the next front.</summary>
    public void Reserve(int size, int candidates)
    {
        Buffers.Reserve(ref _labels, (long)LabelCount + size);
        Buffers.Reserve(ref _dense, size);
        Buffers.Reserve(ref _diagonal, PivotCount + candidates + 2);
        Buffers.Reserve(ref _couplings, PivotCount + candidates + 2);
        Buffers.Reserve(ref _halfway, PivotCount + candidates + 2);
        Buffers.Reserve(ref _lower, (long)Length + PackedTriangle.Offset(size, candidates));
    }

    /// <summary>Keeps the pivot columns of an eliminated front, whose labels are in place.</summary>
    public void Append(double* front, nint size, int pivots)
    {
        fixed (double* lower = _lower)
        {
            double* column = lower + Length;
            for (nint count = size - 1; count >= size - pivots; column += count, count--, front += size + 1)
            {
                _diagonal[++PivotCount] = *front;
                Level1.Copy(front + 1, column, count);
            }

            Length = (int)(column - lower);
        }

        _sizes[_frontCount] = (int)size;
        _pivotCounts[_frontCount++] = pivots;
        LabelCount += (int)size;
    }

    /// <summary>This part's share of the solve with LD, for a b that is indexed by position.</summary>
    public void Forward(double* b)
    {
        fixed (double* lower = _lower, halfway = _halfway, dense = _dense)
        fixed (int* labels = _labels)
            Forward(lower, labels, b, halfway + 1, dense);
        DivideByPivots();
    }

    /// <summary>Its share of the solve with Lᵀ, which follows once every part has gone forward.</summary>
    public void Backward(double* x)
    {
        fixed (double* lower = _lower, halfway = _halfway, dense = _dense)
        fixed (int* labels = _labels)
            Backward(lower + Length, labels + LabelCount, x, halfway + 1 + PivotCount, dense);
    }

    private void Forward(double* column, int* labels, double* b, double* y, double* dense)
    {
        for (int front = 0; front < _frontCount; labels += _sizes[front++])
        {
            nint size = _sizes[front], pivots = _pivotCounts[front];
            if (pivots <= FewPivots)
            {
                for (nint k = 0; k < pivots; k++)
                {
                    double value = *y++ = b[labels[k]];
                    for (nint i = k + 1; i < size; i++)
                        b[labels[i]] -= *column++ * value;
                }

                continue;
            }

            for (nint i = 0; i < size; i++)
                dense[i] = b[labels[i]];
            new PackedTriangle(column, size, pivots, scales: null).Forward(dense);
            Level1.Copy(dense, y, pivots);
            column += PackedTriangle.Offset(size, pivots);
            y += pivots;
            for (nint i = pivots; i < size; i++)
                b[labels[i]] = dense[i];
        }
    }

    private void DivideByPivots()
    {
        double[] y = _halfway, diagonal = _diagonal, couplings = _couplings;
        double previous = 0;
        for (int k = 1, end = PivotCount; k <= end; k++)
        {
            // Only a pair reads its neighbour. Even a product with zero would let the end of a part show, in the sign of a zero.
            double own = y[k], before = couplings[k - 1], after = couplings[k];
            double ofPartner = before != 0 ? before * previous
                : after != 0 ? after * y[k + 1]
                : 0;
            y[k] = diagonal[k] * own + ofPartner;
            previous = own;
        }
    }

    /// <summary>The pointers to L, the labels and y start at the ends of their lists.</summary>
    private void Backward(double* column, int* labels, double* x, double* y, double* dense)
    {
        for (int front = _frontCount - 1; front >= 0; front--)
        {
            nint size = _sizes[front], pivots = _pivotCounts[front];
            labels -= size;
            if (pivots <= FewPivots)
            {
                for (nint k = pivots - 1; k >= 0; k--)
                {
                    double sum = *--y;
                    for (nint i = size - 1; i > k; i--)
                        sum -= *--column * x[labels[i]];
                    x[labels[k]] = sum;
                }

                continue;
            }

            for (nint i = pivots; i < size; i++)
                dense[i] = x[labels[i]];
            column -= PackedTriangle.Offset(size, pivots);
            y -= pivots;
            Level1.Copy(y, dense, pivots);
            new PackedTriangle(column, size, pivots, scales: null).Backward(dense);
            for (nint k = 0; k < pivots; k++)
                x[labels[k]] = dense[k];
        }
    }
}
