using ExprSolve.Calculus;
using ExprSolve.Graph;
using ExprSolve.Numerics;
using ExprSolve.Solvers.LinearAlgebra;
using ExprSolve.Solvers.Problems;

namespace ExprSolve.Solvers.Verification.Kinks;

/// <summary>Finds the kinks near a point, from the places that each operation's row states.</summary>
internal sealed class KinkFinder(Evaluator evaluator)
{
    /// <summary>How often one search evaluates the model: at the point, and at four beside it.</summary>
    public const int Inspections = 5;

    private readonly ExpressionGraph _graph = evaluator.System.Bound.Graph;
    private readonly GraphInspector _values = new(evaluator);

    public static bool MayHaveKink(ExpressionGraph graph, int id) => graph[id].Varies && (graph[id].Op == Op.Call
        ? graph.CalleeOf(id) is Interpolant
        : Operations.Find(graph[id].Op) is { } row && (row.Corners.Length + row.Jumps.Length > 0 || HasClosedEdge(row)));

    /// <summary>The kinks that a move of each unknown by about its reach could meet. One that others imply is left out.</summary>
    public Kink[] Near(ReadOnlySpan<double> x, Func<int, double> reach)
    {
        _values.Inspect(x, []);
        List<Kink> candidates = Candidates();
        double[][] gaps = [.. candidates.Select(kink => Array.ConvertAll(kink.Pins, Gap))];
        bool[] isNear = new bool[candidates.Count];

        // Two patterns, since one may run along a kink; each to both sides, since one side may be outside a domain.
        double[] moved = new double[x.Length];
        for (int move = 0; move < Inspections - 1 && candidates.Count > 0; move++)
        {
            for (int j = 0; j < x.Length; j++)
                moved[j] = x[j] + (move % 2 == 0 ? 1 : -1) * Irregular.Signed(j + move / 2 * x.Length) * reach(j);
            _values.Inspect(moved, []);
            foreach ((int k, Kink kink) in candidates.Index())
                isNear[k] |= Length(kink, pin => gaps[k][pin]) <= Length(kink, pin => Gap(kink.Pins[pin]) - gaps[k][pin]);
        }

        return Join(WithoutImplied([.. candidates.Where((_, k) => isNear[k])]));
    }

    private static bool HasClosedEdge(Operation row) => Array.Exists(row.Domain, range => !range.IsOpen);

    private static double Length(Kink kink, Func<int, double> component) =>
        Vectors.Norm([.. kink.Pins.Select((pin, k) => Math.Sqrt(pin.Weight) * component(k))]);

    // Two tables of the same argument, or a condition that several terms share, have one kink.
    private static Kink[] Join(List<Kink> kinks) =>
    [
        .. kinks.Where(kink => kink.IsCone),
        .. kinks.Where(kink => !kink.IsCone).GroupBy(kink => kink.Pins[0])
            .Select(same => new Kink([same.Key], [.. same.SelectMany(kink => kink.Sites)])),
    ];

    private double Gap(KinkPin pin) => _values.ValueOf(pin.Left) - (pin.Right == Node.None ? pin.Place : _values.ValueOf(pin.Right));

    /// <summary>The nearest kink of each node that the rows read.</summary>
    private List<Kink> Candidates()
    {
        var kinks = new List<Kink>();
        var cones = new HashSet<int>();
        bool[] isUsed = Domains.UsedNodes(evaluator.System.Bound, Following.Operands), isInCone = new bool[_graph.Count];
        for (int id = _graph.Count - 1; id >= 0; id--)
        {
            if (!isUsed[id] || !_graph[id].Varies || isInCone[id])
                continue;
            if (_graph[id].Op == Op.Hypot)
            {
                kinks.AddRange(ConeOfHypot(id, isInCone));
                continue;
            }

            foreach (Kink crease in CreasesOf(id))
            {
                Kink? cone = ConeOfRoot(crease.Pins[0]);
                if (cone is null || cones.Add(cone.Sites[0].Node))
                    kinks.Add(cone ?? crease);
            }
        }

        return kinks;
    }

    // hypot(hypot(a, b), c) is one cone.
    private Kink[] ConeOfHypot(int root, bool[] isInCone)
    {
        var pins = new List<KinkPin>();
        var pending = new Stack<int>([_graph[root].A, _graph[root].B]);
        var inner = new HashSet<int>();
        while (pending.TryPop(out int id))
        {
            if (!_graph[id].Varies && _values.ValueOf(id) != 0)
                return [];
            if (_graph[id].Op == Op.Hypot && inner.Add(id))
            {
                pending.Push(_graph[id].A);
                pending.Push(_graph[id].B);
            }
            else if (_graph[id].Varies)
            {
                pins.Add(new KinkPin(id));
            }
        }

        foreach (int id in inner)
            isInCone[id] = true;
        return [new Kink([.. pins], [new KinkSite(root, KinkSite.Tip)])];
    }

    // A sum of squares that is pinned to zero has no gradient there, so its components are pinned instead.
    private Kink? ConeOfRoot(KinkPin pin) => pin is { Place: 0, Right: Node.None }
        && SquareSum.Of(_graph, pin.Left, _values.ValueOf) is { Constant: 0, Terms: var terms } && terms.All(term => term.Degree == 2)
        ? new Kink([.. terms.Select(term => new KinkPin(term.Node, Weight: term.Weight))], [new KinkSite(pin.Left, KinkSite.Tip)])
        : null;

    private List<Kink> CreasesOf(int id)
    {
        var creases = new List<Kink>();
        Node node = _graph[id];
        if (node.Op == Op.Call)
        {
            foreach ((int k, int argument) in _graph.Operands(id).ToArray().Index())
                Add(k, _graph.CalleeOf(id).NearestCorner(k, _values.ValueOf(argument)));
        }

        // The operands of and, or and not are comparisons, which have the kinks.
        if (node.Op is Op.And or Op.Or or Op.Not || Operations.Find(node.Op) is not { } row)
            return creases;
        double[] operands = [_values.ValueOf(node.A), node.B < 0 ? 0 : _values.ValueOf(node.B)];
        foreach (Places places in row.Corners.Concat(row.Jumps))
        {
            double other = operands[1 - places.Operand];
            if (places is { AreRelative: true, Repeat: false })
                creases.Add(WhereOperandsMeet(id));
            else if (places.MayExistFor(other) && !(places.AreRelative && _graph[node.B].Varies))
                Add(places.Operand, places.Nearest(operands[places.Operand], other));
        }

        foreach (OperandRange range in row.Domain)
        {
            double edge = range.NearestEdge(operands[range.Operand]), other = operands[1 - range.Operand];
            Regularity onEdge = range.Operand == 0 ? range.RegularityOn(edge, other) : range.RegularityOn(other, edge);
            if (onEdge == Regularity.Continuous)
                Add(range.Operand, edge);
        }

        return creases;

        void Add(int operand, double place)
        {
            int left = _graph.Operands(id)[operand];
            if (double.IsFinite(place) && _graph[left].Varies)
                creases.Add(new Kink([new KinkPin(left, place + 0.0)], [new KinkSite(id, operand)]));
        }
    }

    private Kink WhereOperandsMeet(int id)
    {
        int a = _graph[id].A, b = _graph[id].B;
        KinkPin pin = !_graph[b].Varies ? new KinkPin(a, _values.ValueOf(b))
            : !_graph[a].Varies ? new KinkPin(b, _values.ValueOf(a))
            : new KinkPin(Math.Min(a, b), Right: Math.Max(a, b));
        return new Kink([pin], [new KinkSite(id, _graph[a].Varies ? 0 : 1, MeetsOther: true)]);
    }

    // In sqrt(abs(u)), the kink of abs leaves nothing for that of sqrt to hold.
    private List<Kink> WithoutImplied(List<Kink> kinks)
    {
        ILookup<int, Kink> byNode = kinks.ToLookup(kink => kink.Sites[0].Node);
        bool[] varies = new bool[_graph.Count];
        var kept = new List<Kink>();
        for (int id = 0; id < varies.Length; id++)
        {
            Kink[] own = [.. byNode[id].Where(kink => kink.Pins.Any(pin => varies[pin.Left] || (pin.Right >= 0 && varies[pin.Right])))];
            kept.AddRange(own);
            varies[id] = _graph[id].Op == Op.Variable;
            ReadOnlySpan<int> operands = _graph.Operands(id);
            for (int k = 0; k < operands.Length; k++)
                varies[id] |= varies[operands[k]] && !IsHeld(own, k);
        }

        return kept;

        static bool IsHeld(Kink[] kinks, int operand) => Array.Exists(kinks, kink => kink.IsCone || kink.Sites[0].Operand == operand);
    }
}
