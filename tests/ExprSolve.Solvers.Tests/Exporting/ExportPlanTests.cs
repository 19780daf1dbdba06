using ExprSolve.Differentiation;
using ExprSolve.Solvers.Exporting;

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
    public void WhereNewtonsMethodDoesNotApplyThereIsNoSolve(string text, string reason)
    {
        ExportedCode code = Model.Parse(text).Export(ExportLanguage.C);
        Assert.That(code.HasSolver, Is.False);
        Assert.That(code.Notes[0], Does.Contain(reason));
        Assert.That(code.Text, Does.Contain("There is no solve").And.Contain("model_hessian(").And.Not.Contain("model_solve"));
    }

    // One full row makes the band the whole matrix, of 8·12,000² bytes.
    [Test]
    public void ABandPastTheLimitIsRefused()
    {
        const int Size = 12_000;
        IEnumerable<int> all = Enumerable.Range(0, Size);
        SparseEntry[] entries = [.. all.Select(j => new SparseEntry(0, j, 0)), .. all.Skip(1).Select(i => new SparseEntry(i, i, 0))];
        entries = [.. entries.Concat(all.Skip(1).Select(i => new SparseEntry(i, 0, 0))).OrderBy(entry => (entry.Row, entry.Column))];
        Assert.That(
            SolverPlan.FindBand([.. all.Select(_ => RelationKind.Equal)], Size, entries).Refusal,
            Does.Contain("would take 1,152 MB, and the limit is 1,000 MB"));
    }

    [TestCase("param gain = 1; param first = 1\nvar u[1..3]; for i in 1..3 { u[i] = if i > first and gain > 0 then u[i-1] else 1 }")]
    [TestCase("param gain = 1; param first = 1\nx = if first > 0 then gain else complex(0, 1)")]
    public void AParamThatGuardsAnInvalidBranchIsRefusedByName(string text)
    {
        Diagnostic refusal = Assert.Throws<ModelException>(() => Model.Parse(text).Export(ExportLanguage.C)).Diagnostics.Single();
        Assert.That((refusal.Code, refusal.Line, refusal.Column), Is.EqualTo(("NLE501", 1, 23)));
        Assert.That(refusal.Message, Does.StartWith("'first' cannot stay an input").And.Contain("Declare 'first' with 'let'"));
        Assert.That(Model.Parse(text.Replace("param first", "let first")).Export(ExportLanguage.C).HasSolver);
    }

    [Test]
    public void TheSourceOfARecurrenceThatEveryRowReadsGrowsOnlyWithItsLength()
    {
        Assert.That(Length(160), Is.LessThan(2.2 * Length(80)));

        static int Length(int steps) => Model.Parse($$"""
            param n = {{steps}}; var x[1..n], a start 1
            let y[i in 0..n] = if i == 0 then a else y[i-1] + 0.01*sin(y[i-1])/y[i-1]
            for i in 1..n { x[i] = y[i] }; a = 1
            """).Export(ExportLanguage.C).Text.Length;
    }

    [Test]
    public void AHessianThatWouldDwarfTheFileIsLeftOut([Values] ExportLanguage language)
    {
        ExportedCode code = Model.Parse("var x[1..1000] start 1; sum(x)^2 = 1").Export(language);
        Assert.That(code.Notes, Has.One.StartWith("There is no hessian"));
        Assert.That(code.Text, Does.Not.Contain("essian(").And.Length.LessThan(20_000));
    }

    [Test]
    public void StartsAreGivenByNameAndAnElementWinsOverItsArray()
    {
        Model model = Model.Parse("var u[1..2]; u^2 = 4");
        var starts = new Dictionary<string, double> { ["u[2]"] = -3, ["u"] = 5 };
        Assert.That(model.Export(ExportLanguage.C, new() { Start = starts }).Text, Does.Contain("x[0] = 5.0;\n    x[1] = -3.0;"));
        starts["v"] = 1;
        Assert.That(() => model.Export(ExportLanguage.C, new() { Start = starts }), Throws.ArgumentException.With.Message.Contain("'v'"));
    }

    [TestCase("", ExportLanguage.C)]
    [TestCase("2x", ExportLanguage.C)]
    [TestCase("_x", ExportLanguage.C)]
    [TestCase("größe", ExportLanguage.C)]
    [TestCase("a\n", ExportLanguage.Python)]
    [TestCase("a; int b", ExportLanguage.C)]
    [TestCase("solve", ExportLanguage.CSharp)]
    [TestCase("math", ExportLanguage.CSharp)]
    [TestCase("double", ExportLanguage.CSharp)]
    public void ANameThatIsNoPlainWordIsRefused(string name, ExportLanguage language) => Assert.That(
        Assert.Throws<ArgumentException>(() => Model.Parse("x = 1").Export(language, new() { Name = name })).ParamName,
        Is.EqualTo("options"));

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
        Assert.That(Model.Parse(text).Export(ExportLanguage.C).Text, Does.Match(@"#define MODEL_STRIDE [1-6] "));
    }

    [Test]
    public void AnUnsolvedModelSaysSo() =>
        Assert.That(Model.Parse("x^2 = -1").Export(ExportLanguage.Python).Notes, Has.One.Contain("found no solution"));
}
