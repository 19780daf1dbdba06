using ExprSolve.Differentiation;
using ExprSolve.Graph;

namespace ExprSolve.Solvers.Exporting;

/// <summary>Builds the two measures of a relation by which the exported solver judges a point. Both ignore an untaken branch.</summary>
/// <remarks>
/// The <em>terms</em> are Σ |v·∂f/∂v| over the unknowns and each result v that is rounded, so ε times them bounds the rounding error of
/// f to first order, and they scale as f does. The <em>poles</em> are Σ ln|g| over each g that vanishes or blows up at a pole, such as a
/// divisor. Over a very short step that sum hardly changes, unless a pole or a hole is as near as the step is long.
/// </remarks>
internal sealed class RoundingFormulas(ExpressionGraph graph)
{
    // For the nodes of the relation at hand: the slope of the relation in each, and the condition under which it is evaluated.
    private readonly int[] _adjoints = new int[graph.Count];
    private readonly int[] _conditions = new int[graph.Count];
    private readonly int[] _marks = new int[graph.Count];
    private int _mark;

    private Expr Zero => new(graph, ExpressionGraph.Zero);

    private Expr One => new(graph, ExpressionGraph.One);

    public (int Terms, int Poles) Of(int residual)
    {
        Expr terms = Zero;
        Expr poles = Zero;
        List<int> nodes = VaryingNodesUnder(residual);
        _adjoints[residual] = ExpressionGraph.One;
        _conditions[residual] = ExpressionGraph.One;
        foreach (int id in nodes)
        {
            if (IsRounded(graph[id].Op))
                terms += Magnitude(ChainRule.Times(new Expr(graph, _adjoints[id]), new Expr(graph, id)));
            if (PoleGauge(id) is { } gauge)
                poles += new Expr(graph, _conditions[id]).Select(Magnitude(gauge).Apply(Op.Ln), Zero);
            PassToOperands(id);
        }

        return (terms.Id, poles.Id);
    }

    private static bool IsRounded(Op op) => op == Op.Variable || Operations.Find(op) is { IsExact: false };

    private Expr Magnitude(Expr a) => graph[a.Id].Op == Op.Negate ? (-a).Apply(Op.Abs) : a.Apply(Op.Abs);

    // With users before their operands.
    private List<int> VaryingNodesUnder(int root)
    {
        var nodes = new List<int>();
        _mark++;
        Visit(root);
        for (int next = 0; next < nodes.Count; next++)
        {
            foreach (int operand in graph.Operands(nodes[next]))
                Visit(operand);
        }

        nodes.Sort();
        nodes.Reverse();
        return nodes;

        void Visit(int id)
        {
            if (!graph[id].Varies || _marks[id] == _mark)
                return;
            _marks[id] = _mark;
            _adjoints[id] = ExpressionGraph.Zero;
            _conditions[id] = ExpressionGraph.Zero;
            nodes.Add(id);
        }
    }

    private Expr? PoleGauge(int id)
    {
        Node node = graph[id];
        if (node.Op is Op.Divide or Op.Mod)
            return graph[node.B].Varies ? new Expr(graph, node.B) : null;
        if (Operations.Find(node.Op) is not { } row)
            return null;
        bool hasFixedB = node.B >= 0 && graph[node.B].Op == Op.Constant;
        bool hasPoles = Array.Exists(row.Poles, poles => !hasFixedB || poles.MayExistFor(graph[node.B].Value));
        return hasPoles || row.HasOpenEdge ? 1 + Magnitude(new Expr(graph, id)) : null;
    }

    private void PassToOperands(int id)
    {
        var adjoint = new Expr(graph, _adjoints[id]);
        ReadOnlySpan<int> operands = graph.Operands(id);
        for (int k = 0; k < operands.Length; k++)
        {
            int operand = operands[k];
            if (!graph[operand].Varies)
                continue;
            Expr share = adjoint.IsZero ? adjoint : ChainRule.Times(adjoint, ChainRule.Slope(graph, id, k));
            _adjoints[operand] = ChainRule.Plus(new Expr(graph, _adjoints[operand]), share).Id;
            _conditions[operand] = Either(new Expr(graph, _conditions[operand]), ConditionOfOperand(id, k)).Id;
        }
    }

    private Expr ConditionOfOperand(int id, int operand)
    {
        var outer = new Expr(graph, _conditions[id]);
        var first = new Expr(graph, graph[id].A);
        Expr inner = (graph[id].Op, operand) switch
        {
            (Op.Select or Op.And, 1) => first,
            (Op.Select, 2) or (Op.Or, 1) => first.Apply(Op.Not),
            _ => One,
        };
        return inner.Id == One.Id ? outer : outer.Select(inner, Zero);
    }

    private Expr Either(Expr a, Expr b) => a.Id == b.Id || b.Id == One.Id ? b : a.Select(One, b);
}
