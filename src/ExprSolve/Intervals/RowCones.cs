namespace ExprSolve.Intervals;

/// <summary>For each row of a tape, the steps and the unknowns that it depends on. Immutable.</summary>
internal sealed class RowCones
{
    private readonly int[][] _cones;

    public RowCones(IntervalTape tape, int largestSize = int.MaxValue)
    {
        _cones = new int[tape.Rows.Length][];
        RowsUsing = new int[tape.Steps.Length];
        var seenBy = new int[tape.Steps.Length];
        var found = new List<int>();
        var columns = new List<int>();
        var starts = new int[tape.Rows.Length + 1];
        for (int row = 0; row < tape.Rows.Length; row++)
        {
            Collect(tape, row, seenBy, found);
            int unknowns = 0;
            foreach (int step in found)
            {
                RowsUsing[step]++;
                unknowns += step < tape.UnknownCount ? 1 : 0;
            }

            int[] cone = [.. found];
            Array.Sort(cone);
            columns.AddRange(cone.AsSpan(0, unknowns));
            starts[row + 1] = columns.Count;
            _cones[row] = cone[unknowns..];
            if ((Size += cone.Length) > largestSize)
                throw Evaluation.RoutineSet.TooLarge(largestSize);
        }

        Pattern = new SparsityPattern(tape.UnknownCount, starts, [.. columns]);
        EquationPattern = new SparsityPattern(
            tape.UnknownCount, starts[..(tape.EquationCount + 1)], Pattern.ColumnArray[..starts[tape.EquationCount]]);
    }

    /// <summary>The unknowns of each row.</summary>
    public SparsityPattern Pattern { get; }

    /// <summary>The leading rows of <see cref="Pattern"/> that are equations.</summary>
    public SparsityPattern EquationPattern { get; }

    /// <summary>For each step, how many rows depend on it.</summary>
    public int[] RowsUsing { get; }

    /// <summary>The steps of all cones together: the cost of a Jacobian.</summary>
    public long Size { get; }

    /// <summary>The steps of a row that are not unknowns, ascending.</summary>
    public int[] this[int row] => _cones[row];

    private static void Collect(IntervalTape tape, int row, int[] seenBy, List<int> found)
    {
        found.Clear();
        found.Add(tape.Rows[row].Step);
        for (int next = 0; next < found.Count; next++)
        {
            foreach (int operand in tape.OperandsOf(tape.Steps[found[next]]))
            {
                if (seenBy[operand] != row + 1)
                    found.Add(operand);
                seenBy[operand] = row + 1;
            }
        }
    }
}
