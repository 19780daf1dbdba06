using ExprSolve.Graph;

namespace ExprSolve.Solvers.Exporting;

/// <summary>
/// Builds a <em>gauge</em> for each place at which the relations may have a pole or a hole: a number that is infinite there, such as 1/|b|
/// for a divisor b. Over a very short step it hardly changes, unless that place is as near as the step is long. In a branch that is not
/// taken it is negated, and as NaN it says nothing. Parts that hold only params have gauges too, since arithmetic hides their poles, as in
/// atan(1/0).
/// </summary>
internal sealed class PoleGauges
{
    private readonly PortableModel _model;
    private readonly ExpressionGraph _graph;

    // By node: the condition under which some relation evaluates it.
    private readonly int[] _conditions;

    private PoleGauges(PortableModel model)
    {
        _model = model;
        _graph = model.Graph;
        _conditions = new int[1 + model.Residuals.Max()];
        foreach (int residual in model.Residuals)
            _conditions[residual] = ExpressionGraph.One;
        for (int id = _conditions.Length - 1; id >= 0; id--)
            PassToOperands(id);
    }

    private Expr Zero => new(_graph, ExpressionGraph.Zero);

    private Expr One => new(_graph, ExpressionGraph.One);

    /// <summary>There is at least one, since C has no empty arrays.</summary>
    public static int[] Of(PortableModel model) => [.. new PoleGauges(model).All().Distinct().DefaultIfEmpty(ExpressionGraph.One)];

    private static Expr Nearness(Expr distance) => 1 / distance.Apply(Op.Abs);

    private IEnumerable<int> All() => Enumerable.Range(0, _conditions.Length).Where(id => _conditions[id] != ExpressionGraph.Zero)
        .SelectMany(id => GaugesOf(id).Select(gauge => new Expr(_graph, _conditions[id]).Select(gauge, -gauge).Id));

    private IEnumerable<Expr> GaugesOf(int id)
    {
        Node node = _graph[id];
        if (Operations.Find(node.Op) is not { } row)
            return [];
        var a = new Expr(_graph, node.A);
        var b = new Expr(_graph, node.B);
        if (node.Op is Op.Divide or Op.Mod)
            return _model.IsNeverZero(node.B) ? [] : [Nearness(b)];

        // These have a value of their own at one point, which a probe would step over. Exactly there, that value is the one checked.
        if (node is { Op: Op.Equal or Op.NotEqual or Op.Sign, Varies: true })
        {
            Expr distance = node.Op == Op.Sign ? a : a - b;
            return [distance.Apply(Op.NotEqual, Zero).Select(Nearness(distance), a.Number(double.NaN))];
        }

        bool hasFixedB = node.B >= 0 && _graph[node.B].Op == Op.Constant;
        bool hasPoles = Array.Exists(row.Poles, poles => !hasFixedB || poles.MayExistFor(_graph[node.B].Value));
        IEnumerable<Expr> edges = row.Domain.Where(range => range.IsOpen).SelectMany(range =>
            ((double[])[range.Lower, range.Upper]).Where(double.IsFinite).Select(edge => Nearness((range.Operand == 0 ? a : b) - edge)));
        return hasPoles ? edges.Append(1 + new Expr(_graph, id).Apply(Op.Abs)) : edges;
    }

    private void PassToOperands(int id)
    {
        if (_conditions[id] == ExpressionGraph.Zero)
            return;
        ReadOnlySpan<int> operands = _graph.Operands(id);
        for (int k = 0; k < operands.Length; k++)
        {
            if (!_graph[operands[k]].IsLeaf)
                _conditions[operands[k]] = Either(new Expr(_graph, _conditions[operands[k]]), ConditionOfOperand(id, k)).Id;
        }
    }

    private Expr ConditionOfOperand(int id, int operand)
    {
        var outer = new Expr(_graph, _conditions[id]);
        var first = new Expr(_graph, _graph[id].A);
        Expr inner = (_graph[id].Op, operand) switch
        {
            (Op.Select or Op.And, 1) => first,
            (Op.Select, 2) or (Op.Or, 1) => first.Apply(Op.Not),
            _ => One,
        };
        return inner.Id == One.Id ? outer : outer.Select(inner, Zero);
    }

    private Expr Either(Expr a, Expr b) => a.Id == b.Id || b.Id == One.Id ? b : a.Select(One, b);
}
