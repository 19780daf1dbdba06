using System.Globalization;
using ExprSolve.Printing;
using ExprSolve.Syntax;

namespace ExprSolve.Cli.Reports;

/// <summary>Numbers and lists as reports write them, in every culture.</summary>
internal static class Words
{
    /// <summary>The shortest text that reads back as the same double, in the language's spelling.</summary>
    public static string Exact(double value) => Tidy(value, "R");

    /// <summary>A value rounded to some significant digits.</summary>
    public static string Number(double value, int digits = 15) => Tidy(value, "G" + Whole(digits));

    /// <summary>A residual or other size, where three digits say enough.</summary>
    public static string Rough(double value) => Number(value, 3);

    public static string Whole(long value) => value.ToString(CultureInfo.InvariantCulture);

    /// <summary>"1 equation", "12,000 equations".</summary>
    public static string Count(long count, string noun, string? plural = null) => Spelling.Counted(count, noun, plural);

    public static string Duration(double seconds) => seconds < 1 ? Rough(seconds * 1000) + " ms" : Rough(seconds) + " s";

    /// <summary>"a, b and c", or "a, b and 7 more" past <paramref name="most"/>.</summary>
    public static string List(IEnumerable<string> items, string conjunction = "and", int most = 8)
    {
        List<string> all = [.. items];
        if (all.Count > most)
            return $"{string.Join(", ", all.Take(most))} {conjunction} {Whole(all.Count - most)} more";
        return all.Count < 2 ? string.Concat(all) : $"{string.Join(", ", all.SkipLast(1))} {conjunction} {all[^1]}";
    }

    // Adding zero turns −0 into 0.
    private static string Tidy(double value, string format) => double.IsNaN(value) ? "undefined" : NumberText.Of(value + 0.0, format);
}
