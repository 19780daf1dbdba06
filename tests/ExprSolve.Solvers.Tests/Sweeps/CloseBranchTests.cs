using CsCheck;
using ExprSolve.Testing;

namespace ExprSolve.Solvers.Tests.Sweeps;

/// <summary>In each model the branch on which the sweep begins is x = g, and others run close beside it or cross it.</summary>
public class CloseBranchTests
{
    [TestCase("(x - g)*(x - g + 0.01) = 0")]
    [TestCase("(x - g)*(x - g + 0.001) = 0")]
    [TestCase("(x - g)*(x - g - 0.00001) = 0")]
    [TestCase("(x - g)*(x - g + 0.001)*(x - g + 0.002) = 0", Description = "The next branch but one has the same sign")]
    [TestCase("var y start 1; (x - g)*(x - g + 0.001) = 0; (y - g)*(y - g + 0.001) = 0", Description = "Two slips keep the sign")]
    public void RowsDoNotSlipToAParallelBranch(string equations)
    {
        foreach (string branch in new[] { "1 + p + 0.1a*p^2", "1 + sin(a*p)" })
            AssertStaysOnBranch($"let g = {branch}; var x start 1; {equations}", last: 3, mostRows: 10);
    }

    [Test]
    public void FourRowsStayAboveABranchAThousandthBelow()
    {
        Model model = Model.Parse("param p = 0; let g = 1 + p + 0.02*p^2; var x start 1; (x - g)*(x - g + 0.001) = 0");
        IEnumerable<SweepRow> rows = model.Sweep(SweepCases.Grid(SweepAxis.Linear("p", 0, 3, 4)));
        Assert.That(rows.Select(row => row["x"]), Is.EqualTo(new[] { 1, 2.02, 3.08, 4.18 }).Within(1e-12));
    }

    [Test]
    public void RowsDoNotSlipAmongEndlessBranches(
        [Values(2, 15, 75, 500)] int density, [Values("p^2 + 3a*sin(p)", "5p + a*sin(2p)")] string g) =>
        AssertStaysOnBranch($"let g = {g}; var x start 0; sin({density}*(x - g)) = 0", last: 6, mostRows: 10);

    [Test]
    public void AnUnknownThatMovesFarDoesNotHideASlipInAnother() => AssertStaysOnBranch(
        "let g = 100 + p^2 + a*sin(p); var x start 100; var y start 1; y = exp(p); sin(43*(x - g)) = 0", last: 6, mostRows: 60);

    [TestCase("(x - g)*(x - g + (p - 1.37)) = 0")]
    [TestCase("(x - g)*(x - g + 0.01*(p - 1.37)) = 0", Description = "At a shallow angle")]
    [TestCase("let h = g + 0.3*(p - 1.37); x^2 - (g + h)*x + g*h = 0", Description = "With terms that cancel")]
    [TestCase("(x - g)*((x - g)^2 - (p - 1.37)) = 0", Description = "A pitchfork")]
    public void RowsGoStraightThroughABranchPoint(string equations) =>
        AssertStaysOnBranch($"let g = 2 + sin(a*p); var x start 2; {equations}", last: 3, mostRows: 30);

    [Test]
    public void RowsTurnWhereTwoBranchesOnlyComeClose() => AssertStaysOnBranch(
        "let q = p - 1.5 - a; let g = 5 + p + (q - sqrt(q^2 + 0.004))/2; var x start 2; (x - 5 - p)*(x - 5 - p - q) = 0.001",
        last: 3, mostRows: 30);

    [Test]
    public void AMoveToACloseBranchIsAJump()
    {
        Model model = Model.Parse("param p = 0; var x start 0; (x - p)*(x - p + 0.01) = 0; x <= 1.995");
        SweepRow[] rows = [.. model.Sweep(SweepCases.Grid(new SweepAxis("p", 0, 1, 2)))];
        Assert.That(rows.Select(row => row["x"]), Is.EqualTo(new[] { 0, 1, 1.99 }).Within(1e-12));
        Assert.That(rows.Select(row => row.IsJump), Is.EqualTo(new[] { false, false, true }));
    }

    // Sweeps p from 0, for many values of the param a and many numbers of rows.
    private static void AssertStaysOnBranch(string text, double last, int mostRows)
    {
        Model model = Model.Parse($"param p = 0; param a = 0; {text}");
        var options = new SweepOptions { Solver = new() { Show = ["g"], MaxThreads = 1 } };
        foreach ((int thousandths, int count) in Gen.Select(Gen.Int[-1000, 1000], Gen.Int[2, mostRows]).Cases(30))
        {
            double a = thousandths / 1000.0;
            SweepRow[] rows = [.. model.Sweep(SweepCases.Grid(new SweepAxis("a", a), SweepAxis.Linear("p", 0, last, count)), options)];
            Assert.That(rows.Select(row => row["x"] - row["g"]), Has.All.EqualTo(0).Within(1e-9), $"{text}; a = {a}, {count} rows");
            Assert.That(rows.Select(row => row.IsJump), Has.All.False, $"{text}; a = {a}, {count} rows");
        }
    }
}
