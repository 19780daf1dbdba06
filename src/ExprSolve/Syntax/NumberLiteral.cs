using System.Globalization;
using System.Numerics;

namespace ExprSolve.Syntax;

/// <summary>Reads decimal numbers, and tells those that are exactly a double from those that were rounded.</summary>
internal static class NumberLiteral
{
    private const ulong TwoTo53 = 1UL << 53;

    private static ReadOnlySpan<double> PowersOfTen =>
        [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22];

    /// <summary>The nearest double to a NUMBER token. One of over 19 digits counts as rounded, which is always safe.</summary>
    public static double Parse(ReadOnlySpan<char> text, out bool isExact)
    {
        // The number is digits·10^exponent, unless it has too many digits.
        ulong digits = 0;
        long exponent = 0;
        bool isFraction = false, fits = true;
        int at = 0;
        for (; at < text.Length && text[at] is not ('e' or 'E'); at++)
        {
            if (text[at] == '.')
            {
                isFraction = true;
            }
            else if (digits < 1_000_000_000_000_000_000)
            {
                digits = 10 * digits + (uint)(text[at] - '0');
                exponent -= isFraction ? 1 : 0;
            }
            else
            {
                fits &= text[at] == '0';
                exponent += isFraction ? 0 : 1;
            }
        }

        if (at < text.Length)
            exponent += Exponent(text[(at + 1)..]);
        isExact = fits && IsDouble(digits, exponent);

        // Both factors are exact, so the one rounding is the right one (Clinger).
        if (digits <= TwoTo53 && Math.Abs(exponent) < PowersOfTen.Length)
            return exponent < 0 ? digits / PowersOfTen[(int)-exponent] : digits * PowersOfTen[(int)exponent];
        if (at + 1 < text.Length && text[at + 1] > 127)
            text = string.Concat(text[..(at + 1)], "-", text[(at + 2)..]);
        return double.Parse(text, NumberStyles.Float, CultureInfo.InvariantCulture);
    }

    /// <summary>
    /// Whether a value that arrived as a double, from a host or a table, is taken as the number meant. 0.25 is; 0.1 is not,
    /// as its owner almost surely meant a tenth.
    /// </summary>
    public static bool IsShortBinary(double value) =>
        double.IsInfinity(value) || (Math.Abs(value) < 1e15 && double.IsInteger(Math.Abs(value) < 1e5 ? value * 1024 : value));

    private static long Exponent(ReadOnlySpan<char> text)
    {
        long size = 0;
        foreach (char c in text)
            size = Scanner.IsDigit(c) ? Math.Min(10 * size + c - '0', 10L * int.MaxValue) : size;
        return text[0] == '+' || Scanner.IsDigit(text[0]) ? size : -size;
    }

    // d·10^e = (d·5^e)·2^e is a double when the odd part of d·5^e is whole and has at most 53 bits.
    private static bool IsDouble(ulong digits, long exponent)
    {
        if (digits == 0)
            return true;
        ulong odd = digits >> BitOperations.TrailingZeroCount(digits);
        for (; exponent < 0 && odd % 5 == 0; exponent++)
            odd /= 5;
        for (; exponent > 0 && odd < TwoTo53; exponent--)
            odd *= 5;
        return exponent == 0 && odd < TwoTo53;
    }
}
