using static ExprSolve.Grammar.NleParser;

namespace ExprSolve.Syntax;

/// <summary>Warns of numbers and signs that are valid where they stand, but were probably meant otherwise.</summary>
internal sealed class CommonMistakes(DiagnosticBag diagnostics)
{
    private const int LongestPartOfDate = 4;

    private readonly SourceText _source = diagnostics.Source;
    private readonly string _text = diagnostics.Source.Text;

    public DecimalCommas Commas { get; } = new(diagnostics);

    public void CheckNumber(Token number)
    {
        Commas.TakeNumber(number);
        if (_text[number.Start] == '1')
            CheckExponents(number);
        if (_text.AsSpan(number.End) is ['(', ..] && PrintedNumbers.ConciseUncertainty(_source.At(number.Span)) is { } uncertainty)
            diagnostics.Report(uncertainty);
        if (MayStartDate(number) && TypedDate.At(_source, number.Start) is { } date)
            diagnostics.Report(date.Passage.Span, SyntaxMessages.DateAsArithmetic(date));
    }

    /// <summary>Takes a sign before an operand, and the token after it.</summary>
    public void CheckSign(Token sign, Token next)
    {
        if (sign.Start == 0 || !diagnostics.WantsWarnings)
            return;
        var pair = TextSpan.FromBounds(sign.Start - 1, sign.End);
        if (_text.AsSpan(pair.Start) is ['<', '-', ' ', ..])
            diagnostics.Report(pair, SyntaxMessages.ArrowAsAssignment(_source.At(pair)));
        else if (sign.Type == MINUS && _text[pair.Start] == '+' && IsMeantAsPlusMinus(pair, next))
            diagnostics.Report(pair, SyntaxMessages.PlusMinusAsMinus(_source.At(pair), MayTakeUncertainty(pair.Start)));
    }

    /// <summary>Takes a sign between two operands of a list's item. In MATLAB, <c>[1 -2]</c> has two items.</summary>
    public void CheckSignInList(int endOfOperand, Token sign, Token next)
    {
        if (endOfOperand < sign.Start && sign.End == next.Start && _source.OriginalLines is null)
            diagnostics.Report(sign.Span, SyntaxMessages.SignAsSeparator(_source.At(endOfOperand, sign.End)));
    }

    public void CheckCommentAfterOperand(Token comment)
    {
        var slashes = new TextSpan(comment.Start, "//".Length);
        if (_source[comment.Span] is ['/', '/', char next, ..] && (char.IsLetterOrDigit(next) || next is '(' or '-' or '.'))
            diagnostics.Report(slashes, SyntaxMessages.CommentAsDivision(_source.At(slashes)));
    }

    // Every number comes here, so this looks at two characters and allocates nothing.
    private bool MayStartDate(Token number) =>
        number.End - number.Start <= LongestPartOfDate && _text.AsSpan(number.End) is [char separator, char next, ..]
        && TypedDate.IsSeparator(separator) && char.IsAsciiLetterOrDigit(next) && diagnostics.WantsWarnings;

    // Not in a translation or a longer run of signs, and not in 3*x+-2*y, as programs print a sum term by term.
    private bool IsMeantAsPlusMinus(TextSpan signs, Token next) => _source.OriginalLines is null && next.StartsOperand
        && !(next.Type == NUMBER && next.Start == signs.End && _text.AsSpan(next.End) is ['*', ..]);

    // Outside brackets, in a param or after a ~. Only the line is read, since this merely chooses the cures to offer.
    private bool MayTakeUncertainty(int offset)
    {
        const int LongestStatement = 400;
        ReadOnlySpan<char> before = _text.AsSpan(Math.Max(0, offset - LongestStatement)..offset);
        before = before[(before.LastIndexOfAny("\r\n;{") + 1)..].TrimStart();
        return (before.StartsWith("param ") || before.Contains('~')) && !before.Contains('±')
            && before.Count('(') + before.Count('[') == before.Count(')') + before.Count(']');
    }

    // The 1 of x^1/2, and a power of ten whose exponent has come down.
    private void CheckExponents(Token number)
    {
        ReadOnlySpan<char> before = _text.AsSpan(0, number.Start);
        ReadOnlySpan<char> digits = _text.AsSpan(number.Start..number.End);
        ReadOnlySpan<char> after = _text.AsSpan(number.End);
        if (digits is "1" && after is ['/', >= '1' and <= '9', ..] && before is [.., '^'] or [.., '*', '*'])
            diagnostics.Report(number.Span, SyntaxMessages.FractionInExponent(_source.At(number.Start, EndOfNumber(number.End + 1))));
        else if (digits is ['1', '0', ..] && HasLostSuperscript(before.TrimEnd(' '), digits, after))
            diagnostics.Report(number.Span, SyntaxMessages.LostSuperscript(_source.At(number.Span)));
    }

    private int EndOfNumber(int start) => new Scanner(_text, start).Next().End;

    // Copied from a page, 1.5×10⁻³ becomes 1.5×10−3, and 6.02×10²³ becomes 6.02×1023.
    private static bool HasLostSuperscript(ReadOnlySpan<char> before, ReadOnlySpan<char> digits, ReadOnlySpan<char> after)
    {
        if (before is not [.., '*' or '×' or '·' or '⋅'] || before[..^1].TrimEnd(' ') is not [.., >= '0' and <= '9'] factor)
            return false;
        bool isTypeset = before[^1] != '*';
        bool hasDecimals = factor.TrimEnd("0123456789") is [.., '.'];
        return digits is "10"
            ? after is ['-' or '−' or '–', >= '0' and <= '9', ..] && (isTypeset || hasDecimals)
            : isTypeset && hasDecimals && digits is [_, _, >= '1' and <= '9'] or [_, _, >= '1' and <= '3', >= '0' and <= '9'];
    }
}
