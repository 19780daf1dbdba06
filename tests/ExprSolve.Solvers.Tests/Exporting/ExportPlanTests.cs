namespace ExprSolve.Solvers.Tests.Exporting;

/// <summary>What an export holds, refuses and says, none of which needs a compiler.</summary>
public class ExportPlanTests
{
    [TestCase("x = 1\ny = besselj(0, x)", "besselj", 2, 5)]
    [TestCase("param m = 0.5; param k = ellipk(m)\nx = k", "ellipk", 1, 26)]
    [TestCase("x = 1\n\n2 = integral(t in 0..x, exp(t^2))", "integral", 3, 5)]
    [TestCase("1 = voigt(x, 1, 1)", "voigt", 1, 5)]
    public void AFunctionWithNoFormIsRefusedAtItsPlace(string text, string function, int line, int column)
    {
        Diagnostic refusal = Assert.Throws<ModelException>(() => Model.Parse(text).Export(ExportLanguage.Python)).Diagnostics.Single();
        Assert.That((refusal.Code, refusal.Line, refusal.Column), Is.EqualTo(("NLE500", line, column)));
        Assert.That(refusal.Message, Does.StartWith($"'{function}' cannot be exported"));
    }

    [TestCase("x + y = 1", "1 equation for 2 unknowns")]
    [TestCase("x = 1; x^2 = 1", "2 equations for 1 unknown")]
    [TestCase("var x, y; x = 1; x^2 = 1; y >= 0", "some equations are surplus")]
    [TestCase("x ~ 1; x ~ 2", "is a fit")]
    [TestCase("minimize x^2; x = 1", "has an objective")]
    [TestCase("var x[1..12000] start 1; sum(x) = 1; for i in 2..12000 { x[i] = x[1] }", "would take 1,152 MB, and the limit is 1,000 MB")]
    public void WhereNewtonsMethodDoesNotApplyThereIsNoSolve(string text, string reason)
    {
        ExportedCode code = Model.Parse(text).Export(ExportLanguage.C);
        Assert.That(code.HasSolver, Is.False);
        Assert.That(code.Notes[0], Does.Contain(reason));
        Assert.That(code.Text, Does.Contain("There is no solve").And.Contain("model_hessian(").And.Not.Contain("model_solve"));
    }

    [TestCase("", ExportLanguage.C)]
    [TestCase("2x", ExportLanguage.C)]
    [TestCase("_x", ExportLanguage.C)]
    [TestCase("größe", ExportLanguage.C)]
    [TestCase("a\n", ExportLanguage.Python)]
    [TestCase("a; int b", ExportLanguage.C)]
    [TestCase("solve", ExportLanguage.CSharp)]
    [TestCase("math", ExportLanguage.CSharp)]
    public void ANameThatIsNoPlainWordIsRefused(string name, ExportLanguage language) =>
        Assert.That(() => Model.Parse("x = 1").Export(language, new() { Name = name }), Throws.InstanceOf<ArgumentException>());

    [Test]
    public void AKeywordMakesAValidName()
    {
        Assert.That(Model.Parse("x = 1").Export(ExportLanguage.CSharp, new() { Name = "class" }).Text, Does.Contain("class Class\n"));
        Assert.That(Model.Parse("x = 1").Export(ExportLanguage.C, new() { Name = "int" }).Text, Does.Contain("int int_solve("));
    }

    [Test]
    public void TheSourceOfAMeshDoesNotGrowWithIt([Values] ExportLanguage language)
    {
        Assert.That(Lines(48), Is.EqualTo(Lines(36)));

        int Lines(int side) => Model.Parse($$"""
            param n = {{side}}; param c = 1e-3; var u[1..n, 1..n] in [0, 9] start 0
            let at(i, j) = if min(i, j) < 1 or max(i, j) > n then 0 else u[i, j]
            for i in 1..n, j in 1..n { heat: 4*u[i, j] - at(i-1, j) - at(i, j-1) - at(i, j+1) - at(i+1, j) = c*exp(u[i, j]) }
            """).Export(language).Text.Count('\n');
    }

    [Test]
    public void AChainInAnyOrderHasANarrowBand()
    {
        string text = "var u[0..100] start 1; for i in 0..100 { 3*u[mod(37*i, 101)] - u[mod(37*i + 37, 101)] = 1 }";
        Assert.That(Model.Parse(text).Export(ExportLanguage.C).Text, Does.Match(@"#define MODEL_STRIDE [1-6]\n"));
    }

    [Test]
    public void AnUnsolvedModelSaysSo() =>
        Assert.That(Model.Parse("x^2 = -1").Export(ExportLanguage.Python).Notes, Has.One.Contain("found no solution"));
}
