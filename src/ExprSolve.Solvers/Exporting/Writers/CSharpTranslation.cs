using System.Text.RegularExpressions;

namespace ExprSolve.Solvers.Exporting.Writers;

/// <summary>The C templates keep to what C and C# have in common, so that a few replacements make C# of them.</summary>
internal static class CSharpTranslation
{
    private static Regex LibraryName { get; } = new(@"(?<![\w$.>])[a-z][a-z0-9]*(?=\()|\b(NAN|INFINITY)\b");

    private static Regex Pointer { get; } = new(@"(const )?(double|int) \*(?=\w)");

    private static Regex Structure { get; } = new(@"typedef struct \{(.*?)\} (\$\w+);", RegexOptions.Singleline);

    private static Regex Counter { get; } = new(@"^    (int \w+;)", RegexOptions.Multiline);

    // The names of math.h in C#, by the table of forms.
    private static Dictionary<string, string> Library => field ??= new(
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

    public static string Of(string c)
    {
        c = LibraryName.Replace(c, name => Library.GetValueOrDefault(name.Value, name.Value));
        c = Structure.Replace(Pointer.Replace(c, "$2[] "), AsClass);
        return c.Replace("$workspace *", "$workspace ").Replace("->", ".")
            .Replace("static inline ", "static ").Replace("static const ", "const ");
    }

    private static string AsClass(Match structure)
    {
        string fields = CodeTemplates.ArrayField.Replace(structure.Groups[1].Value, "public readonly $1[] $2 = new $1[$$$3];");
        return $"sealed class {structure.Groups[2].Value}\n{{{Counter.Replace(fields, "    public $1")}}}";
    }
}
