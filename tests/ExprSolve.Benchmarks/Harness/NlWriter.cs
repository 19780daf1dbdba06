using System.Text;
using ExprSolve.Binding;
using ExprSolve.Graph;

namespace ExprSolve.Benchmarks.Harness;

/// <summary>
/// Writes a model with an objective as a text .nl file that minimises. As in the files that AMPL writes, constants are
/// folded, linear terms are listed apart from the expressions, and each <c>let</c> is a defined variable that is computed once.
/// </summary>
internal sealed class NlWriter
{
    private readonly StringBuilder _text = new();
    private readonly ExpressionGraph _graph;
    private readonly Dictionary<int, int> _definedVariables = [];

    // The value of each node that depends on no unknown.
    private readonly double[] _constants;

    private NlWriter(ExpressionGraph graph)
    {
        _graph = graph;
        _constants = new double[graph.Count];
        for (int id = 0; id < graph.Count; id++)
        {
            Node node = graph[id];
            _constants[id] = node.Op switch
            {
                _ when node.Varies => double.NaN,
                Op.Constant => node.Value,
                Op.Parameter => _constants[node.Definition],
                Op.Call => throw new BenchmarkException("The .nl writer has no code for a call."),
                _ => Operations.Value(node.Op, _constants[node.A], _constants[Math.Max(node.B, 0)], _constants[Math.Max(node.C, 0)]),
            };
        }
    }

    public static string Write(Model model) => new NlWriter(model.Bound.Graph).Write(model.Bound, model.Compile());

    private static int CodeOf(Op op) => op switch
    {
        Op.Multiply => 2,
        Op.Divide => 3,
        Op.Power or Op.PowerInt => 5,
        Op.Abs => 15,
        Op.Negate => 16,
        Op.And => 21,
        Op.Less => 22,
        Op.LessEqual => 23,
        Op.Equal => 24,
        Op.NotEqual => 30,
        Op.Select => 35,
        Op.Tanh => 37,
        Op.Tan => 38,
        Op.Sqrt => 39,
        Op.Sinh => 40,
        Op.Sin => 41,
        Op.Log10 => 42,
        Op.Ln => 43,
        Op.Exp => 44,
        Op.Cosh => 45,
        Op.Cos => 46,
        Op.Atan2 => 48,
        Op.Atan => 49,
        Op.Asin => 51,
        Op.Acos => 53,
        _ => throw new BenchmarkException($"The .nl writer has no code for {op}."),
    };

    private string Write(BoundModel model, CompiledSystem system)
    {
        Row[] all = [.. model.Relations.Select((relation, row) => Split(relation, system.JacobianPattern.ColumnsOf(row)))];
        Row objective = all.Single(row => row.Kind == RelationKind.Objective);
        Row[] rows = [.. all.Where(row => row != objective).OrderBy(row => row.Terms.Count == 0)];
        int[] lets = [.. model.Lets.Where(node => _graph[node] is { Varies: true, IsLeaf: false }).Distinct().Order()];

        WriteHeader(system.UnknownCount, rows, objective, lets.Length);
        foreach (int node in lets)
        {
            Line($"V{system.UnknownCount + _definedVariables.Count} 0 0");
            WriteExpression(node);
            _definedVariables[node] = system.UnknownCount + _definedVariables.Count;
        }

        for (int i = 0; i < rows.Length; i++)
            WriteSum($"C{i}", rows[i].Terms, 0);
        WriteSum("O0 0", objective.Terms, objective.Constant);
        WriteRanges(system, rows);
        WriteColumnEnds(system.UnknownCount, rows);
        for (int i = 0; i < rows.Length; i++)
            WriteSlopes($"J{i}", rows[i]);
        WriteSlopes("G0", objective);
        return _text.ToString();
    }

    // Every unknown is declared nonlinear, which spares the reordering that the format asks for. Readers find the Hessian's pattern alone.
    private void WriteHeader(int unknowns, Row[] rows, Row objective, int lets)
    {
        Line("g3 1 1 0");
        Line($" {unknowns} {rows.Length} 1 0 {rows.Count(row => row.Kind == RelationKind.Equal)}");
        Line($" {rows.Count(row => row.Terms.Count > 0)} 1");
        Line(" 0 0");
        Line($" {unknowns} {unknowns} {unknowns}");
        Line(" 0 0 0 1");
        Line(" 0 0 0 0 0");
        Line($" {rows.Sum(row => row.Slopes.Count)} {objective.Slopes.Count}");
        Line(" 0 0");
        Line($" {lets} 0 0 0 0");
    }

    // An unknown without a start begins at 0, as in AMPL.
    private void WriteRanges(CompiledSystem system, Row[] rows)
    {
        double[] start = new double[system.UnknownCount], lower = new double[start.Length], upper = new double[start.Length];
        Evaluator evaluator = system.CreateEvaluator();
        evaluator.GetStart(start);
        evaluator.GetBounds(lower, upper);
        Line($"x{start.Length}");
        for (int j = 0; j < start.Length; j++)
            Line($"{j} {Math.Clamp(double.IsNaN(start[j]) ? 0 : start[j], lower[j], upper[j])}");
        if (rows.Length > 0)
            Line("r");
        foreach (Row row in rows)
            Line($"{(row.Kind == RelationKind.Equal ? 4 : 1)} {0 - row.Constant}");
        Line("b");
        for (int j = 0; j < start.Length; j++)
        {
            Line((double.IsFinite(lower[j]), double.IsFinite(upper[j])) switch
            {
                (true, true) => $"0 {lower[j]} {upper[j]}",
                (false, true) => $"1 {upper[j]}",
                (true, false) => $"2 {lower[j]}",
                _ => "3",
            });
        }
    }

    private void WriteColumnEnds(int unknowns, Row[] rows)
    {
        int[] counts = new int[unknowns];
        foreach (int column in rows.SelectMany(row => row.Slopes.Keys))
            counts[column]++;
        Line($"k{unknowns - 1}");
        for (int j = 0, end = 0; j < unknowns - 1; j++)
            Line($"{end += counts[j]}");
    }

    private void WriteSlopes(string segment, Row row)
    {
        if (row.Slopes.Count > 0)
            Line($"{segment} {row.Slopes.Count}");
        foreach ((int column, double slope) in row.Slopes)
            Line($"{column} {slope}");
    }

    private Row Split(BoundRelation relation, ReadOnlySpan<int> columns)
    {
        var row = new Row(relation.Kind);
        foreach (int column in columns)
            row.Slopes[column] = 0;
        foreach ((int id, double factor) in TermsOf(relation.Residual, opensProducts: true))
        {
            if (!_graph[id].Varies)
                row.Constant += factor * _constants[id];
            else if (_graph[id].Op == Op.Variable)
                row.Slopes[_graph[id].Index] += factor;
            else
                row.Terms.Add((id, factor));
        }

        return row;
    }

    /// <summary>The terms of a sum from left to right, each with its constant factor.</summary>
    private List<(int Node, double Factor)> TermsOf(int sum, bool opensProducts)
    {
        List<(int, double)> terms = [];
        var pending = new Stack<(int Node, double Factor)>([(sum, 1)]);
        while (pending.TryPop(out var term))
        {
            Node node = _graph[term.Node];
            if (!node.Varies || _definedVariables.ContainsKey(term.Node))
            {
                terms.Add(term);
            }
            else if (node.Op is Op.Add or Op.Subtract)
            {
                pending.Push((node.B, node.Op == Op.Add ? term.Factor : -term.Factor));
                pending.Push((node.A, term.Factor));
            }
            else if (opensProducts && node.Op == Op.Negate)
            {
                pending.Push((node.A, -term.Factor));
            }
            else if (opensProducts && node.Op == Op.Multiply && !_graph[node.A].Varies)
            {
                pending.Push((node.B, term.Factor * _constants[node.A]));
            }
            else
            {
                terms.Add(term);
            }
        }

        return terms;
    }

    private void WriteSum(string? segment, List<(int Node, double Factor)> terms, double constant)
    {
        if (segment is not null)
            Line(segment);
        bool hasConstant = constant != 0 || terms.Count == 0;
        int count = terms.Count + (hasConstant ? 1 : 0);
        if (count > 1)
            Line(count == 2 ? "o0" : $"o54\n{count}");
        foreach ((int node, double factor) in terms)
        {
            if (factor != 1)
                Line(factor == -1 ? "o16" : $"o2\nn{factor}");
            WriteExpression(node);
        }

        if (hasConstant)
            Line($"n{constant}");
    }

    // Sums are flattened, so the depth is that of the brackets in the model's text.
    private void WriteExpression(int id)
    {
        Node node = _graph[id];
        if (_definedVariables.TryGetValue(id, out int variable))
        {
            Line($"v{variable}");
        }
        else if (!node.Varies || node.Op == Op.Variable)
        {
            Line(node.Varies ? $"v{node.Index}" : $"n{_constants[id]}");
        }
        else if (node.Op is Op.Add or Op.Subtract)
        {
            WriteSum(null, TermsOf(id, opensProducts: false), 0);
        }
        else
        {
            Line($"o{CodeOf(node.Op)}");
            foreach (int operand in _graph.Operands(id))
                WriteExpression(operand);
        }
    }

    private void Line(string line) => _text.Append(line).Append('\n');

    /// <summary>A residual as a constant, a slope for each of its unknowns, and the terms that are not linear.</summary>
    private sealed class Row(RelationKind kind)
    {
        public RelationKind Kind => kind;

        public double Constant { get; set; }

        public SortedDictionary<int, double> Slopes { get; } = [];

        public List<(int Node, double Factor)> Terms { get; } = [];
    }
}
