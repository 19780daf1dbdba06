using ExprSolve.Solvers.LinearAlgebra.Kernels;

namespace ExprSolve.Solvers.LinearAlgebra.Sparse;

/// <summary>
/// Everything about a multifrontal factorisation that the pattern and the pairing of rows with columns decide. Pairs are numbered by their
/// position in the order of elimination. A front is a dense matrix on a run of positions, its pivots, and the later ones that they touch,
/// its border. It is the sum of some elements of the matrix and of what its children, the fronts on top of a stack, left on their borders.
/// Only the diagonal blocks of the block-triangular form are factored. Each ends with a front that has no border.
/// </summary>
internal sealed class FrontalPlan
{
    // Positions within a front are kept in 16 bits, and a front is one array.
    private const int LargestFront = 46_000;

    // Smaller factors are taken to fit, which spares a small solve the question to the collector.
    private const double BytesWorthChecking = 1e8;

    public FrontalPlan(SparsityPattern pattern, ReadOnlySpan<int> rowOf)
        : this(pattern, rowOf, isSymmetric: false)
    {
    }

    private FrontalPlan(SparsityPattern pattern, ReadOnlySpan<int> rowOf, bool isSymmetric)
    {
        var order = new PivotOrder(pattern, rowOf, isSymmetric);
        var supernodes = order.Supernodes;
        BlockCount = order.BlockCount;
        Work = supernodes.Work;
        RowOf = rowOf.ToArray();
        (RowPositions, ColumnPositions) = (new int[rowOf.Length], new int[rowOf.Length]);
        Fronts = new Front[supernodes.Count];
        Borders = GC.AllocateUninitializedArray<int>(ArrayLength(supernodes.BorderWeight));
        Places = GC.AllocateUninitializedArray<int>(Borders.Length);
        Slots = GC.AllocateUninitializedArray<int>(pattern.Count);
        SlotPlaces = GC.AllocateUninitializedArray<int>(pattern.Count);

        ShapeFronts(supernodes, NumberPairs(order.Graph, supernodes.Tree, order.GroupOf));
        if (isSymmetric)
            SortBorders();
        FirstSlots = DealElements(pattern, order.BlockOf);
        LinkFronts();
        if (isSymmetric)
            MirrorIntoLowerTriangle();
        Bytes = sizeof(double) * ((isSymmetric ? 1.0 : 2.0) * TriangleLength + StackLength + (double)LargestSize * LargestSize);
        RequireMemory(Bytes);
    }

    /// <summary>The pairing that this plan is for: the row of each column.</summary>
    public int[] RowOf { get; }

    public int Size => RowOf.Length;

    public int BlockCount { get; }

    public int[] RowPositions { get; }

    public int[] ColumnPositions { get; }

    /// <summary>The fronts, children first.</summary>
    public Front[] Fronts { get; }

    /// <summary>The positions on the border of each front in turn.</summary>
    public int[] Borders { get; }

    /// <summary>For each of <see cref="Borders"/>, its row and column within the parent front.</summary>
    public int[] Places { get; }

    /// <summary>
    /// For each entry of the pattern, its slot in a list of the elements that each front takes in turn. The couplings follow row by row:
    /// the elements whose column is in an earlier block.
    /// </summary>
    public int[] Slots { get; }

    /// <summary>
    /// For a front's slot, its column there in the high 16 bits and its row in the low; for a coupling, its column's position.
    /// </summary>
    public int[] SlotPlaces { get; }

    /// <summary>
    /// The first slot of the elements that each position is the earlier of; then, from <see cref="Size"/>, of each row's couplings.
    /// </summary>
    public int[] FirstSlots { get; }

    /// <summary>The multiplications of a factorisation that delays no pivot. The sizes below are for that case too.</summary>
    public double Work { get; }

    /// <summary>The elements of L below its diagonal; U has as many above.</summary>
    public long TriangleLength { get; private set; }

    public int CouplingCount => Slots.Length - FirstSlots[Size];

    public long StackLength { get; private set; }

    public int LargestSize { get; private set; }

    /// <summary>The memory of a factorisation on one thread: the factors, the stack and the largest front.</summary>
    public double Bytes { get; }

    /// <summary>What the machine, or a limit on the heap, leaves beside that.</summary>
    public double SpareBytes => AvailableBytes - Bytes;

    private static long AvailableBytes => GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;

    /// <summary>The plan for a symmetric matrix, given by one triangle. All that a front takes falls into its lower triangle.</summary>
    public static FrontalPlan OfSymmetric(SparsityPattern triangle) =>
        new(triangle, [.. Enumerable.Range(0, triangle.RowCount)], isSymmetric: true);

    /// <summary>A length as an array can have it.</summary>
    public static int ArrayLength(long length) => length <= Array.MaxLength ? (int)length : throw TooLarge();

    private static InsufficientMemoryException TooLarge() =>
        new("The equations are coupled so widely that the factors of their Jacobian do not fit in memory. Solve a smaller model.");

    // Pages are taken only as they are filled, so without this check the system would end the process midway.
    private static void RequireMemory(double bytes)
    {
        if (bytes > BytesWorthChecking && bytes > AvailableBytes)
            throw TooLarge();
    }

    /// <summary>Gives out the positions, and returns the first one of each step.</summary>
    private int[] NumberPairs(AdjacencyGraph graph, EliminationTree tree, int[] groupOf)
    {
        int[] firstPositions = new int[graph.Count + 2];
        for (int step = 0; step < graph.Count; step++)
            firstPositions[step + 2] = firstPositions[step + 1] + graph.Weights[tree.Order[step]];
        for (int column = 0; column < Size; column++)
            RowPositions[RowOf[column]] = ColumnPositions[column] = firstPositions[tree.Steps[groupOf[column]] + 1]++;
        return firstPositions;
    }

    private void ShapeFronts(Supernodes supernodes, int[] firstPositions)
    {
        int[] borders = Borders;
        int first = 0, next = 0;
        for (int index = 0; index < Fronts.Length; index++)
        {
            ref var front = ref Fronts[index];
            (front.First, front.BorderStart) = (first, next);
            first = firstPositions[supernodes.End(index)];
            foreach (int step in supernodes.Border(index))
            {
                for (int position = firstPositions[step]; position < firstPositions[step + 1]; position++)
                    borders[next++] = position;
            }

            (front.PivotCount, front.BorderCount) = (first - front.First, next - front.BorderStart);
            LargestSize = Math.Max(LargestSize, front.Size);
            TriangleLength += front.TriangleLength;
        }

        if (LargestSize > LargestFront)
            throw TooLarge();
    }

    // Then a child's rows keep their order within its parent.
    private void SortBorders()
    {
        foreach (ref readonly var front in Fronts.AsSpan())
            Borders.AsSpan(front.BorderStart, front.BorderCount).Sort();
    }

    private void MirrorIntoLowerTriangle()
    {
        foreach (ref int place in SlotPlaces.AsSpan())
        {
            int column = place >>> 16, row = (ushort)place;
            place = Math.Min(row, column) << 16 | Math.Max(row, column);
        }
    }

    /// <summary>
    /// An element goes to the front that eliminates the earlier of its row and its column. Until the fronts are laid out, its place is the
    /// position of its column less that of its row.
    /// </summary>
    private int[] DealElements(SparsityPattern pattern, int[] blockOf)
    {
        int[] starts = pattern.RowStartArray, columns = pattern.ColumnArray, firstSlots = new int[(BlockCount > 1 ? 2 * Size : Size) + 2];
        int[] slots = Slots, places = SlotPlaces, positions = ColumnPositions;
        for (int pair = 0; pair < Size; pair++)
        {
            for (int entry = starts[RowOf[pair]], end = starts[RowOf[pair] + 1], own = positions[pair]; entry < end; entry++)
            {
                bool couples = BlockCount > 1 && blockOf[columns[entry]] != blockOf[pair];
                int key = slots[entry] = couples ? Size + own : Earlier(own, positions[columns[entry]]);
                firstSlots[key + 2]++;
            }
        }

        for (int key = 2; key < firstSlots.Length; key++)
            firstSlots[key] += firstSlots[key - 1];
        for (int pair = 0; pair < Size; pair++)
        {
            for (int entry = starts[RowOf[pair]], end = starts[RowOf[pair] + 1], own = positions[pair]; entry < end; entry++)
            {
                int key = slots[entry];
                places[slots[entry] = firstSlots[key + 1]++] = positions[columns[entry]] - (key < Size ? own : 0);
            }
        }

        return firstSlots;
    }

    // Without a branch, which would be mispredicted half of the time.
    private static int Earlier(int one, int other) => other + ((one - other) & ((one - other) >> 31));

    /// <summary>
    /// A front takes from the stack whatever fits inside it: its children in the elimination tree, and also siblings. That keeps the stack
    /// short when thousands of fronts share one border.
    /// </summary>
    private void LinkFronts()
    {
        int[] placeOf = new int[Size], placedBy = new int[Size], stack = new int[Fronts.Length];
        int height = 0;
        long stacked = 0;
        for (int index = 0; index < Fronts.Length; index++)
        {
            ref var front = ref Fronts[index];
            for (int place = 0; place < front.Size; place++)
            {
                int position = place < front.PivotCount ? front.First + place : Borders[front.BorderStart + place - front.PivotCount];
                (placeOf[position], placedBy[position]) = (place, index);
            }

            PlaceElements(front, placeOf);
            for (; height > 0 && TryPlace(Fronts[stack[height - 1]], index, placeOf, placedBy); front.ChildCount++)
                stacked -= Fronts[stack[--height]].BorderArea;
            if (front.BorderCount > 0)
                stack[height++] = index;
            stacked += front.BorderArea;
            StackLength = Math.Max(StackLength, stacked);
        }
    }

    private void PlaceElements(in Front front, int[] placeOf)
    {
        for (int earlier = front.First; earlier < front.First + front.PivotCount; earlier++)
        {
            foreach (ref int place in SlotPlaces.AsSpan(FirstSlots[earlier]..FirstSlots[earlier + 1]))
                place = placeOf[earlier - Earlier(-place, 0)] << 16 | placeOf[earlier - Earlier(place, 0)];
        }
    }

    private bool TryPlace(in Front child, int parent, int[] placeOf, int[] placedBy)
    {
        for (int i = child.BorderStart; i < child.BorderStart + child.BorderCount; i++)
        {
            if (placedBy[Borders[i]] != parent)
                return false;
            Places[i] = placeOf[Borders[i]];
        }

        return true;
    }

    public struct Front
    {
        public int First, PivotCount, BorderStart, BorderCount, ChildCount;

        public readonly int Size => PivotCount + BorderCount;

        public readonly int BorderArea => BorderCount * BorderCount;

        /// <summary>Its elements of L below the diagonal.</summary>
        public readonly long TriangleLength => PackedTriangle.Offset(Size, PivotCount);
    }
}
