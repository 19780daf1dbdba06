using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace ExprSolve.Solvers.LinearAlgebra.Kernels;

/// <summary>One width of SIMD vector, so that a kernel is written once for all of them.</summary>
internal unsafe interface ILanes<TVector>
    where TVector : struct
{
    static abstract int Count { get; }

    static abstract TVector Load(double* source);

    /// <summary>Reads fewer than <see cref="Count"/> elements, and at least one. The other lanes are zero.</summary>
    static abstract TVector LoadFirst(double* source, int count);

    static abstract TVector Broadcast(double value);

    static abstract void Store(TVector value, double* target);

    static abstract void SubtractFrom(TVector value, double* target);

    /// <summary>Changes fewer than <see cref="Count"/> elements, and at least one.</summary>
    static abstract void SubtractFromFirst(TVector value, double* target, int count);

    static abstract TVector MultiplyAdd(TVector left, TVector right, TVector sum);
}

internal readonly unsafe struct Lanes512 : ILanes<Vector512<double>>
{
    public static int Count => 8;

    public static Vector512<double> Load(double* source) => Vector512.Load(source);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> LoadFirst(double* source, int count) => Avx512F.MaskLoad(source, First(count), default);

    public static Vector512<double> Broadcast(double value) => Vector512.Create(value);

    public static void Store(Vector512<double> value, double* target) => value.Store(target);

    public static void SubtractFrom(Vector512<double> value, double* target) => (Vector512.Load(target) - value).Store(target);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void SubtractFromFirst(Vector512<double> value, double* target, int count) =>
        Avx512F.MaskStore(target, First(count), LoadFirst(target, count) - value);

    public static Vector512<double> MultiplyAdd(Vector512<double> left, Vector512<double> right, Vector512<double> sum) =>
        Vector512.MultiplyAddEstimate(left, right, sum);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<double> First(long count) => Vector512.LessThan(Vector512<long>.Indices, Vector512.Create(count)).AsDouble();
}

internal readonly unsafe struct Lanes256 : ILanes<Vector256<double>>
{
    public static int Count => 4;

    public static Vector256<double> Load(double* source) => Vector256.Load(source);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<double> LoadFirst(double* source, int count) => Avx.MaskLoad(source, First(count));

    public static Vector256<double> Broadcast(double value) => Vector256.Create(value);

    public static void Store(Vector256<double> value, double* target) => value.Store(target);

    public static void SubtractFrom(Vector256<double> value, double* target) => (Vector256.Load(target) - value).Store(target);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void SubtractFromFirst(Vector256<double> value, double* target, int count) =>
        Avx.MaskStore(target, First(count), LoadFirst(target, count) - value);

    public static Vector256<double> MultiplyAdd(Vector256<double> left, Vector256<double> right, Vector256<double> sum) =>
        Vector256.MultiplyAddEstimate(left, right, sum);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> First(long count) => Vector256.LessThan(Vector256<long>.Indices, Vector256.Create(count)).AsDouble();
}

internal readonly unsafe struct Lanes128 : ILanes<Vector128<double>>
{
    public static int Count => 2;

    public static Vector128<double> Load(double* source) => Vector128.Load(source);

    public static Vector128<double> LoadFirst(double* source, int count) => Vector128.CreateScalar(*source);

    public static Vector128<double> Broadcast(double value) => Vector128.Create(value);

    public static void Store(Vector128<double> value, double* target) => value.Store(target);

    public static void SubtractFrom(Vector128<double> value, double* target) => (Vector128.Load(target) - value).Store(target);

    public static void SubtractFromFirst(Vector128<double> value, double* target, int count) => *target -= value.ToScalar();

    public static Vector128<double> MultiplyAdd(Vector128<double> left, Vector128<double> right, Vector128<double> sum) =>
        Vector128.MultiplyAddEstimate(left, right, sum);
}
