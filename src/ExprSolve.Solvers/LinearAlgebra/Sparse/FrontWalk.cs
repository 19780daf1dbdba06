using ExprSolve.Solvers.LinearAlgebra.Kernels;

namespace ExprSolve.Solvers.LinearAlgebra.Sparse;

internal enum FactorOutcome
{
    Factored,
    Singular,

    /// <summary>The elements grew until they overflowed or swamped the solution.</summary>
    Unstable,

    /// <summary>So many of the planned pivots were too small that going on would cost many times the plan.</summary>
    TooManyDelays,
}

/// <summary>What a multifrontal factorisation does within one front. A struct implements it, so that the walk inlines it.</summary>
internal unsafe interface IFrontKernel
{
    /// <summary>Where the labels of the next front go.</summary>
    int LabelCount { get; }

    /// <summary>The room that a Schur complement with so many rows takes on the stack.</summary>
    static abstract long PackedLength(nint count);

    /// <summary>Packs a Schur complement, whose columns lie <paramref name="size"/> apart.</summary>
    static abstract void Pack(double* source, nint count, nint size, double* target);

    /// <summary>Adds a packed Schur complement to the rows and columns of a front that are at the given places.</summary>
    static abstract void ExtendAdd(double* source, nint count, int* places, double* target, nint size);

    /// <summary>Makes room in the factors for a front that is larger than planned.</summary>
    void Reserve(int size, int candidates);

    void CopyLabels(int from, int to, int count);

    /// <summary>Eliminates what it can of an assembled front, and appends that to the factors. The scratch has room for each row.</summary>
    /// <returns>The number of pivots, or a negative number if the factorisation cannot go on.</returns>
    int Eliminate(double* matrix, int size, int delayed, in FrontalPlan.Front shape, int[] scratch);
}

/// <summary>
/// Assembles the fronts of a <see cref="FrontalPlan"/> in order, each from the matrix's elements and what its children left on a stack. A
/// row that gives no stable pivot in its front is delayed: it moves on to the head of the parent front.
/// </summary>
internal sealed unsafe class FrontWalk(FrontalPlan plan)
{
    private readonly Remainder[] _remainders = new Remainder[plan.Fronts.Length];
    private double[] _front = new double[plan.LargestSize * plan.LargestSize + MatrixProduct.Slack];
    private double[] _stack = GC.AllocateUninitializedArray<double>(FrontalPlan.ArrayLength(plan.StackLength));
    private int[] _indices = new int[plan.LargestSize];
    private int _remainderCount, _stackLength;

    /// <summary>The matrix to factor, with each entry of the pattern at its slot in the plan. The caller fills it.</summary>
    public double[] Elements { get; } = GC.AllocateUninitializedArray<double>(plan.Slots.Length);

    /// <summary>Factors, unless the delayed pivots would cost more multiplications than the allowance.</summary>
    public FactorOutcome Factor<TKernel>(ref TKernel kernel, double allowance)
        where TKernel : struct, IFrontKernel
    {
        _remainderCount = _stackLength = 0;
        bool outgrowsPlan = false;
        foreach (ref readonly var shape in plan.Fronts.AsSpan())
        {
            int delayed = 0;
            _remainderCount -= shape.ChildCount;
            foreach (ref readonly var child in _remainders.AsSpan(_remainderCount, shape.ChildCount))
                delayed += child.Delayed;
            int candidates = delayed + shape.PivotCount, size = candidates + shape.BorderCount;
            if (delayed > 0 && (allowance -= (double)size * size * (delayed + 8)) < 0)
                return FactorOutcome.TooManyDelays;
            if (outgrowsPlan |= delayed > 0)
            {
                kernel.Reserve(size, candidates);
                Buffers.Reserve(ref _front, (long)size * size + MatrixProduct.Slack);
                Buffers.Reserve(ref _indices, size);
            }

            fixed (double* matrix = _front)
            {
                new Span<double>(matrix, size * size).Clear();
                double* planned = matrix + delayed * (size + 1);
                AddElements(planned, size, plan.FirstSlots[shape.First], plan.FirstSlots[shape.First + shape.PivotCount]);
                AddChildren(ref kernel, planned, size, delayed, shape.ChildCount);
                int firstLabel = kernel.LabelCount, pivots = kernel.Eliminate(matrix, size, delayed, shape, _indices);
                if (pivots < 0)
                    return double.IsFinite(Level1.MaxNorm(matrix, size * size)) ? FactorOutcome.Singular : FactorOutcome.Unstable;
                if (shape.BorderCount == 0)
                    continue;
                var remainder = new Remainder(size - pivots, candidates - pivots, shape.BorderStart, firstLabel + pivots);
                Push<TKernel>(matrix + pivots * (size + 1), size, remainder);
            }
        }

        return FactorOutcome.Factored;
    }

    private void AddElements(double* planned, nint size, int firstSlot, int slotEnd)
    {
        int[] places = plan.SlotPlaces;
        double[] elements = Elements;
        for (int slot = firstSlot; slot < slotEnd; slot++)
            planned[(places[slot] >>> 16) * size + (ushort)places[slot]] = elements[slot];
    }

    /// <summary>Adds what the children left. Their delayed rows and columns go before the planned ones, at negative places.</summary>
    private void AddChildren<TKernel>(ref TKernel kernel, double* planned, nint size, int delayed, int childCount)
        where TKernel : struct, IFrontKernel
    {
        fixed (double* bottom = _stack)
        fixed (int* plannedPlaces = plan.Places, shifted = _indices)
        {
            for (int child = _remainderCount + childCount - 1, nextDelayed = 0; child >= _remainderCount; child--)
            {
                ref readonly var remainder = ref _remainders[child];
                nint count = remainder.Size;
                int* places = plannedPlaces + remainder.BorderStart;
                if (remainder.Delayed > 0)
                {
                    for (int i = 0; i < count; i++)
                        shifted[i] = i < remainder.Delayed ? nextDelayed + i - delayed : places[i - remainder.Delayed];
                    places = shifted;
                    kernel.CopyLabels(remainder.FirstLabel, kernel.LabelCount + nextDelayed, remainder.Delayed);
                    nextDelayed += remainder.Delayed;
                }

                _stackLength -= (int)TKernel.PackedLength(count);
                TKernel.ExtendAdd(bottom + _stackLength, count, places, planned, size);
            }
        }
    }

    private void Push<TKernel>(double* complement, nint size, Remainder remainder)
        where TKernel : struct, IFrontKernel
    {
        long length = TKernel.PackedLength(remainder.Size);
        Buffers.Reserve(ref _stack, _stackLength + length);
        fixed (double* top = &_stack[_stackLength])
            TKernel.Pack(complement, remainder.Size, size, top);
        _stackLength += (int)length;
        _remainders[_remainderCount++] = remainder;
    }

    /// <summary>The Schur complement that a front left on the stack: its delayed rows and columns, then its border.</summary>
    private readonly record struct Remainder(int Size, int Delayed, int BorderStart, int FirstLabel);
}
