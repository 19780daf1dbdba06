namespace ExprSolve.Solvers.Tests.Verification;

/// <summary>Solutions that a careless test would refuse: multiple, zero, tiny, huge, on an edge, or one of a continuum.</summary>
public class TrueRootTests
{
    private static readonly TestCaseData[] KnownRoots =
    [
        new("sqrt(x) = 0", 0.0), new("sqrt(x - 1) = 0", 1.0), new("sqrt(x - 0.1) = 0", 0.1), new("sqrt(x^2 - 2) = 0", 1.4142135623730951),
        new("acos(x) = 0", 1.0), new("asin(x) = pi/2", 1.0), new("cbrt(x) = 0", 0.0), new("cbrt(x - 3) = 0", 3.0),
        new("abs(x - 3) = 0", 3.0), new("abs(x^2 - 2) = 0", 1.4142135623730951), new("x^2 = 0", 0.0), new("x^9 = 0", 0.0),
        new("(x - 3)^2 = 0", 3.0), new("(x - 3)^7 = 0", 3.0), new("x^2 - 6*x + 9 = 0", 3.0), new("(x^2 - 2)^2 = 0", 1.4142135623730951),
        new("x^4 - 4*x^2 + 4 = 0", 1.4142135623730951), new("var x start 3; sin(x)^2 = 0", 3.141592653589793), new("x = sin(x)", 0.0),
        new("exp(x) = 1 + x", 0.0), new("exp(x) = 1", 0.0), new("cosh(x) = 1", 0.0), new("ln(1 + x) = 0", 0.0), new("1 + x^2 = 1", 0.0),
        new("x^2 = 1e-30", 1e-15), new("x^2 = 1e-300", 1e-150), new("x = 1e-300", 1e-300), new("x^2 = 1e300", 1e150),
        new("ln(x) = 600", 3.7730203009299397e260), new("ln(x) = -600", 2.6503965530043108e-261),
        new("exp(x) = 1e-300", -690.7755278982137), new("exp(x) = 1e300", 690.7755278982137), new("1/x = 1e-20", 1e20),
        new("sign(x - 2) = 0", 2.0), new("x + floor(x) = 2", 1.0), new("(if x <= 0.1 then 3*x - 0.3 else 5) = 0", 0.1),
        new("(if x > 0 then ln(x) else x + 7) = -30; x < 0", -37.0), new("var x in [0, 1]; x^2 = 1", 1.0),
        new("var x in [0, 1]; x*(x - 2) = 0", 0.0), new("var x in [0.1, 1]; 3*x = 0.3", 0.1), new("var x in [2, 2]; x*y = 6", 2.0),
        new("x*(x - 1) = 0; x > 0", 1.0), new("var x start 0; x*(x - 1) = 0; x > 0", 1.0), new("x >= 1; x <= 1", 1.0),
        new("x^2 <= 0", 0.0), new("x^2 + y^2 = 0", 0.0), new("(x - 2)^2 + (y - 3)^2 = 0", 2.0), new("(x - 0.2)^2 + (y - x^2)^2 = 0", 0.2),
        new("x^2 + y^2 = 1; y = 1", 0.0), new("x^2 + y^2 = 2; x + y = 2", 1.0), new("x*y = 0; x + y = 0", 0.0),
        new("x + y = 3; x - y = 1; x*y = 2", 2.0), new("param top = inf; x^2 = 4; x <= top", 2.0),
        new("x^2 = 4; y^2 = x + 1; z^2 = -y - 1; x > 0", 2.0), new("x^2 = 4; y^2 = -x", -2.0),
        new("var x start -5; ln(x) = 1", 2.718281828459045), new("var x start 1.4; sin(x) = 0", 0.0), new("sqrt(x) + y = 1; y = 1", 0.0),
        new("x^x = 27", 3.0), new("(x - 1)^2 = 0; y = 1 + exp(-100*x)", 1.0),
    ];

    private static readonly string[] Solvable =
    [
        "sqrt(1 - x^2) = 0", "x^3 - 9*x^2 + 27*x - 27 = 0", "x^2 - 0.2*x + 0.01 = 0", "cos(x) = 1", "cos(x) = -1", "sin(x) = 1",
        "1/(1 - x) = 1e12", "tanh(x) = 0.999999999", "atan(x) = 1.57", "tan(x) = 1e6", "1000000 + x = 1000000.00001", "x = x", "x/x = 1",
        "sin(x)^2 + cos(x)^2 = 1", "(x + 1)^2 = x^2 + 2*x + 1", "ln(x*y) = ln(x) + ln(y)", "0*x = 0", "1 = 1", "0.1 + 0.2 = 0.3",
        "max(x, 0) = 0", "min(x, 0.3) = 0.3", "floor(x) = 3", "sign(x) = -1", "mod(x, 1) = 0.25", "var x start 0; x > 0",
        "var x start 0; x^2 > 0", "x > 0; x < 1e-9", "x > 1; x < 1.000001", "x^2 + y^2 <= 0", "x^2 + y^2 <= 2; x + y >= 2",
        "x^2 + y^2 <= 1; x + y >= 1.4", "x^2 + y^2 < 1; x + y > 1.4", "x*y = 0; x + y = 3", "x + y = 1; 2*x + 2*y = 2",
        "0.1*x + 0.2*y = 1; 0.3*x + 0.6*y = 3", "x + y = 1; x + 1.000000001*y = 2", "x = 0.1 + 0.2; x = 0.3", "y = exp(-x); x = 1000",
        "y = tanh(50*x); x = 1", "y = 1/(1 + exp(x)); x = 100", "4*x1^3 - 3*x1 - x2 = 0; x1 + x2^2 - 1 <= 0",
        "ln(x - y - 10) + ln(y - z - 100) = 1; sqrt(z - 1000) = 2; x + y + z = 3300", "x^3 - 2*x + 2 = 0",
        "(x - 1000)*(x - 1000.001) = 0", "exp(-(x - 50)^2) = 0.5", "sqrt(x) + sqrt(y) = 0", "sin(1e6*x) = 0.5", "hypot(x, y) = 0",
        "x^2 - 2.2e10*x + 1.21e20 = 0", "x^2 - 2.2e-10*x + 1.21e-20 = 0", "x^2 + y^2 = 2.42e20; x + y = 2.2e10",
        "x^2 + y^2 = 2.42e-20; x + y = 2.2e-10", "(1/3 - 0.3333333333)*x = 1",
        "var x start 0.4; asin(sin(x)) = x", "cosh(x)^2 - sinh(x)^2 = 1", "exp(x + y) = exp(x)*exp(y)", "ln(x)^2 - 2*ln(x) + 1 = 0",
    ];

    // c[i−1] − 2c[i] + c[i+1] = k·c[i] has c[i] = rⁱ with r + 1/r = 2 + k, up to a reflection from the far end of r^(2n−i).
    [TestCase(100, "auto")]
    [TestCase(400, "auto")]
    [TestCase(400, "lm")]
    public void ASolutionMayDieAwayUntilItUnderflows(int n, string method)
    {
        var model = Model.Parse($$"""
            var c[i in 0..{{n}}]; c[0] = 1; c[{{n}}] = 0
            for i in 1..{{n - 1}} { c[i-1] - 2*c[i] + c[i+1] = 8.1*c[i] }
            """);
        SolveResult result = model.Solve(new SolverOptions { Method = method == "lm" ? SolveMethod.LevenbergMarquardt : SolveMethod.Auto });
        Assert.That(result["c[80]"], Is.EqualTo(1e-80).Within(1e-10).Percent);
    }

    // An M/M/1 queue at load 1/3 has p[i] = (2/3)·3⁻ⁱ. One balance equation is redundant beside the sum.
    [Test]
    public void ASurplusEquationDoesNotSpoilATail()
    {
        SolveResult result = Model.Parse("""
            var p[i in 0..300] in [0, 1]; sum(i in 0..300, p[i]) = 1
            p[0] = 3*p[1]; for i in 1..299 { 4*p[i] = p[i-1] + 3*p[i+1] }; 3*p[300] = p[299]
            """).Solve();
        Assert.That(result["p[200]"], Is.EqualTo(2 * Math.Pow(3, -201)).Within(1e-9).Percent);
    }

    [TestCaseSource(nameof(KnownRoots))]
    public void TheFirstUnknownIs(string text, double expected)
    {
        SolveResult result = Model.Parse(text).Solve();
        Assert.That(result.Status, Is.EqualTo(SolveStatus.Solved));
        Assert.That(result.Best[0], Is.EqualTo(expected).Within(1e-9 * Math.Abs(expected)));
    }

    [TestCaseSource(nameof(Solvable))]
    public void IsSolved(string text) => Assert.That(Model.Parse(text).Solve().Status, Is.EqualTo(SolveStatus.Solved));

    [TestCase("x^2 = 2", 1.4142135623730951)]
    [TestCase("x = cos(x)", 0.7390851332151607)]
    [TestCase("x*exp(x) = 1", 0.5671432904097838)]
    [TestCase("var x start 5; x^2 - 6*x + 9 = 0", 3.0)]
    public void TheAnswerHasFullPrecision(string text, double expected) =>
        Assert.That(Model.Parse(text).Solve()["x"], Is.EqualTo(expected).Within(2).Ulps);

    [Test]
    public void InequalitiesHoldInPlainArithmetic()
    {
        SolveResult result = Model.Parse("var x start 5; var y start -3; x^2 + y^2 <= 1; x + y > 1.4").Solve();
        (double x, double y) = (result["x"], result["y"]);
        Assert.That(x * x + y * y, Is.LessThanOrEqualTo(1));
        Assert.That(x + y, Is.GreaterThan(1.4));
    }

    [Test]
    public void AToleranceAdmitsRoundedConstants()
    {
        var model = Model.Parse("3*x = 1; x = 0.333333");
        Assert.That(model.Solve().IsSuccess, Is.False);
        Assert.That(model.Solve(new SolverOptions { Tolerance = 1e-5 })["x"], Is.EqualTo(1.0 / 3).Within(1e-6));
        Assert.That(model.Solve(new SolverOptions { Tolerance = 1e-8 }).IsSuccess, Is.False);
    }

    [TestCase("exp(-x) = 0")]
    [TestCase("x + 1 = x")]
    [TestCase("tanh(x) = 1")]
    public void AToleranceAdmitsNoAsymptote(string text) =>
        Assert.That(Model.Parse(text).Solve(new SolverOptions { Tolerance = 1e-6, Effort = 0.02 }).IsSuccess, Is.False);

    [TestCase("8/(3*x - 1) - 3/x^2 = 1", 1)]
    [TestCase("(x^2 - 2*x + 1)/(x - 1.001) = 0", 1)]
    [TestCase("(x^2 - 2*x + 1)/(1 + x^8) = 0", 1)]
    [TestCase("(exp(x - 1) - 1)/(x - 1) = 1.00001", 1.00002)]
    public void ASmallDivisorDoesNotHideATrueRoot(string equation, double root) =>
        Assert.That(Model.Parse($"var x start 2; {equation}").Solve()["x"], Is.EqualTo(root).Within(1e-5));
}
