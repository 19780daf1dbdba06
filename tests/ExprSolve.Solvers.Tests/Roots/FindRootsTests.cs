namespace ExprSolve.Solvers.Tests.Roots;

public class FindRootsTests
{
    private const double Root2 = 1.4142135623730951;

    // The expected values of the first unknown are closed forms, or from mpmath.
    [TestCase("var x in [-10000, 100000]; 2*x/(5 - 3*x) = 12", new[] { 30.0 / 19 })]
    [TestCase("4*x1^3 - 3*x1 - x2 = 0; x1^2 - x2 = 0; x1 + x2^2 - 1 <= 0; x1*x2 - x1 - 2 <= 0", new[] { -0.75, 0 })]
    [TestCase("x^3 + x^2 - 17*x + 15 = 0", new[] { -5.0, 1, 3 })]
    [TestCase("var x in [-4, 3]; x^3 + 2*x^2 - 10*x = 0", new[] { 0, 2.3166247903553998 })]
    [TestCase("(x - 1)*(x - 1 - 1e-12) = 0", new[] { 1, 1 + 1e-12 })]
    [TestCase("x^2 = 1e-300", new[] { -1e-150, 1e-150 })]
    [TestCase("1e-200*(y - 3) = 0; x = 2", new[] { 3.0 })]
    [TestCase("var a, b in [0, 1]; a*(a + b) = 1e-14; (a + b)*b = 1.77e-5*(0.1 - b)", new[] { 7.566626558067305e-12 })]
    [TestCase("var x in [0, 2]; x*(x^2 - 4) = 0", new[] { 0.0, 2 })]
    [TestCase("var x in [1, 1]; x + y = 3", new[] { 1.0 })]
    [TestCase("x^2 - x = 0; x > 0", new[] { 1.0 })]
    [TestCase("var x in [0, 4]; sin(x) = 0; x < pi", new[] { 0.0 })]
    [TestCase("x*y = 0; x >= 0; y^2 + x = 2", new[] { 0.0, 0, 2 })]
    [TestCase("x^2 = 2; x^2 <= 2; 2*x^2 = 4", new[] { -Root2, Root2 })]
    [TestCase("x + y = 3; x - y = 1; x*y = 2", new[] { 2.0 })]
    [TestCase("abs(x - 1) = 2", new[] { -1.0, 3 })]
    [TestCase("floor(x) + x = 2.5", new[] { 1.5 })]
    [TestCase("var x in [0, 9]; mod(x, 3) = 1", new[] { 1.0, 4, 7 })]
    [TestCase("(if x > 0 then ln(x) else x + 1) = 0", new[] { -1.0, 1 })]
    [TestCase("var x; var y; atan2(y, x) = 3; x^2 + y^2 = 1", new[] { -0.9899924966004454 })]
    [TestCase("var x in [1, 8]; tan(x) = x", new[] { 4.493409457909064, 7.725251836937707 })]
    [TestCase("1/x + 1/x^2 = 2", new[] { -0.5, 1 })]
    [TestCase("(x^2 - 1)/(x - 1) = 3", new[] { 2.0 })]
    [TestCase("var x in [-10, 10]; sin(x)/x = 0.5", new[] { -1.895494267033981, 1.895494267033981 })]
    [TestCase("x*ln(x) = -0.1", new[] { 0.02795519961468257, 0.8941939695563640 })]
    [TestCase("exp(2*x) - 3*exp(x) + 2 = 0", new[] { 0, 0.6931471805599453 })]
    [TestCase("2^x + 3^x = 5^x", new[] { 1.0 })]
    [TestCase("x*exp(-x) = 0", new[] { 0.0 })]
    public void ListsEveryRootOnceWithProof(string text, double[] expected)
    {
        RootsResult result = Model.Parse(text).FindRoots();

        Assert.That(result.Status, Is.EqualTo(RootsStatus.Complete));
        Assert.That(result.Roots.Select(root => root.Values[0]), Is.EqualTo(expected).Within(1e-12).Percent);
        Assert.That(result.Roots.Select(root => root.IsProved), Is.All.True);
    }

    [TestCase("1/(x - 1) = 0")]
    [TestCase("x/(x - 1) - 1/(x - 1) = 2")]
    [TestCase("(x^2 - 1)/(x - 1) = 2")]
    [TestCase("floor(x) + x = 1.5")]
    [TestCase("sign(x) + x = 0.5")]
    [TestCase("(if x > 0 then x else 1) = 0")]
    [TestCase("0*ln(x) + x = -1")]
    [TestCase("ln(x) - ln(x) + x = -1")]
    [TestCase("x + y = 3; x - y = 1; x*y = 2.0001")]
    [TestCase("var x; 1 = 2")]
    public void ProvesThatPolesJumpsAndUndefinedPointsAreNoRoots(string text)
    {
        RootsResult result = Model.Parse(text).FindRoots();

        Assert.That((result.IsComplete, result.Roots.Count), Is.EqualTo((true, 0)));
    }

    [TestCase("var x in [-10, 11]; sin(x) - x = 0", 0)]
    [TestCase("x^2 = 0", 0)]
    [TestCase("x^4 - 0.4*x^3 + 0.06*x^2 - 0.004*x + 0.0001 = 0", 0.1)]
    [TestCase("x^8 - 8*x^7 + 28*x^6 - 56*x^5 + 70*x^4 - 56*x^3 + 28*x^2 - 8*x + 1 = 0", 1)]
    [TestCase("x^2 + y^2 = 1; x + y = sqrt(2)", Root2 / 2)]
    [TestCase("a + 10*b = 0; sqrt(5)*(c - d) = 0; (b - 2*c)^2 = 0; sqrt(10)*(a - d)^2 = 0", 0)]
    [TestCase("var x, y in [-2, 3]; exp(y^2 + y) + x*y = 1; x + 3*y = -1", -1)]
    [TestCase("sqrt(x - 0.1) = 0", 0.1)]
    [TestCase("abs(x - 3) = 0", 3)]
    [TestCase("floor(x) + x = 2", 1)]
    [TestCase("x^2 = 2; x^3 = sqrt(8)", Root2)]
    [TestCase("x^2 = 2; 0 <= x <= 1.41421356237309504", Root2)]
    public void ARootWithoutProofIsOneEntry(string text, double expected)
    {
        RootsResult result = Model.Parse(text).FindRoots();

        Assert.That((result.Status, result.Roots.Count, result.Undecided.Count), Is.EqualTo((RootsStatus.Undecided, 1, 0)));
        Assert.That(result.Roots[0].IsProved, Is.False);
        Assert.That(result.Roots[0].Values[0], Is.EqualTo(expected).Within(1e-4));
    }

    [Test]
    public void ASimpleRootBesideAMultipleOneIsProved()
    {
        RootsResult result = Model.Parse("(sin(x) - x)*(x - 0.001) = 0").FindRoots();

        Assert.That(result.Roots.Select(root => (Math.Round(root["x"], 6), root.IsProved)),
            Is.EqualTo(new[] { (0, false), (0.001, true) }));
    }

    [TestCase("var x, y in [-1, 1]; x*y = 0")]
    [TestCase("x^2 + y^2 + z^2 = 1")]
    [TestCase("x^2 + y^2 <= 1")]
    [TestCase("floor(x) = 100")]
    [TestCase("x + y = 1; 2*x + 2*y = 2")]
    public void ACurveEndsAsOneUndecidedRegion(string text)
    {
        RootsResult result = Model.Parse(text).FindRoots();

        Assert.That((result.Status, result.Roots.Count, result.Undecided.Count), Is.EqualTo((RootsStatus.Undecided, 0, 1)));
    }

    [Test]
    public void AnIsolatedRootInsideACurveIsKept()
    {
        RootsResult result = Model.Parse("(x^2 + y^2 - 1)*(x - 0.25) = 0; (x^2 + y^2 - 1)*(y - 0.5) = 0").FindRoots();

        Assert.That(result.Roots.Select(root => (root["x"], root["y"], root.IsProved)), Is.EqualTo(new[] { (0.25, 0.5, true) }));
        Assert.That(result.Undecided, Is.Not.Empty);
    }

    [Test]
    public void ARootAtAnInexactBoundIsFlagged()
    {
        RootsResult result = Model.Parse("var x in [0, pi]; sin(x) = 0").FindRoots();

        Assert.That(result.IsComplete);
        Assert.That(result.Roots.Select(root => (root["x"], root.StraddlesBound)), Is.EqualTo(new[] { (0, false), (Math.PI, true) }));
    }

    // In doubles 0.1 + 0.2 − 0.3 is 5.6e-17, and 1 + 1e-20 is 1 + 2e-20.
    [TestCase("param p = 0.1 + 0.2; x = 1e17*(p - 0.3)", 0)]
    [TestCase("x = 1e16*sin(pi)", 0)]
    [TestCase("y = 0; x = 1e20*(exp(y + 1 + 2e-20) - exp(y + 1 + 1e-20))", Math.E)]
    public void ConstantsMeanRealNumbers(string text, double expected)
    {
        Root root = Model.Parse(text).FindRoots().Roots.Single();

        Assert.That(expected, Is.InRange(root.Box["x"].Lower, root.Box["x"].Upper));
    }

    [TestCase("param L = 0.3; param d = 0.1; x^2 = floor(L/d)", 1.7320508075688772)]
    [TestCase("x = ceil(2.1/0.3)", 7)]
    [TestCase("var x in [7.5, 10]; x = ceil(2.1/0.3)", null)]
    [TestCase("x = sign(0.1 + 0.2 - 0.3)", 0)]
    [TestCase("x = mod(0.3, 0.1)", 0)]
    [TestCase("x = 2.5; x <= floor(0.3/0.1)", 2.5)]
    [TestCase("var x in [0, ceil(2.1/0.3)]; x = 7.5", null)]
    [TestCase("x = 1e16*sin(pi)", 0)]
    public void AConstantThatRoundingLeavesOpenProvesNothing(string text, double? truth)
    {
        Model model = Model.Parse(text);

        RootsResult result = model.FindRoots();

        Assert.That((result.Status, result.Roots.Count(root => root.IsProved)), Is.EqualTo((RootsStatus.Undecided, 0)));
        Assert.That(model.Solve().IsProved, Is.False);
        IEnumerable<Box> left = result.Undecided.Concat(result.Roots.Select(root => root.Box));
        Assert.That(truth is null || left.Any(box => box["x"].Lower <= truth && truth <= box["x"].Upper));
    }

    [Test]
    public void AMissingBoundIsSearchedTo1e8AndReported()
    {
        RootsResult result = Model.Parse("var x in [0, inf]; var y in [-1, 1]; (x - 5)*(x - 2e8) = y; y = 0").FindRoots();

        Assert.That(result.Roots.Select(root => root["x"]), Is.EqualTo(new[] { 5.0 }));
        Assert.That(result.Searched["x"], Is.EqualTo((0.0, 1e8)));
        Assert.That(result.Unbounded, Is.EqualTo(new[] { "x" }));
    }

    [TestCase("var x[i in 1..8]; for i in 1..8 { x[i]^2 = i }")]
    [TestCase("var x[i in 0..8]; x[0] = 1; for i in 1..8 { x[i]^2 = x[i - 1] + 2 }")]
    public void PartsAndBlocksMultiplyTheirRoots(string text)
    {
        RootsResult result = Model.Parse(text).FindRoots();

        Assert.That((result.IsComplete, result.Roots.Count), Is.EqualTo((true, 256)));
        Assert.That(result.Boxes, Is.LessThan(1000));
    }

    // Brent's system has 2ⁿ real roots.
    [Test]
    public void TheResultIsTheSameAtAnyThreadCount()
    {
        Model model = Model.Parse("""
            var x[i in 1..7]
            let y[i in 0..8] = if i == 0 then 0 else if i == 8 then 20 else x[i]
            for i in 1..7 { 3*x[i]*(y[i+1] - 2*x[i] + y[i-1]) + (y[i+1] - y[i-1])^2/4 = 0 }
            """);

        RootsResult one = model.FindRoots(new() { MaxThreads = 1 }), many = model.FindRoots(new() { MaxThreads = 5 });

        Assert.That((one.IsComplete, one.Roots.Count, one.Boxes), Is.EqualTo((true, 128, many.Boxes)));
        Assert.That(many.Roots.SelectMany(root => root.Values), Is.EqualTo(one.Roots.SelectMany(root => root.Values)));
    }

    [Test]
    public void TooManyRootsEndTheSearch()
    {
        RootsResult result = Model.Parse("sin(x) = 0").FindRoots(new() { MaxRoots = 50 });

        Assert.That((result.Status, result.Roots.Count), Is.EqualTo((RootsStatus.TooManyRoots, 50)));
        Assert.That(result.Roots.Select(root => Math.Sin(root["x"])), Is.All.EqualTo(0).Within(1e-7));
        Assert.That(result.Undecided, Is.Not.Empty);
    }

    [Test]
    public void CancellingKeepsWhatWasFoundAndCoversTheRest()
    {
        using var cancellation = new CancellationTokenSource();
        var options = new RootsOptions { MaxRoots = int.MaxValue, Progress = new Cancelling(cancellation) };

        RootsResult result = Model.Parse("sin(x) = 0").FindRoots(options, cancellation.Token);

        Assert.That(result.Status, Is.EqualTo(RootsStatus.Stopped));
        Assert.That(result.Roots, Is.Not.Empty);
        Assert.That(result.Undecided, Has.Count.InRange(1, 16));
        Assert.That(result.Undecided.Max(box => box["x"].Upper), Is.GreaterThan(1e8 - Math.PI));
    }

    [Test]
    public void TheRootAtTheStartIsFoundFirst()
    {
        RootsResult result = Model.Parse("var x start 31415926.5; sin(x) = 0").FindRoots(new() { MaxRoots = 2000 });

        Assert.That(result.Roots.Select(root => root["x"]), Has.One.EqualTo(1e7 * Math.PI).Within(1e-7));
    }

    [Test]
    public void NoTimeLeavesEverythingUndecided()
    {
        RootsResult result = Model.Parse("var x in [0, 2]; x = 1").FindRoots(new() { TimeLimit = TimeSpan.Zero });

        Assert.That((result.Status, result.Undecided.Single()["x"]), Is.EqualTo((RootsStatus.Stopped, (0.0, 2.0))));
    }

    [Test]
    public void AHostFunctionNeedsRulesForItselfAndItsDerivative()
    {
        static (double, double) Doubled(ReadOnlySpan<double> lower, ReadOnlySpan<double> upper) => (2 * lower[0], 2 * upper[0]);
        static RootsResult Find(HostFunction twice) => Model.Parse("twice(x)*x = 8", new() { Functions = [twice] }).FindRoots();
        var slope = new HostFunction("slope", x => 2) { Enclosure = (lower, upper) => (2, 2) };

        Assert.That(
            () => Find(new("twice", x => 2 * x)),
            Throws.TypeOf<NotSupportedException>().With.Message.Contains("interval rule for 'twice'"));
        Assert.That(
            () => Find(new("twice", x => 2 * x, x => 2) { Enclosure = Doubled }),
            Throws.TypeOf<NotSupportedException>().With.Message.Contains("the derivative of 'twice'"));
        RootsResult result = Find(new("twice", x => 2 * x) { Enclosure = Doubled, Derivatives = [slope] });
        Assert.That(result.Roots.Select(root => (root["x"], root.IsProved)), Is.EqualTo(new[] { (-2.0, true), (2.0, true) }));
    }

    [Test]
    public void AHostsLimitAlsoCapsTheJacobian()
    {
        const string Dense = "var x[i in 1..2000]; let s = sum(i in 1..2000, x[i]); for i in 1..2000 { x[i]*s = i }";
        Model model = Model.Parse(Dense, new() { MaxNodes = 50_000 });

        Assert.That(() => model.FindRoots(), Throws.TypeOf<InsufficientMemoryException>().With.Message.Contains("1,000,000"));
    }

    [Test]
    public void AFitIsRefusedAtItsLine() => Assert.That(
        () => Model.Parse("x + y = 1\nx ~ 2").FindRoots(), Throws.TypeOf<NotSupportedException>().With.Message.Contains("line 2"));

    private sealed class Cancelling(CancellationTokenSource source) : IProgress<RootsProgress>
    {
        public void Report(RootsProgress value)
        {
            if (value.Roots > 0)
                source.Cancel();
        }
    }
}
