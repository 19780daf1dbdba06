using CsCheck;
using ExprSolve.Graph;
using ExprSolve.Printing;
using ExprSolve.Testing;
using ExprSolve.Tests.Differentiation;

namespace ExprSolve.Tests.Printing;

public class PrintingTests
{
    private static readonly string[] Forms =
    [
        "A + B", "A - B", "A*B", "A/B", "-A", "A^B", "A^2", "A^3", "A^-1", "A^0.5", "A^(1/3)", "A^-2.5", "sqrt(A)", "A*A", "A/A", "A - A",
        "A + B - A", "A*B/A", "2*A + A", "ln(A)", "exp(A)", "abs(A)", "cos(A)", "min(A, B)", "if A < B then A else B",
        "if not (A >= 1 or B == 0) and A != B then 1 else -B",
    ];

    private static readonly Gen<string> Leaf = Gen.OneOfConst("x", "y", "z", "x", "y", "0", "1", "2", "-3", "0.1", "2.5", "pi", "e");

    private static readonly double[][] Points = [[0.7, 1.3, 2.1], [-1.7, 0.45, -0.6], [0, 1, -2], [2, -1, 0]];

    [TestCase("x^2*sin(x)", ExpectedResult = "2*x*sin(x) + x^2*cos(x)")]
    [TestCase("a*x^2 + sin(x)", ExpectedResult = "2*a*x + cos(x)")]
    [TestCase("0.1*x^3 + 1.1*x - x", ExpectedResult = "0.3*x^2 + 0.1")]
    [TestCase("sqrt(1 - x^2)", ExpectedResult = "-x/sqrt(1 - x^2)")]
    [TestCase("sqrt(x)", ExpectedResult = "1/(2*sqrt(x))")]
    [TestCase("x^(1/3)", ExpectedResult = "1/(3*x^(2/3))")]
    [TestCase("1/x", ExpectedResult = "-1/x^2")]
    [TestCase("2^x", ExpectedResult = "2^x*ln(2)")]
    [TestCase("e^(2x)", ExpectedResult = "2*exp(2*x)")]
    [TestCase("x*ln(x) - x", ExpectedResult = "ln(x)")]
    [TestCase("-pi*x^2/4", ExpectedResult = "-pi*x/2")]
    [TestCase("5e8*exp(-7000/x)", ExpectedResult = "3.5e12*exp(-7000/x)/x^2")]
    [TestCase("sin(x)*cos(x)", ExpectedResult = "cos(x)^2 - sin(x)^2")]
    [TestCase("if x > 0 then x^2 else -x", ExpectedResult = "if x > 0 then 2*x else -1")]
    [TestCase("param k = 3; k*x^2", ExpectedResult = "6*x")]
    [TestCase("y^2", ExpectedResult = "0")]
    public string DerivativeReadsAsInATextbook(string text) => Formula.Parse(text).Derivative("x").ToString();

    [TestCase("x - (y - z)")]
    [TestCase("x/(y*z)")]
    [TestCase("(-x)^2")]
    [TestCase("-x^2")]
    [TestCase("(x^y)^z")]
    [TestCase("x*(-y)")]
    [TestCase("var e; 2*e")]
    [TestCase("var u[0..2, -1..1]; u[2,-1]")]
    [TestCase("x/x + 0*ln(y)")]
    [TestCase("1.5e-7*pi*x")]
    [TestCase("2*(if x < y and (y < z or z != 1) then x else y)")]
    public void ParsedFormulaPrintsAsWritten(string text) => Assert.That(Formula.Parse(text).ToString(), Is.EqualTo(text));

    [TestCase("x1^2/(2*alpha)", ExpectedResult = @"\frac{x_{1}^{2}}{2 \, \alpha}")]
    [TestCase("(a/b)^2*3", ExpectedResult = @"\left(\frac{a}{b}\right)^{2} \cdot 3")]
    [TestCase("sqrt(k_f) + abs(rate)", ExpectedResult = @"\sqrt{k_{f}} + \left|\mathrm{rate}\right|")]
    [TestCase("2.5e-7*μ", ExpectedResult = @"2.5 \times 10^{-7} \, \mu")]
    [TestCase("var u[i in 1..2, j in 1..5]; erf(u[2,5])", ExpectedResult = @"\operatorname{erf}\left(u_{2,5}\right)")]
    [TestCase("if x >= 0 then x else 0", ExpectedResult = @"\begin{cases} x & \text{if } x \ge 0 \\ 0 & \text{otherwise} \end{cases}")]
    public string Latex(string text) => Formula.Parse(text).ToLatex();

    [Test]
    public void TextParsesBackToTheSameBits()
    {
        foreach (string text in Texts(4).Cases(400))
        {
            Formula formula = Formula.Parse(text), again = Formula.Parse(formula.ToString());
            foreach (double[] point in Points)
                Assert.That(At(again, point), Is.EqualTo(At(formula, point)), text);
        }
    }

    [Test]
    public void SimplifyingKeepsEveryDefinedValue()
    {
        int compared = 0;
        foreach (string text in Texts(3).Cases(1500))
        {
            Formula formula = Formula.Parse(text), simple = Formula.Parse(Simplified(formula));
            foreach (double[] point in Points.Where(point => IsOrdinary(formula, point)))
            {
                double expected = At(formula, point);
                Assert.That(At(simple, point), Is.EqualTo(expected).Within(1e-9 * (1 + Math.Abs(expected))), $"{text} as {simple}");
                compared++;
            }
        }

        Assert.That(compared, Is.GreaterThan(2000));
    }

    [Test]
    public void PrintedDerivativeMatchesCentralDifferences()
    {
        foreach (Sample sample in RandomExpressions.OfDepth(3).Cases(300))
        {
            const double X = 0.7312, Step = 1e-6;
            double expected = (sample.Value([X + Step, 1.377, -0.419]) - sample.Value([X - Step, 1.377, -0.419])) / (2 * Step);
            Formula printed = Formula.Parse(Formula.Parse(sample.Text).Derivative("x").ToString());
            Assert.That(At(printed, [X, 1.377, -0.419]), Is.EqualTo(expected).Within(1e-6 * (1 + Math.Abs(expected))), sample.Text);
        }
    }

    [TestCase("sqrt(x^2)", -3, ExpectedResult = 3)]
    [TestCase("(x^2)^1.5", -2, ExpectedResult = 8)]
    [TestCase("sqrt(x*x*4)/2", -3, ExpectedResult = 3)]
    [TestCase("1e-200*x*1e-200", 1e300, ExpectedResult = 1e-100)]
    [TestCase("1e-20 + (1 - (1 + x))", 0, ExpectedResult = 1e-20)]
    [DefaultFloatingPointTolerance(1e-110)]
    public double SimplifyingAvoidsTheClassicSlips(string text, double x) => At(Formula.Parse(Simplified(Formula.Parse(text))), [x, 0, 0]);

    [Test]
    public void PrintedPowerRuleKeepsItsLimitAtZero() =>
        Assert.That(At(Formula.Parse(Formula.Parse("x^y").Derivative("y").ToString()), [0, 1, 0]), Is.Zero);

    [Test]
    public void DerivativeByAParamIsRefused() => Assert.Throws<ArgumentException>(() => Formula.Parse("param k = 3; k*x").Derivative("k"));

    [Test]
    public void SumOfAMillionTermsIsCollectedOnASmallStack()
    {
        string? text = null;
        var thread = new Thread(() => text = Simplified(Formula.Parse("sum(i in 1..500000, x + i)")), 256 * 1024);
        thread.Start();
        thread.Join();
        Assert.That(text, Is.EqualTo("500000*x + 125000250000"));
    }

    [TestCase("sin(t[i-1])*t[i-1] + t[i-1]/2", 200)]
    [TestCase("cos(t[i-1])", 3000)]
    public void SharedAndDeepPartsAreNamed(string step, int count)
    {
        string lets = string.Concat(Enumerable.Range(1, count).Select(i => $"let t{i} = {step.Replace("t[i-1]", $"t{i - 1}")}\n"));
        Formula formula = Formula.Parse($"let t0 = x\n{lets}t{count}");
        foreach (Formula original in (Formula[])[formula, formula.Derivative("x")])
        {
            string text = original.ToString();
            Assert.That(text, Has.Length.LessThan(400 * count));
            Assert.That(original.ToLatex(), Has.Length.LessThan(1500 * count));
            Assert.That(Formula.Parse(text).Evaluate(0.4), Is.EqualTo(original.Evaluate(0.4)).Within(1e-7).Percent);
        }
    }

    private static Gen<string> Texts(int depth)
    {
        Gen<string> operand = depth == 1 ? Leaf : Gen.Frequency((1, Leaf), (3, Texts(depth - 1)));
        return Gen.Select(Gen.OneOfConst(Forms), operand, operand, (form, a, b) => form.Replace("A", $"({a})").Replace("B", $"({b})"));
    }

    private static double At(Formula formula, double[] point) =>
        formula.Evaluate(new Dictionary<string, double> { ["x"] = point[0], ["y"] = point[1], ["z"] = point[2] });

    private static string Simplified(Formula formula)
    {
        (ExpressionGraph graph, int root) = Simplifier.Simplify(formula.Bound.Graph, formula.Bound.Relations[0].Residual);
        return new ExpressionPrinter(Style.Text, leaf => formula.Variables[leaf.Index]).Print(graph, root);
    }

    /// <summary>Whether every part is finite and none is so large, or so near a tie or zero, that rounding decides the value.</summary>
    private static bool IsOrdinary(Formula formula, double[] point)
    {
        ExpressionGraph graph = formula.Bound.Graph;
        var values = new double[graph.Count];
        for (int id = 0; id < graph.Count; id++)
        {
            Node node = graph[id];
            double a = node.IsLeaf ? 0 : values[node.A], b = node.IsLeaf || node.B < 0 ? 0 : values[node.B];
            values[id] = node.Op == Op.Constant ? node.Value
                : node.IsLeaf ? point[formula.Variables[node.Index][0] - 'x']
                : Operations.Value(node.Op, a, b, values[Math.Max(node.C, 0)]);
            bool isTie = node.Op is >= Op.Less and <= Op.NotEqual && Math.Abs(a - b) < 1e-9;
            if (isTie || Math.Abs(values[id]) is not (0 or (> 1e-6 and < 1e6)))
                return false;
        }

        return true;
    }
}
