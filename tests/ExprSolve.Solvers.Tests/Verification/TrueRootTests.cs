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

    // Each answer is checked against the closed form of the model's set of solutions.
    private static readonly TestCaseData[] KnownSets =
    [
        Set("sqrt(1 - x^2) = 0", r => Math.Abs(r[0]) == 1),
        Set("atan2(y, x) = pi; x^2 + y^2 = 4", r => r is [0, -2]),
        Set("var V complex; abs(V) = 2; arg(V) = 180°", r => r is [-2, 0]),
        Set("var x start 1e-6; sign(x) = 1", r => r[0] > 0),
        Set("x^3 - 9*x^2 + 27*x - 27 = 0", r => IsNear(r[0], 3, 1e-5)),
        Set("x^2 - 0.2*x + 0.01 = 0", r => IsNear(r[0], 0.1, 1e-7)),
        Set("cos(x) = 1", r => IsTurnsFrom(r[0], 0, 1e-7)),
        Set("cos(x) = -1", r => IsTurnsFrom(r[0], Math.PI, 1e-7)),
        Set("sin(x) = 1", r => IsTurnsFrom(r[0], Math.PI / 2, 1e-7)),
        Set("1/(1 - x) = 1e12", r => IsNear(1 - r[0], 1e-12, 1e-3)),
        Set("tanh(x) = 0.999999999", r => IsNear(r[0], 0.5 * Math.Log(1999999999), 1e-7)),
        Set("atan(x) = 1.57", r => IsNear(r[0], Math.Tan(1.57), 1e-11)),
        Set("tan(x) = 1e6", r => IsTurnsFrom(2 * r[0], 2 * Math.Atan(1e6), 1e-12)),
        Set("1000000 + x = 1000000.00001", r => IsNear(r[0], 1e-5, 1e-4)),
        Set("x/x = 1", r => r[0] != 0),
        Set("ln(x*y) = ln(x) + ln(y)", r => r[0] > 0 && r[1] > 0),
        Set("max(x, 0) = 0", r => r[0] <= 0),
        Set("min(x, 0.3) = 0.3", r => r[0] >= 0.3),
        Set("floor(x) = 3", r => r[0] is >= 3 and < 4),
        Set("sign(x) = -1", r => r[0] < 0),
        Set("mod(x, 1) = 0.25", r => double.IsInteger(r[0] - 0.25)),
        Set("var x start 0; x > 0", r => r[0] > 0),
        Set("var x start 0; x^2 > 0", r => r[0] * r[0] > 0),
        Set("x > 0; x < 1e-9", r => r[0] is > 0 and < 1e-9),
        Set("x > 1; x < 1.000001", r => r[0] is > 1 and < 1.000001),
        Set("x^2 + y^2 <= 0", r => r is [0, 0]),
        Set("x^2 + y^2 <= 2; x + y >= 2", r => IsNear(r[0], 1, 1e-7) && IsNear(r[1], 1, 1e-7)),
        Set("x^2 + y^2 <= 1; x + y >= 1.4", r => double.Hypot(r[0], r[1]) <= 1 && r[0] + r[1] >= 1.4),
        Set("x^2 + y^2 < 1; x + y > 1.4", r => double.Hypot(r[0], r[1]) < 1 && r[0] + r[1] > 1.4),
        Set("x*y = 0; x + y = 3", r => r is [0, 3] or [3, 0]),
        Set("x + y = 1; 2*x + 2*y = 2", r => IsNear(r[0] + r[1], 1)),
        Set("0.1*x + 0.2*y = 1; 0.3*x + 0.6*y = 3", r => IsNear(r[0] + 2 * r[1], 10)),
        Set("x + y = 1; x + 1.000000001*y = 2", r => IsNear(r[0], 1 - 1e9, 1e-6) && IsNear(r[1], 1e9, 1e-6)),
        Set("x = 0.1 + 0.2; x = 0.3", r => IsNear(r[0], 0.3)),
        Set("y = exp(-x); x = 1000", r => r is [0, 1000]),
        Set("y = tanh(50*x); x = 1", r => r is [1, 1]),
        Set("y = 1/(1 + exp(x)); x = 100", r => IsNear(r[0], Math.Exp(-100))),
        Set("4*x1^3 - 3*x1 - x2 = 0; x1 + x2^2 - 1 <= 0", r => IsNear(4 * Math.Pow(r[0], 3), 3 * r[0] + r[1]) && r[0] + r[1] * r[1] <= 1),
        Set("ln(x - y - 10) + ln(y - z - 100) = 1; sqrt(z - 1000) = 2; x + y + z = 3300",
            r => IsNear(r[2], 1004) && IsNear(Math.Abs(r[1] - 1123.5), Math.Sqrt(19.5 * 19.5 - Math.E / 2), 1e-11)),
        Set("x^3 - 2*x + 2 = 0", r => IsNear(r[0], Math.Cbrt(Math.Sqrt(19.0 / 27) - 1) - Math.Cbrt(Math.Sqrt(19.0 / 27) + 1))),
        Set("(x - 1000)*(x - 1000.001) = 0", r => IsNear(r[0], 1000) || IsNear(r[0], 1000.001)),
        Set("exp(-(x - 50)^2) = 0.5", r => IsNear(Math.Abs(r[0] - 50), Math.Sqrt(Math.Log(2)))),
        Set("sqrt(x) + sqrt(y) = 0", r => r is [0, 0]),
        Set("sin(1e6*x) = 0.5", r => IsTurnsFrom(1e6 * r[0], Math.PI / 6, 1e-8) || IsTurnsFrom(1e6 * r[0], 5 * Math.PI / 6, 1e-8)),
        Set("hypot(x, y) = 0", r => r is [0, 0]),
        Set("x^2 - 2.2e10*x + 1.21e20 = 0", r => IsNear(r[0], 1.1e10, 1e-7)),
        Set("x^2 - 2.2e-10*x + 1.21e-20 = 0", r => IsNear(r[0], 1.1e-10, 1e-7)),
        Set("x^2 + y^2 = 2.42e20; x + y = 2.2e10", r => IsNear(r[0], 1.1e10, 1e-7) && IsNear(r[1], 1.1e10, 1e-7)),
        Set("x^2 + y^2 = 2.42e-20; x + y = 2.2e-10", r => IsNear(r[0], 1.1e-10, 1e-7) && IsNear(r[1], 1.1e-10, 1e-7)),
        Set("(1/3 - 0.3333333333)*x = 1", r => IsNear(r[0], 3e10, 1e-5)),
        Set("var x start 0.4; asin(sin(x)) = x", r => Math.Abs(r[0]) <= Math.PI / 2),
        Set("ln(x)^2 - 2*ln(x) + 1 = 0", r => IsNear(r[0], Math.E, 1e-7)),
    ];

    private static readonly string[] Identities =
    [
        "x = x", "sin(x)^2 + cos(x)^2 = 1", "(x + 1)^2 = x^2 + 2*x + 1", "0*x = 0", "1 = 1", "0.1 + 0.2 = 0.3",
        "cosh(x)^2 - sinh(x)^2 = 1", "exp(x + y) = exp(x)*exp(y)",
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

    [TestCaseSource(nameof(KnownSets))]
    public void TheAnswerIsInTheSet(string text, Predicate<double[]> isSolution)
    {
        SolveResult result = Model.Parse(text).Solve();
        Assert.That(result.Status, Is.EqualTo(SolveStatus.Solved));
        Assert.That(isSolution([.. result.Best]), string.Join(", ", result.Best));
    }

    [TestCaseSource(nameof(Identities))]
    public void AnIdentityIsSolvedNearItsStart(string text)
    {
        SolveResult result = Model.Parse(text).Solve();
        Assert.That(result.Status, Is.EqualTo(SolveStatus.Solved));
        Assert.That(result.Best, Is.All.InRange(0.5, 2));
    }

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
    [TestCase("atan(x) = pi/2; y^2 = 2")]
    [TestCase("sqrt(x^2 + 1) = x")]
    public void AToleranceAdmitsNoAsymptote(string text) =>
        Assert.That(Model.Parse(text).Solve(new SolverOptions { Tolerance = 1e-6, Effort = 0.2 }).IsSuccess, Is.False);

    [TestCase("8/(3*x - 1) - 3/x^2 = 1", 1)]
    [TestCase("(x^2 - 2*x + 1)/(x - 1.001) = 0", 1)]
    [TestCase("(x^2 - 2*x + 1)/(1 + x^8) = 0", 1)]
    [TestCase("(exp(x - 1) - 1)/(x - 1) = 1.00001", 1.00002)]
    public void ASmallDivisorDoesNotHideATrueRoot(string equation, double root) =>
        Assert.That(Model.Parse($"var x start 2; {equation}").Solve()["x"], Is.EqualTo(root).Within(1e-5));

    private static TestCaseData Set(string text, Predicate<double[]> isSolution) =>
        new TestCaseData(text, isSolution).SetArgDisplayNames(text);

    private static bool IsNear(double value, double exact, double share = 1e-13) => Math.Abs(value - exact) <= share * Math.Abs(exact);

    private static bool IsTurnsFrom(double angle, double first, double error) =>
        Math.Abs(Math.IEEERemainder(angle - first, Math.Tau)) <= error;
}
