namespace ExprSolve.Solvers.LinearAlgebra.Sparse;

/// <summary>
/// An elimination order cut into runs of steps whose columns of L have the same rows, give or take a few zeros. The later steps that a
/// run touches are its border.
/// </summary>
internal sealed class Supernodes
{
    private readonly AdjacencyGraph _graph;
    private readonly int[] _ends;
    private readonly int[] _borderStarts;

    // Closed runs whose parent is still to come.
    private readonly int[] _waiting;

    // Every step that the open run touches, its own included, is listed and marked. A step is never listed again once it has been taken.
    private readonly int[] _listed;
    private readonly int[] _marks;
    private int[] _borders;
    private int _waitingCount, _listedCount, _mark;
    private long _pivotWeight, _borderWeight, _zeros;

    public Supernodes(AdjacencyGraph graph, int[] order)
    {
        _graph = graph;
        Tree = new EliminationTree(graph, order);
        (_ends, _borderStarts, _waiting) = (new int[graph.Count], new int[graph.Count + 1], new int[graph.Count]);
        (_listed, _marks) = (new int[graph.Count], new int[graph.Count]);
        _borders = GC.AllocateUninitializedArray<int>(graph.ArcCount + graph.Count);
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
    public int End(int run) => _ends[run];

    public ReadOnlySpan<int> Border(int run) => _borders.AsSpan(_borderStarts[run].._borderStarts[run + 1]);

    private int WeightOf(int step) => _graph.Weights[Tree.Order[step]];

    private void Take(int step)
    {
        bool continues = step > 0 && Tree.Parents[step - 1] == step;
        if (continues)
            _borderWeight -= WeightOf(step);
        else
            (_mark, _listedCount, _borderWeight) = (step + 1, 0, 0);
        int countBefore = _listedCount;
        long weightBefore = _borderWeight;
        foreach (int neighbour in _graph[Tree.Order[step]])
            List(Tree.Steps[neighbour], step);
        while (_waitingCount > 0 && Tree.Parents[_ends[_waiting[_waitingCount - 1]] - 1] == step)
        {
            foreach (int later in Border(_waiting[--_waitingCount]))
                List(later, step);
        }

        // The rows that this step adds would be zeros in the columns that the open run has already.
        _zeros += _pivotWeight * (_borderWeight - weightBefore);
        if (continues && _borderWeight > weightBefore && !ZerosAreCheap(WeightOf(step)))
            Close(step, countBefore, weightBefore + WeightOf(step), waits: false);
        _pivotWeight += WeightOf(step);
        if (Tree.Parents[step] != step + 1)
            Close(step + 1, _listedCount, _borderWeight, waits: Tree.Parents[step] != EliminationTree.NoParent);
    }

    private void List(int later, int step)
    {
        if (later <= step || _marks[later] == _mark)
            return;
        _marks[later] = _mark;
        _listed[_listedCount++] = later;
        _borderWeight += WeightOf(later);
    }

    // Joining saves passing on a square as wide as the border, and costs that square again for each column's worth of zeros.
    private bool ZerosAreCheap(int weight) => _zeros <= 4 + (_borderWeight + weight) * (1 + _pivotWeight / 16.0);

    /// <summary>Ends the open run before a step. Its border is what remains of the first <paramref name="count"/> listed steps.</summary>
    private void Close(int end, int count, long weight, bool waits)
    {
        int next = _borderStarts[Count];
        if (_borders.Length - next < count)
            Array.Resize(ref _borders, checked(2 * next + count));
        int kept = 0;
        for (int i = 0; i < _listedCount; i++)
        {
            if (_listed[i] < end)
                continue;
            if (i < count)
                _borders[next++] = _listed[i];
            _listed[kept++] = _listed[i];
        }

        if (waits)
            _waiting[_waitingCount++] = Count;
        _ends[Count++] = end;
        _borderStarts[Count] = next;
        BorderWeight += weight;
        Work += _pivotWeight * ((double)weight * (weight + _pivotWeight) + _pivotWeight * _pivotWeight / 3.0);
        (_listedCount, _pivotWeight, _zeros) = (kept, 0, 0);
    }
}
