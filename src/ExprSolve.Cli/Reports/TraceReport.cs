using ExprSolve.Solvers;

namespace ExprSolve.Cli.Reports;

/// <summary>The table of <c>--trace</c>. It gets a new heading whenever the method or its quantities change.</summary>
internal sealed class TraceReport(Page page)
{
    private const int MostCoordinates = 4;

    private string _heading = "";

    public void Write(IterationRecord record)
    {
        string heading = Row(record.Method, "residual", record.Quantities.Select(quantity => quantity.Name), "step", "point");
        if (heading != _heading)
            page.Line(_heading = heading, Tint.Strong);
        string point = string.Join(", ", record.Point.Take(MostCoordinates).Select(value => Words.Number(value, 8)));
        page.Line(Row(
            Words.Whole(record.Iteration), Words.Number(record.Residual, 5), record.Quantities.Select(quantity => Words.Number(quantity.Value, 5)),
            record.Step, record.Point.Count > MostCoordinates ? point + ", …" : point));
    }

    private static string Row(string first, string residual, IEnumerable<string> quantities, string step, string point) =>
        $"{first,-10} {string.Concat(quantities.Prepend(residual).Append(step).Select(cell => $"{cell,-12} "))}{point}".TrimEnd();
}
