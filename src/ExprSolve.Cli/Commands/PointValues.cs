using ExprSolve.Binding;
using ExprSolve.Differentiation;
using ExprSolve.Graph;
using ExprSolve.Solvers.Problems;
using ExprSolve.Solvers.Verification;

namespace ExprSolve.Cli.Commands;

/// <summary>One derivative of a relation: by one unknown, or by two.</summary>
internal sealed record Slope(int First, int Second, double Value);

/// <summary>A model's residuals and derivatives at one point.</summary>
internal sealed class PointValues
{
    private readonly CompiledSystem _system;
    private readonly GraphInspector _inspector;
    private readonly double[] _residuals;
    private readonly double[] _jacobian;

    /// <param name="system">The model.</param>
    /// <param name="point">Each NaN in it is replaced by the unknown's start.</param>
    /// <param name="threads">The most threads to use.</param>
    public PointValues(CompiledSystem system, double[] point, int threads = 1)
    {
        (_system, Point) = (system, point);
        Evaluator evaluator = system.CreateEvaluator();
        evaluator.MaxThreads = threads;
        Guessed = Complete(evaluator, point);
        _residuals = new double[system.RelationCount];
        _jacobian = new double[system.JacobianPattern.Count];
        evaluator.ResidualsAndJacobian(point, _residuals, _jacobian);
        _inspector = new GraphInspector(evaluator);
        _inspector.Inspect(point, []);
    }

    public BoundModel Model => _system.Bound;

    public double[] Point { get; }

    /// <summary>The unknowns that had neither a value nor a start, and got the solver's first guess.</summary>
    public List<int> Guessed { get; }

    /// <summary>The residual as written, term by term. A pole is infinite, and whatever is computed from one is NaN unless infinite too.</summary>
    public double Residual(int row) => double.IsInfinity(_residuals[row]) ? _residuals[row] : _inspector.ValueOf(Model.Relations[row].Residual);

    /// <summary>The innermost expression that makes a relation undefined, with its operands' values; null if it is defined.</summary>
    public (TextSpan Span, double[] Operands)? Undefined(int row)
    {
        int node = _inspector.CauseOfUndefined(Model.Relations[row].Residual);
        if (node == Node.None)
            return null;
        TextSpan span = Model.SpanOf(node);
        return (span.Length > 0 ? span : Model.Relations[row].Span, [.. Model.Graph.Operands(node).ToArray().Select(_inspector.ValueOf)]);
    }

    public IEnumerable<Slope> Gradient(int row)
    {
        SparsityPattern pattern = _system.JacobianPattern;
        for (int entry = pattern.RowStarts[row]; entry < pattern.RowStarts[row + 1]; entry++)
            yield return new Slope(pattern.Columns[entry], Node.None, _jacobian[entry]);
    }

    /// <summary>The entries on and above the diagonal that are not plainly zero, sorted.</summary>
    public List<Slope> Hessian(int row)
    {
        // The relation is differentiated alone, over its own unknowns, so that it costs only its own size.
        int[] columns = [.. Gradient(row).Select(slope => slope.First)];
        var graph = new ExpressionGraph();
        int root = new GraphCopier(Model.Graph, graph, id => Model.Graph[id].Op switch
        {
            Op.Variable => graph.Variable(Array.BinarySearch(columns, Model.Graph[id].Index)),
            Op.Parameter => graph.Constant(_inspector.ValueOf(id), exact: false),
            _ => Node.None,
        }).Copy(Model.Relations[row].Residual);
        SparseEntry[] entries = Symbolic.Hessian(graph, [root], [ExpressionGraph.One]);

        var values = new double[graph.Count];
        for (int id = 0; id < values.Length; id++)
        {
            Node node = graph[id];
            values[id] = node.Op == Op.Constant ? node.Value
                : node.IsLeaf ? Point[columns[node.Index]]
                : Operations.Value(node.Op, values[node.A], values[Math.Max(node.B, 0)], values[Math.Max(node.C, 0)]);
        }

        return [.. entries.Select(entry => new Slope(columns[entry.Column], columns[entry.Row], values[entry.Node]))
            .OrderBy(slope => slope.First).ThenBy(slope => slope.Second)];
    }

    private static List<int> Complete(Evaluator evaluator, double[] point)
    {
        double[] start = new double[point.Length], lower = new double[point.Length], upper = new double[point.Length];
        evaluator.GetStart(start);
        evaluator.GetBounds(lower, upper);
        var guessed = new List<int>();
        for (int j = 0; j < point.Length; j++)
        {
            if (!double.IsNaN(point[j]))
                continue;
            point[j] = double.IsNaN(start[j]) ? Starts.Inside(lower[j], upper[j]) : start[j];
            if (double.IsNaN(start[j]))
                guessed.Add(j);
        }

        return guessed;
    }
}
