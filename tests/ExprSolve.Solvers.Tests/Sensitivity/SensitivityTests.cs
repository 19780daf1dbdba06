namespace ExprSolve.Solvers.Tests.Sensitivity;

public class SensitivityTests
{
    // x = √b and y = c·x with b = a², so z = c·b.
    private static readonly Model Chain = Model.Parse("param a = 2; param b = a^2; param c = 3; x^2 = b; x >= 0; y = c*x; let z = x*y");
    private static readonly SolverOptions Options = new() { Sensitivity = true };

    [Test]
    public void FollowsTheDefinitionsOfParamsAndLets()
    {
        SolveResult result = Chain.Solve(Options with { Show = ["z", "b"] });
        Sensitivities slopes = result.Sensitivities;
        Assert.That(new[] { result.Shown["z"], result.Shown["b"] }, Is.EqualTo(new[] { 12.0, 4 }).Within(1e-14));
        Assert.That(slopes.Names, Is.EqualTo(new[] { "x", "y", "z", "b" }));
        Assert.That(
            new[] { slopes["x", "a"], slopes["x", "b"], slopes["x", "c"], slopes["y", "c"], slopes["z", "a"], slopes["b", "a"] },
            Is.EqualTo(new[] { 1, 0.25, 0, 2, 12, 4 }).Within(1e-14));
    }

    [Test]
    public void AParamThatWasSetNoLongerFollowsItsDefinition()
    {
        var solver = new Solver(Chain, Options with { Show = ["z"] });
        solver.SetParameter("b", 9);
        SolveResult result = solver.Solve();
        Assert.That(
            new[] { result.Shown["z"], result.Sensitivities["x", "a"], result.Sensitivities["x", "b"] },
            Is.EqualTo(new[] { 27, 0, 1.0 / 6 }).Within(1e-13));
    }

    // u[i] = load·i·(n − i)/2.
    [Test]
    public void ALargeSystemIsSolvedSparselyAndItsSizeIsLeftOut()
    {
        Sensitivities slopes = Model.Parse("""
            param n = 5000; param load = 2; var u[i in 0..n]
            u[0] = 0; u[n] = 0; for i in 1..n-1 { 2u[i] - u[i-1] - u[i+1] = load }
            """).Solve(Options).Sensitivities;
        Assert.That(slopes.Parameters, Is.EqualTo(new[] { "load" }));
        Assert.That(slopes["u[1000]", "load"], Is.EqualTo(2e6).Within(1e-6).Percent);
    }

    [TestCase("param p = 1; x + y = p")]
    [TestCase("param p = 1; 0.1x + 0.7y = p; 0.3x + 2.1y = 3p")]
    [TestCase("param p = 1; x + y ~ p; x + y ~ 3")]
    [TestCase("param p = 0; x^2 = p")]
    [TestCase("param p = 1; x + y = p; 2x + 2y = 2p; 3x + 3y = 3p")]
    [TestCase("param p = 1; x = p; x^2 = 1")]
    public void SaysWhereThereIsNoDerivative(string text)
    {
        Sensitivities slopes = Model.Parse(text).Solve(Options).Sensitivities;
        Assert.That(slopes["x", "p"], Is.NaN);
        Assert.That(slopes.Message, Is.Not.Empty);
    }

    [Test]
    public void AParamInAConditionHasTheSlopeOfItsBranch() =>
        Assert.That(Model.Parse("param p = 3; x = if p > 1 then p^2 else p").Solve(Options).Sensitivities["x", "p"], Is.EqualTo(6));

    [Test]
    public void SurplusEquationsThatMoveTogetherHaveOne() =>
        Assert.That(Model.Parse("param p = 3; x = p; x^2 = p^2").Solve(Options).Sensitivities["x", "p"], Is.EqualTo(1).Within(1e-14));

    // The nearest point to (p, 4) on a circle of radius r has x = r·p/√(p² + 16).
    [TestCase("x^2 + y^2 = r^2")]
    [TestCase("x^2 + y^2 <= r^2")]
    public void AFitMovesAlongItsConstraints(string circle)
    {
        Sensitivities slopes = Model.Parse($"param p = 3; param r = 2; x ~ p; y ~ 4; {circle}").Solve(Options).Sensitivities;
        Assert.That(new[] { slopes["x", "p"], slopes["x", "r"] }, Is.EqualTo(new[] { 32.0 / 125, 0.6 }).Within(1e-9));
    }

    [Test]
    public void AFitMovesWithItsBound() => Assert.That(
        Model.Parse("param m = 1; var x in [0, 2m]; var y; x ~ 5; y ~ x^2").Solve(Options).Sensitivities["y", "m"], Is.EqualTo(8)
            .Within(1e-9));

    [Test]
    public void AMisspeltNameIsRefusedBeforeSolving() =>
        Assert.That(() => new Solver(Chain, new() { Show = ["zz"] }), Throws.ArgumentException.With.Message.Contains("'z'"));
}
