using ExprSolve.Binding;
using ExprSolve.Graph;
using ExprSolve.Numerics;

namespace ExprSolve.Evaluation.Overflow;

/// <summary>
/// Finds the relations in which a part can leave the range of doubles while the whole does not. A <i>source</i> is a function such as
/// exp, which does that at ordinary operands. An operation <i>tames</i> it if it can bring it back, as a divisor or a logarithm does.
/// A sum, and a product with an ordinary factor, do not, so most models with an exponential have no such relation. Immutable.
/// </summary>
internal sealed class OverflowRisks
{
    // Neighbouring relations are evaluated again together. More would waste work on those that are finite, and fewer would share less.
    private const int LongestRun = 32;

    // A power with a constant exponent up to this is no more of a source than the product that it could be written as.
    private const double ModerateExponent = 16;

    private readonly ExpressionGraph _graph;
    private readonly FixedValues _fixed;
    private readonly Risk[] _risks;

    private OverflowRisks(BoundModel model, FixedValues fixedValues)
    {
        _graph = model.Graph;
        _fixed = fixedValues;
        _risks = new Risk[_graph.Count];
        for (int id = 0; id < _risks.Length; id++)
            _risks[id] = RiskOf(id);
        Runs = FindRuns(model.Relations);
        AllRows = new RiskyRun(0, model.Relations.Length, CanHide: false);
        Sources = SourcesUnder(model.Relations, Risk.Tamed);
        HiddenSources = Array.FindAll(SourcesUnder(model.Relations, Risk.Hidden), id => _risks[id] == Risk.Extreme);
    }

    /// <summary>What a source below a node can do to it. Each operation that tames raises it by one.</summary>
    private enum Risk : byte
    {
        None,

        /// <summary>If the value overflows, so does the exact one.</summary>
        Extreme,

        /// <summary>The value or a slope may be infinite or NaN although the exact one is a double: ln(1 + exp(u)).</summary>
        Tamed,

        /// <summary>The value may even be finite and wrong: exp(709)/exp(710) gives 0.</summary>
        Hidden,
    }

    /// <summary>The relations at risk.</summary>
    public RiskyRun[] Runs { get; }

    /// <summary>Every relation, for the quantities that are sums over them.</summary>
    public RiskyRun AllRows { get; }

    /// <summary>The sources that the runs read.</summary>
    public int[] Sources { get; }

    /// <summary>The innermost sources of the runs that can hide an overflow.</summary>
    public int[] HiddenSources { get; }

    /// <summary>Null if no relation is at risk.</summary>
    public static OverflowRisks? Find(BoundModel model, FixedValues fixedValues)
    {
        for (int id = 0; id < model.Graph.Count; id++)
        {
            if (IsSource(model.Graph, id, fixedValues))
                return new OverflowRisks(model, fixedValues) is { Runs.Length: > 0 } risks ? risks : null;
        }

        return null;
    }

    /// <summary>Whether an overflow below a node may leave it finite.</summary>
    public bool IsTamed(int node) => _risks[node] >= Risk.Tamed;

    private static bool IsSource(ExpressionGraph graph, int id, FixedValues fixedValues)
    {
        ref readonly Node node = ref graph[id];
        if (!Operations.IsBeyondArithmetic(node.Op) || Operations.Find(node.Op) is not { LeavesRange: true })
            return false;
        if (fixedValues.ConstantValue(id) is { } value)
            return !double.IsNormal(value) || !((Wide)value).IsPlain;
        return !(node.Op == Op.Power && fixedValues.ConstantValue(node.B) is >= -ModerateExponent and <= ModerateExponent);
    }

    private Risk RiskOf(int id)
    {
        ref readonly Node node = ref _graph[id];
        if (node is { Op: Op.Parameter, Definition: >= 0 })
            return _risks[node.Definition];
        Risk worst = Risk.None;
        foreach (int operand in _graph.Operands(id))
            worst = (Risk)Math.Max((int)worst, (int)_risks[operand]);
        if (worst == Risk.None)
            return IsSource(_graph, id, _fixed) ? Risk.Extreme : Risk.None;

        Risk tamed = worst == Risk.Extreme ? Risk.Tamed : Risk.Hidden;
        return node.Op switch
        {
            Op.Add or Op.Subtract or Op.Negate or Op.Select => worst,
            Op.Multiply => _risks[node.A] == Risk.None || _risks[node.B] == Risk.None ? worst : tamed,
            Op.Divide => _risks[node.B] == Risk.None ? worst : _risks[node.A] == Risk.None ? tamed : Risk.Hidden,
            Op.PowerInt => _graph[node.B].Value > 0 ? worst : tamed,
            Op.Power or Op.Atan2 => Risk.Hidden,
            _ when Operations.Find(node.Op) is { IsStepwise: true } => Risk.Hidden,
            _ => tamed,
        };
    }

    private RiskyRun[] FindRuns(BoundRelation[] relations)
    {
        var runs = new List<RiskyRun>();
        for (int first = 0, end; first < relations.Length; first = end)
        {
            Risk risk = _risks[relations[first].Residual];
            end = first + 1;
            while (end < relations.Length && end - first < LongestRun && _risks[relations[end].Residual] == risk)
                end++;
            if (risk >= Risk.Tamed)
                runs.Add(new RiskyRun(first, end, CanHide: risk == Risk.Hidden));
        }

        return runs.ToArray();
    }

    private int[] SourcesUnder(BoundRelation[] relations, Risk least)
    {
        var roots = new List<int>();
        foreach (BoundRelation relation in relations)
        {
            if (_risks[relation.Residual] >= least)
                roots.Add(relation.Residual);
        }

        if (roots.Count == 0)
            return [];
        bool[] isRead = Reachable.Flags(_graph, roots.ToArray(), Following.Definitions);
        var sources = new List<int>();
        for (int id = 0; id < isRead.Length; id++)
        {
            if (isRead[id] && IsSource(_graph, id, _fixed))
                sources.Add(id);
        }

        return sources.ToArray();
    }
}
