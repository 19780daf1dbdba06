using ExprSolve.Cli.Hosting;
using ExprSolve.Solvers;
using ExprSolve.Solvers.Data;

namespace ExprSolve.Cli.Reports;

internal static class CheckReport
{
    private const int MostUnits = 20;

    public static void Write(Page page, Model model, CheckResult result, List<(string Path, Dialect Dialect)> tables)
    {
        WriteSizes(page, model, result, tables);
        ExplanationReport.Write(page, model, result.Explanations, Screen.RowsBelow(model, top => WriteSizes(top, model, result, tables)));
    }

    private static void WriteSizes(Page page, Model model, CheckResult result, List<(string Path, Dialect Dialect)> tables)
    {
        List<string> sizes = [Words.Count(result.UnknownCount, "unknown"), Words.Count(result.EquationCount, "equation")];
        if (result.InequalityCount > 0)
            sizes.Add(Words.Count(result.InequalityCount, "inequality", "inequalities"));
        if (result.FitCount > 0)
            sizes.Add(Words.Count(result.FitCount, "relation") + " to fit");
        if (result.HasObjective)
            sizes.Add("an objective");
        page.Write(result.IsOk ? "OK" : "Faulty", result.IsOk ? Tint.Good : Tint.Bad);
        page.Line($": {Words.List(sizes)}{ExplanationReport.Headline(result.Explanations)}.");
        string largest = Words.Count(result.LargestBlock, "unknown");
        if (result.BlockCount > 1)
            page.Line($"The equations fall into {Words.Count(result.BlockCount, "block")}; the largest has {largest}.");
        else if (result.BlockCount == 1 && result.EquationCount > 0)
            page.Line("The equations form 1 block.");
        if (model.Bound is { Units: not null } bound)
            page.Paragraph($"The units agree: {Words.List(bound.UnknownNames.BaseNames.Select(bound.Heading), most: MostUnits)}.");
        foreach ((string path, Dialect dialect) in tables)
            DialectReport.Write(page.Line(), path, dialect);
    }

    public static void Write(JsonWriter json, Model model, CheckResult result, List<(string Path, Dialect Dialect)> tables)
    {
        json.Whole("unknowns", result.UnknownCount).Whole("equations", result.EquationCount).Whole("inequalities", result.InequalityCount);
        json.Whole("blocks", result.BlockCount).Whole("largestBlock", result.LargestBlock).Whole("fits", result.FitCount);
        json.Whole("degreesOfFreedom", result.DegreesOfFreedom).Flag("hasObjective", result.HasObjective);
        json.Units(model.Bound, model.Unknowns.Concat(model.Parameters)).Array("tables");
        foreach ((string path, Dialect dialect) in tables)
            DialectReport.Write(json, path, dialect);
        json.End();
        ExplanationReport.Write(json, result.Explanations);
    }
}
