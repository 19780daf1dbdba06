namespace ExprSolve.Solvers.LinearAlgebra.Sparse;

/// <summary>A piece of a graph, or a smaller likeness of one, whose vertices and edges weigh as much as all that they stand for.</summary>
internal sealed class CoarseGraph
{
    private const int None = -1;

    // The arcs of a vertex lie between its start and the next. What follows the last is never read.
    private readonly int[] _starts;
    private readonly int[] _neighbours;
    private readonly int[] _arcWeights;

    private CoarseGraph(int count, int mostArcs)
    {
        Weights = new int[count];
        _starts = new int[count + 1];
        _neighbours = GC.AllocateUninitializedArray<int>(mostArcs);
        _arcWeights = GC.AllocateUninitializedArray<int>(mostArcs);
    }

    public int Count => Weights.Length;

    public int[] Weights { get; }

    public int TotalWeight { get; private set; }

    public ReadOnlySpan<int> this[int vertex] => _neighbours.AsSpan(_starts[vertex], _starts[vertex + 1] - _starts[vertex]);

    /// <summary>The graph among some vertices, which are numbered as they are listed.</summary>
    /// <param name="graph">The whole.</param>
    /// <param name="vertices">The piece.</param>
    /// <param name="numbers">Scratch, with room for each vertex of the whole.</param>
    public static CoarseGraph Of(AdjacencyGraph graph, ReadOnlySpan<int> vertices, int[] numbers)
    {
        int arcs = 0;
        for (int number = 0; number < vertices.Length; number++)
        {
            numbers[vertices[number]] = number;
            arcs += graph[vertices[number]].Length;
        }

        var piece = new CoarseGraph(vertices.Length, arcs);
        for (int number = 0, next = 0; number < vertices.Length; number++)
        {
            piece.Weights[number] = graph.Weights[vertices[number]];
            piece.TotalWeight += piece.Weights[number];
            foreach (int other in graph[vertices[number]])
            {
                // A vertex outside the piece may have a number from an earlier one, but that does not lead back to it.
                if (numbers[other] < vertices.Length && vertices[numbers[other]] == other)
                    piece._neighbours[next++] = numbers[other];
            }

            piece._starts[number + 1] = next;
        }

        Array.Fill(piece._arcWeights, 1);
        return piece;
    }

    /// <summary>Joins vertices in pairs along their heaviest edges, which a good cut is least likely to cross.</summary>
    /// <param name="heaviest">The most that a pair may weigh.</param>
    /// <param name="groupOf">The vertex of the result for each of this graph.</param>
    public CoarseGraph Contract(int heaviest, out int[] groupOf)
    {
        int[] partners = Match(heaviest);
        groupOf = new int[Count];
        int groups = 0;
        for (int vertex = 0; vertex < Count; vertex++)
            groupOf[vertex] = partners[vertex] < vertex ? groupOf[partners[vertex]] : groups++;

        var coarse = new CoarseGraph(groups, _starts[Count]) { TotalWeight = TotalWeight };
        int[] lastArcTo = new int[groups];
        Array.Fill(lastArcTo, None);
        for (int vertex = 0; vertex < Count; vertex++)
        {
            if (partners[vertex] < vertex)
                continue;
            coarse._starts[groupOf[vertex] + 1] = coarse._starts[groupOf[vertex]];
            coarse.Absorb(this, vertex, groupOf, lastArcTo);
            if (partners[vertex] != vertex)
                coarse.Absorb(this, partners[vertex], groupOf, lastArcTo);
        }

        return coarse;
    }

    /// <summary>The partner of each vertex, which is itself if none is free.</summary>
    private int[] Match(int heaviest)
    {
        int[] partners = new int[Count], neighbours = _neighbours, arcWeights = _arcWeights, weights = Weights;
        Array.Fill(partners, None);
        for (int vertex = 0; vertex < partners.Length; vertex++)
        {
            if (partners[vertex] != None)
                continue;
            int partner = vertex, strongest = 0, room = heaviest - weights[vertex];
            for (int arc = _starts[vertex], end = _starts[vertex + 1]; arc < end; arc++)
            {
                if (arcWeights[arc] <= strongest || partners[neighbours[arc]] != None || weights[neighbours[arc]] > room)
                    continue;
                partner = neighbours[arc];
                strongest = arcWeights[arc];
            }

            partners[vertex] = partner;
            partners[partner] = vertex;
        }

        return partners;
    }

    /// <summary>
    /// Adds a vertex of the finer graph to its group, which is the last so far. Arcs to the same group are merged: the last arc to it is
    /// this group's own if it lies at or after this group's start.
    /// </summary>
    private void Absorb(CoarseGraph fine, int vertex, int[] groupOf, int[] lastArcTo)
    {
        int group = groupOf[vertex], first = _starts[group], next = _starts[group + 1];
        int[] arcWeights = _arcWeights, fineWeights = fine._arcWeights, fineNeighbours = fine._neighbours;
        Weights[group] += fine.Weights[vertex];
        for (int arc = fine._starts[vertex], end = fine._starts[vertex + 1]; arc < end; arc++)
        {
            int other = groupOf[fineNeighbours[arc]];
            if (lastArcTo[other] >= first)
                arcWeights[lastArcTo[other]] += fineWeights[arc];
            else if (other != group)
            {
                _neighbours[next] = other;
                arcWeights[next] = fineWeights[arc];
                lastArcTo[other] = next++;
            }
        }

        _starts[group + 1] = next;
    }
}
