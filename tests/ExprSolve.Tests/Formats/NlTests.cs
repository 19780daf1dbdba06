using ExprSolve.Tests.Syntax;

namespace ExprSolve.Tests.Formats;

public class NlTests
{
    // With d = 3·x2 + x1², the rows are  x1·d − x2 = 7,  −1 ≤ x1 + x2 + 4 ≤ 20,  2·x1 ≥ 1,  and a free one.
    public const string Sample = """
        g3 1 1 0	# problem sample
         2 4 1 1 1	# vars, constraints, objectives, ranges, eqns
         2 0
         0 0
         2 0 0
         0 0 0 1
         0 0 0 0 0	# discrete variables
         3 0	# nonzeros
         0 0
         0 1 0 0 0	# common exprs
        V2 1 0
        1 3
        o5
        v0
        n2
        C0
        o2
        v0
        v2
        C1
        o54
        3
        v0
        v1
        n4
        C2
        n0
        C3
        v1
        O0 0
        n0
        x1
        1 0.25
        r
        4 7
        0 -1 20
        2 1
        3
        b
        2 -5
        0 0 1e+30
        k1
        2
        J0 2
        0 0
        1 -1
        J2 1
        0 2
        """;

    [Test]
    public void EverySegmentArrives()
    {
        Model model = Reading.Load(Sample, "a.nl");
        Assert.That(model.AtPrimes(), Is.EqualTo(new[] { 16.0, -10, -11, -3 }));
        Assert.That(model.Relations.Select(row => row.Line), Is.EqualTo(new[] { 16, 20, 20, 26 }));
        Assert.That(model.Bound.Source.Text,
            Does.Contain("var x1 in [-5, inf]\n").And.Contain("start 0.25\n").And.Contain("x1*d1 - x2 = 7"));
        Assert.That(Model.Parse(model.Bound.Source.Text).AtPrimes(), Is.EqualTo(model.AtPrimes()));
    }

    [TestCase("o1 v0 v1", -1)]
    [TestCase("o3 v1 v0", 1.5)]
    [TestCase("o5 n-2 v0", 4)]
    [TestCase("o16 o5 v0 n2", -4)]
    [TestCase("o0 v0 o2 n-2 v1", -4)]
    [TestCase("o4 n-7 v1", -1)]
    [TestCase("o55 n-7 v0", -3)]
    [TestCase("o6 v0 v1", 0)]
    [TestCase("o11 3 v1 v0 s5", 2)]
    [TestCase("o12 3 v1 v0 l5", 5)]
    [TestCase("o35 o21 o29 v1 v0 o34 o24 v0 v1 n10 n20", 10)]
    [TestCase("o35 o20 o28 v0 v1 o22 v1 v0 n10 n20", 20)]
    [TestCase("o48 v0 v1", 0.5880026035475675)]
    [TestCase("o37 v0", 0.9640275800758169)]
    [TestCase("o38 v0", -2.185039863261519)]
    [TestCase("o39 v0", 1.4142135623730951)]
    [TestCase("o40 v0", 3.626860407847019)]
    [TestCase("o41 v0", 0.9092974268256817)]
    [TestCase("o42 v0", 0.3010299956639812)]
    [TestCase("o43 v0", 0.6931471805599453)]
    [TestCase("o44 v0", 7.38905609893065)]
    [TestCase("o45 v0", 3.7621956910836314)]
    [TestCase("o46 v0", -0.4161468365471424)]
    [TestCase("o47 n0.5", 0.5493061443340548)]
    [TestCase("o49 v0", 1.1071487177940904)]
    [TestCase("o50 v0", 1.4436354751788103)]
    [TestCase("o51 n0.5", 0.5235987755982989)]
    [TestCase("o52 v0", 1.3169578969248166)]
    [TestCase("o53 n0.5", 1.0471975511965979)]
    [TestCase("o58 o3 n-7 v0 n0", -3)]
    [TestCase("o59 3 o22 v0 v1 o22 v1 v0 n5", 2)]
    [TestCase("o60 4 v0 n2 v1 o1 v1 n1", 2)]
    [TestCase("o35 o62 n1 o59 2 o22 v0 v1 n1 n10 n20", 10)]
    [TestCase("o35 o63 n1 o59 2 o22 v0 v1 n1 n10 n20", 20)]
    [TestCase("o35 o66 n2 o59 2 o22 v0 v1 n1 n10 n20", 10)]
    [TestCase("o35 o67 n3 o59 2 o22 v0 v1 n1 n10 n20", 10)]
    [TestCase("o35 o68 n2 o59 2 o22 v0 v1 n1 n10 n20", 20)]
    [TestCase("o35 o69 n2 o59 2 o22 v0 v1 n1 n10 n20", 20)]
    [TestCase("o35 o70 3 o22 v0 v1 n1 o29 v0 v1 n10 n20", 20)]
    [TestCase("o35 o71 3 o29 v0 v1 n0 o22 v0 v1 n10 n20", 10)]
    [TestCase("o35 o72 o22 v0 v1 o24 v0 v1 n1 n10 n20", 20)]
    [TestCase("o35 o73 o22 v0 v1 n7 n10 n20", 10)]
    [TestCase("o79 v0", 0.8807970779778823)]
    [TestCase("o80 n-4 n0.5", -2)]
    public void EachOperatorHasItsMeaning(string nodes, double expected) =>
        Assert.That(WithFirstRow(nodes.Replace(' ', '\n')).AtPrimes()[0] + 10, Is.EqualTo(expected).Within(1e-14));

    // The slopes are 5, -3, 1 and 4, and they change at -4, -1 and 2. The value is the integral of the slope from 0.
    [TestCase(-6, -2)]
    [TestCase(-4, 8)]
    [TestCase(-2, 2)]
    [TestCase(0, 0)]
    [TestCase(1.5, 1.5)]
    [TestCase(3, 6)]
    public void APiecewiseLinearTermPassesThroughZero(double x, double expected) =>
        Assert.That(WithFirstRow("o64 4 n5 n-4 n-3 n-1 n1 n2 n4 v0".Replace(' ', '\n')).Residuals(x, 0)[0] + 7, Is.EqualTo(expected));

    [TestCase("0", 1)]
    [TestCase("1", -1)]
    public void AnObjectiveIsItsExpressionPlusItsLinearPart(string sense, double sign)
    {
        Model model = Reading.Load(Sample.Replace("O0 0\nn0", $"O0 {sense}\no16\nv2") + "\nG0 1\n0 10", "a.nl");
        Assert.That(model.Relations[^1].Kind, Is.EqualTo(RelationKind.Objective));
        Assert.That(model.AtPrimes(), Is.EqualTo(new[] { 16.0, -10, -11, -3, sign * 7 }));
        Assert.That(Model.Parse(model.Bound.Source.Text).AtPrimes(), Is.EqualTo(model.AtPrimes()));
    }

    [TestCase("g3 1 1 0", "g")]
    [TestCase(" 2 4 1 1 1", " 2 4 1")]
    [TestCase(" 2 4 1 1 1", " 2 4 1 0 -1")]
    [TestCase(" 0 0 0 1\n", " 0 0\n")]
    public void AnOlderHeaderIsRead(string original, string replacement) =>
        Assert.That(Reading.Load(Sample.Replace(original, replacement), "a.nl").AtPrimes(), Is.EqualTo(new[] { 16.0, -10, -11, -3 }));

    [Test]
    public void OfSeveralObjectivesTheFirstIsTakenAndTheOthersAreKeptAsComments()
    {
        Model model = Model.Load(Testing.Repository.PathOf("tests/Shared/Ampl/linear.nl"));
        Assert.That(model.AtPrimes()[^1], Is.EqualTo(-21));
        Assert.That(model.Bound.Source.Text, Does.Contain("\nmaximize 3*x1 + 5*x2\n# minimize x1 - x2\n"));
        Assert.That(model.Warnings.Single().Message, Does.Contain("2 objectives"));
    }

    [Test]
    public void ALogicalConstraintIsReadOnlyIfItIsComparisonsThatAllHold()
    {
        static string With(string nodes) => Sample.Replace(" 2 4 1 1 1", " 2 4 1 1 1 1") + "\nL0\n" + nodes.Replace(' ', '\n');
        Model model = Reading.Load(With("o21 o28 v0 n7 o70 2 o24 v0 v1 o22 o35 o22 v0 v1 n1 n9 v1"), "a.nl");
        Assert.That(model.Relations.Skip(4).Select(row => row.Kind),
            Is.EqualTo(new[] { RelationKind.LessOrEqual, RelationKind.Equal, RelationKind.Less }));
        Assert.That(model.AtPrimes()[4..], Is.EqualTo(new[] { 5.0, -1, -2 }));
        Assert.That(Reading.LoadDiagnostics(With("o20 o28 v0 n7 o24 v0 v1"), "a.nl").Single().Message, Does.Contain("logical constraint"));
    }

    [Test]
    public void ALongChainOfDefinedVariablesAndALongSumLoad()
    {
        const int Length = 20_000;
        string chain = string.Concat(Enumerable.Range(3, Length).Select(k => $"V{k} 0 0\no0\nv{k - 1}\nn1\n"));
        string sum = $"o54\n{Length}" + string.Concat(Enumerable.Range(3, Length).Select(k => $"\nv{k}"));
        string text = Sample.Replace(" 0 1 0 0 0\t", $" 0 {Length + 1} 0 0 0\t").Replace("C0\no2\nv0\nv2", $"{chain}C0\n{sum}");
        Assert.That(Reading.Load(text, "a.nl").AtPrimes()[0] + 10, Is.EqualTo(13.0 * Length + Length * (Length + 1) / 2));
    }

    [Test]
    public void AnExpressionDeeperThanTheLanguageAllowsStillLoads() =>
        Assert.That(WithFirstRow(Reading.Repeat("o15\n", 5000) + "v0").AtPrimes()[0], Is.EqualTo(-8));

    [TestCase("g3 1 1 0", "h3 1 1 0", "64 bits")]
    [TestCase(" 0 0 0 0 0\t", " 0 1 0 0 0\t", "integer")]
    [TestCase("O0 0\nn0\n", "", "lacks an objective")]
    [TestCase(" 3 0\t", " 3 1\t", "linear terms")]
    [TestCase("o54\n3", "o57", "round")]
    [TestCase("o54", "o74", "alldiff")]
    [TestCase("o54\n3", "o58", "trunc")]
    [TestCase("o54", "o99", "o99")]
    [TestCase("4 7", "5 1 1", "complementarity")]
    [TestCase("V2", "F0 0 1 steam\nV2", "imported function")]
    [TestCase("V2", "S0 1 sosno\n0 1\nV2", "special ordered set")]
    [TestCase("V2", "S0 1 priority\n0 1\nV2", "'priority'")]
    [TestCase("o54\n3", "o64\n2\nn1", "piecewise-linear")]
    [TestCase("\nJ2 1\n0 2", "", "linear terms")]
    [TestCase("n4", "n4 000", "a field too many")]
    [TestCase("4 7", "4 7 8", "a field too many")]
    [TestCase("C3", "C2\nn5\nC3", "a second time")]
    [TestCase("v2", "v3", "not defined")]
    [TestCase(" 2 4 1", " 2000000000 4 1", "more than the file can hold")]
    public void WhatCannotBeReadIsNamed(string original, string replacement, string words) =>
        Assert.That(Reading.LoadDiagnostics(Sample.Replace(original, replacement), "a.nl").Single().Message, Does.Contain(words));

    [Test]
    public void NamesComeFromTheFilesBesideIt()
    {
        string folder = Directory.CreateTempSubdirectory().FullName, path = Path.Combine(folder, "a.nl");
        try
        {
            File.WriteAllText(path, WithNameLengths("4 13"));
            File.WriteAllText(Path.ChangeExtension(path, "col"), "flow['a b',2]\r\nflow_a_b_2\r\n");
            File.WriteAllText(Path.ChangeExtension(path, "row"), "sum\nc[1]\nc[2]\nfree\ncost\n");
            Model model = Model.Load(path);
            Assert.That(model.Unknowns, Is.EqualTo(new[] { "flow['a b',2]", "flow_a_b_2" }));
            Assert.That(model.Relations.Select(row => row.Label), Is.EqualTo(new[] { "sum", "c[1]", "c[1]", "c[2]" }));
            Assert.That(Model.Parse(model.Bound.Source.Text).AtPrimes(), Is.EqualTo(new[] { 16.0, -10, -11, -3 }));

            File.WriteAllText(Path.ChangeExtension(path, "col"), "only\n");
            Assert.That(Assert.Throws<ModelException>(() => Model.Load(path))!.Message, Does.Contain(".col"));
        }
        finally
        {
            Directory.Delete(folder, recursive: true);
        }
    }

    [TestCase("0 0", Description = "It was written with no names")]
    [TestCase("3 3", Description = "Its names were shorter")]
    public void NamesThatTheHeaderDisownsAreNotUsed(string lengths)
    {
        string folder = Directory.CreateTempSubdirectory().FullName, path = Path.Combine(folder, "a.nl");
        try
        {
            File.WriteAllText(path, WithNameLengths(lengths));
            File.WriteAllText(Path.ChangeExtension(path, "col"), "flow\nhead\n");
            File.WriteAllText(Path.ChangeExtension(path, "row"), "power\n");
            Model model = Model.Load(path);
            Assert.That(model.Unknowns, Is.EqualTo(new[] { "x1", "x2" }));
            Assert.That(model.Warnings.Single().Message, Does.Contain(".col and .row files are not used"));
        }
        finally
        {
            Directory.Delete(folder, recursive: true);
        }
    }

    private static string WithNameLengths(string lengths) => Sample.Replace("nonzeros\n 0 0", "nonzeros\n " + lengths);

    private static Model WithFirstRow(string nodes) => Reading.Load(Sample.Replace("o2\nv0\nv2", nodes), "standard input");
}
