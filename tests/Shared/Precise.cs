using System.Numerics;

namespace ExprSolve.Testing;

/// <summary>A binary floating-point number with 320 bits and no limit on its exponent. It shares no code with the product.</summary>
internal readonly struct Precise
{
    public const int Bits = 320;

    private readonly BigInteger _mantissa;
    private readonly int _exponent;

    private Precise(BigInteger mantissa, int exponent)
    {
        int excess = mantissa.IsZero ? 0 : (int)BigInteger.Abs(mantissa).GetBitLength() - Bits;
        _mantissa = excess > 0 ? mantissa.Sign * (BigInteger.Abs(mantissa) >> excess) : mantissa << -excess;
        _exponent = mantissa.IsZero ? 0 : exponent + excess;
    }

    public int Sign => _mantissa.Sign;

    /// <summary>The e with 2^(e−1) ≤ |x| &lt; 2^e.</summary>
    public int Order => Sign == 0 ? int.MinValue / 2 : _exponent + Bits;

    public Precise Abs => Sign < 0 ? -this : this;

    public Precise Floor => _exponent >= 0 ? this : new(_mantissa >> Math.Min(-_exponent, Bits + 1), 0);

    public static implicit operator Precise(double value)
    {
        int exponent = value == 0 ? 0 : Math.ILogB(value) - 52;
        return new(new BigInteger(Math.ScaleB(value, -exponent)), exponent);
    }

    public static Precise operator -(Precise a) => new(-a._mantissa, a._exponent);

    public static Precise operator +(Precise a, Precise b)
    {
        if (a.Order < b.Order)
            (a, b) = (b, a);
        return a.Order - b.Order > 2 * Bits ? a : new((a._mantissa << (a._exponent - b._exponent)) + b._mantissa, b._exponent);
    }

    public static Precise operator -(Precise a, Precise b) => a + -b;

    public static Precise operator *(Precise a, Precise b) => new(a._mantissa * b._mantissa, a._exponent + b._exponent);

    public static Precise operator /(Precise a, Precise b) =>
        new((a._mantissa << (Bits + 2)) / b._mantissa, a._exponent - b._exponent - Bits - 2);

    public static bool operator <(Precise a, Precise b) => (a - b).Sign < 0;

    public static bool operator >(Precise a, Precise b) => b < a;

    public Precise Scaled(int twos) => new(_mantissa, _exponent + twos);

    /// <summary>A double within one ulp.</summary>
    public double ToDouble() => Math.ScaleB((double)(_mantissa >> (Bits - 62)), _exponent + Bits - 62);

    /// <summary>The largest double that is not above this number, after allowing for this type's own rounding.</summary>
    public double Below()
    {
        Precise slack = this + Abs.Scaled(-200);
        double value = Math.Clamp(ToDouble(), double.MinValue, double.MaxValue);
        while (value < double.MaxValue && !(slack < Math.BitIncrement(value)))
            value = Math.BitIncrement(value);
        while (value >= double.MinValue && slack < value)
            value = Math.BitDecrement(value);
        return value;
    }

    public double Above() => -(-this).Below();

    public Precise Sqrt()
    {
        if (Sign == 0)
            return this;
        int half = Order / 2;
        Precise scaled = Scaled(-2 * half), root = Math.Sqrt(scaled.ToDouble());
        for (int step = 0; step < 4; step++)
            root = (root + scaled / root).Scaled(-1);
        return root.Scaled(half);
    }
}
