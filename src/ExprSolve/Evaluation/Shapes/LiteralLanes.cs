namespace ExprSolve.Evaluation.Shapes;

/// <summary>
/// The constants that differ between the instances of a kernel, block after block in whole aligned vectors, so that its steps read
/// them where they lie. Immutable.
/// </summary>
internal sealed unsafe class LiteralLanes
{
    private readonly Scratch _memory = new();
    private readonly double* _values;
    private readonly int[] _starts;

    /// <param name="columns">Each constant's value in every instance.</param>
    /// <param name="blocks">The blocks.</param>
    public LiteralLanes(List<double[]> columns, Blocking blocks)
    {
        Count = columns.Count;
        _starts = new int[blocks.BlockCount + 1];
        for (int block = 0; block < blocks.BlockCount; block++)
            _starts[block + 1] = checked(_starts[block] + Count * LaneCode.Padded(blocks.LengthOf(block)));
        double* next = _values = _memory.Reserve(_starts[^1]);
        for (int block = 0; block < blocks.BlockCount; block++)
        {
            int count = blocks.LengthOf(block), padded = LaneCode.Padded(count);
            foreach (double[] column in columns)
            {
                column.AsSpan(blocks.StartOf(block), count).CopyTo(new Span<double>(next, count));
                for (int spare = count; spare < padded; spare++)
                    next[spare] = next[count - 1];
                next += padded;
            }
        }
    }

    public int Count { get; }

    /// <summary>Writes a pointer to the lanes of each constant in a block of that many instances.</summary>
    public void PointAt(int block, int count, double** lanes)
    {
        for (int k = 0; k < Count; k++)
            lanes[k] = _values + _starts[block] + k * LaneCode.Padded(count);
    }
}
