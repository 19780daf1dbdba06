using ExprSolve.Cli.Hosting;

namespace ExprSolve.Cli.Reports;

/// <summary>Rows of text in aligned columns, indented by two spaces.</summary>
/// <param name="headings">One for each column, or none for a table without a heading.</param>
internal sealed class Columns(params string[] headings)
{
    private readonly List<string[]> _rows = [];

    /// <summary>The tint of the first column.</summary>
    public Tint KeyTint { get; init; } = Tint.Name;

    public int Count => _rows.Count;

    public void Add(params string[] cells) => _rows.Add(cells);

    public void WriteTo(Page page)
    {
        if (page.TryLayOut(headings, _rows))
            return;
        var widths = new int[_rows.Aggregate(headings, (longest, row) => row.Length > longest.Length ? row : longest).Length];
        foreach (string[] row in _rows.Append(headings))
        {
            for (int column = 0; column < row.Length; column++)
                widths[column] = Math.Max(widths[column], row[column].Length);
        }

        if (headings.Length > 0)
            WriteRow(page, headings, widths, Tint.Faint, Tint.Faint);
        foreach (string[] row in _rows)
            WriteRow(page, row, widths, KeyTint, Tint.None);
    }

    private static void WriteRow(Page page, string[] row, int[] widths, Tint first, Tint rest)
    {
        int gap = 2;
        for (int column = 0; column < row.Length; column++)
        {
            if (row[column].Length > 0)
            {
                page.Write(new string(' ', gap)).Write(row[column], column == 0 ? first : rest);
                gap = 0;
            }

            gap += widths[column] == 0 ? 0 : widths[column] - row[column].Length + 2;
        }

        page.Line();
    }
}
