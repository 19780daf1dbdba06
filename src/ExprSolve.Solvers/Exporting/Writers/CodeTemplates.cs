using System.Text.RegularExpressions;

namespace ExprSolve.Solvers.Exporting.Writers;

/// <summary>
/// The fixed code of the folder Templates. A word after a <c>$</c> is a name that each language spells in its own way. C# shares the C
/// templates, which keep to what the two have in common, so the solver and most functions are written once for both.
/// </summary>
internal static class CodeTemplates
{
    public static Regex Word { get; } = new(@"\$([A-Za-z][A-Za-z0-9_]*)");

    private static Regex DefinedWord { get; } = new(@"^(?! *(//|#|@)).*?\$([A-Za-z][A-Za-z0-9_]*)", RegexOptions.Multiline);

    private static Regex LibraryName { get; } = new(@"(?<![\w$.>])[a-z][a-z0-9]*(?=\()|\b(NAN|INFINITY)\b");

    private static Regex Pointer { get; } = new(@"(const )?(double|int) \*(?=\w)");

    private static Regex LocalArray { get; } = new(@"double (\w+)\[(\d+)\] = \{0\};");

    // The names of math.h in C#, by the table of forms.
    private static Dictionary<string, string> LibraryInCSharp => field ??= new(
        Enum.GetValues<Graph.Op>().Select(OperationForms.Of).OfType<OperationForm>().Where(form => char.IsLetter(form.C[0]))
            .Select(form => KeyValuePair.Create(form.C.Split('(')[0], form.CSharp.Split('(')[0])))
    {
        ["pow"] = "Math.Pow",
        ["isnan"] = "double.IsNaN",
        ["NAN"] = "double.NaN",
        ["INFINITY"] = "double.PositiveInfinity",
        ["isfinite"] = "$is_finite",
        ["fmod"] = "$remainder",
        ["hypot"] = "$hypot",
        ["tgamma"] = "$tgamma",
        ["lgamma"] = "$lgamma",
    };

    public static string Read(string name)
    {
        using var reader = new StreamReader(typeof(CodeTemplates).Assembly.GetManifestResourceStream("export/" + name)!);
        return reader.ReadToEnd().ReplaceLineEndings("\n").Trim();
    }

    public static string ToCSharp(string c)
    {
        c = LibraryName.Replace(c, name => LibraryInCSharp.GetValueOrDefault(name.Value, name.Value));
        c = LocalArray.Replace(Pointer.Replace(c, "$2[] "), "double[] $1 = new double[$2];");
        return c.Replace("$workspace *", "$workspace ").Replace("->", ".")
            .Replace("static inline ", "static ").Replace("static const ", "const ");
    }

    /// <summary>The paragraphs of a template that some code calls, directly or not, in their order. Each defines its first word.</summary>
    public static IEnumerable<string> CalledBy(string code, string template)
    {
        string[] paragraphs = template.Split("\n\n", StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        Dictionary<string, string> byWord = paragraphs.Where(paragraph => DefinedWord.IsMatch(paragraph))
            .ToDictionary(paragraph => DefinedWord.Match(paragraph).Groups[2].Value);
        var called = new HashSet<string>();
        var work = new Stack<string>([code]);
        while (work.TryPop(out string? caller))
        {
            foreach (string word in Word.Matches(caller).Select(match => match.Groups[1].Value).Distinct())
            {
                if (byWord.TryGetValue(word, out string? paragraph) && called.Add(paragraph))
                    work.Push(paragraph);
            }
        }

        return paragraphs.Where(called.Contains);
    }
}
