using System.Globalization;
using System.Text;

namespace ExprSolve.Solvers.Exporting.Writers;

/// <summary>
/// The only two ways in which a model's own words reach a file: a comment that ends with its line, and a string. Both keep a fixed set of
/// harmless characters and spell out every other.
/// </summary>
internal static class SafeText
{
    /// <summary>One line of ASCII that can neither end a line comment nor continue it.</summary>
    public static string Comment(string text) => string.Concat(text.EnumerateRunes().Select(rune => rune.Value switch
    {
        '…' => "...",
        '"' => "'",
        _ => IsPlain(rune) ? rune.ToString() : string.Create(CultureInfo.InvariantCulture, $"<U+{rune.Value:X4}>"),
    })).Replace("*/", "* /", StringComparison.Ordinal).Replace("/*", "/ *", StringComparison.Ordinal);

    /// <summary>A string literal. In C it holds UTF-8.</summary>
    public static string Literal(string text, ExportLanguage language) =>
        '"' + string.Concat(text.EnumerateRunes().Select(rune => IsPlain(rune) ? rune.ToString() : Escape(rune, language))) + '"';

    // A backslash continues a line of C, and so does the trigraph ??/. The dollar marks the words that a writer replaces.
    private static bool IsPlain(Rune rune) => rune.Value is >= ' ' and <= '~' and not ('\\' or '?' or '"' or '$');

    // An octal escape ends after three digits, where a hexadecimal one would run on into the next character.
    private static string Escape(Rune rune, ExportLanguage language) => language == ExportLanguage.C
        ? string.Concat(Encoding.UTF8.GetBytes(rune.ToString()).Select(part => '\\' + Convert.ToString(part, 8).PadLeft(3, '0')))
        : (rune.IsBmp ? "\\u" : "\\U") + rune.Value.ToString(rune.IsBmp ? "x4" : "x8", CultureInfo.InvariantCulture);
}
