using ExprSolve.Syntax;
using ExprSolve.Testing;

namespace ExprSolve.Solvers.Tests;

/// <summary>Runs the samples of docs/embedding.md.</summary>
public class EmbeddingSamples
{
    [Test]
    public void EverySampleOfThePageIsInThisFile()
    {
        string here = Unindented(File.ReadAllText(Repository.PathOf("tests/ExprSolve.Solvers.Tests/EmbeddingSamples.cs")));
        string[] samples = File.ReadAllText(Repository.PathOf("docs/embedding.md")).Split("```csharp")[1..];
        Assert.That(samples, Is.Not.Empty);
        foreach (string sample in samples)
            Assert.That(here, Does.Contain(Unindented(sample.Split("```")[0])));

        static string Unindented(string text) => string.Join('\n', text.Trim().Split('\n', StringSplitOptions.TrimEntries));
    }

    [Test]
    public void Solving()
    {
        SolveResult result = Model.Parse("x^2 + y^2 = 25; x - y = 1; x >= 0").Solve();
        double x = result["x"];   // 4

        Assert.That(x, Is.EqualTo(4).Within(1e-14));
    }

    [Test]
    public void SolvingAgain()
    {
        var solver = new Solver(Model.Parse("param p = 2; var x start 1; x^2 = p"));
        solver.SetParameter("p", 9);
        solver.SetStart("x", -1);
        double negative = solver.Solve()["x"];   // -3

        double[] point = [1];
        SolveStatus status = solver.Solve(start: point, solution: point);   // no report, and no allocation once warm

        Assert.That((negative, status, point[0]), Is.EqualTo((-3.0, SolveStatus.Solved, 3.0)));
    }

    [Test]
    public void Exporting()
    {
        ExportedCode code = Model.Parse("param p = 2; x^2 = p").Export(ExportLanguage.C, new ExportOptions { Name = "root" });
        string source = code.Text;   // has root_solve, since code.HasSolver

        Assert.That(source, Does.Contain("int root_solve(double *x, const double *p)"));
    }

    [Test]
    public void FixingAndFreeing()
    {
        Model design = Model.Parse("param r = 1; area = pi*r^2")
            .WithFixedUnknowns(new Dictionary<string, double> { ["area"] = 4 * Math.PI })
            .WithFreeParameters(["r"]);
        double radius = design.Solve()["r"];   // 2

        Assert.That(radius, Is.EqualTo(2).Within(1e-14));
    }

    [Test]
    public void FollowingACurve()
    {
        SolutionCurve curve = Model.Parse("param p = 0; x^3 - 3*x = p").Follow("p", from: -5, to: 5);
        double[] folds = [.. curve.Events.Select(fold => fold.ParameterValue)];   // 2, -2
        CurveEnd end = curve.End;                                            // Range

        Assert.That(folds, Is.EqualTo(new[] { 2.0, -2 }).Within(1e-14));
        Assert.That(end, Is.EqualTo(CurveEnd.Range));
    }

    [Test]
    public void FindingEveryRoot()
    {
        RootsResult all = Model.Parse("var x in [-4, 4]; x^3 = 4*x").FindRoots();
        double[] roots = [.. all.Roots.Select(root => root["x"])];   // -2, 0, 2
        bool proved = all.IsComplete;                                // there is no other

        Assert.That(roots, Is.EqualTo(new double[] { -2, 0, 2 }).Within(1e-14));
        Assert.That(proved);
    }

    [Test]
    public void Formulas()
    {
        Formula formula = Formula.Parse("a*x^2 + sin(x)");
        IReadOnlyList<string> names = formula.Variables;   // a, x
        double value = formula.Evaluate(3, 0);             // 0

        Formula slope = formula.Derivative("x");
        string text = slope.ToString();                    // 2*a*x + cos(x)
        string latex = slope.ToLatex();
        var function = slope.Compile<Func<double, double, double>>("a", "x");

        Assert.That(names, Is.EqualTo(new[] { "a", "x" }));
        Assert.That((value, text, function(3, 0)), Is.EqualTo((0.0, "2*a*x + cos(x)", 1.0)));
        Assert.That(latex, Does.Contain(@"\cos"));
    }

    [Test]
    public void Derivatives()
    {
        CompiledSystem system = Model.Parse("x^2*y = 1; x + y <= 3").Compile();
        Evaluator evaluator = system.CreateEvaluator();
        double[] point = [3, 5], residuals = new double[system.RelationCount];
        double[] jacobian = new double[system.JacobianPattern.Count], hessian = new double[system.HessianPattern.Count];

        evaluator.ResidualsAndJacobian(point, residuals, jacobian);
        evaluator.Hessian(point, weights: [1, 0], hessian);
        double slope = jacobian[system.JacobianPattern.IndexOf(row: 0, column: 1)];   // x^2 = 9

        PointFunction asDelegate = evaluator.Residuals;   // each method converts to a delegate over spans

        asDelegate([1, 1], residuals);
        Assert.That(slope, Is.EqualTo(9));
        Assert.That(hessian, Is.EqualTo(new double[] { 10, 6 }));
        Assert.That(residuals, Is.EqualTo(new double[] { 0, -1 }));
    }

    [Test]
    public void Errors()
    {
        var log = new StringWriter();
        if (!Model.TryParse("x + sin y = 1", out Model? model, out var diagnostics))
        {
            Diagnostic first = diagnostics[0];   // Code, Message, Span, Line, Column
            log.WriteLine(first.Render());       // with the source line underlined
        }

        var called = SyntaxTree.Parse("ln(x) + exp(y) = 1").Root.DescendantsAndSelf()
            .Where(node => node.Kind == SyntaxKind.Call).Select(node => node.Name);   // ln, exp

        Assert.That(model, Is.Null);
        Assert.That(log.ToString(), Does.Contain("x + sin y = 1").And.Contain("^"));
        Assert.That(called, Is.EqualTo(new[] { "ln", "exp" }));
    }

    [Test]
    public void BrokenText()
    {
        var tree = SyntaxTree.Parse("a: x = sin(   # not yet\nb: y = 2");
        var broken = tree.Statements.Where(statement => statement.Kind == SyntaxKind.Error);   // a: x = sin(
        var comments = tree.Tokens.Where(token => token.Kind == SyntaxTokenKind.Comment);      // # not yet

        Assert.That(broken.Single().ToString(), Is.EqualTo("a: x = sin("));
        Assert.That(comments.Single().ToString(), Is.EqualTo("# not yet"));
        Assert.That(tree.Root.Children.Single().Name, Is.EqualTo("b"));
    }

    [Test]
    public void HostFunctions()
    {
        var options = new ParseOptions
        {
            Constants = new Dictionary<string, double> { ["g"] = 9.81 },
            Functions = [new HostFunction("drag", v => 0.109 * v * v, derivative: v => 0.218 * v)],
        };
        double speed = Model.Parse("drag(v) = 10*g; v >= 0", options).Solve()["v"];   // 30

        Assert.That(speed, Is.EqualTo(30).Within(1e-13));
    }

    [Test]
    public void Units()
    {
        Model disc = Model.Parse("param D = 50 [mm]; var area [cm^2]; area = pi*D^2/4");
        var sizer = new Solver(disc);
        sizer.SetParameter("D", UnitCatalog.Convert(2, "in", disc.UnitOf("D")));
        double area = sizer.Solve()["area"];   // 20.2683

        Assert.That(area, Is.EqualTo(Math.PI * 2.54 * 2.54).Within(1e-12));
    }

    [Test]
    public void Delegates()
    {
        var system = new DelegateSystem(unknownCount: 2, relationCount: 2, (x, f) => (f[0], f[1]) = (x[0] * x[1] - 6, x[0] - x[1] - 1))
        {
            Jacobian = (x, j) => (j[0], j[1], j[2], j[3]) = (x[1], x[0], 1, -1),
            LowerBounds = [0, 0],
        };
        IReadOnlyList<double> answer = new Solver(system).Solve().Best;   // 3, 2

        Assert.That(answer, Is.EqualTo(new double[] { 3, 2 }).Within(1e-14));
    }

    [Test]
    public void Limits()
    {
        string text = "sum(i in 1..1e9, x^i) = 1";
        using var deadline = new CancellationTokenSource(TimeSpan.FromSeconds(30));
        var limits = new ParseOptions { MaxLength = 10_000, MaxDepth = 50, MaxNodes = 100_000, CancellationToken = deadline.Token };
        string answer = Model.TryParse(text, out Model? model, out var diagnostics, limits)
            ? model.Solve(new SolverOptions { MaxThreads = 1 }, deadline.Token).Status.ToString()
            : diagnostics[0].Message;

        Assert.That(answer, Does.Contain("100,000"));
    }
}
