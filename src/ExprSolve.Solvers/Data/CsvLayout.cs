using ExprSolve.Binding;

namespace ExprSolve.Solvers.Data;

/// <summary>The separator and the header of a CSV file, worked out from its start.</summary>
internal sealed class CsvLayout
{
    private const int SampledRows = 2000;

    // In order of preference: a comma is the likeliest to be part of a cell.
    private const string Separators = "\t;,|";

    private readonly int _score;

    // The most cells in a row of data, and whether every such cell is a number.
    private readonly int _width;
    private readonly bool _isNumeric = true;

    private CsvLayout(string sample, char separator)
    {
        Separator = separator;
        List<Row> rows = ReadRows(sample, separator);
        int header = FindHeader(rows, out int lastHeading);
        if (header < 0)
            return;
        Headers = [.. rows[header].Cells.Select(Cleaned)];
        LastHeadingRow = rows[lastHeading].Line;
        Marks = new Marks[Headers.Length];
        foreach (Row row in rows.Skip(lastHeading + 1).Where(row => !row.IsRemark))
        {
            (_width, _isNumeric) = (Math.Max(_width, row.Width), _isNumeric && row.Numbers == row.Filled);
            if (row.Width > Headers.Length)
                continue;
            _score += 1000 * row.Numbers;
            for (int column = 0; column < row.Width; column++)
                Marks[column] |= NumberCell.Read(row.Cells[column]).Shown;
        }

        // With no numbers to go by, the separator that splits the header most wins.
        if (_score == 0)
            _score = Math.Min(rows[header].Filled, 999);
    }

    public char Separator { get; }

    /// <summary>Empty if the file has no header.</summary>
    public string[] Headers { get; } = [];

    /// <summary>The number of the last row above the data.</summary>
    public int LastHeadingRow { get; }

    /// <summary>What the sampled cells of each column show.</summary>
    public Marks[] Marks { get; } = [];

    /// <summary>The layout under which the most cells are numbers below a header.</summary>
    public static CsvLayout Of(CsvText text)
    {
        string sample = text.IsWhollySampled ? text.Sample : text.Sample[..(text.Sample.AsSpan().LastIndexOfAny('\n', '\r') + 1)];
        if (sample.AsSpan().TrimStart('"') is ['s', 'e', 'p', '=', char named, ..] && Separators.Contains(named))
            return new CsvLayout(sample, named);

        // With no separator at all, the first stands for a single column.
        CsvLayout[] layouts = [.. Separators.Where(c => c == '\t' || sample.Contains(c)).Select(c => new CsvLayout(sample, c))];
        CsvLayout best = layouts.MaxBy(layout => layout._score)!;

        // Spaces also stand inside headers and numbers, so they separate only where nothing else gives a table.
        bool isTable = best._score >= 1000 && (best.Headers.Length > 1 || (best._isNumeric && best._width == 1));
        return !isTable && new CsvLayout(sample, ' ') is { _score: >= 1000, _width: > 1 } spaced && spaced._width == spaced.Headers.Length
            ? spaced
            : best;
    }

    private static string Cleaned(string header)
    {
        string text = (header is ['#', ' ', ..] ? header[2..] : header).Replace('（', '(').Replace('）', ')');
        return string.Join(' ', text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));
    }

    private static List<Row> ReadRows(string sample, char separator)
    {
        var rows = new List<Row>();
        using var reader = new CsvRows(new CsvText(sample, separator));
        for (bool followsGap = false; rows.Count < SampledRows && reader.MoveNext();)
        {
            bool isEmpty = reader.IsEmptyFrom(0) || (reader.Line == 1 && reader[0].StartsWith("sep="));
            if (!isEmpty)
                rows.Add(new Row([.. Enumerable.Range(0, reader.Count).Select(reader.Text)], reader.Line, followsGap, reader.IsRemark()));
            followsGap = isEmpty;
        }

        return rows;
    }

    // The header is the fullest of the rows of text above the numbers, and the lowest of those that are equally full.
    private static int FindHeader(List<Row> rows, out int lastHeading)
    {
        int data = FirstDataRow(rows), header = -1;
        for (int k = 0; k < data; k++)
        {
            bool qualifiesHeader = header >= 0 && rows[k].Filled == rows[header].Filled && (rows[k].FollowsGap
                ? rows[k].Cells.All(cell => cell.Length == 0 || IsReading(cell))
                : rows[k].HoldsUnits || rows[k].Cells.Any(IsMissingValue) || rows[k].HoldsReadings);
            if (!rows[k].IsRemark && rows[k].Numbers == 0 && !qualifiesHeader && (header < 0 || rows[k].Filled >= rows[header].Filled))
                header = k;
        }

        // Failing that, a header in a comment as NumPy writes it, or a first row such as "name,2023,2024".
        if (header < 0 && data > 0 && data < rows.Count && rows[data - 1].Width == rows[data].Width && rows[data - 1].Cells[0][0] == '#')
            header = data - 1;
        else if (header < 0 && data < rows.Count && rows[data].Numbers < rows[data].Filled)
            header = data;
        lastHeading = header >= 0 && header + 1 < data && rows[header + 1].HoldsUnits ? header + 1 : header;
        return header;
    }

    // Details such as "Rate,100" can stand above the header. They have text first, as rows of data can.
    private static int FirstDataRow(List<Row> rows)
    {
        int first = -1, fullest = 0;
        for (int k = 0; k < rows.Count; k++)
        {
            Row row = rows[k];
            if (row.IsRemark)
                continue;
            if (first >= 0 && EndsDetails(rows, k, fullest))
                first = -1;
            else if (first < 0 && row.Numbers > 0)
                first = k;
            if (NumberCell.Read(row.Cells[0]).IsNumber || (first >= 0 && k > first + 50))
                break;
            fullest = Math.Max(fullest, row.Filled);
        }

        return first < 0 ? rows.Count : first;
    }

    // A header that comes a second time, even in part, ends nothing: the rows above it are data too.
    private static bool EndsDetails(List<Row> rows, int k, int fullest)
    {
        Row row = rows[k];
        if (row.Numbers > 0 || row.Filled < fullest || k + 1 == rows.Count || row.Cells.Any(IsMissingValue))
            return false;
        if (row.Filled == fullest && row.HoldsReadings)
            return false;
        return (row.Filled > fullest || row.FollowsGap || NumberCell.Read(rows[k + 1].Cells[0]).IsNumber)
            && !rows.Take(k).Any(above => above.Numbers == 0 && above.SharesCellWith(row));
    }

    private static bool IsMissingValue(string cell) =>
        cell.ToUpperInvariant() is "N/A" or "NA" or "NAN" or "NULL" or "NONE" or "INF" or "-INF" or "?" or "-" or ['#', ..];

    private static bool IsUnit(string cell) => cell is ['(', .., ')'] or ['[', .., ']'] || (!IsMissingValue(cell) && Units.IsUnit(cell));

    // A value that is no plain number: 10%, <0.1, <LOD, $5, 3 kg, 5±1 or a date. "1/T" and "2θ" are headers.
    private static bool IsReading(string cell)
    {
        const string Numeric = "0123456789.,:/+-−–±%‰*() ";
        ReadOnlySpan<char> text = cell.AsSpan().TrimStart("<>≤≥=~≈$€£¥+-−(. ");
        if (text is not [>= '0' and <= '9', ..])
            return cell is ['<' or '>' or '≤' or '≥', .., not '>'];
        ReadOnlySpan<char> rest = text.TrimStart(Numeric);
        return rest.IsEmpty || (!text[..^rest.Length].Contains('/') && Units.IsUnit(rest.ToString()));
    }

    private sealed record Row(string[] Cells, int Line, bool FollowsGap, bool IsRemark)
    {
        public int Filled { get; } = Cells.Count(cell => cell.Length > 0);

        public int Numbers { get; } = Cells.Count(cell => NumberCell.Read(cell).IsNumber);

        public int Width { get; } = Array.FindLastIndex(Cells, cell => cell.Length > 0) + 1;

        // One word in every cell, such as "missing", names no columns either.
        public bool HoldsReadings => Cells.Any(IsReading) || (Filled > 1 && Cells.All(cell => cell == Cells[0]));

        public bool HoldsUnits =>
            Numbers == 0 && Cells.Any(cell => cell is not ("" or "-")) && Cells.All(cell => cell is "" or "-" || IsUnit(cell));

        public bool SharesCellWith(Row other) => Cells.Zip(other.Cells).Any(pair => pair.First.Length > 0 && pair.First == pair.Second);
    }
}
