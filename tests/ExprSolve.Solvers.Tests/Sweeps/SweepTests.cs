using CsCheck;
using ExprSolve.Testing;

namespace ExprSolve.Solvers.Tests.Sweeps;

public class SweepTests
{
    // The lower branch ends at p = 2/√27 and the upper at −2/√27.
    private static readonly double Fold = 2 / Math.Sqrt(27);
    private static readonly Model Cubic = Model.Parse("param p = 0; param q = 1; var x start -2; var y; x^3 - x = p; y = q*x");

    [Test]
    public void StaysOnItsBranchUpToTheFoldAndFlagsTheJump()
    {
        foreach ((double first, double last, int count) in Gen.Select(Gen.Double[-9, -0.5], Gen.Double[0.5, 9], Gen.Int[2, 60]).Cases(300))
        {
            foreach (int sign in new[] { 1, -1 })
            {
                SweepRow[] rows = Sweep(Cubic, SweepAxis.Linear("p", sign * first, sign * last, count));
                Assert.That(
                    rows.Select(row => Math.Sign(row["x"])), Is.EqualTo(rows.Select(row => sign * row.Inputs[0] < Fold ? -sign : sign)));
                Assert.That(
                    rows.Where(row => row.IsJump).Select(row => row.Index),
                    Is.EqualTo(new[] { rows.Count(row => sign * row.Inputs[0] < Fold) }));
                Assert.That(rows.Select(row => Math.Abs(row["x"])), Has.All.GreaterThan(1 / Math.Sqrt(3)));
            }
        }
    }

    [Test]
    public void RowsFarApartOnACurvedBranchHaveEveryDigit()
    {
        Model model = Model.Parse("param p = 0; var x start 0; var y start 1; x = sin(p); y^2 = 1 + p^2*x^2");
        foreach (double[] values in Gen.Int[1, 3000].Select(k => k / 1000.0).Array[8].Cases(20))
        {
            double[] inputs = [0, .. values];
            SweepRow[] rows = Sweep(model, new SweepAxis("p", inputs));
            Assert.That(rows.Select(row => row["y"]), Is.EqualTo(inputs.Select(p => double.Hypot(1, p * Math.Sin(p)))).Within(1e-14));
            Assert.That(rows.Select(row => row.IsJump), Has.All.False);
        }
    }

    [TestCase("x^3 = p", Description = "A vertical tangent")]
    [TestCase("x = abs(p)", Description = "A kink")]
    [TestCase("max(x, 10x) = p", Description = "A kink in the unknown")]
    [TestCase("x = tanh(1000p)", Description = "A steep rise")]
    [TestCase("x*(x - p) = 0; y = x + 1e6p", Description = "Branches that cross")]
    [TestCase("x^2 = 0; y = p", Description = "Singular throughout")]
    [TestCase("x = p^2; y = max(p, 0)", Description = "Flat, then rising")]
    [TestCase("x = exp(-5000(p + 1))", Description = "Steep at the beginning")]
    [TestCase("ln(x) = 40p", Description = "Thirty-five decades")]
    public void AContinuousBranchHasNoJump(string equation)
    {
        foreach (int count in new[] { 4, 5, 20, 21 })
        {
            SweepRow[] rows = Sweep(Model.Parse($"param p = 0; {equation}"), SweepAxis.Linear("p", -1, 1, count));
            Assert.That(rows.Select(row => (row.Status, row.IsJump)), Has.All.EqualTo((SolveStatus.Solved, false)));
        }
    }

    [TestCase("x*(p - 0.3) = 1")]
    [TestCase("x = floor(p + 0.7)")]
    [TestCase("x = floor(p + 0.5)")]
    [TestCase("x = if p > 0 then 2 else 1")]
    public void APoleOrALeapIsAJump(string equation) => Assert.That(
        Sweep(Model.Parse($"param p = 0; {equation}"), new SweepAxis("p", -0.5, 0, 0.5, 1)).Select(row => row.IsJump),
        Is.EqualTo(new[] { false, false, true, false }));

    [Test]
    public void LongStepsDoNotSlipToTheNextTurnOfAnAngle()
    {
        SweepRow[] rows = Sweep(Model.Parse("param p = 0; var x start 0.4; sin(x - p^2) = 0.5"), SweepAxis.Linear("p", 0, 6, 13));
        Assert.That(rows.Select(row => row["x"] - row.Inputs[0] * row.Inputs[0]), Has.All.EqualTo(Math.PI / 6).Within(1e-12));
    }

    [Test]
    public void EachLineOfAGridBeginsBesideTheBeginningOfTheLast()
    {
        SweepRow[] rows = Sweep(Cubic, new("q", 1, 2, 3), new("p", 0, 1));
        Assert.That(rows.Select(row => row["y"]).Where((_, k) => k % 2 == 0), Is.EqualTo(new[] { -1.0, -2, -3 }).Within(1e-14));
        Assert.That(rows.Select(row => row.IsJump), Is.EqualTo(new[] { false, true, false, true, false, true }));
    }

    [Test]
    public void TheRowsDoNotDependOnThreadsOrShards([Range(0, 3)] int kind)
    {
        var random = new Random(1);
        double[][] scattered = [.. Enumerable.Range(0, 4000).Select(_ => new[] { 2 * random.NextDouble() - 1 })];
        SweepCases cases = kind switch
        {
            0 => SweepCases.Grid(SweepAxis.Linear("p", -1, 1, 30_000)),
            1 => SweepCases.Grid(SweepAxis.Linear("q", 1, 2, 9), SweepAxis.Linear("p", 0, 1, 1500)),
            2 => SweepCases.Grid(SweepAxis.Linear("p", -1, 1, 90), SweepAxis.Linear("q", 1, 2, 100)),
            _ => SweepCases.Rows(["p"], scattered),
        };
        (long, double, double, bool)[] Run(int threads, long skip = 0, long take = long.MaxValue) =>
        [
            .. Cubic.Sweep(cases, new() { Solver = new() { MaxThreads = threads }, Skip = skip, Take = take })
                .Select(row => (row.Index, row.Values[0], row.Values[1], row.IsJump)),
        ];

        var alone = Run(1);
        Assert.That(Run(2).SequenceEqual(alone) && Run(7).SequenceEqual(alone));

        // Scattered cases cross the folds inside a stride, where a shard that skips them cannot see it.
        if (kind < 3)
            Assert.That(Run(2, 0, 2500).Concat(Run(3, 2500, 3333)).Concat(Run(1, 5833)).SequenceEqual(alone));
    }

    [Test]
    public void AFailedRowDoesNotStopTheRest()
    {
        SweepRow[] rows = Sweep(Model.Parse("param p = 0; x^2 = p^2 - 1; x >= 0"), SweepAxis.Linear("p", -2, 2, 41));
        Assert.That(rows.Select(row => row["x"]), Is.EqualTo(rows.Select(row => Math.Sqrt(Math.Pow(row.Inputs[0], 2) - 1))).Within(1e-14));
        Assert.That(rows.Count(row => !row.IsSuccess), Is.EqualTo(19));
    }

    // The branch that begins at p = 0 is found by one of the rare searches, and followed back to its beginning.
    [Test]
    public void ALongRunOfFailuresLosesNoRowAfterIt()
    {
        var options = new SweepOptions { Skip = 30_000, Take = 2000 };
        SweepRow[] rows =
            [.. Model.Parse("param p = 0; x^2 = p").Sweep(SweepCases.Grid(SweepAxis.Linear("p", -30_900, 9100, 40_001)), options)];
        Assert.That(rows.Select(row => row.IsSuccess), Is.EqualTo(rows.Select(row => row.Inputs[0] >= 0)));
    }

    [Test]
    public void ABoundThatMovesEndsABranch()
    {
        SweepRow[] rows = Sweep(Model.Parse("param p = 0; var x in [p, 9] start -2; x^2 = 4"), new SweepAxis("p", -3, -2.5, -1, 0));
        Assert.That(rows.Select(row => (row["x"], row.IsJump)), Is.EqualTo(new[] { (-2.0, false), (-2, false), (2, true), (2, false) }));
    }

    [Test]
    public void ASizeCanVary()
    {
        Model model = Model.Parse("param n = 1; param p = 1; var u[i in 1..n]; for i in 1..n { u[i] = p*i/n }");
        SweepRow[] rows = Sweep(model, new("n", 2, 2.5, 4), new("p", 1, 8));
        Assert.That(rows[1].Values.ToArray(), Is.EqualTo(new[] { 4.0, 8 }));
        Assert.That(rows[2].Error, Does.Contain("whole number"));
        Assert.That(rows[5].Values.ToArray(), Is.EqualTo(new[] { 2.0, 4, 6, 8 }));
    }

    [Test]
    public void AParamInAConditionKeepsItsBranchAndItsJumps()
    {
        Model model = Model.Parse("param p = 0; var x start -2; x^3 - x = if p < 0 then p else 2p");
        SweepRow[] rows = Sweep(model, new SweepAxis("p", -1, -0.1, 0.1, 0.19, 0.3, 1));
        Assert.That(rows.Select(row => Math.Sign(row["x"])), Is.EqualTo(new[] { -1, -1, -1, -1, 1, 1 }));
        Assert.That(rows.Where(row => row.IsJump).Select(row => row.Index), Is.EqualTo(new[] { 4 }));
    }

    [Test]
    public void RowsCarryShownValuesErrorsAndSensitivities()
    {
        Model model = Model.Parse("param p = 0; x ~ p; x ~ 3p; let twice = 2x");
        var options = new SweepOptions { Solver = new() { Show = ["twice"], Sensitivity = true } };
        SweepRow row = model.Sweep(SweepCases.Grid(new SweepAxis("p", 1, 5)), options).Last();
        Assert.That(row.Names, Is.EqualTo(new[] { "x", "twice", "sumOfSquares", "se(x)", "d(x)/d(p)", "d(twice)/d(p)" }));
        Assert.That(row.Values.ToArray(), Is.EqualTo(new[] { 10.0, 20, 50, 5, 2, 4 }).Within(1e-10));
    }

    [Test]
    public void ANamedMethodSolvesEachRowFromItsNeighbour()
    {
        var options =
            new SweepOptions { Solver = new() { Method = SolveMethod.Filter }, Start = new Dictionary<string, double> { ["x"] = -5 } };
        IEnumerable<SweepRow> rows = Model.Parse("param p = 0; x^2 = p").Sweep(SweepCases.Grid(new SweepAxis("p", 16, 9, 4)), options);
        Assert.That(rows.Select(row => row["x"]), Is.EqualTo(new[] { -4.0, -3, -2 }).Within(1e-14));
    }

    [Test]
    public void CasesAreReadOnlyAsFarAsTheRowsAreWanted()
    {
        long read = 0;
        IEnumerable<double[]> endless = Enumerable.Range(0, int.MaxValue).Select(k => new[] { 1 + 1e-6 * (read = k) });
        using var stop = new CancellationTokenSource();
        IEnumerable<SweepRow> rows = Cubic.Sweep(SweepCases.Rows(["p"], endless), new() { Solver = new() { MaxThreads = 2 } }, stop.Token);
        Assert.That(rows.Take(5000).Count(row => row.IsSuccess), Is.EqualTo(5000));
        Assert.That(read, Is.LessThan(20_000));
        Assert.That(() => rows.All(row => { stop.Cancel(); return row.IsSuccess; }), Throws.InstanceOf<OperationCanceledException>());
    }

    [Test]
    public void AxesGiveTheNumbersThatOneWouldType()
    {
        static double[] All(SweepAxis axis) => [.. Enumerable.Range(0, axis.Count).Select(k => axis[k])];
        Assert.That(All(SweepAxis.Linear("p", 0.1, 0.7, 7)), Is.EqualTo(new[] { 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7 }));
        Assert.That(All(SweepAxis.Linear("p", 0, Math.PI, 3)), Is.EqualTo(new[] { 0, Math.PI / 2, Math.PI }));
        Assert.That(All(SweepAxis.Logarithmic("p", -2e-3, -20, 5)), Is.EqualTo(new[] { -2e-3, -2e-2, -0.2, -2, -20 }));
    }

    [TestCase("pp", "q", "Did you mean 'p'")]
    [TestCase("p", "p", "twice")]
    public void ABadNameIsRefusedAtOnce(string first, string second, string message) => Assert.That(
        () => Cubic.Sweep(SweepCases.Grid(new(first, 1), new(second, 1))), Throws.ArgumentException.With.Message.Contains(message));

    private static SweepRow[] Sweep(Model model, params SweepAxis[] axes) => [.. model.Sweep(SweepCases.Grid(axes))];
}
