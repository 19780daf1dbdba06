using System.Runtime.CompilerServices;

namespace ExprSolve.Evaluation.Shapes;

/// <summary>An input or output of a kernel: its buffer, its entry in the table of lanes, and whether an output is added.</summary>
internal readonly record struct LanePort(Buffer Buffer, int Entry, int Row = BlockRows.None, bool Adds = false);

/// <summary>A row that is the same in every block: a constant, or the fixed value at an index if that is not −1.</summary>
internal readonly record struct UniformRow(int Row, double Constant, int Index = -1);

/// <summary>
/// Runs one shape over all its instances, a block at a time: gather the inputs, run each step as one SIMD loop over the block, scatter
/// the outputs. It emits no code, so it starts at once and works under Native AOT. <see cref="KernelBuilder"/> makes it. Immutable.
/// </summary>
/// <remarks>
/// The scratch space has rows of lanes, and then a table of pointers through which the steps reach them. The table's first entries are
/// the rows. The others are inputs, which are read where they lie if they can be.
/// </remarks>
internal sealed unsafe class Kernel
{
    public required Blocking Blocks { get; init; }

    public required int RowCount { get; init; }

    public required int RowLength { get; init; }

    public required UniformRow[] Uniforms { get; init; }

    public required LanePort[] Sources { get; init; }

    public required LiteralLanes Literals { get; init; }

    public required BlockStep[] Steps { get; init; }

    /// <summary>The outputs, apart from those of the <see cref="RowWriter"/>.</summary>
    public required LanePort[] Targets { get; init; }

    /// <summary>How many entries of an instance the <see cref="RowWriter"/> writes.</summary>
    public required int StretchWidth { get; init; }

    public required int[] StretchOrders { get; init; }

    /// <summary>The lane code of every block.</summary>
    public required int[] Stream { get; init; }

    /// <summary>Where the code of each block starts.</summary>
    public required int[] StreamStarts { get; init; }

    /// <summary>The number of doubles of scratch space that <see cref="Run"/> needs.</summary>
    public int ScratchLength => RowCount * RowLength + RowCount + Sources.Length + Literals.Count;

    public void Run(int panel, PinnedBuffers* buffers, double* scratch)
    {
        int first = Blocks.FirstBlockOf(panel), end = Blocks.FirstBlockOf(panel + 1);
        if (first == end)
            return;
        var lanes = (double**)(scratch + RowCount * RowLength);
        for (int row = 0; row < RowCount; row++)
            lanes[row] = scratch + row * RowLength;
        foreach (UniformRow uniform in Uniforms)
            LaneCode.Fill(uniform.Index < 0 ? uniform.Constant : buffers->Fixed[uniform.Index], lanes[uniform.Row], RowLength);

        fixed (int* stream = Stream, orders = StretchOrders)
        {
            int* code = stream + StreamStarts[first];
            for (int block = first; block < end; block++)
            {
                int count = Blocks.LengthOf(block);
                Literals.PointAt(block, count, lanes + RowCount + Sources.Length);
                code = Gather(code, count, buffers, lanes);
                Compute(lanes, LaneCode.Padded(count));
                code = Scatter(code, count, buffers, lanes);
                if (StretchWidth > 0)
                    code = RowWriter.Write(code, count, StretchWidth, orders, scratch, buffers->Matrix);
            }
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private int* Gather(int* code, int count, PinnedBuffers* buffers, double** lanes)
    {
        foreach (LanePort source in Sources)
            code = LaneCode.Gather(code, count, PinnedBuffers.Get(buffers, source.Buffer), lanes[source.Row], lanes + source.Entry);
        return code;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Compute(double** lanes, int count)
    {
        BlockStep[] steps = Steps;
        for (int k = 0; k < steps.Length; k++)
            steps[k].Run(lanes, count);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private int* Scatter(int* code, int count, PinnedBuffers* buffers, double** lanes)
    {
        foreach (LanePort target in Targets)
        {
            code = target.Adds
                ? LaneCode.ScatterAdd(code, count, lanes[target.Entry], PinnedBuffers.Get(buffers, target.Buffer))
                : LaneCode.Scatter(code, count, lanes[target.Entry], PinnedBuffers.Get(buffers, target.Buffer));
        }

        return code;
    }
}
