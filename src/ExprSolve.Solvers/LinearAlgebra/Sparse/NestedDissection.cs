namespace ExprSolve.Solvers.LinearAlgebra.Sparse;

/// <summary>
/// An elimination order that cuts each piece of a graph in two along one level of a breadth-first search from its rim, and leaves the cut
/// until after both halves (George and Liu, 1978). On large meshes, above all in three dimensions, it beats minimum degree.
/// </summary>
internal sealed class NestedDissection
{
    private const int SmallestPiece = 5;
    private const double LeastShare = 0.25;
    private const int Cut = int.MaxValue;

    private readonly AdjacencyGraph _graph;
    private readonly int[] _order;

    // The last search that reached each vertex. A cut vertex counts as reached by all, so that no search leaves its piece.
    private readonly int[] _visits;

    // The vertices of the last search, level by level, at the same places as the piece has in the order.
    private readonly int[] _queue;
    private readonly List<int> _levelEnds = [];

    // The start and the end of each connected piece that is still to be cut.
    private readonly List<int> _pieces = [];
    private int _visit;

    private NestedDissection(AdjacencyGraph graph)
    {
        _graph = graph;
        (_order, _visits, _queue) = (new int[graph.Count], new int[graph.Count], new int[graph.Count]);
    }

    /// <summary>The vertices in the order of elimination.</summary>
    public static int[] Order(AdjacencyGraph graph)
    {
        var dissection = new NestedDissection(graph);
        for (int vertex = 0; vertex < graph.Count; vertex++)
            (dissection._order[vertex], dissection._visits[vertex]) = (vertex, graph.IsHub(vertex) ? Cut : 0);
        dissection.SplitAtCut(0, graph.Count);
        for (var pieces = dissection._pieces; pieces.Count > 0;)
        {
            int start = pieces[^2], end = pieces[^1];
            pieces.RemoveRange(pieces.Count - 2, 2);
            dissection.Dissect(start, end);
        }

        return dissection._order;
    }

    private void Dissect(int start, int end)
    {
        // A piece lies in the order of a search, so its last vertex is on its rim, and so is the one furthest from that.
        _visit++;
        Search(_order[end - 1], start);
        _visit++;
        Search(_queue[end - 1], start);
        if (_levelEnds.Count < 3)
            return;

        // Of the chosen level, only the vertices that touch the next are needed.
        int level = ChooseLevel(start, end);
        _visit++;
        foreach (int vertex in _queue.AsSpan(_levelEnds[level].._levelEnds[level + 1]))
            _visits[vertex] = _visit;
        foreach (int vertex in _queue.AsSpan(_levelEnds[level - 1].._levelEnds[level]))
        {
            foreach (int neighbour in _graph[vertex])
            {
                if (_visits[neighbour] == _visit)
                    _visits[vertex] = Cut;
            }
        }

        SplitAtCut(start, end);
    }

    /// <summary>
    /// The level that is smallest for the sides that it parts. An even split is always among the choices, which bounds the depth.
    /// </summary>
    private int ChooseLevel(int start, int end)
    {
        int best = 1;
        double lowest = double.PositiveInfinity, most = (1 - LeastShare) * (end - start);
        for (int level = 1; level < _levelEnds.Count - 1; level++)
        {
            double before = _levelEnds[level - 1] - start, after = end - _levelEnds[level];
            double score = (_levelEnds[level] - _levelEnds[level - 1]) / (before * after) + Math.Max(0, Math.Max(before, after) - most);
            if (score < lowest)
                (best, lowest) = (level, score);
        }

        return best;
    }

    /// <summary>Rearranges part of the order into connected pieces, followed by the cut vertices.</summary>
    private void SplitAtCut(int start, int end)
    {
        _visit++;
        int next = start, last = end;
        foreach (int vertex in _order.AsSpan(start..end))
        {
            if (_visits[vertex] == Cut)
                _queue[--last] = vertex;
            if (_visits[vertex] >= _visit)
                continue;
            int first = next;
            next = Search(vertex, first);
            if (next - first < SmallestPiece)
                continue;
            _pieces.Add(first);
            _pieces.Add(next);
        }

        _queue.AsSpan(start..end).CopyTo(_order.AsSpan(start));
    }

    /// <summary>Queues from <paramref name="start"/> on what can be reached from a root, and returns the end.</summary>
    private int Search(int root, int start)
    {
        _levelEnds.Clear();
        int end = start, stamp = _visits[_queue[end++] = root] = _visit;
        while (start < end)
        {
            _levelEnds.Add(end);
            for (int levelEnd = end; start < levelEnd; start++)
            {
                foreach (int neighbour in _graph[_queue[start]])
                {
                    if (_visits[neighbour] < stamp)
                        _visits[_queue[end++] = neighbour] = stamp;
                }
            }
        }

        return end;
    }
}
