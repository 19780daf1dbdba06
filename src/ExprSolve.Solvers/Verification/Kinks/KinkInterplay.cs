using ExprSolve.Calculus;
using ExprSolve.Graph;

namespace ExprSolve.Solvers.Verification.Kinks;

/// <summary>
/// Whether leaving several kinks at once changes the rows, to first order, by the sum of what leaving each does. That holds for corners
/// (Griewank and Walther, 2016), but a jump or an infinite slope must only be added to the others: sign(x)·sign(y) is 0 on both axes.
/// </summary>
internal static class KinkInterplay
{
    private const int NoKink = -1, SeveralKinks = -2;

    public static bool IsAdditive(ExpressionGraph graph, Kink[] kinks)
    {
        ILookup<int, int> own = kinks.SelectMany((kink, k) => kink.Sites.Select(site => (site.Node, Kink: k)))
            .ToLookup(site => site.Node, site => site.Kink);

        // For each node: the kink that it depends on, and whether through a jump or an infinite slope.
        int[] below = new int[graph.Count];
        bool[] isSteep = new bool[graph.Count];
        for (int id = 0; id < graph.Count; id++)
        {
            below[id] = NoKink;
            foreach (int operand in graph.Operands(id))
            {
                below[id] = Join(below[id], below[operand]);
                isSteep[id] |= isSteep[operand];
            }

            // A kink that is not pinned itself, as the root in sqrt(abs(x)) or the outer one in max(abs(x), abs(y)), counts as steep.
            isSteep[id] |= own.Contains(id) ? !IsCorner(graph, id) : below[id] != NoKink && KinkFinder.MayHaveKink(graph, id);
            below[id] = own[id].Aggregate(below[id], Join);
            if (isSteep[id] && below[id] == SeveralKinks && !OnlyAdds(graph[id], below))
                return false;
        }

        return true;
    }

    private static int Join(int one, int other) => one == NoKink ? other : other == NoKink || other == one ? one : SeveralKinks;

    // A sum is the sum of squares of a cone, whose root is judged when it comes.
    private static bool IsCorner(ExpressionGraph graph, int id) => graph[id].Op switch
    {
        Op.Call => graph.CalleeOf(id) is Interpolant { HasJumps: false },
        Op.Abs or Op.Min or Op.Max or Op.Hypot => true,
        _ => !KinkFinder.MayHaveKink(graph, id),
    };

    private static bool OnlyAdds(Node node, int[] below) => node.Op switch
    {
        Op.Add or Op.Subtract or Op.Negate => true,
        Op.Multiply => below[node.A] == NoKink || below[node.B] == NoKink,
        Op.Divide => below[node.B] == NoKink,
        Op.Select => below[node.A] == NoKink,
        _ => false,
    };
}
