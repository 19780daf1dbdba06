using ExprSolve.Syntax;

namespace ExprSolve.Binding;

/// <summary>Matches a name with the headers of a table, so that <c>flow_rate</c> finds "Flow rate (m³/s)".</summary>
internal static class Headers
{
    /// <summary>The column that a name means, by the strictest of four comparisons that any header passes; else −1.</summary>
    /// <param name="headers">The headers.</param>
    /// <param name="name">What the user wrote.</param>
    /// <param name="problem">If there is no such column or several: the end of a sentence whose subject is the table.</param>
    public static int Find(IReadOnlyList<string> headers, string name, out string? problem)
    {
        problem = null;
        string letters = Letters(name);
        for (int leniency = 0; leniency < (letters.Length == 0 ? 1 : 4); leniency++)
        {
            int[] matches = [.. Enumerable.Range(0, headers.Count).Where(column => Matches(headers[column], name, letters, leniency))];
            if (matches.Length == 1)
                return matches[0];
            if (matches.Length > 1)
            {
                problem =
                    $"has more than one column that '{name}' could mean: {Spelling.List(matches.Select(column => headers[column]))}. " +
                    "Rename one, or give the whole header in quotes.";
                return -1;
            }
        }

        string[] usable = [.. headers.Where(header => header.Length > 0)];
        string guess = Spelling.Nearest(name, usable.Select(AsName)) is { } nearest ? $" Did you mean '{nearest}'?" : "";
        problem = $"has no column '{name}'. Its headers are {Spelling.List(usable)}.{guess}";
        return -1;
    }

    /// <summary>A header without its unit, which is in brackets or follows a comma or a slash with a space.</summary>
    public static string WithoutUnit(string header)
    {
        for (int at = 1; at < header.Length; at++)
        {
            if (header[at] is '(' or '[' or '{' || header.AsSpan(at) is [',', ' ', ..] or [' ', '/', ..] or [' ', 'i', 'n', ' ', ..])
                return header[..at].TrimEnd();
        }

        return header;
    }

    private static bool Matches(string header, string name, string letters, int leniency) => leniency switch
    {
        0 => header == name,
        1 => Letters(header) == letters || Letters(WithoutUnit(header)) == letters,
        2 => Letters(header).Equals(letters, StringComparison.OrdinalIgnoreCase),
        _ => Letters(WithoutUnit(header)).Equals(letters, StringComparison.OrdinalIgnoreCase),
    };

    private static bool IsNamePart(char c) => char.IsLetterOrDigit(c) || c is (>= '\u0300' and <= '\u036F') or (>= '₀' and <= '₉');

    private static string Letters(string text) => Lettering.Skeleton(string.Concat(text.Where(IsNamePart)));

    private static string AsName(string header) => Spelling.JoinWords(WithoutUnit(header), IsNamePart);
}
