using ExprSolve.Syntax.Units;

namespace ExprSolve.Binding.Dimensions;

/// <summary>What a value with the dimension of a temperature is.</summary>
internal enum TemperatureKind : byte
{
    /// <summary>The text does not say, as for a value in K.</summary>
    Unknown,

    /// <summary>A point on a scale, such as 20 degC.</summary>
    Point,

    /// <summary>The distance between two points.</summary>
    Difference,

    /// <summary>A sum or a multiple of points, which depends on where the scale has its zero.</summary>
    Neither,
}

/// <summary>
/// What the text of a term says about its <see cref="TemperatureKind"/>. <see cref="TemperatureLevels.KindOf"/> adds what the rest of the
/// model says.
/// </summary>
/// <param name="Weight">
/// The sum of the coefficients of its points, as of an affine combination: 1 for a point, 0 for a difference, 2 for a sum of two points.
/// It is NaN where the text does not say.
/// </param>
/// <param name="Level">A class of <see cref="TemperatureLevels"/> that it is a member of, or differs from by a difference.</param>
internal readonly record struct TemperatureForm(float Weight, int Level = TemperatureForm.NoLevel)
{
    /// <summary>No class, and the class of the points.</summary>
    public const int NoLevel = 0, Absolute = 1;

    // Weights such as 0.3 and 0.7 add up to 1 within this.
    private const float Tolerance = 1e-4f;

    public static TemperatureForm Unknown => new(float.NaN);

    public static TemperatureForm Point => new(1, Absolute);

    public static TemperatureForm Difference => new(0);

    /// <summary>If it is a − b for two classes, that of a.</summary>
    public int Minuend { get; init; }

    /// <summary>That of b.</summary>
    public int Subtrahend { get; init; }

    /// <summary>If it is a point plus a member of a class, that class, which should not turn out to be of points.</summary>
    public int Addend { get; init; }

    /// <summary>If it is a name that reads as a difference, as dT does, its number among those.</summary>
    public int NamedDifference { get; init; }

    public TemperatureKind Kind => float.IsNaN(Weight) ? TemperatureKind.Unknown
        : IsPoint ? TemperatureKind.Point
        : IsDifference ? TemperatureKind.Difference
        : TemperatureKind.Neither;

    public bool IsKnown => !float.IsNaN(Weight);

    public bool IsPoint => Weighs(1);

    public bool IsDifference => Weighs(0);

    public static TemperatureForm Of(Unit unit) => unit.HasOffset ? Point
        : unit.Has(UnitTraits.Difference) && unit.Dimension.IsSameAs(Dimension.Temperature) ? Difference
        : Unknown;

    public static TemperatureForm Weighing(float weight) => new(weight, Math.Abs(weight - 1) <= Tolerance ? Absolute : NoLevel);

    public bool Weighs(float weight) => Math.Abs(Weight - weight) <= Tolerance;
}
