using ExprSolve.Cli.Hosting;
using ExprSolve.Solvers;

namespace ExprSolve.Cli.Reports;

/// <summary>The shown values and the sensitivities of an answer.</summary>
internal static class DerivedReport
{
    private const int MostColumns = 6;

    public static void Write(Page page, Model model, SolveResult result)
    {
        // A fit and a budget have the shown values in their own tables.
        string[] shown = result.Shown.Count == 0
            ? []
            : [.. result.Shown.Keys.Where(name => result.Optimum is null || name != model.Bound.ObjectiveName)];
        if (shown.Length > 0 && result.Fit is null && !UncertaintyReport.HasFigures(result))
            PointReport.Write(page.Line(), shown, Array.ConvertAll(shown, name => result.Shown[name]), suffix: model.Bound.Suffix);
        if (result.Sensitivities is not { } slopes)
            return;

        for (int first = 0; first < slopes.Parameters.Count; first += MostColumns)
        {
            int[] parameters = [.. Enumerable.Range(first, Math.Min(MostColumns, slopes.Parameters.Count - first))];
            var table = new Columns(["", .. parameters.Select(k => $"d/d{slopes.Parameters[k]}")]);
            for (int name = 0; name < slopes.Names.Count; name++)
                table.Add([slopes.Names[name], .. parameters.Select(k => Words.Number(slopes[name, k], 9) + SuffixOfSlope(name, k))]);
            table.WriteTo(page.Line());
        }

        string[] whole = [.. model.Parameters.Where((_, k) => model.Bound.Parameters[k].IsWhole)];
        if (slopes.Message.Length > 0)
            page.Line().Paragraph(slopes.Message);
        if (whole.Length > 0)
            page.Line().Paragraph($"There is no derivative by a param that sets a size or an index: {Words.List(whole)}.");
        else if (slopes.Parameters.Count == 0)
            page.Line().Paragraph("The model has no params, so there are no sensitivities. Declare one as in: param k = 2");

        string SuffixOfSlope(int name, int k) =>
            UnitWords.After(UnitWords.Slope(model.Bound.UnitOf(slopes.Names[name]), model.Bound.UnitOf(slopes.Parameters[k])));
    }

    public static void Write(JsonWriter json, SolveResult result)
    {
        if (result.Shown.Count > 0)
            json.Numbers("shown", [.. result.Shown.Keys], [.. result.Shown.Values]);
        if (result.Sensitivities is not { } slopes)
            return;
        json.Object("sensitivities");
        for (int name = 0; name < slopes.Names.Count; name++)
            json.Numbers(
                slopes.Names[name], slopes.Parameters, [.. Enumerable.Range(0, slopes.Parameters.Count).Select(k => slopes[name, k])]);
        json.End();
    }
}
