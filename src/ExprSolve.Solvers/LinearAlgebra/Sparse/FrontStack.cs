using ExprSolve.Solvers.LinearAlgebra.Kernels;

namespace ExprSolve.Solvers.LinearAlgebra.Sparse;

/// <summary>
/// Assembles fronts in order, each from the matrix's elements and what its children left on a stack. A row that gives no stable pivot in
/// its front is delayed: it moves on to the head of the parent front.
/// </summary>
/// <param name="plan">The fronts.</param>
/// <param name="elements">The matrix, by the slots of the plan.</param>
/// <param name="largestSize">That of the fronts which it will assemble, as planned.</param>
/// <param name="stackLength">The room that they are planned to need.</param>
internal sealed unsafe class FrontStack(FrontalPlan plan, double[] elements, int largestSize, long stackLength)
{
    // A square with fewer rows is cleared, added or copied in about the time that it takes to hand part of it over.
    private const int SizeWorthSharing = 200;
    private const int ColumnGrain = 16, LongestShare = 256;

    // A front that takes delayed rows is charged a multiplication an element for each, and this many for being assembled and passed on.
    private const int WorkOfDelayedAssembly = 8;

    private Remainder[] _remainders = new Remainder[16];
    private double[] _front = GC.AllocateUninitializedArray<double>(largestSize * largestSize);
    private double[] _stack = GC.AllocateUninitializedArray<double>(FrontalPlan.ArrayLength(stackLength));
    private int[] _indices = new int[largestSize];
    private int _remainderCount, _stackLength;

    /// <summary>Roughly the multiplications that delays have added. Whole numbers have the same sum in any order.</summary>
    public long DelayWork { get; private set; }

    public void Clear() => DelayWork = _remainderCount = _stackLength = 0;

    /// <summary>Factors a part, unless <see cref="DelayWork"/> would exceed the allowance. A team shares large fronts.</summary>
    public FactorOutcome Factor<TKernel>(TKernel kernel, PlanPart part, double allowance, ThreadTeam? team)
        where TKernel : struct, IFrontKernel
    {
        kernel.Begin(part.Number);
        bool outgrowsPlan = false;
        foreach (ref readonly var shape in plan.Fronts.AsSpan(part.FirstFront, part.FrontCount))
        {
            int delayed = 0;
            _remainderCount -= shape.ChildCount;
            foreach (ref readonly var child in _remainders.AsSpan(_remainderCount, shape.ChildCount))
                delayed += child.Delayed;
            int candidates = delayed + shape.PivotCount, size = candidates + shape.BorderCount;
            if (delayed > 0)
            {
                DelayWork += (long)size * size * (delayed + WorkOfDelayedAssembly);
                if (DelayWork > allowance)
                    return FactorOutcome.TooManyDelays;
                outgrowsPlan = true;
            }

            // After one delay, even a front of the planned size may find its room in the factors taken.
            if (outgrowsPlan)
            {
                kernel.Reserve(size, candidates);
                Buffers.Reserve(ref _front, (long)size * size);
                Buffers.Reserve(ref _indices, size);
            }

            ThreadTeam? sharers = size < SizeWorthSharing ? null : team;
            fixed (double* matrix = _front)
            {
                if (sharers is null)
                    new Span<double>(matrix, size * size).Clear();
                else
                    ShareClearing(matrix, size, sharers);
                double* planned = matrix + delayed * (size + 1);
                AddElements(planned, size, plan.FirstSlots[shape.First], plan.FirstSlots[shape.First + shape.PivotCount]);
                AddChildren(ref kernel, planned, size, delayed, shape.ChildCount, sharers);
                int firstLabel = kernel.LabelCount, pivots = kernel.Eliminate(matrix, size, delayed, shape, _indices, sharers);
                if (pivots < 0)
                    return double.IsFinite(Level1.MaxNorm(matrix, size * size)) ? FactorOutcome.Singular : FactorOutcome.Unstable;
                if (shape.BorderCount == 0)
                    continue;
                var remainder = new Remainder(size - pivots, candidates - pivots, shape.BorderStart, part.Number, firstLabel + pivots);
                Push<TKernel>(matrix + pivots * (size + 1), size, remainder, sharers);
            }
        }

        return FactorOutcome.Factored;
    }

    /// <summary>Sets aside all that a branch has left on the stack.</summary>
    public void Leave(Leavings leavings)
    {
        leavings.Keep(_stack.AsSpan(0, _stackLength));
        leavings.Remainders = _remainders[.._remainderCount];
        leavings.DelayWork = DelayWork;
    }

    /// <summary>Goes on as if the branch had been factored on this stack.</summary>
    public void TakeOver(Leavings leavings)
    {
        Buffers.Reserve(ref _stack, (long)_stackLength + leavings.Elements.Length);
        leavings.Elements.CopyTo(_stack.AsSpan(_stackLength));
        _stackLength += leavings.Elements.Length;
        Buffers.Reserve(ref _remainders, _remainderCount + leavings.Remainders.Length);
        leavings.Remainders.CopyTo(_remainders, _remainderCount);
        _remainderCount += leavings.Remainders.Length;
        DelayWork += leavings.DelayWork;
    }

    private void AddElements(double* planned, nint size, int firstSlot, int slotEnd)
    {
        int[] places = plan.SlotPlaces;
        double[] values = elements;
        for (int slot = firstSlot; slot < slotEnd; slot++)
            planned[(places[slot] >>> 16) * size + (ushort)places[slot]] = values[slot];
    }

    /// <summary>Adds what the children left. Their delayed rows and columns go before the planned ones, at negative places.</summary>
    private void AddChildren<TKernel>(ref TKernel kernel, double* planned, nint size, int delayed, int childCount, ThreadTeam? team)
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
                    kernel.CopyLabels(remainder.Part, remainder.FirstLabel, kernel.LabelCount + nextDelayed, remainder.Delayed);
                    nextDelayed += remainder.Delayed;
                }

                _stackLength -= (int)TKernel.PackedOffset(count, count);
                if (team is null || count < SizeWorthSharing)
                    TKernel.ExtendAdd(bottom + _stackLength, count, places, planned, size, 0, count);
                else
                    ShareAdding<TKernel>(bottom + _stackLength, count, places, planned, size, team);
            }
        }
    }

    private void Push<TKernel>(double* complement, nint size, Remainder remainder, ThreadTeam? team)
        where TKernel : struct, IFrontKernel
    {
        nint count = remainder.Size;
        long length = TKernel.PackedOffset(count, count);
        Buffers.Reserve(ref _stack, _stackLength + length);
        fixed (double* top = &_stack[_stackLength])
        {
            if (team is null || count < SizeWorthSharing)
                TKernel.Pack(complement, count, size, top, 0, count);
            else
                SharePacking<TKernel>(complement, count, size, top, team);
        }

        _stackLength += (int)length;
        Buffers.Reserve(ref _remainders, _remainderCount + 1);
        _remainders[_remainderCount++] = remainder;
    }

    // These three are methods of their own because a closure is allocated as soon as its method is entered.
    private static void ShareClearing(double* matrix, int size, ThreadTeam team) =>
        team.Split(size, ColumnGrain, LongestShare, (first, end) => new Span<double>(matrix + first * size, (end - first) * size).Clear());

    private static void ShareAdding<TKernel>(double* source, nint count, int* places, double* target, nint size, ThreadTeam team)
        where TKernel : struct, IFrontKernel =>
        team.Split(
            (int)count, ColumnGrain, LongestShare, (first, end) => TKernel.ExtendAdd(source, count, places, target, size, first, end));

    private static void SharePacking<TKernel>(double* source, nint count, nint size, double* target, ThreadTeam team)
        where TKernel : struct, IFrontKernel =>
        team.Split((int)count, ColumnGrain, LongestShare, (first, end) => TKernel.Pack(source, count, size, target, first, end));

    /// <summary>The Schur complement that a front left on the stack: its delayed rows and columns, then its border.</summary>
    public readonly record struct Remainder(int Size, int Delayed, int BorderStart, int Part, int FirstLabel);

    /// <summary>A copy of the stack after a branch.</summary>
    public sealed class Leavings(long plannedLength)
    {
        private double[] _elements = GC.AllocateUninitializedArray<double>(FrontalPlan.ArrayLength(plannedLength));
        private int _length;

        public bool IsFactored { get; set; }

        public long DelayWork { get; set; }

        public Remainder[] Remainders { get; set; } = [];

        public ReadOnlySpan<double> Elements => _elements.AsSpan(0, _length);

        public void Keep(ReadOnlySpan<double> elements)
        {
            Buffers.Reserve(ref _elements, elements.Length);
            elements.CopyTo(_elements);
            _length = elements.Length;
        }
    }
}
