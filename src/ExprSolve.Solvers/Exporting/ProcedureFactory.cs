using ExprSolve.Binding;
using ExprSolve.Differentiation;
using ExprSolve.Graph;
using ExprSolve.Solvers.Exporting.Loops;

namespace ExprSolve.Solvers.Exporting;

/// <summary>Makes the generated functions of a model.</summary>
internal sealed class ProcedureFactory(PortableModel model, CancellationToken cancellation)
{
    // A pattern of up to this many entries is shortest as two plain lists. A larger one is looked at by rows, which may repeat.
    private const int LargestListedPattern = 1_000;
    private const int LongestQuotation = 100;

    private readonly ExpressionGraph _graph = model.Graph;
    private readonly FoldedGraph _folded = new(model.Graph);
    private readonly BoundModel _bound = model.Bound;

    private static OutputArray Residual => new("f", "$RELATION_COUNT");

    private static OutputArray Point => new("x", "$UNKNOWN_COUNT");

    public Procedure Residuals() => Make(
        "residuals", "The residual of each relation: left - right, or right - left for >= and >.",
        ["x", "p"], [Residual], Each("f", model.Residuals), DescribeRelation);

    public Procedure Jacobian(SparseEntry[] entries) => Make(
        "jacobian", "The residuals, and the entries of their Jacobian in the order of its pattern.",
        ["x", "p"], [Residual, new("values", "$JACOBIAN_COUNT")],
        Each("f", model.Residuals).Concat(Entries(entries)), DescribeRelation);

    public Procedure Hessian(SparseEntry[] entries) => Make(
        "hessian", "The lower triangle of the Hessian of the sum of weights[i] * f[i], in the order of its pattern.",
        ["x", "p", "weights"], [new("values", "$HESSIAN_COUNT")], Entries(entries));

    public Procedure JacobianPattern(SparseEntry[] entries) => Pattern("jacobian_pattern", "Jacobian", "$JACOBIAN_COUNT", entries);

    public Procedure HessianPattern(SparseEntry[] entries) => Pattern("hessian_pattern", "Hessian", "$HESSIAN_COUNT", entries);

    public Procedure Kinds() => MakeIndices(
        "relation_kinds", "The kind of each relation, as one of the constants above.", [new("kinds", "$RELATION_COUNT")],
        Each("kinds", _bound.Relations.Select(relation => _graph.Constant(PublicNames.KindOf(relation.Kind).Value))));

    public Procedure Bounds() => Make(
        "bounds", "The bounds of each unknown, which are infinite where the model gives none.",
        ["p"], [new("lower", "$UNKNOWN_COUNT"), new("upper", "$UNKNOWN_COUNT")],
        Each("lower", _bound.Unknowns.Select(unknown => CopyOr(unknown.Lower, double.NegativeInfinity)))
            .Concat(Each("upper", _bound.Unknowns.Select(unknown => CopyOr(unknown.Upper, double.PositiveInfinity)))));

    /// <param name="numbers">Starts that replace the model's own, with NaN for none.</param>
    public Procedure Start(double[] numbers) => Make(
        "start", "The start of each unknown.", ["p"], [Point],
        Each("x", numbers.Select((x, j) => double.IsNaN(x) ? CopyOr(_bound.Unknowns[j].Start, x) : _graph.Constant(x))));

    public Procedure Shown() => Make(
        "shown", "The values of the shown names.", ["x", "p"], [new("values", "$SHOWN_COUNT")], Each("values", model.Shown));

    /// <param name="answer">Empty if there is none.</param>
    public Procedure Answer(double[] answer) => Make(
        "answer", "ExprSolve's answer for the default params, if one was recorded.", [], [Point], Each("x", Constants(answer)));

    public Procedure Rounding(int[] terms, int[] gauges) => Make(
        "rounding", "The size of each relation's terms, and gauges that are infinite at a pole and negative in a branch not taken.",
        ["x", "p"], [new("terms", "$RELATION_COUNT"), new("gauges", "$GAUGE_COUNT")],
        Each("terms", terms).Concat(gauges.Select((node, k) => new ArrayStore("gauges", k, node, Row: terms.Length + k))));

    public Procedure BandOrder(BandPlan band) => MakeIndices(
        "band_order", "The row of the band matrix for each relation, or -1 for an inequality, and its column for each unknown.",
        [new("row_at", "$RELATION_COUNT"), new("column_at", "$UNKNOWN_COUNT")],
        Each("row_at", Constants(band.RowAt)).Concat(Each("column_at", Constants(band.ColumnAt))));

    private static IEnumerable<ArrayStore> Each(string array, IEnumerable<int> nodes) =>
        nodes.Select((node, k) => new ArrayStore(array, k, node, Row: k));

    private static IEnumerable<ArrayStore> Entries(SparseEntry[] entries) =>
        entries.Select((entry, k) => new ArrayStore("values", k, entry.Node, entry.Row));

    private IEnumerable<int> Constants(double[] numbers) => numbers.Select(number => _graph.Constant(number));

    private IEnumerable<int> Constants(int[] numbers) => numbers.Select(number => _graph.Constant(number));

    private int CopyOr(int node, double otherwise) => node == Node.None ? _graph.Constant(otherwise) : model.CopyOf(node);

    private string DescribeRelation(int row) =>
        (_bound.Labels.Label(row) ?? _bound.LineNameOf(row)) + ": " + _bound.Source.Quote(_bound.Relations[row].Span, LongestQuotation);

    private Procedure Pattern(string name, string matrix, string length, SparseEntry[] entries) => MakeIndices(
        name, $"The row and the column of each entry of the {matrix}, counted from 0 and sorted by row and then column.",
        [new("rows", length), new("columns", length)],
        entries.SelectMany((entry, k) =>
        {
            int row = entries.Length <= LargestListedPattern ? k : entry.Row;
            return (ArrayStore[])[new("rows", k, _graph.Constant(entry.Row), row), new("columns", k, _graph.Constant(entry.Column), row)];
        }));

    private Procedure Make(
        string name, string summary, string[] inputs, OutputArray[] outputs, IEnumerable<ArrayStore> stores,
        Func<int, string>? describeRow = null) =>
        new(name, summary, inputs, outputs, Schedule(stores, areIndices: false)) { DescribeRow = describeRow };

    private Procedure MakeIndices(string name, string summary, OutputArray[] outputs, IEnumerable<ArrayStore> stores) =>
        new(name, summary, [], outputs, Schedule(stores, areIndices: true)) { GivesIndices = true };

    private LoopSchedule Schedule(IEnumerable<ArrayStore> stores, bool areIndices)
    {
        cancellation.ThrowIfCancellationRequested();
        return new LoopSchedule(_folded, [.. stores], areIndices);
    }
}
