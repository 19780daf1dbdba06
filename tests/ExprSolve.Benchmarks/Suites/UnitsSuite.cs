using System.Text.RegularExpressions;
using ExprSolve.Benchmarks.Harness;
using static System.FormattableString;

namespace ExprSolve.Benchmarks.Suites;

/// <summary>What units and the steam tables cost, beside the same work without them.</summary>
internal sealed class UnitsSuite : Suite
{
    private const int Equations = 100_000;

    public override string Name => "units";

    public override string Summary => "[check]  the check of units beside the parse alone, and the Rankine example's whole process";

    public override IEnumerable<Row> Run(string[] arguments)
    {
        yield return BesideBareText("declared in SI", Chain("m", declares: true));
        yield return BesideBareText("declared in mm", Chain("mm", declares: true));
        yield return BesideBareText("inferred", Chain("m", declares: false));
        if (arguments is [])
            yield return WholeProcess();
    }

    // Broyden's tridiagonal system, written out, with a length for each constant.
    private static string Chain(string unit, bool declares)
    {
        IEnumerable<int> all = Enumerable.Range(1, Equations);
        string inputs = $"param a = 3 [{unit}]; param b = 1 [{unit}]; param x0 = 0 [{unit}]; param x{Equations + 1} = 0 [{unit}]\n";
        IEnumerable<string> unknowns = declares ? all.Select(i => Invariant($"var x{i} [{unit}] start -1\n")) : [];
        IEnumerable<string> relations = all.Select(i => Invariant($"(a - 2*x{i})*x{i}/b - x{i - 1} - 2*x{i + 1} + b = 0\n"));
        return inputs + string.Concat(unknowns) + string.Concat(relations);
    }

    private static Row BesideBareText(string form, string text)
    {
        string bare = Regex.Replace(text, @" \[\w+\]", "");
        return new Row($"Parse: 100,000 equations with units, {form}", "the same without units",
            Timing.Best(() => Parse(text), () => Parse(bare), rounds: 15), Target: 1.3);
    }

    private static double Parse(string text)
    {
        GC.Collect();
        return Timing.ProcessorSeconds(() => Model.Parse(text));
    }

    private static Row WholeProcess()
    {
        string circle = Path.Combine(Peers.WorkFolder, "circle.nle");
        string rankine = Testing.Repository.PathOf("examples/thermal/rankine-reheat.nle");
        File.WriteAllText(circle, "x^2 + y^2 = 4; x*y = 1");
        using var answer = System.Text.Json.JsonDocument.Parse(Peers.Run(Peers.Tool, "solve", rankine, "--json"));
        double efficiency = answer.RootElement.GetProperty("variables").GetProperty("efficiency").GetDouble();
        Peers.RequireEqual("The Rankine cycle", [efficiency], [40.07620150056865], 1e-9);
        return new Row("Whole process: the Rankine cycle with reheat", "a two-unknown model", Timing.Best(
            () => Timing.Seconds(() => Peers.Run(Peers.Tool, "solve", rankine)),
            () => Timing.Seconds(() => Peers.Run(Peers.Tool, "solve", circle)),
            rounds: 15), Target: 1.5);
    }
}
