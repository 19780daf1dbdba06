using System.Globalization;
using System.Numerics;

namespace ExprSolve.Printing;

/// <summary>
/// A fraction in lowest terms. A double stands for the decimal that it prints as, so that 3 × 0.1 is 0.3 and 1.1 − 1 is 0.1.
/// </summary>
internal readonly record struct Rational
{
    // Past this many bits above and below the line, a fraction is rounded to a double. That keeps each operation quick.
    private const int MostBits = 160;

    private Rational(BigInteger top, BigInteger bottom)
    {
        BigInteger divisor = bottom.IsOne ? bottom : BigInteger.GreatestCommonDivisor(top, bottom) * bottom.Sign;
        (Top, Bottom) = divisor.IsOne ? (top, bottom) : (top / divisor, bottom / divisor);
    }

    public static Rational Zero => new(0, 1);

    public static Rational One => new(1, 1);

    public static Rational Half => new(1, 2);

    public BigInteger Top { get; }

    public BigInteger Bottom { get; }

    public int Sign => Top.Sign;

    public bool IsInteger => Bottom.IsOne;

    public Rational Abs => Sign < 0 ? -this : this;

    public Rational Reciprocal => new(Bottom, Top);

    /// <summary>Whether it is well inside the range of doubles.</summary>
    public bool IsInRange => Math.Abs(Top.GetBitLength() - Bottom.GetBitLength()) < 1000;

    /// <summary>Whether it is a decimal of at most 15 significant digits.</summary>
    public bool IsShortDecimal =>
        IsInRange && Of(double.Parse(ToDouble().ToString("E14", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture)) == this;

    public static Rational operator -(Rational a) => new(-a.Top, a.Bottom);

    public static Rational operator +(Rational a, Rational b) =>
        new Rational(a.Top * b.Bottom + b.Top * a.Bottom, a.Bottom * b.Bottom).Shortened();

    public static Rational operator *(Rational a, Rational b) => new Rational(a.Top * b.Top, a.Bottom * b.Bottom).Shortened();

    /// <param name="value">A finite double.</param>
    public static Rational Of(double value)
    {
        if (double.IsInteger(value) && Math.Abs(value) < 1e15)
            return new((long)value, 1);
        string[] parts = value.ToString("R", CultureInfo.InvariantCulture).Split('E');
        int point = parts[0].IndexOf('.');
        int exponent = parts.Length > 1 ? int.Parse(parts[1], CultureInfo.InvariantCulture) : 0;
        exponent -= point < 0 ? 0 : parts[0].Length - point - 1;
        var digits = BigInteger.Parse(parts[0].Replace(".", ""), CultureInfo.InvariantCulture);
        return exponent < 0 ? new(digits, BigInteger.Pow(10, -exponent)) : new(digits * BigInteger.Pow(10, exponent), 1);
    }

    /// <param name="exponent">Not negative if this is zero.</param>
    public Rational Pow(int exponent) =>
        exponent < 0
            ? Reciprocal.Pow(-exponent)
            : new Rational(BigInteger.Pow(Top, exponent), BigInteger.Pow(Bottom, exponent)).Shortened();

    public double ToDouble()
    {
        if (Top.GetBitLength() <= 53 && Bottom.GetBitLength() <= 53)
            return (double)Top / (double)Bottom;

        // The quotient to some 40 digits, which parsing then rounds correctly.
        int scale = Math.Max(0, 40 - (int)((Top.GetBitLength() - Bottom.GetBitLength()) * 0.30103));
        BigInteger digits = Top * BigInteger.Pow(10, scale) / Bottom;
        return double.Parse(string.Create(CultureInfo.InvariantCulture, $"{digits}e-{scale}"), CultureInfo.InvariantCulture);
    }

    private Rational Shortened() => Math.Min(Top.GetBitLength(), Bottom.GetBitLength()) > MostBits && IsInRange ? Of(ToDouble()) : this;
}
