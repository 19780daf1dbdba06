namespace ExprSolve.Syntax.Units;

/// <summary>
/// Tells what a reader would take for a unit where no brackets say so: in a table's cell, or after a number. That is less than the
/// <see cref="UnitTable"/> knows, since the T of <c>2T</c> is no tesla, and more, since money and decibels cannot be converted.
/// </summary>
internal static class UnitGuesses
{
    /// <summary>Whether a name after a number reads as a unit. In <c>2t</c> and <c>2d</c> nobody would see a tonne or a day.</summary>
    public static bool IsSuffix(ReadOnlySpan<char> name) =>
        IsFamiliar(name) || (name.Length > 1 && PowerOfPrefix(name[..1]) is not null && IsFamiliar(name[1..]) && TakesPrefix(name[1..]));

    /// <summary>Whether a text is a product or quotient of powers of units, such as <c>mol dm-3</c>.</summary>
    public static bool IsUnit(string text) =>
        text.Split("/*· ^-−⁻¹²³123()".ToCharArray(), StringSplitOptions.RemoveEmptyEntries).All(IsSymbol);

    /// <summary>The power of ten of a prefix that may stand alone, as on a resistor; null for any other name.</summary>
    public static int? PowerOfPrefix(ReadOnlySpan<char> prefix) => prefix switch
    {
        "meg" or "Meg" => 6,
        "f" or "p" or "n" or "u" or "\u00B5" or "\u03BC" or "m" or "k" or "M" or "G" => UnitTable.PowerOf(prefix),
        _ => null,
    };

    private static bool TakesPrefix(ReadOnlySpan<char> name) => UnitTable.TakesPrefix(name.ToString());

    // Every undeclared name of every model comes here, so this builds no table.
    private static bool IsFamiliar(ReadOnlySpan<char> name) => name
        is "s" or "sec" or "seconds" or "min" or "minutes" or "h" or "hr" or "hours" or "day" or "days" or "yr" or "year" or "years"
        or "m" or "cm" or "dm" or "metres" or "meters" or "inch" or "ft" or "mph" or "l" or "L" or "litres" or "liters" or "gal"
        or "g" or "lb" or "lbs" or "lbm" or "lbf" or "N" or "Nm" or "M" or "mol" or "cP" or "cSt"
        or "K" or "C" or "F" or "°C" or "°F" or "degC" or "degF" or "°" or "deg" or "degrees" or "rad" or "rpm" or "Hz"
        or "Pa" or "hPa" or "bar" or "atm" or "psi" or "Torr" or "mmHg" or "J" or "cal" or "eV" or "Btu" or "W" or "watts" or "Wh" or "hp"
        or "V" or "volts" or "VA" or "A" or "Ah" or "\u03A9" or "\u2126" or "ohm" or "Ohm" or "ohms" or "H"
        or "%" or "percent" or "ppm" or "dB" or "USD" or "EUR" or "$" or "€";

    private static bool IsSymbol(string text) => Confusables.Skeleton(text) is var plain
        && (IsPlainSymbol(plain) || ("fpnuμmcdhkMG".Contains(plain[0]) && IsPlainSymbol(plain[1..])));

    private static bool IsPlainSymbol(string text) => text is "t" or "d" or "in" || IsFamiliar(text);
}
