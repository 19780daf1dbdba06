using ExprSolve.Solvers.LinearAlgebra;
using ExprSolve.Testing;
using MathNet.Numerics.LinearAlgebra;

namespace ExprSolve.Solvers.Tests.LinearAlgebra;

public class SymmetricSolverTests
{
    [Test]
    public void DenseMatricesAgreeWithMathNet([Values(1, 2, 3, 8, 24, 25, 49, 130)] int size, [Values] bool hasDiagonal)
    {
        TestMatrix matrix = Symmetric(TestMatrix.Dense(size, size, new Random(size)));
        AssertAgreesWithMathNet(matrix.With((i, j, value) => i == j && !hasDiagonal ? 0 : value));
    }

    [Test]
    public void ScatteredMatricesAgreeWithMathNet()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 150; trial++)
        {
            int size = random.Next(1, 90);
            AssertAgreesWithMathNet(Symmetric(TestMatrix.Scattered(size, size, random.Next(4), random).WithRowsShuffled(random)));
        }
    }

    // Whole numbers make the rank exact, and most of these matrices singular.
    [Test]
    public void SingularMatricesAgreeWithMathNet()
    {
        var random = new Random(2);
        int singular = 0;
        for (int trial = 0; trial < 300; trial++)
        {
            int size = random.Next(2, 70), rank = random.Next(1, size + 1);
            double density = trial % 3 == 0 ? 1 : 3.0 / size;
            var b = Matrix<double>.Build.Dense(size, rank, (_, _) => random.NextDouble() < density ? random.Next(-3, 4) : 0);
            var signs = Matrix<double>.Build.DenseDiagonal(rank, rank, _ => 2 * random.Next(2) - 1);
            var matrix = new TestMatrix(size, size, (b * signs * b.Transpose()).EnumerateIndexed(Zeros.AllowSkip).Where(e => e.Item3 != 0));
            singular += AssertAgreesWithMathNet(matrix).Zero > 0 ? 1 : 0;
        }

        Assert.That(singular, Is.GreaterThan(200));
    }

    [Test]
    public void ARepeatedConstraintIsAZeroEigenvalue()
    {
        var random = new Random(3);
        TestMatrix rows = TestMatrix.Scattered(30, 64, 2, random).WithCopyOfRow(4).WithCopyOfRow(17);
        Assert.That(AssertAgreesWithMathNet(Kkt(TestMatrix.Mesh(8, 2), rows)), Is.EqualTo(new Inertia(64, 30, 2)));
    }

    // A zero diagonal forces 2×2 and delayed pivots.
    [Test]
    public void TheDiagonalOfTheInverseAgreesWithMathNet([Values(1, 2, 3)] int seed, [Values] bool hasDiagonal)
    {
        TestMatrix matrix = Kkt(TestMatrix.Mesh(9, 2), TestMatrix.Scattered(30, 81, 2, new Random(seed)))
            .With((i, j, value) => i == j && !hasDiagonal && i % 3 == 0 ? 0 : value);
        double[] expected = [.. matrix.ToMathNet().Inverse().Diagonal()];
        Assert.That(Factor(matrix).DiagonalOfInverse(), Is.EqualTo(expected).Within(1e-9 * expected.Max(Math.Abs)));
    }

    // A congruence keeps the inertia.
    [Test]
    public void UnitsDoNotChangeTheInertia()
    {
        var random = new Random(4);
        double[] units = [.. Enumerable.Range(0, 140).Select(_ => Math.Pow(10, 6 * TestMatrix.Signed(random)))];
        TestMatrix matrix = Kkt(TestMatrix.Mesh(10, 2), TestMatrix.Scattered(40, 100, 2, random));
        Assert.That(Factor(matrix.With((i, j, value) => units[i] * units[j] * value)).Inertia, Is.EqualTo(new Inertia(100, 40, 0)));
    }

    // Every pivot is small beside the full row, so delaying them all would make the matrix dense.
    [Test]
    public void AFullRowDoesNotFillTheFactors()
    {
        const int Size = 20_000;
        TestMatrix matrix = Kkt(TestMatrix.Band(Size, 0, 0, _ => 1e-4), TestMatrix.Dense(1, Size, new Random(5)));
        SymmetricSolver solver = Factor(matrix);
        Assert.That(solver.Inertia, Is.EqualTo(new Inertia(Size, 1, 0)));
        Assert.That(solver.SolveWork, Is.LessThan(20 * Size));
        Assert.That(BackwardError(solver, matrix), Is.LessThan(1e-10), "the pivots cost four digits");
    }

    [Test]
    public void AWarmFactorisationAllocatesNothing()
    {
        TestMatrix triangle = LowerTriangle(Kkt(TestMatrix.Mesh(20, 2), TestMatrix.Scattered(150, 400, 1, new Random(6))));
        var solver = new SymmetricSolver(triangle.Pattern);
        double[] b = new double[triangle.Rows];
        Round();
        Assert.That(Allocations.Of(Round), Is.Zero);

        void Round()
        {
            solver.Factor(triangle.Values, PivotRule.Careful);
            solver.Solve(b);
        }
    }

    [Test]
    public void AnUndefinedElementIsRefused()
    {
        TestMatrix triangle = LowerTriangle(TestMatrix.Mesh(3, 2)).With((i, j, value) => i == 4 && j == 3 ? double.NaN : value);
        Assert.That(new SymmetricSolver(triangle.Pattern).Factor(triangle.Values, PivotRule.Careful), Is.False);
    }

    private static TestMatrix Symmetric(TestMatrix a) => new(a.Rows, a.Rows, a.Elements.Concat(a.Transposed().Elements));

    private static TestMatrix LowerTriangle(TestMatrix a) => new(a.Rows, a.Rows, a.Elements.Where(e => e.Column <= e.Row));

    private static TestMatrix Kkt(TestMatrix hessian, TestMatrix rows)
    {
        int size = hessian.Rows + rows.Rows;
        var border = new TestMatrix(size, size, rows.Elements.Select(e => (hessian.Rows + e.Row, e.Column, e.Value)));
        return new TestMatrix(size, size, hessian.Elements.Concat(Symmetric(border).Elements));
    }

    private static SymmetricSolver Factor(TestMatrix matrix)
    {
        TestMatrix triangle = LowerTriangle(matrix);
        var solver = new SymmetricSolver(triangle.Pattern);
        Assert.That(solver.Factor(triangle.Values, PivotRule.Careful));
        return solver;
    }

    // The right side lies in the matrix's range.
    private static double BackwardError(SymmetricSolver solver, TestMatrix matrix)
    {
        double[] b = matrix.Times(TestMatrix.RandomVector(matrix.Rows, new Random(0))), x = [.. b];
        solver.Solve(x);
        return b.Concat(x).All(value => value == 0) ? 0 : matrix.BackwardError(x, b);
    }

    private static Inertia AssertAgreesWithMathNet(TestMatrix matrix)
    {
        double[] eigenvalues = [.. matrix.ToMathNet().Evd(Symmetricity.Symmetric).EigenValues.Select(value => value.Real)];
        double noise = 1e-13 * eigenvalues.Max(Math.Abs);
        int positive = eigenvalues.Count(value => value > noise), negative = eigenvalues.Count(value => value < -noise);
        SymmetricSolver solver = Factor(matrix);
        Assert.That(solver.Inertia, Is.EqualTo(new Inertia(positive, negative, matrix.Rows - positive - negative)));
        Assert.That(BackwardError(solver, matrix), Is.LessThan(1e-12));
        return solver.Inertia;
    }
}
