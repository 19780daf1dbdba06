using ExprSolve.Solvers.Problems;

namespace ExprSolve.Solvers.Local;

/// <summary>The equations of a problem without its inequalities, for the methods that factor a square Jacobian.</summary>
internal sealed class EquationRows
{
    private readonly SparsityPattern _whole;
    private readonly int[]? _rows;
    private readonly double[]? _values;

    public EquationRows(Problem problem)
    {
        Pattern = _whole = problem.JacobianPattern;
        if (problem.EquationCount == problem.RelationCount)
            return;

        _rows = new int[problem.EquationCount];
        int[] starts = new int[_rows.Length + 1];
        for (int row = 0, count = 0; row < problem.RelationCount; row++)
        {
            if (problem.Kinds[row] != RelationKind.Equal)
                continue;
            _rows[count++] = row;
            starts[count] = starts[count - 1] + _whole.ColumnsOf(row).Length;
        }

        int[] columns = new int[starts[^1]];
        for (int k = 0; k < _rows.Length; k++)
            _whole.ColumnsOf(_rows[k]).CopyTo(columns.AsSpan(starts[k]));
        Pattern = new SparsityPattern(problem.UnknownCount, starts, columns);
        _values = new double[columns.Length];
    }

    public SparsityPattern Pattern { get; }

    /// <summary>The problem's row for an equation.</summary>
    public int this[int equation] => _rows is null ? equation : _rows[equation];

    /// <summary>Whether every equation has a finite residual among those of the problem.</summary>
    public bool AreDefined(ReadOnlySpan<double> f)
    {
        for (int k = 0; k < Pattern.RowCount; k++)
        {
            if (!double.IsFinite(f[this[k]]))
                return false;
        }

        return true;
    }

    /// <summary>The equations' part of the problem's Jacobian; valid until the next call.</summary>
    public ReadOnlySpan<double> Select(ReadOnlySpan<double> jacobian)
    {
        if (_rows is null)
            return jacobian;
        for (int k = 0; k < _rows.Length; k++)
            jacobian[_whole.RowStarts[_rows[k]].._whole.RowStarts[_rows[k] + 1]].CopyTo(_values.AsSpan(Pattern.RowStarts[k]));
        return _values;
    }
}
