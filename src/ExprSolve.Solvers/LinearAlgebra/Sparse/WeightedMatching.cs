namespace ExprSolve.Solvers.LinearAlgebra.Sparse;

/// <summary>
/// Pairs each row with a column so that the product of the paired magnitudes is largest (Duff and Koster, 2001). These are the pivots to
/// plan for, whatever the order of the equations. It is an assignment problem on logarithms, solved by shortest augmenting paths, and its
/// dual values scale the matrix so that each paired element is the largest of its row and column.
/// </summary>
internal sealed class WeightedMatching(SparsityPattern pattern)
{
    // Logarithms are the leading bits of a double: whole numbers, eight to a factor of two.
    private const int StepsPerOctave = 8;
    private const int LogarithmShift = 49;

    // The given diagonal wins close calls, because a model's natural pairing tends to keep its pattern symmetric.
    private const int DiagonalBonus = 2 * StepsPerOctave;
    private const int Unmatched = -1;
    private const int Unreached = int.MaxValue;

    private readonly int size = pattern.RowCount;
    private readonly int[] rowOf = new int[pattern.RowCount];
    private readonly int[] columnOf = new int[pattern.RowCount];

    // For every nonzero element, rowLevel + columnLevel − logarithm ≥ 0. That slack is zero for the paired ones.
    private readonly int[] rowLevels = new int[pattern.RowCount];
    private readonly int[] columnLevels = new int[pattern.RowCount];
    private int[] distances = [];
    private int[] cameFrom = [];

    // The columns that a search has reached, and the turn of each. Ties are taken in turn, so that the search stays near its start.
    private int[] reached = [];
    private int[] turns = [];
    private MinHeap? frontier;

    // How many more elements the searches may read. Full rows can make the best pairing cost quadratic time; a good one then has to do.
    private long allowance;

    /// <summary>The row paired with each column.</summary>
    public ReadOnlySpan<int> RowOf => rowOf;

    /// <summary>The power of two by which to multiply a column.</summary>
    public double ColumnScale(int column) =>
        BitConverter.Int64BitsToDouble((1023L - Math.Clamp(columnLevels[column] / StepsPerOctave, -400, 400)) << 52);

    /// <summary>False if the nonzero values admit no pairing, so that the matrix is singular.</summary>
    public bool Match(ReadOnlySpan<double> values)
    {
        rowOf.AsSpan().Fill(Unmatched);
        columnLevels.AsSpan().Clear();
        if (PairLargestOfEachRow(values) == size)
            return true;
        LowerFreeColumns(values);
        if (frontier is null)
            (distances, cameFrom, reached, turns, frontier) = (new int[size], new int[size], new int[size], new int[size], new MinHeap());
        distances.AsSpan().Fill(Unreached);
        allowance = 100L * pattern.Count;
        for (int row = 0; row < size; row++)
        {
            bool wasInTime = allowance > 0;
            if (columnOf[row] == Unmatched && !Augment(row, values, frontier))
                return false;
            if (wasInTime && allowance <= 0)
                PairWithFreeColumns(values);
        }
        return true;
    }

    private static int Logarithm(double value, int row, int column) =>
        (int)((BitConverter.DoubleToInt64Bits(value) & long.MaxValue) >> LogarithmShift) + (row == column ? DiagonalBonus : 0);

    private int PairLargestOfEachRow(ReadOnlySpan<double> values)
    {
        var starts = pattern.RowStarts;
        var columns = pattern.Columns;
        int paired = 0;
        for (int row = 0; row < size; row++)
        {
            int level = 0, best = Unmatched;
            for (int entry = starts[row]; entry < starts[row + 1]; entry++)
            {
                int column = columns[entry], logarithm = Logarithm(values[entry], row, column);
                if (values[entry] != 0 && (logarithm > level || (logarithm == level && (best < 0 || rowOf[best] != Unmatched))))
                    (level, best) = (logarithm, column);
            }
            rowLevels[row] = level;
            columnOf[row] = Unmatched;
            if (best != Unmatched && rowOf[best] == Unmatched)
            {
                (rowOf[best], columnOf[row]) = (row, best);
                paired++;
            }
        }
        return paired;
    }

    /// <summary>Gives every column an element without slack, which undoes a bad choice of units and keeps the searches short.</summary>
    private void LowerFreeColumns(ReadOnlySpan<double> values)
    {
        var starts = pattern.RowStarts;
        var columns = pattern.Columns;
        columnLevels.AsSpan().Fill(-short.MaxValue);
        for (int row = 0; row < size; row++)
        {
            for (int entry = starts[row]; entry < starts[row + 1]; entry++)
            {
                int column = columns[entry];
                if (values[entry] != 0)
                    columnLevels[column] = Math.Max(columnLevels[column], Logarithm(values[entry], row, column) - rowLevels[row]);
            }
        }
    }

    /// <summary>Gives each free row its largest free column, so that few searches remain.</summary>
    private void PairWithFreeColumns(ReadOnlySpan<double> values)
    {
        for (int row = 0; row < size; row++)
        {
            if (columnOf[row] != Unmatched)
                continue;
            double largest = 0;
            for (int entry = pattern.RowStarts[row]; entry < pattern.RowStarts[row + 1]; entry++)
            {
                int column = pattern.Columns[entry];
                if (rowOf[column] == Unmatched && Math.Abs(values[entry]) * ColumnScale(column) > largest)
                    (columnOf[row], largest) = (column, Math.Abs(values[entry]) * ColumnScale(column));
            }
            if (columnOf[row] != Unmatched)
                rowOf[columnOf[row]] = row;
        }
    }

    /// <summary>Dijkstra's search over slacks, from a free row to the nearest free column.</summary>
    private bool Augment(int freeRow, ReadOnlySpan<double> values, MinHeap frontier)
    {
        var starts = pattern.RowStarts;
        var columns = pattern.Columns;
        int reachedCount = 0, end = Unmatched, shortest = Unreached;
        frontier.Clear();
        for (int row = freeRow, soFar = 0; row != Unmatched && (end == Unmatched || allowance > 0);)
        {
            allowance -= starts[row + 1] - starts[row];
            for (int entry = starts[row]; entry < starts[row + 1] && shortest > soFar; entry++)
            {
                int column = columns[entry];
                int distance = soFar + rowLevels[row] + columnLevels[column] - Logarithm(values[entry], row, column);
                if ((uint)distance >= shortest || distance >= distances[column] || values[entry] == 0)
                    continue;
                if (distances[column] == Unreached)
                    reached[turns[column] = reachedCount++] = column;
                (distances[column], cameFrom[column]) = (distance, row);
                if (rowOf[column] == Unmatched)
                    (end, shortest) = (column, distance);
                else
                    frontier.Push(distance, turns[column]);
            }
            row = Unmatched;
            while (row == Unmatched && frontier.TryPop(out soFar, out int turn) && soFar < shortest)
                row = soFar == distances[reached[turn]] ? rowOf[reached[turn]] : Unmatched;
        }
        if (end == Unmatched)
            return false;
        TightenPath(freeRow, allowance > 0 ? shortest : 0, reachedCount);
        while (end != Unmatched)
        {
            int row = rowOf[end] = cameFrom[end];
            (columnOf[row], end) = (end, columnOf[row]);
        }
        return true;
    }

    private void TightenPath(int freeRow, int shortest, int reachedCount)
    {
        rowLevels[freeRow] -= shortest;
        foreach (int column in reached.AsSpan(0, reachedCount))
        {
            int lead = shortest - distances[column];
            if (lead > 0)
            {
                columnLevels[column] += lead;
                rowLevels[rowOf[column]] -= lead;
            }
            distances[column] = Unreached;
        }
    }
}
