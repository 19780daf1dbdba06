using ExprSolve.Graph;

namespace ExprSolve.Differentiation;

/// <summary>One entry of a sparse matrix of expressions.</summary>
internal readonly record struct SparseEntry(int Row, int Column, int Node);

/// <summary>
/// Derivatives as graph transformations: each method adds nodes to an unfrozen graph. One call passes over all ids up to its last
/// root, so many small expressions of a large graph are best copied out first, or differentiated together.
/// </summary>
internal static class Symbolic
{
    /// <summary>∂root/∂x for the variable of that index.</summary>
    public static int Derivative(ExpressionGraph graph, int root, int variableIndex) =>
        Forward(graph, [root], index => index == variableIndex ? ExpressionGraph.One : ExpressionGraph.Zero)[0];

    /// <summary>Forward mode: J·v for each root, where <paramref name="direction"/> gives the node of v for a variable's index.</summary>
    public static int[] Forward(ExpressionGraph graph, ReadOnlySpan<int> roots, Func<int, int> direction)
    {
        byte[] uses = Cone.CountUses(graph, roots);
        var tangents = new int[uses.Length];
        for (int id = 0; id < uses.Length; id++)
        {
            if (uses[id] == 0)
                continue;
            var sum = new Expr(graph, graph[id].Op == Op.Variable ? direction(graph[id].Index) : ExpressionGraph.Zero);
            ReadOnlySpan<int> operands = graph.Operands(id);
            for (int k = 0; k < operands.Length; k++)
            {
                var tangent = new Expr(graph, tangents[operands[k]]);
                if (!tangent.IsZero)
                    sum = ChainRule.Plus(sum, ChainRule.Times(ChainRule.Slope(graph, id, k), tangent));
            }

            tangents[id] = sum.Id;
        }

        var result = new int[roots.Length];
        for (int i = 0; i < roots.Length; i++)
            result[i] = tangents[roots[i]];
        return result;
    }

    /// <summary>Reverse mode: the entries of Jᵀ·w that are not plainly zero, in row 0, with one weight node for each root.</summary>
    public static SparseEntry[] Reverse(ExpressionGraph graph, ReadOnlySpan<int> roots, ReadOnlySpan<int> weights)
    {
        byte[] uses = Cone.CountUses(graph, roots);
        var adjoints = new int[uses.Length];
        for (int i = 0; i < roots.Length; i++)
            adjoints[roots[i]] = ChainRule.Plus(new Expr(graph, adjoints[roots[i]]), new Expr(graph, weights[i])).Id;

        var gradient = new List<SparseEntry>();
        for (int id = uses.Length - 1; id >= 0; id--)
        {
            var adjoint = new Expr(graph, adjoints[id]);
            if (uses[id] == 0 || adjoint.IsZero)
                continue;
            if (graph[id].Op == Op.Variable)
                gradient.Add(new SparseEntry(0, graph[id].Index, adjoint.Id));
            ReadOnlySpan<int> operands = graph.Operands(id);
            for (int k = 0; k < operands.Length; k++)
            {
                if (uses[operands[k]] == 0)
                    continue;
                Expr share = ChainRule.Times(adjoint, ChainRule.Slope(graph, id, k));
                adjoints[operands[k]] = ChainRule.Plus(new Expr(graph, adjoints[operands[k]]), share).Id;
            }
        }

        gradient.Reverse();
        return [.. gradient];
    }

    /// <summary>
    /// The Jacobian, sorted by row and column. A row has an entry for every variable that it reads, even where the slope is always
    /// zero, as in a condition or under floor: the pattern also tells which relations depend on which unknowns.
    /// </summary>
    public static SparseEntry[] Jacobian(ExpressionGraph graph, ReadOnlySpan<int> roots) =>
        new SparseJacobian(graph, new ReducedGraph(graph, roots, keepZeros: true)).Build();

    /// <summary>The lower triangle of Σ wᵢ·∇²rootᵢ, without the entries that are plainly zero.</summary>
    public static SparseEntry[] Hessian(ExpressionGraph graph, ReadOnlySpan<int> roots, ReadOnlySpan<int> weights)
    {
        SparseEntry[] gradient = Reverse(graph, roots, weights);
        var lower = new List<SparseEntry>();
        foreach (SparseEntry entry in new SparseJacobian(graph, new ReducedGraph(graph, NodesOf(gradient), keepZeros: false)).Build())
        {
            int row = gradient[entry.Row].Column;
            if (entry.Column <= row && entry.Node != ExpressionGraph.Zero)
                lower.Add(entry with { Row = row });
        }

        return [.. lower];
    }

    public static int[] NodesOf(SparseEntry[] entries)
    {
        var nodes = new int[entries.Length];
        for (int i = 0; i < nodes.Length; i++)
            nodes[i] = entries[i].Node;
        return nodes;
    }
}
