namespace ExprSolve.Evaluation.Shapes;

/// <summary>
/// Cuts the instances of a shape, which are in row order, into blocks that a kernel runs at once, and gives each block to a panel: a
/// range of rows, fixed by the model alone, that one thread computes.
/// </summary>
internal sealed class Blocking
{
    // The dispatch of a shorter block would cost more than copying its inputs.
    private const int ShortestLine = 48;

    private readonly int[] _starts;
    private readonly int[] _firstBlocks;

    /// <param name="rows">The row of each instance.</param>
    /// <param name="guide">The indices of an input. A block ends with a line of their grid, so that it can be read in place.</param>
    /// <param name="panelEnds">For each panel, the row after its last.</param>
    /// <param name="size">The most instances in a block.</param>
    /// <param name="keepsToPanels">
    /// Whether no block may cross a panel. That keeps the order of every sum the same at any thread count. A kernel that adds to nothing
    /// need not cut its blocks short for it.
    /// </param>
    public Blocking(int[] rows, int[] guide, List<int> panelEnds, int size, bool keepsToPanels)
    {
        var starts = new List<int>();
        _firstBlocks = new int[panelEnds.Count + 1];
        for (int panel = 0, start = 0; panel < panelEnds.Count; panel++)
        {
            while (start < rows.Length)
            {
                int length = Math.Min(size, rows.Length - start);
                if (LaneCode.ConsecutiveLength(guide.AsSpan(start, length)) is int line && line >= ShortestLine)
                    length = line;

                int decidingRow = keepsToPanels ? rows[start] : ArbitraryRow(rows.AsSpan(start, length));
                if (decidingRow >= panelEnds[panel])
                    break;
                while (keepsToPanels && rows[start + length - 1] >= panelEnds[panel])
                    length--;
                starts.Add(start);
                start += length;
            }

            _firstBlocks[panel + 1] = starts.Count;
        }

        starts.Add(rows.Length);
        _starts = starts.ToArray();
    }

    public int BlockCount => _starts.Length - 1;

    /// <summary>The first instance of a block.</summary>
    public int StartOf(int block) => _starts[block];

    public int LengthOf(int block) => _starts[block + 1] - _starts[block];

    /// <summary>The first block of a panel; one past the last panel gives <see cref="BlockCount"/>.</summary>
    public int FirstBlockOf(int panel) => _firstBlocks[panel];

    // A block that may cross panels goes to the panel of one of its rows. Were that the first, every rare shape, whose one block spans
    // the model, would fall to the first panel. The first row's number serves as a die that rolls the same on every run.
    private static int ArbitraryRow(ReadOnlySpan<int> rows) => rows[rows[0] % rows.Length];
}
