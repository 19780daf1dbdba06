using ExprSolve.Binding;
using ExprSolve.Evaluation;
using ExprSolve.Graph;
using ExprSolve.Solvers.Problems;
using ExprSolve.Solvers.Verification;

namespace ExprSolve.Solvers.Optimization;

/// <summary>
/// A smooth problem for one with kinks. Where the Lagrangian wants max(a, b) small, a new unknown t takes its place, with t ≥ a and t ≥ b;
/// likewise for abs, and for a min that is wanted large. Every point of the model is one of the relaxation, so a local optimum of the
/// relaxation at which each t has its true value is a local optimum of the model.
/// </summary>
/// <remarks>The model's unknowns and rows come first, and keep their numbers.</remarks>
internal sealed class KinkRelaxation
{
    // An inequality that is not active yet still wants its residual small, though by far less than the objective does.
    private const double LeastMultiplier = 1e-12;

    private readonly CompiledProblem _whole;
    private readonly GraphInspector _inspector;

    private KinkRelaxation(CompiledProblem whole, GraphInspector inspector, int[] kinks)
    {
        _whole = whole;
        _inspector = inspector;
        Kinks = kinks;
        Problem = Compile();
    }

    /// <summary>The nodes that became unknowns, in ascending order.</summary>
    public int[] Kinks { get; }

    public CompiledProblem Problem { get; }

    private ExpressionGraph Source => _whole.System.Bound.Graph;

    public static bool MayApply(Problem problem) => problem is CompiledProblem { System.Bound.Graph: var graph }
        && Enumerable.Range(0, graph.Count).Any(id => graph[id].Varies && IsCorner(graph[id].Op));

    /// <summary>The relaxation that suits a point and its multipliers; null if no kink there can hold an optimum.</summary>
    public static KinkRelaxation? At(SolveContext context, double[] x, double[] multipliers)
    {
        var whole = (CompiledProblem)context.Problem;
        ExpressionGraph graph = whole.System.Bound.Graph;
        var here = new GraphInspector(whole.Evaluator);
        here.Inspect(x, []);
        double[] adjoints = Adjoints(whole, here, multipliers);
        int[] kinks = [.. Enumerable.Range(0, graph.Count).Where(id => graph[id].Varies && IsConvex(graph[id].Op, adjoints[id]))];
        context.Work += Costs.Compilation(whole);
        return kinks.Length == 0 ? null : new KinkRelaxation(whole, here, kinks);
    }

    /// <summary>Gives each new unknown its true value at the model's unknowns, which are the first ones of the point.</summary>
    public void Complete(double[] point)
    {
        _inspector.Inspect(point.AsSpan(0, _whole.UnknownCount), []);
        for (int k = 0; k < Kinks.Length; k++)
            point[_whole.UnknownCount + k] = double.IsFinite(_inspector.ValueOf(Kinks[k])) ? _inspector.ValueOf(Kinks[k]) : 0;
    }

    private static bool IsCorner(Op op) => op is Op.Abs or Op.Max or Op.Min;

    private static bool IsConvex(Op op, double adjoint) => op == Op.Min ? adjoint < 0 : adjoint > 0 && IsCorner(op);

    // The slope of the Lagrangian by each node. A min or a max passes it to both operands, since either may come to be the one.
    private static double[] Adjoints(CompiledProblem whole, GraphInspector values, double[] multipliers)
    {
        BoundModel model = whole.System.Bound;
        double[] adjoints = new double[model.Graph.Count];
        for (int row = 0; row < multipliers.Length; row++)
        {
            double least = whole.IsInequality(row) ? LeastMultiplier : double.NegativeInfinity;
            adjoints[model.Relations[row].Residual] += Math.Max(least, multipliers[row]);
        }

        for (int id = adjoints.Length - 1; id >= 0; id--)
        {
            Node node = model.Graph[id];
            if (!node.Varies || adjoints[id] == 0)
                continue;
            if (node.Op == Op.Select)
            {
                adjoints[values.ValueOf(node.A) != 0 ? node.B : node.C] += adjoints[id];
            }
            else if (Operations.Find(node.Op) is { IsStepwise: false })
            {
                double a = values.ValueOf(node.A), b = node.B < 0 ? 0 : values.ValueOf(node.B);
                (double slopeA, double slopeB) = node.Op is Op.Min or Op.Max ? (1, 1) : NumericSlopes.At(node.Op, a, b, values.ValueOf(id));
                adjoints[node.A] += double.IsFinite(slopeA) ? adjoints[id] * slopeA : 0;
                if (node.B >= 0 && double.IsFinite(slopeB))
                    adjoints[node.B] += adjoints[id] * slopeB;
            }
        }

        return adjoints;
    }

    private CompiledProblem Compile()
    {
        var model = new ExtendedModel(_whole, Kinks.Length);
        ExpressionGraph graph = model.Graph;
        foreach ((int k, int kink) in Kinks.Index())
            model.Replace(kink, model.FurtherUnknown(k));
        List<BoundRelation> relations = model.CopyRows();
        foreach ((int k, int kink) in Kinks.Index())
        {
            Node node = Source[kink];
            int a = model.Copy(node.A), b = node.Op == Op.Abs ? graph.Apply(Op.Negate, a) : model.Copy(node.B);
            int t = model.FurtherUnknown(k);
            foreach (int side in (int[])[a, b])
            {
                int residual = node.Op == Op.Min ? graph.Apply(Op.Subtract, t, side) : graph.Apply(Op.Subtract, side, t);
                relations.Add(new BoundRelation(residual, RelationKind.LessOrEqual));
            }
        }

        return model.Compile(relations);
    }
}
