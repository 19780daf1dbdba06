using ExprSolve.Solvers.LinearAlgebra;
using ExprSolve.Solvers.Problems;

namespace ExprSolve.Solvers.Steps;

/// <summary>
/// Newton's equations for a stationary point of a <see cref="Lagrangian"/> on its active set: [H + D, Aᵀ; A, −E]·[dx; dλ] = −[∇L; c].
/// D is the caller's diagonal. The tiny E keeps the matrix regular where the active gradients depend on one another, and then leaves the
/// multipliers as near as it can to those given. A held unknown or an inactive row stands alone, so one pattern serves every active set.
/// </summary>
internal sealed class ActiveSetSystem
{
    // E, for rows and a Lagrangian of size one: some thousand ulps, so that it outweighs the rounding of a pivot.
    private const double Yield = 1e-12;

    // The usual threshold of sparse solvers. A pivot of the size of E is not to be taken for zero.
    private static readonly PivotRule Pivoting = new(0.01, 1e-20);

    private readonly SolveContext _context;
    private readonly Lagrangian _at;
    private readonly SparsityPattern _hessian, _jacobian, _triangle;
    private readonly SymmetricSolver _solver;
    private readonly double[] _values;
    private readonly int _size;

    public ActiveSetSystem(SolveContext context, Lagrangian at)
    {
        _context = context;
        _at = at;
        _hessian = context.Problem.HessianPattern;
        _jacobian = context.Problem.JacobianPattern;
        _size = context.Problem.UnknownCount;
        _triangle = BuildTriangle();
        _solver = new SymmetricSolver(_triangle, context.Threads);
        _values = new double[_triangle.Count];
        Step = new double[_triangle.RowCount];
    }

    /// <summary>After <see cref="Solve"/>: dx, and then dλ by row.</summary>
    public double[] Step { get; }

    /// <summary>Factors with a diagonal D.</summary>
    /// <returns>Whether H + D is positive definite along the moves that the active set allows, which the inertia tells.</returns>
    public bool Factor(Func<int, double> diagonal)
    {
        Fill(diagonal, withHessian: true, Yield);
        return FactorValues();
    }

    /// <summary>Whether the gradients of the active rows and bounds are independent. It spoils the factors.</summary>
    public bool HasIndependentGradients()
    {
        // [I, Aᵀ; A, +E] has one more positive eigenvalue for each singular value of A whose square is below E.
        Fill(j => _at.WideScale / _at.Units[j] / _at.Units[j], withHessian: false, -Yield);
        return FactorValues();
    }

    /// <param name="noise">A residual within this share of its terms is taken for zero, since a step cannot improve on it.</param>
    public void Solve(double noise)
    {
        for (int j = 0; j < _size; j++)
            Step[j] = _at.IsHeld[j] ? 0 : -_at.Slopes[j];
        for (int row = 0; row < _jacobian.RowCount; row++)
            Step[_size + row] = _at.IsActive[row] && Math.Abs(_at.Residuals[row]) > noise * _at.RowSizes[row] ? -_at.Residuals[row] : 0;
        _solver.Solve(Step);
    }

    private bool FactorValues()
    {
        bool isFactored = _solver.Factor(_values, Pivoting);
        _context.Work += Costs.Of(_solver) + Costs.Visit * _values.Length;
        return isFactored && _solver.Inertia.Positive == _size && _solver.Inertia.Zero == 0;
    }

    // Each row is that of H without its diagonal, or that of A, and then the diagonal. The objective's row is never active.
    private SparsityPattern BuildTriangle()
    {
        int order = _size + _jacobian.RowCount;
        int[] starts = new int[order + 1];
        var columns = new List<int>(_hessian.Count + _jacobian.Count + order);
        for (int i = 0; i < order; i++)
        {
            if (i < _size)
                columns.AddRange(_hessian.ColumnsOf(i).TrimEnd(i));
            else if (i - _size != _context.Problem.ObjectiveRow)
                columns.AddRange(_jacobian.ColumnsOf(i - _size));
            columns.Add(i);
            starts[i + 1] = columns.Count;
        }

        return new SparsityPattern(order, starts, [.. columns]);
    }

    private void Fill(Func<int, double> diagonal, bool withHessian, double yield)
    {
        Array.Clear(_values);
        int[] starts = _triangle.RowStartArray;
        for (int j = 0; j < _size; j++)
        {
            if (withHessian && !_at.IsHeld[j])
                CopyRow(_hessian, _at.Hessian, j, starts[j]);
            _values[starts[j + 1] - 1] += _at.IsHeld[j] ? 1 : diagonal(j);
        }

        for (int row = 0; row < _jacobian.RowCount; row++)
        {
            double unit = _at.RowUnits[row];
            if (_at.IsActive[row])
                CopyRow(_jacobian, _at.Jacobian, row, starts[_size + row]);
            _values[starts[_size + row + 1] - 1] = _at.IsActive[row] ? -yield * (unit > 0 ? unit / _at.WideScale * unit : 1) : -1;
        }
    }

    private void CopyRow(SparsityPattern pattern, double[] values, int row, int target)
    {
        for (int k = pattern.RowStartArray[row]; k < pattern.RowStartArray[row + 1]; k++)
            _values[target++] = _at.IsHeld[pattern.ColumnArray[k]] ? 0 : values[k];
    }
}
