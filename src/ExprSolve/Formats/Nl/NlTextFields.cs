using System.Globalization;
using ExprSolve.Syntax;

namespace ExprSolve.Formats.Nl;

/// <summary>The fields of a text .nl file, or of the header of a binary one.</summary>
/// <param name="text">The text.</param>
/// <param name="fileLength">The size of the whole file.</param>
/// <param name="cancellationToken">Stops the reading.</param>
internal sealed class NlTextFields(string text, int fileLength, CancellationToken cancellationToken) : NlFields
{
    private int _start;
    private int _position;
    private int _end;
    private int _next;

    public override int Length => fileLength;

    /// <summary>The current line, without its comment.</summary>
    public override TextSpan Span => TextSpan.FromBounds(_start, _end);

    public bool HasMoreOnLine => _position < _end;

    public override FatalErrorException Error(DiagnosticMessage reason) => new(reason, Span);

    public override bool TryNextLine()
    {
        cancellationToken.ThrowIfCancellationRequested();
        while (_next < text.Length)
        {
            int end = _next;
            while (end < text.Length && !SourceText.IsLineBreak(text[end]))
                end++;
            int start = _next;
            _next = end + (text.AsSpan(end).StartsWith("\r\n") ? 2 : 1);
            Line++;

            ReadOnlySpan<char> line = text.AsSpan(start..end);
            line = (line.IndexOf('#') is >= 0 and int comment ? line[..comment] : line).TrimEnd();
            if (line.IsEmpty)
                continue;
            _end = start + line.Length;
            _start = _end - line.TrimStart().Length;
            _position = _start;
            return true;
        }

        return false;
    }

    public override void EndLine()
    {
        if (HasMoreOnLine)
            throw Error(NlMessages.SurplusField);
    }

    public override char Letter() => text[_position++];

    public override string Word() => Field().ToString();

    public override int Whole(int limit = int.MaxValue) =>
        int.TryParse(Field(), NumberStyles.None, CultureInfo.InvariantCulture, out int number) && number < limit
            ? number
            : throw Error(NlMessages.NeedsWholeNumber(limit));

    public override double Number(char kind = 'n')
    {
        ReadOnlySpan<char> field = Field();
        if (double.TryParse(field, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) && !double.IsNaN(number))
            return number;
        if (field.TrimStart("+-").Equals("inf", StringComparison.OrdinalIgnoreCase))
            return field[0] == '-' ? double.NegativeInfinity : double.PositiveInfinity;
        throw Error(NlMessages.NeedsNumber);
    }

    private ReadOnlySpan<char> Field()
    {
        ReadOnlySpan<char> rest = text.AsSpan(_position.._end).TrimStart();
        int length = rest.IndexOfAny(' ', '\t') is >= 0 and int space ? space : rest.Length;
        _position = _end - rest.Length + length;
        return rest[..length];
    }
}
