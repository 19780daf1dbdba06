using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace ExprSolve.Graph;

/// <summary>
/// A deduplicated expression DAG. A node is named by its id, and every operand has a smaller id than its users, so a loop over
/// ascending ids evaluates it and nothing needs recursion. Not thread-safe until <see cref="Freeze"/>; read-only after it.
/// </summary>
/// <remarks>
/// Building changes no value and no domain: <c>0*x</c> and <c>x - x</c> stay, and constants fold only where the result is exact,
/// so that interval arithmetic can still enclose the rest.
/// </remarks>
internal sealed class ExpressionGraph
{
    public const int Zero = 0;
    public const int One = 1;
    public const int FirstVariable = 2;
    public const int DefaultLimit = 400_000_000;

    // The numbers of a text may all be equal, so no more room than this is made for them in advance.
    private const int MostConstantsExpected = 1 << 17;

    private readonly int _leadingVariables;
    private Node[] _nodes;

    // For each node, one operation that uses it, or zero.
    private int[]? _users;

    // Open addressing. An entry is hash << 32 | (id + 1), so that neither a miss nor growth has to read the nodes.
    private long[]? _table;
    private int _tableCount;
    private CallTable? _calls;

    /// <param name="limit">Adding more nodes than this throws <see cref="GraphLimitException"/>.</param>
    /// <param name="variables">How many variables to add at once. Variable k is then the node <see cref="FirstVariable"/> + k.</param>
    /// <param name="capacity">How many nodes to make room for.</param>
    /// <param name="constants">About how many constants to expect.</param>
    public ExpressionGraph(int limit = DefaultLimit, int variables = 0, int capacity = 0, int constants = 0)
    {
        _table = new long[BitOperations.RoundUpToPowerOf2((uint)Math.Clamp(constants, 64, MostConstantsExpected) * 2)];
        Limit = Math.Max(limit, 2);
        _nodes = new Node[Math.Max(capacity, 64)];
        _users = new int[_nodes.Length];
        Constant(0);
        Constant(1);
        for (; _leadingVariables < variables; _leadingVariables++)
            Append(new Node(Op.Variable, _leadingVariables, Node.None, Node.None, true));
    }

    public int Count { get; private set; }

    public int Limit { get; }

    public bool HasCalls => _calls is not null;

    /// <summary>The sum of the <see cref="Callee.Cost"/> of all calls.</summary>
    public double CallCost => _calls is null ? 0 : SumCallCosts();

    public ref readonly Node this[int id] => ref _nodes[id];

    /// <summary>Drops the index that deduplicates; no node can be added afterwards.</summary>
    public void Freeze() => (_table, _users) = (null, null);

    /// <summary>Turns each node that reads a direction into a zero, so that nothing evaluates it. All other ids stay.</summary>
    public void EraseDirections()
    {
        bool[] isErased = new bool[Count];
        for (int id = 0; id < Count; id++)
        {
            isErased[id] = _nodes[id].Op == Op.Direction;
            foreach (int operand in Operands(id))
                isErased[id] |= isErased[operand];
            if (isErased[id])
                _nodes[id] = _nodes[Zero];
        }
    }

    /// <param name="value">The nearest double.</param>
    /// <param name="exact">False if the number meant is not a double, such as 0.1 or pi.</param>
    public int Constant(double value, bool exact = true)
    {
        long bits = BitConverter.DoubleToInt64Bits(value);
        return Intern(Op.Constant, (int)bits, (int)(bits >> 32), exact ? 1 : 0, false);
    }

    public int Variable(int index) => Input(Op.Variable, index);

    /// <summary>A variable, direction or weight.</summary>
    public int Input(Op op, int index) =>
        op == Op.Variable && index < _leadingVariables ? FirstVariable + index : Intern(op, index, Node.None, Node.None, true);

    public int Parameter(int index, int definition = Node.None) => Intern(Op.Parameter, index, definition, Node.None, false);

    /// <summary>The node for any operation but a leaf or a call.</summary>
    public int Apply(Op op, int a, int b = Node.None, int c = Node.None)
    {
        if (op is Op.Power or Op.PowerInt)
        {
            if (b == One)
                return a;
            op = IsExactConstant(b, out double n) && n != 0 && Math.Abs(n) <= 16 && double.IsInteger(n) ? Op.PowerInt : Op.Power;
        }

        bool varies = _nodes[a].Varies || (b >= 0 && _nodes[b].Varies) || (c >= 0 && _nodes[c].Varies);
        if (op == Op.Select && IsExactConstant(a, out double condition) && !double.IsNaN(condition))
            return condition != 0 ? b : c;
        if (op == Op.Negate && _nodes[a].Op == Op.Constant)
            return Constant(-_nodes[a].Value, _nodes[a].IsExact);
        if (!varies && op != Op.Select && IsExactConstant(a, out double x))
        {
            double y = 0;
            if ((b < 0 || IsExactConstant(b, out y)) && ExactFolding.TryFold(op, x, y, out double folded))
                return Constant(folded);
        }

        return InternOperation(op, a, b, c, varies);
    }

    public int Call(Callee callee, ReadOnlySpan<int> arguments)
    {
        bool varies = false;
        foreach (int argument in arguments)
            varies |= _nodes[argument].Varies;
        _calls ??= new CallTable();
        return Intern(Op.Call, _calls.Intern(callee, arguments), Node.None, Node.None, varies);
    }

    public Callee CalleeOf(int id) => _calls!.Callee(_nodes[id].A);

    /// <summary>The operands of any node; a leaf has none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<int> Operands(int id)
    {
        ref readonly Node node = ref _nodes[id];
        if (node.Op == Op.Call)
            return _calls!.Arguments(node.A);
        return MemoryMarshal.CreateReadOnlySpan(in node.A, node.IsLeaf ? 0 : node.B < 0 ? 1 : node.C < 0 ? 2 : 3);
    }

    /// <summary>Adds the operation of a node of <paramref name="source"/>, which is no leaf, on operands of this graph.</summary>
    public int ApplyLike(ExpressionGraph source, int id, ReadOnlySpan<int> operands) => source[id].Op == Op.Call
        ? Call(source.CalleeOf(id), operands)
        : Apply(source[id].Op, operands[0], operands.Length > 1 ? operands[1] : Node.None, operands.Length > 2 ? operands[2] : Node.None);

    public bool IsExactConstant(int id, out double value)
    {
        ref readonly Node node = ref _nodes[id];
        value = node.Value;
        return node.Op == Op.Constant && node.IsExact;
    }

    // A node is filed under the first of its two operands that has nothing filed under it yet, and only failing that in the table.
    // Operands are mostly recent, so this spares a large graph a cache miss for every node.
    private int InternOperation(Op op, int a, int b, int c, bool varies)
    {
        int[] users = _users ?? throw Frozen();
        for (int operand = Math.Max(a, b), other = Math.Min(a, b); operand >= 0; (operand, other) = (other, Node.None))
        {
            int user = users[operand];
            if (user == 0)
            {
                user = Append(new Node(op, a, b, c, varies));
                return _users[operand] = user;
            }

            if (Is(user, op, a, b, c))
                return user;
        }

        return Intern(op, a, b, c, varies);
    }

    private int Intern(Op op, int a, int b, int c, bool varies)
    {
        long[] table = _table ?? throw Frozen();
        ulong mixed = ((ulong)(uint)a << 32 | (uint)b) * 0x9E3779B97F4A7C15;
        mixed = (mixed ^ mixed >> 29 ^ ((ulong)(uint)c << 8 | (byte)op)) * 0xBF58476D1CE4E5B9;
        int hash = (int)(mixed >> 32);
        int mask = table.Length - 1;
        int slot = hash & mask;
        for (long entry; (entry = table[slot]) != 0; slot = (slot + 1) & mask)
        {
            if ((int)(entry >> 32) == hash && Is((int)entry - 1, op, a, b, c))
                return (int)entry - 1;
        }

        int id = Append(new Node(op, a, b, c, varies));
        table[slot] = (long)hash << 32 | (uint)(id + 1);
        if (++_tableCount > table.Length / 4 * 3)
            _table = Grown(table);
        return id;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Is(int id, Op op, int a, int b, int c)
    {
        ref readonly Node node = ref _nodes[id];
        return node.Op == op && node.A == a && node.B == b && node.C == c;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Append(Node node)
    {
        if (Count == _nodes.Length || Count == Limit)
            Grow();
        _nodes[Count] = node;
        return Count++;
    }

    private void Grow()
    {
        if (Count == Limit)
            throw new GraphLimitException(Limit);
        Array.Resize(ref _nodes, (int)Math.Min(2L * Count, Limit));
        Array.Resize(ref _users, _nodes.Length);
    }

    private double SumCallCosts() => Enumerable.Range(0, Count).Sum(id => _nodes[id].Op == Op.Call ? CalleeOf(id).Cost : 0);

    private static InvalidOperationException Frozen() => new("The graph is frozen.");

    private static long[] Grown(long[] table)
    {
        var grown = new long[table.Length * 2];
        int mask = grown.Length - 1;
        foreach (long entry in table)
        {
            if (entry == 0)
                continue;
            int slot = (int)(entry >> 32) & mask;
            while (grown[slot] != 0)
                slot = (slot + 1) & mask;
            grown[slot] = entry;
        }

        return grown;
    }
}
