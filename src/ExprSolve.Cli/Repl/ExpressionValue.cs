using System.Text;
using ExprSolve.Binding;
using ExprSolve.Cli.Hosting;
using ExprSolve.Cli.Reports;
using ExprSolve.Syntax.Units;

namespace ExprSolve.Cli.Repl;

/// <summary>The value of the expression that was typed after the model: a number or an array, real or complex.</summary>
/// <param name="values">The model with the expression, at the solution.</param>
/// <param name="wanted">The unit that was asked for, if any.</param>
/// <exception cref="UsageException">The value cannot be given in that unit.</exception>
internal sealed class ExpressionValue(PointValues values, Unit? wanted = null)
{
    // More elements than this would push the question off the screen.
    private const int MostShown = 200;

    private readonly RowLabels _labels = values.Model.Labels;
    private readonly int[] _rows = RowsOf(values.Model);
    private readonly Unit? _own = OwnUnit(values.Model, wanted);

    public bool IsDefined => !Array.Exists(_rows, row => double.IsNaN(ValueAt(row)));

    /// <summary>A text in the language that reads back as the same value; null for an array with no elements, which has none.</summary>
    public string? Exact => _rows.Length == 0 ? null : Nested(ExactAt, rowBreak: " ", int.MaxValue) + ExactUnit;

    /// <summary>The value on one line.</summary>
    public string Brief => Nested(RoundedAt, rowBreak: " ", MostShown) + Bracketed;

    private string? UnitText => (wanted ?? _own)?.Text;

    private string Bracketed => UnitText is null ? "" : $" [{UnitText}]";

    // A difference of two values in degC is shown in K, which would read back as a temperature too.
    private string ExactUnit => (wanted ?? _own) is { Text: "K" } unit && unit.Has(UnitTraits.Difference) ? " [delta_degC]" : Bracketed;

    /// <summary>The rows of the expression: one for each part of each element.</summary>
    public static int[] RowsOf(BoundModel model) =>
        [.. Enumerable.Range(0, model.Relations.Length).Where(row => model.Relations[row].IsExpression)];

    public static int[] NodesOf(BoundModel model) => Array.ConvertAll(RowsOf(model), row => model.Relations[row].Residual);

    public void WriteTo(Page page)
    {
        bool isOneComplexNumber = _rows is [int first, _] && _labels.PositionOf(first).IsEmpty;
        string text = isOneComplexNumber
            ? ComplexWords.Full(ValueAt(_rows[0]), ValueAt(_rows[1]), suffix: UnitWords.After(UnitText))
            : Nested(RoundedAt, rowBreak: "\n ", MostShown) + UnitWords.After(UnitText);
        foreach (string line in text.Split('\n'))
            page.Line(line);
        foreach (int row in _rows.Where(row => values.Undefined(row) is not null).Take(1))
            EvalReport.WriteUndefined(page, values, row);
    }

    private static Unit? OwnUnit(BoundModel model, Unit? wanted)
    {
        Unit? own = RowsOf(model) is [int first, ..] ? model.UnitOfRow(first) : null;
        if (wanted is not null && own is null && !wanted.Dimension.IsNone)
            throw new UsageException($"The value has no unit, so it cannot be given in {wanted}.", "Write it with one, as in 2 [m].");
        return wanted is not null && own?.ObjectionTo(wanted) is { } objection ? throw new UsageException(objection) : own;
    }

    private double ValueAt(int row) =>
        wanted is null ? values.Residual(row) : new Conversion(_own, wanted, _labels.PartOf(row) == 1).Apply(values.Residual(row));

    private string ExactAt(int row) => _labels.PartOf(row) is null
        ? Words.Exact(ValueAt(row))
        : $"complex({Words.Exact(ValueAt(row))}, {Words.Exact(ValueAt(row + 1))})";

    private string RoundedAt(int row) => _labels.PartOf(row) is null
        ? Words.Number(ValueAt(row))
        : ComplexWords.Cartesian(ValueAt(row), ValueAt(row + 1));

    // An element whose last indices are 1 opens that many lists, after the ones before it are closed.
    private string Nested(Func<int, string> element, string rowBreak, int most)
    {
        int[] elements = Array.FindAll(_rows, row => _labels.PartOf(row) != 1);
        if (elements.Length == 0)
            return "[]";
        var text = new StringBuilder();
        foreach (int row in elements.Take(most))
        {
            ReadOnlySpan<int> position = _labels.PositionOf(row);
            int opened = position.Length - 1 - position.LastIndexOfAnyExcept(1);
            if (text.Length > 0)
                text.Append(']', opened).Append(',').Append(opened > 0 ? rowBreak : " ");
            text.Append('[', opened).Append(element(row));
        }

        if (elements.Length > most)
            text.Append($", … and {Words.Count(elements.Length - most, "more", "more")}");
        return text.Append(']', _labels.PositionOf(elements[0]).Length).ToString();
    }
}
