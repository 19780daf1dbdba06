using ExprSolve.Binding;
using ExprSolve.Graph;
using ExprSolve.Numerics;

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

    // The nodes that overflow or underflow at ordinary operands.
    private readonly List<int> _sources = [];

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
            if (Operations.IsBeyondArithmetic(graph[id].Op) && Operations.Find(graph[id].Op) is { LeavesRange: true })
                _sources.Add(id);
        }

        _dependents = dependents.ToArray();
        MendOverflows(Defaults, []);
    }

    /// <summary>The values by slot, with no param set. Never written to.</summary>
    public double[] Defaults { get; }

    public int SlotOf(int node) => _slots[node];

    public bool FollowsParameter(int node) => _followsParameter[_slots[node]];

    /// <summary>The value of a node that neither an unknown nor a param can change.</summary>
    public double? ConstantValue(int node) => _slots[node] < 0 || FollowsParameter(node) ? null : Defaults[_slots[node]];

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

        MendOverflows(values, isSet);
    }

    /// <summary>Computes every slot with a wide exponent. Only the params that are set are read from <paramref name="values"/>.</summary>
    public void ComputeWide(ReadOnlySpan<double> values, ReadOnlySpan<bool> isSet, Span<Wide> wide)
    {
        for (int id = 0; id < _slots.Length; id++)
        {
            ref readonly Node node = ref _graph[id];
            if (node.Varies)
                continue;
            bool isGiven = node.Op == Op.Parameter && !isSet.IsEmpty && isSet[node.Index];
            wide[_slots[id]] = isGiven ? values[_slots[id]] : ComputeWide(id, wide);
        }
    }

    private void MendOverflows(double[] values, ReadOnlySpan<bool> isSet)
    {
        bool areInRange = true;
        foreach (int id in _sources)
            areInRange &= !IsExtreme(_graph[id], values);
        if (areInRange)
            return;
        var wide = new Wide[values.Length];
        ComputeWide(values, isSet, wide);
        for (int slot = 0; slot < values.Length; slot++)
            values[slot] = wide[slot].IsNaN ? values[slot] : wide[slot].ToDouble();
    }

    private bool IsExtreme(in Node source, double[] values) =>
        Operations.Of(source.Op).IsExtremeAt(values[_slots[source.A]], source.B < 0 ? 0 : values[_slots[source.B]]);

    private Wide ComputeWide(int id, ReadOnlySpan<Wide> wide)
    {
        ref readonly Node node = ref _graph[id];
        if (node.IsLeaf)
            return node.Op == Op.Constant ? node.Value : node.Definition < 0 ? double.NaN : wide[_slots[node.Definition]];
        ReadOnlySpan<int> operands = _graph.Operands(id);
        Span<Wide> arguments = stackalloc Wide[Math.Max(operands.Length, 3)];
        for (int k = 0; k < operands.Length; k++)
            arguments[k] = wide[_slots[operands[k]]];
        return node.Op == Op.Call
            ? WideValues.Invoke(_graph.CalleeOf(id), arguments[..operands.Length])
            : WideValues.Of(node.Op, arguments[0], arguments[1], arguments[2]);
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
