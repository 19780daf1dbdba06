using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace ExprSolve.Solvers.LinearAlgebra.Kernels;

/// <summary>Loops over one or two columns, in 128-bit vectors: every machine has those, so they are compiled ahead of time.</summary>
internal static unsafe class Level1
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Dot(double* x, double* y, nint count)
    {
        nint i = 0;
        double sum = 0;
        if (count >= 8)
        {
            Vector128<double> first = default, second = default, third = default, fourth = default;
            for (; i + 8 <= count; i += 8)
            {
                first += Vector128.Load(x + i) * Vector128.Load(y + i);
                second += Vector128.Load(x + i + 2) * Vector128.Load(y + i + 2);
                third += Vector128.Load(x + i + 4) * Vector128.Load(y + i + 4);
                fourth += Vector128.Load(x + i + 6) * Vector128.Load(y + i + 6);
            }
            sum = Vector128.Sum(first + second + (third + fourth));
        }
        for (; i < count; i++)
            sum += x[i] * y[i];
        return sum;
    }

    /// <summary>y += scale · x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddScaled(double scale, double* x, double* y, nint count)
    {
        nint i = 0;
        var scales = Vector128.Create(scale);
        for (; i + 4 <= count; i += 4)
        {
            Store(y + i, Vector128.Load(y + i) + scales * Vector128.Load(x + i));
            Store(y + i + 2, Vector128.Load(y + i + 2) + scales * Vector128.Load(x + i + 2));
        }
        for (; i < count; i++)
            y[i] += scale * x[i];
    }

    /// <summary>The products of two vectors with y, in one pass over it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (double First, double Second) DotTwo(double* one, double* other, double* y, nint count)
    {
        // Backwards, as the sweeps that use it go, which keeps the processor's prefetching ahead of them.
        Vector128<double> oneLow = default, oneHigh = default, otherLow = default, otherHigh = default;
        for (; count >= 4; count -= 4)
        {
            Vector128<double> low = Vector128.Load(y + count - 4), high = Vector128.Load(y + count - 2);
            oneLow += Vector128.Load(one + count - 4) * low;
            oneHigh += Vector128.Load(one + count - 2) * high;
            otherLow += Vector128.Load(other + count - 4) * low;
            otherHigh += Vector128.Load(other + count - 2) * high;
        }
        double first = Vector128.Sum(oneLow + oneHigh), second = Vector128.Sum(otherLow + otherHigh);
        while (--count >= 0)
            (first, second) = (first + one[count] * y[count], second + other[count] * y[count]);
        return (first, second);
    }

    /// <summary>y −= first · one + second · other.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void SubtractTwo(double first, double* one, double second, double* other, double* y, nint count)
    {
        nint i = 0;
        Vector128<double> firsts = Vector128.Create(first), seconds = Vector128.Create(second);
        for (; i + 2 <= count; i += 2)
            Store(y + i, Vector128.Load(y + i) - (firsts * Vector128.Load(one + i) + seconds * Vector128.Load(other + i)));
        if (i < count)
            y[i] -= first * one[i] + second * other[i];
    }

    /// <summary>The bits of |value|. They order as magnitudes do, with NaN above infinity.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long Magnitude(double* value) => *(long*)value & long.MaxValue;

    /// <summary>The largest magnitude, or NaN if any element is NaN.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double MaxNorm(double* x, nint count)
    {
        long largest = 0;
        for (nint i = 0; i < count; i++)
        {
            // A branch here would be mispredicted at every new maximum.
            long shortfall = largest - Magnitude(x + i);
            largest -= shortfall & (shortfall >> 63);
        }
        return BitConverter.Int64BitsToDouble(largest);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Copy(double* source, double* target, nint count)
    {
        nint i = 0;
        for (; i + 2 <= count; i += 2)
            Store(target + i, Vector128.Load(source + i));
        if (i < count)
            target[i] = source[i];
    }

    // A method that calls Vector128.Store is left out of ReadyToRun code. The runtime's stores through a pointer need no alignment.
    private static void Store(double* target, Vector128<double> value) => *(Vector128<double>*)target = value;
}
