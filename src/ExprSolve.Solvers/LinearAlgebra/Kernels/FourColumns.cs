using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace ExprSolve.Solvers.LinearAlgebra.Kernels;

/// <summary>
/// Four long columns of a triangular factor, which a solve takes in one pass. The solve waits for memory, and each column is too short
/// for the processor to learn to fetch it ahead, so the pass asks for the four that come next.
/// </summary>
/// <param name="first">The first column, at the row where the pass begins.</param>
/// <param name="gap">From there to the same row of the second.</param>
/// <param name="shrink">How much shorter each further gap is: 1 in a packed triangle, and 0 in a square.</param>
/// <param name="ahead">From each column to the one that the next pass will read in its place.</param>
internal readonly unsafe struct FourColumns(double* first, nint gap, nint shrink, nint ahead)
{
    private static int Lanes => Vector<double>.Count;

    /// <summary>An element, by its row from where the pass begins, which may be negative.</summary>
    public double this[nint row, nint column] => Column(column)[row];

    /// <summary>y −= these columns times four factors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SubtractFrom(double* y, nint count, double* factors)
    {
        double* a = Column(0), b = Column(1), c = Column(2), d = Column(3);
        Vector<double> ofA = new(factors[0]), ofB = new(factors[1]), ofC = new(factors[2]), ofD = new(factors[3]);
        nint i = 0, next = ahead;
        for (; i + Lanes <= count; i += Lanes)
        {
            Prefetch(a, b, c, d, i + next);
            Vector<double> sum = ofA * Vector.Load(a + i) + ofB * Vector.Load(b + i);
            sum += ofC * Vector.Load(c + i) + ofD * Vector.Load(d + i);
            (Vector.Load(y + i) - sum).Store(y + i);
        }

        for (; i < count; i++)
            y[i] -= factors[0] * a[i] + factors[1] * b[i] + (factors[2] * c[i] + factors[3] * d[i]);
    }

    /// <summary>Subtracts the product of each column with y from one of four values.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SubtractDots(double* y, nint count, double* values)
    {
        double* a = Column(0), b = Column(1), c = Column(2), d = Column(3);
        Vector<double> ofA = default, ofB = default, ofC = default, ofD = default;
        nint i = 0, next = ahead;
        for (; i + Lanes <= count; i += Lanes)
        {
            Prefetch(a, b, c, d, i + next);
            Vector<double> known = Vector.Load(y + i);
            ofA += known * Vector.Load(a + i);
            ofB += known * Vector.Load(b + i);
            ofC += known * Vector.Load(c + i);
            ofD += known * Vector.Load(d + i);
        }

        values[0] -= Vector.Sum(ofA) + ShortDot(a, y, i, count);
        values[1] -= Vector.Sum(ofB) + ShortDot(b, y, i, count);
        values[2] -= Vector.Sum(ofC) + ShortDot(c, y, i, count);
        values[3] -= Vector.Sum(ofD) + ShortDot(d, y, i, count);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double* Column(nint column) => first + column * gap - shrink * (column * (column - 1) / 2);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double ShortDot(double* x, double* y, nint start, nint end)
    {
        double sum = 0;
        for (nint i = start; i < end; i++)
            sum += x[i] * y[i];
        return sum;
    }

    // A prefetch reads nothing, so it may point past the array.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Prefetch(double* a, double* b, double* c, double* d, nint offset)
    {
        if (!Sse.IsSupported)
            return;
        Sse.Prefetch1(a + offset);
        Sse.Prefetch1(b + offset);
        Sse.Prefetch1(c + offset);
        Sse.Prefetch1(d + offset);
    }
}
