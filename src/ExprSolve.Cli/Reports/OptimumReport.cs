using ExprSolve.Binding;
using ExprSolve.Cli.Hosting;
using ExprSolve.Solvers;

namespace ExprSolve.Cli.Reports;

/// <summary>An optimum: the objective, the unknowns, and the relations that hold it in place, with their multipliers.</summary>
internal static class OptimumReport
{
    // A discretised model has an active relation for each of its unknowns. The JSON lists them all.
    private const int MostRelations = 20;

    public static string Claim(BoundModel model, SolveResult result) =>
        $"a {(result.Certificate is { IsGlobal: true } ? "global" : "local")} "
        + (model.Relations[model.ObjectiveRow].IsMaximum ? "maximum" : "minimum");

    public static void Write(Page page, BoundModel model, SolveResult result, Optimum optimum, int mostRows)
    {
        PointReport.Write(page, [model.ObjectiveName], [result.Objective!.Value], suffix: model.Suffix);
        if (UncertaintyReport.HasFigures(result))
            UncertaintyReport.WriteBudget(page.Line(), model, result, mostRows);
        else
            PointReport.Write(page.Line(), result.Unknowns, result.Best, mostRows, suffix: model.Suffix);
        if (optimum.AtBounds.Count > 0)
            page.Line().Paragraph($"On a bound: {Words.List(optimum.AtBounds.Select(j => result.Unknowns[j]))}.");
        if (optimum.ActiveRelations.Count > 0)
            WriteActive(page.Line(), model, optimum);
        if (optimum.HasTies)
            page.Line().Paragraph("Other points nearby are as good, so this is one optimum of many.");
        if (optimum.BetterObjective is { } better)
        {
            page.Line().Paragraph(
                $"Elsewhere a feasible point reaches {Words.Number(better, 6)} without being an optimum, so there may be no best value.",
                Tint.Warning);
        }
    }

    public static void Write(JsonWriter json, BoundModel model, SolveResult result)
    {
        json.Flag("feasible", result.Objective is not null);
        if (result.Objective is { } value)
            json.Number("objective", value);
        if (result.Optimum is not { } optimum)
            return;
        json.Numbers("multipliers", [.. optimum.MultipliersByLabel.Keys], [.. optimum.MultipliersByLabel.Values]).Array("active");
        foreach (int row in optimum.ActiveRelations)
        {
            json.Object().Identify(model, row).Number("multiplier", optimum.Multipliers[row]);
            json.UnitField(UnitOfMultiplier(model, row)).End();
        }

        json.End().Texts("atBounds", optimum.AtBounds.Select(j => result.Unknowns[j])).Flag("hasTies", optimum.HasTies);
        json.Flag("hasDependentRelations", optimum.HasDependentRelations);
        if (optimum.BetterObjective is { } better)
            json.Number("betterObjective", better);
    }

    private static string? UnitOfMultiplier(BoundModel model, int row) =>
        model.Units is null ? null : UnitWords.Slope(model.UnitOfRow(model.ObjectiveRow), model.UnitOfRow(row));

    private static void WriteActive(Page page, BoundModel model, Optimum optimum)
    {
        var table = new Columns("active", "multiplier", "");
        int[] listed = [.. optimum.ActiveRelations.OrderBy(row => model.Labels.Label(row) is null).Take(MostRelations).Order()];
        foreach (int row in listed)
        {
            string multiplier = double.IsNaN(optimum.Multipliers[row])
                ? "none"
                : Words.Number(optimum.Multipliers[row], 9) + UnitWords.After(UnitOfMultiplier(model, row));
            table.Add(SourceLines.NameOf(model, row), multiplier, SourceLines.TextOf(model, row));
        }

        table.WriteTo(page);
        if (optimum.ActiveRelations.Count > listed.Length)
            page.Line($"  … and {Words.Count(optimum.ActiveRelations.Count - listed.Length, "more", "more")}", Tint.Faint);
        page.Line("  A multiplier is the change of the optimum for each unit added to the relation's right side.", Tint.Faint);
        if (optimum.HasDependentRelations)
            page.Line("  Here it need not be: the active relations and bounds are dependent, so other values fit too.", Tint.Warning);
    }
}
