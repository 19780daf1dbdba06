using ExprSolve.Cli.Hosting;
using ExprSolve.Solvers;
using ExprSolve.Syntax;

namespace ExprSolve.Cli.Reports;

/// <summary>The findings of a solve or a check, each with the source lines that it is about.</summary>
internal static class ExplanationReport
{
    private const int MostSites = 5;

    /// <summary>What the first line of a report must say of the findings, after a semicolon; often nothing.</summary>
    public static string Headline(IReadOnlyList<Explanation> explanations) =>
        explanations.Select(explanation => explanation.Headline).OfType<string>().FirstOrDefault() is { } clause ? $"; {clause}" : "";

    /// <summary>The findings that no other one explains.</summary>
    public static Explanation[] Causes(IReadOnlyList<Explanation> explanations) =>
        [.. explanations.Where(finding => !explanations.Any(cause => Explains(cause, finding)))];

    /// <summary>What to say beside a site's text; often nothing.</summary>
    public static string RemarkOn(ExplanationSite site) => site.Residual is { } residual
        ? $"residual {Words.Rough(residual)}{(site.Label is [.., ']'] ? $" in {site.Label}" : "")}"
        : "";

    /// <summary>Writes each cause once, with as many source lines as fit. If there is no room at all, nothing is gained by fewer.</summary>
    /// <param name="page">Where to write.</param>
    /// <param name="model">The model that they are about.</param>
    /// <param name="explanations">The findings.</param>
    /// <param name="rows">The rows that are left on the screen.</param>
    public static void Write(Page page, Model model, IReadOnlyList<Explanation> explanations, int rows)
    {
        Explanation[] causes = Causes(explanations);
        int sites = MostSites;
        while (rows > 0 && sites > 0 && Screen.RowsOf(trial => Write(trial, model.Bound.Source, causes, sites)) > rows)
            sites--;
        Write(page, model.Bound.Source, causes, sites);
    }

    public static void Write(JsonWriter json, IReadOnlyList<Explanation> explanations)
    {
        json.Array("explanations");
        foreach (Explanation explanation in explanations)
        {
            json.Object().Text("kind", KindOf(explanation)).Flag("fault", explanation.IsFault);
            json.Text("message", explanation.Message).Text("advice", explanation.Advice).Texts("unknowns", explanation.Unknowns)
                .Array("sites");
            foreach (ExplanationSite site in explanation.Sites)
            {
                json.Object().Text("label", site.Label).Whole("line", site.Line).Whole("column", site.Column);
                json.Text("file", site.SourceName);
                if (site.Residual is { } residual)
                    json.Number("residual", residual);
                json.End();
            }

            json.End().Fixes(explanation.Fixes).End();
        }

        json.End();
    }

    private static string KindOf(Explanation explanation) =>
        string.Concat(explanation.Kind.ToString().Select((c, k) => (char.IsUpper(c) && k > 0 ? "-" : "") + char.ToLowerInvariant(c)));

    /// <summary>Whether one finding is the cause of another, which then tells a reader nothing new.</summary>
    private static bool Explains(Explanation cause, Explanation effect) => (cause.Kind, effect.Kind) switch
    {
        (ExplanationKind.MisspeltName, ExplanationKind.MissingEquations or ExplanationKind.DegreesOfFreedom) => true,
        (ExplanationKind.SurplusEquations, ExplanationKind.DependentEquations or ExplanationKind.Conflict or ExplanationKind.Residuals) =>
            cause.ComesFromFixing,
        (ExplanationKind.DependentEquations, ExplanationKind.SurplusEquations) when effect.ComesFromFixing => false,
        (ExplanationKind.DependentEquations, ExplanationKind.SurplusEquations or ExplanationKind.Conflict or ExplanationKind.Residuals) =>
            effect.Sites.All(site => cause.Sites.Any(other => other.Relation == site.Relation)),
        _ => false,
    };

    private static void Write(Page page, SourceText source, Explanation[] explanations, int mostSites)
    {
        var shown = new HashSet<TextSpan>();
        foreach (Explanation explanation in explanations)
        {
            page.Line().Paragraph(explanation.Message, Tint.Strong);
            WriteSites(page, source, explanation, mostSites, shown);
            page.Paragraph(explanation.Advice);
        }
    }

    // The rows of one loop share their text, and several findings may be about one relation. Each text is shown once.
    private static void WriteSites(Page page, SourceText source, Explanation explanation, int most, HashSet<TextSpan> shown)
    {
        var places = explanation.Sites.Where(site => site.Line > 0 && !shown.Contains(site.Place)).DistinctBy(site => site.Place).ToList();
        foreach (ExplanationSite site in places.Take(most))
        {
            string remark = RemarkOn(site);
            SourceLines.WriteExcerpt(page, source.NamedExcerpt(site.Place), explanation.IsFault ? Tint.Bad : Tint.Warning, remark);
            shown.Add(site.Place);
        }

        if (places.Count > most && most > 0)
        {
            string[] lines = [.. places.Skip(most).Select(site => source.LineName(site.Place.Start)["line ".Length..]).Distinct()];
            page.Line($"  … and on {(lines.Length == 1 ? "line" : "lines")} {Words.List(lines)}", Tint.Faint);
        }
    }
}
