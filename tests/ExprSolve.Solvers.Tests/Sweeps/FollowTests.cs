using System.Globalization;
using CsCheck;
using ExprSolve.Testing;

namespace ExprSolve.Solvers.Tests.Sweeps;

/// <summary>Every expected value is a closed form.</summary>
public class FollowTests
{
    // x³ − x = p folds at x = ∓1/√3.
    private static readonly double CubicFold = 2 / Math.Sqrt(27), CubicTurn = 1 / Math.Sqrt(3);

    [Test]
    public void TheFoldsOfAnSCurveDoNotDependOnUnitsOffsetsOrTheRange()
    {
        var cases = Gen.Select(Gen.Double[-12, 12], Gen.Double[-12, 12], Gen.Double[-300, 300], Gen.Double[0, 5], Gen.Double[0, 5]);
        foreach ((double logX, double logP, double offset, double before, double after) in cases.Cases(60))
        {
            double a = Math.Pow(10, logX), b = Math.Pow(10, logP), from = -Math.Pow(10, before);
            string text = string.Create(CultureInfo.InvariantCulture,
                $"let z = x/{a} - ({offset}); var x start {a * (offset + Math.Cbrt(from) - 0.3)}; z^3 - z = p/{b}");
            SolutionCurve curve = Follow(text, b * from, b * Math.Pow(10, after));
            string place = $"{text} from {from} to 10^{after}: {curve.Message}";

            Assert.That(curve.End, Is.EqualTo(CurveEnd.Range), place);
            IEnumerable<double> folds = curve.Events.Select(fold => fold.ParameterValue / b);
            Assert.That(folds, Is.EqualTo(new[] { CubicFold, -CubicFold }).Within(1e-12), place);
            Assert.That(
                curve.Events.Select(fold => fold["x"] / a - offset), Is.EqualTo(new[] { -CubicTurn, CubicTurn }).Within(1e-8), place);
            Assert.That(curve.Points.Select(point => point["x"]), Is.Ordered, place);
        }
    }

    [TestCase("x^2 = p; var x start 1", 1, -1, CurveEnd.Range, 1, "F0")]
    [TestCase("x^2 + p^2 = 1", 0, 2, CurveEnd.Range, 0, "F1")]
    [TestCase("x^2 + p^2 = 1", -1, 1, CurveEnd.Closed, -1, "F-1 F1")]
    [TestCase("x^2 + p^2 = 1", -2, 2, CurveEnd.Closed, 0, "F1 F-1")]
    [TestCase("x^2 + p^2 = 1; var x start 1", 0, 0.999999, CurveEnd.Range, 0.999999, "")]
    [TestCase("x^2 = p - 0.5", -1, 1, CurveEnd.Range, 1, "F0.5")]
    [TestCase("x^3 = p", -1, 1, CurveEnd.Range, 1, "")]
    [TestCase("x^5 = p", -1, 2, CurveEnd.Range, 2, "")]
    [TestCase("x^4 = p; var x start 1", 1, -1, CurveEnd.Range, 1, "F0")]
    [TestCase("x = p^2; y = x - p^2; z = y", 0, 1, CurveEnd.Range, 1, "")]
    [TestCase("x = p*sin(x); var x start 0", 0, 2, CurveEnd.Range, 2, "B1")]
    [TestCase("x = p*sin(x); var x start 0", 0, 1, CurveEnd.Range, 1, "")]
    [TestCase("x = p*sin(x); var x start 2", 2, 0, CurveEnd.Range, 2, "B1")]
    [TestCase("(x - exp(p))*(x + p^2 - 0.25 - exp(0.5)) = 0; var x start 0.3", 0, 1, CurveEnd.Range, 1, "B0.5")]
    [TestCase("x*(x - p) = 1e-8; var x start 0.01", -1, 1, CurveEnd.Range, 1, "")]
    [TestCase("(x - 1)/(p - 0.3) = 0", 0, 1, CurveEnd.Range, 1, "")]
    [TestCase("x = abs(p - 0.3)", -1, 1, CurveEnd.Range, 1, "")]
    [TestCase("x = max(p, 0)", -1, 1, CurveEnd.Range, 1, "")]
    [TestCase("abs(x) + p = 0.7; var x start 1", 0, 1, CurveEnd.Range, 0, "F0.7")]
    [TestCase("x = tanh(1000p)", -1, 1, CurveEnd.Range, 1, "")]
    [TestCase("ln(x) = 40p", -1, 1, CurveEnd.Range, 1, "")]
    [TestCase("ln(x) = -40p", 0, 1, CurveEnd.Range, 1, "")]
    [TestCase("x = sqrt(p)", 1, 0, CurveEnd.Range, 0, "")]
    [TestCase("x = sqrt(p)", 0, 1, CurveEnd.Range, 1, "")]
    [TestCase("var x in [0, 2]; x = exp(p)", 0, 1, CurveEnd.Bound, 0.6931471805599453, "")]
    [TestCase("var x in [0, 2]; x = -p", 0, 1, CurveEnd.Bound, 0, "")]
    [TestCase("var x in [p, 9]; x^2 = 4", 0, 3, CurveEnd.Bound, 2, "")]
    [TestCase("x = 2p; x^2 + p^2 <= 5; x <= 2.01", 0, 3, CurveEnd.Inequality, 1, "")]
    [TestCase("x = 2p; x < 1", 0, 3, CurveEnd.Inequality, 0.5, "")]
    [TestCase("x = sqrt(1 - p)", 0, 3, CurveEnd.Domain, 1, "")]
    [TestCase("sqrt(x) = p", 1, -1, CurveEnd.Domain, 0, "")]
    [TestCase("x*(p - 0.3) = 1", 0, 1, CurveEnd.Asymptote, 0.3, "")]
    [TestCase("x = p*exp(x); var x start 0", 0, 1, CurveEnd.Asymptote, 0, "F0.36787944")]
    [TestCase("x = (p - 0.3)*exp(x); var x start 0", 0.2, 1, CurveEnd.Asymptote, 0.3, "F0.66787944")]
    [TestCase("x*abs(x) = p", 0, 1, CurveEnd.Range, 1, "")]
    [TestCase("x^3 = p", 0, 1, CurveEnd.Range, 1, "")]
    [TestCase("x^3 = -p", 0, 1, CurveEnd.Range, 1, "")]
    [TestCase("x*abs(x) = p", -1, 1, CurveEnd.Range, 1, "")]
    [TestCase("x = floor(p)", 0.5, 2, CurveEnd.Stalled, 1, "")]
    [TestCase("x = 1e-300*exp(p)", 0, 1000, CurveEnd.Stalled, 709.782712893384, "")]
    [TestCase("p = 1e-14*(exp(x/0.026) - 1)", 0, 0.01, CurveEnd.Range, 0.01, "")]
    [TestCase("p = 1e-14*(exp(x/2.6e-14) - 1)", 0, 0.01, CurveEnd.Range, 0.01, "")]
    [TestCase("var x start 0.7; p = 1e-12*(exp(x/0.026) - 1) - 1e-3*exp(-(x + 5.1)/0.026)", 0.01, -0.01, CurveEnd.Range, -0.01, "")]
    [TestCase("var x start 0.7; p = 1e-12*(exp(x/0.026) - 1) - 1e-3*exp(-(x + 75)/0.026)", 0.01, -0.01, CurveEnd.Range, -0.01, "")]
    [TestCase("var x start 0.7; p = 1e-12*(exp(x/0.026) - 1)", 0.01, -0.01, CurveEnd.Asymptote, 0, "")]
    [TestCase("var x start 0; p = tanh(x) + exp(x - 100)", 0, 2, CurveEnd.Range, 2, "")]
    [TestCase("var x start 0; p = tanh(x) + 1e-15*x", 0, 2, CurveEnd.Range, 2, "")]
    [TestCase("var x start 0; p = tanh(x)", 0, 2, CurveEnd.Asymptote, 1, "")]
    public void FindsTheEventsAndSaysHowItEnds(string text, double from, double to, CurveEnd end, double last, string events)
    {
        SolutionCurve curve = Follow(text, from, to);
        IEnumerable<string> found = curve.Events.Select(
            point => point.Event.ToString()[0] + (Math.Round(point.ParameterValue, 8) + 0.0).ToString(CultureInfo.InvariantCulture));

        Assert.That((curve.End, string.Join(' ', found)), Is.EqualTo((end, events)), curve.Message);
        Assert.That(curve.Points[^1].ParameterValue, Is.EqualTo(last).Within(1e-5), curve.Message);
        Assert.That(curve.Points, Has.Count.LessThan(1000));
    }

    [Test]
    public void ANarrowGapBetweenBranchesIsNotLeapt([Values(1e-3, 1e-6, 1e-9)] double gap)
    {
        SolutionCurve curve = Follow(string.Create(CultureInfo.InvariantCulture, $"var x start 0; x^3 - p*x = {gap}"), -1, 1);
        Assert.That(curve.Events, Is.Empty);
        Assert.That(curve.Points[^1]["x"], Is.EqualTo(1).Within(gap));
    }

    [Test]
    public void ACuspEndsTheCurveAndIsItsOnlySpecialPlace()
    {
        SolutionCurve curve = Follow("x^2 = p^3; var x start 1", 1, -1);
        Assert.That(curve.End, Is.EqualTo(CurveEnd.Stalled));
        Assert.That(curve.Events.Append(curve.Points[^1]).Select(point => point.ParameterValue), Has.All.EqualTo(0).Within(1e-5));
    }

    [Test]
    public void ParallelBranchesAreKeptApart() => Assert.That(
        Follow("var x start 0.4; sin(x - p^2) = 0.5", 0, 30).Points.Select(point => point["x"] - Math.Pow(point.ParameterValue, 2)),
        Has.All.EqualTo(Math.PI / 6).Within(1e-10));

    [Test]
    public void EveryFoldOfAWaveIsFound() => Assert.That(
        Follow("var x start 0; x + 2*sin(x) = p", 0, 60).Events.Select(fold => Math.Cos(fold["x"])),
        Is.EqualTo(Enumerable.Repeat(-0.5, 18)).Within(1e-10));

    // The straight rod buckles at each eigenvalue of the second difference. The sizes take the dense, the band and the sparse LU.
    [TestCase(8, 1)]
    [TestCase(60, 1)]
    [TestCase(60, 7)]
    public void ARodHasABranchPointAtEachEigenvalue(int n, int stride)
    {
        string text = $$"""
            var u[0..{{n}}-1] start 0
            let at(i) = if i < 0 or i >= {{n}} then 0 else u[mod({{stride}}*i, {{n}})]
            for i in 0..{{n}}-1 { (at(i-1) - 2*at(i) + at(i+1))*({{n}} + 1)^2 + p*sin(at(i)) = 0 }
            """;
        double[] loads = [.. Enumerable.Range(1, 3).Select(k => Math.Pow(2 * (n + 1) * Math.Sin(k * Math.PI / (2 * (n + 1))), 2))];
        SolutionCurve curve = Follow(text, 0, 100);
        Assert.That(curve.Events.Select(point => point.Event), Has.All.EqualTo(CurveEvent.Branch));
        Assert.That(curve.Events.Select(point => point.ParameterValue), Is.EqualTo(loads).Within(1e-7));
    }

    // The limit of a fine mesh is 3.5138307191, and the error of central differences falls as h², which two meshes remove.
    [Test]
    public void BratusFoldExtrapolatesToItsKnownValue()
    {
        static double FoldOf(int n) => Follow($$"""
            var u[0..{{n}}] in [0, 3] start 0; u[0] = 0; u[{{n}}] = 0
            for i in 1..{{n}}-1 { u[i-1] - 2*u[i] + u[i+1] + p*exp(u[i])/{{n}}^2 = 0 }
            """, 0, 4).Events.Single().ParameterValue;

        Assert.That((4 * FoldOf(200) - FoldOf(100)) / 3, Is.EqualTo(3.5138307191).Within(2e-8));
    }

    // Far from the wall the shear is all rounding error. The flow separates at β = −0.19884 (Hartree), which this mesh misses by 2e-4.
    [Test]
    public void FalknerAndSkansBoundaryLayerIsFollowedRoundItsFold()
    {
        SolutionCurve curve = Follow("""
            param n = 100; param h = 10/n
            var f[i in 0..n] start i*h; var u[i in 0..n] start tanh(i*h/2); var w[0..n] start 0
            f[0] = 0; u[0] = 0; u[n] = 1; w[0] >= -0.05
            for i in 1..n {
                f[i] - f[i-1] = h*(u[i] + u[i-1])/2; u[i] - u[i-1] = h*(w[i] + w[i-1])/2
                (w[i] - w[i-1])/h + (f[i] + f[i-1])*(w[i] + w[i-1])/4 + p*(1 - ((u[i] + u[i-1])/2)^2) = 0
            }
            """, 0, -0.3);
        Assert.That(curve.End, Is.EqualTo(CurveEnd.Inequality), curve.Message);
        Assert.That(curve.Events.Single().ParameterValue, Is.EqualTo(-0.19884).Within(5e-4));
    }

    // The output falls to a nanovolt, where the lower transistor's current is the difference of two nearly equal squares.
    [Test]
    public void AnUnknownMayDieAwayIntoTheRoundingOfItsEquation()
    {
        SolutionCurve curve = Follow("""
            let f(g, d) = ln(1 + exp((g - 0.5)/0.07))^2 - ln(1 + exp((g - 0.5 - d)/0.07))^2
            var x start 1.8; f(p, x)*(1 + 0.05*x) = f(1.8 - p, 1.8 - x)*(1 + 0.05*(1.8 - x))
            """, 0, 1.8);
        Assert.That(curve.End, Is.EqualTo(CurveEnd.Range), curve.Message);
        double leak = 1.09 * Math.Pow(Math.Log(1 + Math.Exp(-0.5 / 0.07)), 2), conductance = 2 * 1.3 / (0.07 * 0.07);
        Assert.That(curve.Points[^1]["x"], Is.EqualTo(leak / conductance).Within(0.01).Percent);
    }

    [Test]
    public void LimitsKeepThePointsSoFar()
    {
        Model model = Model.Parse("param p = 0; param q = 2p; x = q");
        using var stop = new CancellationTokenSource();
        var options = new FollowOptions { Solver = new() { Show = ["q", "p"] }, MaxPoints = 5 };
        SolutionCurve few = model.Follow("p", 0, 1, options);
        SolutionCurve stopped = model.Follow("p", 0, 1, new() { Progress = new Canceller(stop) }, stop.Token);

        Assert.That((few.End, few.Points.Count, stopped.End, stopped.Points.Count), Is.EqualTo((CurveEnd.Limit, 5, CurveEnd.Limit, 1)));
        Assert.That(few.Names, Is.EqualTo(new[] { "p", "x", "q" }));
        Assert.That(few.Points.Select(point => point["q"]), Is.EqualTo(few.Points.Select(point => 2 * point.ParameterValue)));
    }

    [Test]
    public void CancellingStopsALongIntegralOnTheCurve()
    {
        using var stop = new CancellationTokenSource();
        double afterStop = 0;
        var probe = new HostFunction("probe", Probe, derivative: _ => 1);
        Model model = Model.Parse("param p = 0; var x start 0; probe(x) = p", new() { Functions = [probe] });
        model.Follow("p", 0, 1, new(), stop.Token);
        Assert.That(afterStop, Is.NaN);

        double Probe(double x)
        {
            if (x is > 0.3 and < 0.7 && !stop.IsCancellationRequested)
            {
                stop.Cancel();
                afterStop = Formula.Parse("integral(t in 0..10000, sin(t))").Evaluate();
            }

            return x;
        }
    }

    [Test]
    public void AModelWithNoSolutionHasNoCurve() => Assert.That(Follow("x^2 + p^2 = -1", 0, 1).End, Is.EqualTo(CurveEnd.NoStart));

    private static SolutionCurve Follow(string text, double from, double to) => Model.Parse("param p = 0\n" + text).Follow("p", from, to);

    private sealed class Canceller(CancellationTokenSource source) : IProgress<CurvePoint>
    {
        public void Report(CurvePoint value) => source.Cancel();
    }
}
