using System.Runtime.CompilerServices;
using ExprSolve.Calculus;
using ExprSolve.Graph;
using ExprSolve.Syntax;

namespace ExprSolve.Binding;

/// <summary>
/// Applies operations to <see cref="Value"/>s. Without a graph it only counts the nodes that it would add, which is how a model
/// past the limit is refused before any memory is spent on it.
/// </summary>
internal sealed class NodeFactory(ExpressionGraph? graph, int limit, bool isRehearsal = false)
{
    private readonly ValueList<int> _work = new();
    private NodeRole[] _roles = [];
    private HashSet<int>? _absorbed;
    private NodeRanges? _ranges;
    private double _spent;

    // What the structure of the model owes to a node's value.
    private enum NodeRole : byte
    {
        None,

        // It picks a branch.
        Decides,

        // It sets an index, a range or a filter.
        Counts,
    }

    public int Limit => limit;

    /// <summary>Whether no model will come of this.</summary>
    public bool OnlyCounts => isRehearsal;

    /// <summary>A rehearsal has one only for calculus and <see cref="UndecidedParameters"/>, which need the expressions.</summary>
    public ExpressionGraph? Graph => graph;

    /// <summary>Above zero inside an index, a range or a filter, where only numbers are wanted and no node is made.</summary>
    public int FixedDepth { get; set; }

    /// <summary>Whether a comparison of params stays in the graph, so that they can be set, swept and freed like any others.</summary>
    public bool KeepsConditions { get; set; }

    /// <summary>Params that count as having <c>±</c>, so that no condition on them is decided.</summary>
    public IReadOnlySet<TextSpan>? UndecidedParameters { get; init; }

    /// <summary>How many operations were asked for, repeated ones included.</summary>
    public int OperationCount { get; private set; }

    /// <summary>Null until a param with <c>±</c> has a node.</summary>
    public UncertainNodes? Uncertain { get; private set; }

    /// <summary>Counts toward the limit.</summary>
    /// <exception cref="GraphLimitException">The limit is passed.</exception>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Spend(double nodes)
    {
        _spent += nodes;
        if (_spent > limit)
            ThrowPastLimit();
    }

    /// <summary>Refuses a number of nodes that alone is past the limit, without counting them.</summary>
    /// <exception cref="GraphLimitException">The limit is passed.</exception>
    public void Require(double nodes)
    {
        if (nodes > limit)
            ThrowPastLimit();
    }

    public int NodeOf(Value value)
    {
        if (value.HasNode)
            return value.Node;
        Spend(1);
        return graph?.Constant(value.Number, value.Kind == ValueKind.Exact) ?? ExpressionGraph.Zero;
    }

    /// <summary>A rehearsal has not numbered the unknowns and params yet, so its graph takes any index.</summary>
    public Value Unknown(int index) => new(ValueKind.Varying, double.NaN, graph?.Variable(index) ?? ExpressionGraph.FirstVariable + index);

    public Value Parameter(int index, Value definition) => definition.IsInvalid
        ? definition
        : new Value(ValueKind.Fixed, definition.Number, graph?.Parameter(KeyOf(index), NodeOf(definition)) ?? NodeOf(definition));

    /// <summary>Notes that a param which has just been made has <c>±</c>.</summary>
    public void MarkUncertain(Value parameter)
    {
        if (graph is not null && parameter.HasNode)
            (Uncertain ??= new UncertainNodes(graph)).Add(parameter.Node);
    }

    public bool IsUncertain(Value value) => Uncertain is not null && value.HasNode && Uncertain.Contains(value.Node);

    /// <summary>Whether a condition is known to have an outcome, or has an error.</summary>
    public bool IsSettled(Value condition, bool outcome) =>
        condition.IsInvalid || (IsKnownToBe(condition, outcome ? 1 : 0) && !IsUncertain(condition));

    public Value Apply(Op op, Value a)
    {
        if (a.IsInvalid)
            return a;
        if (a.Varies)
            return new Value(ValueKind.Varying, op == Op.Not ? 1 - a.Number : double.NaN, Add(op, a.Node));
        if (op == Op.Negate && a.Kind is ValueKind.Exact or ValueKind.Rounded)
            return new Value(a.Kind, -a.Number);
        if (a.Kind == ValueKind.Exact && ExactFolding.TryFold(op, a.Number, 0, out double folded))
            return Value.Exact(folded);
        double number = Operations.Value(op, a.Number);
        return FixedDepth > 0 ? Value.Exact(number) : new Value(ValueKind.Fixed, number, Add(op, NodeOf(a)));
    }

    public Value Apply(Op op, Value a, Value b)
    {
        if (a.IsInvalid || b.IsInvalid)
            return Value.Invalid;

        // A power of the rounded e would magnify its rounding error by the exponent.
        if (op == Op.Power && a.Kind == ValueKind.Euler)
            return Apply(Op.Exp, b);
        if (a.Varies || b.Varies)
            return new Value(ValueKind.Varying, double.NaN, Add(op, NodeOf(a), NodeOf(b)));

        Op computed = op == Op.Power && b.Number != 0 && Math.Abs(b.Number) <= 16 && double.IsInteger(b.Number) ? Op.PowerInt : op;
        if (FixedDepth > 0)
            return Value.Exact(Operations.Value(computed, a.Number, b.Number));
        if (a.Kind == ValueKind.Exact && b.Kind == ValueKind.Exact && ExactFolding.TryFold(computed, a.Number, b.Number, out double folded))
            return Value.Exact(folded);
        return new Value(ValueKind.Fixed, Operations.Value(computed, a.Number, b.Number), Add(op, NodeOf(a), NodeOf(b)));
    }

    /// <summary>A comparison that no unknown and no uncertainty enters is decided here, which makes its params structural.</summary>
    public Value Compare(Op op, Value a, Value b)
    {
        bool isKept = (KeepsConditions && FixedDepth == 0 && (a.HasNode || b.HasNode)) || IsUncertain(a) || IsUncertain(b);
        if (isKept || a.Varies || b.Varies || double.IsNaN(a.Number) || double.IsNaN(b.Number))
            return Apply(op, a, b);
        return Value.Exact(Operations.Value(op, Pin(a).Number, Pin(b).Number));
    }

    /// <summary><c>and</c> or <c>or</c>.</summary>
    public Value Join(Op op, Value a, Value b)
    {
        double neutral = op == Op.And ? 1 : 0;
        if (a.Kind == ValueKind.Exact && a.Number == neutral)
            return b;
        if (b.Kind == ValueKind.Exact && b.Number == neutral)
            return a;
        Value joined = Apply(op, a, b);

        // `x > 0 and 1 > 2` never holds, but keeps its node: it is still undefined where x is.
        return joined.Varies && (IsKnownToBe(a, 1 - neutral) || IsKnownToBe(b, 1 - neutral))
            ? new(ValueKind.Varying, 1 - neutral, joined.Node)
            : joined;
    }

    public Value Select(Value condition, Value then, Value otherwise)
    {
        if (condition.IsInvalid || then.IsInvalid || otherwise.IsInvalid)
            return Value.Invalid;
        if (condition.Kind == ValueKind.Exact && double.IsNaN(condition.Number))
            return condition;
        if (condition.Kind == ValueKind.Exact)
            return condition.Number != 0 ? then : otherwise;
        int node = Add(Op.Select, condition.Node, NodeOf(then), NodeOf(otherwise));
        if (condition.Varies || then.Varies || otherwise.Varies)
            return new Value(ValueKind.Varying, double.NaN, node);
        return new Value(ValueKind.Fixed, condition.Number switch { 1 => then.Number, 0 => otherwise.Number, _ => double.NaN }, node);
    }

    public Value Call(Callee callee, ReadOnlySpan<Value> arguments)
    {
        Span<double> numbers = stackalloc double[arguments.Length];
        Span<int> nodes = stackalloc int[arguments.Length];
        bool varies = false;
        for (int k = 0; k < arguments.Length; k++)
        {
            if (arguments[k].IsInvalid)
                return Value.Invalid;
            varies |= arguments[k].Varies;
            numbers[k] = arguments[k].Number;
            nodes[k] = FixedDepth > 0 ? Node.None : NodeOf(arguments[k]);
        }

        double number = varies ? double.NaN : callee.Invoke(numbers);
        if (FixedDepth > 0)
            return Value.Exact(number);
        Spend(arguments.Length);
        return new Value(varies ? ValueKind.Varying : ValueKind.Fixed, number, graph?.Call(callee, nodes) ?? ExpressionGraph.Zero);
    }

    /// <summary>The number of a value that does not vary. The model's structure now depends on it, and so on its params.</summary>
    public Value Pin(Value value)
    {
        if (!value.HasNode)
            return value;
        NodeRole role = FixedDepth > 0 ? NodeRole.Counts : NodeRole.Decides;
        if (graph is not null && RoleOf(value.Node) < role)
            Mark(graph, value.Node, role);
        return Value.Exact(value.Number);
    }

    /// <summary>Pins a value whose number goes into a result that would move with it, and that now has no slope in it.</summary>
    public void Absorb(Value value)
    {
        Pin(value);
        if (graph is null || !value.HasNode)
            return;
        _absorbed ??= [];
        _work.Add(value.Node);
        while (_work.Count > 0)
        {
            int id = _work.Pop();
            if (_absorbed.Add(id))
                AddSourcesToWork(graph, id);
        }
    }

    /// <summary>Whether a node is, or enters, a value that was given to <see cref="Absorb"/>.</summary>
    public bool IsAbsorbed(int node) => _absorbed?.Contains(node) == true;

    /// <summary>Whether a value is a finite number whatever the unknowns and the params are. One that varies must be an unknown.</summary>
    public bool IsAlwaysDefined(Value value)
    {
        if (!value.Varies)
            return double.IsFinite(value.Number) && (!value.HasNode || graph is null || IsDefinedForAllParams(graph, value.Node));

        // Without a graph, every operation has the node of zero.
        return graph is null ? value.Node != ExpressionGraph.Zero : graph[value.Node].Op == Op.Variable;
    }

    public bool IsStructural(int node) => RoleOf(node) != NodeRole.None;

    /// <summary>Whether an index, a range or a filter depends on a node, and not just the choice of a branch.</summary>
    public bool SetsCount(int node) => RoleOf(node) == NodeRole.Counts;

    private int KeyOf(int parameter) => isRehearsal ? graph!.Count : parameter;

    /// <summary>Whether a condition is 0 or 1 for good. One that was kept in the graph follows its params.</summary>
    private static bool IsKnownToBe(Value condition, double outcome) => condition.Kind != ValueKind.Fixed && condition.Number == outcome;

    private NodeRole RoleOf(int node) => node < _roles.Length ? _roles[node] : NodeRole.None;

    private void ThrowPastLimit() => throw new GraphLimitException(limit);

    private void Mark(ExpressionGraph nodes, int root, NodeRole role)
    {
        if (root >= _roles.Length)
            Array.Resize(ref _roles, 2 * root + 1);
        _work.Add(root);
        while (_work.Count > 0)
        {
            int id = _work.Pop();
            if (_roles[id] >= role)
                continue;
            _roles[id] = role;
            AddSourcesToWork(nodes, id);
        }
    }

    private void AddSourcesToWork(ExpressionGraph nodes, int id)
    {
        if (nodes[id].Op == Op.Parameter)
            _work.Add(nodes[id].Definition);
        foreach (int operand in nodes.Operands(id))
            _work.Add(operand);
    }

    private bool IsDefinedForAllParams(ExpressionGraph nodes, int id) =>
        (_ranges ??= new NodeRanges(nodes, paramsMayChange: true)).Of(id) is not null;

    private int Add(Op op, int a, int b = Node.None, int c = Node.None)
    {
        Spend(1);
        OperationCount++;
        return graph?.Apply(op, a, b, c) ?? ExpressionGraph.Zero;
    }
}
