namespace ExprSolve.Tests.Syntax;

public class MeaningTests
{
    [TestCase("-2^2", -4)]
    [TestCase("2^3^2", 512)]
    [TestCase("2^-2", 0.25)]
    [TestCase("2^-3^2", 1.0 / 512)]
    [TestCase("2^-2*3", 0.75)]
    [TestCase("0.466*10^3", 466)]
    [TestCase("5*(1/2)", 2.5)]
    [TestCase("100000000*50/100", 5e7)]
    [TestCase("2747474*63663", 174912437262)]
    [TestCase("5000*0.05", 250)]
    [TestCase("8 - 3 - 2", 3)]
    [TestCase("8/4/2", 1)]
    [TestCase("8/-4*2", -4)]
    [TestCase("1 + -2*-3 - +4", 3)]
    [TestCase("2. + .5 + 1.e-3 + 1.5E+02", 152.501)]
    [TestCase("2**3 × 3 · 2 ÷ 4 − 1 – 1e−1", 10.9)]
    [TestCase("2π/pi + 2(3)", 8)]
    [TestCase("-3² + 2⁻¹ + 2¹⁰", 1015.5)]
    [TestCase("2^3²", 512)]
    [TestCase("LOG(e^2) + Sqrt(9) + pow(2, 3)", 13)]
    [TestCase("max(1, 5, 3) + min(4, 2, 3) + hypot(2, 3, 6)", 14)]
    [TestCase("1 + if 2 > 1 then 10 else 20 + 100", 11)]
    [TestCase("if 1 > 2 then 1 else if 2 = 2 then 2 else 3", 2)]
    [TestCase("if not 1 > 2 and 1 > 2 or 3 ≠ 3 then 1 else 0", 0)]
    [TestCase("if 1 < 2 or 1 > 2 and 1 > 2 then 1 else 0", 1)]
    [TestCase("if 1 < 3 < 2 then 1 else 0", 0)]
    [TestCase("sum(i in 1..4, j in 1..i where j != 2, i*j)", 47)]
    [TestCase("prod(k in 1..5, k) + sum(k in 1..0, k) + prod(k in 1..0, k)", 121)]
    [TestCase("sum(i in 1..3, sum(i in 1..i, i))", 10)]
    [TestCase("1\u200B0 +\u00A0\t1\uFEFF", 11)]
    public void ConstantsHaveTheirSchoolValues(string text, double expected) =>
        Assert.That(Model.Parse(text + " = 0").Residuals()[0], Is.EqualTo(expected).Within(2).Ulps);

    [TestCase("4x1^3 = 0", new[] { 32.0 })]
    [TestCase("1e3x = 2x² + 2(x + 1)", new[] { 1986.0 })]
    [TestCase("x²³ = 0", new[] { 8388608.0 })]
    [TestCase("2d1 = 0; d1 = 0", new[] { 4.0, 2 })]
    [TestCase("a -\n b = 0", new[] { -1.0 })]
    [TestCase("a = 1\n- b = 0", new[] { 1.0, -3 })]
    [TestCase("(a\n- b) =\n\n # why\n 0", new[] { -1.0 })]
    [TestCase("a = if b > 1\n then 1\n else\n 2", new[] { 1.0 })]
    [TestCase("a = 1 /* x\n */ b = 1 /* y\n */ + 1 // z", new[] { 1.0, 1 })]
    [TestCase("a == 1; a <= 1; a ≥ 1; a < 1; a > 1; a ~ 1", new[] { 1.0, 1, -1, 1, -1, 1 })]
    [TestCase("0 <= a - b <= 5", new[] { 1.0, -6 })]
    [TestCase("a = max(3,14)", new[] { -12.0 })]
    [TestCase("var e; e^2 = 0", new[] { 4.0 })]
    [TestCase("exp*exp(0) = Δp + 温度", new[] { -6.0 })]
    [TestCase("for i in 1..2\n{\n for j in i..2 { x = 10*i + j } }", new[] { -9.0, -10, -20 })]
    public void RelationsHaveTheirResiduals(string text, double[] expected)
    {
        Model model = Model.Parse(text);
        Assert.That(model.AtPrimes(), Is.EqualTo(expected));
        Assert.That(model.Warnings, Is.Empty);
    }

    [Test]
    public void AFormulaIsOneExpressionWithAnyDefinitions()
    {
        Formula formula = Formula.Parse("let t = b + a; t*t");
        Assert.That(formula.Variables, Is.EqualTo(new[] { "b", "a" }));
        Assert.That(formula.Compile<Func<double, double, double>>("a", "b")(1, 2), Is.EqualTo(9));
    }

    [TestCase("x = 1", "NLE214")]
    [TestCase("x; y", "NLE214")]
    [TestCase(" ", "NLE213")]
    public void AnythingElseIsNoFormula(string text, string code) =>
        Assert.That(Assert.Throws<ModelException>(() => Formula.Parse(text))!.Diagnostics.Single().Code, Is.EqualTo(code));
}
