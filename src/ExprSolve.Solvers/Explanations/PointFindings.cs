using ExprSolve.Graph;
using ExprSolve.Solvers.Local;
using ExprSolve.Solvers.Problems;
using ExprSolve.Solvers.Verification;
using static ExprSolve.Solvers.Explanations.Wording;

namespace ExprSolve.Solvers.Explanations;

/// <summary>What is wrong at one point: undefined parts, large residuals, and bounds in the way.</summary>
/// <param name="context">The solve.</param>
/// <param name="words">Its names.</param>
/// <param name="x">The point.</param>
/// <param name="place">What to call the point, such as "the start".</param>
internal sealed class PointFindings(SolveContext context, Wording words, double[] x, string place)
{
    private const int MostCauses = 3;
    private const int MostResiduals = 5;

    private readonly Problem _problem = context.Problem;

    /// <summary>One finding for each of the first few places in the source that have no value.</summary>
    public IEnumerable<Explanation> Undefined()
    {
        var estimates = new Estimate[_problem.RelationCount];
        context.Inspector.Inspect(x, estimates);
        int[] rows = [.. Enumerable.Range(0, estimates.Length).Where(row => double.IsNaN(estimates[row].Value))];
        if (rows.Length == 0 || context.Clock.IsOver)
            return [];
        if (context.Inspector is not GraphInspector inspector)
        {
            string message = $"There is no value at {place} for {words.Rows(rows)}.";
            return [new(ExplanationKind.Undefined, message) { IsFault = true, Advice = "Give another start.", Sites = words.Sites(rows) }];
        }

        return rows.Select(row => (Row: row, Node: inspector.CauseOfUndefined(words.Model!.Relations[row].Residual)))
            .GroupBy(cause => words.Model!.SpanOf(cause.Node))
            .Take(MostCauses)
            .Select(group => Describe(inspector, group.First().Row, group.First().Node, group.Count() - 1))
            .ToList();
    }

    /// <summary>The relations that are furthest from holding, judged by their distance, unless there is no time for a Jacobian.</summary>
    public Explanation? Residuals(double[] f)
    {
        double[] badness = new double[f.Length];
        ScaledModel? model = context.ShouldStop ? null : new ScaledModel(context);
        if (model is not null)
        {
            f.CopyTo(model.F, 0);
            model.Differentiate(x);
            model.ChooseUnits(x, Metric.Adaptive);
            model.ChooseWeights();
        }

        for (int row = 0; row < f.Length; row++)
            badness[row] = _problem.IsStrict(row) && f[row] == 0
                ? 1
                : Math.Abs(_problem.Violation(row, f[row])) * (model?.Weights[row] ?? 1);
        List<int> rows = Largest(badness);
        string Miss(int row) =>
            f[row] == 0 ? $"{words.Row(row)} has equal sides" : $"{words.Row(row)} is off by {Number(Math.Abs(f[row]))}";
        return rows.Count == 0 ? null : new(ExplanationKind.Residuals, $"At {place}, {List(rows, Miss)}.") { Sites = words.Sites(rows, f) };
    }

    public int[] UnknownsOnBounds() =>
        [.. Enumerable.Range(0, x.Length).Where(j => IsOn(j, _problem.Lower[j]) || IsOn(j, _problem.Upper[j]))];

    public Explanation? ActiveBounds()
    {
        int[] columns = UnknownsOnBounds();
        string Describe(int j) => IsOn(j, _problem.Lower[j])
            ? $"{words.Unknown(j)} is on its lower bound {Number(_problem.Lower[j])}"
            : $"{words.Unknown(j)} is on its upper bound {Number(_problem.Upper[j])}";
        return columns.Length == 0 ? null : new(ExplanationKind.ActiveBounds, $"At {place}, {List(columns, Describe)}.")
        {
            Advice = "A solution may lie beyond; widen the bounds if the model allows it.",
            Sites = words.Declarations(columns),
            Unknowns = words.Names(columns),
        };
    }

    /// <summary>The places of the few largest values, without those that are nothing beside the first. It clears them.</summary>
    private static List<int> Largest(double[] values)
    {
        var places = new List<int>();
        for (double least = 0; places.Count < MostResiduals && values.Length > 0;)
        {
            int place = 0;
            for (int k = 1; k < values.Length; k++)
                place = values[k] > values[place] ? k : place;
            if (!(values[place] > least))
                break;
            (least, values[place]) = (Math.Max(least, 1e-6 * values[place]), 0);
            places.Add(place);
        }

        return places;
    }

    private static string Reason(Op op, double a, double b) => op switch
    {
        Op.Divide when b == 0 => $"it divides {Number(a)} by zero",
        Op.Mod when b == 0 => "its divisor is zero",
        Op.Power or Op.PowerInt when a <= 0 && (a == 0 || !double.IsInteger(b)) => $"it raises {Number(a)} to the power {Number(b)}",
        Op.Ln or Op.Log10 or Op.Log2 => $"its argument is {Number(a)} and must be positive",
        Op.Sqrt => $"its argument is {Number(a)} and must not be negative",
        Op.Asin or Op.Acos or Op.Atanh => $"its argument is {Number(a)} and must lie between -1 and 1",
        Op.Acosh => $"its argument is {Number(a)} and must be at least 1",
        Op.Log1p => $"its argument is {Number(a)} and must be above -1",
        Op.Sin or Op.Cos or Op.Tan or Op.Mod => $"its argument, {Number(a)}, is too large for its period to be resolved",
        Op.Exp or Op.Expm1 or Op.Sinh or Op.Cosh => $"its argument is {Number(a)}, so it overflows",
        Op.Call => "the host's function gives no value",
        Op.Parameter or Op.Constant => "it is not a number",
        _ => "it overflows",
    };

    private bool IsOn(int j, double bound) =>
        Math.Abs(x[j] - bound) <= 1e-7 * (bound == 0 ? Math.Min(context.Scale[j], 1) : Math.Abs(bound))
        && double.IsFinite(bound);

    private Explanation Describe(GraphInspector inspector, int row, int id, int others)
    {
        Node node = words.Model!.Graph[id];
        TextSpan span = words.Model.SpanOf(id) is { Length: > 0 } own ? own : words.Model.Relations[row].Span;
        ReadOnlySpan<int> operands = words.Model.Graph.Operands(id);
        string reason = Reason(node.Op, operands.Length > 0 ? inspector.ValueOf(operands[0]) : 0,
            operands.Length > 1 ? inspector.ValueOf(operands[1]) : 0);
        int[] inputs = InputsOf(id);
        string where = others == 0 ? words.Row(row) : $"{words.Row(row)} and {Count(others, "other relation")}";
        string part = span.Length > 0 ? words.Model.Source.Quote(span) : "A part";
        return new Explanation(ExplanationKind.Undefined, inputs.Length == 0
            ? $"{part} in {where} is undefined everywhere: {reason}."
            : $"{part} in {where} is undefined at {place}, where {words.Values(inputs, x)}: {reason}.")
        {
            // A start that the solver chose is not the model's fault, and auto moves it.
            IsFault = inputs.Length == 0 || inputs.Any(j => double.IsFinite(_problem.Start[j])),
            Advice = inputs.Length == 0
                ? "Correct the constants or params in it."
                : $"Give {words.Unknowns(inputs)} a start, or bounds, at which it has a value.",
            Sites = [words.Site(row, span)],
            Unknowns = words.Names(inputs),
        };
    }

    private int[] InputsOf(int node)
    {
        ExpressionGraph graph = words.Model!.Graph;
        HashSet<int> seen = [node];
        var work = new Stack<int>(seen);
        while (work.TryPop(out int id))
        {
            foreach (int operand in graph.Operands(id))
            {
                if (graph[operand].Varies && seen.Add(operand))
                    work.Push(operand);
            }
        }

        return [.. seen.Where(id => graph[id].Op == Op.Variable).Select(id => graph[id].Index).Order()];
    }
}
