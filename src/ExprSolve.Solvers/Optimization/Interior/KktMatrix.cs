using ExprSolve.Solvers.LinearAlgebra;
using ExprSolve.Solvers.Problems;

namespace ExprSolve.Solvers.Optimization.Interior;

/// <summary>
/// The matrix [H + Σ + δ·I, Aᵀ; A, −γ·I] over all variables and rows of a form, where Σ is diagonal. Only the unknowns and the rows are
/// factored: a slack with the diagonal d adds −1/d to the diagonal of its row. Solutions are refined on the whole matrix (section 3.10).
/// </summary>
internal sealed class KktMatrix
{
    // Refinement aims at the first relative residual. Above the second the pivots must be safer, and above the third it has failed.
    private const double RefinedResidual = 1e-11, PoorResidual = 1e-9, UselessResidual = 1e-5;
    private const int MostRefinements = 10;

    // A solution that exceeds its right side by more than this factor does not excuse a larger residual.
    private const double LargestExcuse = 1e6;

    // A few rounding errors. True pivots can be nearly as small, and a false one fails the refinement.
    private const double NegligiblePivot = 1e-15;

    // The barrier makes the diagonal very uneven, so a usual threshold would delay most pivots. Refinement shows when the next is needed.
    private static readonly double[] PivotThresholds = [1e-8, 1e-6, 1e-4, 1e-2];

    private readonly SolveContext _context;
    private readonly StandardForm _form;
    private readonly SymmetricSolver _solver;
    private readonly double[] _values, _hessian, _slackDiagonal, _reduced, _residual, _correction;
    private readonly int _unknowns, _variables;
    private double[] _jacobian = [];
    private double _shift, _rowShift;
    private int _caution;

    /// <summary>A matrix that takes turns with another, of a form with the same patterns, shares its factors.</summary>
    public KktMatrix(SolveContext context, StandardForm form, KktMatrix? sharing = null)
    {
        _context = context;
        _form = form;
        _unknowns = form.UnknownCount;
        _variables = form.VariableCount;
        _solver = sharing?._solver ?? new SymmetricSolver(LowerTriangle(form), context.Threads);
        _values = sharing?._values ?? new double[form.HessianPattern.Count + form.JacobianPattern.Count + form.RowCount];
        _hessian = sharing?._hessian ?? new double[form.HessianPattern.Count];
        Diagonal = new double[_variables];
        _slackDiagonal = new double[form.Slacks.Length];
        _reduced = new double[_unknowns + form.RowCount];
        _residual = new double[_variables + form.RowCount];
        _correction = new double[_residual.Length];
    }

    /// <summary>H, on the form's pattern. The caller fills it.</summary>
    public Span<double> Hessian => _hessian;

    /// <summary>Σ, which is positive for the slacks. The caller fills it.</summary>
    public double[] Diagonal { get; }

    public void Begin() => _caution = 0;

    /// <summary>Makes later factorisations choose safer pivots. False if they are as safe as can be.</summary>
    public bool TryRaiseThreshold()
    {
        if (_caution == PivotThresholds.Length - 1)
            return false;
        _caution++;
        return true;
    }

    /// <summary>Factors with δ and γ. Returns the inertia without the slacks, or null if the matrix is not finite.</summary>
    public Inertia? Factor(double[] jacobian, double shift, double rowShift)
    {
        _jacobian = jacobian;
        _shift = shift;
        _rowShift = rowShift;
        Assemble();
        bool isFinite = _solver.Factor(_values, new PivotRule(PivotThresholds[_caution], NegligiblePivot));
        _context.Work += Costs.Of(_solver) + Costs.Visit * _values.Length;
        return isFinite ? _solver.Inertia : null;
    }

    /// <summary>Solves for a right side over the variables and then the rows.</summary>
    public SolveQuality Solve(double[] right, double[] solution)
    {
        SolveOnce(right, solution);
        double size = Vectors.MaxNorm(right), error = Residual(right, size, solution);
        for (int turn = 0; turn < MostRefinements && error > RefinedResidual; turn++)
        {
            SolveOnce(_residual, _correction);
            Vectors.AddScaled(1, _correction, solution);
            double before = error;
            error = Residual(right, size, solution);
            if (!(error < before / 2))
                break;
        }

        return error <= PoorResidual ? SolveQuality.Good : error <= UselessResidual ? SolveQuality.Poor : SolveQuality.Useless;
    }

    // The rows of the Hessian, and then those of the Jacobian, each with a diagonal entry.
    private static SparsityPattern LowerTriangle(StandardForm form)
    {
        SparsityPattern hessian = form.HessianPattern, jacobian = form.JacobianPattern;
        int size = form.UnknownCount + form.RowCount;
        int[] starts = new int[size + 1], columns = new int[hessian.Count + jacobian.Count + form.RowCount];
        hessian.RowStarts.CopyTo(starts);
        hessian.Columns.CopyTo(columns);
        for (int row = form.UnknownCount; row < size; row++)
        {
            ReadOnlySpan<int> entries = jacobian.ColumnsOf(row - form.UnknownCount);
            entries.CopyTo(columns.AsSpan(starts[row]));
            starts[row + 1] = starts[row] + entries.Length + 1;
            columns[starts[row + 1] - 1] = row;
        }

        return new SparsityPattern(size, starts, columns);
    }

    private void Assemble()
    {
        int[] hessianStarts = _form.HessianPattern.RowStartArray, starts = _form.JacobianPattern.RowStartArray;
        _hessian.CopyTo(_values, 0);
        for (int j = 0; j < _unknowns; j++)
            _values[hessianStarts[j + 1] - 1] += Diagonal[j] + _shift;
        Span<double> rows = _values.AsSpan(_hessian.Length);
        for (int row = 0; row < starts.Length - 1; row++)
        {
            for (int entry = starts[row]; entry < starts[row + 1]; entry++)
                rows[entry + row] = _jacobian[entry];
            rows[starts[row + 1] + row] = -_rowShift;
        }

        for (int k = 0; k < _slackDiagonal.Length; k++)
        {
            int row = _form.Slacks[k].Row;
            _slackDiagonal[k] = Diagonal[_unknowns + k] + _shift;
            rows[starts[row + 1] + row] -= 1 / _slackDiagonal[k];
        }
    }

    // A slack's own equation is d·ds + sign·dy = b.
    private void SolveOnce(double[] right, double[] solution)
    {
        (int Row, double Sign)[] slacks = _form.Slacks;
        Span<double> rows = _reduced.AsSpan(_unknowns);
        right.AsSpan(0, _unknowns).CopyTo(_reduced);
        right.AsSpan(_variables).CopyTo(rows);
        for (int k = 0; k < slacks.Length; k++)
            rows[slacks[k].Row] -= slacks[k].Sign * right[_unknowns + k] / _slackDiagonal[k];
        _solver.Solve(_reduced);
        _reduced.AsSpan(0, _unknowns).CopyTo(solution);
        rows.CopyTo(solution.AsSpan(_variables));
        for (int k = 0; k < slacks.Length; k++)
            solution[_unknowns + k] = (right[_unknowns + k] - slacks[k].Sign * rows[slacks[k].Row]) / _slackDiagonal[k];
        _context.Work += 2 * _solver.SolveWork + 3.0 * _values.Length;
    }

    /// <summary>Keeps the residual of a solution, and returns its size relative to the solution and the right side.</summary>
    private double Residual(double[] right, double rightSize, double[] solution)
    {
        double[] residual = _residual;
        Span<double> rowResidual = residual.AsSpan(_variables), rowSolution = solution.AsSpan(_variables);
        for (int j = 0; j < _variables; j++)
            residual[j] = right[j] - (Diagonal[j] + _shift) * solution[j];
        for (int i = _variables; i < residual.Length; i++)
            residual[i] = right[i] + _rowShift * solution[i];
        SparseProducts.AddSymmetric(_form.HessianPattern, _hessian, -1, solution, residual);
        SparseProducts.AddTransposed(_form.JacobianPattern, _jacobian, -1, rowSolution, residual);
        SparseProducts.Add(_form.JacobianPattern, _jacobian, -1, solution, rowResidual);
        int variable = _unknowns;
        foreach ((int row, double sign) in _form.Slacks)
        {
            residual[variable] -= sign * rowSolution[row];
            rowResidual[row] -= sign * solution[variable++];
        }

        double size = Vectors.MaxNorm(residual);
        return size == 0 ? 0 : size / (rightSize + Math.Min(Vectors.MaxNorm(solution), LargestExcuse * rightSize));
    }
}

/// <summary>How well a solution satisfies its linear system.</summary>
internal enum SolveQuality
{
    Good,
    Poor,
    Useless,
}
