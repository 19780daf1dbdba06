using Microsoft.CodeAnalysis.CSharp;
using Severity = Microsoft.CodeAnalysis.DiagnosticSeverity;

namespace ExprSolve.Architecture.Tests;

public class LayerTests
{
    private static readonly Dictionary<string, Layers> LayersOf = new()
    {
        ["ExprSolve"] = new(
            "Numerics", "Graph", "Differentiation", "Calculus", "Syntax", "Binding", "Evaluation", "Intervals", "Printing", "Formats"),
        ["ExprSolve.Solvers"] = new(
            "Data", "Graphs", "LinearAlgebra", "Problems", "Steps", "Verification", "Local", "Optimization", "Roots", "Bounding", "Methods",
            "Global", "Fitting", "Driver", "Sensitivity", "Propagation", "Sweeps", "Sampling", "Explanations", "Exporting"),
        ["ExprSolve.Cli"] = new("Hosting", "Reports", "Plots", "Editing", "Lsp", "Workbench", "Commands", "Ampl", "Repl"),
    };

    [TestCaseSource(typeof(SourceProject), nameof(SourceProject.Names))]
    public void AFolderUsesOnlyThoseBeforeIt(string project)
    {
        CSharpCompilation compilation =
            SourceProject.Compile(project, [.. SourceProject.Sources(project), .. SourceProject.Generated(project)]);

        // A name that does not resolve would escape the check.
        Assert.That(compilation.GetDiagnostics().Where(diagnostic => diagnostic.Severity == Severity.Error), Is.Empty);
        List<string> breaches = LayersOf[project].Breaches(compilation);
        Assert.That(breaches, Is.Empty, string.Join('\n', breaches));
    }

    [TestCase("Lib.High.Tower t;", "Low/Base.cs uses Tower", TestName = "A qualified name")]
    [TestCase("Facade f;", "Low/Base.cs uses Facade", TestName = "A type of the parent namespace")]
    [TestCase("int n = Facade.Limit;", "Low/Base.cs uses Facade", TestName = "A constant, which leaves no trace in the assembly")]
    [TestCase("int n = 1.Twice();", "Low/Base.cs uses Extensions", TestName = "An extension method")]
    public void AUseAgainstTheLayersIsFound(string member, string breach) =>
        Assert.That(BreachesOf("Low/Base.cs", $"namespace Lib.Low; class Base {{ {member} }}"), Is.EqualTo(new[] { breach }));

    [Test]
    public void AUseAlongTheLayersIsAllowed() =>
        Assert.That(BreachesOf("Top.cs", "namespace Lib; class Top { High.Tower t; Facade f; }"), Is.Empty);

    [Test]
    public void ANewFolderNeedsAPlace() =>
        Assert.That(BreachesOf("Stray/Cat.cs", "class Cat;"), Is.EqualTo(new[] { "Stray/Cat.cs is in no layer" }));

    private static List<string> BreachesOf(string path, string text) => new Layers("Low", "High").Breaches(SourceProject.Compile("Lib",
    [
        SourceProject.Parse("High/Tower.cs", "namespace Lib.High; class Tower;"),
        SourceProject.Parse("Facade.cs", "namespace Lib; class Facade { public const int Limit = 1; }"),
        SourceProject.Parse("Extensions.cs", "namespace Lib; static class Extensions { public static int Twice(this int n) => 2 * n; }"),
        SourceProject.Parse(path, text),
    ]));
}
