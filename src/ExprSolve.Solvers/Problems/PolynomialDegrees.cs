using ExprSolve.Graph;

namespace ExprSolve.Solvers.Problems;

/// <summary>The degrees of a model's nodes as polynomials in the unknowns.</summary>
internal static class PolynomialDegrees
{
    /// <summary>Marks the unknowns in the terms that a quadratic program cannot have. For a host's code, that is all of them.</summary>
    public static bool[] UnknownsBeyondQuadratic(Problem problem)
    {
        if (problem is not CompiledProblem { System.Bound: var model })
            return [.. Enumerable.Repeat(true, problem.UnknownCount)];
        ExpressionGraph graph = model.Graph;
        double[] degrees = Of(graph);
        int[] relations = [.. model.Relations.Where(row => row.Kind != RelationKind.Objective).Select(row => row.Residual)];
        bool[] isInRelation = Reachable.Flags(graph, relations, Following.Operands);
        bool IsBeyond(int id) => degrees[id] > (isInRelation[id] ? 1 : 2) && graph[id].Op is not (Op.Add or Op.Subtract or Op.Negate);
        bool[] isRead = Reachable.Flags(graph, [.. Enumerable.Range(0, graph.Count).Where(IsBeyond)], Following.Operands);

        bool[] unknowns = new bool[problem.UnknownCount];
        for (int id = 0; id < graph.Count; id++)
        {
            if (isRead[id] && graph[id].Op == Op.Variable)
                unknowns[graph[id].Index] = true;
        }

        return unknowns;
    }

    /// <summary>Infinite for a node that is no polynomial.</summary>
    private static double[] Of(ExpressionGraph graph)
    {
        double[] degrees = new double[graph.Count];
        for (int id = 0; id < degrees.Length; id++)
        {
            ref readonly Node node = ref graph[id];
            degrees[id] = !node.Varies ? 0 : node.Op switch
            {
                Op.Variable => 1,
                Op.Negate => degrees[node.A],
                Op.Add or Op.Subtract => Math.Max(degrees[node.A], degrees[node.B]),
                Op.Multiply => degrees[node.A] + degrees[node.B],
                Op.Divide when degrees[node.B] == 0 => degrees[node.A],
                Op.PowerInt when graph[node.B].Value > 0 => degrees[node.A] * graph[node.B].Value,
                _ => double.PositiveInfinity,
            };
        }

        return degrees;
    }
}
