using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Lanes = System.Runtime.Intrinsics.Vector512<double>;

namespace ExprSolve.Numerics;

// Several operations in one pass over the lanes, since loads and stores cost more than arithmetic. The signs s, t and u are ±1.
// A product with one is exact, so each form rounds just as its separate operations do, with or without a fused multiply-add.
internal static unsafe partial class VectorMath
{
    /// <summary>s·a·b.</summary>
    [MethodImpl(Hot)]
    public static void Product(double s, double* a, double* b, double* result, nint count)
    {
        Lanes first = Vector512.Create(s);
        for (nint i = 0; i < count; i += Width)
            (first * Vector512.Load(a + i) * Vector512.Load(b + i)).Store(result + i);
    }

    /// <summary>s·a + t·b.</summary>
    [MethodImpl(Hot)]
    public static void Sum(double s, double* a, double t, double* b, double* result, nint count)
    {
        Lanes first = Vector512.Create(s), second = Vector512.Create(t);
        for (nint i = 0; i < count; i += Width)
            Vector512.MultiplyAddEstimate(second, Vector512.Load(b + i), first * Vector512.Load(a + i)).Store(result + i);
    }

    /// <summary>(s·a + t·b) + u·c.</summary>
    [MethodImpl(Hot)]
    public static void SumOfThree(double s, double* a, double t, double* b, double u, double* c, double* result, nint count)
    {
        Lanes first = Vector512.Create(s), second = Vector512.Create(t), third = Vector512.Create(u);
        for (nint i = 0; i < count; i += Width)
        {
            Lanes sum = Vector512.MultiplyAddEstimate(second, Vector512.Load(b + i), first * Vector512.Load(a + i));
            Vector512.MultiplyAddEstimate(third, Vector512.Load(c + i), sum).Store(result + i);
        }
    }

    /// <summary>s·a·b + t·c.</summary>
    [MethodImpl(Hot)]
    public static void ProductSum(double s, double* a, double* b, double t, double* c, double* result, nint count)
    {
        Lanes first = Vector512.Create(s), second = Vector512.Create(t);
        for (nint i = 0; i < count; i += Width)
        {
            Lanes product = first * Vector512.Load(a + i) * Vector512.Load(b + i);
            Vector512.MultiplyAddEstimate(second, Vector512.Load(c + i), product).Store(result + i);
        }
    }

    /// <summary>s·a·b + t·c·d.</summary>
    [MethodImpl(Hot)]
    public static void SumOfProducts(double s, double* a, double* b, double t, double* c, double* d, double* result, nint count)
    {
        Lanes first = Vector512.Create(s), second = Vector512.Create(t);
        for (nint i = 0; i < count; i += Width)
        {
            Lanes product = first * Vector512.Load(a + i) * Vector512.Load(b + i);
            Vector512.MultiplyAddEstimate(second, Vector512.Load(c + i) * Vector512.Load(d + i), product).Store(result + i);
        }
    }
}
