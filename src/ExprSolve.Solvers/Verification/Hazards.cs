using ExprSolve.Graph;
using ExprSolve.Solvers.Problems;

namespace ExprSolve.Solvers.Verification;

/// <summary>
/// The few nodes at which compiled code can give a smooth, finite value although the model has none, such as a cancelled divisor or
/// the operands of min. Most models have none, and then a simple root is confirmed with no pass over the graph.
/// </summary>
internal sealed class Hazards
{
    private readonly GraphInspector _inspector;
    private readonly int[] _nodes;

    private Hazards(GraphInspector inspector, int[] nodes) => (_inspector, _nodes) = (inspector, nodes);

    /// <summary>Null for a problem with no hazard.</summary>
    public static Hazards? Of(SolveContext context)
    {
        if (context.Problem is not CompiledProblem { System.Bound: var model })
            return null;

        // Users come after their operands, so one descending pass marks what the relations use and what the hazards read.
        const byte Used = 1, Watched = 2;
        ExpressionGraph graph = model.Graph;
        byte[] marks = new byte[graph.Count];
        foreach (var relation in model.Relations)
            marks[relation.Residual] = Used;
        var nodes = new List<int>();
        for (int id = graph.Count - 1; id >= 0; id--)
        {
            if (marks[id] == 0)
                continue;
            if (Ties.IsHazard(graph, graph[id]))
                marks[id] |= Watched;
            if ((marks[id] & Watched) != 0)
                nodes.Add(id);
            if (graph[id] is { Op: Op.Parameter, Definition: >= 0 })
                marks[graph[id].Definition] |= marks[id];
            foreach (int operand in graph.Operands(id))
                marks[operand] |= marks[id];
        }

        nodes.Reverse();
        return nodes.Count == 0 ? null : new Hazards((GraphInspector)context.Inspector, nodes.ToArray());
    }

    public bool AreClearAt(ReadOnlySpan<double> x) => _inspector.AreOrdinary(_nodes, x);
}
