using ExprSolve.Binding;
using ExprSolve.Graph;
using ExprSolve.Solvers.Problems;

namespace ExprSolve.Solvers.Verification.Kinks;

/// <summary>
/// A model on some of its kinks, where it is smooth: each site has the value that it has on its kink, and the kinks' pins follow the
/// model's rows as equations. Wherever those hold, it equals the model.
/// </summary>
internal sealed class PinnedModel
{
    private readonly CompiledProblem _whole;
    private readonly int[] _firstRows;

    public PinnedModel(CompiledProblem whole, Kink[] kinks)
    {
        _whole = whole;
        Kinks = kinks;
        _firstRows = new int[kinks.Length];
        for (int k = 0, row = whole.RelationCount; k < kinks.Length; row += kinks[k++].Pins.Length)
            _firstRows[k] = row;
        Problem = Compile(isReleasable: false);
    }

    public Kink[] Kinks { get; }

    public CompiledProblem Problem { get; }

    /// <summary>
    /// The same with one more unknown for each kink, which is 0 to hold it. Any other value gives the sites of a crease their own operands
    /// back, and is the height of a cone.
    /// </summary>
    public CompiledProblem Releasable => field ??= Compile(isReleasable: true);

    /// <summary>The row of a kink's first pin.</summary>
    public int FirstRow(int kink) => _firstRows[kink];

    private CompiledProblem Compile(bool isReleasable)
    {
        var model = new ExtendedModel(_whole, isReleasable ? Kinks.Length : 0);
        var sites = Kinks.SelectMany((kink, k) => kink.Sites.Select(site =>
            new Held(site, kink.Pins[0].Place, isReleasable ? model.FurtherUnknown(k) : ExpressionGraph.Zero)));
        foreach (IGrouping<int, Held> node in sites.GroupBy(held => held.Site.Node).OrderBy(node => node.Key))
            model.Replace(node.Key, Hold(model, node.Key, [.. node]));

        List<BoundRelation> rows = model.CopyRows();
        foreach (KinkPin pin in Kinks.SelectMany(kink => kink.Pins))
        {
            int right = pin.Right == Node.None ? model.Graph.Constant(pin.Place) : model.Copy(pin.Right);
            rows.Add(new BoundRelation(model.Graph.Apply(Op.Subtract, model.Copy(pin.Left), right), RelationKind.Equal));
        }

        return model.Compile(rows);
    }

    private static int Hold(ExtendedModel model, int node, Held[] sites)
    {
        ExpressionGraph graph = model.Graph;
        Op op = model.Source[node].Op;
        if (Array.Find(sites, held => held.Site.Operand == KinkSite.Tip) is { } cone)
            return op == Op.Hypot ? cone.Release : graph.Apply(Op.Multiply, cone.Release, cone.Release);

        int[] operands = Array.ConvertAll(model.Source.Operands(node).ToArray(), model.Copy);
        foreach ((KinkSite site, double place, int release) in sites)
        {
            int onKink = site.MeetsOther ? operands[1 - site.Operand] : graph.Constant(place);
            operands[site.Operand] = graph.Apply(Op.Select, release, operands[site.Operand], onKink);
        }

        // min(a, a) and a < a would still count as kinks.
        if (!sites[0].Site.MeetsOther || operands[0] != operands[1])
            return graph.ApplyLike(model.Source, node, operands);
        return Operations.Of(op).IsStepwise ? graph.Constant(Operations.Of(op).Value(0, 0)) : operands[0];
    }

    /// <summary>A site, the place of its kink, and the node that releases it.</summary>
    private sealed record Held(KinkSite Site, double Place, int Release);
}
