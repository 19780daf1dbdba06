using CsCheck;
using ExprSolve.Evaluation.Shapes;
using ExprSolve.Testing;

namespace ExprSolve.Tests.Evaluation;

public class KernelTests
{
    // Coefficients that are the same for all, equal, opposite and different, and unknowns in place and out of order.
    private static readonly Gen<string> Leaf =
        Gen.OneOfConst("x[i]", "x[i + 1]", "x[mod(7*i, 23) + 100]", "p", "3", "(i/8)", "(-i/8)", "(1 + i^2)", "(p*i)");

    private static readonly Gen<string> Arithmetic = Gen.Recursive<string>((depth, inner) => depth > 4 ? Leaf : Gen.Frequency(
        (1, Leaf),
        (1, inner.Select(a => $"(-{a})")),
        (6, Gen.Select(inner, Gen.OneOfConst('+', '-', '+', '-', '*', '*', '*', '/'), inner, (a, op, b) => $"({a} {op} {b})"))));

    [Test]
    public void FusedPassesKeepEveryBitOfArithmeticEvenTheSignOfZero()
    {
        Gen<double> value = Gen.OneOf(Gen.OneOfConst(0.0, -0.0, 1, -1, 3), Gen.Int[-1000, 1000].Select(k => k / 333.0));
        foreach ((string formula, double[] x) in Gen.Select(Arithmetic, value.Array[130]).Cases(150))
        {
            // The root is a function, so that the relation is not split into terms, which would be added in another order.
            string text = $"param p = 0.3; var x[i in 0..129]; for i in 1..21 {{ min(x[i] * {formula}, 1e300) = 0 }}";
            Compiled tape = new(text, BackEnd.Interpreter), kernels = new(text, BackEnd.Kernels);
            Assert.That(kernels.Residuals(x).Select(BitsOf), Is.EqualTo(tape.Residuals(x).Select(BitsOf)), formula);
        }

        static long BitsOf(double number) => double.IsNaN(number) ? -1 : BitConverter.DoubleToInt64Bits(number);
    }

    // Lines shorter and longer than a block, rows of two to seven entries, and entries that are inputs or in a changing order.
    [TestCase(9, "u[i, j]*u[i, j+1]")]
    [TestCase(53, "i*j*u[i, j] + u[i, j-1]*u[i, j+1]")]
    [TestCase(131, "4*u[i, j] - u[i-1, j] - u[i+1, j] - u[i, j-1] - u[i, j+1] - p*exp(u[i, j])")]
    [TestCase(64, "u[i-1, j-1]*u[i+1, j+1] - u[i-1, j]/u[i+1, j] - j*u[i, j-1] + p*j*u[i, j+1] + u[i, j]")]
    [TestCase(50, "u[i, j]^2*u[mod(i + 1 + mod(j, 3), 5), mod(j^2, n)] - u[i, j-1]")]
    public void WholeRowsOfAGridAgreeWithTheTape(int n, string residual)
    {
        string text = $"param n = {n}; param p = 0.3; var u[i in 0..4, j in 0..n+1]; for i in 1..3, j in 1..n {{ {residual} = 0 }}";
        Compiled tape = new(text, BackEnd.Interpreter), kernels = new(text, BackEnd.Kernels);
        double[] x = [.. Enumerable.Range(0, tape.System.UnknownCount).Select(k => 1.5 + Math.Sin(k))];
        foreach (double p in (double[])[0.3, -2])
        {
            tape.Evaluator.SetParameter(1, p);
            kernels.Evaluator.SetParameter(1, p);
            Assert.That(kernels.Residuals(x), Is.EqualTo(tape.Residuals(x)).Within(1e-11));
            double[] expected = new double[tape.System.JacobianPattern.Count], values = [.. expected.Select(_ => double.NaN)];
            tape.Evaluator.Jacobian(x, expected);
            kernels.Evaluator.Jacobian(x, values);
            Assert.That(values, Is.EqualTo(expected).Within(1e-11));
        }
    }

    [Test]
    public void SpareLanesAreNeverReadFromBeyondTheBuffer()
    {
        List<int> fits = [], sticksOut = [];
        LaneCode.AddSource(fits, [10, 11, 12], readable: 17);
        LaneCode.AddSource(sticksOut, [10, 11, 12], readable: 16);
        Assert.That(fits, Is.EqualTo(new[] { -1, 10 }), "in place");
        Assert.That(sticksOut, Is.EqualTo(new[] { 1, 3, 10, 1 }), "one run to copy");
    }

    [Test]
    public void BlocksCoverEveryInstanceAndThoseThatAddKeepToTheirPanels([Values] bool adds)
    {
        List<int> panelEnds = [90, 95, 400, 1000];
        foreach (int[] rows in Gen.Int[0, 999].Array[1, 400].Select(rows => rows.Order().ToArray()).Cases(40))
        {
            var blocks = new Blocking(rows, rows, panelEnds, size: 64, keepsToPanels: adds);
            List<int> covered = [];
            for (int panel = 0; panel < panelEnds.Count; panel++)
            {
                for (int block = blocks.FirstBlockOf(panel); block < blocks.FirstBlockOf(panel + 1); block++)
                {
                    int[] members = rows[blocks.StartOf(block)..][..blocks.LengthOf(block)];
                    Assert.That(members, Has.Length.InRange(1, 64));
                    Assert.That(!adds || members.All(row => panelEnds.FindIndex(end => row < end) == panel));
                    covered.AddRange(members);
                }
            }

            Assert.That(covered, Is.EqualTo(rows));
        }
    }

    [Test]
    public void EmittedCodeStillChecksItsSpansAndSeesNewParams()
    {
        var model = new Compiled("param p = 2; param q = p^2; var x, y; q*x*y = 1; x - y = p", BackEnd.Emitted);
        for (int run = 0; run < 2; run++)
        {
            Assert.That(model.Residuals(3, 5), Is.EqualTo(new[] { 59.0, -4 }));
            Assert.That(model.Jacobian(3, 5), Is.EqualTo(new[,] { { 20.0, 12 }, { 1, -1 } }));
        }

        Assert.That(() => model.Evaluator.Residuals([3], new double[2]), Throws.ArgumentException);
        Assert.That(() => model.Evaluator.Residuals([3, 5], new double[1]), Throws.ArgumentException);
        Assert.That(() => model.Evaluator.Jacobian([3, 5], new double[3]), Throws.ArgumentException);
        model.Evaluator.SetParameter(0, 1);
        Assert.That(model.Jacobian(3, 5), Is.EqualTo(new[,] { { 5.0, 3 }, { 1, -1 } }));
        Assert.That(model.Residuals(3, 5), Is.EqualTo(new[] { 14.0, -3 }));
    }
}
