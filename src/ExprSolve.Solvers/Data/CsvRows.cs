using nietras.SeparatedValues;

namespace ExprSolve.Solvers.Data;

/// <summary>The rows of a CSV text as Sep splits them, with the cells unquoted and trimmed.</summary>
internal sealed class CsvRows : IDisposable
{
    private const string Padding = " \t\u00A0\u202F\u3000\u200B\u200C\u200D\u200E\u200F\u2060\uFEFF\u001A";

    private readonly SepReader _reader;

    /// <exception cref="InvalidDataException">A row is too long for Sep. So do the other members.</exception>
    public CsvRows(CsvText text)
    {
        var options = new SepReaderOptions(new Sep(text.Separator))
        {
            HasHeader = false,
            DisableColCountCheck = true,
            Unescape = true,
            Trim = SepTrim.All,
        };
        try
        {
            _reader = options.From(text);
        }
        catch (NotSupportedException)
        {
            throw TooLong();
        }
    }

    public int Count => _reader.Current.ColCount;

    /// <summary>The number of the row as a spreadsheet shows it, from 1.</summary>
    public int Line { get; private set; }

    /// <summary>A cell, which is empty if the row ends before it.</summary>
    public ReadOnlySpan<char> this[int column] => column < Count ? _reader.Current[column].Span.Trim(Padding) : default;

    public bool MoveNext()
    {
        try
        {
            Line++;
            return _reader.MoveNext();
        }
        catch (NotSupportedException)
        {
            throw TooLong();
        }
    }

    public string Text(int column) => this[column].ToString().Replace(CsvText.MaskedQuote, '"');

    /// <summary>Whether every cell from a column on is empty.</summary>
    public bool IsEmptyFrom(int column)
    {
        while (column < Count && this[column].IsEmpty)
            column++;
        return column >= Count;
    }

    /// <summary>Whether the row is a comment or a code fence. "#N/A" and "#1" are cells.</summary>
    public bool IsRemark() => this[0] is ['#', ' ' or '#', ..] or ['`', '`', '`', ..] || (this[0] is "#" && IsEmptyFrom(1));

    public void Dispose() => _reader.Dispose();

    private static InvalidDataException TooLong() => new("it has a row of many million characters. Look for a quote that is never closed.");
}
