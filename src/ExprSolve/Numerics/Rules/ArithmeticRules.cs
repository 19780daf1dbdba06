namespace ExprSolve.Numerics.Rules;

/// <summary>The interval rules of the four operations, the sign change and hypot.</summary>
internal static class ArithmeticRules
{
    public static IntervalRule Add => new()
    {
        Value = (a, b) => a + b,
        InverseA = (a, b, v) => v - b,
        InverseB = (a, b, v) => v - a,
        SlopeA = (a, b, v) => 1,
        SlopeB = (a, b, v) => 1,
    };

    public static IntervalRule Subtract => new()
    {
        Value = (a, b) => a - b,
        InverseA = (a, b, v) => v + b,
        InverseB = (a, b, v) => a - v,
        SlopeA = (a, b, v) => 1,
        SlopeB = (a, b, v) => -1,
    };

    public static IntervalRule Negate => new() { Value = (a, b) => -a, InverseA = (a, b, v) => -v, SlopeA = (a, b, v) => -1 };

    public static IntervalRule Multiply => new()
    {
        Value = (a, b) => a * b,
        InverseA = (a, b, v) => a.AsFactor(v, b),
        InverseB = (a, b, v) => b.AsFactor(v, a),
        SlopeA = (a, b, v) => b,
        SlopeB = (a, b, v) => a,
    };

    public static IntervalRule Divide => new()
    {
        Value = (a, b) => a / b,
        InverseA = (a, b, v) => v * b,
        InverseB = (a, b, v) => b.AsFactor(a, v),
        SlopeA = (a, b, v) => 1 / b,
        SlopeB = (a, b, v) => -v / b,
    };

    public static IntervalRule Hypot => new()
    {
        Value = (a, b) => Interval.NonNegative & new Interval(
            Rounding.LibraryDown(QuickHypot(a.Mignitude, b.Mignitude)),
            a.IsZero && b.IsZero ? 0 : Rounding.LibraryUp(QuickHypot(a.Magnitude, b.Magnitude))),
        InverseA = (a, b, v) => a.WithAbs((v.Squared() - b.Squared()).Sqrt()),
        InverseB = (a, b, v) => b.WithAbs((v.Squared() - a.Squared()).Sqrt()),
        SlopeA = (a, b, v) => Cosine(a, v),
        SlopeB = (a, b, v) => Cosine(b, v),
    };

    // Within two ulps. Only squares that leave the range of doubles need the library's rescaling, which takes several times as long.
    private static double QuickHypot(double a, double b) =>
        a * a + b * b is > Rounding.Underflow and <= double.MaxValue and double squares ? Math.Sqrt(squares) : double.Hypot(a, b);

    private static Interval Cosine(Interval side, Interval hypotenuse) =>
        new Interval(-1, 1) & (hypotenuse.Lo > 0 ? side / hypotenuse : Interval.Entire);
}
