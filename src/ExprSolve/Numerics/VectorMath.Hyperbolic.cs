using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Lanes = System.Runtime.Intrinsics.Vector512<double>;

namespace ExprSolve.Numerics;

// sinh, cosh and tanh to within 4 ulps, from m = eˣ − 1, which keeps its digits at a small x.
internal static unsafe partial class VectorMath
{
    // From here on tanh rounds to 1.
    private const double TanhIsOne = 20;

    /// <summary>sinh |x| = (m + m/(m + 1))/2 with m = e^|x| − 1.</summary>
    [MethodImpl(Hot)]
    public static void Sinh(double* a, double* b, double* result, int count)
    {
        Lanes usual = Lanes.AllBitsSet;
        for (nint i = 0; i < count; i += Width)
        {
            Lanes x = Vector512.Load(a + i), size = Vector512.Abs(x);
            Lanes m = Expm1(size);
            Vector512.CopySign(0.5 * (m + m / (m + Lanes.One)), x).Store(result + i);
            usual &= Vector512.LessThan(size, Vector512.Create(LargestExponent));
        }

        if (!AllAre(usual))
            Patch(&Math.Sinh, -LargestExponent, LargestExponent, a, result, count);
    }

    /// <summary>cosh x = (e + 1/e)/2 with e = e^|x|.</summary>
    [MethodImpl(Hot)]
    public static void Cosh(double* a, double* b, double* result, int count)
    {
        Lanes usual = Lanes.AllBitsSet;
        for (nint i = 0; i < count; i += Width)
        {
            Lanes x = Vector512.Load(a + i), size = Vector512.Abs(x);
            Lanes e = Expm1(size) + Lanes.One;
            (0.5 * (e + Lanes.One / e)).Store(result + i);
            usual &= Vector512.LessThan(size, Vector512.Create(LargestExponent));
        }

        if (!AllAre(usual))
            Patch(&Math.Cosh, -LargestExponent, LargestExponent, a, result, count);
    }

    /// <summary>tanh |x| = m/(m + 2) with m = e^(2·|x|) − 1.</summary>
    [MethodImpl(Hot)]
    public static void Tanh(double* a, double* b, double* result, int count)
    {
        for (nint i = 0; i < count; i += Width)
        {
            Lanes x = Vector512.Load(a + i);
            Lanes m = Expm1(2 * Vector512.Min(Vector512.Abs(x), Vector512.Create(TanhIsOne)));
            Vector512.CopySign(m / (m + Vector512.Create(2.0)), x).Store(result + i);
        }
    }

    // eˣ − 1 = 2ⁿ·(eʳ − 1) + (2ⁿ − 1).
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes Expm1(Lanes x)
    {
        Lanes reduced = ReducedExpm1(x, out Vector512<long> exponent);
        Lanes scale = Scaled(Lanes.One, exponent);
        return Vector512.MultiplyAddEstimate(scale, reduced, scale - Lanes.One);
    }
}
