using ExprSolve.Solvers.LinearAlgebra;

namespace ExprSolve.Solvers.Tests.LinearAlgebra;

/// <summary>Too large for an SVD, so the step is chosen first: one in the row space of J is the shortest that cancels −J·step.</summary>
public class LargeLeastSquaresTests
{
    private const int Size = 20_000;

    [Test]
    public void AFullRowOrColumnCostsLinearWork([Values] bool transposed)
    {
        var matrix = TestMatrix.Band(Size, 1, 1, offset => offset == 0 ? 4 : -1)
            .WithRow(Enumerable.Range(0, Size).Select(column => (column, 1.0)));
        matrix = transposed ? matrix.Transposed() : matrix;
        var solver = AssertFinds(matrix, matrix.Times(TestMatrix.RandomVector(matrix.Rows, new Random(1)), transposed: true), 1e-8);
        Assert.That(solver.FactorWork, Is.LessThan(100.0 * matrix.Values.Length));
    }

    // The condition number is 0.4·n², and its square is beyond double precision.
    [Test]
    public void AFineMeshWithADuplicatedEquationKeepsItsSmoothModes()
    {
        var matrix = TestMatrix.Band(Size, 1, 1, offset => offset == 0 ? 2 : -1).WithCopyOfRow(7);
        AssertFinds(matrix, [.. Enumerable.Range(1, Size).Select(i => Math.Sin(Math.PI * i / (Size + 1)))], 1e-6);
    }

    [Test]
    public void AMeshWithADuplicatedEquationAndAFreeUnknownGetsTheShortestStep()
    {
        var matrix = TestMatrix.Mesh(50, 2).Transposed().WithCopyOfRow(3).Transposed().WithCopyOfRow(100);
        AssertFinds(matrix, matrix.Times(TestMatrix.RandomVector(matrix.Rows, new Random(2)), transposed: true), 1e-7);
    }

    private static DampedLeastSquares AssertFinds(TestMatrix matrix, double[] expected, double tolerance)
    {
        var solver = DampedLeastSquares.For(matrix.Pattern);
        double[] step = new double[matrix.Columns];
        Assert.That(solver.SetMatrix(matrix.Values) && solver.Factor(0));
        solver.Solve([.. matrix.Times(expected).Select(value => -value)], step);
        Assert.That(TestMatrix.Distance(step, expected), Is.LessThan(tolerance));
        return solver;
    }
}
