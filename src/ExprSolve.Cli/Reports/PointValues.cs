using ExprSolve.Binding;
using ExprSolve.Calculus;
using ExprSolve.Calculus.Integrals;
using ExprSolve.Differentiation;
using ExprSolve.Graph;
using ExprSolve.Numerics;
using ExprSolve.Solvers.Explanations;
using ExprSolve.Solvers.Problems;
using ExprSolve.Solvers.Verification;

namespace ExprSolve.Cli.Reports;

/// <summary>One derivative of a relation: by one unknown, or by two.</summary>
internal sealed record Slope(int First, int Second, double Value)
{
    public string Describe(NameTable names) => Second < 0 ? $"d/d{names[First]}"
        : First == Second ? $"d²/d{names[First]}²"
        : $"d²/d{names[First]} d{names[Second]}";
}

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
        _system = system;
        Point = point;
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

    public double ValueOf(int node) => _inspector.ValueOf(node);

    /// <summary>NaN where the relation is undefined, except that a pole gives an infinity and an overflow what IEEE makes of it.</summary>
    public double Residual(int row)
    {
        double asWritten = _inspector.ValueOf(Model.Relations[row].Residual);
        bool isBeyondRange = double.IsNaN(asWritten) && (double.IsInfinity(_residuals[row]) || Overflows(Cause(row)));
        return AsWritten(row, isBeyondRange ? _residuals[row] : asWritten);
    }

    /// <summary>The innermost expression that makes a relation undefined, and what happens there; null if it is defined.</summary>
    public (TextSpan Span, string Remark)? Undefined(int row)
    {
        int node = Cause(row);
        if (node == Node.None || (Overflows(node) && double.IsFinite(_residuals[row])))
            return null;
        return (Model.SpanOf(node) is { Length: > 0 } span ? span : Model.Relations[row].Span, WhatHappensAt(node));
    }

    public IEnumerable<Slope> Gradient(int row)
    {
        SparsityPattern pattern = _system.JacobianPattern;
        bool isUndefined = double.IsNaN(Residual(row));
        for (int entry = pattern.RowStarts[row]; entry < pattern.RowStarts[row + 1]; entry++)
            yield return new Slope(pattern.Columns[entry], Node.None, isUndefined ? double.NaN : AsWritten(row, _jacobian[entry]));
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

        var values = new Wide[graph.Count];
        for (int id = 0; id < values.Length; id++)
            values[id] = graph[id].Op == Op.Variable ? Point[columns[graph[id].Index]] : WideValues.Of(graph, id, values);

        if (double.IsNaN(Residual(row)))
            Array.Fill<Wide>(values, double.NaN);
        return [.. entries
            .Select(entry => new Slope(columns[entry.Column], columns[entry.Row], AsWritten(row, values[entry.Node].ToDouble())))
            .OrderBy(slope => slope.First).ThenBy(slope => slope.Second)];
    }

    // The residual of a maximize is its objective negated.
    private double AsWritten(int row, double value) => Model.Relations[row].IsMaximum ? -value : value;

    private string WhatHappensAt(int node)
    {
        if (Model.Graph[node].Op == Op.Call && Model.Graph.CalleeOf(node) is Integral or Interpolant)
            return $"is undefined: {CallFaults.WhyUndefined(Model.Graph, node, _inspector)}";
        string inputs = Words.List(Model.Graph.Operands(node).ToArray().Select(operand => Words.Number(_inspector.ValueOf(operand), 6)));
        return (Overflows(node) ? "overflows" : "is undefined") + (inputs.Length > 0 ? $" for {inputs}" : "");
    }

    private int Cause(int row) => _inspector.CauseOfUndefined(Model.Relations[row].Residual);

    private bool Overflows(int id)
    {
        Node node = Model.Graph[id];
        return Operations.Find(node.Op) is { } row && row.OverflowsAt(ValueOf(node.A), node.B < 0 ? 0 : ValueOf(node.B));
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
