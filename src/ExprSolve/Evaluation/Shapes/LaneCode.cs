using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using ExprSolve.Numerics;

namespace ExprSolve.Evaluation.Shapes;

/// <summary>
/// Says where the lanes of a block come from or go to. A kernel keeps all of it in one stream, in the order of use, because the
/// processor prefetches one stream and not dozens of small tables. Each reader returns the position after its item. An item is
/// <list type="bullet">
/// <item>a number of arithmetic runs, then (length, first index, stride) for each, which is what a grid gives; or</item>
/// <item><see cref="Listed"/>, then every index, with the last repeated to fill a vector; or</item>
/// <item><see cref="InPlace"/>, then the index from which an input's lanes can be read where they lie.</item>
/// </list>
/// </summary>
/// <remarks>No vector here is wider than 128 bits, so that ReadyToRun can compile these loops and a new process need not.</remarks>
internal static unsafe class LaneCode
{
    private const int Listed = 0, InPlace = -1;
    private const int ShortestUsefulRun = 12;

    /// <summary>A number of lanes rounded up to whole vectors.</summary>
    public static int Padded(int count) => (count + VectorMath.Width - 1) & -VectorMath.Width;

    /// <summary>Adds the indices of an input.</summary>
    /// <param name="stream">The code so far.</param>
    /// <param name="indices">Those of a block.</param>
    /// <param name="readable">An index that the input's buffer is known to have, up to which spare lanes may read.</param>
    public static void AddSource(List<int> stream, ReadOnlySpan<int> indices, int readable)
    {
        if (ConsecutiveLength(indices) < indices.Length || indices[0] + Padded(indices.Length) - 1 > readable)
        {
            AddIndices(stream, indices);
            return;
        }

        stream.Add(InPlace);
        stream.Add(indices[0]);
    }

    /// <summary>How many of the first indices count up by one.</summary>
    public static int ConsecutiveLength(ReadOnlySpan<int> indices)
    {
        int length = 1;
        while (length < indices.Length && indices[length] == indices[0] + length)
            length++;
        return length;
    }

    public static void AddIndices(List<int> stream, ReadOnlySpan<int> indices)
    {
        int header = stream.Count;
        stream.Add(0);
        for (int first = 0, end; first < indices.Length; first = end)
        {
            if (++stream[header] > 1 + indices.Length / ShortestUsefulRun)
            {
                stream.RemoveRange(header, stream.Count - header);
                stream.Add(Listed);
                stream.AddRange(indices);
                for (int spare = indices.Length; spare < Padded(indices.Length); spare++)
                    stream.Add(indices[^1]);
                return;
            }

            int stride = first + 1 < indices.Length ? indices[first + 1] - indices[first] : 0;
            end = first + 1;
            while (end < indices.Length && indices[end] - indices[end - 1] == stride)
                end++;
            stream.Add(end - first);
            stream.Add(indices[first]);
            stream.Add(stride);
        }
    }

    /// <summary>
    /// Points <paramref name="lanes"/> at source[index k] for the instances of a block: in the source itself, or else in a copy in the
    /// row. There the spare lanes repeat the last, so that no leftover sends a vector down a slow path.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int* Gather(int* code, int count, double* source, double* row, double** lanes)
    {
        int runs = *code++, padded = Padded(count);
        if (runs == InPlace)
        {
            *lanes = source + *code;
            return code + 1;
        }

        *lanes = row;
        if (runs != Listed)
            return GatherRuns(code, runs, source, row, row + padded);
        for (int* end = code + padded; code < end; code += 4, row += 4)
        {
            Vector128.Create(source[code[0]], source[code[1]]).Store(row);
            Vector128.Create(source[code[2]], source[code[3]]).Store(row + 2);
        }

        return code;
    }

    /// <summary>target[index k] = lanes[k].</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int* Scatter(int* code, int count, double* lanes, double* target)
    {
        int runs = *code++;
        if (runs == Listed)
        {
            nint k = 0;
            for (; k + 4 <= count; k += 4)
            {
                target[code[k]] = lanes[k];
                target[code[k + 1]] = lanes[k + 1];
                target[code[k + 2]] = lanes[k + 2];
                target[code[k + 3]] = lanes[k + 3];
            }

            for (; k < count; k++)
                target[code[k]] = lanes[k];
            return code + Padded(count);
        }

        for (; runs > 0; runs--, lanes += code[0], code += 3)
        {
            if (code[2] == 1)
                Copy(lanes, target + code[1], code[0]);
            else
                Spread(lanes, target + code[1], code[0], code[2]);
        }

        return code;
    }

    /// <summary>target[index k] += lanes[k], in an order that the code alone fixes.</summary>
    public static int* ScatterAdd(int* code, int count, double* lanes, double* target)
    {
        int runs = *code++;
        if (runs == Listed)
        {
            for (nint k = 0; k < count; k++)
                target[code[k]] += lanes[k];
            return code + Padded(count);
        }

        for (; runs > 0; runs--, code += 3)
        {
            double* to = target + code[1], end = lanes + code[0];
            int stride = code[2], whole = stride is 0 or 1 ? code[0] & -VectorMath.Width : 0;
            if (stride == 0)
                *to += Total(lanes, whole);
            else if (whole > 0)
                VectorMath.Sum(1, to, 1, lanes, to, whole);
            to += whole * stride;
            for (lanes += whole; lanes < end; lanes++, to += stride)
                *to += *lanes;
        }

        return code;
    }

    /// <summary>to[k·stride] = lanes[k].</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Spread(double* lanes, double* to, nint length, nint stride)
    {
        double* end = lanes + length;
        for (; lanes + 4 <= end; lanes += 4, to += 4 * stride)
        {
            to[0] = lanes[0];
            to[stride] = lanes[1];
            to[2 * stride] = lanes[2];
            to[3 * stride] = lanes[3];
        }

        for (; lanes < end; lanes++, to += stride)
            *to = *lanes;
    }

    /// <summary>Writes a value into whole vectors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Fill(double value, double* lanes, nint count)
    {
        Vector128<double> pair = Vector128.Create(value);
        for (double* end = lanes + count; lanes < end; lanes += VectorMath.Width)
        {
            pair.Store(lanes);
            pair.Store(lanes + 2);
            pair.Store(lanes + 4);
            pair.Store(lanes + 6);
        }
    }

    private static int* GatherRuns(int* code, int runs, double* source, double* lanes, double* paddedEnd)
    {
        for (; runs > 0; runs--, lanes += code[0], code += 3)
        {
            double* from = source + code[1];
            int length = code[0], stride = code[2];
            if (stride == 1)
            {
                Copy(from, lanes, length);
                continue;
            }

            nint k = stride == 0 ? length & -VectorMath.Width : 0;
            Fill(*from, lanes, k);
            for (; k < length; k++)
                lanes[k] = from[k * stride];
        }

        for (double last = lanes[-1]; lanes < paddedEnd; lanes++)
            *lanes = last;
        return code;
    }

    // The sum of whole vectors, as eight partial sums.
    private static double Total(double* lanes, int count)
    {
        Vector128<double> a = Vector128<double>.Zero, b = a, c = a, d = a;
        for (double* end = lanes + count; lanes < end; lanes += VectorMath.Width)
        {
            a += Vector128.Load(lanes);
            b += Vector128.Load(lanes + 2);
            c += Vector128.Load(lanes + 4);
            d += Vector128.Load(lanes + 6);
        }

        Vector128<double> pair = a + c + (b + d);
        return pair[0] + pair[1];
    }

    private static void Copy(double* from, double* to, int length) =>
        Unsafe.CopyBlockUnaligned(to, from, (uint)length * sizeof(double));
}
