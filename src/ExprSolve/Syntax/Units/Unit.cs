using ExprSolve.Numerics.Special;

namespace ExprSolve.Syntax.Units;

/// <summary>What a unit says beyond its dimension. The warnings about angles, speeds and temperatures read these.</summary>
[Flags]
internal enum UnitTraits : byte
{
    None = 0,

    /// <summary>An angle in degrees or their parts.</summary>
    Degrees = 1,

    /// <summary>Whole turns, as in <c>rpm</c>. A turn is 2π.</summary>
    Turns = 2,

    /// <summary>Cycles, as in <c>Hz</c>. A cycle is 1.</summary>
    Cycles = 4,

    Radians = 8,

    /// <summary>Divided by <c>degC</c> or <c>degF</c>, and so meant for a difference of temperatures.</summary>
    PerDegree = 16,

    /// <summary>A difference of temperatures.</summary>
    Difference = 32,

    Angle = Degrees | Turns | Radians,
}

/// <summary>A unit of measure, in which the number x stands for (x + Zero)·Scale in SI. Immutable.</summary>
internal sealed class Unit(
    string text, Dimension dimension, DoubleDouble scale, UnitTraits traits = UnitTraits.None, DoubleDouble zero = default)
{
    /// <summary>As it was written, without the brackets.</summary>
    public string Text => text;

    public Dimension Dimension => dimension;

    /// <summary>It has the digits of two doubles, so that a ratio of two scales is right to the last digit of one.</summary>
    public DoubleDouble Scale => scale;

    public DoubleDouble Zero => zero;

    public UnitTraits Traits => traits;

    /// <summary>Whether it is a temperature whose zero is not the absolute one.</summary>
    public bool HasOffset => zero.Value != 0;

    /// <summary>Whether it is a pure number other than 1, such as <c>%</c> or <c>deg</c>. No check can miss that it was left out.</summary>
    public bool IsScaledNumber => dimension.IsNone && scale.Value != 1;

    public bool IsPercent => text is "%" or "percent";

    /// <summary>Whether it is a rate such as 1/min, which does not say what it counts.</summary>
    public bool IsPlainRate => traits == UnitTraits.None && dimension.IsSameAs(Dimension.Rate);

    /// <summary>The unit in which a difference of two values in this one has the same number.</summary>
    public Unit AsDifference => !HasOffset ? this
        : new Unit(scale.Value == 1 ? "K" : "delta_degF", dimension, scale, UnitTraits.Difference);

    /// <summary>The unit of a derivative; null stands for a pure number.</summary>
    public static string? Quotient(string? above, string? below)
    {
        if (above == below || below is null)
            return above == below ? null : above;
        return $"{above ?? "1"}/{(below.Any("*/·⋅ .-".Contains) ? $"({below})" : below)}";
    }

    /// <summary>Whether it has any of them.</summary>
    public bool Has(UnitTraits any) => (traits & any) != 0;

    /// <summary>Why a value in this unit cannot be given in another; null if it can.</summary>
    public string? ObjectionTo(Unit other)
    {
        if (!dimension.IsSameAs(other.Dimension))
            return $"A value in {this} cannot be given in {other}, which has another dimension.";
        return Mismatch(this, other) ?? Mismatch(other, this);
    }

    public Unit Named(string other) => new(other, dimension, scale, traits, zero);

    public override string ToString() => text;

    private static string? Mismatch(Unit one, Unit other)
    {
        if (one.HasOffset && other.Has(UnitTraits.Difference))
        {
            return $"A value in {one} is a temperature, and this one in {other} is a difference. Write both as one or the other: " +
                $"a difference in {one} is {(one.Scale.Value == 1 ? "delta_degC" : "delta_degF")}.";
        }

        if (one.Has(UnitTraits.Cycles) && other.Has(UnitTraits.Angle))
            return $"A value in {one} counts cycles and one in {other} an angle, which differ by 2π. Divide or multiply by 1 [rev].";
        return one.IsPlainRate && other.Has(UnitTraits.Turns)
            ? $"Beside {other}, {one} could count turns or radians, which differ by 2π. Write rpm, rev/s or rad/s."
            : null;
    }
}
