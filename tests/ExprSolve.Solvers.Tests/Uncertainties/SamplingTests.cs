using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace ExprSolve.Solvers.Tests.Uncertainties;

/// <summary>Expected values are those of the exact distributions. Tolerances are about four standard errors.</summary>
public class SamplingTests
{
    private const int Count = 20_000;

    [Test]
    public void FindsTheLogNormalDistribution()
    {
        SampledUncertainty samples = Sample("param a = 0 ± 0.5; ln(x) = a");
        var exact = new LogNormal(0, 0.5);
        (double mean, double deviation, double low, double high) = samples["x"];
        double[] expected = [exact.Mean, exact.StdDev, LogNormal.InvCDF(0, 0.5, 0.025), LogNormal.InvCDF(0, 0.5, 0.975)];
        Assert.That(new[] { mean, deviation, low, high }, Is.EqualTo(expected).Within(4).Percent);
        Assert.That((samples.SampleCount, samples.FailedCount), Is.EqualTo((Count, 0)));
        Assert.That(samples.Disagreeing, Is.EqualTo(new[] { "x" }));
    }

    [Test]
    public void ALinearModelAgreesAndADefinedParamFollowsItsSource()
    {
        SampledUncertainty samples = Sample("param a = 1 ± 3; param b = 2*a ± 4; x = b - a; y = 7; let z = x - a", new() { Show = ["z"] });
        Assert.That(samples.Summaries.Values.Select(one => one.Deviation), Is.EqualTo(new[] { 5, 0, 4 }).Within(0.1));
        Assert.That(samples.Message, Is.Empty);
    }

    [Test]
    public void DependsOnTheSeedAndNotOnTheThreads()
    {
        const string text = "param a = 2 ± 0.7; param b = 1 ± 0.1; x^2 = a; y^3 + y = b*x";
        SampleSummary Run(int threads, int seed) => Sample(text, new() { MaxThreads = threads, Seed = seed }, 5000)["y"];
        Assert.That(Run(threads: 3, seed: 1), Is.EqualTo(Run(threads: 1, seed: 1)).And.Not.EqualTo(Run(threads: 1, seed: 2)));
    }

    // Other roots lie π apart, which is within the spread.
    [Test]
    public void StaysOnTheBranchOfTheAnswer()
    {
        const string text = "param a = 0 ± 2; var x start 3; sin(x - a) = 0; let gap = x - a";
        SampledUncertainty samples = Sample(text, new() { Show = ["gap"] }, 2000);
        Assert.That((samples["gap"].Mean, samples["gap"].Deviation), Is.EqualTo((Math.PI, 0.0)).Within(1e-12));
        Assert.That(samples.FailedCount, Is.Zero);
    }

    // The branch folds at a = 0, and a second factor has a root for every a.
    [TestCase("var x start 1; (x^2 - a)*(x + 9) = 0")]
    [TestCase("var x in [0, 9]; x = a")]
    [TestCase("x = a; x >= 0")]
    public void CountsTheSamplesBeyondTheEndOfTheBranch(string relations)
    {
        SampledUncertainty samples = Sample("param a = 1 ± 1; " + relations, count: 2000);
        Assert.That(samples.FailedCount / 2000.0, Is.EqualTo(Normal.CDF(0, 1, -1)).Within(0.03));
        Assert.That(samples["x"].Low, Is.Positive);
        Assert.That(samples.Message, Does.Contain("samples failed"));
    }

    [TestCase("param a = 0 ± 1; x = if a < 1 then 0 else 1", 0.158655)]
    [TestCase("param a = 0 ± 1; param k = if a < 1 and a > -9 then 0 else 1; x = k", 0.158655)]
    [TestCase("param a = 0 ± 1; x = abs(a)", 0.797885)]
    [TestCase("param a = 0 ± 1; x = a^2/2", 0.5)]
    public void SeesWhatFirstOrderCannot(string text, double mean)
    {
        SampledUncertainty samples = Sample(text, count: 5000);
        Assert.That((samples.FailedCount, samples["x"].Mean), Is.EqualTo((0, mean)).Within(0.04));
    }

    [Test]
    public void DrawsAroundTheValueThatWasSet()
    {
        var solver = new Solver(Model.Parse("param a = 1 ± 10 [%]; x = a"), new SolverOptions { Samples = Count });
        solver.SetParameter("a", 50);
        SampleSummary x = solver.Solve().Sampled["x"];
        Assert.That((x.Mean, x.Deviation), Is.EqualTo((50.0, 5.0)).Within(0.15));
    }

    [Test]
    public void WarnsThatBranchesMeetAtASingularRoot() =>
        Assert.That(Sample("param a = 0 ± 1; x^2 = a", count: 20).Message, Does.Contain("Several branches"));

    [Test]
    public void DrawsNothingAroundAnArbitraryPoint() =>
        Assert.That(Sample("param a = 1 ± 1; x + y = a").Message, Does.Contain("one of many"));

    [TestCase("param a = 1; x = a", 100, "nothing to sample")]
    [TestCase("param a = 1 ± 1; x = a", int.MaxValue, "too many")]
    public void RefusesWhatItCannotDo(string text, int count, string words) =>
        Assert.That(() => Sample(text, count: count), Throws.TypeOf<NotSupportedException>().With.Message.Contain(words));

    [Test]
    public void SummarisesAsMathNetDoes()
    {
        var random = new Random(1);
        foreach (int length in (int[])[2, 3, 40, 41, 1000])
        {
            double[] values = [.. Enumerable.Range(0, length).Select(_ => 1e6 + random.Next(50))];
            double[] expected =
            [
                values.Mean(), values.StandardDeviation(),
                values.QuantileCustom(0.025, QuantileDefinition.R7), values.QuantileCustom(0.975, QuantileDefinition.R7),
            ];
            (double mean, double deviation, double low, double high) = Sampling.SampleStatistics.Summarise(values);
            Assert.That(new[] { mean, deviation, low, high }, Is.EqualTo(expected).Within(1e-8));
        }
    }

    private static SampledUncertainty Sample(string text, SolverOptions options = null, int count = Count) =>
        Model.Parse(text).Solve((options ?? new SolverOptions()) with { Samples = count }).Sampled;
}
