using ExprSolve.Binding;
using ExprSolve.Graph;

namespace ExprSolve.Benchmarks.Models;

/// <summary>A model made harder without changing its solutions.</summary>
/// <param name="Model">The changed model.</param>
/// <param name="Units">What to multiply each of its unknowns by to get the original's.</param>
internal sealed record Variant(Model Model, double[] Units)
{
    public static Variant AsWritten(Model model) => new(model, [.. model.Unknowns.Select(_ => 1.0)]);

    public static Variant WithoutStarts(Model model) => AsWritten(model) with
    {
        Model = new Model(new BoundModel
        {
            Graph = model.Bound.Graph,
            Parameters = model.Bound.Parameters,
            Relations = model.Bound.Relations,
            Unknowns = [.. model.Bound.Unknowns.Select(unknown => unknown with { Start = Node.None })],
            UnknownNames = model.Bound.UnknownNames,
        }),
    };

    /// <summary>Multiplies each relation by up to 1e±8, changes each unknown's unit by up to 1e±4, and shuffles the relations.</summary>
    public static Variant Rescaled(Model model, Random random)
    {
        BoundModel bound = model.Bound;
        Evaluator evaluator = model.Compile().CreateEvaluator();
        var graph = new ExpressionGraph();
        double Factor(double decades) => Math.Pow(10, decades * (2 * random.NextDouble() - 1));
        int Number(double value) => graph.Constant(value, exact: false);

        double[] units = [.. bound.Unknowns.Select(_ => Factor(4))];
        var copier = new GraphCopier(bound.Graph, graph, id => bound.Graph[id] switch
        {
            { Op: Op.Variable, Index: int j } => graph.Apply(Op.Multiply, Number(units[j]), graph.Variable(j)),
            { Op: Op.Parameter } => Number(evaluator.ValueOf(id)),
            _ => Node.None,
        });
        BoundRelation[] relations =
        [
            .. bound.Relations.Select(row =>
                new BoundRelation(graph.Apply(Op.Multiply, Number(Factor(8)), copier.Copy(row.Residual)), row.Kind)),
        ];
        random.Shuffle(relations);

        int InUnit(int node, int j) => node == Node.None ? node : Number(evaluator.ValueOf(node) / units[j]);
        BoundUnknown[] unknowns =
            [.. bound.Unknowns.Select((x, j) => new BoundUnknown(InUnit(x.Lower, j), InUnit(x.Upper, j), InUnit(x.Start, j)))];
        graph.Freeze();
        var rescaled = new BoundModel { Graph = graph, Relations = relations, Unknowns = unknowns, UnknownNames = bound.UnknownNames };
        return new Variant(new Model(rescaled), units);
    }

    public double[] ToOriginal(IReadOnlyList<double> point) => [.. point.Select((x, j) => x * Units[j])];
}
