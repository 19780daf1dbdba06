using ExprSolve.Syntax.Units;

namespace ExprSolve.Binding.Dimensions;

/// <summary>Whether a term is a temperature or a difference of two, which its dimension does not tell.</summary>
/// <param name="Weight">
/// How often it holds the zero of its scale: 1 for a temperature in degC or degF, 0 for a difference, 2 for a sum of two temperatures. It
/// is NaN where the text does not say, as for a value in K.
/// </param>
/// <param name="Level">A class of <see cref="TemperatureLevels"/> that it is a member of, or differs from by a difference.</param>
/// <param name="Minuend">If it is a − b for two such classes, that of a.</param>
/// <param name="Subtrahend">That of b.</param>
internal readonly record struct Warmth(
    float Weight, int Level = Warmth.NoLevel, int Minuend = Warmth.NoLevel, int Subtrahend = Warmth.NoLevel)
{
    public const int NoLevel = 0, Absolute = 1;

    // Weights such as 0.3 and 0.7 add up to 1 within this.
    private const float Tolerance = 1e-4f;

    public static Warmth Unknown => new(float.NaN);

    public bool IsTemperature => Weighs(1);

    public bool IsDifference => Weighs(0);

    /// <summary>Whether it is known to be neither.</summary>
    public bool IsNeither => !float.IsNaN(Weight) && !IsTemperature && !IsDifference;

    public static Warmth Of(Unit unit) => unit.HasOffset ? Weighing(1)
        : (unit.Traits & Traits.Difference) != 0 && unit.Dimension.IsSameAs(Dimension.Temperature) ? Weighing(0)
        : Unknown;

    public static Warmth Weighing(float weight) => new(weight, Math.Abs(weight - 1) <= Tolerance ? Absolute : NoLevel);

    public bool Weighs(float weight) => Math.Abs(Weight - weight) <= Tolerance;
}
