namespace ExprSolve.Solvers.LinearAlgebra.Sparse;

/// <summary>
/// An elimination order rearranged, with the same fill, so that each subtree of its tree is one run that ends in its root.
/// The parent of a step is the first later step that its elimination touches.
/// </summary>
internal sealed class EliminationTree
{
    public const int NoParent = -1;

    public EliminationTree(AdjacencyGraph graph, int[] order)
    {
        Steps = new int[order.Length];
        for (int step = 0; step < order.Length; step++)
            Steps[order[step]] = step;
        int[] parents = FindParents(graph, order, Steps), renumbered = Postorder(parents);
        Order = new int[order.Length];
        Parents = new int[order.Length];
        for (int step = 0; step < order.Length; step++)
        {
            Order[renumbered[step]] = order[step];
            Steps[order[step]] = renumbered[step];
            Parents[renumbered[step]] = parents[step] == NoParent ? NoParent : renumbered[parents[step]];
        }
    }

    /// <summary>The vertex of each step.</summary>
    public int[] Order { get; }

    /// <summary>The step of each vertex.</summary>
    public int[] Steps { get; }

    public int[] Parents { get; }

    // Liu's algorithm: each earlier neighbour's root so far becomes a child, and shortcuts keep the climbs short.
    private static int[] FindParents(AdjacencyGraph graph, int[] order, int[] steps)
    {
        int[] parents = new int[order.Length], shortcuts = new int[order.Length];
        for (int step = 0; step < order.Length; step++)
        {
            parents[step] = NoParent;
            shortcuts[step] = int.MaxValue;
            foreach (int neighbour in graph[order[step]])
            {
                for (int climber = steps[neighbour], next; climber < step; climber = next)
                {
                    (next, shortcuts[climber]) = (shortcuts[climber], step);
                    if (next == int.MaxValue)
                        parents[climber] = step;
                }
            }
        }

        return parents;
    }

    // Siblings keep their order, so the child eliminated last, which tends to be the largest, stays next to its parent.
    private static int[] Postorder(int[] parents)
    {
        int[] room = new int[parents.Length], renumbered = new int[parents.Length];
        for (int step = 0; step < parents.Length; step++)
        {
            room[step]++;
            if (parents[step] != NoParent)
                room[parents[step]] += room[step];
        }

        // From the roots down, a subtree's size gives way to the end of the part of its run that is still free.
        int rootsEnd = parents.Length;
        for (int step = parents.Length - 1; step >= 0; step--)
        {
            ref int end = ref parents[step] == NoParent ? ref rootsEnd : ref room[parents[step]];
            renumbered[step] = end - 1;
            end -= room[step];
            room[step] = renumbered[step];
        }

        return renumbered;
    }
}
