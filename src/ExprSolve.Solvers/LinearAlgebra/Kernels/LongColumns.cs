using System.Numerics;
using System.Runtime.CompilerServices;

namespace ExprSolve.Solvers.LinearAlgebra.Kernels;

/// <summary>
/// The steps of an elimination on long columns, in the machine's own vectors. They wait for the just-in-time compiler, which a short
/// column would not repay; that takes <see cref="Level1"/>.
/// </summary>
internal static unsafe class LongColumns
{
    public const int LeastLength = 192;

    private static int Lanes => Vector<double>.Count;

    /// <inheritdoc cref="Level1.MaxNorm"/>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double MaxNorm(double* x, nint count)
    {
        // The two halves overlap where they must, which does a maximum no harm.
        Vector<long> low = default, high = default, magnitude = new(long.MaxValue);
        long* front = (long*)x, back = (long*)x + count - Lanes;
        for (; front < back + Lanes; front += Lanes, back -= Lanes)
        {
            low = Vector.Max(low, Vector.Load(front) & magnitude);
            high = Vector.Max(high, Vector.Load(back) & magnitude);
        }

        Vector<long> both = Vector.Max(low, high);
        return Level1.MaxNorm((double*)&both, Lanes);
    }

    /// <summary>Divides the elements below a pivot by it, and subtracts their multiples from so many of the following columns.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Eliminate(double* below, nint count, nint stride, nint columns)
    {
        var pivot = new Vector<double>(below[-1]);
        double* stop = below + (columns + 1) * stride;
        nint i = 0;
        for (; i + 2 * Lanes <= count; i += 2 * Lanes)
        {
            Vector<double> first = Vector.Load(below + i) / pivot, second = Vector.Load(below + i + Lanes) / pivot;
            first.Store(below + i);
            second.Store(below + i + Lanes);
            for (double* target = below + stride; target < stop; target += stride)
            {
                var factor = new Vector<double>(target[-1]);
                (Vector.Load(target + i) - factor * first).Store(target + i);
                (Vector.Load(target + i + Lanes) - factor * second).Store(target + i + Lanes);
            }
        }

        for (; i < count; i++)
        {
            below[i] /= below[-1];
            for (double* target = below + stride; target < stop; target += stride)
                target[i] -= target[-1] * below[i];
        }
    }
}
