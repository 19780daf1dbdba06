using System.Globalization;

namespace ExprSolve.Syntax.Units;

/// <summary>The powers of the seven base units of the SI. Immutable.</summary>
/// <remarks>
/// A power is a fraction with a small denominator, or any number while an exponent is a param or an unknown. So powers are doubles, and
/// two are the same if only rounding parts them.
/// </remarks>
internal sealed class Dimension
{
    /// <summary>Far above the rounding of a long chain of thirds, and far below the gap between two fractions that anyone writes.</summary>
    public const double Tolerance = 1e-9;

    // Enough for an exponent with three decimals, such as the 1.852 of Hazen and Williams.
    private const int LargestDenominator = 1000;

    private const int Bases = 7, Time = 2, Kelvin = 4, Mole = 5;

    private const long NotPacked = -1;

    private readonly double[] _powers;

    // The powers as one byte each, if all are small whole numbers, as they nearly always are. Then one comparison does for seven.
    private readonly long _packed;

    private Dimension(double[] powers)
    {
        _powers = powers;
        _packed = Packed(powers);
        IsNone = true;
        foreach (double power in powers)
        {
            IsNone &= power == 0;
            Hash = 31 * Hash + (int)(60 * power % int.MaxValue);
        }
    }

    public static string[] BaseUnits { get; } = ["kg", "m", "s", "A", "K", "mol", "cd"];

    /// <summary>That of a pure number.</summary>
    public static Dimension None { get; } = new(new double[Bases]);

    public static Dimension Temperature { get; } = OfBase(Kelvin);

    public static Dimension Rate { get; } = None.Times(OfBase(Time), -1);

    public bool IsNone { get; }

    public double PowerOfKelvin => _powers[Kelvin];

    public double PowerOfMole => _powers[Mole];

    /// <summary>For caches, which may miss: two dimensions that are the same need not share it.</summary>
    public int Hash { get; }

    /// <summary>Whether every power is a fraction that could be written.</summary>
    public bool IsRational => Array.TrueForAll(_powers, power => DenominatorOf(power) > 0);

    public static Dimension OfBase(int index)
    {
        double[] powers = new double[Bases];
        powers[index] = 1;
        return new Dimension(powers);
    }

    /// <summary>The whole number that a power is but for rounding, or else the power.</summary>
    public static double Snapped(double power) => Math.Abs(power - Math.Round(power)) <= Tolerance ? Math.Round(power) : power;

    /// <summary>This times a power of another.</summary>
    public Dimension Times(Dimension other, double power = 1)
    {
        if (other.IsNone)
            return this;
        if (IsNone && power == 1)
            return other;
        double[] powers = new double[Bases];
        for (int k = 0; k < Bases; k++)
            powers[k] = Snapped(_powers[k] + power * other._powers[k]);
        return new Dimension(powers);
    }

    public bool IsSameAs(Dimension other) =>
        _packed != NotPacked && other._packed != NotPacked ? _packed == other._packed : ReferenceEquals(this, other) || HasPowersOf(other);

    /// <summary>In base units, such as <c>kg/(m*s^2)</c>. It must be <see cref="IsRational"/>.</summary>
    public override string ToString()
    {
        List<string> above = [], below = [];
        for (int k = 0; k < Bases; k++)
        {
            if (_powers[k] != 0)
                (_powers[k] > 0 ? above : below).Add(BaseUnits[k] + Exponent(Math.Abs(_powers[k])));
        }

        string numerator = above.Count == 0 ? "1" : string.Join('*', above);
        return below switch
        {
            [] => numerator,
            [string only] => $"{numerator}/{only}",
            _ => $"{numerator}/({string.Join('*', below)})",
        };
    }

    private static long Packed(double[] powers)
    {
        long packed = 0;
        foreach (double power in powers)
        {
            if (!double.IsInteger(power) || Math.Abs(power) > sbyte.MaxValue)
                return NotPacked;
            packed = packed << 8 | (byte)(int)power;
        }

        return packed;
    }

    private static string Exponent(double power) => DenominatorOf(power) switch
    {
        1 when power == 1 => "",
        1 => "^" + power.ToString(CultureInfo.InvariantCulture),
        int denominator => FormattableString.Invariant($"^({Math.Round(power * denominator)}/{denominator})"),
    };

    // Zero if there is none.
    private static int DenominatorOf(double power)
    {
        for (int denominator = 1; denominator <= LargestDenominator; denominator++)
        {
            if (Math.Abs(power * denominator - Math.Round(power * denominator)) <= Tolerance)
                return denominator;
        }

        return 0;
    }

    private bool HasPowersOf(Dimension other)
    {
        for (int k = 0; k < Bases; k++)
        {
            if (!(Math.Abs(_powers[k] - other._powers[k]) <= Tolerance))
                return false;
        }

        return true;
    }
}
