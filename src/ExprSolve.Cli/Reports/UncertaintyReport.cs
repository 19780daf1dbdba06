using ExprSolve.Binding;
using ExprSolve.Cli.Hosting;
using ExprSolve.Solvers;

namespace ExprSolve.Cli.Reports;

/// <summary>The uncertainties of an answer, their largest sources, and what samples say of them.</summary>
internal static class UncertaintyReport
{
    private const int MostSources = 5;

    // A smaller share of the variance would print as 0%.
    private const double LeastShare = 0.0005;

    // An uncertainty gets one digit more than is usually quoted, and its value is rounded at the same place.
    private const int Digits = 3, AllDigits = 15;

    /// <summary>Whether any result has an uncertainty to first order.</summary>
    public static bool HasFigures(SolveResult result) => result.Uncertainty is { } budget && budget.Values.Any(double.IsFinite);

    /// <summary>The unknowns and the shown names, each with its uncertainty and its largest sources.</summary>
    public static void WriteBudget(Page page, BoundModel model, SolveResult result, int mostRows)
    {
        UncertaintyBudget budget = result.Uncertainty!;
        double[] values = [.. result.Best, .. result.Shown.Values];
        var table = new Columns("", "value", "uncertainty", "shares of the variance");
        foreach (int k in Rows(result, mostRows))
        {
            double uncertainty = budget.Values[k];
            IEnumerable<string> sources = budget.ContributionsAt(k).Take(MostSources).Where(source => source.Share >= LeastShare)
                .Select(source => $"{source.Source} {Words.Number(Math.Round(100 * source.Share, 1))}%");
            string name = budget.Names[k], spread = Rounded(uncertainty, uncertainty);
            spread = double.IsFinite(uncertainty) ? $"± {spread}{model.SpreadSuffix(name)}" : spread;
            table.Add(name, Rounded(values[k], uncertainty) + model.Suffix(name), spread, string.Join(", ", sources));
        }

        table.WriteTo(page);
        PointReport.WriteRest(page, result.Best.Count - mostRows);
    }

    /// <summary>What follows the answer: the budget of a fit, the remarks, and the samples.</summary>
    public static void WriteRest(Page page, BoundModel model, SolveResult result, int mostRows)
    {
        if (result.Fit is not null && HasFigures(result))
            WriteBudget(page.Line().Line("With the uncertain params:"), model, result, mostRows);
        if (result.Uncertainty is { Message: not "" and string remark })
            page.Line().Paragraph(remark);
        if (result.Sampled is { } samples)
            WriteSamples(page.Line(), model, result, samples, mostRows);
    }

    public static void Write(JsonWriter json, SolveResult result)
    {
        if (result.Uncertainty is { } budget)
            Write(json, budget);
        if (result.Sampled is { } samples)
            Write(json, samples);
    }

    /// <summary>A value with the digits that its uncertainty makes worth reading.</summary>
    public static string Rounded(double value, double uncertainty)
    {
        if (!(uncertainty is > 0 and < double.PositiveInfinity) || value == 0 || !double.IsFinite(value))
            return Words.Number(value);
        double order = Math.Floor(Math.Log10(Math.Abs(value)));
        double digits = Digits + order - Math.Floor(Math.Log10(uncertainty));

        // The digits before the point all stay, or 1234 ± 5000 would need an exponent.
        return Words.Number(value, (int)Math.Clamp(order < AllDigits ? Math.Max(digits, order + 1) : digits, 1, AllDigits));
    }

    private static void Write(JsonWriter json, UncertaintyBudget budget)
    {
        json.Numbers("uncertainties", budget.Names, budget.Values).Object("contributions");
        for (int k = 0; k < budget.Names.Count; k++)
        {
            json.Object(budget.Names[k]);
            foreach (Contribution contribution in budget.ContributionsAt(k))
                json.Number(contribution.Source, contribution.Share);
            json.End();
        }

        json.End().Text("uncertaintyMessage", budget.Message);
    }

    private static void Write(JsonWriter json, SampledUncertainty samples)
    {
        json.Object("sampled");
        foreach ((string name, SampleSummary summary) in samples.Summaries)
        {
            json.Object(name).Number("mean", summary.Mean).Number("deviation", summary.Deviation);
            json.Number("low", summary.Low).Number("high", summary.High).End();
        }

        json.End().Object("samples").Whole("count", samples.SampleCount).Whole("failed", samples.FailedCount);
        json.Texts("disagreeing", samples.Disagreeing).Text("message", samples.Message).End();
    }

    private static void WriteSamples(Page page, BoundModel model, SolveResult result, SampledUncertainty samples, int mostRows)
    {
        if (samples.SampleCount - samples.FailedCount > 1)
        {
            page.Line($"Monte Carlo, {Words.Count(samples.SampleCount, "sample")}:");
            string[] names = [.. samples.Summaries.Keys];
            var table = new Columns("", "mean", "deviation", "95% interval");
            foreach (int k in Rows(result, mostRows))
            {
                (double mean, double deviation, double low, double high) = samples[names[k]];
                string interval = $"{Rounded(low, deviation)} to {Rounded(high, deviation)}";
                string suffix = model.Suffix(names[k]), spread = Rounded(deviation, deviation) + model.SpreadSuffix(names[k]);
                table.Add(names[k], Rounded(mean, deviation) + suffix, spread, interval + suffix);
            }

            table.WriteTo(page);
            PointReport.WriteRest(page, result.Best.Count - mostRows);
            page.Line();
        }

        bool wasCompared = (result.Uncertainty?.Values ?? result.Fit!.StandardErrors).All(double.IsFinite);
        if (samples.Message.Length > 0)
            page.Paragraph(samples.Message, Tint.Warning);
        else
            page.Line(wasCompared ? "The samples agree with first order." : "Every sample was solved.");
    }

    // The first unknowns, and all shown names.
    private static IEnumerable<int> Rows(SolveResult result, int mostRows) =>
        Enumerable.Range(0, Math.Min(result.Best.Count, mostRows)).Concat(Enumerable.Range(result.Best.Count, result.Shown.Count));
}
