using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using ExprSolve.Solvers.LinearAlgebra;
using ExprSolve.Solvers.LinearAlgebra.Kernels;
using MathNet.Numerics.LinearAlgebra;

namespace ExprSolve.Solvers.Tests.LinearAlgebra;

public class DenseFactorisationTests
{
    [TestCase(1, 1)]
    [TestCase(9, 9)]
    [TestCase(60, 17)]
    public void QrFitsAsMathNetDoes(int rows, int columns)
    {
        var matrix = TestMatrix.Dense(rows, columns, new Random(1));
        double[] b = TestMatrix.RandomVector(rows, new Random(2)), x = new double[columns];
        var qr = new DenseQr(rows, columns);
        Assert.That(qr.Factor(matrix.Values));
        qr.Solve(b, x, qr.Rank(1e-12));
        Assert.That(TestMatrix.Distance(x, matrix.ToMathNet().QR().Solve(Vector<double>.Build.Dense(b))), Is.LessThan(1e-11));
    }

    [Test]
    public void QrShowsTheRankAndRebuildsTheMatrix(
        [Values(8, 21)] int rows, [Values(8, 21)] int columns, [Values(1e-200, 1, 1e200)] double unit)
    {
        var matrix = TestMatrix.WithSingularValues(rows, columns, [unit, 1e-3 * unit, 1e-6 * unit, 1e-9 * unit], new Random(3));
        var qr = new DenseQr(rows, columns);
        Assert.That(qr.Factor(matrix.Values));
        Assert.That(qr.Rank(1e-13), Is.EqualTo(4));
        for (int k = 0; k < columns; k++)
        {
            double[] column = [.. Enumerable.Range(0, rows).Select(row => row < columns ? qr.R(row, k) : 0)];
            qr.ApplyQ(column);
            Assert.That(TestMatrix.Distance(column, matrix.ToMathNet().Column(qr.ColumnOrder[k])), Is.LessThan(1e-13));
        }
    }

    [Test]
    public void CholeskyAgreesWithMathNet([Values(1, 5, 40)] int size)
    {
        var root = TestMatrix.Dense(size, size, new Random(4)).ToMathNet();
        var square = root.TransposeThisAndMultiply(root);
        var expected = (square + Matrix<double>.Build.DenseIdentity(size)).Cholesky();
        double[] b = TestMatrix.RandomVector(size, new Random(5)), x = [.. b];
        var cholesky = new DenseCholesky(size);
        Assert.That(cholesky.Factor(square.ToRowMajorArray(), shift: 1));
        cholesky.Solve(x);
        Assert.That(TestMatrix.Distance(x, expected.Solve(Vector<double>.Build.Dense(b))), Is.LessThan(1e-12));
    }

    [Test]
    public void CholeskyRefusesAnIndefiniteMatrix() => Assert.That(new DenseCholesky(2).Factor([1, 2, 2, 1]), Is.False);

    [TestCase(1, ExpectedResult = 5)]
    [TestCase(1e-200, ExpectedResult = 5)]
    [TestCase(1e200, ExpectedResult = 5)]
    public double TheNormSurvivesAnyUnit(double unit) => Math.Round(Vectors.Norm([3 * unit, -4 * unit]) / unit, 14);

    [Test]
    public void TheLargestMagnitudeShowsNaN() => Assert.That(Vectors.MaxNorm([1, double.NaN, double.PositiveInfinity]), Is.NaN);

    [Test]
    public unsafe void EveryVectorWidthMultipliesAsMathNetDoes([Values(128, 256, 512)] int bits)
    {
        if (bits == 512 ? !Avx512F.IsSupported : bits == 256 && !Avx.IsSupported)
            Assert.Ignore("This processor lacks the width.");
        foreach (var (rows, columns, depth) in new[] { (1, 1, 1), (13, 6, 5), (24, 4, 8), (43, 7, 131), (3, 391, 2), (215, 21, 259) })
        {
            int stride = depth + rows;
            double[] values = TestMatrix.RandomVector(stride * (depth + columns), new Random(rows));
            var expected = Matrix<double>.Build.Dense(stride, depth + columns, [.. values]);
            var product = expected.SubMatrix(depth, rows, 0, depth) * expected.SubMatrix(0, depth, depth, columns);
            expected.SetSubMatrix(depth, depth, expected.SubMatrix(depth, rows, depth, columns) - product);
            delegate*<int, int, int, double*, double*, double*, nint, int, void> subtract = bits switch
            {
                128 => &LaneProduct<Lanes128, Vector128<double>>.Subtract,
                256 => &LaneProduct<Lanes256, Vector256<double>>.Subtract,
                _ => &LaneProduct<Lanes512, Vector512<double>>.Subtract,
            };
            fixed (double* first = values)
                subtract(rows, columns, depth, first + depth, first + depth * stride, first + depth * stride + depth, stride, columns);
            Assert.That(TestMatrix.Distance(values, expected.ToColumnMajorArray()), Is.LessThan(1e-14));
        }
    }
}
