namespace ExprSolve.Solvers.LinearAlgebra.Sparse;

/// <summary>
/// Finds a separator on a small likeness of a graph, where a few moves change its whole course, and refines it on each finer one
/// (Karypis and Kumar, 1998).
/// </summary>
internal static class MultilevelSeparator
{
    // The smallest graph still shows the shape of the whole, and is cut from several seeds in next to no time.
    private const int SmallestCount = 100, Seeds = 6;

    // A graph that keeps more of its vertices has few free neighbours left to pair, as a star has.
    private const double LeastShrinking = 0.85;

    public static Separator Of(CoarseGraph graph)
    {
        // No vertex may grow to twice the mean weight of the smallest graph, or that could not be cut evenly.
        int heaviest = 2 * (graph.TotalWeight / SmallestCount + 1);
        Stack<(CoarseGraph Graph, int[] GroupOf)> finer = [];
        while (graph.Count > SmallestCount)
        {
            CoarseGraph coarse = graph.Contract(heaviest, out int[] groupOf);
            if (coarse.Count > LeastShrinking * graph.Count)
                break;
            finer.Push((graph, groupOf));
            graph = coarse;
        }

        Separator best = BestOfSeeds(graph);
        while (finer.TryPop(out var level))
        {
            byte[] sides = new byte[level.Graph.Count];
            for (int vertex = 0; vertex < sides.Length; vertex++)
                sides[vertex] = best.Sides[level.GroupOf[vertex]];
            best = new Separator(level.Graph, sides).Refine();
        }

        return best;
    }

    private static Separator BestOfSeeds(CoarseGraph graph) => Enumerable.Range(0, Seeds)
        .Select(seed => Separator.GrownFrom(graph, (int)((graph.Count - 1L) * seed / (Seeds - 1))).Refine())
        .MinBy(separator => separator.Score)!;
}
