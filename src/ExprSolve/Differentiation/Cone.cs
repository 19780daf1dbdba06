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
            Count(root);
        for (int id = last; id >= 0; id--)
        {
            if (uses[id] == 0)
                continue;
            foreach (int operand in graph.Operands(id))
                Count(operand);
        }

        return uses;

        void Count(int id)
        {
            if (uses[id] < 2 && graph[id].Varies)
                uses[id]++;
        }
    }
}
