using ExprSolve.Graph;

namespace ExprSolve.Differentiation;

/// <summary>The part of a graph that some roots depend on.</summary>
internal static class Cone
{
    /// <summary>
    /// For each node up to the last root, how many varying users and roots it has within the cone: 0, 1, or 2 for more.
    /// Nodes that do not vary count 0.
    /// </summary>
    public static byte[] CountUses(ExpressionGraph graph, ReadOnlySpan<int> roots)
    {
        int last = -1;
        foreach (int root in roots)
            last = Math.Max(last, root);
        var uses = new byte[last + 1];
        foreach (int root in roots)
            Count(ref uses[root]);
        for (int id = last; id >= 0; id--)
        {
            // Asked here and not by each user, since a shared constant may lie far from them in memory.
            if (!graph[id].Varies)
                uses[id] = 0;
            if (uses[id] == 0)
                continue;
            foreach (int operand in graph.Operands(id))
                Count(ref uses[operand]);
        }

        return uses;
    }

    // 0 becomes 1, and 1 and 2 become 2, with no branch to mispredict.
    private static void Count(ref byte uses) => uses = (byte)((uses + 3) >> 1);
}
