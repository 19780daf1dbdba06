using System.Runtime.CompilerServices;
using ExprSolve.Evaluation.Tapes;
using ExprSolve.Graph;

namespace ExprSolve.Evaluation.Shapes;

/// <summary>Where a kernel puts one output. It adds where other terms share any of its positions, and otherwise just stores.</summary>
internal sealed record LaneTarget(Buffer Buffer, IndexTable Indices, bool Adds);

/// <summary>
/// Runs the tape of one shape over all its instances, a block at a time: gather the inputs, run each instruction as one SIMD loop
/// over the block, scatter the outputs. It emits no code, so it starts at once and works under Native AOT. Immutable.
/// </summary>
internal sealed unsafe class Kernel
{
    private readonly Blocking _blocks;
    private readonly double[] _constants;
    private readonly LaneSource[] _sources;
    private readonly LaneTarget[] _targets;
    private readonly BlockStep[] _steps;

    // Offsets into the scratch space. Each constant and input has a block of its own; results reuse blocks that are done with.
    private readonly int[] _targetOffsets;

    /// <param name="shape">The instances.</param>
    /// <param name="tape">The code for one instance.</param>
    /// <param name="targets">The place of each of the tape's stores.</param>
    public Kernel(Shape shape, Tape tape, LaneTarget[] targets)
    {
        (_blocks, _constants, _targets) = (shape.Blocks, tape.Constants, targets);
        _sources = new LaneSource[tape.Loads.Length];
        for (int k = 0; k < _sources.Length; k++)
            _sources[k] = shape.SourceOf(tape.Loads[k].Buffer, tape.Loads[k].Index);

        int[] offsets = AssignBlocks(tape, out int blockCount);
        ScratchLength = blockCount * Blocking.Size;
        _targetOffsets = new int[targets.Length];
        for (int k = 0; k < targets.Length; k++)
            _targetOffsets[k] = offsets[tape.Stores[k].Slot];

        var steps = new List<BlockStep>();
        for (int k = 0; k < tape.Instructions.Length; k++)
        {
            Instruction step = tape.Instructions[k];
            int result = tape.FirstResult + k, b = step.IsPaired ? result + 1 : Math.Max(step.B, 0);
            if (step is not { Op: Op.Cos, IsPaired: true })
                steps.Add(new BlockStep(step, offsets[step.A], offsets[b], offsets[Math.Max(step.C, 0)], offsets[result]));
        }

        _steps = [.. steps];
    }

    /// <summary>The number of doubles of scratch space that <see cref="Run"/> needs.</summary>
    public int ScratchLength { get; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(int panel, Buffers* buffers, double* scratch)
    {
        int first = _blocks.FirstBlockOf(panel), end = _blocks.FirstBlockOf(panel + 1);
        for (int k = 0; k < _constants.Length && first < end; k++)
            new Span<double>(scratch + k * Blocking.Size, Blocking.Size).Fill(_constants[k]);
        for (int block = first; block < end; block++)
        {
            int count = _blocks.LengthOf(block), padded = (count + VectorMath.Width - 1) & -VectorMath.Width;
            double* lanes = scratch + _constants.Length * Blocking.Size;
            foreach (LaneSource source in _sources)
            {
                fixed (double* own = source.Values)
                    source.Indices.Gather(block, count, own != null ? own : Buffers.Get(buffers, source.Buffer), lanes);

                // Spare lanes repeat the last instance, so that no leftover value sends a vector down a slow path.
                for (int k = count; k < padded; k++)
                    lanes[k] = lanes[count - 1];
                lanes += Blocking.Size;
            }

            foreach (ref readonly BlockStep step in _steps.AsSpan())
                step.Run(scratch, padded);
            for (int k = 0; k < _targets.Length; k++)
            {
                LaneTarget target = _targets[k];
                if (target.Adds)
                    target.Indices.ScatterAdd(block, count, scratch + _targetOffsets[k], Buffers.Get(buffers, target.Buffer));
                else
                    target.Indices.Scatter(block, count, scratch + _targetOffsets[k], Buffers.Get(buffers, target.Buffer));
            }
        }
    }

    // Linear-scan allocation. A result may take its operand's block, since every step reads a lane before it writes it.
    private static int[] AssignBlocks(Tape tape, out int blockCount)
    {
        int[] lastReaders = tape.LastReaders();
        foreach (Transfer store in tape.Stores)
            lastReaders[store.Slot] = int.MaxValue;

        var offsets = new int[tape.SlotCount];
        for (blockCount = 0; blockCount < tape.FirstResult; blockCount++)
            offsets[blockCount] = blockCount * Blocking.Size;
        var free = new List<int>();
        for (int k = 0; k < tape.Instructions.Length; k++)
        {
            foreach (int operand in tape.OperandsOf(k))
            {
                if (operand >= tape.Constants.Length && lastReaders[operand] == k && !free.Contains(offsets[operand]))
                    free.Add(offsets[operand]);
            }

            if (free.Count == 0)
                free.Add(blockCount++ * Blocking.Size);
            offsets[tape.FirstResult + k] = free[^1];
            free.RemoveAt(free.Count - 1);
        }

        return offsets;
    }
}
