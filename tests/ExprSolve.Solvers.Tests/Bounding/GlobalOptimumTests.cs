using ExprSolve.Solvers.Bounding;
using ExprSolve.Solvers.Roots;

namespace ExprSolve.Solvers.Tests.Bounding;

/// <summary>Expected values are closed forms, or the published optima of the problems named.</summary>
[Parallelizable(ParallelScope.All)]
public class GlobalOptimumTests
{
    private const string Camel = "minimize (4 - 2.1*x^2 + x^4/3)*x^2 + x*y + (4*y^2 - 4)*y^2";

    private const string GoldsteinPrice = "var x, y in [-2, 2] start 1; minimize "
        + "(1 + (x + y + 1)^2*(19 - 14*x + 3*x^2 - 14*y + 6*x*y + 3*y^2))"
        + "*(30 + (2*x - 3*y)^2*(18 - 32*x + 12*x^2 + 48*y - 36*x*y + 27*y^2))";

    private const string Spike = "var x, y in [-5, 5] start 1; minimize (x^2 + y^2)/100 - 2*exp(-1e8*((x - 3)^2 + (y + 4)^2))";

    // Without further starts, every better valley has to be found through the boxes.
    private static readonly SolverOptions Options = new() { ProveGlobal = true, Effort = 0, MaxThreads = 1, MaxIterations = 50_000 };

    [TestCase("var x, y in [-3, 3] start 2; " + Camel, -1.0316284535, Description = "The six-hump camel")]
    [TestCase(GoldsteinPrice, 3)]
    [TestCase("var x in [-5, 10]; var y in [0, 15]; minimize (y - 5.1*x^2/(4*pi^2) + 5*x/pi - 6)^2 + 10*(1 - 1/(8*pi))*cos(x) + 10",
        5 / (4 * Math.PI), Description = "Branin")]
    [TestCase("var x[1..4] start 3; minimize 40 + sum(x^2 - 10*cos(2*pi*x))", 0, Description = "Rastrigin")]
    [TestCase("var x in [-500, 500] start 1; maximize x*sin(sqrt(abs(x)))", 418.9828873, Description = "Schwefel")]
    [TestCase(Spike, -1.75)]
    [TestCase("var x in [0, 100] start 1; maximize 1/(1 + (x - 1)^2) + 3/(1 + 1e12*(x - 71)^2)", 3 + 1.0 / 4901)]
    [TestCase("var a, b, c, d in [1, 5]; minimize a*d*(a + b + c) + c; a*b*c*d >= 25; a^2 + b^2 + c^2 + d^2 = 40", 17.0140173,
        Description = "Hock and Schittkowski 71")]
    [TestCase("minimize x - y; 3*x^2 - 2*x*y + y^2 <= 1", -1, Description = "Hock and Schittkowski 10: convex, and without bounds")]
    [TestCase("minimize x*y + y*z + x*z; x - y = 1; y - z = 1", -1, Description = "Convex only along its relations")]
    [TestCase("var x, y in [0, inf]; maximize 3*x + 5*y; x <= 4; 2*y <= 12; 3*x + 2*y <= 18", 36)]
    [TestCase("var r, h in [0, inf]; minimize 2*pi*r^2 + 2*pi*r*h; pi*r^2*h >= 2*pi", 6 * Math.PI)]
    [TestCase("var x, y, z in [0, inf]; minimize x*y + y*z + x*z; x*y*z >= 8", 12)]
    [TestCase("var x, y, z in [0.01, 100]; minimize x*y*z + 1/x + 1/y + 1/z", 4, Description = "A geometric program")]
    [TestCase("maximize sin(a) + sin(b) + sin(a + b)", 2.598076211353316, Description = "Angles without bounds")]
    [TestCase("var x in [-9, 9] start 4; minimize min((x - 4)^2, 3*abs(x + 6) - 1)", -1, Description = "The better valley is a kink")]
    [TestCase("var x in [-3, 3] start 2; minimize if x > 0 then (x - 2)^2 else (x + 2)^2 - 1", -1, Description = "A jump")]
    [TestCase("var x start 3; minimize (x - 1)^2 + 0*sqrt(x^2 - 4)", 1, Description = "The lower values are where it is undefined")]
    [TestCase("var x in [-3, 3]; minimize x^2 + 1/x^2", 2, Description = "A pole")]
    [TestCase("minimize (x^2 - 1)^2 + (x + 1)^2*(x - 1)^2; x > 0", 0, Description = "A strict inequality")]
    [TestCase("minimize u; u >= 1 - a - b; u >= 1 + a - b; u >= 3 + 2*b + a/2; u >= 3 + 2*b - a/2", 5.0 / 3, Description = "Linear")]
    [TestCase("minimize (x + y)^2 + (y + z)^2; x + 3*y + z = 1; x - z = 4", 8, Description = "Convex but not strictly, and no bounds")]
    [TestCase("minimize exp(x - y) - x + y + (x - 3)^2", 1, Description = "Terms that cancel far out")]
    [TestCase("var x[1..10] in [1e-9, inf]; minimize sum(i in 1..10, x[i]*(ln(i) + ln(x[i]/sum(x)))); sum(x) = 1", -1.0746502293,
        Description = "An ideal mixture, whose least energy is −ln Σ 1/i")]
    public void TheGlobalOptimumIsFoundAndProved(string text, double optimum)
    {
        SolveResult result = Model.Parse(text).Solve(Options);
        GlobalCertificate certificate = result.Certificate!;
        double scale = Math.Max(1, Math.Abs(optimum)), sense = text.Contains("maximize") ? -1 : 1;
        Assert.That((result.Status, certificate.IsGlobal), Is.EqualTo((SolveStatus.Optimal, true)), certificate.Message);
        Assert.That(certificate.IsFeasibilityProved);
        Assert.That(result.Objective, Is.EqualTo(optimum).Within(1e-7 * scale));
        Assert.That(sense * (optimum - certificate.Bound), Is.InRange(0, 1e-6 * scale));
    }

    [Test]
    public void ALocalSearchGivesNoCertificate() => Assert.That(Model.Parse(Spike).Solve().Certificate, Is.Null);

    [Test]
    public void AnObjectiveThatFallsToOverflowIsNotSaidToBeWithinAGap() =>
        Assert.That(Model.Parse("var x start 2; minimize x^3 - 3*x").Solve(Options).Certificate!.Message, Does.Contain("overflows"));

    // At x = 1e-12 the quotients are −500 and 99, far below the valley at x = 5.
    [Test]
    public void AQuotientKeepsItsCurvatureWhenItsNumeratorProvesConstant([Values("k*x", "x - x")] string zero)
    {
        string text = "param k = 0; var x in [0, 10] start 5; "
            + $"minimize exp(x - 5) - x - ({zero} + 1e-9)/(x + 1e-12) + ({zero} + 1e-10)/(x + 1e-14)";
        Assert.That(Model.Parse(text).Solve(Options).Certificate!.Bound, Is.LessThan(-400));
    }

    // Rounding the bound outward brings the pole closer by 1e-4 of its distance, which no feasible point can gain.
    [Test]
    public void APointBeyondAnInexactBoundIsNoWitness()
    {
        SolveResult result = Model.Parse("var x in [-2.999999999999, 10] start 5; minimize (x - 5)^2 - 1e-9/(x + 3)").Solve(Options);
        Assert.That(result.Certificate!.Bound, Is.LessThanOrEqualTo(64 - 1000));
        Assert.That(result.Certificate.Message, Does.Not.Contain("Feasible points come within"));
    }

    // Each has a local minimum of 0 near the start, and is at least as low as the given value somewhere else.
    [TestCase("var x start 0.1; minimize x^2*(1 - x/1e12)", -1e300)]
    [TestCase("var x start 0.1; minimize x^2/(1 + x^2) - 3*exp(-(x - 1e10)^2)", -2)]
    [TestCase("var x in [-1, 4] start 0.1; minimize x^2 + 1e-20/(x - 3)", -1e300)]
    [TestCase("var x in [-1, 4] start 0.1; minimize if x == pi then -1 else x^2", -1)]
    public void ALowerValueFarOutOrAtOnePointIsNeverOverlooked(string text, double lower)
    {
        SolveResult result = Model.Parse(text).Solve(Options with { MaxIterations = 2000 });
        Assert.That(result.Certificate!.Bound, Is.LessThanOrEqualTo(lower));
        Assert.That(!result.Certificate.IsGlobal || result.Objective <= lower + 1e-6, $"{result.Objective}");
    }

    // Far out the two terms cancel, and intervals cannot see that.
    [Test]
    public void AProofWithinTheReachIsNotGlobal()
    {
        GlobalCertificate certificate = Model.Parse("minimize (x - 1)^2/(1 + x^2) + 1e-30*(x*sin(x) - x*cos(x - pi/2))")
            .Solve(Options).Certificate!;
        Assert.That(certificate.IsGlobal, Is.False);
        Assert.That(certificate.BoundWithinReach, Is.InRange(-1e-6, 0));
        Assert.That(certificate.Bound, Is.LessThan(-1e-6));
        Assert.That(certificate.Message, Does.Contain("Give bounds to x"));
    }

    // The objective falls all the way to the end of the range, which must not stand in for the points within the reach.
    [Test]
    public void TheBoundWithinTheReachCountsThePointsThere()
    {
        var model = new Epigraph(Model.Parse("var x in [0, inf]; minimize -x; x <= 1e12").Bound, parameters: null);
        var search = BranchAndBound.Start(model, new Stopper(null), Incumbent.Of(model.Tape, cutoff: 0, point: null, multipliers: []));
        while (!search.IsOver)
            search.RunRound(threads: 1);
        Assert.That(search.BoundWithinReach, Is.LessThanOrEqualTo(-0.99e8));
    }

    [TestCase("minimize exp(x)")]
    [TestCase("minimize x; x > 0")]
    public void AnInfimumIsBoundedButIsNoOptimum(string text)
    {
        SolveResult result = Model.Parse(text).Solve(Options);
        Assert.That((result.IsSuccess, result.Certificate!.IsGlobal), Is.EqualTo((false, false)));
        Assert.That(result.Certificate.Bound, Is.InRange(-1e-6, 0));
    }

    [TestCase("minimize x; x^2 + y^2 <= 1; x + y >= 1.415")]
    [TestCase("var x, y in [-2, 2]; maximize x; sin(x*y) + cos(x*y) >= 1.42")]
    public void AnInfeasibleModelHasNoSolution(string text)
    {
        SolveResult result = Model.Parse(text).Solve(Options);
        Assert.That((result.Status, result.Certificate!.IsGlobal), Is.EqualTo((SolveStatus.NoSolution, false)));
        Assert.That(result.Certificate.Bound, Is.EqualTo(text.Contains("maximize") ? double.NegativeInfinity : double.PositiveInfinity));
    }

    [Test]
    public void FeasibilityThatHoldsOnlyToRoundingIsFlagged()
    {
        const string Text = "var x, y in [0, 2]; minimize x + y; x^2 + y^2 = 2; x = y + 0.5; x*y = 0.875";
        GlobalCertificate certificate = Model.Parse(Text).Solve(Options).Certificate!;
        Assert.That((certificate.IsGlobal, certificate.IsFeasibilityProved), Is.EqualTo((true, false)));
    }

    [Test]
    public void AFunctionWithNoIntervalRuleIsNamed()
    {
        SolveResult result = Model.Parse("var x in [1, 3]; minimize (gammainc(2, x) - 0.5)^2").Solve(Options);
        Assert.That((result.Status, result.Certificate!.IsGlobal), Is.EqualTo((SolveStatus.Optimal, false)));
        Assert.That(result.Certificate.Bound, Is.EqualTo(double.NegativeInfinity));
        Assert.That(result.Certificate.Message, Does.Contain("'gammainc'"));
    }

    [Test]
    public void ACancelledSearchKeepsItsPointAndItsBound()
    {
        using var source = new CancellationTokenSource();
        var options = Options with { Trace = record => (record.Method == "boxes" ? source : null)?.Cancel() };
        SolveResult result = Model.Parse(GoldsteinPrice).Solve(options, source.Token);
        Assert.That((result.Status, result.Certificate!.IsGlobal), Is.EqualTo((SolveStatus.Optimal, false)));
        Assert.That(result.Certificate.Bound, Is.InRange(double.MinValue, 3));
        Assert.That(result.Certificate.Message, Does.Contain("cancelled"));
    }

    [Test]
    public void TheResultDoesNotDependOnTheThreads()
    {
        Model model = Model.Parse("var a, b, c, d, f in [-3, 3]; minimize exp(a*b*c*d*f) - (a^3 + b^3 + 1)^2/2\n"
            + "a^2 + b^2 + c^2 + d^2 + f^2 = 10; b*c = 5*d*f; a^3 + b^3 = -1");
        SolveResult one = model.Solve(Options), three = model.Solve(Options with { MaxThreads = 3 });
        Assert.That(one.Certificate!.Boxes, Is.GreaterThan(200));
        Assert.That((three.Certificate!.Boxes, three.Certificate.Bound), Is.EqualTo((one.Certificate.Boxes, one.Certificate.Bound)));
        Assert.That(three.Best, Is.EqualTo(one.Best));
    }

    [Test]
    public void AParamThatWasSetCounts()
    {
        var solver = new Solver(Model.Parse("param tilt = 1; var x in [-1, 1] start 0.5; minimize tilt*x - 4*x^2"), Options);
        Assert.That(solver.Solve()["x"], Is.EqualTo(-1));
        solver.SetParameter("tilt", -2);
        Assert.That(solver.Solve().Certificate!.Bound, Is.InRange(-6.00001, -6));
    }

    [Test]
    public void DelegatesAreRefused()
    {
        var system = new DelegateSystem(1, 1, (x, f) => f[0] = x[0] * x[0]) { Kinds = [RelationKind.Objective] };
        Assert.That(() => new Solver(system, Options), Throws.TypeOf<NotSupportedException>().With.Message.Contains("delegates"));
    }
}
