using ExprSolve.Calculus;
using ExprSolve.Graph;

namespace ExprSolve.Solvers.Exporting;

/// <summary>
/// Rewrites <c>interp</c> and <c>spline</c> as arithmetic on <see cref="TableLookup"/> calls, by the formulas of <see cref="Interpolant"/>.
/// Their derivatives then need no forms of their own.
/// </summary>
internal sealed class TableFormulas(ExpressionGraph graph)
{
    // By the axis or the values that they read, so that the calls of one table have one shape.
    private readonly Dictionary<(object Source, bool FindsCell), TableLookup> _lookups = [];
    private readonly HashSet<int> _widths = [];

    /// <summary>Whether a node is the width of a cell. That steps at a knot, but is no sign of a pole.</summary>
    public bool IsWidth(int node) => _widths.Contains(node);

    /// <param name="table">The callee.</param>
    /// <param name="arguments">Its arguments, as nodes of the graph.</param>
    public int Expand(Interpolant table, int[] arguments)
    {
        TableCell row = Locate(table.Axes[0], arguments[0]);
        if (table.IsCubic)
            return Cubic(row, table.Orders[0], Read(0), Read(1), Read(table.ValueCount), Read(table.ValueCount + 1)).Id;
        if (table.Axes is not [_, var second])
            return Line(row, table.Orders[0], Read(0), Read(1)).Id;

        TableCell column = Locate(second, arguments[1]);
        Expr corner = second.Count * row.Number + column.Number;
        int lastCorner = table.ValueCount - second.Count - 2;
        Expr near = Line(column, table.Orders[1], ReadCorner(0), ReadCorner(1));
        Expr far = Line(column, table.Orders[1], ReadCorner(second.Count), ReadCorner(second.Count + 1));
        return Line(row, table.Orders[0], near, far).Id;

        Expr Read(int offset) => Coefficient(table, arguments, row.Number, offset, table.ValueCount - 2);

        Expr ReadCorner(int offset) => Coefficient(table, arguments, corner, offset, lastCorner);
    }

    // Measured from the nearer end, so that both ends are exact.
    private static Expr Line(TableCell cell, int order, Expr y0, Expr y1) => order switch
    {
        0 => cell.Share.Apply(Op.Less, y0.Number(0.5)).Select(y0 + (y1 - y0) * cell.Share, y1 - (y1 - y0) * (1 - cell.Share)),
        1 => (y1 - y0) / cell.Width + Nothing(cell),
        _ => Nothing(cell),
    };

    private static Expr Cubic(TableCell cell, int order, Expr y0, Expr y1, Expr slope0, Expr slope1)
    {
        Expr u = cell.Share;
        Expr h = cell.Width;
        Expr c1 = h * slope0;
        Expr far = h * slope1;
        Expr c2 = 3 * (y1 - y0) - 2 * c1 - far;
        Expr c3 = c1 + far - 2 * (y1 - y0);
        return order switch
        {
            0 => y0 + u * (c1 + u * (c2 + u * c3)),
            1 => (c1 + u * (2 * c2 + 3 * u * c3)) / h,
            2 => (2 * c2 + 6 * u * c3) / h / h,
            3 => 6 * c3 / h / h / h,
            _ => Nothing(cell),
        };
    }

    // Zero inside the table, and undefined outside it.
    private static Expr Nothing(TableCell cell) => cell.Number - cell.Number;

    // A search by halves through coefficients that are expressions. Its depth is the logarithm of their number.
    private static Expr Pick(Expr index, int first, int last, Func<int, Expr> coefficient)
    {
        if (first == last)
            return coefficient(first);
        int middle = (first + last + 1) / 2;
        Expr isBefore = index.Apply(Op.Less, index.Number(middle));
        return isBefore.Select(Pick(index, first, middle - 1, coefficient), Pick(index, middle, last, coefficient));
    }

    private TableCell Locate(TableAxis axis, int argument)
    {
        var place = new Expr(graph, argument);
        Expr number = Look(axis, axis.Count, knot => axis[knot], findsCell: true, place).Apply(Op.Floor);
        Expr left = Look(axis, axis.Count, knot => axis[knot], findsCell: false, number);
        Expr width = Look(axis, axis.Count, knot => axis[knot], findsCell: false, number + 1) - left;
        _widths.Add(width.Id);
        return new TableCell(number, (place - left) / width, width);
    }

    // The coefficient at index + offset, for an index from 0 to lastIndex.
    private Expr Coefficient(Interpolant table, int[] arguments, Expr index, int offset, int lastIndex)
    {
        if (table.Unit >= 0)
            return index.Apply(Op.Equal, index.Number(table.Vanishes ? -1 : table.Unit - offset));
        if (table.Stored is not { } stored)
            return Pick(index, 0, lastIndex, k => new Expr(graph, arguments[table.Axes.Length + offset + k]));
        return Look(stored, (table.IsCubic ? 2 : 1) * table.ValueCount, k => stored[k], findsCell: false, index + offset);
    }

    private Expr Look(object source, int count, Func<int, double> numberAt, bool findsCell, Expr argument)
    {
        if (!_lookups.TryGetValue((source, findsCell), out TableLookup? lookup))
            _lookups[(source, findsCell)] = lookup = new TableLookup([.. Enumerable.Range(0, count).Select(numberAt)], findsCell);
        return new Expr(graph, graph.Call(lookup, [argument.Id]));
    }

    /// <summary>The cell that holds a place: its number, how far into it the place lies, from 0 to 1, and its width.</summary>
    private readonly record struct TableCell(Expr Number, Expr Share, Expr Width);
}
