namespace ExprSolve.Solvers.LinearAlgebra.Sparse;

/// <summary>A cut of vertices that parts a graph into a left and a right side, between which there is no edge.</summary>
internal sealed class Separator
{
    public const byte Left = 0, Right = 1, Cut = 2;

    // No side may have more than this share, which bounds the depth of a dissection.
    private const double LargestShare = 0.75;

    // A pass goes on without gain until it has moved the whole cut so many times, since a flat cut may lie a few layers away.
    private const int IdleSweeps = 3;
    private const int MostPasses = 10;

    // Once each side has failed to gain, another pass would repeat a failure.
    private const int MostIdlePasses = 2;

    private readonly CoarseGraph _graph;
    private readonly int[] _weights = new int[3];

    // For a vertex of the cut, what the cut would gain in weight if the vertex joined the side that is growing. Each pass ranks a vertex
    // as soon as it is in the cut, and the entries of the others mean nothing.
    private readonly int[] _costs;
    private readonly MinHeap _candidates = new();

    // The vertices that the present pass has moved, in order. Each went from the far side to the cut, or from there to the near side.
    private readonly List<int> _moved = [];

    public Separator(CoarseGraph graph, byte[] sides)
    {
        _graph = graph;
        Sides = sides;
        _costs = GC.AllocateUninitializedArray<int>(graph.Count);
        for (int vertex = 0; vertex < sides.Length; vertex++)
            _weights[sides[vertex]] += graph.Weights[vertex];
    }

    public byte[] Sides { get; }

    public double Score => ScoreOf(_weights[Cut], _weights[Left], _weights[Right]);

    /// <summary>The size of a cut for the sides that it parts; lower is better. One that is too uneven loses to all others.</summary>
    public static double ScoreOf(double cut, double left, double right) => left * right == 0
        ? double.PositiveInfinity
        : cut / (left * right) + Math.Max(0, Math.Max(left, right) - LargestShare * (cut + left + right));

    /// <summary>Takes half of the graph by a breadth-first search from a seed, and cuts along its rim.</summary>
    public static Separator GrownFrom(CoarseGraph graph, int seed)
    {
        byte[] sides = new byte[graph.Count];
        Array.Fill(sides, Right);
        sides[seed] = Cut;
        List<int> queue = [seed];
        for (int next = 0, taken = 0; next < queue.Count && 2L * taken < graph.TotalWeight; next++)
        {
            sides[queue[next]] = Left;
            foreach (int other in graph[queue[next]])
            {
                if (sides[other] != Right)
                    continue;
                sides[other] = Cut;
                taken += graph.Weights[other];
                queue.Add(other);
            }
        }

        return new Separator(graph, sides);
    }

    /// <summary>Lets the sides grow into the cut by turns, for as long as that gains (Fiduccia and Mattheyses, 1982).</summary>
    public Separator Refine()
    {
        byte side = _weights[Left] < _weights[Right] ? Left : Right;
        int idlePasses = 0;
        for (int pass = 0; pass < MostPasses && idlePasses < MostIdlePasses; pass++)
        {
            idlePasses = TryGrow(side) ? 0 : idlePasses + 1;
            side = Opposite(side);
        }

        return this;
    }

    private static byte Opposite(byte side) => side == Left ? Right : Left;

    /// <summary>Moves the cheapest vertices of the cut to one side, and then returns to the best state that it has seen.</summary>
    private bool TryGrow(byte near)
    {
        byte far = Opposite(near);
        _candidates.Clear();
        _moved.Clear();
        int cutCount = 0;
        for (int vertex = Array.IndexOf(Sides, Cut); vertex >= 0; vertex = Array.IndexOf(Sides, Cut, vertex + 1), cutCount++)
            Rank(vertex, far);

        double best = Score;
        int kept = 0, idle = 0, patience = IdleSweeps * cutCount;
        while (idle < patience && _candidates.TryPop(out int cost, out int vertex))
        {
            // A vertex is pushed again each time that its cost falls.
            if (Sides[vertex] != Cut || cost != _costs[vertex])
                continue;
            Release(vertex, near, far);
            idle++;
            if (Score >= best)
                continue;
            best = Score;
            kept = _moved.Count;
            idle = 0;
        }

        for (int move = _moved.Count - 1; move >= kept; move--)
            Put(_moved[move], Sides[_moved[move]] == Cut ? far : Cut);
        return kept > 0;
    }

    /// <summary>A vertex leaves the cut, and its neighbours on the far side must enter.</summary>
    private void Release(int vertex, byte near, byte far)
    {
        Put(vertex, near);
        _moved.Add(vertex);
        foreach (int entering in _graph[vertex])
        {
            if (Sides[entering] != far)
                continue;
            foreach (int other in _graph[entering])
            {
                if (Sides[other] == Cut)
                    Offer(other, _costs[other] - _graph.Weights[entering]);
            }

            Put(entering, Cut);
            _moved.Add(entering);
            Rank(entering, far);
        }
    }

    private void Rank(int vertex, byte far)
    {
        int[] weights = _graph.Weights;
        int cost = -weights[vertex];
        foreach (int other in _graph[vertex])
            cost += Sides[other] == far ? weights[other] : 0;
        Offer(vertex, cost);
    }

    private void Offer(int vertex, int cost)
    {
        _costs[vertex] = cost;
        _candidates.Push(cost, vertex);
    }

    private void Put(int vertex, byte side)
    {
        _weights[Sides[vertex]] -= _graph.Weights[vertex];
        _weights[side] += _graph.Weights[vertex];
        Sides[vertex] = side;
    }
}
