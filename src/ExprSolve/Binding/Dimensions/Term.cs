using ExprSolve.Syntax.Units;

namespace ExprSolve.Binding.Dimensions;

/// <summary>What a <see cref="Term"/> is made of.</summary>
[Flags]
internal enum TermFlags : short
{
    None = 0,

    /// <summary>Of numbers and loop indices alone, so that a declaration may read it in its own unit.</summary>
    Bare = 1,

    /// <summary>It is zero or infinite, and so fits any dimension.</summary>
    AnyDimension = 2,

    /// <summary>It is a number or a name with a unit, which is its <see cref="Term.Hint"/>, and nothing more.</summary>
    Direct = 4,

    /// <summary>Its <see cref="Term.Number"/> holds for one choice of the params and unknowns only.</summary>
    Changeable = 8,

    /// <summary>It reads an unknown.</summary>
    Varies = 16,

    /// <summary>It reads a value in degC or degF, whose offset no subtraction has taken out.</summary>
    Offset = 32,

    /// <summary>It is a name whose value was computed with such an offset, which the name's own unit cannot take out.</summary>
    ComputedOffset = 64,

    /// <summary>It is a percentage that has not been multiplied by the value which it is a share of.</summary>
    Percentage = 128,

    /// <summary>It has a factor in a unit such as 1/degC, which is meant for a difference of temperatures.</summary>
    PerDegree = 256,

    /// <summary>It has a factor per mole, such as the gas constant.</summary>
    PerMole = 512,

    /// <summary>What a product has if any factor has it.</summary>
    OfFactors = PerDegree | PerMole,

    /// <summary>What a result has if any operand has it, whatever the operation.</summary>
    Inherited = Varies | Offset,
}

/// <summary>What the check of units knows of an expression. All the elements of an array share one.</summary>
internal struct Term(DimensionForm form, TermFlags flags = TermFlags.None)
{
    public DimensionForm Form = form;
    public TermFlags Flags = flags;
    public AngleForm Angle;
    public TemperatureForm Temperature = TemperatureForm.Unknown;

    /// <summary>A unit of one of its parts. If that has the dimension of the whole, it is the one to show it in.</summary>
    public Unit? Hint;

    /// <summary>The unit that its writer thinks of it in, if that is a pure number other than 1, such as deg or %.</summary>
    public Unit? ScaledUnit;

    /// <summary>Its value, for use as an exponent or a weight; NaN unless that is one known number.</summary>
    public double Number = double.NaN;

    /// <summary>
    /// Its value with the params as written, if it is arithmetic on numbers and params with no unit and no π; else NaN. Of several values,
    /// such as the items of a list, it is the largest.
    /// </summary>
    public double PlainNumber = double.NaN;

    public TextSpan Span;

    /// <summary>Its last instruction, after which its value is on top of the binder's stack.</summary>
    public int Address;

    /// <inheritdoc cref="TermFlags.AnyDimension"/>
    public readonly bool FitsAny => Has(TermFlags.AnyDimension);

    /// <summary>Whether it has an angle, a rate, π or a unit such as % in it. Most terms have none, and are spared those rules.</summary>
    public readonly bool MayBeScaled => Angle.Kind != AngleKind.None || Angle.PowerOfPi != 0 || ScaledUnit is not null;

    /// <summary>The unit that it is written with, if it is <see cref="TermFlags.Direct"/>.</summary>
    public readonly Unit? DirectUnit => Has(TermFlags.Direct) ? Hint : null;

    /// <summary>Its value if nothing can change that, and else NaN.</summary>
    public readonly double Constant => Has(TermFlags.Changeable) ? double.NaN : Number;

    public static Term Pure => new(DimensionForm.Pure);

    public static bool FitsAnyDimension(double number) => number == 0 || double.IsInfinity(number);

    public static Term OfNumber(double number) =>
        new(DimensionForm.Pure, FitsAnyDimension(number) ? TermFlags.Bare | TermFlags.AnyDimension : TermFlags.Bare)
        {
            Number = number,
            PlainNumber = number,
        };

    /// <summary>For π and the sign °.</summary>
    public static Term OfAngle(double number, AngleForm angle) =>
        new(DimensionForm.Pure, TermFlags.Bare) { Number = number, Angle = angle };

    public static Term OfUnit(Unit unit, TextSpan span = default) => new(new DimensionForm(unit.Dimension), FlagsOf(unit))
    {
        Hint = unit,
        ScaledUnit = unit.IsScaledNumber ? unit : null,
        Angle = AngleForm.Of(unit),
        Temperature = TemperatureForm.Of(unit),
        Span = span,
    };

    /// <summary>Whether it has any of them.</summary>
    public readonly bool Has(TermFlags flags) => (Flags & flags) != 0;

    /// <summary>Whether a declaration reads it in its unit. <c>pi/2</c> and <c>30°</c> are radians, also for a name in degrees.</summary>
    public readonly bool IsBareIn(Unit unit) =>
        Has(TermFlags.Bare) && !(unit.Dimension.IsNone && (Angle.PowerOfPi > 0 || Angle.Kind == AngleKind.Degrees));

    private static TermFlags FlagsOf(Unit unit) => TermFlags.Direct
        | (unit.HasOffset ? TermFlags.Offset : 0)
        | (unit.IsPercent ? TermFlags.Percentage : 0)
        | (unit.Has(UnitTraits.PerDegree) ? TermFlags.PerDegree : 0)
        | (unit.Dimension.PowerOfMole < 0 ? TermFlags.PerMole : 0);
}
