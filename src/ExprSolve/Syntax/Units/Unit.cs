using ExprSolve.Numerics.Special;

namespace ExprSolve.Syntax.Units;

/// <summary>What a unit or a value says beyond its dimension. The warnings about angles, speeds and temperatures read these.</summary>
[Flags]
internal enum Traits : short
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

    // The rest belong to values, and to no unit.
    TimesPi = 64,
    OverPi = 128,

    /// <summary>A pure number that counts degrees, as the result of <c>asind</c> does.</summary>
    CountOfDegrees = 256,
}

/// <summary>A unit of measure, in which the number x stands for (x + Zero)·Scale in SI. Immutable.</summary>
internal sealed class Unit(string text, Dimension dimension, DoubleDouble scale, Traits traits = Traits.None, DoubleDouble zero = default)
{
    /// <summary>As it was written, without the brackets.</summary>
    public string Text => text;

    public Dimension Dimension => dimension;

    /// <summary>It has the digits of two doubles, so that a ratio of two scales is right to the last digit of one.</summary>
    public DoubleDouble Scale => scale;

    public DoubleDouble Zero => zero;

    public Traits Traits => traits;

    /// <summary>Whether it is a temperature whose zero is not the absolute one.</summary>
    public bool HasOffset => zero.Value != 0;

    /// <summary>Whether it is a pure number other than 1, such as <c>%</c> or <c>deg</c>. No check can miss that it was left out.</summary>
    public bool IsScaledNumber => dimension.IsNone && scale.Value != 1;

    /// <summary>The unit in which a difference of two values in this one has the same number.</summary>
    public Unit AsDifference => !HasOffset ? this
        : new Unit(scale.Value == 1 ? "K" : "delta_degF", dimension, scale, Traits.Difference);

    /// <summary>The unit of a derivative; null stands for a pure number.</summary>
    public static string? Quotient(string? above, string? below)
    {
        if (above == below || below is null)
            return above == below ? null : above;
        return $"{above ?? "1"}/{(below.Any("*/·⋅ .-".Contains) ? $"({below})" : below)}";
    }

    /// <summary>Why a value in this unit cannot be given in another; null if it can.</summary>
    public string? ObjectionTo(Unit other)
    {
        Traits both = traits | other.Traits;
        if (!dimension.IsSameAs(other.Dimension))
            return $"A value in {this} cannot be given in {other}, which has another dimension.";
        if ((HasOffset || other.HasOffset) && (both & Traits.Difference) != 0)
            return $"One of {this} and {other} is a temperature, and the other a difference. Write both as one or the other.";
        return (both & Traits.Cycles) != 0 && (both & (Traits.Turns | Traits.Radians | Traits.Degrees)) != 0
            ? $"One of {this} and {other} counts cycles and the other an angle, which differ by 2π. Convert it yourself."
            : null;
    }

    public Unit Named(string other) => new(other, dimension, scale, traits, zero);

    public override string ToString() => text;
}
