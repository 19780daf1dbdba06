using ExprSolve.Graph;
using ExprSolve.Intervals;
using ExprSolve.Solvers.Roots;

namespace ExprSolve.Solvers.Tests.Roots;

/// <summary>Families whose number of roots is known in closed form. A tree that only parts roots has two boxes for each.</summary>
[Parallelizable(ParallelScope.All)]
public class ManyRootsTests
{
    // Each further point is a side away from the last two, which leaves it two places: new ground, or back on the point before them.
    private static string Strip(int triangles, string side = "0.3", string bounds = "", string shift = "0") => $$"""
        param n = {{triangles}}
        var x[i in 0..n+1] {{bounds}}
        var y[i in 0..n+1] {{bounds}}
        x[0] = 0; y[0] = 0; x[1] = 0; y[1] = {{side}} + {{shift}}
        for i in 2..n+1 { for k in 1..2 { (x[i] - x[i-k])^2 + (y[i] - y[i-k])^2 = {{side}}^2 } }

        """;

    private static IEnumerable<TestCaseData> Families()
    {
        yield return Family("Strip in wide bounds", Strip(7, bounds: "in [-50, 50]"), 128);
        yield return Family("Huge strip", Strip(6, side: "30000"), 64);
        yield return Family("Tiny strip", Strip(6, side: "3e-7", bounds: "in [-1, 1]"), 64);
        yield return Family("Strip that does not split", Strip(6, shift: "0.001*x[7]"), 64);
        yield return Family(
            "Long strip that may fold only at its start",
            Strip(40) + "for i in 5..n+1 { (x[i] - x[i-3])^2 + (y[i] - y[i-3])^2 >= 0.01 }",
            8);
        yield return Family("Tetrahedra", """
            var x[i in 1..9], y[i in 1..9], z[i in 1..9]
            x[1] = 0; y[1] = 0; z[1] = 0; x[2] = 1; y[2] = 0; z[2] = 0; x[3] = 0.5; y[3] = sqrt(0.75); z[3] = 0
            for i in 4..9 { for k in 1..3 { (x[i] - x[i-k])^2 + (y[i] - y[i-k])^2 + (z[i] - z[i-k])^2 = 1 } }
            """, 64);

        // Each y is zero, and each x is either square root.
        yield return Family("Ill-conditioned blocks", """
            var x[i in 0..7], y[i in 1..7]
            x[0] = 1
            for i in 1..7 { x[i]^2 + y[i] = 2 + x[i-1]/10; x[i]^2 + 1.001*y[i] = 2 + x[i-1]/10 }
            """, 128);
        yield return Family("Tree", "var x[i in 1..8]; x[1]^2 = 2; for i in 2..8 { x[i]^2 = 3 + x[floor(i/2)] }", 256);

        // An arm of two unit links reaches a point inside its range with the elbow up or down.
        yield return Family("Arms", """
            var a[i in 0..7], b[i in 1..7] in [-pi, pi]
            a[0] = 0
            for i in 1..7 { cos(a[i]) + cos(a[i] + b[i]) = 1 + 0.1*sin(2*a[i-1]); sin(a[i]) + sin(a[i] + b[i]) = 1 }
            """, 128);
        yield return Family(
            "Multiples of pi", "var x[i in 1..4] in [0, 4*pi]; sin(x[1]) = 0; for i in 2..4 { sin(x[i] + x[i-1]) = 0 }", 625);

        static TestCaseData Family(string name, string text, int roots) => new TestCaseData(text, roots).SetArgDisplayNames(name);
    }

    [TestCaseSource(nameof(Families))]
    public void EachRootCostsAFewBoxes(string text, int roots)
    {
        RootsResult result = Model.Parse(text).FindRoots();

        Assert.That((result.Status, result.Roots.Count), Is.EqualTo((RootsStatus.Complete, roots)));
        Assert.That(result.Boxes, Is.LessThan(4 * roots));
    }

    // With a side of 0.5 every y is a multiple of 0.25, which is a double, and every x is a multiple of √3/4.
    [Test]
    public void TheRootsOfAStripAreDistinctWalksOnItsLattice()
    {
        RootsResult result = Model.Parse(Strip(6, side: "0.5")).FindRoots();

        var walks = new HashSet<string>();
        foreach (Root root in result.Roots)
        {
            string walk = "";
            for (int i = 0; i <= 7; i++)
            {
                int column = (int)Math.Round(root[$"x[{i}]"] * 4 / Math.Sqrt(3)), row = (int)Math.Round(root[$"y[{i}]"] * 4);
                Assert.That(root[$"x[{i}]"], Is.EqualTo(column * Math.Sqrt(3) / 4).Within(1e-12));
                Assert.That(row / 4.0, Is.InRange(root.Box[$"y[{i}]"].Lower, root.Box[$"y[{i}]"].Upper));
                walk += $"{column},{row};";
            }

            walks.Add(walk);
        }

        Assert.That(walks, Has.Count.EqualTo(64));
    }

    [Test]
    public void AChainGivesTheSameResultAtAnyThreadCount()
    {
        Model model = Model.Parse(Strip(9));

        RootsResult one = model.FindRoots(new() { MaxThreads = 1 }), many = model.FindRoots(new() { MaxThreads = 5 });

        Assert.That((one.IsComplete, one.Roots.Count, one.Boxes), Is.EqualTo((true, 512, many.Boxes)));
        Assert.That(many.Roots.SelectMany(root => root.Values), Is.EqualTo(one.Roots.SelectMany(root => root.Values)));
    }

    [TestCase("(z - 0.1)^2 = 0; x^2 = z + 2; y^2 = x + 2")]
    [TestCase("x^2 = 2; (z - x)^2 = 0; y^2 = z + 2")]
    [TestCase("x^2 = 2; y^2 = x + 2; (z - y)^2 = 0")]
    public void ADoubleRootOfAnyBlockIsNotProved(string text)
    {
        RootsResult result = Model.Parse(text).FindRoots();

        Assert.That((result.Status, result.Roots.Count), Is.EqualTo((RootsStatus.Undecided, 4)));
        Assert.That(result.Roots.Select(root => root.IsProved), Is.All.False);
    }

    // The block is linear and narrow, and so is passed, but it has a line of solutions where x = 1.
    [Test]
    public void ALineOfSolutionsInABlockStaysUndecided()
    {
        RootsResult result = Model.Parse("var x; var u, v in [-1, 1]; x^2 = 1; u + v = 0; u + x*v = 0; w = u + 2").FindRoots();

        Assert.That(result.Roots.Select(root => (root["x"], root["w"], root.IsProved)), Is.EqualTo(new[] { (-1.0, 2.0, true) }));
        foreach (double u in new[] { -1, -0.3, 0, 0.7, 1 })
            Assert.That(result.Undecided.Any(box => box["x"].Upper >= 1 && box["u"].Lower <= u && u <= box["u"].Upper));
    }

    [Test]
    public void CloseRootsOfOneBlockAreKeptApartThroughTheNext()
    {
        RootsResult result = Model.Parse("(x - 1)*(x - 1 - 1e-9) = 0; y^2 = 1 + 3e9*(x - 1)").FindRoots();

        Assert.That(result.IsComplete);
        Assert.That(result.Roots.Select(root => root["y"]), Is.EqualTo(new[] { -2.0, -1, 1, 2 }).Within(1e-5));
    }

    // Around a ring of five equal oscillators all sines are equal, so each phase step is d or π − d, and the steps add up to whole
    // turns. With 0 to 5 steps of the second kind that gives 3 + 5·2 + 10·1 + 10·0 + 5·1 + 2 equilibria.
    [Test]
    public void BothEndsOfACouplingShareTheirSine()
    {
        Model model = Model.Parse("""
            var t[i in 1..4] in [-3, 2*pi - 3]
            let u[i in 0..5] = if i == 0 or i == 5 then 0 else t[i]
            for i in 1..4 { sin(u[i+1] - u[i]) + sin(u[i-1] - u[i]) = 0 }
            """);

        RootsResult result = model.FindRoots();
        IntervalTape tape = IntervalTapeBuilder.Build(new IntervalModel(model.Bound), Block.UpTo(4), Block.UpTo(4), regroup: true);

        Assert.That((result.IsComplete, result.Roots.Count), Is.EqualTo((true, 30)));
        Assert.That(tape.Steps.Count(step => step is { Kind: StepType.Rule, Op: Op.Sin }), Is.EqualTo(5));
    }

    [TestCase("sin(1 - x) = 0.5", 1 - Math.PI / 6)]
    [TestCase("cos(-x) = 0.5", Math.PI / 3)]
    [TestCase("tan(2 - 2*x) = 1", 1 - Math.PI / 8)]
    public void AMirroredArgumentKeepsItsRoot(string equation, double expected) => Assert.That(
        Model.Parse($"var x in [0, 1.5]; {equation}").FindRoots().Roots.Select(root => root["x"]),
        Is.EqualTo(new[] { expected }).Within(1e-14));
}
