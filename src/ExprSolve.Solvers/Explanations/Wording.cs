using ExprSolve.Binding;
using ExprSolve.Solvers.Problems;
using ExprSolve.Syntax;

namespace ExprSolve.Solvers.Explanations;

/// <summary>Names relations and unknowns as the user wrote them.</summary>
internal sealed class Wording(Problem problem)
{
    private const int MostListed = 6;
    private const int MostKept = 100;

    /// <summary>Null for a system of delegates.</summary>
    public BoundModel? Model { get; } = (problem as CompiledProblem)?.System.Bound;

    /// <summary>The bounds that the user declared. Those of the problem also follow from inequalities and domains.</summary>
    public double[] Lower => field ??= DeclaredBounds().Lower;

    /// <inheritdoc cref="Lower"/>
    public double[] Upper => field ??= DeclaredBounds().Upper;

    public static string Number(double value) => Printing.NumberText.Of(value + 0.0, "G6");

    /// <summary>With every digit if six would hide that it differs from another number.</summary>
    public static string NumberBeside(double value, double other) =>
        value != other && Number(value) == Number(other) ? Printing.NumberText.Of(value) : Number(value);

    public static string Count(int count, string one, string? many = null) => Spelling.Counted(count, one, many);

    /// <summary>"a", "a and b", "a, b and c", or the first few and how many more.</summary>
    public static string List<T>(IReadOnlyList<T> items, Func<T, string> nameOf)
    {
        int listed = items.Count <= MostListed ? items.Count : MostListed - 1;
        List<string> names = [.. items.Take(listed).Select(nameOf)];
        if (listed < items.Count)
            names.Add(Count(items.Count - listed, "more", "more"));
        return names.Count < 2 ? string.Concat(names) : $"{string.Join(", ", names[..^1])} and {names[^1]}";
    }

    /// <summary>Such as <c>heat[3] (line 7)</c>, or without a label, <c>'x + y = 1' (line 2)</c>.</summary>
    public string Row(int row)
    {
        if (!HasText(row))
            return FormattableString.Invariant($"relation {row}");
        string line = Model!.LineNameOf(row);
        if (Model.Labels.Label(row) is { } label)
            return $"{label} ({line})";
        string text = Model.Source.Quote(Model.Relations[row].Span, 40);
        return Model.Labels.LoopValues(row) is { } values ? $"'{text}' ({line}, {values})" : $"'{text}' ({line})";
    }

    /// <summary>The text of a relation, which the rows of a loop share; empty if it has none.</summary>
    public TextSpan SpanOf(int row) => Model?.Relations[row].Span ?? default;

    public bool HasBounds(int column) => double.IsFinite(Lower[column]) || double.IsFinite(Upper[column]);

    public string Rows(IReadOnlyList<int> rows) => Rows(rows, _ => "");

    /// <summary>A list of rows with some words after each. The text that the rows of a loop share is quoted once.</summary>
    public string Rows(IReadOnlyList<int> rows, Func<int, string> ending)
    {
        var quoted = new HashSet<TextSpan>();
        string Name(int row) => !quoted.Add(SpanOf(row)) && Model?.Labels.Label(row) is null && Model?.Labels.LoopValues(row) is { } values
            ? $"{Model.LineNameOf(row)} ({values})"
            : Row(row);
        return List(rows, row => Name(row) + ending(row));
    }

    public IReadOnlyList<DiagnosticFix> Fixes(Rewrite[] rewrites) => DiagnosticFix.Of(rewrites, Model!.Source);

    public string Unknown(int column) => problem.Names[column];

    public string Unknowns(IReadOnlyList<int> columns) => List(columns, Unknown);

    public string Values(IReadOnlyList<int> columns, double[] x) => List(columns, j => $"{Unknown(j)} = {Number(x[j])}{UnitOf(j)}");

    /// <summary>What follows a value of an unknown: a space and its unit, or nothing.</summary>
    public string UnitOf(int column) => Model?.Units?.Of(Unknown(column)) is { } unit ? $" {unit}" : "";

    /// <summary>The same for a residual. That of a reading with <c>±</c> is a pure number.</summary>
    public string UnitOfRow(int row) =>
        Model?.UnitOfRow(row) is { } unit && !(Model.HasUncertainReadings && Model.Relations[row].Kind == RelationKind.Fit)
            ? $" {unit.AsDifference}"
            : "";

    public string[] Names(IEnumerable<int> columns) => [.. columns.Take(MostKept).Select(Unknown)];

    public ExplanationSite[] Sites(IEnumerable<int> rows, double[]? residuals = null) =>
        [.. rows.Take(MostKept).Select(row => Site(row, SpanOf(row), residuals?[row]))];

    /// <summary>Where some unknowns are declared or first used.</summary>
    public ExplanationSite[] Declarations(IEnumerable<int> columns) =>
        Model is null ? [] : [.. columns.Take(MostKept).Select(j => Site(-1, Model.Unknowns[j].Span))];

    public ExplanationSite Site(int row, TextSpan span, double? residual = null)
    {
        (int line, int column) = span.Length > 0 ? Model!.Source.Locate(span.Start) : (0, 0);
        return new ExplanationSite
        {
            Relation = row,
            Label = row < 0 ? null : Model?.Labels.Label(row),
            SourceName = span.Length > 0 ? Model!.Source.NameAt(span.Start) : null,
            Place = span,
            Line = line,
            Column = column,
            Span = span.Length > 0 ? Model!.Source.ToOriginal(span) : default,
            Residual = residual,
        };
    }

    private (double[] Lower, double[] Upper) DeclaredBounds()
    {
        double[] lower = [.. problem.Lower];
        double[] upper = [.. problem.Upper];
        (problem as CompiledProblem)?.Evaluator.GetBounds(lower, upper);
        return (lower, upper);
    }

    private bool HasText(int row) => Model is not null && Model.Relations[row].Span.Length > 0;
}
