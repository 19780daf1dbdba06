using System.Runtime.CompilerServices;
using ExprSolve.Graph;

namespace ExprSolve.Evaluation.Shapes;

/// <summary>
/// One operation of a shape, with earlier steps as operands. A <see cref="Op.Variable"/> or <see cref="Op.Parameter"/> step is a
/// hole for an unknown or a fixed value, and the B of a whole power is the exponent itself.
/// </summary>
internal readonly record struct Step(Op Op, int A = -1, int B = -1, int C = -1);

/// <summary>The terms that have the same steps, with what fills the holes of each: a variable's index, or a fixed node.</summary>
internal sealed class TermGroup(Step[] steps)
{
    public Step[] Steps { get; } = steps;

    /// <summary>For a pair of rows, the step that gives the first; the last step gives the second. Otherwise −1.</summary>
    public int FirstOfPair { get; init; }

    /// <summary>Of a pair, only the first row is listed.</summary>
    public List<RowTerm> Terms { get; } = [];

    /// <summary>The fillings of the first term in the order of the holes, then those of the second, and so on.</summary>
    public List<int> Fillings { get; } = [];

    /// <summary>The next group whose steps have the same hash.</summary>
    public TermGroup? Next { get; init; }
}

/// <summary>Groups terms that differ only in the unknowns and the fixed values that they read.</summary>
internal sealed class ShapeCatalog(Expressions expressions, TermSplitter splitter, byte[] uses)
{
    // Bounds the recursion below, and the work repeated where terms share a subexpression.
    private const int MostSteps = 192;

    private readonly ExpressionGraph _graph = expressions.Graph;
    private readonly Dictionary<int, TermGroup> _byHash = [];
    private readonly List<TermGroup> _groups = [];

    // The steps of the current term, and what fills its holes. A wrapper's step comes on top of those that are visited.
    private readonly Step[] _steps = new Step[MostSteps + TermSplitter.MostWrapperSteps];
    private readonly int[] _fillings = new int[MostSteps];
    private int _stepCount, _holeCount;

    // A node is part of the current term if its entry is at least _base, and the difference is its step.
    private readonly int[] _stepOfNode = new int[expressions.Graph.Count];
    private int _base = 1;
    private int _visited;
    private bool _sharesFunction, _refusesVariables;

    /// <summary>Returns the groups with at least that many terms, and forgets all groups.</summary>
    public List<TermGroup> TakeGroups(int smallest)
    {
        List<TermGroup> frequent = _groups.FindAll(group => group.Terms.Count >= smallest);
        _groups.Clear();
        _byHash.Clear();
        return frequent;
    }

    /// <summary>
    /// Adds a row together with the next, as one instance, if that reads no further unknown and the first has a shared function
    /// call. The two then gather their unknowns and make their calls once, as the active and reactive power of a bus do.
    /// </summary>
    public TermGroup? AddPair(RowTerm first, int next)
    {
        Begin();
        int top = Trace(first.Node);
        _refusesVariables = true;
        return top >= 0 && _sharesFunction && Trace(next) == _stepCount - 1 ? Record(first, top) : null;
    }

    /// <summary>Adds a term to its group; null if it is too large or calls a host's function.</summary>
    public TermGroup? Add(RowTerm term)
    {
        Begin();
        int top = Trace(term.Node);
        for (int k = term.Wrapper; k >= 0 && top >= 0; k = splitter[k].Outer)
        {
            int factor = splitter[k].Op == Op.Negate ? -1 : Trace(splitter[k].Operand);
            top = _visited > MostSteps ? -1 : Append(new Step(splitter[k].Op, top, factor));
        }

        return top < 0 ? null : Record(term, -1);
    }

    private void Begin()
    {
        if (_base > int.MaxValue - 4 * MostSteps)
        {
            Array.Clear(_stepOfNode);
            _base = 1;
        }

        _base += _stepCount;
        _stepCount = 0;
        _holeCount = 0;
        _visited = 0;
        _sharesFunction = false;
        _refusesVariables = false;
    }

    private TermGroup Record(RowTerm term, int firstOfPair)
    {
        TermGroup group = FindGroup(firstOfPair);
        group.Terms.Add(term);
        group.Fillings.AddRange(_fillings.AsSpan(0, _holeCount));
        return group;
    }

    private static bool IsCalled(Op op) => op == Op.Call || Operations.Find(op) is { HasCalledSlopes: true };

    /// <summary>Appends the steps of a node and returns its own, or −1 if the term is unfit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Trace(int id)
    {
        // Only a fixed value counts no uses. Each use of one is a hole of its own, so that two coefficients that happen to be equal make
        // no new shape.
        if (uses[id] == 0)
            return ++_visited > MostSteps ? -1 : Hole(Op.Parameter, id);
        return _stepOfNode[id] >= _base ? _stepOfNode[id] - _base : TraceVarying(id);
    }

    private int TraceVarying(int id)
    {
        ref readonly Node node = ref _graph[id];
        bool isFunction = Operations.IsBeyondArithmetic(node.Op);
        if (++_visited > MostSteps || (isFunction && IsCalled(node.Op)))
            return -1;
        _sharesFunction |= isFunction && uses[id] > 1;
        int input = expressions.InputOf(id);
        int step = input < 0 ? TraceOperation(node) : _refusesVariables ? -1 : Hole(Op.Variable, input);
        if (step >= 0)
            _stepOfNode[id] = _base + step;
        return step;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int TraceOperation(in Node node)
    {
        int a = Trace(node.A), b = -1, c = -1;
        if (a >= 0 && node.Op == Op.PowerInt)
            return Append(new Step(node.Op, a, (int)_graph[node.B].Value));
        bool unfit = a < 0 || (node.B >= 0 && (b = Trace(node.B)) < 0) || (node.C >= 0 && (c = Trace(node.C)) < 0);
        return unfit ? -1 : Append(new Step(node.Op, a, b, c));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Hole(Op kind, int filling)
    {
        _fillings[_holeCount++] = filling;
        return Append(new Step(kind));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Append(Step step)
    {
        _steps[_stepCount] = step;
        return _stepCount++;
    }

    private TermGroup FindGroup(int firstOfPair)
    {
        ReadOnlySpan<Step> steps = _steps.AsSpan(0, _stepCount);
        int hash = 0;
        foreach (Step step in steps)
            hash = (hash ^ hash >>> 15 ^ (int)step.Op ^ step.A << 8 ^ step.B << 16 ^ step.C << 24) * -1640531535;
        _byHash.TryGetValue(hash, out TermGroup? first);
        for (TermGroup? known = first; known is not null; known = known.Next)
        {
            if (known.FirstOfPair == firstOfPair && AreEqual(known.Steps, steps))
                return known;
        }

        var group = new TermGroup(steps.ToArray()) { FirstOfPair = firstOfPair, Next = first };
        _groups.Add(_byHash[hash] = group);
        return group;
    }

    private static bool AreEqual(Step[] known, ReadOnlySpan<Step> steps)
    {
        if (known.Length != steps.Length)
            return false;
        for (int k = 0; k < known.Length; k++)
        {
            if (known[k].Op != steps[k].Op || known[k].A != steps[k].A || known[k].B != steps[k].B || known[k].C != steps[k].C)
                return false;
        }

        return true;
    }
}
