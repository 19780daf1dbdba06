using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace ExprSolve.Evaluation.Shapes;

/// <summary>
/// Writes the matrix entries of a kernel whose instances each fill a stretch of the matrix, as whole relations do in a Jacobian. It
/// goes from one instance to the next, two entries a store, and its code has three numbers for each run of instances that lie end to
/// end with their entries in one order: the run's length, its first position, and that order.
/// </summary>
internal sealed unsafe class RowWriter
{
    // From this length on, it pays to keep the order in registers and pass over the run several times.
    private const int LongRun = 8;

    private readonly int[][] _positions;
    private readonly int[] _offsets;

    // Each order is the offsets of an instance's entries in the scratch space, by ascending position.
    private readonly List<int> _orders = [];
    private readonly Dictionary<int, int> _orderByHash = [];

    /// <param name="positions">For each entry, its position in each instance. They must pass <see cref="FillStretches"/>.</param>
    /// <param name="offsets">The row of each entry in the scratch space.</param>
    public RowWriter(int[][] positions, int[] offsets)
    {
        _positions = positions;
        _offsets = offsets;
    }

    /// <summary>The table for <see cref="Write"/>, once every block has been added.</summary>
    public int[] Orders => _orders.ToArray();

    /// <summary>Whether the positions of each instance, which all differ, leave no gap.</summary>
    public static bool FillStretches(int[][] positions)
    {
        if (positions.Length < 2)
            return false;
        for (int i = 0; i < positions[0].Length; i++)
        {
            int least = int.MaxValue, most = 0;
            foreach (int[] entry in positions)
            {
                least = Math.Min(least, entry[i]);
                most = Math.Max(most, entry[i]);
            }

            if (most - least != positions.Length - 1)
                return false;
        }

        return true;
    }

    /// <summary>Writes the <paramref name="width"/> entries of each instance of a block, and returns the position after its code.</summary>
    public static int* Write(int* code, nint count, nint width, int* orders, double* scratch, double* matrix)
    {
        for (double* lanes = scratch; lanes < scratch + count; code += 3)
        {
            double* to = matrix + code[1];
            int* order = orders + code[2];
            nint length = code[0];
            if (length >= LongRun)
            {
                nint even = length & -2;
                WriteLongRun(lanes, even, width, order, to);
                lanes += even;
                to += even * width;
                length -= even;
            }

            for (; length > 0; length--, lanes++, to += width)
            {
                for (nint k = 0; k + 2 <= width; k += 2)
                    Vector128.Create(lanes[order[k]], lanes[order[k + 1]]).Store(to + k);
                to[width - 1] = lanes[order[width - 1]];
            }
        }

        return code;
    }

    /// <summary>Appends the code of a block.</summary>
    public void Add(List<int> stream, int start, int count)
    {
        for (int first = start, end; first < start + count; first = end)
        {
            end = start + count;
            foreach (int[] entry in _positions)
                end = EndOfRun(entry, first, end, _positions.Length);
            int least = int.MaxValue;
            foreach (int[] entry in _positions)
                least = Math.Min(least, entry[first]);
            stream.Add(end - first);
            stream.Add(least);
            stream.Add(FindOrder(first, least));
        }
    }

    private static int EndOfRun(int[] positions, int first, int limit, int stride)
    {
        int end = first + 1;
        while (end < limit && positions[end] - positions[end - 1] == stride)
            end++;
        return end;
    }

    // Four entries of two instances at a time, which is two transpositions of a 2 × 2 square. The last pair may overlap the one before.
    private static void WriteLongRun(double* lanes, nint evenLength, nint width, int* order, double* matrix)
    {
        nint k = 0;
        for (; k + 4 <= width; k += 4)
        {
            double* a = lanes + order[k], b = lanes + order[k + 1], c = lanes + order[k + 2], d = lanes + order[k + 3], to = matrix + k;
            for (nint i = 0; i < evenLength; i += 2, to += 2 * width)
            {
                Transpose(Vector128.Load(a + i), Vector128.Load(b + i), to, to + width);
                Transpose(Vector128.Load(c + i), Vector128.Load(d + i), to + 2, to + width + 2);
            }
        }

        for (; k < width; k += 2)
        {
            nint first = Math.Min(k, width - 2);
            double* a = lanes + order[first], b = lanes + order[first + 1], to = matrix + first;
            for (nint i = 0; i < evenLength; i += 2, to += 2 * width)
                Transpose(Vector128.Load(a + i), Vector128.Load(b + i), to, to + width);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Transpose(Vector128<double> a, Vector128<double> b, double* first, double* second)
    {
        (Sse2.IsSupported ? Sse2.UnpackLow(a, b) : Vector128.Create(a[0], b[0])).Store(first);
        (Sse2.IsSupported ? Sse2.UnpackHigh(a, b) : Vector128.Create(a[1], b[1])).Store(second);
    }

    private int FindOrder(int instance, int least)
    {
        Span<int> order = stackalloc int[_positions.Length];
        for (int k = 0; k < order.Length; k++)
            order[_positions[k][instance] - least] = _offsets[k];
        int hash = 0;
        foreach (int offset in order)
            hash = 31 * hash + offset;
        if (_orderByHash.TryGetValue(hash, out int known) && CollectionsMarshal.AsSpan(_orders)[known..].StartsWith(order))
            return known;
        _orders.AddRange(order);
        return _orderByHash[hash] = _orders.Count - order.Length;
    }
}
