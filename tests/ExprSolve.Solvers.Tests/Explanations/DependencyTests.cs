namespace ExprSolve.Solvers.Tests.Explanations;

public class DependencyTests
{
    /// <summary>The findings of a check, which a failed solve must share.</summary>
    private static string[] Findings(string text, ExplanationKind kind = ExplanationKind.DependentEquations)
    {
        string[] Of(IEnumerable<Explanation> all) => [.. all.Where(finding => finding.Kind == kind).Select(finding => finding.ToString())];
        Model model = Model.Parse(text);
        string[] findings = Of(model.Check().Explanations);
        if (model.Solve(new SolverOptions { Effort = 0.05 }) is { IsSuccess: false } failure)
            Assert.That(Of(failure.Explanations), Is.EqualTo(findings));
        return findings;
    }

    [TestCase("x = 1; x = 2; x = 3")]
    [TestCase("param a = 0.1; param b = 0.3; 3*x + y = 1; b*x + a*y = 2")]
    [TestCase("x + y = 1e-20; x + y = 2e-20")]
    [TestCase("x + y = 1; x + y = 1.0000000001")]
    [TestCase("var x, y start 1e17; x + y = 1; x + y = 2")]
    [TestCase("var x, y start 1e17; sqrt(x) + ln(y) = 1; sqrt(x) + ln(y) = 1.00001")]
    [TestCase("x + y = 1; y + z = 2; x - z = 5")]
    public void DifferentConstantsContradict(string text) => Assert.That(Findings(text), Is.Not.Empty.And.All.Contains("contradicts"));

    [TestCase("param a = 0.1; param b = 0.3; 3*x + y = 1; b*x + a*y = 0.1")]
    [TestCase("x + y = 1e-20; 3*x + 3*y = 3e-20")]
    [TestCase("x + y = 0.3; y + z = 0.1 + 0.2; x - z = 0")]
    [TestCase("x + y = 3; x - y = 1; x + 2*y = 4")]
    [TestCase("max(x, 0.5) + y = 1; x + y = 1")]
    [TestCase("var f[1..3]; f[1] = 1; for i in 1..3 { f[i] = f[mod(i, 3) + 1] }")]
    public void EqualConstantsAddNothing(string text) => Assert.That(Findings(text), Has.Exactly(1).Items.And.All.Contains("adds nothing"));

    [TestCase("a + b = 2; a + 2*b = 4.1; a + 3*b = 5.7; a + 4*b = 9")]
    [TestCase("a*exp(b) = 2; a*exp(2*b) = 4.1; a*exp(3*b) = 5.7; a*exp(4*b) = 9; a*exp(5*b) = 11; a*exp(6*b) = 12; a*exp(7*b) = 20")]
    public void NothingFollowsFromEquationsThatDisagree(string text) => Assert.That(Findings(text), Is.Empty);

    [TestCase("a + b*t[i]")]
    [TestCase("a*exp(b*t[i])")]
    public void ReadingsWrittenAsEquationsAreAskedToBeAFit(string curve)
    {
        string text = "param t = [1, 2, 2, 3, 4, 5, 6, 7]; param y = [2, 4, 4.2, 6, 8, 9.7, 12, 14.4]\n" +
            $"for i in 1..8 {{ y[i] = {curve} }}";
        Assert.That(Findings(text), Is.Empty);
        Assert.That(Findings(text, ExplanationKind.SurplusEquations).Single(), Does.Contain("write ~ in place of = on line 2"));
    }
}
