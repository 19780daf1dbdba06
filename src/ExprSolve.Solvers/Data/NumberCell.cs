using System.Globalization;

namespace ExprSolve.Solvers.Data;

/// <summary>What cells show about how their file writes numbers.</summary>
[Flags]
internal enum Marks : byte
{
    None = 0,
    DecimalPoint = 1,
    DecimalComma = 2,

    /// <summary>Thousands are grouped with whichever of the two is not the decimal mark.</summary>
    Grouping = 4,
}

/// <summary>A cell read as a number, in either convention.</summary>
/// <param name="Value">The number, or NaN if the cell is none. For a doubtful cell, the number if its mark is decimal.</param>
/// <param name="Shown">What the cell proves.</param>
/// <param name="Doubt">For a cell such as 1.234 or 1,234: the mark that is either decimal or groups thousands.</param>
internal readonly record struct NumberCell(double Value, Marks Shown = Marks.None, Marks Doubt = Marks.None)
{
    private const int LongestNumber = 400;
    private static readonly NumberCell Text = new(double.NaN);

    public bool IsNumber => !double.IsNaN(Value);

    /// <summary>For a doubtful cell, the number if its mark groups thousands.</summary>
    public double Grouped => Math.Round(1000 * Value);

    public static NumberCell Read(ReadOnlySpan<char> cell)
    {
        if (cell.IsEmpty || cell.Length > LongestNumber)
            return Text;
        int start = cell[0] is '+' or '-' or '−' or '–' ? 1 : 0;
        int end = cell.IndexOfAny('e', 'E') is >= 0 and int exponent ? exponent : cell.Length;
        ReadOnlySpan<char> digits = cell[start..end];

        // The last point or comma is decimal, unless it is one of several of its kind.
        int last = digits.LastIndexOfAny('.', ',');
        Marks mark = last < 0 ? Marks.None : digits[last] == '.' ? Marks.DecimalPoint : Marks.DecimalComma;
        if (last >= 0 && digits.IndexOf(digits[last]) < last)
            (last, mark) = (-1, mark ^ (Marks.DecimalPoint | Marks.DecimalComma));
        ReadOnlySpan<char> whole = last < 0 ? digits : digits[..last];
        bool isGrouped = whole.ContainsAnyExceptInRange('0', '9');
        if (isGrouped && !IsWellGrouped(whole))
            return Text;

        double value = Parse(cell, isGrouped ? start + whole.Length : 0);
        if (!double.IsFinite(value))
            return Text;
        if (!isGrouped && last is >= 1 and <= 3 && digits[0] != '0' && cell.Length == start + last + 4 && end == cell.Length)
            return new NumberCell(value, Doubt: mark);
        return new NumberCell(value, isGrouped && whole.ContainsAny('.', ',') ? mark | Marks.Grouping : mark);
    }

    // One to three digits, and then groups of three that the same character sets off.
    private static bool IsWellGrouped(ReadOnlySpan<char> whole)
    {
        int first = whole.IndexOfAnyExceptInRange('0', '9');
        char separator = whole[first];
        if (first is < 1 or > 3 || whole[0] == '0' || (whole.Length - first) % 4 != 0 || !".,'’ \u00A0\u2009\u202F".Contains(separator))
            return false;
        for (int at = first; at < whole.Length; at++)
        {
            if ((at - first) % 4 == 0 ? whole[at] != separator : !char.IsAsciiDigit(whole[at]))
                return false;
        }

        return true;
    }

    private static double Parse(ReadOnlySpan<char> cell, int groupsEnd)
    {
        Span<char> plain = stackalloc char[cell.Length];
        int length = 0;
        for (int at = 0; at < cell.Length; at++)
        {
            if (at == 0 || at >= groupsEnd || char.IsAsciiDigit(cell[at]))
                plain[length++] = cell[at] is '−' or '–' ? '-' : cell[at] == ',' ? '.' : cell[at];
        }

        const NumberStyles Styles = NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;
        return double.TryParse(plain[..length], Styles, CultureInfo.InvariantCulture, out double value) ? value : double.NaN;
    }
}
