namespace ExprSolve.Solvers.LinearAlgebra.Sparse;

/// <summary>
/// An elimination order that cuts each piece of a graph in two, and leaves the cut until after both halves. On large meshes, above all in
/// three dimensions, it beats minimum degree. The cut is one level of a breadth-first search from the rim (George and Liu, 1978), which
/// is quick, and hard to beat where points meet only their nearest neighbours on a lattice. Elsewhere levels are curved or ragged, so a
/// costly cut must also stand against a <see cref="MultilevelSeparator"/>.
/// </summary>
internal sealed class NestedDissection
{
    private const int SmallestPiece = 5;
    private const int Cut = int.MaxValue;

    // The cube of a cut's weight, for each arc of its piece, from which a better cut repays its search in a few factorisations.
    private const double WorkThatRepaysSearch = 300;

    // A rival must be this much smaller than the level, whose flat faces make the next cuts the better.
    private const double LeastGain = 0.95;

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
    private int[]? _numbers;

    // Whether the first costly level stood against its rival. The graph is then taken for a lattice, and no more rivals are sought.
    private bool? _levelsSuffice;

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

        if (_levelsSuffice != true && IsCostly(start, end, farStart: _levelEnds[level]))
        {
            bool isImproved = TryImproveCut(start, end, farStart: _levelEnds[level]);
            _levelsSuffice ??= !isImproved;
        }

        SplitAtCut(start, end);
    }

    private bool IsCostly(int start, int end, int farStart)
    {
        double cut = 0, arcs = 0;
        foreach (int vertex in _queue.AsSpan(start..end))
        {
            cut += _visits[vertex] == Cut ? _graph.Weights[vertex] : 0;
            arcs += _graph[vertex].Length;
        }

        // A lopsided cut is small, but leaves most of the work to the next, so it counts as the even cut with the same score.
        double farShare = (double)(end - farStart) / (end - start);
        cut /= 4 * farShare * (1 - farShare);
        return cut * cut * cut > WorkThatRepaysSearch * arcs;
    }

    /// <summary>Replaces the cut of the last search, whose far side begins at a place of the queue, if a better one is found.</summary>
    private bool TryImproveCut(int start, int end, int farStart)
    {
        ReadOnlySpan<int> vertices = _queue.AsSpan(start..end);
        var piece = CoarseGraph.Of(_graph, vertices, _numbers ??= new int[_graph.Count]);
        byte[] sides = new byte[vertices.Length];
        for (int k = 0; k < sides.Length; k++)
            sides[k] = _visits[vertices[k]] == Cut ? Separator.Cut : start + k < farStart ? Separator.Left : Separator.Right;
        Separator rival = MultilevelSeparator.Of(piece);
        if (!(rival.Score < LeastGain * new Separator(piece, sides).Score))
            return false;
        for (int k = 0; k < sides.Length; k++)
            _visits[vertices[k]] = rival.Sides[k] == Separator.Cut ? Cut : _visit;
        return true;
    }

    /// <summary>
    /// The level that is smallest for the sides that it parts. An even split is always among the choices, which bounds the depth.
    /// </summary>
    private int ChooseLevel(int start, int end)
    {
        int best = 1;
        double lowest = double.PositiveInfinity;
        for (int level = 1; level < _levelEnds.Count - 1; level++)
        {
            double before = _levelEnds[level - 1] - start, after = end - _levelEnds[level];
            double score = Separator.ScoreOf(_levelEnds[level] - _levelEnds[level - 1], before, after);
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
