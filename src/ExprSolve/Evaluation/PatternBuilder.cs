namespace ExprSolve.Evaluation;

/// <summary>Collects coordinates, in any order and with repeats, into a <see cref="SparsityPattern"/>.</summary>
internal sealed class PatternBuilder(int rowCount, int columnCount)
{
    private const int LongestInsertion = 32;

    private readonly List<int[]> _rows = [], _columns = [];

    /// <summary>Adds the entries (rows[k], columns[k]). The arrays are kept until <see cref="Build"/>.</summary>
    public void Add(int[] rows, int[] columns)
    {
        _rows.Add(rows);
        _columns.Add(columns);
    }

    public SparsityPattern Build()
    {
        // A counting sort by row, after which starts[row] has moved on to the end of the row.
        var starts = new int[rowCount + 1];
        foreach (int[] rows in _rows)
        {
            foreach (int row in rows)
                starts[row + 1]++;
        }

        for (int row = 0; row < rowCount; row++)
            starts[row + 1] = checked(starts[row + 1] + starts[row]);
        var columns = new int[starts[rowCount]];
        for (int part = 0; part < _rows.Count; part++)
        {
            int[] rows = _rows[part], given = _columns[part];
            for (int k = 0; k < rows.Length; k++)
                columns[starts[rows[k]]++] = given[k];
        }

        int kept = 0;
        for (int row = 0, next = 0; row < rowCount; row++)
        {
            int end = starts[row];
            Sort(columns.AsSpan(next..end));
            starts[row] = kept;
            for (; next < end; next++)
            {
                if (kept == starts[row] || columns[next] != columns[kept - 1])
                    columns[kept++] = columns[next];
            }
        }

        starts[rowCount] = kept;
        return new SparsityPattern(columnCount, starts, kept == columns.Length ? columns : columns.AsSpan(0, kept).ToArray());
    }

    // Most rows are short and nearly in order, and under Native AOT the framework's sort calls a comparer for each pair.
    private static void Sort(Span<int> row)
    {
        if (row.Length > LongestInsertion)
        {
            row.Sort();
            return;
        }

        for (int sorted = 1; sorted < row.Length; sorted++)
        {
            int column = row[sorted], place = sorted;
            for (; place > 0 && row[place - 1] > column; place--)
                row[place] = row[place - 1];
            row[place] = column;
        }
    }
}
