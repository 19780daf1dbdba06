namespace ExprSolve.Solvers.LinearAlgebra.Sparse;

/// <summary>
/// The graph of a paired pattern that equals its transpose, as those of networks and meshes do. Its rows are the lists of neighbours as
/// they stand, and twins have equal rows, so it needs no transpose and no hashing.
/// </summary>
internal readonly ref struct MirroredPattern(SparsityPattern pattern, ReadOnlySpan<int> rowOf)
{
    private readonly int[] _starts = pattern.RowStartArray, _columns = pattern.ColumnArray;
    private readonly ReadOnlySpan<int> _rowOf = rowOf;

    /// <summary>Whether the pattern is of this kind. Most that are not show it within a few rows.</summary>
    public bool IsMirrored()
    {
        // As the vertices go by in order, each must be the next that its neighbours' rows list.
        int[] met = new int[_rowOf.Length];
        for (int vertex = 0; vertex < met.Length; vertex++)
        {
            foreach (int other in RowOfVertex(vertex))
            {
                int row = _rowOf[other], entry = _starts[row] + met[other]++;
                if (entry == _starts[row + 1] || _columns[entry] != vertex)
                    return false;
            }
        }

        return true;
    }

    /// <summary>What <see cref="AdjacencyGraph.Of"/> and then <see cref="AdjacencyGraph.MergeTwins"/> would give.</summary>
    public AdjacencyGraph ToMergedGraph(out int[] groupOf)
    {
        groupOf = new int[_rowOf.Length];
        int[] leaders = new int[_rowOf.Length], starts = new int[_rowOf.Length + 1], weights = new int[_rowOf.Length];
        int groupCount = 0, arcBound = 0;
        groupOf.AsSpan().Fill(-1);
        for (int vertex = 0; vertex < groupOf.Length; vertex++)
        {
            if (groupOf[vertex] >= 0)
                continue;
            leaders[groupCount] = vertex;
            weights[groupCount] = GatherTwins(vertex, groupCount, groupOf);
            arcBound += RowOfVertex(vertex).Length;
            groupCount++;
        }

        int[] neighbours = GC.AllocateUninitializedArray<int>(arcBound);
        for (int group = 0, count = 0; group < groupCount; starts[++group] = count)
        {
            foreach (int other in RowOfVertex(leaders[group]))
            {
                // Each is written, but only the leader of another group is kept. A branch here would often be mispredicted.
                bool isKept = (leaders[groupOf[other]] == other) & (other != leaders[group]);
                neighbours[count] = groupOf[other];
                count += isKept ? 1 : 0;
            }
        }

        return new AdjacencyGraph(starts[..(groupCount + 1)], neighbours, weights[..groupCount]);
    }

    private ReadOnlySpan<int> RowOfVertex(int vertex) => _columns.AsSpan(_starts[_rowOf[vertex]].._starts[_rowOf[vertex] + 1]);

    /// <returns>How many vertices the group has.</returns>
    private int GatherTwins(int leader, int group, int[] groupOf)
    {
        ReadOnlySpan<int> row = RowOfVertex(leader);
        groupOf[leader] = group;
        int count = 1;
        foreach (int other in row)
        {
            if (groupOf[other] >= 0 || !RowOfVertex(other).SequenceEqual(row))
                continue;
            groupOf[other] = group;
            count++;
        }

        return count;
    }
}
