using System.Runtime.Intrinsics;

namespace ExprSolve.Solvers.LinearAlgebra.Kernels;

/// <summary>One width of SIMD vector, so that a kernel is written once for all of them.</summary>
internal unsafe interface ILanes<TVector>
    where TVector : struct
{
    static abstract int Count { get; }

    static abstract TVector Load(double* source);

    static abstract TVector Broadcast(double value);

    static abstract void Store(TVector value, double* target);

    static abstract void SubtractFrom(TVector value, double* target);

    static abstract TVector MultiplyAdd(TVector left, TVector right, TVector sum);
}

internal readonly unsafe struct Lanes512 : ILanes<Vector512<double>>
{
    public static int Count => 8;

    public static Vector512<double> Load(double* source) => Vector512.Load(source);

    public static Vector512<double> Broadcast(double value) => Vector512.Create(value);

    public static void Store(Vector512<double> value, double* target) => value.Store(target);

    public static void SubtractFrom(Vector512<double> value, double* target) => (Vector512.Load(target) - value).Store(target);

    public static Vector512<double> MultiplyAdd(Vector512<double> left, Vector512<double> right, Vector512<double> sum) =>
        Vector512.MultiplyAddEstimate(left, right, sum);
}

internal readonly unsafe struct Lanes256 : ILanes<Vector256<double>>
{
    public static int Count => 4;

    public static Vector256<double> Load(double* source) => Vector256.Load(source);

    public static Vector256<double> Broadcast(double value) => Vector256.Create(value);

    public static void Store(Vector256<double> value, double* target) => value.Store(target);

    public static void SubtractFrom(Vector256<double> value, double* target) => (Vector256.Load(target) - value).Store(target);

    public static Vector256<double> MultiplyAdd(Vector256<double> left, Vector256<double> right, Vector256<double> sum) =>
        Vector256.MultiplyAddEstimate(left, right, sum);
}

internal readonly unsafe struct Lanes128 : ILanes<Vector128<double>>
{
    public static int Count => 2;

    public static Vector128<double> Load(double* source) => Vector128.Load(source);

    public static Vector128<double> Broadcast(double value) => Vector128.Create(value);

    public static void Store(Vector128<double> value, double* target) => value.Store(target);

    public static void SubtractFrom(Vector128<double> value, double* target) => (Vector128.Load(target) - value).Store(target);

    public static Vector128<double> MultiplyAdd(Vector128<double> left, Vector128<double> right, Vector128<double> sum) =>
        Vector128.MultiplyAddEstimate(left, right, sum);
}
