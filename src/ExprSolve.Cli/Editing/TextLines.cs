namespace ExprSolve.Cli.Editing;

/// <summary>A place in a text: its line, and the UTF-16 code units before it on that line, both from 0.</summary>
internal readonly record struct LinePosition(int Line, int Character);

/// <summary>The text between two places.</summary>
internal readonly record struct LineRange(LinePosition Start, LinePosition End);

/// <summary>
/// A text with its lines as editors count them: they end at LF, CR LF or CR. The language also ends a statement at three further
/// characters, so the line numbers of its diagnostics are of no use here. Immutable.
/// </summary>
internal sealed class TextLines(string text)
{
    public string Text => text;

    private List<int> Starts => field ??= FindStarts();

    /// <summary>A position beyond the end of its line, or of the text, means that end.</summary>
    public int OffsetOf(LinePosition position)
    {
        if (position.Line < 0 || position.Line >= Starts.Count)
            return position.Line < 0 ? 0 : text.Length;
        TextSpan line = Line(position.Line);
        return line.Start + Math.Clamp(position.Character, 0, line.Length);
    }

    public TextSpan SpanOf(LineRange range)
    {
        int start = OffsetOf(range.Start), end = OffsetOf(range.End);
        return TextSpan.FromBounds(Math.Min(start, end), Math.Max(start, end));
    }

    public LinePosition PositionOf(int offset)
    {
        int found = Starts.BinarySearch(offset);
        int line = found >= 0 ? found : ~found - 1;
        return new LinePosition(line, Math.Min(offset - Starts[line], Line(line).Length));
    }

    public LineRange RangeOf(TextSpan span) => new(PositionOf(span.Start), PositionOf(span.End));

    /// <summary>A line without its line break.</summary>
    public TextSpan Line(int line)
    {
        int start = Starts[line];
        int end = line + 1 < Starts.Count ? Starts[line + 1] : text.Length;
        return new TextSpan(start, text.AsSpan(start..end).TrimEnd("\r\n").Length);
    }

    public TextLines Replace(TextSpan span, string newText) =>
        new(string.Concat(text.AsSpan(0, span.Start), newText, text.AsSpan(span.End)));

    private List<int> FindStarts()
    {
        List<int> starts = [0];
        while (text.AsSpan(starts[^1]).IndexOfAny('\r', '\n') is >= 0 and int length)
        {
            int end = starts[^1] + length;
            starts.Add(end + (text.AsSpan(end).StartsWith("\r\n") ? 2 : 1));
        }

        return starts;
    }
}
