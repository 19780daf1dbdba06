using ExprSolve.Solvers.Graphs;

namespace ExprSolve.Solvers.LinearAlgebra.Sparse;

/// <summary>
/// The order in which to eliminate paired rows and columns: block after block, and within each so as to keep the fill low.
/// </summary>
internal sealed class PivotOrder
{
    // In multiplications for each arc of the graph.
    private const double WorkThatRepaysDissection = 3_000;

    /// <summary>A symmetric matrix is given by one triangle, and is taken as one block.</summary>
    public PivotOrder(SparsityPattern pattern, ReadOnlySpan<int> rowOf, bool isSymmetric = false)
    {
        BlockOf = new int[rowOf.Length];
        int[] groupOf;
        var mirrored = new MirroredPattern(pattern, rowOf);
        if (!isSymmetric && mirrored.IsMirrored())
        {
            // Its blocks are the connected parts of its graph, and nothing couples them.
            Graph = mirrored.ToMergedGraph(out groupOf);
            BlockCount = Graph.IsConnected() ? 1 : StrongComponents.Number(pattern, rowOf, isLeftOut: [], BlockOf);
        }
        else
        {
            BlockCount = isSymmetric ? 1 : StrongComponents.Number(pattern, rowOf, isLeftOut: [], BlockOf);
            Graph = AdjacencyGraph.Of(BlockCount > 1 ? DiagonalBlocks(pattern, rowOf) : pattern, rowOf).MergeTwins(out groupOf);
        }

        GroupOf = groupOf;
        Supernodes = new Supernodes(Graph, ByBlock(MinimumDegree.Order(Graph)));
        if (Supernodes.Work <= WorkThatRepaysDissection * Graph.ArcCount)
            return;
        var dissected = new Supernodes(Graph, ByBlock(NestedDissection.Order(Graph)));
        if (dissected.Work < Supernodes.Work)
            Supernodes = dissected;
    }

    public int BlockCount { get; }

    /// <summary>The block of each column.</summary>
    public int[] BlockOf { get; }

    /// <summary>The graph within the blocks, with twins merged.</summary>
    public AdjacencyGraph Graph { get; }

    /// <summary>The vertex of each column.</summary>
    public int[] GroupOf { get; }

    public Supernodes Supernodes { get; }

    private SparsityPattern DiagonalBlocks(SparsityPattern pattern, ReadOnlySpan<int> rowOf)
    {
        int[] blockOfRow = new int[rowOf.Length], starts = new int[rowOf.Length + 1], columns = new int[pattern.Count];
        for (int column = 0; column < rowOf.Length; column++)
            blockOfRow[rowOf[column]] = BlockOf[column];
        int count = 0;
        for (int row = 0; row < rowOf.Length; starts[++row] = count)
        {
            foreach (int column in pattern.ColumnsOf(row))
            {
                if (BlockOf[column] == blockOfRow[row])
                    columns[count++] = column;
            }
        }

        return new SparsityPattern(rowOf.Length, starts, columns[..count]);
    }

    /// <summary>Sorts vertices by block, and keeps their order within each.</summary>
    private int[] ByBlock(int[] order)
    {
        if (BlockCount == 1)
            return order;
        int[] blockOfVertex = new int[order.Length], next = new int[BlockCount + 1], sorted = new int[order.Length];
        for (int column = 0; column < BlockOf.Length; column++)
            blockOfVertex[GroupOf[column]] = BlockOf[column];
        foreach (int block in blockOfVertex)
            next[block + 1]++;
        for (int block = 0; block < BlockCount; block++)
            next[block + 1] += next[block];
        foreach (int vertex in order)
            sorted[next[blockOfVertex[vertex]]++] = vertex;
        return sorted;
    }
}
