using ExprSolve.Solvers.LinearAlgebra;
using ExprSolve.Solvers.Problems;

namespace ExprSolve.Solvers.Fitting;

/// <summary>
/// The covariance of a fit's unknowns for σ = 1 is the first block of the inverse of [0, Jᵀ, Aᵀ; J, −I, 0; A, 0, 0], where J holds the
/// slopes of the <c>~</c> relations and A those of the active constraints. It is kept as the factors of that matrix.
/// </summary>
internal sealed class SparseCovariance : IFitCovariance
{
    // An inequality binds the fit, and so takes a degree of freedom from it, within this share of its terms.
    private const double BindingShare = 1e-10;

    // Where the data leave moves open, this share of each column's square goes on the diagonal. A variance that then falls to under a
    // half when the share is quadrupled was set by it, and not by the data.
    private const double Damping = 1e-11;

    // A pivot of the size of the damping is not to be taken for zero.
    private static readonly PivotRule Damped = PivotRule.Careful with { Negligible = 1e-14 };

    private readonly Lock _gate = new();
    private readonly SymmetricSolver _solver;
    private readonly bool[] _isOnBound;
    private readonly double[] _variances, _damping, _work;

    // The unknown whose column of the covariance is in _work. Reports ask for the correlations row by row.
    private int _column = -1;

    public SparseCovariance(Problem problem, double[] point)
    {
        int size = point.Length;
        double[] residuals = new double[problem.RelationCount], jacobian = new double[problem.JacobianPattern.Count];
        problem.ResidualsAndJacobian(point, residuals, jacobian);
        Residuals = [.. residuals.Where((_, row) => problem.Kinds[row] == RelationKind.Fit)];
        SumOfSquares = Vectors.Dot(Residuals, Residuals);
        _isOnBound = [.. point.Select((value, j) => value == problem.Lower[j] || value == problem.Upper[j])];
        AtBounds = [.. Enumerable.Range(0, size).Where(j => _isOnBound[j])];
        int[] rows = [.. Enumerable.Range(0, residuals.Length).Where(row => Counts(problem, point, row, residuals[row], jacobian))];

        (SparsityPattern triangle, double[] values) = Assemble(problem, rows, jacobian);
        _solver = new SymmetricSolver(triangle);
        _work = new double[triangle.RowCount];
        _damping = new double[size];
        _variances = Variances(values, damping: 0);

        // Each ~ and each independent constraint gives a negative eigenvalue. The positive ones are the unknowns, less the open moves.
        int determined = _solver.Inertia.Positive - AtBounds.Length - (_solver.Inertia.Negative - Residuals.Length);
        Freedom = Residuals.Length - determined;
        if (_solver.Inertia.Positive < size)
        {
            ChooseDamping(triangle, values, point);
            double[] stiffer = Variances(values, damping: 4);
            double[] softer = Variances(values, damping: 1);
            _variances = [.. softer.Select((own, j) => own > 2 * stiffer[j] && own > 0 ? double.PositiveInfinity : own)];
        }

        Noise = FitSummary.NoiseOf(problem, SumOfSquares, Freedom);
        StandardErrors = [.. _variances.Select((variance, j) => _isOnBound[j] ? double.NaN : ErrorOf(variance))];
    }

    public double[] Residuals { get; }

    public double SumOfSquares { get; }

    public int Freedom { get; }

    public double Noise { get; }

    public double[] StandardErrors { get; }

    public int[] AtBounds { get; }

    public double Correlation(int first, int second)
    {
        lock (_gate)
        {
            if (_column != first)
                Multiply([first], [1]);
            _column = first;
            double scale = Math.Sqrt(_variances[first]) * Math.Sqrt(_variances[second]);
            return !(scale > 0) ? double.NaN : first == second ? 1 : Math.Clamp(_work[second] / scale, -1, 1);
        }
    }

    public double ErrorOf(ReadOnlySpan<int> columns, ReadOnlySpan<double> slopes, IReadOnlyList<double> errors)
    {
        lock (_gate)
        {
            Multiply(columns, slopes);
            double variance = 0, fromDamping = 0;
            for (int entry = 0; entry < columns.Length; entry++)
                variance += _isOnBound[columns[entry]] ? 0 : slopes[entry] * _work[columns[entry]];
            for (int j = 0; j < _damping.Length; j++)
                fromDamping += _damping[j] * _work[j] * _work[j];
            return columns.IsEmpty ? 0 : ErrorOf(fromDamping > Math.Abs(variance) / 2 ? double.PositiveInfinity : variance);
        }
    }

    private static bool Counts(Problem problem, double[] point, int row, double residual, double[] jacobian)
    {
        SparsityPattern pattern = problem.JacobianPattern;
        double terms = 0;
        for (int k = pattern.RowStartArray[row]; k < pattern.RowStartArray[row + 1]; k++)
            terms += Math.Abs(jacobian[k] * point[pattern.ColumnArray[k]]);
        return !problem.IsInequality(row) || residual >= -BindingShare * terms;
    }

    private double ErrorOf(double variance) => double.IsInfinity(variance) ? variance : Noise * Math.Sqrt(Math.Max(variance, 0));

    // The diagonal of the unknowns comes first. One on a bound stands alone.
    private (SparsityPattern Triangle, double[] Values) Assemble(Problem problem, int[] rows, double[] jacobian)
    {
        SparsityPattern pattern = problem.JacobianPattern;
        int size = problem.UnknownCount;
        List<int> starts = [.. Enumerable.Range(0, size + 1)], columns = [.. Enumerable.Range(0, size)];
        List<double> values = [.. _isOnBound.Select(isOnBound => isOnBound ? 1.0 : 0)];
        foreach (int row in rows)
        {
            for (int k = pattern.RowStartArray[row]; k < pattern.RowStartArray[row + 1]; k++)
            {
                if (_isOnBound[pattern.ColumnArray[k]])
                    continue;
                columns.Add(pattern.ColumnArray[k]);
                values.Add(double.IsFinite(jacobian[k]) ? jacobian[k] : 0);
            }

            columns.Add(starts.Count - 1);
            values.Add(problem.Kinds[row] == RelationKind.Fit ? -1 : 0);
            starts.Add(columns.Count);
        }

        return (new SparsityPattern(size + rows.Length, [.. starts], [.. columns]), [.. values]);
    }

    // An unknown that no ~ reads goes by its own magnitude instead.
    private void ChooseDamping(SparsityPattern triangle, double[] values, double[] point)
    {
        for (int row = point.Length; row < triangle.RowCount; row++)
        {
            int diagonal = triangle.RowStartArray[row + 1] - 1;
            for (int k = triangle.RowStartArray[row]; k < diagonal && values[diagonal] != 0; k++)
                _damping[triangle.ColumnArray[k]] += Damping * values[k] * values[k];
        }

        double Unit(int j) => point[j] == 0 ? 1 : point[j] * point[j];
        double typical = _damping.Select((own, j) => own * Unit(j)).Where(effect => effect > 0).DefaultIfEmpty(Damping).Average();
        for (int j = 0; j < point.Length; j++)
            _damping[j] = _damping[j] > 0 ? _damping[j] : typical / Unit(j);
    }

    private double[] Variances(double[] values, double damping)
    {
        for (int j = 0; j < _damping.Length; j++)
            values[j] = _isOnBound[j] ? 1 : damping * _damping[j];
        return _solver.Factor(values, damping > 0 ? Damped : PivotRule.Careful)
            ? _solver.DiagonalOfInverse()[.._damping.Length]
            : Vectors.Filled(_damping.Length, double.NaN);
    }

    private void Multiply(ReadOnlySpan<int> columns, ReadOnlySpan<double> slopes)
    {
        _column = -1;
        Array.Clear(_work);
        for (int entry = 0; entry < columns.Length; entry++)
            _work[columns[entry]] = _isOnBound[columns[entry]] ? 0 : slopes[entry];
        _solver.Solve(_work);
    }
}
