using ExprSolve.Evaluation.Tapes;
using ExprSolve.Graph;

namespace ExprSolve.Evaluation.Shapes;

/// <summary>Where a kernel puts one output. It adds where other terms share any of its positions, and otherwise just stores.</summary>
internal sealed record LaneTarget(Buffer Buffer, int[] Positions, bool Adds);

/// <summary>Lays out a <see cref="Kernel"/>: its rows, its blocks, and the code that moves the lanes of each.</summary>
internal sealed class KernelBuilder
{
    // Long blocks hide the dispatch of their steps. But the rows should stay in a first cache of 32 KB, beside what streams through it.
    private const int LongBlock = 128, ShortBlock = 64, MostLongRows = 24;

    private readonly LaneSource[] _sources;
    private readonly LaneTarget[] _targets;
    private readonly int _firstLoad;
    private readonly PassBuilder _program;
    private readonly BlockRows _rows;

    // The numbers of the sources that are gathered or are literal, and of the targets that are scattered or fill a stretch.
    private readonly List<int> _gathered = [], _literal = [], _scattered = [], _stretched = [];
    private readonly List<UniformRow> _uniforms = [];

    private KernelBuilder(TermShape shape, Tape tape, LaneTarget[] targets)
    {
        _targets = targets;
        _firstLoad = tape.Constants.Length;
        _sources = new LaneSource[tape.Loads.Length];
        for (int k = 0; k < _sources.Length; k++)
            _sources[k] = shape.SourceOf(tape.Loads[k].Buffer, tape.Loads[k].Index);
        SortTargets();
        _program = new PassBuilder(tape, _sources, copiesInputs: _stretched.Count > 0);
        _rows = new BlockRows(_program);
        SortInputs(tape.Constants);
        _rows.AddResults(_program.Passes);
    }

    /// <param name="shape">The instances.</param>
    /// <param name="tape">The code for one instance.</param>
    /// <param name="targets">The place of each of the tape's stores.</param>
    public static Kernel Build(TermShape shape, Tape tape, LaneTarget[] targets) => new KernelBuilder(shape, tape, targets).Finish(shape);

    private static bool IsCopy(Pass pass) => pass is { Op: Op.Add, Operands: [{ IsProduct: false }] };

    private void SortTargets()
    {
        bool addsToMatrix = false;
        for (int k = 0; k < _targets.Length; k++)
        {
            (_targets[k].Buffer == Buffer.Matrix ? _stretched : _scattered).Add(k);
            addsToMatrix |= _targets[k] is { Buffer: Buffer.Matrix, Adds: true };
        }

        if (!addsToMatrix && RowWriter.FillStretches(StretchedPositions()))
            return;
        _scattered.AddRange(_stretched);
        _stretched.Clear();
    }

    private int[][] StretchedPositions()
    {
        var positions = new int[_stretched.Count][];
        for (int k = 0; k < positions.Length; k++)
            positions[k] = _targets[_stretched[k]].Positions;
        return positions;
    }

    private void SortInputs(double[] constants)
    {
        for (int slot = 0; slot < constants.Length; slot++)
        {
            if (_rows.IsRead(slot))
                AddUniform(slot, constants[slot], index: -1);
        }

        for (int k = 0; k < _sources.Length; k++)
        {
            int slot = _firstLoad + k;
            if (!_rows.IsRead(slot))
                continue;
            if (_sources[k].Indices is not { } indices)
            {
                _literal.Add(k);
            }
            else if (_sources[k].Buffer == Buffer.Fixed && indices.AsSpan(1).SequenceEqual(indices.AsSpan(..^1)))
            {
                AddUniform(slot, constant: 0, indices[0]);
            }
            else
            {
                _rows.AddInput(slot, keepsRow: false);
                _gathered.Add(k);
            }
        }
    }

    private void AddUniform(int slot, double constant, int index)
    {
        _rows.AddInput(slot, keepsRow: true);
        _uniforms.Add(new UniformRow(_rows[slot], constant, index));
    }

    private Kernel Finish(TermShape shape)
    {
        int rowCount = _rows.Count, ones = BlockRows.None;
        if (_program.Passes.Exists(IsCopy))
            _uniforms.Add(new UniformRow(ones = rowCount++, 1));
        int[] relations = shape.RowsOf(0), entries = Entries(rowCount);
        int rowLength = Math.Min(rowCount <= MostLongRows ? LongBlock : ShortBlock, LaneCode.Padded(relations.Length));
        int[] guide = _gathered.Count > 0 ? _sources[_gathered[0]].Indices! : relations;
        bool adds = Array.Exists(_targets, target => target.Adds);
        var blocks = new Blocking(relations, guide, shape.PanelEnds, rowLength, keepsToPanels: adds);

        var steps = new BlockStep[_program.Passes.Count];
        for (int k = 0; k < steps.Length; k++)
            steps[k] = new BlockStep(_program.Passes[k], entries, ones);
        var writer = new RowWriter(StretchedPositions(), StretchedOffsets(rowLength));
        var streamStarts = new int[blocks.BlockCount + 1];
        return new Kernel
        {
            Blocks = blocks,
            RowCount = rowCount,
            RowLength = rowLength,
            Uniforms = _uniforms.ToArray(),
            Sources = SourcePorts(entries),
            Literals = new LiteralLanes(LiteralColumns(), blocks),
            Steps = steps,
            Targets = TargetPorts(entries),
            Stream = Encode(blocks, writer, streamStarts),
            StreamStarts = streamStarts,
            StretchWidth = _stretched.Count,
            StretchOrders = writer.Orders,
        };
    }

    // The entry of each slot in the table of lanes: the rows, then the gathered inputs, then the literal ones.
    private int[] Entries(int rowCount)
    {
        var entries = new int[_program.SlotCount];
        for (int slot = 0; slot < entries.Length; slot++)
            entries[slot] = _rows[slot];
        int next = rowCount;
        foreach (int source in _gathered)
            entries[_firstLoad + source] = next++;
        foreach (int source in _literal)
            entries[_firstLoad + source] = next++;
        return entries;
    }

    private LanePort[] SourcePorts(int[] entries)
    {
        var ports = new LanePort[_gathered.Count];
        for (int k = 0; k < ports.Length; k++)
        {
            int slot = _firstLoad + _gathered[k];
            ports[k] = new LanePort(_sources[_gathered[k]].Buffer, entries[slot], _rows[slot]);
        }

        return ports;
    }

    private LanePort[] TargetPorts(int[] entries)
    {
        var ports = new LanePort[_scattered.Count];
        for (int k = 0; k < ports.Length; k++)
        {
            LaneTarget target = _targets[_scattered[k]];
            ports[k] = new LanePort(target.Buffer, entries[_program.Outputs[_scattered[k]]], Adds: target.Adds);
        }

        return ports;
    }

    private List<double[]> LiteralColumns()
    {
        List<double[]> columns = [];
        foreach (int source in _literal)
            columns.Add(_sources[source].Values!);
        return columns;
    }

    private int[] StretchedOffsets(int rowLength)
    {
        var offsets = new int[_stretched.Count];
        for (int k = 0; k < offsets.Length; k++)
            offsets[k] = _rows[_program.Outputs[_stretched[k]]] * rowLength;
        return offsets;
    }

    private int[] Encode(Blocking blocks, RowWriter writer, int[] starts)
    {
        var stream = new List<int>();
        for (int block = 0; block < blocks.BlockCount; block++)
        {
            int start = blocks.StartOf(block), count = blocks.LengthOf(block);
            foreach (int source in _gathered)
            {
                int[] indices = _sources[source].Indices!;
                LaneCode.AddSource(stream, indices.AsSpan(start, count), readable: Math.Max(indices[^1], indices[start + count - 1]));
            }

            foreach (int target in _scattered)
                LaneCode.AddIndices(stream, _targets[target].Positions.AsSpan(start, count));
            if (_stretched.Count > 0)
                writer.Add(stream, start, count);
            starts[block + 1] = stream.Count;
        }

        return stream.ToArray();
    }
}
