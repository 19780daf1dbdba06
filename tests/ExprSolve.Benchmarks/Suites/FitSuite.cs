using System.Diagnostics;
using System.Text.Json;
using ExprSolve.Benchmarks.Harness;

namespace ExprSolve.Benchmarks.Suites;

/// <summary>Whole runs of the tool on a long table of computed data, at two sizes.</summary>
internal sealed class FitSuite : Suite
{
    public override string Name => "fit";

    public override string Summary => "a fit of a million rows from CSV, beside one of a tenth of the size";

    public override IEnumerable<Row> Run(string[] arguments)
    {
        string large = Write(1_000_000), small = Write(100_000), tool = Peers.Tool;
        yield return new Row(
            "Whole run: fit of 1,000,000 rows from CSV", "100,000 rows", Timing.Best(() => Fit(tool, large), () => Fit(tool, small), 2),
            12);
    }

    private static string Write(int rows)
    {
        var random = new Random(1);
        string model = Path.Combine(Peers.WorkFolder, $"decay-{rows}.nle"), table = Path.ChangeExtension(model, ".csv");
        File.WriteAllLines(table, Enumerable.Range(0, rows).Select(row => 10.0 * row / rows)
            .Select(t => FormattableString.Invariant($"{t},{5 * Math.Exp(-0.7 * t) + 1 + 0.1 * (random.NextDouble() - 0.5):F6}"))
                .Prepend("t,y"));
        File.WriteAllText(model, $$"""
            data d = "{{Path.GetFileName(table)}}"
            var a, k, c start 1
            for i in 1..count(d) { d.y[i] ~ a*exp(-k*d.t[i]) + c }
            """);
        return model;
    }

    private static double Fit(string tool, string model)
    {
        long began = Stopwatch.GetTimestamp();
        using JsonDocument report = JsonDocument.Parse(Peers.Run(tool, "solve", model, "--json"));
        double seconds = Stopwatch.GetElapsedTime(began).TotalSeconds;
        double[] estimates = [.. report.RootElement.GetProperty("variables").EnumerateObject().Select(entry => entry.Value.GetDouble())];
        Peers.RequireEqual("The fit's estimates", estimates, [5, 0.7, 1], 1e-2);
        return seconds;
    }
}
