using ExprSolve.Binding;
using ExprSolve.Cli.Hosting;
using ExprSolve.Solvers;

namespace ExprSolve.Cli.Reports;

/// <summary>The estimates of a fit, with their standard errors and what the data leave open.</summary>
internal static class FitReport
{
    // The correlations grow as the square of the unknowns.
    private const int MostCorrelated = 100;

    private const int MostCorrelationsNamed = 3;

    // Below this, holding one unknown fixed would shrink the other's error by less than a third.
    private const double StrongCorrelation = 0.75;

    // Chance passes this many deviations of a normal distribution once in a thousand times.
    private const double Unlikely = 3.09;

    public static void Write(Page page, BoundModel model, SolveResult result, FitStatistics fit, int mostRows)
    {
        WriteEstimates(page, model, result, fit, mostRows);
        WriteComplexEstimates(page, model, result, mostRows);
        WriteGoodness(page.Line(), fit, SuffixOfMisfits(model));
        WriteCorrelations(page, result, fit);
        if (fit is { ChiSquared: { } chiSquared, DegreesOfFreedom: > 0 })
            RemarkOnScatter(page, chiSquared, fit.DegreesOfFreedom);
        foreach (IReadOnlyList<int> group in fit.Indistinguishable)
        {
            string names = Words.List(group.Select(j => result.Unknowns[j]));
            page.Line().Paragraph(group.Count == 1
                ? $"The fit does not depend on {names} here, so its value means nothing."
                : $"The data cannot tell {names} apart: other values of them fit as well. Make one of them a param, or combine them.");
        }

        if (fit.ExplainsNothing)
        {
            page.Line().Paragraph(
                "This fit explains nothing: a constant is as close to the readings, but for chance. Check the model and its columns, " +
                "or give starts.", Tint.Bad);
        }

        if (fit.OtherMinima.Count > 0)
        {
            IEnumerable<string> others = fit.OtherMinima.Select(other => GreatestDifference(result, fit, other)).Distinct();
            page.Line().Paragraph(
                $"Other minima fit as well within the noise, with {string.Join(", or ", others)}. Bounds or starts choose among them.");
        }
    }

    public static void Write(JsonWriter json, SolveResult result, FitStatistics fit, bool wantsResiduals)
    {
        json.Number("sumOfSquares", fit.SumOfSquares).Number("rSquared", fit.RSquared);
        if (fit.ChiSquared is { } chiSquared)
            json.Number("chiSquared", chiSquared);
        WriteErrors(json, result, fit);
        WriteCorrelations(json, result, fit);
        if (wantsResiduals)
            json.Numbers("residuals", fit.Residuals);
        json.Whole("observations", fit.Residuals.Count).Whole("residualDegreesOfFreedom", fit.DegreesOfFreedom);
        json.Number("residualStandardDeviation", fit.ResidualStandardDeviation)
            .Texts("atBounds", fit.AtBounds.Select(j => result.Unknowns[j]));
        json.Array("indistinguishable");
        foreach (IReadOnlyList<int> group in fit.Indistinguishable)
            json.Texts(null, group.Select(j => result.Unknowns[j]));
        json.End();
        json.Flag("explainsNothing", fit.ExplainsNothing).Array("otherMinima");
        foreach (IReadOnlyList<double> other in fit.OtherMinima)
            json.Numbers(null, result.Unknowns, other);
        json.End();
    }

    // The parts have their errors in the table.
    private static void WriteComplexEstimates(Page page, BoundModel model, SolveResult result, int mostRows)
    {
        var table = new Columns();
        for (int j = 0; j < Math.Min(mostRows, result.Best.Count); j++)
        {
            if (ComplexWords.NameAt(result.Unknowns, j) is { } name)
                table.Add(name, "= " + ComplexWords.Full(result.Best[j], result.Best[j + 1], 11, model.Suffix(name)));
        }

        if (table.Count > 0)
            table.WriteTo(page.Line());
    }

    public static void WriteResiduals(Page page, Model model, FitStatistics fit)
    {
        var table = new Columns("reading", "line", fit.ChiSquared is null ? "left − right" : "(left − right)/uncertainty");
        string suffix = SuffixOfMisfits(model.Bound);
        foreach ((int k, Relation reading) in model.Relations.Where(relation => relation.Kind == RelationKind.Fit).Index())
            table.Add(reading.Label ?? Words.Whole(k + 1), Words.Whole(reading.Line), Words.Number(fit.Residuals[k], 6) + suffix);
        table.WriteTo(page);
    }

    private static void WriteEstimates(Page page, BoundModel model, SolveResult result, FitStatistics fit, int mostRows)
    {
        var table = new Columns("", "estimate", "standard error", fit.DegreesOfFreedom > 0 ? "95% interval" : "");
        HashSet<int> atBounds = [.. fit.AtBounds];
        for (int j = 0; j < Math.Min(mostRows, result.Best.Count); j++)
            AddRow(result.Unknowns[j], result.Best[j], fit.StandardErrors[j], atBounds.Contains(j));
        foreach ((string name, double value) in result.Shown)
            AddRow(name, value, fit.ShownStandardErrors[name], isOnBound: false);
        table.WriteTo(page);
        PointReport.WriteRest(page, result.Best.Count - mostRows);

        void AddRow(string name, double value, double error, bool isOnBound)
        {
            (double low, double high) = fit.IntervalAround(value, error);
            string spread = Words.Number(error, 6) + (double.IsNaN(error) ? "" : model.SpreadSuffix(name));
            string words = isOnBound ? "on its bound" : double.IsInfinity(error) ? "not determined" : spread;
            string interval = double.IsFinite(low) && error > 0
                ? $"{UncertaintyReport.Rounded(low, error)} to {UncertaintyReport.Rounded(high, error)}{model.Suffix(name)}"
                : "";
            table.Add(name, Words.Number(value, 11) + model.Suffix(name), words, interval);
        }
    }

    // The unit that the residuals of all readings share, if they do.
    private static string SuffixOfMisfits(BoundModel model)
    {
        if (model.Units is null)
            return "";
        IEnumerable<int> rows = Enumerable.Range(0, model.Relations.Length).Where(row => model.Relations[row].Kind == RelationKind.Fit);
        return rows.Select(row => model.UnitOfResidual(row)?.Text).Distinct().ToArray() is [var shared] ? UnitWords.After(shared) : "";
    }

    private static void WriteGoodness(Page page, FitStatistics fit, string suffix)
    {
        string freedom = Words.Count(fit.DegreesOfFreedom, "degree of freedom", "degrees of freedom");
        page.Write(fit.ChiSquared is null ? "Sum of squares" : "Chi-squared");
        page.Write($" {Words.Number(fit.SumOfSquares, 11)} over {Words.Count(fit.Residuals.Count, "observation")}");
        page.Line(double.IsNaN(fit.RSquared) ? "" : $", R² {Words.Number(fit.RSquared, 6)}");
        page.Line((fit.ChiSquared, fit.DegreesOfFreedom) switch
        {
            (null, > 0) => $"Residual standard deviation {Words.Number(fit.ResidualStandardDeviation, 6)}{suffix} on {freedom}",
            (null, _) => "No degree of freedom is left from which to estimate the errors.",
            ({ } chiSquared, > 0) => $"Reduced chi-squared {Words.Number(chiSquared / fit.DegreesOfFreedom, 6)} on {freedom}",
            _ => "No degree of freedom is left with which to check the model.",
        });
    }

    private static int[] Correlated(FitStatistics fit) => fit.FreeUnknowns[..Math.Min(fit.FreeUnknowns.Length, MostCorrelated)];

    private static void WriteCorrelations(Page page, SolveResult result, FitStatistics fit)
    {
        var strong = new List<string>();
        var sizes = new List<double>();
        int[] unknowns = Correlated(fit);
        for (int a = 0; a < unknowns.Length; a++)
        {
            foreach (int other in unknowns.AsSpan(a + 1))
            {
                double correlation = fit.Correlation(unknowns[a], other);
                if (!(Math.Abs(correlation) >= StrongCorrelation))
                    continue;
                int place = sizes.FindLastIndex(size => size >= Math.Abs(correlation)) + 1;
                sizes.Insert(place, Math.Abs(correlation));
                strong.Insert(place, $"{result.Unknowns[unknowns[a]]} with {result.Unknowns[other]} ({Words.Number(correlation, 4)})");
            }
        }

        if (strong.Count > 0)
            page.Paragraph($"Strong correlations: {Words.List(strong, most: MostCorrelationsNamed)}", Tint.None);
    }

    // By Wilson and Hilferty, the cube root of χ²/ν is close to normal, with mean 1 − 2/9ν and variance 2/9ν.
    private static void RemarkOnScatter(Page page, double chiSquared, int freedom)
    {
        double variance = 2 / (9.0 * freedom);
        double score = (Math.Cbrt(chiSquared / freedom) - (1 - variance)) / Math.Sqrt(variance);
        if (score > Unlikely)
            page.Line().Paragraph("The readings scatter more than their ± allows. Either the model or these errors are not to be trusted.");
        else if (score < -Unlikely)
            page.Line().Paragraph("The readings scatter less than their ± says, so these errors may be too large.");
    }

    private static void WriteErrors(JsonWriter json, SolveResult result, FitStatistics fit)
    {
        string[] names = [.. result.Unknowns, .. result.Shown.Keys];
        double[] values = [.. result.Best, .. result.Shown.Values];
        double[] errors = [.. fit.StandardErrors, .. fit.ShownStandardErrors.Values];
        json.Numbers("standardErrors", names, errors).Object("confidenceIntervals");
        for (int k = 0; k < names.Length; k++)
        {
            (double low, double high) = fit.IntervalAround(values[k], errors[k]);
            json.Array(names[k]).Number(null, low).Number(null, high).End();
        }

        json.End();
    }

    private static void WriteCorrelations(JsonWriter json, SolveResult result, FitStatistics fit)
    {
        int[] unknowns = Correlated(fit);
        json.Object("correlations");
        foreach (int j in unknowns)
        {
            json.Object(result.Unknowns[j]);
            foreach (int other in unknowns)
                json.Number(result.Unknowns[other], fit.Correlation(j, other));
            json.End();
        }

        json.End();
    }

    // The unknown of another minimum that is the most standard errors from its estimate.
    private static string GreatestDifference(SolveResult result, FitStatistics fit, IReadOnlyList<double> other)
    {
        double Distance(int j) => Math.Abs(other[j] - result.Best[j]) / (fit.StandardErrors[j] > 0 ? fit.StandardErrors[j] : 1);
        int unknown = Enumerable.Range(0, other.Count).MaxBy(Distance);
        return $"{result.Unknowns[unknown]} = {Words.Number(other[unknown], 6)}";
    }
}
