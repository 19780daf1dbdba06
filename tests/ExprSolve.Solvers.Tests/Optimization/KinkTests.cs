namespace ExprSolve.Solvers.Tests.Optimization;

/// <summary>Optima where the model is not smooth. Expected values are closed forms.</summary>
public class KinkTests
{
    private const string Table = "[0, 1, 2.3, 3, 4], [5, 3, 1, 2, 6]";

    private static readonly SolverOptions Brief = new() { Effort = 0.05 };

    [TestCase("minimize hypot(x - 1, y - 2)", 0)]
    [TestCase("minimize sqrt(x^2 + y^2) + 0.5*x", 0)]
    [TestCase("minimize hypot(x, y, z) + 0.5*x + 0.5*y", 0)]
    [TestCase("var x[1..3]; minimize norm(x - [1, 2, 3]) + 0.3*sum(x)", 1.8)]
    [TestCase("minimize hypot(x, y) + hypot(x - 4, y) + hypot(x + 4, y - 1)", 8.12310562561766, Description = "Fermat's point is a vertex")]
    [TestCase("minimize hypot(x - y, y - z) + 0.1*((x - 1)^2 + (y - 2)^2 + (z - 3)^2)", 0.2)]
    [TestCase("var a[1..2], b[1..2]; minimize sum((a - [3, 4])^2)/2 + sum((b - [0.3, 0.4])^2)/2 + norm(a) + norm(b)", 4.625)]
    [TestCase("minimize t; hypot(x - 1, y - 2) <= t", 0)]
    [TestCase("minimize sqrt(x + y) + (y - x - 1)^2", 0)]
    [TestCase("minimize sqrt(abs(x - 1))", 0)]
    [TestCase("minimize cbrt(x - 1)^2", 0)]
    [TestCase("minimize if x > 1 then x - 1 else 1 - x", 0)]
    [TestCase("minimize (if x + y < 3 then 2*(3 - x - y) else x + y - 3) + 0.1*(x^2 + y^2)", 0.45)]
    [TestCase("minimize if x >= 1 then x else 5 - x", 1, Description = "At the foot of a jump")]
    [TestCase("minimize if 0.7*x + 0.1*y >= 3.3 then x^2 + y^2 else 100 + (x - 20)^2", 21.78)]
    [TestCase($"minimize interp(x, {Table}) + (y - x)^2", 1)]
    [TestCase($"minimize interp(x, {Table}) + interp(y, {Table}); x + y <= 4", 38 / 13.0)]
    [TestCase("minimize interp(x, [0, 1, 2, 3], [9, 3, 1, 6]) - interp(x, [0, 1, 2, 3], [0, 1, 1.5, 3])", -0.5)]
    [TestCase("minimize interp(x, y, [0, 1, 2], [0, 1, 2], [[5, 4, 5], [4, 1, 4], [5, 4, 5]])", 1)]
    [TestCase("minimize hypot(x - 1, y - 2) + abs(z - 3) + (if w > 2 then w - 2 else 2 - w)", 0)]
    [TestCase("var x[1..8]; minimize sum(i in 1..8, if x[i] > i then 3*(x[i] - i) else i - x[i]) + 0.001*sum(x)^2", 1.296)]
    public void ReachesTheOptimum(string text, double objective)
    {
        SolveResult result = Model.Parse(text).Solve(Brief);
        Assert.That(result.Status, Is.EqualTo(SolveStatus.Optimal), result.Message);
        Assert.That(result.Objective, Is.EqualTo(objective).Within(1e-12));
    }

    // Each starts on a kink from which a way leads down.
    [TestCase("minimize hypot(x, y) - 1.00001*(0.6*x + 0.8*y)")]
    [TestCase("minimize hypot(x, 100*(y - x)) - 1.01*x")]
    [TestCase("minimize 1000*sqrt(abs(x - y)) - x")]
    [TestCase("minimize if x >= 0 then x + y^2 else -x - y^2")]
    [TestCase("minimize hypot(x, y) + (if x > 0 and y > 0 then -3*x else 0)")]
    [TestCase("minimize abs(x) + abs(y) - 3*sign(x)*sign(y)*min(abs(x), abs(y))")]
    [TestCase("minimize y^2 + (if x > 0 then x else 1 - x)")]
    public void IsNotOptimal(string text) =>
        Assert.That(Model.Parse($"var x, y start 0; {text}").Solve(Brief).Status, Is.Not.EqualTo(SolveStatus.Optimal));

    [Test]
    public void AMultiplierOnAKinkIsADifferenceQuotient()
    {
        SolveResult result = Model.Parse($"minimize interp(x, {Table}) + interp(y, {Table})/2; total: x + y <= 4").Solve(Brief);

        // x stays on its point of the table, and y moves along the cell from 1 to 2.3.
        Assert.That(result["x"], Is.EqualTo(2.3));
        Assert.That(result.Optimum.MultipliersByLabel["total"], Is.EqualTo((1 - 3) / 1.3 / 2).Within(1e-12));
    }
}
