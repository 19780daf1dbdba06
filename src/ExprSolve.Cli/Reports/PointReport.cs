using ExprSolve.Cli.Hosting;

namespace ExprSolve.Cli.Reports;

/// <summary>Names with their values, one to a line.</summary>
internal static class PointReport
{
    private const int WidestAligned = 32;
    private const int WidestRow = 100;

    /// <param name="page">Where to write.</param>
    /// <param name="names">The names.</param>
    /// <param name="values">Their values.</param>
    /// <param name="most">How many to print.</param>
    /// <param name="digits">The significant digits of each.</param>
    /// <param name="arbitrary">The places, in ascending order, of the values that the model does not determine.</param>
    /// <param name="joinsParts">Whether <c>V.re</c> and <c>V.im</c> share a line as one complex number.</param>
    /// <param name="suffix">Gives what follows the value of a name, which is its unit.</param>
    public static void Write(
        Page page, IReadOnlyList<string> names, IReadOnlyList<double> values, int most = int.MaxValue, int digits = 15,
        int[]? arbitrary = null, bool joinsParts = true, Func<string, string>? suffix = null)
    {
        int count = Math.Min(values.Count, most), width = 0, written = 0;
        for (int k = 0; k < count; k++)
            width = Math.Max(width, Math.Min(names[k].Length - (joinsParts ? ComplexWords.SuffixOf(names[k]) : 0), WidestAligned));
        while (written < count)
        {
            int first = written;
            string? complex = joinsParts ? ComplexWords.NameAt(names, first) : null;
            written += complex is null ? 1 : 2;
            string value = complex is null
                ? Words.Number(values[first], digits) + suffix?.Invoke(names[first])
                : ComplexWords.Full(values[first], values[first + 1], digits, suffix?.Invoke(complex));
            bool isArbitrary = arbitrary is not null
                && (Array.BinarySearch(arbitrary, first) >= 0 || Array.BinarySearch(arbitrary, written - 1) >= 0);
            page.NamedValue(complex ?? names[first], width, value, isArbitrary ? "  (arbitrary)" : "");
        }

        WriteRest(page, values.Count - written);
    }

    /// <summary>The same with as many to a line as fit, for values that are only to be glanced at.</summary>
    public static void WritePacked(
        Page page, IReadOnlyList<string> names, IReadOnlyList<double> values, int most, int digits, Func<string, string> suffix)
    {
        const int Gap = 2;
        string[] cells = [.. values.Take(most).Select((value, k) => $"{names[k]} = {Words.Number(value, digits)}{suffix(names[k])}")];
        var table = new Columns { KeyTint = Tint.None };
        foreach (string[] row in cells.Chunk(Math.Max(1, WidestRow / (cells.Max(cell => cell.Length) + Gap))))
            table.Add(row);
        table.WriteTo(page);
        WriteRest(page, values.Count - cells.Length);
    }

    /// <summary>Says how many rows were left out, if any.</summary>
    public static void WriteRest(Page page, int count)
    {
        if (count > 0)
            page.Line($"  … and {Words.Count(count, "more", "more")}", Tint.Faint);
    }
}
