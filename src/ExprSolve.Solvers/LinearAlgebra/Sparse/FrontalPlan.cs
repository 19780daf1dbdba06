namespace ExprSolve.Solvers.LinearAlgebra.Sparse;

/// <summary>
/// Everything about a multifrontal factorisation that the pattern and the pairing of rows with columns decide. Pairs are numbered by their
/// position in the order of elimination. A front is a dense matrix on a run of positions, its pivots, and the later ones that they touch,
/// its border. It is the sum of some elements of the matrix and of what its children, the fronts on top of a stack, left on their borders.
/// </summary>
internal sealed class FrontalPlan
{
    // Positions within a front are kept in 16 bits, and a front is one array.
    private const int LargestFront = 46_000;

    public FrontalPlan(SparsityPattern pattern, ReadOnlySpan<int> rowOf)
    {
        var graph = AdjacencyGraph.Of(pattern, rowOf).MergeTwins(out int[] groupOf);
        var supernodes = new Supernodes(graph, MinimumDegree.Order(graph));
        Work = supernodes.Work;
        RowOf = rowOf.ToArray();
        (RowAt, ColumnAt) = (new int[rowOf.Length], new int[rowOf.Length]);
        Fronts = new Front[supernodes.Count];
        Borders = GC.AllocateUninitializedArray<int>(ArrayLength(supernodes.BorderWeight));
        Places = GC.AllocateUninitializedArray<int>(Borders.Length);
        Elements = GC.AllocateUninitializedArray<Element>(pattern.Count);

        int[] positionOf = NumberPairs(graph, supernodes.Tree, groupOf, out int[] firstPositions);
        ShapeFronts(supernodes, firstPositions);
        DealElements(pattern, positionOf);
        LinkFronts();
    }

    /// <summary>The pairing that this plan is for: the row of each column.</summary>
    public int[] RowOf { get; }

    public int[] RowAt { get; }

    public int[] ColumnAt { get; }

    /// <summary>The fronts, children first.</summary>
    public Front[] Fronts { get; }

    /// <summary>The positions on the border of each front in turn.</summary>
    public int[] Borders { get; }

    /// <summary>For each of <see cref="Borders"/>, its row and column within the parent front.</summary>
    public int[] Places { get; }

    /// <summary>The elements of the matrix that each front takes, in turn.</summary>
    public Element[] Elements { get; }

    /// <summary>The multiplications of a factorisation that delays no pivot. The sizes below are for that case too.</summary>
    public double Work { get; }

    /// <summary>The elements of L below its diagonal; U has as many above.</summary>
    public long TriangleLength { get; private set; }

    public long StackLength { get; private set; }

    public int LargestSize { get; private set; }

    /// <summary>A length as an array can have it.</summary>
    public static int ArrayLength(long length) => length <= Array.MaxLength ? (int)length : throw TooLarge();

    private static InsufficientMemoryException TooLarge() =>
        new("The equations are coupled so widely that the factors of their Jacobian would take more than 16 GB. Solve a smaller model.");

    private int[] NumberPairs(AdjacencyGraph graph, EliminationTree tree, int[] groupOf, out int[] firstPositions)
    {
        firstPositions = new int[graph.Count + 2];
        for (int step = 0; step < graph.Count; step++)
            firstPositions[step + 2] = firstPositions[step + 1] + graph.Weights[tree.Order[step]];
        int[] positionOf = new int[groupOf.Length];
        for (int column = 0; column < groupOf.Length; column++)
        {
            int position = positionOf[column] = firstPositions[tree.Steps[groupOf[column]] + 1]++;
            (RowAt[position], ColumnAt[position]) = (RowOf[column], column);
        }
        return positionOf;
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
            LargestSize = Math.Max(LargestSize, front.PivotCount + front.BorderCount);
            TriangleLength += front.PivotCount * (2L * front.BorderCount + front.PivotCount - 1) / 2;
        }
        if (LargestSize > LargestFront)
            throw TooLarge();
    }

    /// <summary>An element goes to the front that eliminates the earlier of its row and its column.</summary>
    private void DealElements(SparsityPattern pattern, int[] positionOf)
    {
        var starts = pattern.RowStarts;
        var columns = pattern.Columns;
        int[] slots = new int[positionOf.Length + 2];
        for (int position = 0; position < RowAt.Length; position++)
        {
            foreach (int column in columns[starts[RowAt[position]]..starts[RowAt[position] + 1]])
                slots[Earlier(position, positionOf[column]) + 2]++;
        }
        for (int position = 2; position < slots.Length; position++)
            slots[position] += slots[position - 1];
        var elements = Elements;
        for (int position = 0; position < RowAt.Length; position++)
        {
            for (int entry = starts[RowAt[position]], end = starts[RowAt[position] + 1]; entry < end; entry++)
            {
                int other = positionOf[columns[entry]];
                elements[slots[Earlier(position, other) + 1]++] = new Element { Entry = entry, RowPosition = position, Place = other };
            }
        }
        foreach (ref var front in Fronts.AsSpan())
            front.ElementCount = slots[front.First + front.PivotCount] - slots[front.First];
    }

    // Without a branch, which would be mispredicted half of the time.
    private static int Earlier(int one, int other) => other + ((one - other) & ((one - other) >> 31));

    /// <summary>
    /// A front takes from the stack whatever fits inside it: its children in the elimination tree, and also siblings. That keeps the stack
    /// short when thousands of fronts share one border.
    /// </summary>
    private void LinkFronts()
    {
        int[] placeOf = new int[RowAt.Length], placedBy = new int[RowAt.Length], stack = new int[Fronts.Length];
        int height = 0, firstElement = 0;
        long stacked = 0;
        for (int index = 0; index < Fronts.Length; index++)
        {
            ref var front = ref Fronts[index];
            for (int place = 0; place < front.PivotCount + front.BorderCount; place++)
            {
                int position = place < front.PivotCount ? front.First + place : Borders[front.BorderStart + place - front.PivotCount];
                (placeOf[position], placedBy[position]) = (place, index);
            }
            foreach (ref var element in Elements.AsSpan(firstElement, front.ElementCount))
                element.Place = placeOf[element.Place] << 16 | placeOf[element.RowPosition];
            firstElement += front.ElementCount;
            for (; height > 0 && TryPlace(Fronts[stack[height - 1]], index, placeOf, placedBy); front.ChildCount++)
                stacked -= Fronts[stack[--height]].BorderArea;
            if (front.BorderCount > 0)
                stack[height++] = index;
            stacked += front.BorderArea;
            StackLength = Math.Max(StackLength, stacked);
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
        public int First, PivotCount, BorderStart, BorderCount, ChildCount, ElementCount;

        public readonly int BorderArea => BorderCount * BorderCount;
    }

    public struct Element
    {
        /// <summary>Its index among the values of the pattern.</summary>
        public int Entry;

        public int RowPosition;

        /// <summary>Its column within the front in the high half and its row in the low; until that is known, its column's position.</summary>
        public int Place;
    }
}
