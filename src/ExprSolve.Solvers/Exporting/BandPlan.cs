using ExprSolve.Solvers.Graphs;

namespace ExprSolve.Solvers.Exporting;

/// <summary>
/// An order of the equations and unknowns that keeps the Jacobian near its diagonal. The exported solver factors that band, since its
/// memory is known in advance whichever pivots are taken, which is not so for a general sparse matrix.
/// </summary>
internal sealed class BandPlan
{
    private BandPlan(SparsityPattern pattern, int[] rowAt, int[] columnAt)
    {
        RowAt = rowAt;
        ColumnAt = columnAt;
        for (int row = 0; row < rowAt.Length; row++)
        {
            foreach (int column in rowAt[row] < 0 ? [] : pattern.ColumnsOf(row))
            {
                Below = Math.Max(Below, rowAt[row] - columnAt[column]);
                Above = Math.Max(Above, columnAt[column] - rowAt[row]);
            }
        }
    }

    /// <summary>The matrix's row for each relation; −1 for an inequality.</summary>
    public int[] RowAt { get; }

    /// <summary>The matrix's column for each unknown.</summary>
    public int[] ColumnAt { get; }

    public int Below { get; }

    public int Above { get; }

    /// <summary>
    /// Entry (i, j) is stored at i·Stride + j. Row exchanges widen the upper band by the lower, so a row holds the columns from
    /// i − Below to i + Below + Above, and with this stride it ends just before the next begins. A wide band is the whole matrix.
    /// </summary>
    public int Stride => Math.Min(ColumnAt.Length, 2 * Below + Above);

    /// <summary>The number of doubles that the band takes.</summary>
    public long Length => (ColumnAt.Length - 1L) * Stride + ColumnAt.Length;

    /// <summary>The narrower of the order as written and that of Cuthill and McKee.</summary>
    /// <param name="pattern">The Jacobian's pattern.</param>
    /// <param name="matching">It pairs every equation and every unknown.</param>
    public static BandPlan Of(SparsityPattern pattern, Matching matching)
    {
        int equations = 0;
        int[] asWritten = Array.ConvertAll(matching.ColumnOf, column => column < 0 ? -1 : equations++);
        var written = new BandPlan(pattern, asWritten, [.. Enumerable.Range(0, equations)]);

        int[] columnAt = OrderByDistance(pattern, matching);
        var reordered = new BandPlan(pattern, Array.ConvertAll(matching.ColumnOf, column => column < 0 ? -1 : columnAt[column]), columnAt);
        return reordered.Stride < written.Stride ? reordered : written;
    }

    // Each connected part is numbered breadth first from one of its far ends, so that neighbours are at most two levels apart.
    private static int[] OrderByDistance(SparsityPattern pattern, Matching matching)
    {
        int[] marks = new int[pattern.ColumnCount];
        int[] positions = new int[pattern.ColumnCount];
        int mark = 0;
        int placed = 0;
        for (int column = 0; column < marks.Length; column++)
        {
            if (marks[column] != 0)
                continue;
            int farEnd = Search(Search(column)[^1])[^1];
            foreach (int member in Search(farEnd))
                positions[member] = placed++;
        }

        return positions;

        List<int> Search(int first)
        {
            List<int> reached = [first];
            marks[first] = ++mark;
            for (int next = 0; next < reached.Count; next++)
            {
                foreach (int column in pattern.ColumnsOf(matching.RowOf[reached[next]]))
                    Reach(column, reached);
                foreach (int row in matching.Columns.RowsOf(reached[next]))
                    Reach(matching.ColumnOf[row], reached);
            }

            return reached;
        }

        void Reach(int column, List<int> reached)
        {
            if (column < 0 || marks[column] == mark)
                return;
            marks[column] = mark;
            reached.Add(column);
        }
    }
}
