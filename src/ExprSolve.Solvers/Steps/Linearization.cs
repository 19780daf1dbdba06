using ExprSolve.Solvers.LinearAlgebra;
using ExprSolve.Solvers.Problems;

namespace ExprSolve.Solvers.Steps;

/// <summary>
/// A Jacobian J of any shape and rank, scaled to R·J·C and factored: by LU where it is square and regular, and otherwise for the
/// shortest least-squares step. A row or a column whose scale is zero takes no part. For one caller at a time.
/// </summary>
internal sealed class Linearization(SparsityPattern pattern, int threads = 1)
{
    // A row or a column whose largest entry is below this has no reciprocal to be scaled by.
    private const double LeastScalable = 1e-300;

    // Where the arithmetic breaks down, the damping climbs from the square of the scaled rounding error of a long row, 1e-11, to
    // where it would change a step in its fourth digit.
    private const double FirstDamping = 1e-22, LastDamping = 1e-8, DampingGrowth = 1e4;

    // A matrix of full rank gives a move back to about its condition number times the rounding error.
    private const double RecoveryTolerance = 1e-3;

    private readonly double[] _scaled = new double[pattern.Count];
    private readonly double[] _right = new double[pattern.RowCount];
    private LinearSolver? _lu;
    private DampedLeastSquares? _leastSquares;

    /// <summary>The diagonal of R.</summary>
    public double[] RowScales { get; } = Vectors.Ones(pattern.RowCount);

    /// <summary>The diagonal of C.</summary>
    public double[] ColumnScales { get; } = Vectors.Ones(pattern.ColumnCount);

    /// <summary>Whether the last matrix was factored by LU.</summary>
    public bool IsRegular { get; private set; }

    /// <summary>The work of the last factorisation, in the units of <see cref="Costs"/>.</summary>
    public double FactorCost { get; private set; }

    /// <summary>The multiplications of one solve by LU.</summary>
    public double SolveWork => _lu!.SolveWork;

    /// <summary>Makes what follows independent of what was factored before.</summary>
    public void Forget() => _lu?.Forget();

    /// <summary>Scales rows to a largest entry of 1, and then columns too, unless the step is to be the shortest of many.</summary>
    public void Equilibrate(ReadOnlySpan<double> values)
    {
        int[] starts = pattern.RowStartArray, columns = pattern.ColumnArray;
        Array.Clear(ColumnScales);
        for (int row = 0; row < RowScales.Length; row++)
        {
            RowScales[row] = Reciprocal(Vectors.MaxNorm(values[starts[row]..starts[row + 1]]));
            for (int k = starts[row]; k < starts[row + 1]; k++)
                ColumnScales[columns[k]] = Math.Max(ColumnScales[columns[k]], Math.Abs(values[k] * RowScales[row]));
        }

        for (int j = 0; j < ColumnScales.Length; j++)
            ColumnScales[j] = pattern.RowCount >= pattern.ColumnCount ? Reciprocal(ColumnScales[j]) : 1;
    }

    /// <summary>Factors by LU if that works, and otherwise by least squares. False if the matrix is not finite.</summary>
    public bool Factor(ReadOnlySpan<double> values)
    {
        Scale(values);
        if (pattern.RowCount == pattern.ColumnCount && pattern.RowCount > 0)
        {
            _lu ??= LinearSolver.For(pattern, threads);
            IsRegular = _lu.Factor(_scaled);
            FactorCost = Costs.Of(_lu);
        }

        return IsRegular || FactorDamped(0);
    }

    /// <summary>Factors by least squares, slightly damped, so that a direction which is null but for rounding gets no step.</summary>
    public bool FactorLeastSquares(ReadOnlySpan<double> values)
    {
        Scale(values);
        return FactorDamped(FirstDamping);
    }

    /// <summary>The step that changes the residuals by factor · change, as nearly as one can.</summary>
    public void Solve(double factor, ReadOnlySpan<double> change, Span<double> step)
    {
        for (int row = 0; row < _right.Length; row++)
            _right[row] = RowScales[row] == 0 ? 0 : factor * change[row] * RowScales[row];
        SolveScaled(step);
        Vectors.Multiply(ColumnScales, step);
    }

    /// <summary>Overwrites b with the y of Jᵀy = b, for a matrix that <see cref="IsRegular"/>.</summary>
    public void SolveTransposed(Span<double> b)
    {
        Vectors.Multiply(ColumnScales, b);
        _lu!.SolveTransposed(b);
        Vectors.Multiply(RowScales, b);
    }

    /// <summary>
    /// Whether an arbitrary move can be recovered from its effect. A matrix that is singular but for rounding still factors, and
    /// shows itself only so.
    /// </summary>
    /// <param name="scratch">Room for one step.</param>
    public bool HasFullColumnRank(Span<double> scratch)
    {
        for (int j = 0; j < scratch.Length; j++)
            scratch[j] = Irregular.Signed(j);
        Array.Clear(_right);
        SparseProducts.Add(pattern, _scaled, 1, scratch, _right);
        SolveScaled(scratch);
        for (int j = 0; j < scratch.Length; j++)
        {
            if (!(Math.Abs(scratch[j] / Irregular.Signed(j) - 1) <= RecoveryTolerance))
                return false;
        }

        return true;
    }

    private static double Reciprocal(double largest) => largest > LeastScalable ? 1 / largest : 1;

    private void Scale(ReadOnlySpan<double> values)
    {
        IsRegular = false;
        FactorCost = 0;
        int[] starts = pattern.RowStartArray, columns = pattern.ColumnArray;
        for (int row = 0; row < RowScales.Length; row++)
        {
            for (int k = starts[row]; k < starts[row + 1]; k++)
                _scaled[k] = RowScales[row] == 0 ? 0 : values[k] * RowScales[row] * ColumnScales[columns[k]];
        }
    }

    private bool FactorDamped(double damping)
    {
        _leastSquares ??= DampedLeastSquares.For(pattern, threads);
        if (!_leastSquares.SetMatrix(_scaled))
            return false;
        for (; damping < LastDamping; damping = Math.Max(DampingGrowth * damping, FirstDamping))
        {
            bool isFactored = _leastSquares.Factor(damping);
            FactorCost += Costs.Of(_leastSquares);
            if (isFactored)
                return true;
        }

        return false;
    }

    private void SolveScaled(Span<double> step)
    {
        if (IsRegular)
        {
            _right.CopyTo(step);
            _lu!.Solve(step);
            return;
        }

        // The least-squares solver cancels its right side, where the step is to produce it.
        Vectors.Scale(-1, _right);
        _leastSquares!.Solve(_right, step);
    }
}
