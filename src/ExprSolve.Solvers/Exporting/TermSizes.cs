using ExprSolve.Differentiation;
using ExprSolve.Graph;

namespace ExprSolve.Solvers.Exporting;

/// <summary>
/// Builds the size of each relation's terms: Σ |v·∂f/∂v| over each value v that is rounded, outside an untaken branch. So ε times it
/// bounds the rounding error of f to first order, and it scales as f does. The solver adds the unknowns' own share from the Jacobian.
/// </summary>
/// <remarks>
/// A sweep over all that a relation reads would be quadratic where many read one recurrence. So it stops at a node that others read too,
/// and takes that node's <em>drift</em>: how far it moves if all roundings below it go the same way. The slopes in a drift keep their
/// signs, since their magnitudes would grow exponentially along an oscillation. An estimate that is too small can only lose a root.
/// </remarks>
internal sealed class TermSizes
{
    private readonly ExpressionGraph _graph;

    // By node: whether several sweeps reach it, its drift if so, and whether a selection below it may hold it at zero.
    private readonly bool[] _isShared;
    private readonly int[] _drifts;
    private readonly bool[] _mayBeClamped;

    // For the nodes of the sweep at hand: the slope of its root in each.
    private readonly int[] _adjoints;
    private readonly int[] _marks;
    private int _mark;

    private TermSizes(ExpressionGraph graph, int[] residuals)
    {
        _graph = graph;
        int count = 1 + residuals.Max();
        _isShared = new bool[count];
        _drifts = new int[count];
        _mayBeClamped = new bool[count];
        _adjoints = new int[count];
        _marks = new int[count];

        FindShared(residuals);
        for (int id = 0; id < count; id++)
        {
            _mayBeClamped[id] = graph[id].Varies && (graph[id].Op == Op.Select || Operations.Find(graph[id].Op)?.TakesA is not null);
            foreach (int operand in graph.Operands(id))
                _mayBeClamped[id] |= _mayBeClamped[operand];
            if (_isShared[id])
                _drifts[id] = Sweep(id, keepsSigns: true);
        }
    }

    private Expr Zero => new(_graph, ExpressionGraph.Zero);

    public static int[] Of(ExpressionGraph graph, int[] residuals)
    {
        var sizes = new TermSizes(graph, residuals);
        return Array.ConvertAll(residuals, residual => sizes.Sweep(residual, keepsSigns: false));
    }

    private bool IsSwept(int id) => _graph[id] is { Varies: true, IsLeaf: false };

    private void FindShared(int[] residuals)
    {
        int[] owners = new int[_isShared.Length];
        Array.Fill(owners, Node.None);
        foreach (int residual in residuals)
            owners[residual] = residual;
        for (int id = owners.Length - 1; id >= 0; id--)
        {
            int owner = _isShared[id] ? id : owners[id];
            foreach (int operand in owner == Node.None ? [] : _graph.Operands(id))
            {
                _isShared[operand] |= IsSwept(operand) && owners[operand] != Node.None && owners[operand] != owner;
                owners[operand] = owner;
            }
        }
    }

    private int Sweep(int root, bool keepsSigns)
    {
        Expr terms = Zero;
        List<int> nodes = NodesUnder(root);
        _adjoints[root] = ExpressionGraph.One;
        foreach (int id in nodes)
        {
            if (Operations.Find(_graph[id].Op) is { IsExact: false })
                terms += Magnitude(Effect(id, id));
            if (id != root && _isShared[id])
            {
                terms += keepsSigns ? Effect(id, _drifts[id]) : Magnitude(Effect(id, _drifts[id]));
                continue;
            }

            if (RoundedAddend(id) is { } addend)
                terms += Magnitude(Effect(id, addend));
            PassToOperands(id);
        }

        return terms.Id;
    }

    // How far the root moves if a node moves by some amount. Under a clamp, as in sqrt(max(h, 0)), that may be ∞·0, which is nothing.
    private Expr Effect(int id, int amount)
    {
        var adjoint = new Expr(_graph, _adjoints[id]);
        var move = new Expr(_graph, amount);
        bool isGuarded = _mayBeClamped[id] && !move.IsZero && _graph[adjoint.Id].Varies;
        return ChainRule.Times(adjoint, isGuarded ? move.Apply(Op.NotEqual, Zero).Select(move, Zero) : move);
    }

    // The pi of pi - x is rounded too, and may be far larger than the sum. In a product its error is that of the result.
    private int? RoundedAddend(int id)
    {
        Node node = _graph[id];
        if (node.Op is not (Op.Add or Op.Subtract))
            return null;
        int addend = _graph[node.A].Varies ? node.B : node.A;
        return _graph[addend].Varies || _graph.IsExactConstant(addend, out _) ? null : addend;
    }

    private Expr Magnitude(Expr a) => _graph[a.Id].Op == Op.Negate ? (-a).Apply(Op.Abs) : a.Apply(Op.Abs);

    // With users before their operands.
    private List<int> NodesUnder(int root)
    {
        var nodes = new List<int>();
        _mark++;
        Visit(root);
        for (int next = 0; next < nodes.Count; next++)
        {
            foreach (int operand in next > 0 && _isShared[nodes[next]] ? [] : _graph.Operands(nodes[next]))
                Visit(operand);
        }

        nodes.Sort();
        nodes.Reverse();
        return nodes;

        void Visit(int id)
        {
            if (!IsSwept(id) || _marks[id] == _mark)
                return;
            _marks[id] = _mark;
            _adjoints[id] = ExpressionGraph.Zero;
            nodes.Add(id);
        }
    }

    private void PassToOperands(int id)
    {
        var adjoint = new Expr(_graph, _adjoints[id]);
        int[] operands = adjoint.IsZero ? [] : [.. _graph.Operands(id)];
        for (int k = 0; k < operands.Length; k++)
        {
            if (!IsSwept(operands[k]))
                continue;
            Expr share = ChainRule.Times(adjoint, ChainRule.Slope(_graph, id, k));
            _adjoints[operands[k]] = ChainRule.Plus(new Expr(_graph, _adjoints[operands[k]]), share).Id;
        }
    }
}
