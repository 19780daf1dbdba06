using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace ExprSolve.Solvers.LinearAlgebra.Kernels;

/// <summary>
/// The <see cref="MatrixProduct"/> at one width, blocked after Goto and van de Geijn (2008). A block of A is packed into strips, three
/// vectors high, and stays in the second-level cache. A few columns of B, which need no packing, stay in the first while they meet every
/// strip. The sums for a tile of C fill twelve registers, or twenty-four where there are thirty-two.
/// </summary>
internal static unsafe class LaneProduct<TLanes, TVector>
    where TLanes : struct, ILanes<TVector>
    where TVector : struct
{
    // The block takes 384 KB at 512 bits and half as much at 256, which suits the caches of the processors that have those widths.
    private const int StripsPerBlock = 8, LongestDepth = 256;
    private const int CacheLine = 64, DoublesPerLine = CacheLine / sizeof(double);

    // A shallower product spends its time on C, and would only wait for one more kernel to be compiled.
    private const int DepthForWideTiles = 16;

    [ThreadStatic]
    private static double[]? _packed;

    private static int StripHeight => 3 * TLanes.Count;

    // A processor with 512-bit vectors has thirty-two of them.
    private static bool HasRegistersForWideTiles => TLanes.Count == Vector512<double>.Count;

    /// <summary>The elements of C whose column exceeds their row by more than <paramref name="reach"/> may be left out.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Subtract(int rows, int columns, int depth, double* a, double* b, double* c, nint stride, int reach)
    {
        int blockHeight = StripsPerBlock * StripHeight;
        int layers = depth / LongestDepth + 1, layerDepth = (depth + layers - 1) / layers;
        fixed (double* buffer = _packed ??= GC.AllocateUninitializedArray<double>(blockHeight * LongestDepth + CacheLine))
        {
            double* strips = (double*)(((nint)buffer + CacheLine - 1) & -CacheLine);
            for (int near = 0; near < depth; near += layerDepth)
            {
                int steps = Math.Min(layerDepth, depth - near);
                for (int top = 0; top < rows; top += blockHeight)
                {
                    int height = Math.Min(blockHeight, rows - top), width = Math.Min(columns, top + height + reach);
                    Pack(a + near * stride + top, stride, height, steps, strips);
                    MultiplyBlock(strips, b + near, c + top, stride, height, width, steps, reach + top);
                }
            }
        }
    }

    /// <summary>Copies each strip column by column, with zeros up to a whole vector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Pack(double* a, nint stride, int height, int steps, double* strips)
    {
        nint stripLength = steps * StripHeight;
        for (int step = 0; step < steps; step++, a += stride, strips += StripHeight)
        {
            double* source = a, target = strips;
            int left = height;
            for (; left >= StripHeight; left -= StripHeight, source += StripHeight, target += stripLength)
            {
                TLanes.Store(TLanes.Load(source), target);
                TLanes.Store(TLanes.Load(source + TLanes.Count), target + TLanes.Count);
                TLanes.Store(TLanes.Load(source + 2 * TLanes.Count), target + 2 * TLanes.Count);
            }

            for (; left >= TLanes.Count; left -= TLanes.Count, source += TLanes.Count, target += TLanes.Count)
                TLanes.Store(TLanes.Load(source), target);
            if (left > 0)
                TLanes.Store(TLanes.LoadFirst(source, left), target);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void MultiplyBlock(double* strips, double* b, double* c, nint stride, int height, int width, int steps, int reach)
    {
        int whole = height - height % StripHeight, rest = height - whole;
        int wide = HasRegistersForWideTiles && steps >= DepthForWideTiles && whole > 0 ? width & -Eight.Value : 0;
        if (wide > 0)
            Sweep<Three, Eight>(strips, b, c, stride, whole, wide, steps, reach);
        if (whole > 0 && wide < width)
            Sweep<Three, Four>(strips, b + wide * stride, c + wide * stride, stride, whole, width - wide, steps, reach - wide);
        if (rest > 2 * TLanes.Count)
            Sweep<Three, Four>(strips + whole * steps, b, c + whole, stride, rest, width, steps, reach + whole);
        else if (rest > TLanes.Count)
            Sweep<Two, Four>(strips + whole * steps, b, c + whole, stride, rest, width, steps, reach + whole);
        else if (rest > 0)
            Sweep<One, Four>(strips + whole * steps, b, c + whole, stride, rest, width, steps, reach + whole);
    }

    /// <summary>Takes tiles of so many vectors by so many columns. Only one that is four columns wide may be cut short.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Sweep<THeight, TWidth>(
        double* strips, double* b, double* c, nint stride, int height, int width, int steps, int reach)
        where THeight : struct, ICount
        where TWidth : struct, ICount
    {
        for (int left = 0; left < width; left += TWidth.Value, b += TWidth.Value * stride, c += TWidth.Value * stride)
        {
            for (int top = Math.Max(0, left - reach) / StripHeight * StripHeight; top < height; top += StripHeight)
            {
                int lastLanes = Math.Min(height - top - (THeight.Value - 1) * TLanes.Count, TLanes.Count);
                if (TWidth.Value == Eight.Value)
                    WideTile(strips + top * steps, b, c + top, stride, steps);
                else
                    Tile<THeight>(strips + top * steps, b, c + top, stride, steps, width - left, lastLanes);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Tile<THeight>(double* a, double* b, double* c, nint stride, nint steps, int width, int lastLanes)
        where THeight : struct, ICount
    {
        // Past the last column the first is multiplied again, and not stored.
        double* b1 = width > 1 ? b + stride : b, b2 = width > 2 ? b + 2 * stride : b, b3 = width > 3 ? b + 3 * stride : b;
        TileColumn<THeight> sum0 = default, sum1 = default, sum2 = default, sum3 = default;
        PrefetchFourColumns(c, stride);
        for (nint step = 0; step < steps; step++, a += StripHeight)
        {
            TVector top = TLanes.Load(a);
            TVector middle = THeight.Value > 1 ? TLanes.Load(a + TLanes.Count) : default;
            TVector bottom = THeight.Value > 2 ? TLanes.Load(a + 2 * TLanes.Count) : default;
            sum0.Add(top, middle, bottom, b[step]);
            sum1.Add(top, middle, bottom, b1[step]);
            sum2.Add(top, middle, bottom, b2[step]);
            sum3.Add(top, middle, bottom, b3[step]);
        }

        sum0.SubtractFrom(c, lastLanes);
        if (width > 1)
            sum1.SubtractFrom(c + stride, lastLanes);
        if (width > 2)
            sum2.SubtractFrom(c + 2 * stride, lastLanes);
        if (width > 3)
            sum3.SubtractFrom(c + 3 * stride, lastLanes);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void WideTile(double* a, double* b, double* c, nint stride, nint steps)
    {
        double* b1 = b + stride, b2 = b1 + stride, b3 = b2 + stride, b4 = b3 + stride, b5 = b4 + stride, b6 = b5 + stride, b7 = b6 + stride;
        TileColumn<Three> sum0 = default, sum1 = default, sum2 = default, sum3 = default;
        TileColumn<Three> sum4 = default, sum5 = default, sum6 = default, sum7 = default;
        PrefetchFourColumns(c, stride);
        PrefetchFourColumns(c + 4 * stride, stride);
        for (nint step = 0; step < steps; step++, a += StripHeight)
        {
            TVector top = TLanes.Load(a), middle = TLanes.Load(a + TLanes.Count), bottom = TLanes.Load(a + 2 * TLanes.Count);
            sum0.Add(top, middle, bottom, b[step]);
            sum1.Add(top, middle, bottom, b1[step]);
            sum2.Add(top, middle, bottom, b2[step]);
            sum3.Add(top, middle, bottom, b3[step]);
            sum4.Add(top, middle, bottom, b4[step]);
            sum5.Add(top, middle, bottom, b5[step]);
            sum6.Add(top, middle, bottom, b6[step]);
            sum7.Add(top, middle, bottom, b7[step]);
        }

        sum0.SubtractFrom(c, TLanes.Count);
        sum1.SubtractFrom(c += stride, TLanes.Count);
        sum2.SubtractFrom(c += stride, TLanes.Count);
        sum3.SubtractFrom(c += stride, TLanes.Count);
        sum4.SubtractFrom(c += stride, TLanes.Count);
        sum5.SubtractFrom(c += stride, TLanes.Count);
        sum6.SubtractFrom(c += stride, TLanes.Count);
        sum7.SubtractFrom(c + stride, TLanes.Count);
    }

    /// <summary>C comes from memory while its sums are formed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void PrefetchFourColumns(double* c, nint stride)
    {
        PrefetchColumn(c);
        PrefetchColumn(c + stride);
        PrefetchColumn(c + 2 * stride);
        PrefetchColumn(c + 3 * stride);
    }

    /// <summary>Asks for each cache line of a strip's column, from its last element back.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void PrefetchColumn(double* c)
    {
        if (!Sse.IsSupported)
            return;
        Sse.Prefetch0(c + StripHeight - 1);
        if (StripHeight > DoublesPerLine)
            Sse.Prefetch0(c + StripHeight - 1 - DoublesPerLine);
        if (StripHeight > 2 * DoublesPerLine)
            Sse.Prefetch0(c + StripHeight - 1 - 2 * DoublesPerLine);
    }

    /// <summary>The sums for one column of a tile, in up to three registers.</summary>
    private struct TileColumn<THeight>
        where THeight : struct, ICount
    {
        private TVector _top, _middle, _bottom;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(TVector top, TVector middle, TVector bottom, double factor)
        {
            TVector factors = TLanes.Broadcast(factor);
            _top = TLanes.MultiplyAdd(top, factors, _top);
            if (THeight.Value > 1)
                _middle = TLanes.MultiplyAdd(middle, factors, _middle);
            if (THeight.Value > 2)
                _bottom = TLanes.MultiplyAdd(bottom, factors, _bottom);
        }

        /// <summary>Of the last vector only so many lanes are touched, since what follows may be another thread's.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void SubtractFrom(double* target, int lastLanes)
        {
            if (THeight.Value > 1)
                TLanes.SubtractFrom(_top, target);
            if (THeight.Value > 2)
                TLanes.SubtractFrom(_middle, target + TLanes.Count);
            TVector last = THeight.Value > 2 ? _bottom : THeight.Value > 1 ? _middle : _top;
            if (lastLanes == TLanes.Count)
                TLanes.SubtractFrom(last, target + (THeight.Value - 1) * TLanes.Count);
            else
                TLanes.SubtractFromFirst(last, target + (THeight.Value - 1) * TLanes.Count, lastLanes);
        }
    }

    private interface ICount
    {
        static abstract int Value { get; }
    }

    private struct One : ICount
    {
        public static int Value => 1;
    }

    private struct Two : ICount
    {
        public static int Value => 2;
    }

    private struct Three : ICount
    {
        public static int Value => 3;
    }

    private struct Four : ICount
    {
        public static int Value => 4;
    }

    private struct Eight : ICount
    {
        public static int Value => 8;
    }
}
