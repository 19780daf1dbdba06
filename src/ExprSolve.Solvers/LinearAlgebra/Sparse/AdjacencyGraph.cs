namespace ExprSolve.Solvers.LinearAlgebra.Sparse;

/// <summary>An undirected graph with weighted vertices and no loops, as lists of neighbours.</summary>
internal sealed class AdjacencyGraph(int[] starts, int[] neighbours, int[] weights)
{
    private readonly int _hubDegree = 16 + (int)Math.Min(10 * Math.Sqrt(weights.Length), 1000 + 10.0 * starts[^1] / (weights.Length + 1));

    public int Count => weights.Length;

    /// <summary>The length of all lists together: twice the number of edges.</summary>
    public int ArcCount => starts[Count];

    /// <summary>How many unknowns each vertex stands for.</summary>
    public ReadOnlySpan<int> Weights => weights;

    public ReadOnlySpan<int> this[int vertex] => neighbours.AsSpan(starts[vertex], starts[vertex + 1] - starts[vertex]);

    /// <summary>Whether a vertex has so many neighbours that every order should leave it to the end.</summary>
    public bool IsHub(int vertex) => starts[vertex + 1] - starts[vertex] > _hubDegree;

    /// <summary>Whether it has a vertex, and a path from that to every other.</summary>
    public bool IsConnected()
    {
        if (Count == 0)
            return false;
        int[] reached = new int[Count + 1];
        bool[] isReached = new bool[Count];
        isReached[0] = true;
        int count = 1;
        for (int turn = 0; turn < count; turn++)
        {
            foreach (int other in this[reached[turn]])
            {
                reached[count] = other;
                count += isReached[other] ? 0 : 1;
                isReached[other] = true;
            }
        }

        return count == Count;
    }

    /// <summary>The graph of A + Aᵀ, where vertex v is column v together with row rowOf[v].</summary>
    public static AdjacencyGraph Of(SparsityPattern pattern, ReadOnlySpan<int> rowOf)
    {
        int size = pattern.RowCount;
        var rowStarts = pattern.RowStarts;
        var columns = pattern.Columns;
        var (columnStarts, rows) = Transpose(pattern, rowOf);
        int[] starts = new int[size + 1], neighbours = GC.AllocateUninitializedArray<int>(checked(2 * pattern.Count + 1));
        int[] seenFrom = new int[size], weights = new int[size];
        int count = 0;
        for (int vertex = 0; vertex < size; vertex++)
        {
            int stamp = seenFrom[vertex] = vertex + 1;
            foreach (int other in columns[rowStarts[rowOf[vertex]]..rowStarts[rowOf[vertex] + 1]])
            {
                seenFrom[other] = stamp;
                neighbours[count] = other;
                count += other != vertex ? 1 : 0;
            }

            foreach (int other in rows.AsSpan(columnStarts[vertex]..columnStarts[vertex + 1]))
            {
                if (seenFrom[other] != stamp)
                    neighbours[count++] = other;
            }

            starts[vertex + 1] = count;
            weights[vertex] = 1;
        }

        return new AdjacencyGraph(starts, neighbours, weights);
    }

    /// <summary>
    /// Merges neighbours that have the same neighbours, such as the several unknowns of one mesh point or bus. They belong side by side in
    /// any good order, and every later step is the quicker for it.
    /// </summary>
    public AdjacencyGraph MergeTwins(out int[] groupOf)
    {
        int[] leaders = FindTwins(out groupOf, out int groupCount);
        if (groupCount == Count)
            return this;
        int[] groupStarts = new int[groupCount + 1], groupWeights = new int[groupCount];
        int[] groupNeighbours = GC.AllocateUninitializedArray<int>(ArcCount + 1);
        for (int vertex = 0; vertex < Count; vertex++)
            groupWeights[groupOf[vertex]] += weights[vertex];
        int count = 0;
        for (int group = 0; group < groupCount; group++)
        {
            foreach (int other in this[leaders[group]])
            {
                groupNeighbours[count] = groupOf[other];
                count += leaders[groupOf[other]] == other ? 1 : 0;
            }

            groupStarts[group + 1] = count;
        }

        return new AdjacencyGraph(groupStarts, groupNeighbours, groupWeights);
    }

    private static (int[] Starts, int[] Rows) Transpose(SparsityPattern pattern, ReadOnlySpan<int> rowOf)
    {
        var rowStarts = pattern.RowStarts;
        var columns = pattern.Columns;
        int[] starts = new int[rowOf.Length + 2], rows = GC.AllocateUninitializedArray<int>(columns.Length);
        foreach (int column in columns)
            starts[column + 2]++;
        for (int column = 2; column < starts.Length; column++)
            starts[column] += starts[column - 1];
        for (int vertex = 0; vertex < rowOf.Length; vertex++)
        {
            foreach (int column in columns[rowStarts[rowOf[vertex]]..rowStarts[rowOf[vertex] + 1]])
                rows[starts[column + 1]++] = vertex;
        }

        return (starts, rows);
    }

    /// <summary>Numbers the groups of twins, and returns the first vertex of each.</summary>
    private int[] FindTwins(out int[] groupOf, out int groupCount)
    {
        int[] hashes = new int[Count], leaders = new int[Count], seenFrom = new int[Count];
        for (int vertex = 0; vertex < Count; vertex++)
        {
            int hash = Scramble(vertex);
            foreach (int other in this[vertex])
                hash += Scramble(other);
            hashes[vertex] = hash;
        }

        groupOf = new int[Count];
        groupOf.AsSpan().Fill(-1);
        groupCount = 0;
        for (int vertex = 0; vertex < Count; vertex++)
        {
            if (groupOf[vertex] >= 0)
                continue;
            leaders[groupCount] = vertex;
            groupOf[vertex] = groupCount++;
            foreach (int other in this[vertex])
            {
                if (hashes[other] == hashes[vertex] && groupOf[other] < 0 && AreTwins(vertex, other, seenFrom))
                    groupOf[other] = groupOf[vertex];
            }
        }

        return leaders;
    }

    private static int Scramble(int vertex) => vertex * (vertex + 40503);

    private bool AreTwins(int vertex, int other, int[] seenFrom)
    {
        if (seenFrom[vertex] != vertex + 1)
        {
            seenFrom[vertex] = vertex + 1;
            foreach (int neighbour in this[vertex])
                seenFrom[neighbour] = vertex + 1;
        }

        foreach (int neighbour in this[other])
        {
            if (seenFrom[neighbour] != vertex + 1)
                return false;
        }

        return this[vertex].Length == this[other].Length;
    }
}
