using System.Reflection;
using ExprSolve.Testing;

namespace ExprSolve.Solvers.Tests.Exporting;

/// <summary>What a caller's program relies on in C and in C#.</summary>
public class ExportedInterfaceTests
{
    // W(x) = 1 at x = e.
    private static readonly Model Lambert = Model.Parse("param w = 1; var x start 1; lambertw(x) = w; x > 0");

    [Test]
    public void TheCFileIsItsOwnHeaderAndBuildsCleanlyWhenOptimised()
    {
        Host.Require(ExportLanguage.C);
        const string Caller = """
            #define LAMBERT_DECLARATIONS_ONLY
            #include "lambert.c"
            #include "lambert.c"
            int caller_constants(int *out)
            {
                lambert_relation_kinds(out);
                return out[0] == LAMBERT_KIND_EQUATION && out[1] == LAMBERT_KIND_STRICT_INEQUALITY ? LAMBERT_VIOLATED : -1;
            }
            #undef LAMBERT_DECLARATIONS_ONLY
            #define LAMBERT_STORAGE static
            #include "lambert.c"
            """;
        var files = new Dictionary<string, string>
        {
            ["caller"] = Caller + "\n",
            ["lambert"] = Lambert.Export(ExportLanguage.C, new() { Name = "lambert" }).Text,
            ["line"] = Model.Parse("var x[1..40] start 0; for i in 1..40 { x[i] = 1/i }").Export(ExportLanguage.C).Text,
        };
        using Host host = Host.Build(ExportLanguage.C, files, optimizes: true);
        double[] x = [double.NaN];
        Assert.That((host.Call("caller", "constants", new int[2]), host.Call("lambert", "solve", x, null)), Is.EqualTo((5, 0)));
        Assert.That(x[0], Is.EqualTo(Math.E).Within(1e-14));
    }

    // The solver has a private Probe, and the namespace has a keyword and a rival to System.Math.
    [Test]
    public void TheCSharpClassKeepsItsNamesAndAWarmSolveAllocatesNothing()
    {
        string text = Lambert.Export(ExportLanguage.CSharp, new() { Name = "probe", Namespace = "Plant.Math.base" }).Text;
        using var host = new CSharpHost(new() { ["probe"] = text });
        Type type = host.ClassOf("Plant.Math.base.Probe");
        string[] members = [.. type.GetMembers(BindingFlags.Public | BindingFlags.Static).Select(member => member.Name)];
        Assert.That(members, Is.EquivalentTo("""
            UnknownCount ParamCount RelationCount ShownCount JacobianCount HessianCount DefaultParams
            KindEquation KindInequality KindStrictInequality KindReading KindObjective
            Solved Undefined Singular NotConverged Unconfirmed Violated StatusTexts UnknownNames ParamNames RelationNames ShownNames
            Residuals Jacobian JacobianPattern Hessian HessianPattern RelationKinds Bounds Start Shown Solve
            """.Split((char[])null, StringSplitOptions.RemoveEmptyEntries)));
        foreach (string name in members)
            Assert.Throws<ArgumentException>(() => Lambert.Export(ExportLanguage.CSharp, new() { Name = name }));

        var solve = type.GetMethod("Solve").CreateDelegate<Func<double[], double[], int>>();
        double[] x = [1];
        double[] p = [2];
        solve(x, null);
        Assert.That(Allocations.Of(() => solve(x, p)), Is.Zero);
        Assert.That(x[0], Is.EqualTo(2 * Math.Exp(2)).Within(1e-13));
    }
}
