namespace ExprSolve.Solvers.Tests.Optimization;

/// <summary>Valleys so narrow that descents stall in them: those that fall for ever, and those that hold an optimum.</summary>
public class NarrowValleyTests
{
    // With s = x + y + z, the terms s·x + a, s·y + b and s·z + c sum to s² + a + b + c. So their squares exceed (a + b + c)²/3, and near
    // that only as s → 0 and the unknowns grow without limit.
    private const string Sum = "let s = x + y + z; ", Squares = "(s*x + 0.3)^2 + (s*y + 0.7)^2 + (s*z + 0.5)^2";

    [TestCase(Sum + "minimize " + Squares, 0.75)]
    [TestCase(Sum + "minimize (s*x + 30)^2 + (s*y + 70)^2 + (s*z + 10)^2", 12_100.0 / 3)]
    [TestCase(Sum + "minimize (s*x + 0.1)^2 + (s*y + 0.9)^2 + (s*z + 0.4)^2", 1.96 / 3)]
    [TestCase(Sum + "minimize t; t >= " + Squares, 0.75)]
    [TestCase("var x start -300; var y start 299.999; var z start 0; " + Sum + "minimize " + Squares, 0.75)]
    [TestCase("var x, y, z in [-1e6, 1e6]; " + Sum + "minimize " + Squares, 0.75, Description = "The bounds are out of reach")]
    [TestCase("let s = x + y; minimize (s*x + 0.3)^2 + (s*y + 0.7)^2 + (u - v)^2", 0.5)]
    public void AnInfimumAtInfinityLeavesAFeasiblePoint(string text, double infimum)
    {
        SolveResult result = Model.Parse(text).Solve(new SolverOptions { Effort = 0.3 });
        Assert.That(result.Status, Is.EqualTo(SolveStatus.NotFound), result.Message);
        Assert.That(result.Objective, Is.EqualTo(infimum).Within(0.01).Percent);
    }

    [Test]
    public void TheRefusalNamesTheValleyAndItsCure()
    {
        Model model = Model.Parse(Sum + "minimize (s*x + 30)^2 + (s*y + 70)^2 + (s*z + 10)^2");
        SolveResult result = model.Solve(new SolverOptions { Method = SolveMethod.Interior });
        Assert.That(result.Message, Does.Contain("too narrow to follow").And.Contain("bound the unknowns"));
    }

    // With the unknowns within ±r, the floor ends near s = 0.2/r, where it is higher than its infimum by about s².
    [TestCase("var x, y, z in [-50, 50]; " + Sum + "minimize " + Squares, 0.75 + 1.6e-5)]
    [TestCase("var x, y in [-200, 200]; let s = x + y; minimize (s*x + 0.3)^2 + (s*y + 0.7)^2", 0.5 + 1e-6)]
    public void BoundsGiveTheValleyAnOptimum(string text, double objective)
    {
        SolveResult result = Model.Parse(text).Solve(new SolverOptions { Effort = 0.3 });
        Assert.That(result.Status, Is.EqualTo(SolveStatus.Optimal), result.Message);
        Assert.That(result.Objective, Is.EqualTo(objective).Within(1e-8));
    }

    [TestCase("ln(2 + 100*(y - 1e4 - (x - 1e4)^2)^2 + (1 - (x - 1e4))^2) - ln(2)", 0, Description = "Rosenbrock's, shifted")]
    [TestCase("100*(y - x^2)^2 + (1e4 - x)^2", 0, Description = "Descents stall short of it, at 0.31")]
    [TestCase("(x - 1e6)^2 + (y - 2e-6)^2 + (x*y - 2)^2", 0, Description = "Brown's badly scaled function")]
    [TestCase("(x - y)^2 + (x/1e4 - 1)^4", 0, Description = "Descents stall on both sides")]
    [TestCase("sqrt(1 + (x - y)^2) + (x/1e6 - 1)^4", 1)]
    [TestCase("(x + y - 1e6)^2 + (x + y - 1e6 - 2)^2", 2, Description = "Least squares of rank one")]
    [TestCase("(x^2 + y^2 - 1e12)^2 + (x^2 + y^2 - 1e12 - 2)^2", 2, Description = "A circle of optima")]
    [TestCase("t; t >= cosh(ln(x*y/1e6)) - 1; x + y <= 2100", 0, Description = "A curve of optima that a relation ends")]
    public void AnOptimumFarFromTheStartStillPasses(string goal, double objective)
    {
        SolveResult result = Model.Parse($"var x, y start 1; minimize {goal}").Solve(new SolverOptions { Effort = 0.5 });
        Assert.That(result.Status, Is.EqualTo(SolveStatus.Optimal), result.Message);
        Assert.That(result.Objective, Is.EqualTo(objective).Within(1e-7));
    }
}
