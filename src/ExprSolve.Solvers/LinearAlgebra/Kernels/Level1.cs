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
                first += Load(x + i) * Load(y + i);
                second += Load(x + i + 2) * Load(y + i + 2);
                third += Load(x + i + 4) * Load(y + i + 4);
                fourth += Load(x + i + 6) * Load(y + i + 6);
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
            Store(y + i, Load(y + i) + scales * Load(x + i));
            Store(y + i + 2, Load(y + i + 2) + scales * Load(x + i + 2));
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
            Vector128<double> low = Load(y + count - 4), high = Load(y + count - 2);
            oneLow += Load(one + count - 4) * low;
            oneHigh += Load(one + count - 2) * high;
            otherLow += Load(other + count - 4) * low;
            otherHigh += Load(other + count - 2) * high;
        }

        double first = Vector128.Sum(oneLow + oneHigh), second = Vector128.Sum(otherLow + otherHigh);
        while (--count >= 0)
        {
            first += one[count] * y[count];
            second += other[count] * y[count];
        }

        return (first, second);
    }

    /// <summary>y −= first · one + second · other.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void SubtractTwo(double first, double* one, double second, double* other, double* y, nint count)
    {
        nint i = 0;
        Vector128<double> firsts = Vector128.Create(first), seconds = Vector128.Create(second);
        for (; i + 2 <= count; i += 2)
            Store(y + i, Load(y + i) - (firsts * Load(one + i) + seconds * Load(other + i)));
        if (i < count)
            y[i] -= first * one[i] + second * other[i];
    }

    /// <summary>y = (y − first · one) − second · other, which rounds as two passes would.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void SubtractInTurn(double first, double* one, double second, double* other, double* y, nint count)
    {
        nint i = 0;
        Vector128<double> firsts = Vector128.Create(first), seconds = Vector128.Create(second);
        for (; i + 2 <= count; i += 2)
            Store(y + i, Load(y + i) - firsts * Load(one + i) - seconds * Load(other + i));
        if (i < count)
            y[i] = y[i] - first * one[i] - second * other[i];
    }

    /// <summary>Divides a column by the element above it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Divide(double* x, nint count)
    {
        double pivot = x[-1];
        for (nint i = 0; i < count; i++)
            x[i] /= pivot;
    }

    /// <summary>x /= x[−1], and then y −= y[−1] · x.</summary>
    /// <returns>The <see cref="MaxNorm"/> of the new y.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double DivideAndSubtract(double* x, double* y, nint count)
    {
        double pivot = x[-1], factor = y[-1];
        long largest = 0;
        for (nint i = 0; i < count; i++)
        {
            double multiplier = x[i] / pivot, rest = y[i] - factor * multiplier;
            x[i] = multiplier;
            y[i] = rest;

            // The larger of two magnitudes, as in MaxNorm.
            long shortfall = largest - (BitConverter.DoubleToInt64Bits(rest) & long.MaxValue);
            largest -= shortfall & (shortfall >> 63);
        }

        return BitConverter.Int64BitsToDouble(largest);
    }

    /// <summary>(x, y) = (cosine·x + sine·y, cosine·y − sine·x).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Rotate(double cosine, double sine, double* x, double* y, nint count)
    {
        nint i = 0;
        Vector128<double> cosines = Vector128.Create(cosine), sines = Vector128.Create(sine);
        for (; i + 2 <= count; i += 2)
        {
            Vector128<double> first = Load(x + i), second = Load(y + i);
            Store(x + i, cosines * first + sines * second);
            Store(y + i, cosines * second - sines * first);
        }

        if (i < count)
        {
            double first = x[i], second = y[i];
            x[i] = cosine * first + sine * second;
            y[i] = cosine * second - sine * first;
        }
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
            Store(target + i, Load(source + i));
        if (i < count)
            target[i] = source[i];
    }

    // ReadyToRun code cannot expand Vector128.Load and Store. Going through a pointer gives the same unaligned moves.
    private static Vector128<double> Load(double* source) => *(Vector128<double>*)source;

    private static void Store(double* target, Vector128<double> value) => *(Vector128<double>*)target = value;
}
