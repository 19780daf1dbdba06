namespace ExprSolve.Solvers.LinearAlgebra;

/// <summary>Dense LU for a pattern that is small or well filled.</summary>
internal sealed class DenseLinearSolver(SparsityPattern pattern, int threads = 1) : LinearSolver
{
    private readonly DenseLu _lu = new(pattern.RowCount, threads);

    public override double FactorWork => SolveWork * pattern.RowCount / 3;

    public override double SolveWork => (double)pattern.RowCount * pattern.RowCount;

    public override bool Factor(ReadOnlySpan<double> values) => _lu.Factor(pattern.RowStarts, pattern.Columns, values);

    public override Determinant FindDeterminant() => _lu.FindDeterminant();

    public override void Solve(Span<double> b) => _lu.Solve(b);

    public override void SolveTransposed(Span<double> b) => _lu.SolveTransposed(b);
}
