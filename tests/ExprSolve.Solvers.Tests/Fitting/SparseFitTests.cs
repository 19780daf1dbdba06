namespace ExprSolve.Solvers.Tests.Fitting;

public class SparseFitTests
{
    private static readonly SolverOptions Interior = new() { Method = SolveMethod.Interior };

    // The dense method shares none of the search or the statistics.
    [TestCase("for i in 1..12 { i/12 + 0.2*sin(i^2) ~ u[i] }; for i in 1..11 { u[i] <= u[i + 1] }")]
    [TestCase("for i in 1..12 { for t in 0..3 { (2 + sin(i))*exp(-0.7*t) + 0.01*sin(i^2*(t + 1)) ~ u[i]*exp(-k*t) ± 0.01 } }")]
    [TestCase("for i in 1..12 { 2 + sin(i^2) ~ u[i] + c; 2.1 + sin(i^2) + 0.1*cos(i^2) ~ u[i] + c + b*i }")]
    [TestCase("var c in [0, 0.1]; for i in 1..12 { sin(i) ~ u[i] - c; sin(i) + 1 ~ u[i] + c }; sum(u) = 3; 2*sum(u) = 6")]
    public void AgreesWithTheDenseMethod(string relations)
    {
        Model model = Model.Parse($"var u[1..12] start 1; {relations}; let first = u[1] - u[2]");
        SolveResult sparse = model.Solve(Interior with { Show = ["first"] }), dense = model.Solve(new SolverOptions { Show = ["first"] });
        Assert.That(sparse.Status, Is.EqualTo(SolveStatus.Fitted), sparse.Message);
        FitStatistics ours = sparse.Fit, theirs = dense.Fit;
        Assert.That(ours.SumOfSquares, Is.EqualTo(theirs.SumOfSquares).Within(1e-8).Percent);
        Assert.That(ours.DegreesOfFreedom, Is.EqualTo(theirs.DegreesOfFreedom));
        Assert.That(ours.AtBounds, Is.EqualTo(theirs.AtBounds));
        Assert.That(ours.Indistinguishable, Is.EqualTo(theirs.Indistinguishable));
        Assert.That(ours.StandardErrors, Is.EqualTo(theirs.StandardErrors).Within(1e-7));
        Assert.That(ours.ShownStandardErrors["first"], Is.EqualTo(theirs.ShownStandardErrors["first"]).Within(1e-5));
        Assert.That(ours.Correlation(2, 3), Is.EqualTo(theirs.Correlation(2, 3)).Within(1e-7));
    }

    // Each pair of readings is out of order, so the fit pools it: u is the pair's mean, and its variance is σ²/2.
    [Test]
    public void AMonotoneFitOfThousandsOfUnknowns()
    {
        SolveResult result = Model.Parse("""
            var u[1..2400]
            for i in 1..1200 { i + 0.1 ~ u[2*i - 1]; i - 0.1 ~ u[2*i] }
            for i in 1..2399 { u[i] <= u[i + 1] }
            """).Solve();
        Assert.That(result.Status, Is.EqualTo(SolveStatus.Fitted), result.Message);
        Assert.That(result.Best, Is.EqualTo(Enumerable.Range(0, 2400).Select(j => j / 2 + 1.0)).Within(1e-10));
        Assert.That(result.Fit.DegreesOfFreedom, Is.EqualTo(1200));
        Assert.That(result.Fit.StandardErrors, Has.All.EqualTo(0.1).Within(1e-10));
    }

    // Σ(u − 1)² + (Σu)² is least at u = 1/(n + 1), and the inverse of I + 11ᵀ has n/(n + 1) on its diagonal.
    [Test]
    public void AReadingOfAllUnknownsDoesNotFillTheMatrices()
    {
        SolveResult result = Model.Parse("var u[1..2499]; for i in 1..2499 { u[i] ~ 1 ± 1 }; sum(u) ~ 0 ± 1").Solve();
        Assert.That(result.Best, Has.All.EqualTo(1 / 2500.0).Within(1e-13));
        Assert.That(result.Fit.StandardErrors, Has.All.EqualTo(Math.Sqrt(2499 / 2500.0)).Within(1e-12));
    }

    [TestCase("var k start 1; 0 ~ exp(-k); 0 ~ exp(-2*k)")]
    [TestCase("x ~ 0; x ~ 1; x > 2")]
    [TestCase("x ~ 0; x ~ 1; x >= 2; x <= 1")]
    public void NoMinimumIsNotFitted(string text) =>
        Assert.That(Model.Parse(text).Solve(Interior).Status, Is.EqualTo(SolveStatus.NotFound));

    [Test]
    public void TheDenseMethodNamesTheOneThatFits()
    {
        Model model = Model.Parse("var u[1..2001]; for i in 1..2001 { u[i] ~ i }");
        Assert.That(() => model.Solve(new SolverOptions { Method = SolveMethod.LevenbergMarquardt }),
            Throws.TypeOf<NotSupportedException>().With.Message.Contains("Use auto or interior"));
    }
}
