using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Lanes = System.Runtime.Intrinsics.Vector512<double>;

namespace ExprSolve.Numerics;

/// <summary>
/// The SIMD forms of operations. Each computes a count of values, a multiple of <see cref="Width"/>, from blocks of operands.
/// The runtime runs a 512-bit vector as two or four narrower ones where the machine has no such registers. The result of a function
/// must not overlap its operand, which a lane outside the usual range reads again.
/// </summary>
internal static unsafe partial class VectorMath
{
    /// <summary>The number of doubles in a vector.</summary>
    public const int Width = 8;

    // These loops run only on large models, where waiting for the second tier of the JIT costs more than compiling at once.
    // Inlined, they would use up the caller's allowance for inlining, and the halves of a vector would become calls.
    private const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining;

    [MethodImpl(Hot)]
    public static void Add(double* a, double* b, double* result, int count)
    {
        for (nint i = 0; i < count; i += Width)
            (Vector512.Load(a + i) + Vector512.Load(b + i)).Store(result + i);
    }

    [MethodImpl(Hot)]
    public static void Subtract(double* a, double* b, double* result, int count)
    {
        for (nint i = 0; i < count; i += Width)
            (Vector512.Load(a + i) - Vector512.Load(b + i)).Store(result + i);
    }

    [MethodImpl(Hot)]
    public static void Multiply(double* a, double* b, double* result, int count)
    {
        for (nint i = 0; i < count; i += Width)
            (Vector512.Load(a + i) * Vector512.Load(b + i)).Store(result + i);
    }

    [MethodImpl(Hot)]
    public static void Divide(double* a, double* b, double* result, int count)
    {
        for (nint i = 0; i < count; i += Width)
            (Vector512.Load(a + i) / Vector512.Load(b + i)).Store(result + i);
    }

    [MethodImpl(Hot)]
    public static void Negate(double* a, double* b, double* result, int count)
    {
        for (nint i = 0; i < count; i += Width)
            (-Vector512.Load(a + i)).Store(result + i);
    }

    [MethodImpl(Hot)]
    public static void Sqrt(double* a, double* b, double* result, int count)
    {
        for (nint i = 0; i < count; i += Width)
            Vector512.Sqrt(Vector512.Load(a + i)).Store(result + i);
    }

    /// <summary>Within an ulp. A lane whose squares overflow or underflow goes to the scalar function.</summary>
    [MethodImpl(Hot)]
    public static void Hypot(double* a, double* b, double* result, int count)
    {
        for (nint i = 0; i < count; i += Width)
        {
            Lanes x = Vector512.Load(a + i), y = Vector512.Load(b + i);
            Lanes squares = Vector512.MultiplyAddEstimate(x, x, y * y);
            Vector512.Sqrt(squares).Store(result + i);

            Lanes isUsual = Vector512.GreaterThan(squares, Vector512.Create(Rounding.Underflow)) & Vector512.IsFinite(squares);
            ulong usual = isUsual.ExtractMostSignificantBits();
            if (usual != (1 << Width) - 1)
                PatchHypot(x, y, usual, result + i);
        }
    }

    [MethodImpl(Hot)]
    public static void Abs(double* a, double* b, double* result, int count)
    {
        for (nint i = 0; i < count; i += Width)
            Vector512.Abs(Vector512.Load(a + i)).Store(result + i);
    }

    [MethodImpl(Hot)]
    public static void Min(double* a, double* b, double* result, int count)
    {
        for (nint i = 0; i < count; i += Width)
            Vector512.Min(Vector512.Load(a + i), Vector512.Load(b + i)).Store(result + i);
    }

    [MethodImpl(Hot)]
    public static void Max(double* a, double* b, double* result, int count)
    {
        for (nint i = 0; i < count; i += Width)
            Vector512.Max(Vector512.Load(a + i), Vector512.Load(b + i)).Store(result + i);
    }

    [MethodImpl(Hot)]
    public static void Less(double* a, double* b, double* result, int count)
    {
        for (nint i = 0; i < count; i += Width)
        {
            Lanes x = Vector512.Load(a + i), y = Vector512.Load(b + i);
            Condition(Vector512.LessThan(x, y), Vector512.GreaterThanOrEqual(x, y)).Store(result + i);
        }
    }

    [MethodImpl(Hot)]
    public static void LessEqual(double* a, double* b, double* result, int count)
    {
        for (nint i = 0; i < count; i += Width)
        {
            Lanes x = Vector512.Load(a + i), y = Vector512.Load(b + i);
            Condition(Vector512.LessThanOrEqual(x, y), Vector512.GreaterThan(x, y)).Store(result + i);
        }
    }

    [MethodImpl(Hot)]
    public static void Select(double* condition, double* then, double* otherwise, double* result, int count)
    {
        for (nint i = 0; i < count; i += Width)
        {
            Lanes c = Vector512.Load(condition + i);
            Lanes taken = Vector512.ConditionalSelect(Vector512.Equals(c, c), Vector512.Load(then + i), c);
            Vector512.ConditionalSelect(Vector512.Equals(c, Lanes.Zero), Vector512.Load(otherwise + i), taken).Store(result + i);
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void PatchHypot(Lanes x, Lanes y, ulong usual, double* result)
    {
        for (int lane = 0; lane < Width; lane++)
        {
            if ((usual >> lane & 1) == 0)
                result[lane] = ScalarMath.Hypot(x[lane], y[lane]);
        }
    }

    // 1 where it holds, 0 where it fails, and NaN where it does neither.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes Condition(Lanes holds, Lanes fails) =>
        Vector512.ConditionalSelect(holds, Lanes.One, Vector512.AndNot(Vector512.Create(double.NaN), fails));
}
