using ExprSolve.Tests.Syntax;

namespace ExprSolve.Tests.Formats;

public class MinibexTests
{
    public const string Sample = """
        Constants
          n = 2; A[2][2] = ((1,2); (3,4)); start in [5,5]; D in [0,1];
        function norm(u[2], s) t = u'*u; return t - s; end
        Variables
          a, b in D; x[n] in ([-oo,0]; [1,+oo]); /* two */
        Constraints
          A*x = (start; pi); // rows
          for i=1:n; x(i) <= i*b; end
          norm(x, a) in [0, max(1, 2)];
        end
        """;

    [TestCase("Constants c = 4; Variables x[2]; Minimize c*x'*x - 1; Constraints x(1) >= 1; end", new[] { -1.0, 51 })]
    [TestCase("variables x in [0, 9]; y; minimize -x*y;", new[] { -6.0 })]
    public void AnObjectiveIsTheLastRow(string text, double[] expected)
    {
        Model model = Reading.Load(text, "standard input");
        Assert.That(model.Relations[^1].Kind, Is.EqualTo(RelationKind.Objective));
        Assert.That(model.AtPrimes(), Is.EqualTo(expected));
    }

    [Test]
    public void EveryBlockArrives()
    {
        Model model = Reading.Load(Sample, "a.bch");
        double[] lower = new double[4], upper = new double[4];
        model.Compile().CreateEvaluator().GetBounds(lower, upper);
        Assert.That(model.Unknowns, Is.EqualTo(new[] { "a", "b", "x[1]", "x[2]" }));
        Assert.That(lower, Is.EqualTo(new[] { double.NegativeInfinity, 0, double.NegativeInfinity, 1 }));
        Assert.That(upper, Is.EqualTo(new[] { double.PositiveInfinity, 1, 0, double.PositiveInfinity }));
        Assert.That(model.AtPrimes(), Is.EqualTo(new[] { 14, 43 - Math.PI, 2, 1, -72, 70 }));
        Assert.That(model.Relations.Select(row => row.Line), Is.EqualTo(new[] { 7, 7, 8, 8, 9, 9 }));
        Assert.That(Model.Parse(model.Bound.Source.Text).AtPrimes(), Is.EqualTo(model.AtPrimes()));
    }

    [Test]
    public void AConstantCanBeSetUnlessALoopWasWrittenOutForIt() =>
        Assert.That(Reading.Load(Sample, "standard input").Parameters,
            Is.EqualTo(new[] { "A[1,1]", "A[1,2]", "A[2,1]", "A[2,2]", "start" }));

    [Test]
    public void AStarredConstantIsAParam([Values("a.bch", "standard input")] string name)
    {
        Model model = Reading.Load("Constants\n *a = 5; *b = 1;\nVariables x;\nConstraints x = a + b; end", name);
        Assert.That(model.Parameters, Is.EqualTo(new[] { "a", "b" }));
        Assert.That(model.AtPrimes(), Is.EqualTo(new[] { -4.0 }));
    }

    [TestCase("sqr(y + 1) = 0", new[] { 9.0 })]
    [TestCase("sinc(y) = 0", new[] { 0.45464871341284085 })]
    [TestCase("sinc(y - 2) + sinc(0) = 0", new[] { 2.0 })]
    [TestCase("2^3^2 = 0", new[] { 64.0 })]
    [TestCase("y^2^3 = 0", new[] { 64.0 })]
    [TestCase("-y^2 = 0", new[] { -4.0 })]
    [TestCase("12/-y*3 = 0", new[] { -2.0 })]
    [TestCase("y - -y + 1 = 0", new[] { 5.0 })]
    [TestCase("x[0] + 10*x(2) = 0", new[] { 53.0 })]
    [TestCase("2*x - x/2 >= 0", new[] { -4.5, -7.5 })]
    [TestCase("M(2,3) + M(1)*(1;1;1) = 0", new[] { 12.0 })]
    [TestCase("M(:,2) = x", new[] { -1.0, 0 })]
    [TestCase("M(1,2:3)' = x", new[] { -1.0, -2 })]
    [TestCase("(x, 2*x)*(1;1) = 0", new[] { 9.0, 15 })]
    [TestCase("C(2,1,2) = y", new[] { 4.0 })]
    [TestCase("sum(i=1:2, i*x(i)) = 0", new[] { 13.0 })]
    [TestCase("s = y^2; (s < chi(y, 1, #4008000000000000))", new[] { 1.0 })]
    [TestCase("y = <3, 0.5>", new[] { 0.5, -1.5 })]
    [TestCase("for i=1:2; for j=i:2; y = 10*i + j end end", new[] { -9.0, -10, -20 })]
    public void ConstraintsMeanWhatTheyDoInIbex(string constraints, double[] expected) =>
        Assert.That(Reading.Load(Around(constraints), "a.mbx").AtPrimes(), Is.EqualTo(expected));

    [TestCase("x(3) = 0", "from 1 to 2")]
    [TestCase("x*x = 0", "2×1 with 2×1")]
    [TestCase("yy = 1", "'yy' is not declared")]
    [TestCase("y + zz = 1", "'zz' is not declared")]
    [TestCase("[1,2]*y = 1", "interval")]
    [TestCase("integer(y)", "'integer'")]
    [TestCase("y + 1", "no '='")]
    [TestCase("y = = 1", "'=' cannot stand here")]
    [TestCase("for i=1:100000000; y = i; end", "too large")]
    public void AFaultyConstraintIsNamedOnItsLine(string constraint, string words)
    {
        Diagnostic diagnostic = Reading.LoadDiagnostics(Around(constraint), "a.mbx").Single();
        Assert.That((diagnostic.Severity, diagnostic.Line), Is.EqualTo((DiagnosticSeverity.Error, 3)));
        Assert.That(diagnostic.Message, Does.Contain(words));
    }

    [TestCase("Variables x[2]; Minimize x; Constraints x(1) >= 1; end", "A scalar is needed")]
    [TestCase("Variables x; Parameters p; Constraints x = p; end", "Parameters")]
    [TestCase("function f(t) return f(t); end Variables x; Constraints f(x) = 1; end", "calls itself")]
    [TestCase("Variables x; Constraints x = 1;", "ends too soon")]
    public void AFaultyFileIsNamed(string text, string words) =>
        Assert.That(Reading.LoadDiagnostics(text, "a.bch").Single().Message, Does.Contain(words));

    [TestCase(990, null)]
    [TestCase(100_000, "NLE102")]
    public void NestingHasTheLanguagesLimit(int depth, string? code) => Assert.That(
        Reading.LoadDiagnostics(Around(Reading.Repeat("abs(", depth) + "y" + Reading.Repeat(")", depth) + " = 1"),
            "a.bch").SingleOrDefault()?.Code,
        Is.EqualTo(code));

    private static string Around(string constraints) =>
        "Constants M[2][3] = ((1,2,3);(4,5,6)); C[2][2][2] = (((1,2);(3,4));((5,6);(7,8)));\n" +
        $"Variables y, x[2]; Constraints\n{constraints}\nend";

    [TestCase("1/-x^2*3", "NLE904")]
    [TestCase("1e-999", "NLE205")]
    public void AValueThatIsReadOtherwiseThanItLooksIsReported(string value, string code) =>
        Assert.That(Reading.LoadDiagnostics($"Variables x; Constraints x = {value}; end", "a.bch").Single().Code, Is.EqualTo(code));
}
