using System.Globalization;
using ExprSolve.Syntax;
using ExprSolve.Syntax.Units;

namespace ExprSolve.Binding;

/// <summary>
/// Matches a name with the headers of a table, so that <c>flow_rate</c> finds "Flow rate (m³/s)". Only what is known to leave the
/// quantity the same is ignored, so <c>T</c> finds none of "T²", "T'", "-T" and "T (K) - T0".
/// </summary>
internal static class Headers
{
    /// <summary>The column that a name means, by the strictest of four comparisons that any header passes; else −1.</summary>
    /// <param name="headers">The headers.</param>
    /// <param name="name">What the user wrote.</param>
    /// <param name="problem">If there is no such column or several: the end of a sentence whose subject is the table.</param>
    /// <param name="table">What that sentence calls the table.</param>
    public static int Find(IReadOnlyList<string> headers, string name, out string? problem, string table = "obs")
    {
        problem = null;
        int[] matches = Candidates(headers, name);
        if (matches.Length == 1)
            return matches[0];
        if (matches.Length > 1)
        {
            problem = BindingMessages.HasSeveralColumns(name, matches.Select(column => headers[column]));
            return -1;
        }

        string[] usable = [.. headers.Where(header => header.Length > 0)];
        problem = BindingMessages.HasNoColumn(name, usable, Guess(usable, name, table));
        return -1;
    }

    /// <summary>The columns of those names that mean exactly one.</summary>
    public static int[] ColumnsOf(IReadOnlyList<string> headers, IEnumerable<string> names) =>
        [.. names.Select(name => Candidates(headers, name)).Where(matches => matches.Length == 1).Select(matches => matches[0])];

    /// <summary>Whether a name means one header or more.</summary>
    public static bool Has(IReadOnlyList<string> headers, string name) => Candidates(headers, name).Length > 0;

    /// <summary>What to write after the dot for a column: a name if one finds it, and else its header in quotes.</summary>
    public static string SpellingOf(IReadOnlyList<string> headers, int column) =>
        AsName(headers[column]) is var name && Scanner.IsName(name) && Candidates(headers, name) is [int only] && only == column
            ? name
            : $"\"{headers[column]}\"";

    /// <summary>The unit of a column as it is written, without brackets: from its header, else from the row of units, else empty.</summary>
    public static string UnitOf(Table table, int column) => UnitOf(table.Headers[column], table.UnitsRow.ElementAtOrDefault(column));

    /// <inheritdoc cref="UnitOf(Table, int)"/>
    public static string UnitOf(string header, string? cellBelow)
    {
        string unit = header[WithoutUnit(header).Length..].Trim() switch
        {
            "" => cellBelow ?? "",
            [',' or '/', .. var rest] => rest,
            ['i', 'n', ' ', .. var rest] => rest,
            var bracketed => bracketed.TrimEnd(' ', ':', '.'),
        };
        unit = unit.Trim();
        return unit is ['(' or '[' or '{', .. var inner, _] && IsBracketedToEnd(unit) ? inner.Trim() : unit;
    }

    /// <summary>Whether a header has a name in it, as "T²", "1/T", "ln(T)" and "ΔT" have <c>T</c>.</summary>
    public static bool Mentions(string header, string name) =>
        $"_{Spelling.JoinWords(WithoutUnit(header) is var stem && BuiltIns.FindElementary(stem) is null ? stem : header, IsWordPart)}_"
            .Contains($"_{name}_", StringComparison.OrdinalIgnoreCase);

    /// <summary>A header without the unit at its end, which is in brackets or follows ", ", " in " or " /".</summary>
    public static string WithoutUnit(string header)
    {
        for (int at = 1; at < header.Length; at++)
        {
            bool isUnit = header.AsSpan(at) switch
            {
                ['(' or '[' or '{', ..] => IsBracketedToEnd(header.AsSpan(at)) && !ChangesQuantity(header[at..]) && !IsIndex(header, at),
                [',', ' ', ..] or [' ', 'i', 'n', ' ', ..] => !ChangesQuantity(header[at..]),
                [' ', '/', ..] => header.AsSpan(at + 2).ContainsAnyExcept(" 123") && UnitGuesses.IsUnit(header[(at + 2)..]),
                _ => false,
            };
            if (isUnit)
                return header[..at].TrimEnd();
        }

        return header;
    }

    private static int[] Candidates(IReadOnlyList<string> headers, string name)
    {
        int[] matches = [];
        for (int leniency = 0; matches.Length == 0 && leniency < (Essence(name).Length == 0 ? 1 : 4); leniency++)
            matches = [.. Enumerable.Range(0, headers.Count).Where(column => Matches(headers[column], name, leniency))];
        return matches;
    }

    private static string Guess(string[] headers, string name, string table)
    {
        string? meant = Array.Find(headers, header => Mentions(header, name));
        if (headers is [string only] && only.Split(' ') is [_, _, ..] words && words.Contains(name, StringComparer.OrdinalIgnoreCase))
            return BindingMessages.SeparateColumns(table, only);
        if (meant is null && Spelling.Nearest(name, headers.Select(AsName)) is { } nearest)
        {
            meant = Array.Find(headers, header => AsName(header) == nearest)!;
            if (Scanner.IsName(nearest) && Matches(meant, nearest, leniency: 1))
                return BindingMessages.MisspeltColumn(nearest);
        }

        if (meant is null)
            return "";
        return meant.Any(Scanner.IsQuote) ? BindingMessages.RenameHeader(meant) : BindingMessages.QuoteHeader(table, meant);
    }

    private static bool Matches(string header, string name, int leniency)
    {
        return leniency switch
        {
            0 => header == name,
            1 => Same(header, StringComparison.Ordinal) || Same(WithoutUnit(header), StringComparison.Ordinal),
            2 => Same(header, StringComparison.OrdinalIgnoreCase),
            _ => Same(WithoutUnit(header), StringComparison.OrdinalIgnoreCase),
        };

        // dT_dt may stand for "dT/dt", but ab not for "a/b".
        bool Same(string text, StringComparison comparison) =>
            Essence(text, joinsAtSlash: name.Contains('_')).Equals(Essence(name), comparison);
    }

    private static bool IsBracketedToEnd(ReadOnlySpan<char> text)
    {
        int depth = 0;
        foreach (char c in text)
        {
            depth += c switch { '(' or '[' or '{' => 1, ')' or ']' or '}' => -1, _ => 0 };
            if (depth == 0 && c is not (')' or ']' or '}' or ' ' or ':' or '.'))
                return false;
        }

        return true;
    }

    // As in "x(0)" and "w[2]", but not "Population (2020)".
    private static bool IsIndex(string header, int at) =>
        header[at - 1] != ' ' && header.AsSpan(at + 1).TrimStart("0123456789") is [')' or ']', ..];

    // As in "y (log)", "y (SD)" and "x(1-x)".
    private static bool ChangesQuantity(string remark) =>
        remark is ['(', '1', '-' or '+', ..] or ['(', '1', ' ', '-' or '+', ..] or ['(', _, '+', ..]
        || Spelling.JoinWords(remark, char.IsLetter).ToUpperInvariant().Split('_').Any(word => word
            is "LOG" or "LN" or "SQRT" or "SQUARED" or "CUBED" or "INVERSE" or "SD" or "SEM" or "STDEV" or "ERROR" or "UNCERTAINTY");

    private static string Essence(string text, bool joinsAtSlash = false)
    {
        string bare = text is ['\'', _, .., '\''] ? text[1..^1] : text;
        return Confusables.Skeleton(string.Concat(bare.Where((_, at) => !IsIgnored(bare, at, joinsAtSlash))));
    }

    private static bool IsIgnored(string text, int at, bool joinsAtSlash)
    {
        ReadOnlySpan<char> before = text.AsSpan(0, at).TrimEnd(), after = text.AsSpan(at + 1).TrimStart();
        bool isBetweenWords = before is [.., char left] && after is [char right, ..] && IsNamePart(left) && IsNamePart(right);
        return text[at] switch
        {
            '-' or '‐' or '‑' or '–' or '&' => isBetweenWords,
            '/' => joinsAtSlash && isBetweenWords && char.IsLetter(after[0]),
            '\'' or '’' => isBetweenWords && text.AsSpan(at + 1) is ['s'] or ['s', ' ', ..],
            '_' or '.' or ',' or ':' or '?' or '#' or '%' or '‰' or '°' or '(' or ')' or '[' or ']' or '{' or '}' => true,
            char c => char.IsWhiteSpace(c) || char.GetUnicodeCategory(c) is UnicodeCategory.Format or UnicodeCategory.CurrencySymbol,
        };
    }

    private static bool IsNamePart(char c) => char.IsLetterOrDigit(c) || c is (>= '\u0300' and <= '\u036F') or (>= '₀' and <= '₉');

    private static bool IsWordPart(char c) => IsNamePart(c) && c != 'Δ';

    private static string AsName(string header) => Spelling.JoinWords(WithoutUnit(header), IsNamePart);
}
