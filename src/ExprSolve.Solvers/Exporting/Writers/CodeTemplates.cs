using System.Text.RegularExpressions;

namespace ExprSolve.Solvers.Exporting.Writers;

/// <summary>
/// The fixed code of the folder Templates. A word after a <c>$</c> is a name that each language spells in its own way.
/// </summary>
internal static class CodeTemplates
{
    public static Regex Word { get; } = new(@"\$([A-Za-z][A-Za-z0-9_]*)");

    /// <summary>An array of the solver's workspace: the type of its elements, its name, and the constant that is its length.</summary>
    public static Regex ArrayField { get; } = new(@"\b(double|int) (\w+)\[\$(\w+)\];");

    private static Regex DefinedWord { get; } = new(@"^(?! *(//|#|@)).*?\$([A-Za-z][A-Za-z0-9_]*)", RegexOptions.Multiline);

    public static string Read(string name)
    {
        using var reader = new StreamReader(typeof(CodeTemplates).Assembly.GetManifestResourceStream("export/" + name)!);
        return reader.ReadToEnd().ReplaceLineEndings("\n").Trim();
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
