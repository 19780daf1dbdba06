using ExprSolve.Binding;
using ExprSolve.Evaluation.Overflow;
using ExprSolve.Graph;
using ExprSolve.Printing;
using ExprSolve.Solvers.Problems;
using ExprSolve.Solvers.Verification;
using static ExprSolve.Solvers.Explanations.Wording;

namespace ExprSolve.Solvers.Explanations;

/// <summary>Finds the parts of a model that have no value at a point, and says why and what to do.</summary>
/// <param name="context">The solve.</param>
/// <param name="inspector">Evaluates its model.</param>
/// <param name="words">Its names.</param>
/// <param name="x">The point.</param>
/// <param name="place">What to call the point, such as "at the start".</param>
internal sealed class UndefinedParts(SolveContext context, PointInspector inspector, Wording words, double[] x, string place)
{
    // More findings of one kind would push the others off the screen.
    private const int MostCauses = 3;

    private BoundModel Model => words.Model!;

    private GraphInspector Values => (GraphInspector)inspector;

    /// <summary>One finding for each of the first few places in the source that have no value.</summary>
    public List<Explanation> All()
    {
        int[] rows = UndefinedRows();
        if (inspector is GraphInspector)
            return Describe(rows.Length > 0 ? rows : RowsOnPoles(), isStart: true);
        if (rows.Length == 0)
            return [];
        string message = $"There is no value {place} for {words.Rows(rows)}.";
        return [new(ExplanationKind.Undefined, message) { IsFault = true, Advice = "Give another start.", Sites = words.Sites(rows) }];
    }

    /// <summary>The same, for only those places where a function of the unknowns overflows.</summary>
    public List<Explanation> Overflowing() => inspector is GraphInspector
        ? Describe(UndefinedRows().Where(row => CauseIn(row) is int id && Model.Graph[id].Varies && Fault(id) is null), isStart: false)
        : [];

    /// <summary>A part that is about to overflow.</summary>
    public Explanation? OnTheBrink()
    {
        if (inspector is not GraphInspector || UndefinedRows().Length > 0 || context.Clock.IsOver)
            return null;

        // For each node, the innermost huge one that it is computed from.
        int[] huge = new int[Model.Graph.Count];
        for (int id = 0; id < huge.Length; id++)
        {
            Node node = Model.Graph[id];
            bool isHuge = node is { Varies: true, IsLeaf: false }
                && Math.Abs(Values.ValueOf(id)) is > Overflows.Brink and <= double.MaxValue;
            huge[id] = isHuge ? id : Node.None;
            foreach (int operand in node.Op == Op.Select ? [Values.ValueOf(node.A) != 0 ? node.B : node.C] : Model.Graph.Operands(id))
                huge[id] = huge[operand] == Node.None ? huge[id] : huge[operand];
        }

        // Where the rest of a relation tames the part, the search can go on.
        OverflowRisks? risks = ((CompiledProblem)context.Problem).System.OverflowRisks;
        int row = Array.FindIndex(Model.Relations, one => huge[one.Residual] != Node.None && risks?.IsTamed(one.Residual) != true);
        if (row < 0)
            return null;
        int source = new Overflows(Model.Graph, Values).SourceOf(huge[Model.Relations[row].Residual]);
        string reason = $"it is {Number(Values.ValueOf(source))}, so the search could go no further";
        return Finding(row, source, 0, "is about to overflow", reason, Overflows.Advice, isFault: true);
    }

    private int[] UndefinedRows(bool onTies = false)
    {
        var estimates = new Estimate[context.Problem.RelationCount];
        if (onTies)
            inspector.InspectOnTies(x, estimates);
        else
            inspector.Inspect(x, estimates);
        return context.Clock.IsOver ? [] : [.. Enumerable.Range(0, estimates.Length).Where(row => double.IsNaN(estimates[row].Value))];
    }

    // A start of pi/2 is on a pole of tan, although no double is.
    private IEnumerable<int> RowsOnPoles() => UndefinedRows(onTies: true).Where(row => IsOnPole(CauseIn(row)));

    private int CauseIn(int row) => Values.CauseOfUndefined(Model.Relations[row].Residual);

    private List<Explanation> Describe(IEnumerable<int> rows, bool isStart) =>
    [
        .. rows.GroupBy(row => Model.SpanOf(CauseIn(row))).Take(MostCauses)
            .Select(group => Describe(group.First(), group.Count() - 1, isStart)),
    ];

    private Explanation Describe(int row, int others, bool isStart)
    {
        int id = CauseIn(row);
        int[] inputs = InputsOf(id);

        // A start that the solver chose is not the model's fault, and auto moves it.
        bool isFault = !isStart || inputs.Length == 0 || inputs.Any(j => double.IsFinite(context.Problem.Start[j]));
        string move = $"Give {words.Unknowns(inputs)} a start, or bounds, at which it has a value.";
        if (Fault(id) is { } fault)
        {
            return RoundingCure(id) is { } cure
                ? Finding(row, id, others, "is undefined", $"{fault}. It misses by no more than rounding error", cure, isFault)
                : Finding(row, id, others, "is undefined", fault, inputs.Length == 0 ? "Correct the constants or params in it." : move,
                    isFault);
        }

        (double a, double b) = OperandsOf(id);
        string reason = Model.Graph[id].Op switch
        {
            Op.Power or Op.PowerInt => $"it raises {Number(a)} to the power {Number(b)}, so it overflows",
            var op when Operations.Find(op) is { Arity: 1 } => $"its argument is {Number(a)}, so it overflows",
            _ => "it overflows",
        };
        string advice = isStart && inputs.Length > 0 ? $"{move} {Overflows.Advice}" : Overflows.Advice;
        return Finding(row, id, others, "is undefined", reason, advice, isFault);
    }

    private Explanation Finding(int row, int id, int others, string state, string reason, string advice, bool isFault)
    {
        TextSpan span = Model.SpanOf(id) is { Length: > 0 } own ? own : Model.Relations[row].Span;
        int[] inputs = InputsOf(id);
        string part = span.Length > 0 ? Model.Source.Quote(span) : "A part";
        string relation = others == 0 ? words.Row(row) : $"{words.Row(row)} and {Count(others, "other relation")}";
        string where = inputs.Length == 0
            ? "everywhere"
            : $"{place}, where {List(inputs, j => $"{words.Unknown(j)} = {NumberBeside(x[j], Math.Round(x[j]))}{words.UnitOf(j)}")}";
        return new Explanation(ExplanationKind.Undefined, $"{part} in {relation} {state} {where}: {reason}.")
        {
            IsFault = isFault,
            Advice = advice,
            Sites = [words.Site(row, span)],
            Unknowns = words.Names(inputs),
        };
    }

    private bool IsOnPole(int id) => Operations.Find(Model.Graph[id].Op)?.PolesAt(OperandsOf(id).A, OperandsOf(id).B) is not null;

    /// <summary>Why a node whose operands have values has none; null if it overflows.</summary>
    private string? Fault(int id)
    {
        Node node = Model.Graph[id];
        if (node.Op == Op.Call && Model.Graph.CalleeOf(id) is SpecialCallee special)
            return $"it needs {special.Domain}";
        if (Operations.Find(node.Op) is not { } row)
            return node.Op == Op.Call ? CallFaults.WhyUndefined(Model.Graph, id, Values) : "it is not a number";
        (double a, double b) = OperandsOf(id);
        OperandRange? missed = row.RangeMissedBy(Values.SignedValueOf(node.A), row.Arity == 1 ? b : Values.SignedValueOf(node.B));
        if (row.WhyUndefined is { } wording && (missed is not null || IsOnPole(id)))
            return wording.Replace("#1", Number(a)).Replace("#2", NumberBeside(b, Math.Round(b)));
        double[] values = [a, b];
        return (missed, row.PolesAt(a, b), row.Period) switch
        {
            ({ Operand: int k }, _, _) =>
                $"{Argument(k)} is {NumberBeside(values[k], missed.NearestEdge(values[k]))} and must {Demand(missed)}",
            (_, { Operand: int k }, _) => $"{Argument(k)} is {Number(values[k])}, which is a pole of {row.Name}",
            (_, _, { Operand: int k }) when !row.OverflowsAt(a, b) =>
                $"{Argument(k)}, {Number(values[k])}, is too large for its period to be resolved",
            _ => null,
        };
    }

    public static string Argument(int operand) => operand == 0 ? "its argument" : "its second argument";

    public static string Demand(OperandRange range) => range switch
    {
        { Hull.IsBounded: true } => $"lie {(range.IsOpen ? "strictly " : "")}between {Number(range.Lower)} and {Number(range.Upper)}",
        { Lower: 0 } => range.IsOpen ? "be positive" : "not be negative",
        { Upper: double.PositiveInfinity } => $"be {(range.IsOpen ? "above" : "at least")} {Number(range.Lower)}",
        _ => $"be {(range.IsOpen ? "below" : "at most")} {Number(range.Upper)}",
    };

    /// <summary>The cure if an operand is within its rounding error of an edge at which the operation has a value.</summary>
    private string? RoundingCure(int id)
    {
        Node node = Model.Graph[id];
        (double a, double b) = OperandsOf(id);
        if (Operations.Find(node.Op) is not { } row || row.RangeMissedBy(a, b) is not { IsOpen: false } range)
            return null;
        int operand = Model.Graph.Operands(id)[range.Operand];
        bool isOnEdge = IsWithinRounding(operand, range.NearestEdge(Values.ValueOf(operand)));
        return node.Op switch
        {
            Op.Power when isOnEdge && b > 0 => "Clamp the base u, as in max(0, u)^p.",
            Op.Power when IsWithinRounding(node.B, Math.Round(b)) => "Round the exponent p, as in u^floor(p + 0.5).",
            not Op.Power when isOnEdge => $"Clamp the argument u, as in {(row.Arity == 1 ? $"{row.Name}({Clamp(range)})" : Clamp(range))}.",
            _ => null,
        };
    }

    private static string Clamp(OperandRange range) => range switch
    {
        { Upper: double.PositiveInfinity } => $"max({NumberText.Of(range.Lower)}, u)",
        { Lower: double.NegativeInfinity } => $"min({NumberText.Of(range.Upper)}, u)",
        _ => $"max({NumberText.Of(range.Lower)}, min({NumberText.Of(range.Upper)}, u))",
    };

    // The success test takes what does not vary at face value, so the errors of such parts are carried through afresh.
    private bool IsWithinRounding(int operand, double edge)
    {
        var estimates = new Dictionary<int, Estimate>();
        foreach (int id in ConeOf(operand))
        {
            Node node = Model.Graph[id];
            double value = Values.ValueOf(id);
            Estimate estimate = node.Op == Op.Parameter && node.Definition >= 0 ? estimates[node.Definition]
                : node.IsLeaf || node.Op is Op.Select or Op.Call ? Estimate.Undefined
                : EstimateRules.Apply(node.Op, estimates[node.A], estimates.GetValueOrDefault(node.B));
            estimates[id] = estimate.Value == value ? estimate : Estimate.Of(value, double.IsInteger(value));
        }

        return Math.Abs(estimates[operand].Value - edge) <= estimates[operand].Blur;
    }

    private (double A, double B) OperandsOf(int id) => Model.Graph.Operands(id) switch
    {
        [] => (0, 0),
        [int a] => (Values.ValueOf(a), 0),
        [int a, int b, ..] => (Values.ValueOf(a), Values.ValueOf(b)),
    };

    /// <summary>The unknowns that a node reads.</summary>
    public static int[] InputsOf(ExpressionGraph graph, int node) =>
        [.. Reachable.From(graph, node).Where(id => graph[id].Op == Op.Variable).Select(id => graph[id].Index).Order()];

    private int[] InputsOf(int node) => InputsOf(Model.Graph, node);

    private int[] ConeOf(int node) => Reachable.From(Model.Graph, node);
}
