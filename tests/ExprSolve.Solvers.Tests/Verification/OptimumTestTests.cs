using ExprSolve.Solvers.Optimization;
using ExprSolve.Solvers.Problems;
using ExprSolve.Solvers.Verification.Optima;

namespace ExprSolve.Solvers.Tests.Verification;

/// <summary>The test of an optimum on given points, with no search before it.</summary>
public class OptimumTestTests
{
    [TestCase("minimize exp(x)", "stationary", -40)]
    [TestCase("minimize 1e-30*(x - 1)^2", "stationary", 1.001)]
    [TestCase("minimize x^3", "better-nearby", 0)]
    [TestCase("minimize (x - 1)^3", "better-nearby", 1.0000000001)]
    [TestCase("minimize x^2 - abs(x)", "better-nearby", 0)]
    [TestCase("minimize x^2 + min(x, 0)", "stationary", -1e-300)]
    [TestCase("minimize x^2 + min(0, x)", "better-nearby", 0)]
    [TestCase("minimize x^2 + (if x < 0 then -1 else 0)", "better-nearby", 0)]
    [TestCase("minimize x^2 + 1e-12*y^3", "better-nearby", 0, 0)]
    [TestCase("minimize x^2 + (x*y - 1)^2", "better-nearby", 1e-6, 1e6)]
    [TestCase("var s in [0, 10]; minimize ln(s) + (m - 3)^2/(2*s^2)", "better-nearby", 1.3155422317557025e-13, 2.999999999999997)]
    [TestCase("minimize 1e20*pi + x^3", "sliding", 0)]
    [TestCase("minimize if x > 1 then (x - 1)^2 else 1", "attained", 1.0000000000000002)]
    [TestCase("minimize (x - y)^2 + 1/x^3", "far-out", 1e9, 1e9)]
    [TestCase("minimize exp(x)", "faded", -800)]
    [TestCase("minimize x^201", "underflow", 0)]
    [TestCase("maximize x^200*exp(-x)", "underflow", 0)]
    [TestCase("minimize 1 + y^2 + x^301", "underflow", 0, 0)]
    [TestCase("minimize y^2 - (1e-100*x)^4", "underflow", 0, 0)]
    [TestCase("minimize (x - 1.1*y)^2 + 1/x^8 + 0.1", "hidden-slope", 11_000, 10_000)]
    [TestCase("minimize (x - 1.1*y)^2 - 1/x^8 + 0.1", "hidden-slope", 11_000, 10_000)]
    [TestCase("let s = x + y + z; minimize (s*x + 30)^2 + (s*y + 70)^2 + (s*z + 10)^2", "unresolved-valley",
        2101.3264483784187, -10506.660274333866, 8405.33699854389)]
    [TestCase("minimize (b - 1)^2 + (a*exp(c) + b - 3)^2", "stationary", 0, 1.9, 90)]
    [TestCase("minimize abs(x) + abs(y) - 3*min(max(0, x), max(0, y))", "better-nearby", 0, 0)]
    public void RefusesByItsRule(string text, string rule, params double[] point) =>
        Assert.That(Judge(text, point), Has.Property("Reason").EqualTo(StopReason.NotOptimal).And.Property("Subject").EqualTo(rule));

    [Test]
    public void CurvatureAloneTellsASaddle()
    {
        OptimumRule[] rule = [.. OptimumRule.All.Where(rule => rule.Name == "saddle")];
        Assert.That(Judge("minimize x^2 + y^2 - 3*x*y", [0, 0], rule).Subject, Is.EqualTo("saddle"));
        Assert.That(Judge("minimize x^2 + y^2 - 2*x*y", [0, 0], rule).IsSuccess);
    }

    [TestCase("minimize exp(x) - x", true, 0)]
    [TestCase("minimize x^2 - y^2; y = 0", true, 0, 0)]
    [TestCase("minimize x^4", false, 0)]
    [TestCase("minimize (x - y)^2", false, 3, 3)]
    [TestCase("minimize cosh(x - y) + z^20", false, 3, 3, 0)]
    public void Passes(string text, bool isRegular, params double[] point) =>
        Assert.That(Judge(text, point).Reason, Is.EqualTo(isRegular ? StopReason.RegularOptimum : StopReason.DegenerateOptimum));

    private static Outcome Judge(string text, double[] point, OptimumRule[] rules = null)
    {
        var local = new LocalOptimizer(new SolveContext(new CompiledProblem(Model.Parse(text).Compile()), SolverOptions.Default));
        local.Begin();
        return local.Test.Judge(point, local.Multipliers, rules);
    }
}
