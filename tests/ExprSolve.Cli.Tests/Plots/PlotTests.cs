using System.Globalization;
using System.Xml.Linq;
using ExprSolve.Cli.Plots;
using ExprSolve.Testing;
using OxyPlot;

namespace ExprSolve.Cli.Tests.Plots;

public class PlotTests
{
    private static readonly Extent Square = new(-2, 2);

    [TestCase("circuits/tunnel-diodes", "", "9 roots in this window, with proof")]
    [TestCase("chemistry/reactor", "--range T=340:400", "2 roots in this window")]
    [TestCase("chemistry/reactor", "--vary Tcool=290:310:41 --show T", "41 rows solved; 1 jump")]
    [TestCase("chemistry/reactor", "--vary Tcool=290:310:5 --vary feed=0.5,0.6", "feed = 0.6")]
    [TestCase("chemistry/enzyme", "", "substrate")]
    [TestCase("mechanisms/four-bar", "--methods newton,lm", "norm of the residuals")]
    [TestCase("mechanisms/four-bar", "--kind profile --methods newton,lm", "1 model, by evaluations")]
    public void EachKindIsAnSvgThatSaysWhatItShows(string example, string options, string words)
    {
        Run run = Run.Tool(["plot", Repository.PathOf($"examples/{example}.nle"), "-o", "-",
            .. options.Split(' ', StringSplitOptions.RemoveEmptyEntries)]);
        XElement svg = XElement.Parse(run.Out);
        Assert.That((run.Exit, svg.Name.LocalName), Is.EqualTo((0, "svg")));
        Assert.That(svg.Value, Does.Contain(words));
        Assert.That(run.Out, Does.Not.Contain("NaN"));
    }

    [TestCase("sin(x)/x")]
    [TestCase("tan(x) = x")]
    [TestCase("x^2 + 1 = 0")]
    [TestCase("ln(-1 - x^2) = y")]
    [TestCase("温度 < 1; θ >= 温度^2")]
    [TestCase("var x in [1, 1]; var y; x*y = 1e-300")]
    [TestCase("exp(x) = 1e300")]
    public void AwkwardModelIsDrawn(string text)
    {
        Run run = Run.Tool("plot", "-e", text, "-o", "-", "--time-limit", "0.3");
        Assert.That((run.Exit, run.Error, XElement.Parse(run.Out).Name.LocalName), Is.EqualTo((0, "", "svg")));
    }

    [TestCase("x^2 + y^2 = 1", "")]
    [TestCase("x^2 + y^2 = 1; y = x^2", "")]
    [TestCase("x^2 + y^2 = 25; x - y = 1; x >= 0", "")]
    [TestCase("(x - 300)^2 + (y + 40)^2 = 0.01", "")]
    [TestCase("x*x + y*y = 400; y = 19", "")]
    [TestCase("sqrt(x^2 + y^2) = 30", "")]
    [TestCase("x^2 + y^2 = 1", "--range x=-1.5:1.5 --range y=-3:3")]
    public void ACircleIsWholeAndRound(string text, string options)
    {
        Run run = Run.Tool(["plot", "-e", text, "-o", "-", .. options.Split(' ', StringSplitOptions.RemoveEmptyEntries)]);
        XElement curve = XElement.Parse(run.Out).Descendants()
            .First(part => part.Name.LocalName == "polyline" && part.Attribute("points").Value.Length > 1000);
        double[][] points = [.. curve.Attribute("points").Value.Split(' ')
            .Select(point => point.Split(',').Select(number => double.Parse(number, CultureInfo.InvariantCulture)).ToArray())];
        double Middle(int axis) => (points.Min(point => point[axis]) + points.Max(point => point[axis])) / 2;
        double x = Middle(0), y = Middle(1);
        double[] radii = [.. points.Select(point => double.Hypot(point[0] - x, point[1] - y))];

        Assert.That(radii, Has.All.EqualTo(radii[0]).Within(1).Percent);
        Assert.That(points[^1], Is.EqualTo(points[0]).Within(2));
    }

    [TestCase("m", true)]
    [TestCase("s", false)]
    public void OnlyAxesInOneUnitShareAScale(string unit, bool isShared) => Assert.That(
        CurvesPlot.HasOneScale(Model.Parse($"var x [m]; var y [{unit}]; x = 1 [m]; y = 1 [{unit}]").Bound, aspect: 1),
        Is.EqualTo(isShared));

    [TestCase("y = sin(x)", "", "x")]
    [TestCase("h = 5*t^2", "", "t")]
    [TestCase("x = y^2", "", "x")]
    [TestCase("var y, x; y = sin(x)", "", "y")]
    [TestCase("a + b^2 = 1", "--range b=0:1 --range a=0:2", "b")]
    public void TheIndependentUnknownRunsAcross(string text, string options, string across)
    {
        Run run = Run.Tool(["plot", "-e", text, "-o", "-", .. options.Split(' ', StringSplitOptions.RemoveEmptyEntries)]);
        XElement title = XElement.Parse(run.Out).Descendants().Single(part => part.Name.LocalName == "text" && part.Value == across);
        Assert.That(title.ToString(), Does.Not.Contain("rotate"));
    }

    [Test]
    public void FittedCurveRunsAlongAnArrayThatIsMeasuredFromItsFirstValue()
    {
        Model model = Model.Parse("param y = [0, 1, 4, 16]; param t = [5, 6, 7, 9]; for i in 1..4 { y[i] ~ a*(t[i] - t[1])^2 }");
        FitSeries series = new FitSampler(model, [1], new ParseOptions(), new Dictionary<string, Table>()).Sample().Single();
        Assert.That(series.Across, Is.EqualTo("t"));
        Assert.That(series.Curve.Count(point => point.X is > 5 and < 6), Is.GreaterThan(10));
        Assert.That(series.Curve.Select(point => point.Y - Math.Pow(point.X - 5, 2)), Is.All.EqualTo(0).Within(1e-12));
    }

    [Test]
    public void RingHasTwoOutlinesThatRunOppositeWays()
    {
        List<List<Crossing>> outlines = Outlines.Trace(p => Math.Abs(double.Hypot(p.X, p.Y) - 1) - 0.5, Square, Square);
        double[] areas =
            [.. outlines.Select(o => o.Zip([.. o.Skip(1), o[0]], (a, b) => (a.Point.X * b.Point.Y - b.Point.X * a.Point.Y) / 2).Sum())];
        Assert.That(areas, Has.Length.EqualTo(2));
        Assert.That(Math.Abs(areas.Sum()), Is.EqualTo(Math.PI * (1.5 * 1.5 - 0.5 * 0.5)).Within(1e-3));
    }

    [Test]
    public void PolesAndEdgesOfTheDomainAreNotCurves()
    {
        Func<DataPoint, double> f = p => p.Y - 1 / (p.X - 0.123) + 0 * Math.Sqrt(p.X + 1.5);
        DataPoint[] drawn = [.. Outlines.Zeros(Outlines.Trace(f, Square, Square)).Where(point => point.IsDefined())];
        Assert.That(drawn, Has.Length.GreaterThan(100));
        Assert.That(drawn.Select(f), Is.All.EqualTo(0).Within(1e-9));
    }

    [Test]
    public void FittedCurveRunsAlongTheRightArray()
    {
        Model model = Model.Parse("param y = [9, 1, 4]; param other = [5, 6, 7]; param t = [3, 1, 2]; for i in 1..3 { y[i] ~ a*t[i]^2 }");
        FitSeries series = new FitSampler(model, [1], new ParseOptions(), new Dictionary<string, Table>()).Sample().Single();
        Assert.That((series.Name, series.Across), Is.EqualTo(("y", "t")));
        Assert.That(series.Curve.Select(point => point.X).Distinct().Count(), Is.GreaterThan(40));
        Assert.That(series.Curve.Select(point => point.Y - point.X * point.X), Is.All.EqualTo(0).Within(1e-12));
    }

    [Test]
    public void ProfileDividesEachCostByTheBestOnItsProblem()
    {
        const double Failed = double.PositiveInfinity;
        Assert.That(ProfilePlot.Ratios([[2, 6], [8, 4], [Failed, 5], [Failed, Failed]]), Is.EqualTo(new double[][] { [1, 2], [1, 1, 3] }));
    }
}
