using System.Globalization;
using ExprSolve.Formats;
using ExprSolve.Syntax;

namespace ExprSolve.Solvers.Data;

/// <summary>
/// Reads a table as spreadsheets save it, a row at a time in constant memory; docs/formats.md lists what it accepts. Every fault of the
/// file as a whole is an <see cref="IOException"/> whose message is ready for the user.
/// </summary>
internal sealed class CsvReader : IDisposable
{
    private const Marks Decimal = Marks.DecimalPoint | Marks.DecimalComma;

    private readonly CsvText _text;
    private readonly CsvRows _rows;
    private readonly CsvLayout _layout;
    private readonly int _namedCount;

    // For each column, the decimal mark that its doubtful cells have been read with.
    private readonly Marks[] _assumed;
    private Marks _shown;
    private bool _isOverlong;
    private bool _isShort;
    private bool _isTotal;

    /// <summary>Takes over a stream, which need not seek. <paramref name="name"/> is what messages call it.</summary>
    public CsvReader(Stream stream, string name)
    {
        Name = name;
        _text = new CsvText(stream);
        try
        {
            _layout = FindLayout();
            _text.SplitAt(_layout.Separator);
            _rows = new CsvRows(_text);
        }
        catch (InvalidDataException problem)
        {
            _text.Dispose();
            throw Unreadable(problem.Message);
        }

        _namedCount = Array.FindLastIndex(_layout.Headers, header => header.Length > 0) + 1;
        _assumed = new Marks[_namedCount];
        _shown = _layout.Marks.Aggregate(Marks.None, (all, marks) => all | marks);
        Headers = _layout.Headers[.._namedCount];
    }

    public string Name { get; }

    /// <summary>Trimmed, and empty for a column without one. <see cref="Binding.Headers"/> matches names with them.</summary>
    public string[] Headers { get; }

    /// <summary>The number of the current row as a spreadsheet shows it, from 1.</summary>
    public int Line { get; private set; }

    /// <summary>The first cell of the current row that has any content.</summary>
    public ReadOnlySpan<char> Label
    {
        get
        {
            int column = 0;
            while (column < _rows.Count && _rows[column].IsEmpty)
                column++;
            return _rows[column];
        }
    }

    public static CsvReader Open(string path, string? name = null)
    {
        FileStream file;
        try
        {
            file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);
        }
        catch (Exception exception) when (ModelFile.Explain(exception, path) is { } message)
        {
            throw new IOException(message, exception);
        }

        return new CsvReader(file, name ?? path);
    }

    /// <summary>Moves to the next row that has any content.</summary>
    public bool Read()
    {
        do
        {
            if (!MoveNext())
                return false;
        }
        while (Line <= _layout.LastHeadingRow || _rows.IsEmptyFrom(0) || _rows.IsRemark());

        _isOverlong = _rows.Count > _layout.Headers.Length && !_rows.IsEmptyFrom(_namedCount);
        _isShort = _layout.Separator == ' ' && _rows.Count < _namedCount;
        _isTotal = SummaryRows.IsTotal(Label);
        return true;
    }

    /// <summary>A cell of the current row, without its quotes and padding.</summary>
    public string Text(int column) => _rows.Text(column);

    /// <summary>The same without allocating, for comparisons: a quote in the middle of the cell is still masked.</summary>
    public ReadOnlySpan<char> Cell(int column) => _rows[column];

    /// <summary>A cell as a finite number, or NaN; <see cref="Explain"/> then says why.</summary>
    public double Number(int column)
    {
        if (_isOverlong || _isShort || _isTotal)
            return double.NaN;
        NumberCell cell = NumberCell.Read(_rows[column]);
        _shown |= cell.Shown;
        _layout.Marks[column] |= cell.Shown;
        if (cell.Doubt == Marks.None)
            return Contradicts(cell, column) ? double.NaN : cell.Value;
        Marks mark = DecimalMark(cell.Doubt, _layout.Marks[column]);
        _assumed[column] |= mark;
        return mark == Marks.None ? double.NaN : mark == cell.Doubt ? cell.Value : cell.Grouped;
    }

    /// <summary>Why a cell of the current row is no number: its place, its fault and the cure.</summary>
    public string Explain(int column)
    {
        string text = SourceText.Quote(Text(column), maxLength: 40);
        NumberCell cell = NumberCell.Read(_rows[column]);
        string fault =
            _isOverlong ? "the row has more cells than the header. Quote any cell with a separator in it, or add a header."
            : _isShort ? "the row has fewer cells than the header, and spaces do not show which is missing. Fill it in, or delete the row."
            : _isTotal ? SummaryRows.Fault(Label.ToString())
            : text.Length == 0 ? "the cell is empty. Fill it in, or delete the row."
            : cell.Doubt != Marks.None ? string.Create(CultureInfo.InvariantCulture,
                $"'{text}' could mean {cell.Value} or {cell.Grouped}. Write it without grouping, or with a fourth decimal.")
            : cell.IsNumber ? $"'{text}' has another decimal mark than the rows above were read with. Use one mark throughout."
            : text.EndsWith('%') ? $"'{text}' is not a plain number. Save the column without its percent format."
            : $"'{text}' is not a finite number. Keep units and remarks out of the cells, or delete the row.";
        return $"{Place(Name, Line, Headers[column])}: {fault}";
    }

    /// <summary>Such as "In 'a.csv', row 5, column 'level'".</summary>
    public static string Place(string name, int line, string header) =>
        string.Create(CultureInfo.InvariantCulture, $"In '{name}', row {line}, column '{header}'");

    public void Dispose()
    {
        _rows.Dispose();
        _text.Dispose();
    }

    private bool Contradicts(NumberCell cell, int column) =>
        _assumed[column] != Marks.None && (cell.Shown & Decimal & ~_assumed[column]) != 0;

    // The decimal mark for a cell such as 1.234, from its column, else from the file, else from the separator; None if in doubt.
    private Marks DecimalMark(Marks doubt, Marks column)
    {
        // A column with decimals and grouping would write 1.234,0. So without proof of grouping, 1.234 beside 2,5 may be a slip.
        if ((column & Decimal) != Marks.None)
        {
            return (column & Decimal) == doubt || ((column & Decimal) != Decimal && _shown.HasFlag(Marks.Grouping))
                ? column & Decimal
                : Marks.None;
        }

        if ((_shown & Decimal) is Marks.DecimalPoint or Marks.DecimalComma)
            return _shown & Decimal;
        bool isUsual = (_layout.Separator == ';') == (doubt == Marks.DecimalComma);
        return isUsual && (_shown & Decimal) == Marks.None ? doubt : Marks.None;
    }

    private CsvLayout FindLayout()
    {
        if (_text.Sample.StartsWith("PK\u0003\u0004", StringComparison.Ordinal) || _text.Sample.AsSpan().Count('\0') > 8)
            throw new InvalidDataException("it is not text. If it is a workbook, save the sheet as CSV.");
        CsvLayout layout = CsvLayout.Of(_text);
        return layout.Headers.Length > 0
            ? layout
            : throw new InvalidDataException("it has no header. Put a row with the names of the columns above the numbers.");
    }

    private bool MoveNext()
    {
        try
        {
            bool hasRow = _rows.MoveNext();
            if (hasRow)
                Line = _rows.Line;
            return hasRow || !_text.EndsInQuotes
                ? hasRow
                : throw new InvalidDataException(string.Create(CultureInfo.InvariantCulture, $"a quote in row {Line} is never closed."));
        }
        catch (InvalidDataException problem)
        {
            throw Unreadable(problem.Message);
        }
    }

    private IOException Unreadable(string reason) => new($"'{Name}' cannot be read as a table: {reason}");
}
