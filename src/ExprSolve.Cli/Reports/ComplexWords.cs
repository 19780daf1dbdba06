using ExprSolve.Binding;

namespace ExprSolve.Cli.Reports;

/// <summary>Complex numbers as reports write them. A list of names has each as two neighbours, <c>V.re</c> and <c>V.im</c>.</summary>
internal static class ComplexWords
{
    private const int MostPolarDigits = 6;
    private const int SuffixLength = 3;

    /// <summary>The V of <c>V.re</c>, if the next name is <c>V.im</c>; else null.</summary>
    public static string? NameAt(IReadOnlyList<string> names, int index) =>
        names[index] is [_, .., '.', 'r', 'e'] name && index + 1 < names.Count && names[index + 1] == name[..^SuffixLength] + ".im"
            ? name[..^SuffixLength]
            : null;

    /// <summary>The length of the <c>.re</c> or <c>.im</c> that a name ends in, or zero.</summary>
    public static int SuffixOf(string name) => NameTable.PartOf(name) is null ? 0 : SuffixLength;

    /// <summary>The place of each real number, and of the real part of each complex one.</summary>
    public static IEnumerable<int> Places(IReadOnlyList<string> names)
    {
        for (int index = 0; index < names.Count; index += NameAt(names, index) is null ? 1 : 2)
            yield return index;
    }

    /// <summary>Such as <c>3 + 4j</c>.</summary>
    public static string Cartesian(double re, double im, int digits = 15) => double.IsNaN(re) || double.IsNaN(im)
        ? Words.Number(double.NaN)
        : $"{Words.Number(re, digits)} {(im < 0 ? '-' : '+')} {Words.Number(Math.Abs(im), digits)}j";

    /// <summary>Such as <c>3 + 4j  (5 ∠ 53.1301°)</c>.</summary>
    public static string Full(double re, double im, int digits = 15, string? suffix = null)
    {
        if (!double.IsFinite(re) || !double.IsFinite(im))
            return Cartesian(re, im, digits) + suffix;

        // Adding zero turns −0 into 0.
        double degrees = double.RadiansToDegrees(Math.Atan2(im + 0.0, re + 0.0));
        int few = Math.Min(digits, MostPolarDigits);
        return $"{Cartesian(re, im, digits)}{suffix}  ({Words.Number(double.Hypot(re, im), few)} ∠ {Words.Number(degrees, few)}°)";
    }

    /// <summary>The real or complex value at one of the <see cref="Places"/>.</summary>
    public static string ValueAt(IReadOnlyList<string> names, IReadOnlyList<double> values, int place, int digits = 15) =>
        NameAt(names, place) is null ? Words.Number(values[place], digits) : Full(values[place], values[place + 1], digits);
}
