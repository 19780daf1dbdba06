using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using ExprSolve.Graph;

namespace ExprSolve.Evaluation.Shapes;

/// <summary>
/// One index for each instance of a shape, by which a kernel reads an input or writes an output. On a grid the indices of a block
/// are a few arithmetic runs, which need no table and copy as vectors; otherwise they are listed.
/// </summary>
internal sealed unsafe class IndexTable
{
    private const int ShortestUsefulRun = 12;

    private readonly Blocking _blocks;

    // For each block: the number of runs and then (length, first index, stride) for each, or 0 and then every index.
    private readonly int[] _code;
    private readonly int[] _offsets;

    public IndexTable(int[] indices, Blocking blocks)
    {
        _blocks = blocks;
        _offsets = new int[blocks.BlockCount];
        var code = new List<int>();
        for (int block = 0; block < _offsets.Length; block++)
        {
            _offsets[block] = code.Count;
            Encode(indices.AsSpan(blocks.StartOf(block), blocks.LengthOf(block)), code);
        }

        _code = code.ToArray();
    }

    public int[] Expand()
    {
        var indices = new int[_blocks.InstanceCount];
        for (int block = 0; block < _offsets.Length; block++)
        {
            int at = _offsets[block], runs = _code[at++], next = _blocks.StartOf(block);
            if (runs == 0)
                Array.Copy(_code, at, indices, next, _blocks.LengthOf(block));
            for (; runs > 0; runs--, at += 3)
            {
                for (int k = 0; k < _code[at]; k++)
                    indices[next++] = _code[at + 1] + k * _code[at + 2];
            }
        }

        return indices;
    }

    /// <summary>lanes[k] = source[index of instance k], for the <paramref name="count"/> instances of a block.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Gather(int block, int count, double* source, double* lanes)
    {
        fixed (int* start = &_code[_offsets[block]])
        {
            int* code = start + 1;
            if (*start == 0)
            {
                nint k = 0;
                for (; k + 4 <= count; k += 4)
                    Vector256.Create(source[code[k]], source[code[k + 1]], source[code[k + 2]], source[code[k + 3]]).Store(lanes + k);
                for (; k < count; k++)
                    lanes[k] = source[code[k]];
            }

            for (int runs = *start; runs > 0; runs--, lanes += code[0], code += 3)
            {
                double* from = source + code[1];
                nint length = code[0], stride = code[2], k = 0;
                for (; stride == 1 && k + VectorMath.Width <= length; k += VectorMath.Width)
                    Vector512.Load(from + k).Store(lanes + k);
                for (; stride == 0 && k + VectorMath.Width <= length; k += VectorMath.Width)
                    Vector512.Create(*from).Store(lanes + k);
                for (; k < length; k++)
                    lanes[k] = from[k * stride];
            }
        }
    }

    /// <summary>target[index of instance k] = lanes[k].</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Scatter(int block, int count, double* lanes, double* target)
    {
        fixed (int* start = &_code[_offsets[block]])
        {
            int* code = start + 1;
            for (nint k = *start == 0 ? 0 : count; k < count; k++)
                target[code[k]] = lanes[k];
            for (int runs = *start; runs > 0; runs--, code += 3)
            {
                double* to = target + code[1], end = lanes + code[0];
                nint stride = code[2];
                for (; stride == 1 && lanes + VectorMath.Width <= end; lanes += VectorMath.Width, to += VectorMath.Width)
                    Vector512.Load(lanes).Store(to);
                for (; lanes + 4 <= end; lanes += 4, to += 4 * stride)
                    (to[0], to[stride], to[2 * stride], to[3 * stride]) = (lanes[0], lanes[1], lanes[2], lanes[3]);
                for (; lanes < end; lanes++, to += stride)
                    *to = *lanes;
            }
        }
    }

    /// <summary>target[index of instance k] += lanes[k], in the order of k.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ScatterAdd(int block, int count, double* lanes, double* target)
    {
        fixed (int* start = &_code[_offsets[block]])
        {
            int* code = start + 1;
            for (nint k = *start == 0 ? 0 : count; k < count; k++)
                target[code[k]] += lanes[k];
            for (int runs = *start; runs > 0; runs--, code += 3)
            {
                double* to = target + code[1], end = lanes + code[0];
                nint stride = code[2];
                for (; stride == 1 && lanes + VectorMath.Width <= end; lanes += VectorMath.Width, to += VectorMath.Width)
                    (Vector512.Load(to) + Vector512.Load(lanes)).Store(to);
                if (stride == 0)
                {
                    double sum = *to;
                    while (lanes < end)
                        sum += *lanes++;
                    *to = sum;
                }

                for (; lanes < end; lanes++, to += stride)
                    *to += *lanes;
            }
        }
    }

    private static void Encode(ReadOnlySpan<int> indices, List<int> code)
    {
        int header = code.Count;
        code.Add(0);
        for (int first = 0, end; first < indices.Length; first = end)
        {
            if (++code[header] > 2 + indices.Length / ShortestUsefulRun)
            {
                code.RemoveRange(header, code.Count - header);
                code.Add(0);
                code.AddRange(indices);
                return;
            }

            int stride = first + 1 < indices.Length ? indices[first + 1] - indices[first] : 0;
            end = first + 1;
            while (end < indices.Length && indices[end] - indices[end - 1] == stride)
                end++;
            code.Add(end - first);
            code.Add(indices[first]);
            code.Add(stride);
        }
    }
}
