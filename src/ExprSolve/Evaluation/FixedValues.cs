using ExprSolve.Binding;
using ExprSolve.Graph;

namespace ExprSolve.Evaluation;

/// <summary>
/// Numbers the nodes of a model that do not vary, and computes them: once for the model's own params, and again after one is set.
/// Compiled code reads them as inputs, which is why a new param value recompiles nothing. Immutable.
/// </summary>
internal sealed class FixedValues
{
    private readonly ExpressionGraph _graph;
    private readonly int[] _slots;
    private readonly bool[] _followsParameter;
    private readonly int[] _dependents;

    public FixedValues(BoundModel model)
    {
        ExpressionGraph graph = _graph = model.Graph;
        _slots = new int[graph.Count];
        int count = 0;
        for (int id = 0; id < graph.Count; id++)
            _slots[id] = graph[id].Varies ? -1 : count++;

        Defaults = new double[count];
        _followsParameter = new bool[count];

        // A param that sets a size cannot be set without a new binding, so it is as good as a constant.
        foreach (BoundParameter parameter in model.Parameters)
            _followsParameter[_slots[parameter.Node]] = !parameter.IsStructural;
        var dependents = new List<int>();
        for (int id = 0; id < graph.Count; id++)
        {
            if (_slots[id] < 0)
                continue;
            bool follows = FollowsParameter(id);
            foreach (int operand in graph.Operands(id))
                follows |= FollowsParameter(operand);
            if (_followsParameter[_slots[id]] = follows)
                dependents.Add(id);
            Defaults[_slots[id]] = Compute(id, Defaults);
        }

        _dependents = dependents.ToArray();
    }

    /// <summary>The values by slot, with no param set. Never written to.</summary>
    public double[] Defaults { get; }

    public int SlotOf(int node) => _slots[node];

    public bool FollowsParameter(int node) => _followsParameter[_slots[node]];

    /// <summary>The leaf that stands for a fixed node in another graph: a constant if it can never change, else an input.</summary>
    public int Import(int node, ExpressionGraph target, int inputIndex) => FollowsParameter(node)
        ? target.Parameter(inputIndex)
        : target.Constant(Defaults[_slots[node]], _graph.IsExactConstant(node, out _));

    /// <summary>Brings <paramref name="values"/> up to date, keeping those of the params that <paramref name="isSet"/> marks.</summary>
    public void Recompute(double[] values, bool[] isSet)
    {
        foreach (int id in _dependents)
        {
            if (_graph[id].Op != Op.Parameter || !isSet[_graph[id].Index])
                values[_slots[id]] = Compute(id, values);
        }
    }

    private double Compute(int id, double[] values)
    {
        ref readonly Node node = ref _graph[id];
        return node.Op switch
        {
            Op.Constant => node.Value,
            Op.Parameter => node.Definition < 0 ? double.NaN : values[_slots[node.Definition]],
            Op.Call => ComputeCall(id, values),
            _ => Operations.Value(
                node.Op, values[_slots[node.A]], node.B < 0 ? 0 : values[_slots[node.B]], node.C < 0 ? 0 : values[_slots[node.C]]),
        };
    }

    private double ComputeCall(int id, double[] values)
    {
        ReadOnlySpan<int> operands = _graph.Operands(id);
        Span<double> arguments = stackalloc double[operands.Length];
        for (int k = 0; k < operands.Length; k++)
            arguments[k] = values[_slots[operands[k]]];
        return _graph.CalleeOf(id).Invoke(arguments);
    }
}
