using System.Reflection;
using ExprSolve.Syntax;
using ExprSolve.Testing;

namespace ExprSolve.Tests.Syntax;

public class FixTests
{
    /// <summary>Each fix in turn must give the values of the model that is written beside it.</summary>
    [TestCase("y = 1/2x^2", "y = x*x/2", "y = 0.5/x/x")]
    [TestCase("y = 2^3x", "y = 8*x", "y = 8^x")]
    [TestCase("y = sin^2(x)", "y = 1 - cos(x)^2")]
    [TestCase("y = cos²(x + 1)", "y = 1 - sin(x + 1)^2")]
    [TestCase("y = tan^-1(x)", "y = atan2(x, 1)")]
    [TestCase("y = sin 2x^2 + 1", "y = 1 + sin(2*x*x)", "y = sin*x*x*2 + 1")]
    [TestCase("y = x 2", "y = x + x")]
    [TestCase("x = 1 y = 2", "x = 1\ny = 2", "x = y = 2")]
    [TestCase("x = 1,500", "x = 1.5", "x = 1500")]
    [TestCase("x = 1,000,000.5", "x = 1000000.5")]
    [TestCase("x = 1_000 + y", "x = 1000 + y")]
    [TestCase("x = 0xFF", "x = 255")]
    [TestCase("x = 1.5d-3", "x = 0.0015", "x = d*1.5 - 3")]
    [TestCase("y = x^1/2", "y = sqrt(x)", "y = x/2")]
    [TestCase("x = prod([5 -2, 3])", "x = -30", "x = 9")]
    [TestCase("x = mean(1, 2, 6)", "x = 3")]
    [TestCase("y = normcdf(x, 1 + 1, 2*2)", "y = (1 + erf((x - 2)/4/sqrt(2)))/2")]
    [TestCase("y = 1/normpdf(x, 1, 2)", "y = sqrt(8*pi)*exp((x - 1)^2/8)")]
    [TestCase("y = 2*norminv(0.5, 3, 7)", "y = 6")]
    [TestCase("x = 1.5×10−3", "x = 0.0015")]
    [TestCase("x = 2022-07-09", "x = 19182", "x = 2006")]
    [TestCase("x = 3*2021/07/03", "x = 3*18811", "x = 2021/7")]
    [TestCase("x = 2 +- 0.5", "x = 1.5")]
    [TestCase("x = 2 + 4j", "x = complex(2, 4)", "x = 2 + j*4")]
    [TestCase("R = 4.7k", "R = 4700", "R = k*4.7")]
    [TestCase("g = 9.81 m/s^2", "g = 9.81", "g = 9.81*m/s/s")]
    [TestCase("T = 20 °C", "T = 20 [degC]")]
    [TestCase("x = 3 [m]^2", "x = 3 [m^2]", "x = 9 [m^2]")]
    [TestCase("x = 1/4 [in]", "x = 0.25 [in]", "x = 1/(4 [in])")]
    [TestCase("x = 2*10^3 [Pa]", "x = 2000 [Pa]")]
    [TestCase("x = 2 [W/m-K]", "x = 2 [W/m/K]")]
    [TestCase("x = 2 [lb]", "x = 2 [lbm]", "x = 2 [lbf]")]
    [TestCase("x = 2 [Kpa]", "x = 2 [kPa]")]
    [TestCase("x = 2 [ft] + 3", "x = 5 [ft] + 0")]
    [TestCase("x = 20 [degC] + 5 [degC]", "x = 21 [degC] + 4 [K]")]
    [TestCase("x = exp(2 [ft])", "x = exp(2)")]
    [TestCase("y = √x + 1", "y = x^0.5 + 1")]
    [TestCase("y = 1/a(x + 1)", "y = 1/a/(x + 1)")]
    [TestCase("y = log(x, 2)", "y = log2(x)", "y = 1/log2(x)")]
    [TestCase("y = atan(x, -1)", "y = pi - atan(x)")]
    [TestCase("y = 2np.arctan(x)", "y = 2*atan(x)")]
    [TestCase("y = 1/math.tau", "y = 0.5/pi")]
    [TestCase("y = sin[2]", "y = sin(2)")]
    [TestCase("var x[1..2]; x((1 + 1)) = 3", "var x[1..2]; x[2] = 3")]
    [TestCase("double g = 9.81; x = g", "x = 9.81")]
    [TestCase("x + y = 1/xy", "x + y = 1/x/y", "var xy; x + y = 1/xy")]
    [TestCase("\u200By = \u200Bexp2(\u200B3)", "y = 8")]
    [TestCase("x = 1.25(4)", "x = 1.25", "x = 5")]
    [TestCase("x = 10e^-3", "x = 0.001", "x = 0.01", "x = 10*exp(-3)")]
    [TestCase("x = 4k7", "x = 4700", "x = k7*4")]
    [TestCase("x = -2*1 3/4", "x = -3.5")]
    [TestCase("x = 12 345 678.5", "x = 12345678.5")]
    [TestCase("x = 3.141 592 65", "x = 3.14159265")]
    [TestCase("x = 1/2 E -3", "x = 500")]
    [TestCase("x = 1.5e 3", "x = 1500")]
    [TestCase("x = 6.5(15)e−1", "x = 0.65")]
    [TestCase("x = 6.5(15) x 10^2", "x = 650")]
    [TestCase("x = 6.5 x10²", "x = 650")]
    [TestCase("x = 3 X 4", "x = 12")]
    [TestCase("y = 2*if(x<0,max(1,2),3) + 1", "y = 7")]
    [TestCase("y = log(8,2)", "y = 3", "y = 1/3")]
    [TestCase("y = int(-2.5)", "y = -2", "y = -3")]
    public void EachFixGivesOneReading(string text, params string[] readings)
    {
        IReadOnlyList<DiagnosticFix> fixes = Reading.Diagnostics(text).Single().Fixes;
        Assert.That(fixes, Has.Count.EqualTo(readings.Length));
        foreach ((DiagnosticFix fix, string reading) in fixes.Zip(readings))
            Assert.That(ValuesOf(fix.ApplyTo(text)), Is.EqualTo(ValuesOf(reading)).Within(1e-12), fix.ApplyTo(text));
    }

    /// <summary>The values are those of tables, at arguments that are sums, so that a missing bracket would show.</summary>
    [TestCase("radians(90 + 90)", Math.PI)]
    [TestCase("rad2deg(pi + pi)", 360)]
    [TestCase("coth(2 - 1)", 1.31303528549933)]
    [TestCase("sech(2 - 1)", 0.648054273663885)]
    [TestCase("csch(2 - 1)", 0.850918128239322)]
    [TestCase("asec(1 + 1)", Math.PI / 3)]
    [TestCase("acsc(1 + 1)", Math.PI / 6)]
    [TestCase("acoth(1 + 1)", 0.549306144334055)]
    [TestCase("square(1 + 2)", 9)]
    [TestCase("fix(1 - 3.5)", -2)]
    [TestCase("rem(1 - 8, 1 + 2)", -1)]
    [TestCase("atan2d(2 - 1, 1 - 2)", 135)]
    [TestCase("copysign(1 + 2, 1 - 2)", -3)]
    [TestCase("exp2(1 + 2)", 8)]
    [TestCase("exp10(1 + 2)", 1000)]
    [TestCase("log3(4 + 5)", 2)]
    [TestCase("sigmoid(2 - 1)", 0.731058578630005)]
    [TestCase("j0(2 - 1)", 0.765197686557967)]
    [TestCase("besselk1(2 - 1)", 0.601907230197235)]
    [TestCase("trigamma(2 - 1)", Math.PI * Math.PI / 6)]
    [TestCase("erfcinv(1 - 0.5)", 0.47693627620447)]
    [TestCase("logit(1 - 0.25)", 1.09861228866811)]
    [TestCase("exp2(0 + 0 + 0 + 0 + 0 + 0 + 0 + 0 + 0 + 0 + 0 + 0 + # a remark\n -1 + 0 + 0 + 0 + 0 + 0 + 0 + 0 + 0 + 0 + 0)", 0.5)]
    public void AForeignFunctionIsWrittenOutWithItsValue(string call, double value)
    {
        string text = $"1/{call}^3";
        _ = Formula.TryParse(text, out _, out IReadOnlyList<Diagnostic> diagnostics);
        string cured = diagnostics.Single().Fixes.Single().ApplyTo(text);
        Assert.That(Formula.Parse(cured).Evaluate(), Is.EqualTo(Math.Pow(value, -3)).Within(1e-10).Percent);
    }

    [Test]
    public void EveryFixOfEveryTestedFaultCuresIt()
    {
        string[] texts =
        [
            .. new[] { typeof(DiagnosticTests), typeof(NotationTests) }.SelectMany(type => type.GetMethods())
                .SelectMany(method => method.GetCustomAttributes<TestCaseAttribute>())
                .Select(test => test.Arguments[0].ToString()!).Where(marked => marked.Contains('«'))
                .Select(marked => marked.Replace("«", "").Replace("»", "")),
        ];
        var cures =
            (from text in texts
             from fault in Reading.Diagnostics(text)
             from fix in fault.Fixes
             select (Fault: fault, Text: fix.ApplyTo(text))).ToList();
        Assert.That(cures, Has.Count.GreaterThan(100));
        Assert.That(
            cures.Where(cure => Reading.Diagnostics(cure.Text).Any(left => IsError(left) || left.Message == cure.Fault.Message))
                .Select(cure => cure.Text),
            Is.Empty);
    }

    /// <summary>A lost operator is the commonest slip, and puts the fixes into every context that a real model has.</summary>
    [Test]
    public void WhereAnOperatorOfAnExampleIsLostEveryFixParses()
    {
        string[] cured =
        [
            .. from file in Directory.EnumerateFiles(Repository.PathOf("examples"), "*.nle", SearchOption.AllDirectories)
               from statement in SyntaxTree.Parse(File.ReadAllText(file)).Statements
               let whole = statement.ToString()
               from sign in SyntaxTree.Parse(whole).Tokens
               where sign.Text is "+" or "*" or "/" or "^"
               let text = $"{whole[..sign.Span.Start]} {whole[sign.Span.End..]}"
               from fault in SyntaxTree.Parse(text).Diagnostics
               from fix in fault.Fixes
               select fix.ApplyTo(text),
        ];
        Assert.That(cured, Has.Length.GreaterThan(200));
        Assert.That(cured.Where(text => SyntaxTree.Parse(text).HasErrors), Is.Empty);
    }

    private static bool IsError(Diagnostic diagnostic) => diagnostic.Severity == DiagnosticSeverity.Error;

    // Each name gets a value from its spelling, so the order of the unknowns does not matter.
    private static double[] ValuesOf(string text)
    {
        Model model = Model.Parse(text);
        return model.Residuals([.. model.Unknowns.Select(name => name.Sum(letter => letter) / 97.0)]);
    }
}
