using System.Text;
using System.Text.Unicode;
using ExprSolve.Formats;

namespace ExprSolve.Solvers.Data;

/// <summary>
/// The characters of a CSV file in any of the language's encodings, in constant memory. The start can be looked at before reading,
/// and a quote in the middle of a cell, as in <c>5" pipe</c>, is masked, because Sep would take it to open a quoted stretch.
/// </summary>
internal sealed class CsvText : TextReader
{
    public const char MaskedQuote = '\uE000';

    private readonly Stream? _stream;
    private readonly Decoder? _wide;
    private readonly byte[] _bytes = [];
    private int _byteCount;
    private SpacedColumns? _spaced;
    private string _block;
    private int _position;
    private Place _place;

    public CsvText(Stream stream)
    {
        (_stream, _bytes) = (stream, new byte[1 << 17]);
        _byteCount = stream.ReadAtLeast(_bytes, _bytes.Length, throwOnEndOfStream: false);
        _wide = TextDecoder.WideEncoding(_bytes.AsSpan(0, _byteCount))?.GetDecoder();
        if (_bytes.AsSpan().StartsWith("\uFEFF"u8))
            Discard(3);
        IsWhollySampled = _byteCount < _bytes.Length - 3;
        Sample = _block = NextBlock().TrimStart('\uFEFF');
    }

    public CsvText(string text, char separator)
    {
        Sample = _block = text;
        SplitAt(separator);
    }

    private enum Place
    {
        CellStart,
        Plain,
        Quoted,
        AfterQuote,
    }

    /// <summary>The start of the text.</summary>
    public string Sample { get; }

    public bool IsWhollySampled { get; }

    /// <summary>What separates the cells of the text that is read.</summary>
    public char Separator { get; private set; }

    /// <summary>Whether the text has ended inside quotes.</summary>
    public bool EndsInQuotes { get; private set; }

    /// <summary>Must be called once before reading. A space stands for any run of spaces.</summary>
    public void SplitAt(char separator)
    {
        (Separator, _spaced) = separator == ' ' ? ('\t', new SpacedColumns()) : (separator, null);
        _block = _spaced?.ToTabs(_block) ?? _block;
    }

    public override int Read(char[] buffer, int index, int count) => Read(buffer.AsSpan(index, count));

    public override int Read(Span<char> buffer)
    {
        for (bool hasMore = true; hasMore && _position == _block.Length;)
        {
            string next = NextBlock();
            (_block, _position, hasMore) = (_spaced?.ToTabs(next) ?? next, 0, next.Length > 0);
        }

        int count = Math.Min(buffer.Length, _block.Length - _position);
        _block.AsSpan(_position, count).CopyTo(buffer);
        _position += count;
        MaskStrayQuotes(buffer[..count]);
        EndsInQuotes = _block.Length == 0 && _place == Place.Quoted;
        return count;
    }

    protected override void Dispose(bool disposing)
    {
        _stream?.Dispose();
        base.Dispose(disposing);
    }

    private void MaskStrayQuotes(Span<char> text)
    {
        foreach (ref char c in text)
        {
            if (_place == Place.Quoted)
                _place = c == '"' ? Place.AfterQuote : Place.Quoted;
            else if (c == Separator || c is '\n' or '\r')
                _place = Place.CellStart;
            else if (c == '"' && _place == Place.Plain)
                c = MaskedQuote;
            else if (c != ' ' || _place == Place.AfterQuote)
                _place = c == '"' ? Place.Quoted : Place.Plain;
        }
    }

    // Narrow encodings are told apart a line at a time, so a block ends at a line break if it can.
    private string NextBlock()
    {
        if (_stream is null)
            return "";
        _byteCount += _stream.ReadAtLeast(_bytes.AsSpan(_byteCount), _bytes.Length - _byteCount, throwOnEndOfStream: false);
        ReadOnlySpan<byte> bytes = _bytes.AsSpan(0, _byteCount);
        string block;
        if (_wide is not null)
        {
            char[] characters = new char[bytes.Length + 2];
            block = new string(characters, 0, _wide.GetChars(bytes, characters, flush: _byteCount < _bytes.Length));
        }
        else
        {
            if (_byteCount == _bytes.Length && bytes.LastIndexOfAny("\r\n"u8) is >= 0 and int last)
                bytes = bytes[..(last + 1)];
            block = Utf8.IsValid(bytes) ? Encoding.UTF8.GetString(bytes) : TextDecoder.DecodeByLine(bytes);
        }

        Discard(bytes.Length);
        return block;
    }

    private void Discard(int count)
    {
        _byteCount -= count;
        Array.Copy(_bytes, count, _bytes, 0, _byteCount);
    }
}
