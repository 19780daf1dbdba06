using System.Globalization;
using System.Xml.Linq;

namespace ExprSolve.Cli.Tests.Commands;

public class CalculusCommandTests
{
    private const string Table = "param xs = [0, 1, 2]; param ys = [0, 1, 4]; ";

    [TestCase("var x in [0.1, 3]; sqrt(2)/pi*integral(t in 0..x, 1/sqrt(cos(t) - cos(x))) = 1.2", 1.640930736511)]
    [TestCase("integral(t in 0..x, exp(t)) = 1", 0.6931471805599453)]
    [TestCase("integral(t in 0..x, exp(t)) = 0", 0)]
    [TestCase("integral(t in 0..1, t - x) = 0", 0.5)]
    [TestCase("integral(t in 0..inf, exp(-x*t)) = 4", 0.25)]
    [TestCase("interp(x, [1000, 2000, 3000], [5, 3, 2]) = 2.5", 2500)]
    [TestCase("interp(x^2 + x, [1000, 2000], [0, 1000]) = 640; x > 0", 40)]
    [TestCase(Table + "interp(x, xs, ys) = 1", 1)]
    [TestCase(Table + "interp(x, xs, ys) = 4", 2)]
    [TestCase(Table + "spline(x, xs, ys) = 0", 0)]
    public void SolveFindsTheRoot(string model, double expected)
    {
        Run run = Run.Tool("solve", "-e", model, "--json");
        Assert.That(run.Exit, Is.Zero, run.Out);
        Assert.That((double)run.Json["variables"]["x"], Is.EqualTo(expected).Within(1e-9));
    }

    [TestCase("integral(t in 0..x, exp(-t^2)) = sqrt(pi)/2", "")]
    [TestCase("integral(t in x..inf, exp(-t)) = 0", "")]
    [TestCase("integral(t in 1..2, exp(-x*t)) = 0", "")]
    [TestCase("integral(t in 0..1, 1 + exp(x*(1 + t))) = 1", "")]
    [TestCase("a + b*integral(s in a..0.5, 1/sqrt(s^2 - a^2)) = 0; 2*b*(3 + a) = pi", "")]
    [TestCase("x = integral(t in 0..1, 1/t)", "does not converge")]
    [TestCase("x = integral(t in 0..1, sqrt(t - 2))", "no value at t = ")]
    [TestCase(Table + "interp(x, xs, ys) = 5", "may lie beyond")]
    [TestCase(Table + "x = interp(3, xs, ys)", "runs only from 0 to 2")]
    [TestCase(Table + "der(interp(x, xs, ys), x) = 2", "")]
    public void SolveFailsAndSaysWhy(string model, string words)
    {
        Run run = Run.Tool("solve", "-e", model, "--json");
        Assert.That(run.Exit, Is.EqualTo(1), run.Out);
        Assert.That(run.Out, Does.Contain(words));
    }

    // The integral is π/2 for every a, so the integrand of its slope is all rounding error.
    [Test]
    public void ASlopeWithNoValueLeavesNothingArbitrary()
    {
        Run run = Run.Tool("solve", "-e", "var a start 1; integral(t in 0..a, 1/sqrt(a^2 - t^2)) = a", "--json");
        Assert.That((double)run.Json["variables"]["a"], Is.EqualTo(Math.PI / 2).Within(1e-9));
        Assert.That((int)run.Json["degreesOfFreedom"], Is.Zero);
    }

    [TestCase("var x start 5; interp(x, [0, 1], [0, 1]) = 0", "runs only from 0 to 1")]
    [TestCase("var x start 1; integral(t in 0..x, 1/t) = 0", "does not converge")]
    public void EvalSaysWhyACallHasNoValue(string model, string words) =>
        Assert.That(Run.Tool("eval", "-e", model).Out, Does.Contain(words));

    [Test]
    public void AnUncertainParamThatADerFixesIsRefusedForThatReason() =>
        Assert.That(Run.Tool("solve", "-e", "param a = 2 ± 0.1; param b = 2*a; x = der(b^2, a)", "--json").Out, Does.Contain("a der"));

    [TestCase("interp(x, [0, 1, 2, 3], [0, 2, 0, 2]) = 1", 3)]
    [TestCase("param y = [0, 2, 0.1, 2]; spline(x, [0, 1, 2, 3], y) = x/2 + 0.1", 3)]
    [TestCase("interp(x, y, [0, 1, 2], [0, 1], [[0, 1], [2, 3], [0, 1]]) = 1.6; y = 0.5", 2)]
    public void RootsFindsEveryCrossingOfATable(string model, int count)
    {
        Run run = Run.Tool("roots", "-e", model, "--json");
        Assert.That((run.Exit, run.Json["roots"].AsArray().Count), Is.EqualTo((0, count)), run.Out);
    }

    [Test]
    public void RootsNamesAnIntegralAsItsObstacle()
    {
        Run run = Run.Tool("roots", "-e", "integral(t in 0..x, exp(t)) = 1");
        Assert.That(run.Out + run.Error, Does.Contain("interval rule for 'integral'"));
    }

    [TestCase("param p = 4; interp(x, [0, 1, 2], [0, 1, p]) = 2", "p=2,3", new[] { 2, 1.5 })]
    [TestCase("param p = 4; interp(x, [0, 1, p], [0, 1, 3]) = 2", "p=2,3", new[] { 1.5, 2 })]
    [TestCase("param p = 4; x = integral(t in 0..p, t)", "p=2,3", new[] { 2, 4.5 })]
    [TestCase("param a = 1; param p = 2*a; x = der(a*p, a)", "p=5,6", new[] { 5.0, 6 })]
    public void ASweepSeesNewValues(string model, string vary, double[] expected)
    {
        Run run = Run.Tool("sweep", "-e", model, "--vary", vary);
        string[][] rows = [.. run.Out.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => line.Split(','))];
        var found = rows[1..].Select(row => double.Parse(row[Array.IndexOf(rows[0], "x")], CultureInfo.InvariantCulture));
        Assert.That(found, Is.EqualTo(expected).Within(1e-12), run.Out + run.Error);
    }

    [TestCase("integral(t in 0..x, t*x) = 4", 6)]
    [TestCase("der(x^3, x) = 12", 12)]
    [TestCase("interp(x, [0, 1, 3], [0, 1, 5]) = 3", 2)]
    [TestCase("include \"parts.nle\"; f(x) = 12", 12)]
    public void EveryCommandKnowsAFormWithARootAtTwo(string model, double slope)
    {
        using var folder = new Folder();
        folder.Write("parts.nle", "let f(s) = 3*s^2");
        string path = folder.Write("m.nle", model);

        Run check = Run.Tool("check", path);
        Assert.That(check.Out, Does.StartWith("OK: 1 unknown and 1 equation."), check.Error);

        Run eval = Run.Tool("eval", path, "--at", "x=2");
        Assert.That(NumberAfter("residual", eval), Is.Zero.Within(1e-12));
        Assert.That(NumberAfter("d/dx", eval), Is.EqualTo(slope).Within(1e-12));

        Run diff = Run.Tool("diff", path, "--by", "x");
        Assert.That(NumberAfter("value", Run.Tool("eval", "-e", diff.Out, "--at", "x=2")), Is.EqualTo(slope).Within(1e-12));

        Run plot = Run.Tool("plot", path, "--range", "x=1:3", "-o", "-");
        Assert.That((plot.Exit, plot.Error), Is.EqualTo((0, "")));
        Assert.That(XElement.Parse(plot.Out).Value, Does.Contain("1 root"));
    }

    [TestCase("integral(t in 0..x, exp(-t^2))", "exp(-x^2)")]
    [TestCase("integral(t in 1..x, ln(t))", "ln(x)")]
    [TestCase("integral(t in 0..x, sin(x + t))", "integral(t in 0..x, cos(x + t)) + sin(x + x)")]
    public void DiffWritesLeibnizsRule(string expression, string expected) =>
        Assert.That(Run.Tool("diff", "-e", expression, "--by", "x").Out.TrimEnd().Split('\n')[^1], Is.EqualTo(expected));

    [TestCase("integral(t in 0..x, exp(t)) = 2", "", "1 root found by a solve; there may be others")]
    [TestCase("integral(t in 0..x, exp(t)) = 2", "x=3:4", "1 relation in x")]
    public void APlotOfAnIntegralClaimsNoProof(string model, string range, string subtitle)
    {
        string[] window = range == "" ? [] : ["--range", range];
        Run run = Run.Tool(["plot", "-e", model, "-o", "-", .. window]);
        Assert.That((run.Exit, run.Error), Is.EqualTo((0, "")));
        Assert.That(XElement.Parse(run.Out).Value, Does.Contain(subtitle).And.Not.Contain("proof"));
    }

    private static double NumberAfter(string label, Run run)
    {
        Assert.That(run.Exit, Is.Zero, run.Out + run.Error);
        string line = run.Out.Split('\n').Single(line => line.StartsWith($"  {label} ", StringComparison.Ordinal));
        return double.Parse(line.Split('=')[1], CultureInfo.InvariantCulture);
    }
}
