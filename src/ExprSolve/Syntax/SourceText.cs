using System.Globalization;
using System.Text;

namespace ExprSolve.Syntax;

/// <summary>
/// A text with its lines. Invisible characters are removed on the way in, so that one inside a name or a number changes nothing;
/// internal spans refer to the cleaned <see cref="Text"/>, and public ones pass through <see cref="ToOriginal"/>. Thread-safe.
/// </summary>
/// <remarks>
/// The files that a model includes follow its own text, so one offset names a place in any of them. Lines, excerpts and public spans are
/// those of the file that holds the offset.
/// </remarks>
internal sealed class SourceText
{
    private const int ExcerptWidth = 120;

    // For each removed character, the offset in Text of the character that followed it.
    private readonly int[] _removed = [];
    private readonly SourceText? _own;
    private readonly IncludedFile[]? _included;
    private int[]? _lineStarts;

    public SourceText(string text, string name)
    {
        Name = name;
        Text = text;
        if (Ascii.IsValid(text))
            return;
        var removed = new List<int>();
        for (int i = 0; i < text.Length; i++)
        {
            if (IsInvisible(text[i]))
                removed.Add(i - removed.Count);
        }

        _removed = [.. removed];
        if (removed.Count > 0)
            Text = string.Create(text.Length - removed.Count, text, CopyVisible);
    }

    private SourceText(SourceText before, SourceText file, string folder)
    {
        Name = before.Name;
        Text = $"{before.Text}\n{file.Text}";
        _removed = before._removed;
        _own = before.Own;
        _included = [.. before._included ?? [], new IncludedFile(file, before.Text.Length + 1, folder)];
    }

    public static SourceText Empty { get; } = new("", "model");

    public string Text { get; }

    public string Name { get; }

    /// <summary>For a text translated from another format: the line of the user's file that each line comes from.</summary>
    public int[]? OriginalLines { get; init; }

    /// <summary>The model's own text, without the files that it includes.</summary>
    public SourceText Own => _own ?? this;

    private int[] LineStarts => _lineStarts ??= FindLineStarts();

    public static bool IsLineBreak(char c) => c is '\n' or '\r' or '\u0085' or '\u2028' or '\u2029';

    public static bool HasLineBreak(ReadOnlySpan<char> text) => text.ContainsAny("\n\r\u0085\u2028\u2029");

    public ReadOnlySpan<char> this[TextSpan span] => Text.AsSpan(span.Start, span.Length);

    public Passage At(TextSpan span) => new(this, span);

    public Passage At(int start, int end) => new(this, TextSpan.FromBounds(start, end));

    /// <summary>This text followed by that of a file, whose <paramref name="folder"/> is relative to the model's.</summary>
    public SourceText Including(SourceText file, string folder) => new(this, file, folder);

    /// <summary>The included file that holds an offset; null in the model's own text.</summary>
    public IncludedFile? IncludedAt(int offset) => _included is null ? null : FindIncluded(_included, offset);

    public string NameAt(int offset) => IncludedAt(offset)?.Source.Name ?? Name;

    /// <summary>Such as "line 3", or in an included file, "line 3 of pipes.nle".</summary>
    public string LineName(int offset) =>
        FormattableString.Invariant($"line {Locate(offset).Line}{(IncludedAt(offset) is { } file ? $" of {file.Source.Name}" : "")}");

    /// <summary>The line and column of an offset, both from 1.</summary>
    public (int Line, int Column) Locate(int offset)
    {
        if (IncludedAt(offset) is { } file)
            return file.Source.Locate(offset - file.Start);
        int found = Array.BinarySearch(LineStarts, offset);
        int line = found >= 0 ? found : ~found - 1;
        return (OriginalLines?[Math.Min(line, OriginalLines.Length - 1)] ?? line + 1, offset - LineStarts[line] + 1);
    }

    /// <summary>The offset of the line break that ends the line of <paramref name="offset"/>, or the length of the text.</summary>
    public int LineEnd(int offset)
    {
        while (offset < Text.Length && !IsLineBreak(Text[offset]))
            offset++;
        return offset;
    }

    /// <summary>The text of a span on one line, with its middle left out if it is long.</summary>
    public string Quote(TextSpan span, int maxLength = 60) => Quote(this[span], maxLength);

    /// <inheritdoc cref="Quote(TextSpan, int)"/>
    public static string Quote(ReadOnlySpan<char> text, int maxLength = 60)
    {
        string kept = text.Length <= maxLength ? text.ToString() : $"{text[..(maxLength / 2)]} … {text[^(maxLength / 2)..]}";
        return Printable(string.Join(' ', kept.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)));
    }

    /// <summary>Two lines: the source line on which a span starts, cut to fit a terminal, and carets under the span.</summary>
    /// <param name="span">The text to mark.</param>
    /// <param name="gap">A part of it that gets no carets.</param>
    public string Excerpt(TextSpan span, TextSpan gap = default)
    {
        if (IncludedAt(span.Start) is { } file)
            return file.Source.Excerpt(file.Within(span), file.Within(gap));
        if (Text.Length == 0)
            return "";
        (int line, int column) = Locate(span.Start);
        int lineStart = span.Start - column + 1;
        int from = column > ExcerptWidth * 2 / 3 ? span.Start - ExcerptWidth / 2 : lineStart;
        int to = span.Start;
        while (to < Text.Length && to < from + ExcerptWidth && !IsLineBreak(Text[to]))
            to++;
        string number = line.ToString(CultureInfo.InvariantCulture);
        string before = (from > lineStart ? "…" : "") + Printable(Text[from..span.Start]);
        string after = to < Text.Length && !IsLineBreak(Text[to]) ? "…" : "";
        string carets = new('^', Math.Max(1, Width(Text[span.Start..Math.Min(span.End, to)])));
        if (gap.Length > 0 && gap.End < to)
        {
            int width = Width(Text[gap.Start..gap.End]), first = Width(Text[span.Start..gap.Start]);
            carets = carets[..first] + new string(' ', width) + carets[(first + width)..];
        }

        return $"  {number} | {before}{Printable(Text[span.Start..to])}{after}\n" +
            $"  {new string(' ', number.Length)} | {new string(' ', Width(before))}{carets}";
    }

    /// <summary>The <see cref="Excerpt"/>, below the name of its file if that is an included one.</summary>
    public string NamedExcerpt(TextSpan span) =>
        IncludedAt(span.Start) is { } file ? $"  in {Printable(file.Source.Name)}:\n{Excerpt(span)}" : Excerpt(span);

    public TextSpan ToOriginal(TextSpan span)
    {
        if (IncludedAt(span.Start) is { } file)
            return file.Source.ToOriginal(file.Within(span));
        int start = span.Start + RemovedUpTo(span.Start);
        return new TextSpan(start, span.Length == 0 ? 0 : span.End + RemovedUpTo(span.End - 1) - start);
    }

    private static IncludedFile? FindIncluded(IncludedFile[] files, int offset) => Array.FindLast(files, file => file.Start <= offset);

    // Zero-width spaces and joiners, direction marks, the word joiner and byte-order marks.
    private static bool IsInvisible(char c) => c >= '\u200B'
        && c is <= '\u200F' or (>= '\u202A' and <= '\u202E') or '\u2060' or (>= '\u2066' and <= '\u2069') or '\uFEFF';

    private static void CopyVisible(Span<char> target, string text)
    {
        int count = 0;
        foreach (char c in text)
        {
            if (!IsInvisible(c))
                target[count++] = c;
        }
    }

    // A control character could move the cursor or recolour the terminal that shows a diagnostic.
    private static string Printable(string text) => string.Concat(text.Replace('\t', ' ').Select(c => char.IsControl(c) ? '\uFFFD' : c));

    // Terminal cells: none for a combining mark, two for an East Asian character.
    private static int Width(string text) => text.Sum(c => c switch
    {
        _ when char.IsLowSurrogate(c) || char.GetUnicodeCategory(c) == UnicodeCategory.NonSpacingMark => 0,
        (>= '\u2E80' and <= '\uD7A3') or (>= '\uFF01' and <= '\uFF60') => 2,
        _ => 1,
    });

    private int RemovedUpTo(int offset)
    {
        int low = 0, high = _removed.Length;
        while (low < high)
        {
            int middle = (low + high) >>> 1;
            if (_removed[middle] <= offset)
                low = middle + 1;
            else
                high = middle;
        }

        return low;
    }

    private int[] FindLineStarts()
    {
        var starts = new List<int> { 0 };
        for (int end = LineEnd(0); end < Text.Length; end = LineEnd(starts[^1]))
            starts.Add(end + (Text.AsSpan(end).StartsWith("\r\n") ? 2 : 1));
        return [.. starts];
    }
}
