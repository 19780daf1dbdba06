using System.Globalization;
using ExprSolve.Syntax.Units;
using static ExprSolve.Grammar.NleParser;

namespace ExprSolve.Syntax;

/// <summary>
/// Knows the ways in which books and data sheets print one number as several tokens: <c>1 1/2</c>, <c>1 000 000</c>, <c>1.5 e-3</c>,
/// <c>6.02 x 10^23</c>, <c>1.234(5)</c>, <c>10e^-3</c> and <c>4k7</c>. A '*' in the gap would give another number.
/// </summary>
internal static class PrintedNumbers
{
    private const int DigitsPerGroup = 3;
    private const int MostDigitsOfUncertainty = 2;
    private const string Digits = "0123456789";
    private const string Spaces = " \t\u00A0\u2009\u202F";

    /// <summary>The error if a token that the grammar cannot take lies inside such a number.</summary>
    /// <param name="source">The text.</param>
    /// <param name="previous">The token before it.</param>
    /// <param name="isInList">Whether it is in a list, where <c>[100 200]</c> is two items.</param>
    public static PlacedMessage? SplitAfter(SourceText source, Token previous, bool isInList)
    {
        if (NumberThatLeadsTo(source, previous) is not { } number)
            return null;
        int end = EndOfUncertainty(number) ?? number.Span.End;
        PlacedMessage? found = Exponent(number, end) ?? LetterAsTimes(number, end) ?? MixedFraction(number) ?? Groups(number, isInList);
        return found?.Span.End > previous.End ? found : null;
    }

    /// <summary>The warning for <c>1.234(5)</c>, given its first number. With a power after it, the bracket is a factor.</summary>
    public static PlacedMessage? ConciseUncertainty(Passage number)
    {
        if (EndOfUncertainty(number) is not { } end || number.FollowsTightSign)
            return null;
        Token next = new Scanner(number.Source.Text, end).Next();
        if (next.Type is POWER or SUPERSCRIPT || next.StartsOperand)
            return null;
        Passage bracket = number.Source.At(number.Span.End, end);
        return SyntaxMessages.UncertaintyAsFactor(number, bracket).At(number.Through(bracket).Span);
    }

    /// <summary>The warning for <c>10e^-3</c>, given an e that means Euler's number.</summary>
    public static PlacedMessage? RaisedExponent(SourceText source, TextSpan e)
    {
        if (Touching(source, e) is not { } number || number.Text.AsSpan().ContainsAny('e', 'E')
            || source.Text.AsSpan(e.End) is not ['^', ..])
            return null;
        bool hasBrackets = source.Text.AsSpan(e.End + 1) is ['(', ..];
        int start = e.End + (hasBrackets ? "^(" : "^").Length;
        if (WholeAt(source, start) is not { } exponent || (hasBrackets && source.Text.AsSpan(exponent.Span.End) is not [')', ..]))
            return null;
        Passage power = source.At(e.Start, exponent.Span.End + (hasBrackets ? 1 : 0));
        return SyntaxMessages.EulerAsExponent(number, power, Plain(exponent)).At(number.Through(power).Span);
    }

    /// <summary>Whether a name is like the k7 of <c>4k7</c>, where a prefix or a unit takes the place of the decimal point.</summary>
    public static bool EndsComponentValue(ReadOnlySpan<char> name) =>
        name is [_, _, ..] && ImplicitProducts.IsWhole(name[1..]) && PowerOfLetter(name[..1]) is not null;

    /// <summary>The number that <c>4k7</c> stands for, given its name; null if that follows no whole number.</summary>
    public static string? ComponentValue(SourceText source, TextSpan name)
    {
        if (!EndsComponentValue(source[name]) || Touching(source, name) is not { } number || !ImplicitProducts.IsWhole(number.Text))
            return null;
        int power = PowerOfLetter(source[name][..1])!.Value;
        return $"{number.Text}.{source[name][1..]}" + (power == 0 ? "" : FormattableString.Invariant($"e{power}"));
    }

    private static int? PowerOfLetter(ReadOnlySpan<char> letter) => letter switch
    {
        "R" or "V" => 0,
        "K" => 3,
        _ => UnitGuesses.PowerOfPrefix(letter),
    };

    private static Passage? Touching(SourceText source, TextSpan name) =>
        ImplicitProducts.NumberBefore(source, name.Start) is { } number && number.Span.End == name.Start ? number : null;

    // The token itself, or the number before the e of 1.5e 3, the x of 6.02x 10^23, or the bracket of 6.674(15)e-11.
    private static Passage? NumberThatLeadsTo(SourceText source, Token token) => token.Type switch
    {
        NUMBER => source.At(token.Span),
        NAME => ImplicitProducts.NumberBefore(source, token.Start),
        CLOSE_ROUND when source.Text.AsSpan(0, token.Start).TrimEnd(Digits) is [.. var before, '('] =>
            ImplicitProducts.NumberBefore(source, before.Length),
        _ => null,
    };

    private static int? EndOfUncertainty(Passage number)
    {
        if (number.Source.Text.AsSpan(number.Span.End) is not ['(', .. var inside] || !number.Text.Contains('.'))
            return null;
        int digits = inside.Length - inside.TrimStart(Digits).Length;
        bool isUncertainty = digits is > 0 and <= MostDigitsOfUncertainty && inside[digits..] is [')', ..];
        return isUncertainty ? number.Span.End + digits + "()".Length : null;
    }

    private static PlacedMessage? Exponent(Passage number, int end)
    {
        SourceText source = number.Source;
        int letter = AfterSpaces(source, end);
        if (source.Text.AsSpan(letter) is not ['e' or 'E', ..] || number.Text.AsSpan().ContainsAny('e', 'E')
            || WholeAt(source, AfterSpaces(source, letter + 1)) is not { } exponent)
            return null;
        Passage whole = number.Through(exponent);
        return SyntaxMessages.SplitNumber(whole, $"{number.Text}e{Plain(exponent)}").At(whole.Span);
    }

    // In `2 x1` and `2x 3` the x is a name.
    private static PlacedMessage? LetterAsTimes(Passage number, int end)
    {
        SourceText source = number.Source;
        int letter = AfterSpaces(source, end);
        if (source.Text.AsSpan(letter) is not ['x' or 'X', ..])
            return null;
        int factor = AfterSpaces(source, letter + 1);
        ReadOnlySpan<char> rest = source.Text.AsSpan(factor);
        bool standsAlone = letter > end && factor > letter + 1 && rest is [>= '0' and <= '9', ..];
        bool isPowerOfTen = rest is ['1', '0', char next, ..]
            && (next is '^' or '⁻' || char.GetUnicodeCategory(next) == UnicodeCategory.OtherNumber);
        if (!standsAlone && !isPowerOfTen)
            return null;
        Passage term = source.At(ImplicitProducts.TermAt(source.Text, factor));
        return SyntaxMessages.LetterAsTimes(number, source.Text[letter], term).At(number.Through(term).Span);
    }

    private static PlacedMessage? MixedFraction(Passage number)
    {
        SourceText source = number.Source;
        int start = AfterSpaces(source, number.Span.End);
        if (!ImplicitProducts.IsWhole(number.Text) || source.Text.AsSpan(start) is not [>= '1' and <= '9', ..]
            || WholeAt(source, start) is not { } numerator || source.Text.AsSpan(numerator.Span.End) is not ['/', >= '1' and <= '9', ..]
            || WholeAt(source, numerator.Span.End + 1) is not { } denominator
            || numerator.Span.Length > denominator.Span.Length)
            return null;
        Passage whole = number.Through(denominator);
        return SyntaxMessages.SplitNumber(whole, $"({number.Text} + {numerator.Text}/{denominator.Text})").At(whole.Span);
    }

    // 1 000 000.5 and 3.141 592 65.
    private static PlacedMessage? Groups(Passage number, bool isInList)
    {
        SourceText source = number.Source;
        string joined = number.Text;
        int end = number.Span.End;
        if (joined.Length - (joined.IndexOf('.') + 1) > DigitsPerGroup)
            return null;
        while (source.Text.AsSpan(end) is [char gap, >= '0' and <= '9', ..] && Spaces.Contains(gap))
        {
            string group = source[new Scanner(source.Text, end + 1).Next().Span].ToString();
            int digits = group.Length - group.AsSpan().TrimStart(Digits).Length;
            bool endsFraction = digits < DigitsPerGroup && joined.Contains('.') && end > number.Span.End;
            bool isOneToken = new Scanner(joined + group).Next().End == joined.Length + group.Length;
            if (!isOneToken || (digits != DigitsPerGroup && !endsFraction) || (isInList && group[0] != '0'))
                break;
            joined += group;
            end += 1 + group.Length;
        }

        Passage whole = source.At(number.Span.Start, end);
        return end > number.Span.End ? SyntaxMessages.SplitNumber(whole, joined).At(whole.Span) : null;
    }

    private static int AfterSpaces(SourceText source, int start) => source.Text.Length - source.Text.AsSpan(start).TrimStart(Spaces).Length;

    // Digits with any sign, which start no longer operand.
    private static Passage? WholeAt(SourceText source, int start)
    {
        ReadOnlySpan<char> text = source.Text.AsSpan(start);
        ReadOnlySpan<char> unsigned = text is ['+' or '-' or '−' or '–', ..] ? text[1..] : text;
        ReadOnlySpan<char> rest = unsigned.TrimStart(Digits);
        bool goesOn = rest is [char next, ..] && (char.IsLetter(next) || next is '.' or '^' or '(' or '_');
        return rest.Length < unsigned.Length && !goesOn ? source.At(start, source.Text.Length - rest.Length) : null;
    }

    private static string Plain(Passage exponent) => exponent.Text.Replace('−', '-').Replace('–', '-');
}
