namespace ExprSolve.Solvers.LinearAlgebra.Sparse;

/// <summary>
/// An elimination order cut into runs of steps whose columns of L have the same rows, give or take a few zeros. The later steps that a
/// run touches are its border.
/// </summary>
internal sealed class Supernodes
{
    private readonly AdjacencyGraph graph;
    private readonly int[] ends;
    private readonly int[] borderStarts;

    // Closed runs whose parent is still to come.
    private readonly int[] waiting;

    // Every step that the open run touches, its own included, is listed and marked. A step is never listed again once it has been taken.
    private readonly int[] listed;
    private readonly int[] marks;
    private int[] borders;
    private int waitingCount, listedCount, mark;
    private long pivotWeight, borderWeight, zeros;

    public Supernodes(AdjacencyGraph graph, int[] order)
    {
        this.graph = graph;
        Tree = new EliminationTree(graph, order);
        (ends, borderStarts, waiting) = (new int[graph.Count], new int[graph.Count + 1], new int[graph.Count]);
        (listed, marks) = (new int[graph.Count], new int[graph.Count]);
        borders = GC.AllocateUninitializedArray<int>(graph.ArcCount + graph.Count);
        for (int step = 0; step < graph.Count; step++)
            Take(step);
    }

    public EliminationTree Tree { get; }

    public int Count { get; private set; }

    /// <summary>The weight of all borders together.</summary>
    public long BorderWeight { get; private set; }

    /// <summary>The multiplications of an LU factorisation in this order.</summary>
    public double Work { get; private set; }

    /// <summary>The step after the last of a run.</summary>
    public int End(int run) => ends[run];

    public ReadOnlySpan<int> Border(int run) => borders.AsSpan(borderStarts[run]..borderStarts[run + 1]);

    private int WeightOf(int step) => graph.Weights[Tree.Order[step]];

    private void Take(int step)
    {
        bool continues = step > 0 && Tree.Parents[step - 1] == step;
        if (continues)
            borderWeight -= WeightOf(step);
        else
            (mark, listedCount, borderWeight) = (step + 1, 0, 0);
        int countBefore = listedCount;
        long weightBefore = borderWeight;
        foreach (int neighbour in graph[Tree.Order[step]])
            List(Tree.Steps[neighbour], step);
        while (waitingCount > 0 && Tree.Parents[ends[waiting[waitingCount - 1]] - 1] == step)
        {
            foreach (int later in Border(waiting[--waitingCount]))
                List(later, step);
        }

        // The rows that this step adds would be zeros in the columns that the open run has already.
        zeros += pivotWeight * (borderWeight - weightBefore);
        if (continues && borderWeight > weightBefore && !ZerosAreCheap(WeightOf(step)))
            Close(step, countBefore, weightBefore + WeightOf(step), waits: false);
        pivotWeight += WeightOf(step);
        if (Tree.Parents[step] != step + 1)
            Close(step + 1, listedCount, borderWeight, waits: Tree.Parents[step] != EliminationTree.NoParent);
    }

    private void List(int later, int step)
    {
        if (later <= step || marks[later] == mark)
            return;
        marks[later] = mark;
        listed[listedCount++] = later;
        borderWeight += WeightOf(later);
    }

    // Joining saves passing on a square as wide as the border, and costs that square again for each column's worth of zeros.
    private bool ZerosAreCheap(int weight) => zeros <= 4 + (borderWeight + weight) * (1 + pivotWeight / 16.0);

    /// <summary>Ends the open run before a step. Its border is what remains of the first <paramref name="count"/> listed steps.</summary>
    private void Close(int end, int count, long weight, bool waits)
    {
        int next = borderStarts[Count];
        if (borders.Length - next < count)
            Array.Resize(ref borders, checked(2 * next + count));
        int kept = 0;
        for (int i = 0; i < listedCount; i++)
        {
            if (listed[i] < end)
                continue;
            if (i < count)
                borders[next++] = listed[i];
            listed[kept++] = listed[i];
        }
        if (waits)
            waiting[waitingCount++] = Count;
        ends[Count++] = end;
        borderStarts[Count] = next;
        BorderWeight += weight;
        Work += pivotWeight * ((double)weight * (weight + pivotWeight) + pivotWeight * pivotWeight / 3.0);
        (listedCount, pivotWeight, zeros) = (kept, 0, 0);
    }
}
