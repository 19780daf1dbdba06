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

    private readonly int _size = pattern.RowCount;
    private readonly int[] _rowOf = new int[pattern.RowCount];
    private readonly int[] _columnOf = new int[pattern.RowCount];

    // For every nonzero element, rowLevel + columnLevel − logarithm ≥ 0. That slack is zero for the paired ones.
    private readonly int[] _rowLevels = new int[pattern.RowCount];
    private readonly int[] _columnLevels = new int[pattern.RowCount];
    private int[] _distances = [];
    private int[] _cameFrom = [];

    // The columns that a search has reached, and the turn of each. Ties are taken in turn, so that the search stays near its start.
    private int[] _reached = [];
    private int[] _turns = [];
    private MinHeap? _frontier;

    // How many more elements the searches may read. Full rows can make the best pairing cost quadratic time; a good one then has to do.
    private long _allowance;

    /// <summary>The row paired with each column.</summary>
    public ReadOnlySpan<int> RowOf => _rowOf;

    /// <summary>The power of two by which to multiply a column.</summary>
    public double ColumnScale(int column) =>
        BitConverter.Int64BitsToDouble((1023L - Math.Clamp(_columnLevels[column] / StepsPerOctave, -400, 400)) << 52);

    /// <summary>False if the nonzero values admit no pairing, so that the matrix is singular.</summary>
    public bool Match(ReadOnlySpan<double> values)
    {
        _rowOf.AsSpan().Fill(Unmatched);
        _columnLevels.AsSpan().Clear();
        if (PairLargestOfEachRow(values) == _size)
            return true;
        LowerFreeColumns(values);
        if (_frontier is null)
            (_distances, _cameFrom, _reached, _turns, _frontier) =
                (new int[_size], new int[_size], new int[_size], new int[_size], new MinHeap());
        _distances.AsSpan().Fill(Unreached);
        _allowance = 100L * pattern.Count;
        for (int row = 0; row < _size; row++)
        {
            bool wasInTime = _allowance > 0;
            if (_columnOf[row] == Unmatched && !Augment(row, values, _frontier))
                return false;
            if (wasInTime && _allowance <= 0)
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
        for (int row = 0; row < _size; row++)
        {
            int level = 0, best = Unmatched;
            for (int entry = starts[row]; entry < starts[row + 1]; entry++)
            {
                int column = columns[entry], logarithm = Logarithm(values[entry], row, column);
                if (values[entry] != 0 && (logarithm > level || (logarithm == level && (best < 0 || _rowOf[best] != Unmatched))))
                    (level, best) = (logarithm, column);
            }

            _rowLevels[row] = level;
            _columnOf[row] = Unmatched;
            if (best != Unmatched && _rowOf[best] == Unmatched)
            {
                (_rowOf[best], _columnOf[row]) = (row, best);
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
        _columnLevels.AsSpan().Fill(-short.MaxValue);
        for (int row = 0; row < _size; row++)
        {
            for (int entry = starts[row]; entry < starts[row + 1]; entry++)
            {
                int column = columns[entry];
                if (values[entry] != 0)
                    _columnLevels[column] = Math.Max(_columnLevels[column], Logarithm(values[entry], row, column) - _rowLevels[row]);
            }
        }
    }

    /// <summary>Gives each free row its largest free column, so that few searches remain.</summary>
    private void PairWithFreeColumns(ReadOnlySpan<double> values)
    {
        for (int row = 0; row < _size; row++)
        {
            if (_columnOf[row] != Unmatched)
                continue;
            double largest = 0;
            for (int entry = pattern.RowStarts[row]; entry < pattern.RowStarts[row + 1]; entry++)
            {
                int column = pattern.Columns[entry];
                if (_rowOf[column] == Unmatched && Math.Abs(values[entry]) * ColumnScale(column) > largest)
                    (_columnOf[row], largest) = (column, Math.Abs(values[entry]) * ColumnScale(column));
            }

            if (_columnOf[row] != Unmatched)
                _rowOf[_columnOf[row]] = row;
        }
    }

    /// <summary>Dijkstra's search over slacks, from a free row to the nearest free column.</summary>
    private bool Augment(int freeRow, ReadOnlySpan<double> values, MinHeap frontier)
    {
        var starts = pattern.RowStarts;
        var columns = pattern.Columns;
        int reachedCount = 0, end = Unmatched, shortest = Unreached;
        frontier.Clear();
        for (int row = freeRow, soFar = 0; row != Unmatched && (end == Unmatched || _allowance > 0);)
        {
            _allowance -= starts[row + 1] - starts[row];
            for (int entry = starts[row]; entry < starts[row + 1] && shortest > soFar; entry++)
            {
                int column = columns[entry];
                int distance = soFar + _rowLevels[row] + _columnLevels[column] - Logarithm(values[entry], row, column);
                if ((uint)distance >= shortest || distance >= _distances[column] || values[entry] == 0)
                    continue;
                if (_distances[column] == Unreached)
                    _reached[_turns[column] = reachedCount++] = column;
                (_distances[column], _cameFrom[column]) = (distance, row);
                if (_rowOf[column] == Unmatched)
                    (end, shortest) = (column, distance);
                else
                    frontier.Push(distance, _turns[column]);
            }

            row = Unmatched;
            while (row == Unmatched && frontier.TryPop(out soFar, out int turn) && soFar < shortest)
                row = soFar == _distances[_reached[turn]] ? _rowOf[_reached[turn]] : Unmatched;
        }

        if (end == Unmatched)
            return false;
        TightenPath(freeRow, _allowance > 0 ? shortest : 0, reachedCount);
        while (end != Unmatched)
        {
            int row = _rowOf[end] = _cameFrom[end];
            (_columnOf[row], end) = (end, _columnOf[row]);
        }

        return true;
    }

    private void TightenPath(int freeRow, int shortest, int reachedCount)
    {
        _rowLevels[freeRow] -= shortest;
        foreach (int column in _reached.AsSpan(0, reachedCount))
        {
            int lead = shortest - _distances[column];
            if (lead > 0)
            {
                _columnLevels[column] += lead;
                _rowLevels[_rowOf[column]] -= lead;
            }

            _distances[column] = Unreached;
        }
    }
}
