using ExprSolve.Binding;
using ExprSolve.Cli.Hosting;
using ExprSolve.Graph;
using ExprSolve.Solvers;

namespace ExprSolve.Cli.Reports;

/// <summary>The list of roots, for people and as JSON.</summary>
internal sealed class RootsReport(Model model, RootsResult result)
{
    private const int MostColumns = 4;
    private const int MostRanges = 6;
    private const string MoreTime = "Allow more time, or give narrow bounds.";
    private const string MoreRoots = "Give narrower bounds, or raise --max-roots.";

    /// <summary>How many roots, and how many unknowns of each, to print.</summary>
    public int MostRows { get; init; } = int.MaxValue;

    /// <summary>The advice after a search that met a limit, for a reader who has no options with which to raise it.</summary>
    public string? AdviceAtLimit { get; init; }

    private IReadOnlyList<string> Names => model.Unknowns;

    public static string Describe(RootsProgress progress) =>
        $"{Words.Count(progress.Roots, "root")}, {Words.Count(progress.Boxes, "box", "boxes")}, "
        + $"about {Words.Whole((int)(100 * progress.ShareDone))}% searched";

    public void WriteTo(Page page)
    {
        page.Write(result.IsComplete ? "Complete" : "Incomplete", result.IsComplete ? Tint.Good : Tint.Warning).Line($": {Tally()}");
        if (Names.Count <= MostColumns)
            WriteTable(page);
        else
            WriteList(page);
        if (result.Roots.Count > MostRows)
            page.Line($"  … and {Words.Count(result.Roots.Count - MostRows, "more root")}", Tint.Faint);
        if (result.Undecided.Count > 0)
            page.Line().Line("Undecided:");
        foreach (Box region in result.Undecided)
            page.Line("  " + Ranges(region));
        foreach (string note in Notes())
            page.Line().Paragraph(note);
    }

    public void WriteTo(JsonWriter json)
    {
        WriteBox(json.Units(model.Bound, Names), "searched", result.Searched);
        json.Texts("unbounded", result.Unbounded).Array("undecided");
        foreach (Box region in result.Undecided)
            WriteBox(json, null, region);
        json.End().Array("roots");
        foreach (Root root in result.Roots)
        {
            json.Object().Numbers("variables", Names, root.Values).Flag("proved", root.IsProved);
            WriteBox(json, "box", root.Box);
            json.Flag("straddlesBound", root.StraddlesBound).End();
        }

        json.End().Whole("boxes", result.Boxes);
        if (!result.IsComplete)
            json.Text("message", string.Join(" ", Reasons()));
    }

    // As many digits as tell the two ends apart.
    private static string Range((double Lower, double Upper) range)
    {
        double size = Math.Max(Math.Abs(range.Lower), Math.Abs(range.Upper)), shared = Math.Log10(size / (range.Upper - range.Lower));
        int digits = shared < 13 ? 4 + Math.Max(0, (int)shared) : 17;
        return digits == 17
            ? $"[{Words.Exact(range.Lower)}, {Words.Exact(range.Upper)}]"
            : $"[{Words.Number(range.Lower, digits)}, {Words.Number(range.Upper, digits)}]";
    }

    private void WriteBox(JsonWriter json, string? name, Box box)
    {
        json.Object(name);
        for (int j = 0; j < box.Count; j++)
            json.Array(Names[j]).Number(null, box[j].Lower).Number(null, box[j].Upper).End();
        json.End();
    }

    private string Tally()
    {
        int count = result.Roots.Count, proved = result.Roots.Count(root => root.IsProved);
        string box = result.Unbounded.Count == 0 ? "the searched box" : $"the default range ({DefaultRanges()})";
        if (count == 0)
            return result.IsComplete ? $"no root in {box}, proved" : "no isolated root found";
        string proof = proved == 0 ? "not proved" : proved < count ? $"{Words.Whole(proved)} proved" : count == 1 ? "proved" : "all proved";
        return $"{Words.Count(count, "root")}{(result.IsComplete ? "" : " found")}, {proof}";
    }

    private string Remark(Root root) =>
        !root.IsProved ? $"not proved: {Ranges(root.Box)}" : root.StraddlesBound ? "on a bound, to within rounding" : "";

    private string Ranges(Box box) => Words.List(
        Enumerable.Range(0, box.Count).Select(j => $"{Names[j]} in {Range(box[j])}{model.Bound.Suffix(Names[j])}"), most: MostRanges);

    private void WriteTable(Page page)
    {
        int[] places = [.. ComplexWords.Places(Names)];
        IEnumerable<string> headings = places.Select(j => model.Bound.Heading(ComplexWords.NameAt(Names, j) ?? Names[j]));
        var table = new Columns(["", .. headings]) { KeyTint = Tint.Faint };
        foreach (Root root in result.Roots.Take(MostRows))
            table.Add([Words.Whole(table.Count + 1), .. places.Select(j => ComplexWords.ValueAt(Names, root.Values, j)), Remark(root)]);
        if (table.Count > 0 && Names.Count > 0)
            table.WriteTo(page);
    }

    private void WriteList(Page page)
    {
        for (int k = 0; k < Math.Min(result.Roots.Count, MostRows); k++)
        {
            string remark = Remark(result.Roots[k]);
            page.Line().Write($"Root {Words.Whole(k + 1)}", Tint.Strong).Line(remark.Length > 0 ? $" ({remark})" : "");
            PointReport.Write(page, Names, result.Roots[k].Values, MostRows, suffix: model.Bound.Suffix);
        }
    }

    private IEnumerable<string> Notes()
    {
        foreach (string reason in Reasons())
            yield return reason;
        if (result.Roots.Count > 0 && model.Bound.BelowAbsoluteZero(Names, j => result.Roots.Min(root => root.Values[j])) is { } note)
            yield return note;
        if (result.Unbounded.Count == 0)
            yield break;
        string name = result.Unbounded[0];
        BoundUnknown first = model.Bound.Unknowns[model.Bound.UnknownNames.IndexOf(name)];
        string shape = (name.Contains('[') ? "[…]" : "") + (name.Contains('.') ? " complex" : "");
        string declaration = $"var {name.Split('[', '.')[0]}{shape} in [lower, upper]";
        yield return first.Lower == Node.None && first.Upper == Node.None
            ? $"Where no bound is given, the search went as far as ±1e8: {Words.List(result.Unbounded)}. "
                + $"To choose the range, write '{declaration}'."
            : $"The search cannot reach a bound of inf, and covered only {DefaultRanges()}. To go further, write a number in place of inf.";
    }

    private string DefaultRanges() => Words.List(result.Unbounded.Select(SearchedRange), most: 2);

    private string SearchedRange(string name) =>
        $"{name} in {Range(result.Searched[model.Bound.UnknownNames.IndexOf(name)])}{model.Bound.Suffix(name)}";

    private IEnumerable<string> Reasons()
    {
        int equations = model.Relations.Count(relation => relation.Kind == RelationKind.Equal);
        string sizes = $"{Words.Count(equations, "equation")} for {Words.Count(Names.Count, "unknown")}";
        if (result.Status == RootsStatus.Stopped)
            yield return "The search was stopped, so the undecided regions may hold more roots. " + (AdviceAtLimit ?? MoreTime);
        else if (result.Status == RootsStatus.TooManyRoots)
            yield return "There are more roots than are listed. " + (AdviceAtLimit ?? MoreRoots);
        else if (result.Undecided.Count > 0 && equations < Names.Count)
            yield return $"With {sizes}, solutions are in general not isolated. Use solve to get one.";
        else if (result.Undecided.Count > 0)
            yield return "An undecided region may hold a curve of solutions, a pole or a jump (also of a constant, as in floor(0.3/0.1)), "
                + "values too small to tell from zero, or a part that overflows. Use solve to look for a root there.";
        if (result.Roots.Any(root => !root.IsProved))
        {
            yield return "A root that is not proved may be multiple, lie at a kink or on the edge of a domain or an inequality, "
                + (equations > Names.Count ? "rest on a surplus equation that holds only to within rounding, " : "") + "or be a near miss.";
        }
    }
}
