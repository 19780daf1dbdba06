using CsCheck;
using ExprSolve.Testing;
using ExprSolve.Tests.Evaluation;

namespace ExprSolve.Tests.Differentiation;

[TestFixture(BackEnd.Interpreter)]
[TestFixture(BackEnd.Emitted)]
[TestFixture(BackEnd.Kernels)]
public class DerivativeTests(BackEnd backEnd)
{
    [TestCase("x^2", 0.0, 0.0, 0.0, 0.0)]
    [TestCase("x^3", -2.0, 0.0, 12.0, 0.0)]
    [TestCase("x^0", 0.0, 0.0, 0.0, 0.0)]
    [TestCase("x^1.5", 0.0, 0.0, 0.0, 0.0)]
    [TestCase("x^0.5", 0.0, 0.0, double.PositiveInfinity, 0.0)]
    [TestCase("x^y", 2.0, 1.0, 1.0, 1.3862943611198906)] // 2 ln 2
    [TestCase("x^y", 0.0, 1.0, 1.0, 0.0)] // the limit, not 0·ln 0
    [TestCase("x^y", 0.0, 2.0, 0.0, 0.0)]
    [TestCase("abs(x)", 0.0, 0.0, 0.0, 0.0)]
    [TestCase("min(x, y)", 1.0, 1.0, 1.0, 0.0)]
    [TestCase("max(y, x)", 1.0, 1.0, 0.0, 1.0)]
    [TestCase("if x > 0 then sqrt(x) else 0", -1.0, 0.0, 0.0, 0.0)]
    [TestCase("if x > 0 then sqrt(x)*y else 3*y", -1.0, 2.0, 0.0, 3.0)]
    [TestCase("if x > 0 then (if ln(x) > 1 then ln(x) else y) else x", -1.0, 2.0, 1.0, 0.0)]
    [TestCase("sqrt(if x > 0 then x else 0)", -1.0, 0.0, 0.0, 0.0)]
    [TestCase("sqrt(max(x, 0) + max(y, 0))", -1.0, -1.0, 0.0, 0.0)]
    [TestCase("max(sqrt(x), 1 + y)", 0.0, 0.0, 0.0, 1.0)]
    [TestCase("(if y > 0 then ln(x) else 0) + (if y > 1 then ln(x)^2 else x)", 0.0, -1.0, 1.0, 0.0)]
    [TestCase("floor(y)*x", 1.0, 2.5, 2.0, 0.0)]
    public void SlopesAtSpecialPoints(string expression, double x, double y, double slopeInX, double slopeInY)
    {
        var model = new Compiled($"var x, y; ({expression}) = 0", backEnd);
        double[] expected = [slopeInX, slopeInY];
        Assert.That(model.Jacobian(x, y).Cast<double>(), Is.EqualTo(expected).Within(1e-15));
        Assert.That(model.Reverse([x, y], 1), Is.EqualTo(expected).Within(1e-15));
        Assert.That(model.Forward([x, y], 1, 1)[0], Is.EqualTo(slopeInX + slopeInY).Within(1e-15));
    }

    [Test]
    public void AnUntakenBranchStaysOutOfTheHessian()
    {
        var model = new Compiled("var x, y; y*(if x > 0 then ln(x)*y else x^2) = 0", backEnd);
        Assert.That(model.Hessian([-3, 5], 1), Is.EqualTo(new double[,] { { 10, -6 }, { -6, 0 } }));
        Assert.That(model.HessianProduct([-3, 5], [1], [1, 2]), Is.EqualTo(new double[] { -2, -6 }));
    }

    [Test]
    public void ARealZeroTimesInfinityIsNotHidden() =>
        Assert.That(new Compiled("sqrt(x)^2 = 0", backEnd).Jacobian(0.0)[0, 0], Is.NaN);

    [Test]
    public void AllModesAgreeWithDifferences()
    {
        Gen<double[]> vector = Gen.Int[-1_500_000, 1_500_000].Select(k => k * 1e-6).Array[3];
        int compared = 0;
        foreach (var (rows, x, v, w) in Gen.Select(RandomExpressions.OfDepth(3).Array[3], vector, vector, vector).Cases(120))
            compared += Compare(rows, x, v, w) ? 1 : 0;
        Assert.That(compared, Is.GreaterThan(100), "Few points lie near a kink.");
    }

    private bool Compare(Sample[] rows, double[] x, double[] v, double[] w)
    {
        // The product of two rows makes them share subexpressions.
        rows[2] = new Sample($"{rows[0].Text}*{rows[2].Text}", Product(rows[0].Value, rows[2].Value));
        string text = "var x, y, z\n" + string.Join('\n', rows.Select(row => row.Text + " = 0"));
        var model = new Compiled(text, backEnd);
        int[] all = [0, 1, 2];
        double[,] jacobian = model.Jacobian(x), hessian = model.Hessian(x, w);
        Assert.That(model.Residuals(x), Is.EqualTo(rows.Select(row => row.Value(x))).Within(1e-11), text);
        Assert.That(model.Forward(x, v), Is.EqualTo(all.Select(i => all.Sum(j => jacobian[i, j] * v[j]))).Within(1e-10), text);
        Assert.That(model.Reverse(x, w), Is.EqualTo(all.Select(j => all.Sum(i => jacobian[i, j] * w[i]))).Within(1e-10), text);
        Assert.That(model.HessianProduct(x, w, v), Is.EqualTo(all.Select(i => all.Sum(j => hessian[i, j] * v[j]))).Within(1e-9), text);

        Func<double[], double> weighted = point => all.Sum(i => w[i] * rows[i].Value(point));
        double[] Differences(double h) =>
        [
            .. from i in all from j in all select Slope(rows[i].Value, j, h)(x),
            .. from i in all from j in all select Slope(Slope(weighted, i, h), j, h)(x),
        ];
        double[] fine = Differences(5e-4), coarse = Differences(1e-3), exact = [.. jacobian.Cast<double>(), .. hessian.Cast<double>()];
        double tolerance = 1e-6 * (1 + exact.Max(Math.Abs));
        if (fine.Zip(coarse).Any(pair => Math.Abs(pair.First - pair.Second) > tolerance))
            return false;
        Assert.That(exact, Is.EqualTo(fine).Within(tolerance), text);
        return true;
    }

    private static Func<double[], double> Product(Func<double[], double> f, Func<double[], double> g) => x => f(x) * g(x);

    // The five-point central difference, whose error is of order h⁴.
    private static Func<double[], double> Slope(Func<double[], double> f, int axis, double h) => x =>
    {
        double At(int steps) => f([.. x.Select((value, k) => k == axis ? value + steps * h : value)]);
        return (8 * (At(1) - At(-1)) - (At(2) - At(-2))) / (12 * h);
    };
}
