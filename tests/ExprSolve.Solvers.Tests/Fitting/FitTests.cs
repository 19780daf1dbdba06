using CsCheck;
using ExprSolve.Testing;

namespace ExprSolve.Solvers.Tests.Fitting;

public class FitTests
{
    // For these, Σt = 10, Stt = 5, Σy = 20 and Sty = 9.7: the line is 0.15 + 1.94t and leaves 0.082.
    private const string Points = "param t = [1, 2, 3, 4]; param y = [2.1, 3.9, 6.2, 7.8]\n";

    [Test]
    public void AStraightLineHasItsTextbookErrors()
    {
        SolveResult result = Fit("a + b*t[i]");
        Assert.That(result.Status, Is.EqualTo(SolveStatus.Fitted));
        Assert.That(result.Best, Is.EqualTo(new[] { 0.15, 1.94 }).Within(1e-13));
        Assert.That(result.Fit.Residuals, Is.EqualTo(new[] { 0.01, -0.13, 0.23, -0.11 }).Within(1e-13));
        Assert.That((result.Fit.SumOfSquares, result.Fit.DegreesOfFreedom), Is.EqualTo((0.082, 2)).Within(1e-13));
        Assert.That(result.Fit.StandardErrors, Is.EqualTo(new[] { Math.Sqrt(0.041 * 1.5), Math.Sqrt(0.041 / 5) }).Within(1e-13));
    }

    // Through the origin the slope is Σty/Σt² = 1.99, and it leaves 0.097.
    [TestCase("a = 0")]
    [TestCase("a <= 0")]
    [TestCase("exp(a) + b*a <= 1")]
    [TestCase("var a in [-1, 0]; var b")]
    public void AnActiveConstraintOfAnyKindTakesAwayOneUnknown(string constraint)
    {
        SolveResult result = Fit("a + b*t[i]", constraint);
        Assert.That(result.Best, Is.EqualTo(new[] { 0, 1.99 }).Within(1e-12));
        Assert.That(result.Fit.StandardErrors[1], Is.EqualTo(Math.Sqrt(0.097 / 3 / 30)).Within(1e-12));
        Assert.That(result.Fit.AtBounds, Has.Count.EqualTo(constraint.StartsWith("var", StringComparison.Ordinal) ? 1 : 0));
    }

    [Test]
    public void AnInactiveInequalityChangesNothing() =>
        Assert.That(Fit("a + b*t[i]", "a*b <= 5").Fit.StandardErrors, Is.EqualTo(Fit("a + b*t[i]").Fit.StandardErrors).Within(1e-13));

    [Test]
    public void ANonlinearEquationHolds() =>
        Assert.That(Model.Parse("x ~ 30; y ~ 40; x^2 + y^2 = 1").Solve().Best, Is.EqualTo(new[] { 0.6, 0.8 }).Within(1e-10));

    [Test]
    public void NamesTheUnknownsThatTheDataCannotTellApart()
    {
        SolveResult result = Fit("c + a*b*t[i]", "var a, b, c, unused");
        Assert.That(result.Fit.Indistinguishable, Is.EqualTo(new[] { new[] { 0, 1 }, [3] }));
        Assert.That(result["a"] * result["b"], Is.EqualTo(1.94).Within(1e-9));
        double never = double.PositiveInfinity;
        Assert.That(result.Fit.StandardErrors, Is.EqualTo(new[] { never, never, Math.Sqrt(0.041 * 1.5), never }).Within(1e-9));
    }

    [TestCase("a*b*t[i]", "var a, b start 0", Description = "A saddle")]
    [TestCase("a^2*t[i]", "var a start 0", Description = "A maximum")]
    [TestCase("a^3*t[i]", "var a start 0", Description = "An inflection")]
    [TestCase("sqrt(a)*t[i]", "var a in [0, inf] start 0", Description = "An infinite slope")]
    public void AStationaryStartIsNotTheAnswer(string curve, string start) =>
        Assert.That(Fit(curve, start, SolveMethod.LevenbergMarquardt).Fit.SumOfSquares, Is.EqualTo(0.097).Within(1e-12));

    [TestCase("a*(1 - exp(-k*t[i]^0.5))", "var a, k in [0, inf]", Description = "A straight line in the limit of small k")]
    [TestCase("-exp(-k*t[i])", "var k start 1", Description = "Fades out")]
    [TestCase("-exp(-k*t[i])", "var k start 900", Description = "Has underflowed at the start")]
    [TestCase("a - exp(-k*(5 - t[i]))", "var a, k start 900; k >= 1", Description = "The same beside a live unknown")]
    [TestCase("a*t[i]", "exp(-k) ~ 0", Description = "An asymptote that adds ever less to the sum")]
    [TestCase("y[i] + exp(-k)", "", Description = "Exact in the limit")]
    [TestCase("-1/k^2", "var k start 1", Description = "Never underflows")]
    [TestCase("a + b*t[i]", "a^2 + b^2 <= 1; a + b >= 2", Description = "Infeasible")]
    [TestCase("a + b*t[i]", "a < 0", Description = "On the edge of a strict inequality")]
    [TestCase("sqrt(-1 - a^2)", "", Description = "Undefined everywhere")]
    public void WithNoMinimumNothingIsFitted(string curve, string more)
    {
        foreach (SolveMethod method in new[] { SolveMethod.Auto, SolveMethod.LevenbergMarquardt })
        {
            SolveResult result = Fit(curve, more, method);
            Assert.That(
                (result.Status, result.Fit), Is.EqualTo((SolveStatus.NotFound, (FitStatistics)null)), string.Join(" ", result.Best));
        }
    }

    [TestCase("-a^2*t[i]", "var a start 1", 0, Description = "The slope is zero at the minimum")]
    [TestCase("-abs(a - 3)", "var a start 1", 3, Description = "A kink")]
    [TestCase("-sqrt(a)", "var a in [0, 5] start 1", 0, Description = "An infinite slope at a bound")]
    public void AMinimumNeedNotBeRegular(string curve, string start, double minimiser) =>
        Assert.That(Fit(curve, start)["a"], Is.EqualTo(minimiser).Within(1e-6));

    // Each curve reaches its readings only in a limit, but in doubles it is exact long before.
    [TestCase("var a, b start 0", "floor(i/6) ~ 1/(1 + exp(-a - b*i))")]
    [TestCase("var a, b start 0", "(sign(i - 5) + 1)/2 ~ 1/(1 + exp(-a - b*i))")]
    [TestCase("var a, b start 0; var top start 1", "3*floor(i/6) ~ top/(1 + exp(-a - b*i))")]
    [TestCase("var a, b start 0.1", "sign(i - 5.5) ~ tanh(a + b*i)")]
    [TestCase("var width start 1; var middle start 4", "floor(i/6) ~ 1/(1 + exp((middle - i)/width))")]
    [TestCase("var a, tau start 1", "3 ~ a*(1 - exp(-i/tau))")]
    [TestCase("var a, b start 1", "3 ~ b + i/a")]
    public void ALimitThatRoundingReachesIsNoMinimum(string unknowns, string reading) =>
        Assert.That(Model.Parse($"{unknowns}; for i in 1..10 {{ {reading} }}").Solve().Status, Is.EqualTo(SolveStatus.NotFound));

    [TestCase("var a, k start 1", "3 ~ a*i/(k + i)", Description = "Zero but for rounding")]
    [TestCase("var a, b, k start 1", "0.3*i ~ a*i + b*exp(-k*i)", Description = "A spare term")]
    [TestCase("var a, b, k start 1", "0.3 ~ a + b*i^k", Description = "A spare term that could grow")]
    [TestCase("var a, b start 1", "3*i ~ a/b*i", Description = "A redundancy")]
    [TestCase("var a, b start 1; var c start 20", "3*i ~ a*i + b*max(0, i - c)^3", Description = "A knot beyond the data")]
    [TestCase("var k start 1; var m start 4", "1/(1 + exp(20*(5.4 - i))) ~ 1/(1 + exp(k*(m - i)))", Description = "Steep but finite")]
    public void AnExactFitAtAFinitePointIsAMinimum(string unknowns, string reading) =>
        Assert.That(Model.Parse($"{unknowns}; for i in 1..10 {{ {reading} }}").Solve().Status, Is.EqualTo(SolveStatus.Fitted));

    [Test]
    public void SquaresThatUnderflowAreNoMinimum() =>
        Assert.That(Model.Parse("exp(-x) ~ 0").Solve().Status, Is.EqualTo(SolveStatus.NotFound));

    [Test]
    public void ACoefficientMayBeExactlyZeroBesideHugeData() => Assert.That(
        Model.Parse("for i in 1..9 { 1e15*(3 + i/7) ~ a + b*i + c*i^2 }").Solve()["c"], Is.Zero.Within(1));

    [Test]
    public void AnExactFitHasNoErrorsToEstimate()
    {
        SolveResult result = Model.Parse("2 ~ a*exp(k); 8 ~ a*exp(3k)").Solve();
        Assert.That(result.Best, Is.EqualTo(new[] { 1, Math.Log(2) }).Within(1e-14));
        Assert.That(result.Fit.StandardErrors, Has.All.NaN);
    }

    // The normal equations would lose all 16 digits here.
    [Test]
    public void AnIllConditionedPolynomialKeepsItsDigits()
    {
        SolveResult result = Model.Parse("""
            var c[k in 0..7] start 0
            for i in 0..40 { sum(k in 0..7, (2 + i/20)^k) ~ sum(k in 0..7, c[k]*(2 + i/20)^k) }
            """).Solve();
        Assert.That(result.Best, Has.All.EqualTo(1).Within(1e-6));
    }

    [Test]
    public void FindsAPeakOfAnySizeWithNoStart()
    {
        foreach ((int unit, int height, double place) in Gen.Select(Gen.Int[-6, 6], Gen.Int[-6, 6], Gen.Double[410, 430]).Cases(8))
        {
            SolveResult result = Model.Parse(FormattableString.Invariant($$"""
                param t[i in 0..40] = (400 + i)*1e{{unit}}
                for i in 0..40 { 1e{{height}}*exp(-((400 + i - {{place}})/3)^2) ~ a*exp(-((t[i] - m)/w)^2) }
                """)).Solve();
            Assert.That(result["m"], Is.EqualTo(place * Math.Pow(10, unit)).Within(1e-8).Percent);
        }
    }

    // The trapezoidal rule gives u[i] = u[0]·rⁱ exactly, so both forms are one fit. The larger goes through its states.
    [TestCase(20)]
    [TestCase(3000)]
    public void AFitThroughEquationsMatchesItsExplicitForm(int steps)
    {
        string data = $"param n = {steps}; param y[i in 0..n] = 4exp(-3i/n) + sin(7i)/20; var k start 1\n";
        SolveResult direct = Model.Parse(data + "var u0 start 1; for i in 0..n { y[i] ~ u0*((2n - k)/(2n + k))^i }").Solve();
        SolveResult through = Model.Parse(data + """
            var u[i in 0..n] start 1
            for i in 1..n { n*(u[i] - u[i-1]) = -k*(u[i] + u[i-1])/2 }
            for i in 0..n { y[i] ~ u[i] }
            """).Solve();
        Assert.That(through.Best.Take(2), Is.EqualTo(direct.Best).Within(1e-9));
        Assert.That(through.Fit.StandardErrors.Take(2), Is.EqualTo(direct.Fit.StandardErrors).Within(1e-9));
        Assert.That(through.Fit.DegreesOfFreedom, Is.EqualTo(steps - 1));
    }

    [Test]
    public void ALongTableIsSearchedThroughASampleAndFittedWhole()
    {
        SolveResult result = Model.Parse("for i in 1..6000 { 5exp(-i/2000) + (-1)^i/100 ~ a*exp(-k*i) }").Solve();
        Assert.That(result["k"], Is.EqualTo(0.0005).Within(1e-8));
        Assert.That(result.Fit.SumOfSquares, Is.EqualTo(0.6).Within(1e-6));
    }

    [Test]
    public void AHostNeedsNoSecondDerivatives()
    {
        var options = new ParseOptions { Functions = [new HostFunction("grow", Math.Exp, Math.Exp)] };
        Assert.That(
            Model.Parse(Points + "for i in 1..4 { y[i] ~ grow(k)*t[i] }", options).Solve()["k"], Is.EqualTo(Math.Log(1.99)).Within(1e-12));

        var system = new DelegateSystem(1, 2, (x, f) => (f[0], f[1]) = (x[0] * x[0] - 3, x[0] * x[0] - 5))
        {
            Kinds = [RelationKind.Fit, RelationKind.Fit],
        };
        Assert.That(Math.Abs(new Solver(system).Solve().Best[0]), Is.EqualTo(2).Within(1e-7));
    }

    [Test]
    public void ALimitIsNotAFit() =>
        Assert.That(
            Model.Parse(Points + "for i in 1..4 { y[i] ~ a*exp(k*t[i]) }").Solve(new() { MaxIterations = 2 }).Status,
            Is.EqualTo(SolveStatus.Limit));

    private static SolveResult Fit(string curve, string more = "", SolveMethod method = SolveMethod.Auto) =>
        Model.Parse($"{Points}for i in 1..4 {{ y[i] ~ {curve} }}\n{more}").Solve(new() { Method = method });
}
