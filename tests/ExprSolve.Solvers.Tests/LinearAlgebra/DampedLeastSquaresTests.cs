using ExprSolve.Solvers.LinearAlgebra;
using ExprSolve.Solvers.LinearAlgebra.Sparse;
using ExprSolve.Testing;
using MathNet.Numerics.LinearAlgebra;

namespace ExprSolve.Solvers.Tests.LinearAlgebra;

[TestFixture(false)]
[TestFixture(true)]
public class DampedLeastSquaresTests(bool sparse)
{
    [Test]
    public void EveryShapeAgreesWithTheSvd(
        [Values(1, 7, 45)] int rows, [Values(1, 7, 45)] int columns, [Values(0, 1e-9, 0.1, 1e6)] double damping) =>
        AssertAgreesWithSvd(TestMatrix.Scattered(rows, columns, 2, new Random(rows + columns)), damping, 1e-8);

    [Test]
    public void LostRankGivesTheShortestStep([Values(12, 30)] int rows, [Values(12, 30)] int columns, [Values(0, 1e-4)] double damping) =>
        AssertAgreesWithSvd(TestMatrix.WithSingularValues(rows, columns, [3, 2, 1, 1, 0.5], new Random(1)), damping, sparse ? 1e-3 : 1e-8);

    [Test]
    public void ADuplicatedEquationAndAnUnusedUnknownAreHarmless() =>
        AssertAgreesWithSvd(TestMatrix.Mesh(7, 2).WithCopyOfRow(5).With((_, column, value) => column == 9 ? 0 : value), 0, 1e-8);

    [Test]
    public void AConditionNumberThatRuinsTheNormalEquationsDoesNot([Values(6, 9)] int rows, [Values(6, 9)] int columns)
    {
        int rank = Math.Min(rows, columns);
        double[] singularValues = [.. Enumerable.Range(0, rank).Select(k => Math.Pow(1e-9, k / (rank - 1.0)))];
        AssertAgreesWithSvd(TestMatrix.WithSingularValues(rows, columns, singularValues, new Random(2)), 0, 1e-4);
    }

    [Test]
    public void TheSizeOfTheNumbersDoesNotMatter([Values(1e-100, 1e100)] double unit) =>
        AssertAgreesWithSvd(TestMatrix.Scattered(20, 14, 2, new Random(3)).With((_, _, value) => value * unit), 0.01 * unit * unit, 1e-10);

    [Test]
    public void AZeroMatrixGivesAZeroStep([Values(0, 1)] double damping) =>
        Assert.That(Step(Create(TestMatrix.Mesh(3, 2).With((_, _, _) => 0), damping), 9, [.. Enumerable.Repeat(1.0, 9)]), Is.All.Zero);

    [Test]
    public void AValueThatIsNotFiniteIsRefused()
    {
        var matrix = TestMatrix.Mesh(3, 2);
        Assert.That(Create(matrix, 0).SetMatrix(matrix.With((row, _, value) => row == 4 ? double.NaN : value).Values), Is.False);
    }

    [Test]
    public void TheInverseFormIsThatOfTheNormalEquations([Values(8, 20)] int rows)
    {
        var matrix = TestMatrix.Scattered(rows, 12, 2, new Random(4));
        var solver = Create(matrix, 0.3);
        var step = Vector<double>.Build.Dense(Step(solver, 12, TestMatrix.RandomVector(rows, new Random(5))));
        var normal = matrix.ToMathNet().TransposeThisAndMultiply(matrix.ToMathNet()) + 0.3 * Matrix<double>.Build.DenseIdentity(12);
        Assert.That(solver.InverseForm(step.ToArray()), Is.EqualTo(step * normal.Solve(step)).Within(1e-9).Percent);
    }

    [Test]
    public void AWarmSolverAllocatesNothing()
    {
        var matrix = TestMatrix.Scattered(40, 30, 2, new Random(6));
        var solver = Create(matrix, 0);
        double[] residuals = TestMatrix.RandomVector(40, new Random(7)), step = Step(solver, 30, residuals);
        long allocated = Allocations.Of(() =>
        {
            solver.SetMatrix(matrix.Values);
            solver.Factor(0.1);
            solver.Solve(residuals, step);
            solver.InverseForm(step);
        });
        Assert.That(allocated, Is.Zero);
    }

    private static double[] Step(DampedLeastSquares solver, int columns, double[] residuals)
    {
        double[] step = new double[columns];
        solver.Solve(residuals, step);
        return step;
    }

    private DampedLeastSquares Create(TestMatrix matrix, double damping)
    {
        DampedLeastSquares solver = sparse ? new SparseDampedLeastSquares(matrix.Pattern) : new DenseDampedLeastSquares(matrix.Pattern);
        Assert.That(solver.SetMatrix(matrix.Values) && solver.Factor(damping));
        return solver;
    }

    // d = −Σ σ/(σ² + λ)·(uᵀf)·v
    private void AssertAgreesWithSvd(TestMatrix matrix, double damping, double tolerance)
    {
        // Math.NET's SVD has absolute tolerances.
        double unit = matrix.Values.Max(Math.Abs);
        var svd = (matrix.ToMathNet() / unit).Svd();
        var solver = Create(matrix, damping);
        for (int seed = 0; seed < 2; seed++)
        {
            var residuals = Vector<double>.Build.Dense(TestMatrix.RandomVector(matrix.Rows, new Random(seed)));
            var expected = Vector<double>.Build.Dense(matrix.Columns);
            for (int k = 0; k < svd.S.Count && svd.S[k] > 1e-13 * svd.S[0]; k++)
                expected -= 1 / (svd.S[k] * unit + damping / (svd.S[k] * unit)) * (svd.U.Column(k) * residuals) * svd.VT.Row(k);
            Assert.That(TestMatrix.Distance(Step(solver, matrix.Columns, residuals.ToArray()), expected), Is.LessThan(tolerance));
        }
    }
}
