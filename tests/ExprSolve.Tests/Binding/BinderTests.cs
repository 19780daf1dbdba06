using ExprSolve.Binding;
using ExprSolve.Graph;
using ExprSolve.Tests.Syntax;

namespace ExprSolve.Tests.Binding;

public class BinderTests
{
    [Test]
    public void UnknownsAreTheDeclaredNamesAndThenTheOthersByFirstUse()
    {
        Model model =
            Model.Parse("z + k = b; let k = y; var u[i in 0..m, j in 1..2], b; param m = 1; var t[i in 1..3, j in 1..i where j != 2]");
        Assert.That(string.Join(' ', model.Unknowns), Is.EqualTo("u[0,1] u[0,2] u[1,1] u[1,2] b t[1,1] t[2,1] t[3,1] t[3,3] z y"));
        Assert.That(model.Unknowns.Select(model.Bound.UnknownNames.IndexOf), Is.EqualTo(Enumerable.Range(0, 11)));
        Assert.That(model.Bound.UnknownNames.IndexOf("t[2, 2]"), Is.EqualTo(-1));
    }

    [Test]
    public void RowsKeepTheirLabelsLinesAndText()
    {
        Model model = Model.Parse("x = 1\nband: 0 <= x < 2\nfor i in 2..2, j in -1..0 {\n heat: x ~ i*j }");
        Assert.That(model.Relations.Select(row => (row.Label, row.Line, row.Kind, row.ToString())), Is.EqualTo(new[]
        {
            (null, 1, RelationKind.Equal, "x = 1"),
            ("band", 2, RelationKind.LessOrEqual, "0 <= x"),
            ("band", 2, RelationKind.Less, "x < 2"),
            ("heat[2,-1]", 4, RelationKind.Fit, "x ~ i*j"),
            ("heat[2,0]", 4, RelationKind.Fit, "x ~ i*j"),
        }));
    }

    [Test]
    public void BoundsAndStartsApplyToEveryNameAndElement()
    {
        Evaluator evaluator =
            Model.Parse("param h = 0.5; var a, b in [0, inf]; var u[i in 1..2] start i*h in [-i, 3]; a = b").Compile().CreateEvaluator();
        double[] lower = new double[4], upper = new double[4], start = new double[4];
        evaluator.GetBounds(lower, upper);
        evaluator.GetStart(start);
        Assert.That(lower, Is.EqualTo(new[] { 0.0, 0, -1, -2 }));
        Assert.That(upper, Is.EqualTo(new[] { double.PositiveInfinity, double.PositiveInfinity, 3, 3 }));
        Assert.That(start, Is.EqualTo(new[] { double.NaN, double.NaN, 0.5, 1 }));
    }

    [TestCase("var x[1..3]; for i in 1..3 { (if i > 1 then x[i-1] else 0) = 0 }", new[] { 0.0, 2, 3 })]
    [TestCase("var x[1..2]; for i in 1..2 { (if i > 1 and x[i-1] > 0 then 1 else 9) = 0 }", new[] { 9.0, 1 })]
    [TestCase("var x[1..2]; for i in 1..2 { (if x[1] > 0 and i > 1 then x[i-1] else 9) = 0 }", new[] { 9.0, 2 })]
    [TestCase("var x[1..2]; let at(k) = if k < 1 then 0 else x[k]; at(0) + at(2) = 0", new[] { 3.0 })]
    [TestCase("param first = [1, 3]; param to = [2, 3, 1]; var v[1..3]; sum(k in first[1]..first[2] - 1, v[to[k]]) = 0", new[] { 8.0 })]
    [TestCase("param m = [[1, 2, 3], [4, 5, 6]]; param z[i in 0..1] = [7, 8]; m[2, 1] + z[0] + count(m) = 0", new[] { 17.0 })]
    [TestCase("let f[i in 1..10] = if i < 3 then 1 else f[i-1] + f[i-2]; f[10] = 0", new[] { 55.0 })]
    [TestCase("param i = 100; let g(a) = a + i; for i in 1..1 { g(i) = 0 }", new[] { 101.0 })]
    [TestCase("let sin(t) = 2*t; sin(x) = 0", new[] { 4.0 })]
    public void DefinitionsExpandToTheirValues(string text, double[] expected) =>
        Assert.That(Model.Parse(text).AtPrimes(), Is.EqualTo(expected));

    [TestCase("0*ln(-x) = 0")]
    [TestCase("ln(-x) - ln(-x) = 0")]
    [TestCase("ln(-x)^0 = 1")]
    [TestCase("(-8)^0.5*0 + x = 2")]
    [TestCase("(if ln(-x) > 0 and 1 > 2 then 1 else 0) = 0")]
    [TestCase("(if ln(-1) > 0 then 0 else 0) + x = 2")]
    public void NoSimplificationHidesAnUndefinedValue(string text) => Assert.That(Model.Parse(text).AtPrimes()[0], Is.NaN);

    [TestCase("0.5", true)]
    [TestCase("1e22", true)]
    [TestCase("0.1", false)]
    [TestCase("-1e23", false)]
    [TestCase("pi", false)]
    public void AConstantKnowsWhetherItWasRounded(string text, bool isExact)
    {
        BoundModel bound = Formula.Parse(text).Bound;
        Assert.That(bound.Graph[bound.Relations[0].Residual] is { Op: Op.Constant } node && node.IsExact == isExact);
    }

    [Test]
    public void OnlyParamsThatShapeTheModelAreStructural()
    {
        Model model = Model.Parse("""
            param half = 1; param n = 2*half; param h = 1/n; param pick = [2, 1]; param mode = 0; param level = 3
            param skip = 5; param k = 1
            var x[1..n] start h
            let at(j) = x[j]
            x[pick[1]] + at(k) = if mode == 0 then h else 0
            for i in 1..2 where i != skip { x[i] = if x[i] > level then 1 else 0 }
            """);
        Assert.That(
            model.Parameters.Where((_, index) => model.Bound.Parameters[index].IsStructural),
            Is.EqualTo(new[] { "half", "n", "pick[1]", "mode", "skip", "k" }));
        Assert.That(model.Parameters.Where((_, index) => model.Bound.Parameters[index] is { IsStructural: true, IsWhole: false }).Single(),
            Is.EqualTo("mode"));
    }

    [Test]
    public void NewParamValuesRebindTheText()
    {
        Model model = Model.Parse("param n = 1; param w[i in 1..n] = i; param s = 10*n; for i in 1..n { x = w[i] + s }");
        Model larger = model.WithParameters(new Dictionary<string, double> { ["w[2]"] = 7, ["n"] = 3, ["w"] = 5 });
        Assert.That(larger.Residuals(0), Is.EqualTo(new[] { -35.0, -37, -35 }));
        Assert.That(larger.WithParameters(new Dictionary<string, double> { ["w"] = 1 }).Residuals(0),
            Is.EqualTo(new[] { -31.0, -31, -31 }));
        Assert.That(model.Residuals(0), Is.EqualTo(new[] { -11.0 }));
    }

    [TestCase("rte", "Did you mean 'rate'?")]
    [TestCase("x", "is an unknown")]
    [TestCase("w[3]", "w runs from w[1] to w[2]")]
    public void SettingWhatIsNoParamIsAnError(string name, string words)
    {
        var options = new ParseOptions { Parameters = new Dictionary<string, double> { [name] = 1 } };
        Assert.That(Reading.Diagnostics("param rate = 1; param w = [1, 2]; x = rate", options).Single().Message, Does.Contain(words));
    }

    [Test]
    public void AHostAddsConstantsAndFunctionsThatTheTextCanHide()
    {
        var options = new ParseOptions
        {
            Constants = new Dictionary<string, double> { ["g"] = 9.5, ["c"] = 1 },
            Functions = [new HostFunction("twice", t => 2 * t)],
        };
        Model model = Model.Parse("param c = 4; var x[1..twice(1)]; Twice(x[2]) = g + c", options);
        Assert.That(model.AtPrimes(), Is.EqualTo(new[] { -7.5 }));
        Reading.AssertOne("x = «twice(1, 2)»", 302, "1 argument", options);
    }

    [Test]
    public void ANodeKnowsWhereItWasWritten()
    {
        BoundModel bound = Model.Parse("param p = 2; var y[1..2]; let k = 1 + ln(y[1] - p)\nk*y[2] = 1").Bound;
        string TextOf(Op op) =>
            bound.Source.Quote(bound.SpanOf(Enumerable.Range(0, bound.Graph.Count).First(id => bound.Graph[id].Op == op)));
        Assert.That(new[] { Op.Ln, Op.Multiply, Op.Parameter, Op.Variable }.Select(TextOf),
            Is.EqualTo(new[] { "ln(y[1] - p)", "k*y[2]", "p", "y" }));
    }

    [Test]
    public void ATableGivesCellsIndicesAndItsSizeAndIsReadOnce()
    {
        var tables = new OneTable(("Flow rate (m³/s)", [10, 20]), ("start", [2, 1]), ("T (K)", [1, 2]), ("t (s)", [100, 200]));
        Model model = Model.Parse(
            "param p = 0; data o = \"a\"; var x[1..count(o)]\n" +
            "for i in 1..count(o.t) { x[o.start[i]] ~ o.flow_rate[i] + o.t[i] + o.\"T (K)\"[i] + p }",
            new ParseOptions { Tables = tables });
        Assert.That(model.WithParameters(new Dictionary<string, double> { ["p"] = 1 }).AtPrimes(), Is.EqualTo(new[] { -109.0, -221 }));
        Assert.That(tables.TimesOpened, Is.EqualTo(1));
    }

    [TestCase("x = «o.levl[1]»", 401, "Did you mean 'level'?")]
    [TestCase("x = «o.p[1]»", 401, "more than one column")]
    [TestCase("x = «o.level[3]»", 307, "2 rows")]
    [TestCase("for i in 1..2 { x = «o.level[i]» }", 402, "Row 2 of the column 'level'")]
    [TestCase("x = «o[1]»", 303, "o.column[i]")]
    public void AMisusedTableIsAnError(string marked, int code, string words) => Reading.AssertOne(
        "data o = \"a\"; " + marked, code, words,
        new ParseOptions { Tables = new OneTable(("level", [1, double.NaN]), ("p (bar)", [1, 2]), ("p (Pa)", [1, 2])) });
}
