namespace ExprSolve.Evaluation.Shapes;

/// <summary>
/// Cuts the instances of a shape, which are in row order, into blocks that a kernel runs at once. No block crosses a panel: a range
/// of rows, fixed by the model alone, that one thread computes. So the order of every sum is the same at any thread count.
/// </summary>
internal sealed class Blocking
{
    /// <summary>The most instances in a block: enough to hide the dispatch, and few enough to stay in the first cache.</summary>
    public const int Size = 128;

    private readonly int[] _starts;
    private readonly int[] _firstBlocks;

    /// <param name="rows">The row of each instance.</param>
    /// <param name="panelEnds">For each panel, the row after its last.</param>
    public Blocking(int[] rows, List<int> panelEnds)
    {
        var starts = new List<int>();
        _firstBlocks = new int[panelEnds.Count + 1];
        for (int panel = 0, instance = 0; panel < panelEnds.Count; panel++)
        {
            for (int first = instance; instance < rows.Length && rows[instance] < panelEnds[panel]; instance++)
            {
                if ((instance - first) % Size == 0)
                    starts.Add(instance);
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
}
