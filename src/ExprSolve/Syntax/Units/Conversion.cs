using ExprSolve.Numerics.Special;

namespace ExprSolve.Syntax.Units;

/// <summary>A constant of a <see cref="Conversion"/>: the nearest double, and whether that is the number itself.</summary>
internal readonly struct ConversionConstant(DoubleDouble number)
{
    // A scale is a ratio of short decimals, found to 31 digits. One that comes this near to a double is that double.
    private const double Noise = 1e-27;

    public double Value => number.Value;

    public bool IsExact => Math.Abs(number.Rest) <= Noise * Math.Abs(number.Value);
}

/// <summary>
/// Takes a number from one unit to another as (x + Before)·Factor + After. Of the forms that do so it has the one with exact constants, if
/// there is one, so that 50 mm is 0.05 m and 212 °F is 100 °C to the last digit. Immutable.
/// </summary>
internal sealed class Conversion
{
    /// <param name="from">Null for SI.</param>
    /// <param name="to">Null for SI.</param>
    /// <param name="isDifference">Whether the number is a difference of two values, to which no offset applies.</param>
    public Conversion(Unit? from, Unit? to, bool isDifference = false)
    {
        DoubleDouble ratio = (from?.Scale ?? 1) / (to?.Scale ?? 1);
        Divides = !new ConversionConstant(ratio).IsExact && new ConversionConstant(1 / ratio).IsExact;
        Factor = new ConversionConstant(Divides ? 1 / ratio : ratio);
        DoubleDouble fromZero = from?.Zero ?? 0, toZero = to?.Zero ?? 0;
        if (isDifference || fromZero.Value == toZero.Value)
            return;
        var after = new ConversionConstant(fromZero * ratio - toZero);
        if (fromZero.Value == 0 || after.IsExact)
            After = after;
        else
            Before = new ConversionConstant(fromZero - toZero / ratio);
    }

    public ConversionConstant Before { get; }

    public ConversionConstant Factor { get; }

    /// <summary>Whether to divide by <see cref="Factor"/>, and not multiply.</summary>
    public bool Divides { get; }

    public ConversionConstant After { get; }

    public bool Shifts => Before.Value != 0 || After.Value != 0;

    public bool IsIdentity => Factor.Value == 1 && !Shifts;

    public double Apply(double number) =>
        (Divides ? (number + Before.Value) / Factor.Value : (number + Before.Value) * Factor.Value) + After.Value;
}
