using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Lanes = System.Runtime.Intrinsics.Vector512<double>;

namespace ExprSolve.Numerics;

// exp, ln, sin and cos to within 2 ulps, by range reduction and a polynomial. The framework's own vector forms took three to ten times
// as long in these loops. A lane outside the usual range goes to the scalar function, so no lane depends on its neighbours. That is
// done after the loop, because a call inside it would keep the constants out of registers.
// tests/ExprSolve.Tests/Numerics/polynomials.py reads the minimax coefficients from this file, and checks their stated errors.
internal static unsafe partial class VectorMath
{
    // Adding 1.5·2⁵² rounds to a whole number, and leaves that number in the low bits.
    private const double Rounder = 6755399441055744;

    // Each leading piece has 33 bits, so its product with a whole number below 2²⁰ is exact.
    private const double Ln2High = 0.6931471804855391, Ln2Low = 7.440617110012397e-11;
    private const double HalfPiHigh = 1.5707963267341256, HalfPiMiddle = 6.077100506303966e-11, HalfPiLow = 2.0222662487959506e-21;

    // Up to here eˣ and its reciprocal are normal doubles.
    private const double LargestExponent = 700;

    // Between these a double is normal and finite.
    private const double LeastLnOperand = 1e-307, LargestLnOperand = 1e308;

    // Up to here the three pieces of π/2 reduce an angle accurately. Below the second, just under π/4, there is nothing to reduce.
    private const double LargestAngle = 1e5, SmallAngle = 0.785;

    /// <summary>eˣ = 2ⁿ·eʳ with |r| ≤ ½·ln 2.</summary>
    [MethodImpl(Hot)]
    public static void Exp(double* a, double* b, double* result, int count)
    {
        Lanes usual = Lanes.AllBitsSet;
        for (nint i = 0; i < count; i += Width)
        {
            Lanes x = Vector512.Load(a + i);
            usual &= Vector512.LessThan(Vector512.Abs(x), Vector512.Create(LargestExponent));
            Scaled(Lanes.One + ReducedExpm1(x, out Vector512<long> exponent), exponent).Store(result + i);
        }

        if (!AllAre(usual))
            Patch(&Math.Exp, -LargestExponent, LargestExponent, a, result, count);
    }

    /// <summary>ln x = n·ln 2 + ln(1 + f) with 1 + f in [√½, √2), and ln(1 + f) = 2·atanh s with s = f/(2 + f).</summary>
    [MethodImpl(Hot)]
    public static void Ln(double* a, double* b, double* result, int count)
    {
        Lanes usual = Lanes.AllBitsSet;
        for (nint i = 0; i < count; i += Width)
        {
            Lanes x = Vector512.Load(a + i);
            usual &= Vector512.GreaterThan(x, Vector512.Create(LeastLnOperand)) & Vector512.LessThan(x, Vector512.Create(LargestLnOperand));
            Vector512<long> exponent = (x.AsInt64() - Vector512.Create(0.7071067811865476).AsInt64()) >> 52;
            Lanes n = (exponent + Vector512.Create(Rounder).AsInt64()).AsDouble() - Vector512.Create(Rounder);
            Lanes f = (x.AsInt64() - (exponent << 52)).AsDouble() - Lanes.One;
            Lanes s = f / (f + Vector512.Create(2.0)), z = s * s;
            Lanes series = Step(Step(Step(Step(Vector512.Create(2.0 / 21), z, 2.0 / 19), z, 2.0 / 17), z, 2.0 / 15), z, 2.0 / 13);
            series = Step(Step(Step(Step(Step(series, z, 2.0 / 11), z, 2.0 / 9), z, 2.0 / 7), z, 2.0 / 5), z, 2.0 / 3);

            // 2s = f − s·f, which makes the exact f the leading term.
            Lanes small = Vector512.MultiplyAddEstimate(s, Vector512.MultiplyAddEstimate(series, z, -f), n * Ln2Low);
            Vector512.MultiplyAddEstimate(n, Vector512.Create(Ln2High), f + small).Store(result + i);
        }

        if (!AllAre(usual))
            Patch(&Math.Log, LeastLnOperand, LargestLnOperand, a, result, count);
    }

    public static void Sin(double* a, double* b, double* result, int count) => SinCos(a, result, null, count);

    public static void Cos(double* a, double* b, double* result, int count) => SinCos(a, null, result, count);

    /// <summary>Both values for the price of one. Either result may be null.</summary>
    public static void SinCos(double* a, double* sin, double* cos, int count)
    {
        int done = SinCosWhileSmall(a, sin, cos, count);
        if (done < count)
            SinCosFrom(done, a, sin, cos, count);
    }

    // Stops at the first vector with a larger angle. The bits are those of the general loop at n = 0, in half the time.
    [MethodImpl(Hot)]
    private static int SinCosWhileSmall(double* a, double* sin, double* cos, nint count)
    {
        nint i = 0;
        for (; i < count; i += Width)
        {
            Lanes x = Vector512.Load(a + i), z = x * x;
            if (!AllAre(Vector512.LessThan(z, Vector512.Create(SmallAngle * SmallAngle))))
                break;
            if (sin != null)
                (ReducedSin(x, z) | (x & Vector512.Create(-0.0))).Store(sin + i);
            if (cos != null)
                ReducedCos(z).Store(cos + i);
        }

        return (int)i;
    }

    // |x| = n·π/2 + r with |r| ≤ π/4.
    [MethodImpl(Hot)]
    private static void SinCosFrom(nint first, double* a, double* sin, double* cos, int count)
    {
        Lanes usual = Lanes.AllBitsSet;
        for (nint i = first; i < count; i += Width)
        {
            Lanes x = Vector512.Load(a + i), size = Vector512.Abs(x), signBit = Vector512.Create(-0.0);
            usual &= Vector512.LessThan(size, Vector512.Create(LargestAngle));
            Lanes shifted = Step(size, Vector512.Create(2 / Math.PI), Rounder), n = shifted - Vector512.Create(Rounder);
            Lanes r = Reduce(Reduce(Reduce(size, n, HalfPiHigh), n, HalfPiMiddle), n, HalfPiLow), z = r * r;
            Lanes s = ReducedSin(r, z), c = ReducedCos(z);

            // Bit 0 of n swaps the two. Bit 1 of n negates the sine, and bit 1 of n + 1 the cosine.
            Vector512<long> quadrant = shifted.AsInt64();
            Lanes keeps = Vector512.Equals(quadrant & Vector512<long>.One, Vector512<long>.Zero).AsDouble();
            if (sin != null)
                (Vector512.ConditionalSelect(keeps, s, c) ^ (((quadrant << 62).AsDouble() ^ x) & signBit)).Store(sin + i);
            if (cos != null)
                (Vector512.ConditionalSelect(keeps, c, s) ^ (((quadrant + Vector512<long>.One) << 62).AsDouble() & signBit)).Store(cos + i);
        }

        if (AllAre(usual))
            return;
        if (sin != null)
            Patch(&Math.Sin, -LargestAngle, LargestAngle, a, sin, count);
        if (cos != null)
            Patch(&Math.Cos, -LargestAngle, LargestAngle, a, cos, count);
    }

    // sin r = r + r³·P(z) with z = r². P is the minimax polynomial for |r| ≤ π/4, by Remez's method, with a relative error under 2⁻⁵⁶.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes ReducedSin(Lanes r, Lanes z)
    {
        Lanes sum = Step(Step(Vector512.Create(1.589619763243554e-10), z, -2.505074721787491e-8), z, 2.7557313618012083e-6);
        sum = Step(Step(Step(sum, z, -1.9841269829580133e-4), z, 8.333333333322108e-3), z, -0.1666666666666663);
        return Vector512.MultiplyAddEstimate(sum, z * r, r);
    }

    // cos r = 1 − z/2 + z²·P(z), likewise, with an error under 2⁻⁵⁹.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes ReducedCos(Lanes z)
    {
        Lanes sum = Step(Step(Vector512.Create(-1.135851427312352e-11), z, 2.087570042261996e-9), z, -2.755731417629073e-7);
        sum = Step(Step(Step(sum, z, 2.4801587288841587e-5), z, -1.388888888887304e-3), z, 0.041666666666666595);
        return Step(Step(sum, z, -0.5), z, 1);
    }

    // eʳ − 1, and n in the place of a double's exponent, where x = n·ln 2 + r.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes ReducedExpm1(Lanes x, out Vector512<long> exponent)
    {
        Lanes shifted = Step(x, Vector512.Create(1.4426950408889634), Rounder), n = shifted - Vector512.Create(Rounder);
        Lanes r = Reduce(Reduce(x, n, Ln2High), n, Ln2Low), z = r * r;
        exponent = shifted.AsInt64() << 52;

        // The even and the odd part of (eʳ − 1 − r)/r² are two chains that the processor runs side by side. Each is a minimax
        // polynomial, and together they leave eʳ a relative error under 2⁻⁵⁶.
        Lanes even = Step(Step(Vector512.Create(2.7631350026605194e-7), z, 2.4801489722152294e-5), z, 1.3888888947261914e-3);
        Lanes odd = Step(Step(Vector512.Create(2.510904567219575e-8), z, 2.755724417966593e-6), z, 1.9841269886160774e-4);
        even = Step(Step(even, z, 0.041666666666514286), z, 0.5000000000000013);
        odd = Step(Step(odd, z, 8.333333333321615e-3), z, 0.16666666666666677);
        return Vector512.MultiplyAddEstimate(Vector512.MultiplyAddEstimate(odd, r, even), z, r);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes Scaled(Lanes value, Vector512<long> exponent) => (value.AsInt64() + exponent).AsDouble();

    // One step of Horner's rule.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes Step(Lanes sum, Lanes z, double coefficient) =>
        Vector512.MultiplyAddEstimate(sum, z, Vector512.Create(coefficient));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes Reduce(Lanes x, Lanes n, double piece) => Vector512.MultiplyAddEstimate(n, Vector512.Create(-piece), x);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool AllAre(Lanes holds) => holds.ExtractMostSignificantBits() == (1 << Width) - 1;

    // Gives each lane that is not strictly between the limits to the scalar function.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void Patch(delegate*<double, double> scalar, double low, double high, double* a, double* result, int count)
    {
        for (int i = 0; i < count; i++)
        {
            if (!(a[i] > low && a[i] < high))
                result[i] = scalar(a[i]);
        }
    }
}
