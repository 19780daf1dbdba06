using ExprSolve.Syntax.Units;

namespace ExprSolve.Binding.Dimensions;

/// <summary>What an angle or a rate counts. Of two kinds in a product or a sum, the later one here prevails.</summary>
internal enum AngleKind : byte
{
    None,

    /// <summary>A rate with no angle in its unit, as 1/min. It may count turns or radians.</summary>
    Rate,

    /// <summary>Cycles, as in Hz. A cycle is 1.</summary>
    Cycles,

    /// <summary>A pure number that counts degrees, as the result of <c>asind</c> does.</summary>
    CountOfDegrees,

    // From here on the value is in radians, and the kind tells how it was written.
    Radians,
    Degrees,
    Turns,
}

/// <summary>Whether a term is an angle or a count of turns or degrees, which its dimension does not tell.</summary>
/// <param name="Kind">What it counts.</param>
/// <param name="PowerOfPi">1 if it has the factor π, −1 if it has the divisor, and else 0.</param>
internal readonly record struct AngleForm(AngleKind Kind, sbyte PowerOfPi = 0)
{
    public static AngleForm Pi => new(AngleKind.None, 1);

    public bool IsAngle => Kind >= AngleKind.Radians;

    /// <summary>Whether a conversion to radians has been made for it, which its writer may not expect.</summary>
    public bool IsConverted => Kind is AngleKind.Degrees or AngleKind.Turns;

    public static AngleForm Of(Unit unit) => new(
        unit.Has(UnitTraits.Turns) ? AngleKind.Turns
        : unit.Has(UnitTraits.Degrees) ? AngleKind.Degrees
        : unit.Has(UnitTraits.Radians) ? AngleKind.Radians
        : unit.Has(UnitTraits.Cycles) ? AngleKind.Cycles
        : unit.IsPlainRate ? AngleKind.Rate
        : AngleKind.None);

    /// <summary>Of a sum, or of a value that may be either.</summary>
    public AngleForm Or(AngleForm other) => new(Prevailing(other), PowerOfPi != 0 ? PowerOfPi : other.PowerOfPi);

    /// <summary>A count times a turn is an angle, however the count came about: v/(π·d)·1 [rev] has no π left to explain.</summary>
    public AngleForm Times(AngleForm other)
    {
        bool countsTurns = other.Kind == AngleKind.Turns && PowerOfPi < 0;
        return WithPi(Prevailing(other), countsTurns ? 0 : PowerOfPi + other.PowerOfPi);
    }

    /// <summary>A ratio of two angles, or of two rates, is neither.</summary>
    public AngleForm Over(AngleForm other)
    {
        bool cancels = IsAngle ? other.IsAngle : other.Kind != AngleKind.None;
        return WithPi(cancels ? AngleKind.None : Kind, PowerOfPi - other.PowerOfPi);
    }

    // Dividing by π makes a count of an angle, and multiplying by it makes radians of a count.
    private static AngleForm WithPi(AngleKind kind, int power)
    {
        bool isConverted = kind >= AngleKind.Radians ? power < 0 : power > 0;
        return new AngleForm(isConverted ? AngleKind.None : kind, (sbyte)Math.Sign(power));
    }

    private AngleKind Prevailing(AngleForm other) => Kind > other.Kind ? Kind : other.Kind;
}
