using ExprSolve.Binding;
using ExprSolve.Graph;
using ExprSolve.Numerics;
using ExprSolve.Solvers.Problems;

namespace ExprSolve.Solvers.Verification;

/// <summary>
/// The few nodes at which compiled code can give a smooth, finite value although the model has none, such as a cancelled divisor or
/// the operands of min. Most models have none, and then a simple root is confirmed with no pass over the graph.
/// </summary>
internal sealed class Hazards(GraphInspector inspector, int[] nodes)
{
    [Flags]
    private enum Use : byte
    {
        None = 0,

        /// <summary>Added straight into a residual.</summary>
        Term = 1,

        /// <summary>Read in any other way.</summary>
        Nested = 2,

        /// <summary>A hazard, or read by one.</summary>
        Watched = 4,
    }

    /// <summary>Null for a problem with no hazard.</summary>
    public static Hazards? Of(Problem problem, SuccessTest test)
    {
        if (problem is not CompiledProblem { System: var system })
            return null;
        int[] watched = system.WatchedNodes ??= FindWatched(system.Bound);
        return watched.Length == 0 ? null : new Hazards((GraphInspector)test.Inspector, watched);
    }

    public bool AreClearAt(ReadOnlySpan<double> x, double share) => inspector.AreOrdinary(nodes, x, share);

    /// <summary>Whether a tie at a node can matter to a simple root, or an infinity can pass unseen there.</summary>
    private static bool IsHazard(ExpressionGraph graph, int id)
    {
        ref readonly Node node = ref graph[id];
        if (Operations.Find(node.Op) is not { } row)
            return false;

        // An infinity that varies spoils the slopes, and so shows by itself. A constant one does not.
        if (row.TakesA is not null || (!node.Varies && row.Growth.Law == GrowthLaw.Exponential) || MayBeAllNoise(node))
            return true;

        // A vanishing factor hides an open edge, as in u²·ln(u). A bare unknown is within rounding of the edge only when it is on it.
        if (row.HasOpenEdge && graph[node.A].Op != Op.Variable)
            return true;

        foreach (Places places in row.Breaks)
        {
            if (CanCreepUpOn(places, graph[graph.Operands(id)[places.Operand]], node)
                && places.MayMeet(RangeOf(graph, node.A), RangeOf(graph, node.B)))
                return true;
        }

        return false;
    }

    // A constant that has cancelled, such as cos(pi/2), gives a slope that is all rounding error.
    private static bool MayBeAllNoise(in Node node) => !node.Varies && Operations.Find(node.Op)?.Zeros == Zeros.OfItsOwn;

    // No unknown moves the fixed operand of a varying node, and a bare unknown is within rounding of zero only when it is zero.
    private static bool CanCreepUpOn(Places places, in Node operand, in Node node) =>
        places.AreRelative || (operand.Varies == node.Varies && !(places.AreOnlyZero && operand.Op == Op.Variable));

    // Params can be set, so only a number has a known value.
    private static Interval RangeOf(ExpressionGraph graph, int id) =>
        id != Node.None && graph[id].Op == Op.Constant ? graph[id].Value : Interval.Entire;

    /// <summary>The hazards that the relations use, and all that they read, in ascending order.</summary>
    private static int[] FindWatched(BoundModel model)
    {
        ExpressionGraph graph = model.Graph;
        int first = FirstHazard(graph);
        if (first == graph.Count)
            return [];

        // Users come after their operands, so one descending pass is enough.
        var uses = new Use[graph.Count];
        byte[] poles = CountPlainPoles(graph, first);
        foreach (BoundRelation relation in model.Relations)
            uses[relation.Residual] = poles[relation.Residual] > 1 ? Use.Nested : Use.Term;
        var watched = new List<int>();
        for (int id = graph.Count - 1; id >= 0; id--)
        {
            ref readonly Node node = ref graph[id];
            if (uses[id] == Use.None)
                continue;
            if (IsHazard(graph, id) && !(uses[id] == Use.Term && IsPlainPole(graph, node)))
                uses[id] |= Use.Watched;
            if ((uses[id] & Use.Watched) != 0)
                watched.Add(id);
            Use passed = node.Op is Op.Add or Op.Subtract or Op.Negate ? uses[id] : uses[id] | Use.Nested;
            if (node is { Op: Op.Parameter, Definition: >= 0 })
                uses[node.Definition] |= passed;
            foreach (int operand in graph.Operands(id))
                uses[operand] |= passed;
        }

        watched.Reverse();
        return watched.ToArray();
    }

    /// <summary>The count of nodes if there is none.</summary>
    private static int FirstHazard(ExpressionGraph graph)
    {
        // Most operations have no edge and no break. If one varying node of such a kind is no hazard, then none is.
        bool[] isHarmless = new bool[(int)Op.Call + 1];
        for (int id = 0; id < graph.Count; id++)
        {
            ref readonly Node node = ref graph[id];
            if (node.IsLeaf || (node.Varies && isHarmless[(int)node.Op]))
                continue;
            if (IsHazard(graph, id))
                return id;
            isHarmless[(int)node.Op] |= node.Varies && Operations.Find(node.Op) is { Domain: [], Breaks: [] };
        }

        return graph.Count;
    }

    /// <summary>How many plain poles each node adds up, counting no further than two.</summary>
    private static byte[] CountPlainPoles(ExpressionGraph graph, int first)
    {
        byte[] poles = new byte[graph.Count];
        for (int id = first; id < poles.Length; id++)
        {
            ref readonly Node node = ref graph[id];
            poles[id] = node.Op switch
            {
                Op.Add or Op.Subtract => (byte)Math.Min(2, poles[node.A] + poles[node.B]),
                Op.Negate => poles[node.A],
                _ => IsPlainPole(graph, node) ? (byte)1 : (byte)0,
            };
        }

        return poles;
    }

    // Added straight into a residual, such a quotient cannot hide its pole, unless a second one cancels it.
    private static bool IsPlainPole(ExpressionGraph graph, in Node node) =>
        node is { Op: Op.Divide, Varies: true } && graph[node.A] is { Op: Op.Constant, Value: not 0 };
}
