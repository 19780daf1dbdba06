using ExprSolve.Syntax.Units;

namespace ExprSolve.Binding.Dimensions;

/// <summary>How a <see cref="Term"/> is made.</summary>
[Flags]
internal enum Makeup : byte
{
    None = 0,

    /// <summary>Of numbers and loop indices alone, so that a declaration may read it in its own unit.</summary>
    Bare = 1,

    /// <summary>It is zero or infinite, and so fits any dimension.</summary>
    Wild = 2,

    /// <summary>It is a number or a name with a unit, which is its <see cref="Term.Hint"/>, and nothing more.</summary>
    Direct = 4,

    /// <summary>Its <see cref="Term.Number"/> holds for one choice of the params and unknowns only.</summary>
    Changeable = 8,
}

/// <summary>What the check of units knows of an expression. All the elements of an array share one.</summary>
internal struct Term(DimensionForm form, Makeup makeup = Makeup.None)
{
    public DimensionForm Form = form;
    public Makeup Makeup = makeup;
    public Traits Traits;

    /// <summary>A unit of one of its parts. If that has the dimension of the whole, it is the one to show it in.</summary>
    public Unit? Hint;

    /// <summary>Its value, for use as an exponent or a weight; NaN unless that is one known number.</summary>
    public double Number = double.NaN;

    public Warmth Warmth = Warmth.Unknown;

    public TextSpan Span;

    /// <summary>Its last instruction, after which its value is on top of the binder's stack.</summary>
    public int Address;

    public readonly bool IsWild => Has(Makeup.Wild);

    /// <summary>The unit that it is written with, if it is <see cref="Makeup.Direct"/>.</summary>
    public readonly Unit? DirectUnit => Has(Makeup.Direct) ? Hint : null;

    /// <summary>Its value if nothing can change that, and else NaN.</summary>
    public readonly double Constant => Has(Makeup.Changeable) ? double.NaN : Number;

    public static Term Pure => new(DimensionForm.Pure);

    public static Term OfNumber(double number) =>
        new(DimensionForm.Pure, number == 0 || double.IsInfinity(number) ? Makeup.Bare | Makeup.Wild : Makeup.Bare) { Number = number };

    public static Term OfUnit(Unit unit, TextSpan span = default) =>
        new(new DimensionForm(unit.Dimension), Makeup.Direct) { Hint = unit, Traits = unit.Traits, Warmth = Warmth.Of(unit), Span = span };

    public readonly bool Has(Makeup makeup) => (Makeup & makeup) != 0;

    public readonly bool Has(Traits traits) => (Traits & traits) != 0;

    /// <summary>Whether a declaration reads it in its unit. <c>pi/2</c> and <c>30°</c> are radians, also for a name in degrees.</summary>
    public readonly bool IsBareIn(Unit unit) => Has(Makeup.Bare) && !(unit.Dimension.IsNone && Has(Traits.TimesPi | Traits.Degrees));
}
