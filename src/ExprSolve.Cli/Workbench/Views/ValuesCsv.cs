using ExprSolve.Cli.Reports;
using ExprSolve.Solvers;

namespace ExprSolve.Cli.Workbench.Views;

/// <summary>Answers as CSV, with every digit.</summary>
internal static class ValuesCsv
{
    /// <summary>A row for each unknown and each shown name.</summary>
    public static string Of(Model model, SolveResult result)
    {
        string[] names = [.. result.Unknowns, .. result.Shown.Keys];
        double[] values = [.. result.Best, .. result.Shown.Values];
        List<(string Heading, IReadOnlyList<double> Cells)> columns = [("value", values)];
        if (result.Fit is { } fit)
            columns.Add(("standard error", [.. fit.StandardErrors, .. fit.ShownStandardErrors.Values]));
        if (result.Uncertainty is { } budget)
            columns.Add(("uncertainty", budget.Values));

        bool hasUnits = model.Bound.Units is not null;
        using var csv = new StringWriter();
        csv.Write(string.Join(',', ["name", .. columns.Select(column => column.Heading)]) + (hasUnits ? ",unit\n" : "\n"));
        foreach ((int row, string name) in names.Index())
        {
            CsvCells.WriteText(csv, name);
            columns.ForEach(column => CsvCells.WriteNumber(csv, column.Cells[row]));
            if (hasUnits)
                CsvCells.WriteText(csv, model.Bound.Suffix(name).TrimStart());

            // In place of the last cell's comma.
            csv.GetStringBuilder()[^1] = '\n';
        }

        return csv.ToString();
    }

    /// <summary>A row for each root.</summary>
    public static string Of(Model model, RootsResult result)
    {
        using var csv = new StringWriter();
        foreach (string name in model.Unknowns)
            CsvCells.WriteText(csv, model.Bound.Heading(name));
        csv.Write(model.Unknowns.Contains("proved") ? "proved (2)\n" : "proved\n");
        foreach (Root root in result.Roots)
        {
            foreach (double value in root.Values)
                CsvCells.WriteNumber(csv, value);
            csv.Write(root.IsProved ? "1\n" : "0\n");
        }

        return csv.ToString();
    }
}
