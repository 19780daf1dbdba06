using System.Globalization;
using System.Text.Json;
using ExprSolve.Benchmarks.Harness;
using ExprSolve.Benchmarks.Models;

namespace ExprSolve.Benchmarks.Suites;

/// <summary>The installed tool, from its start to its exit, on a million unknowns and on a tenth of that.</summary>
internal sealed class MillionSuite : Suite
{
    private const int Size = 1_000_000;

    public override string Name => "million";

    public override string Summary => "peak memory of the whole process on 1,000,000 unknowns, and the growth of time and memory";

    public override IEnumerable<Row> Run(string[] arguments) =>
        Measure("looped", Textbook.BroydenTridiagonal).Concat(Measure("flat", Textbook.FlatBroydenTridiagonal));

    private static IEnumerable<Row> Measure(string form, Func<int, string> model)
    {
        var (large, small) = (RunTool(model(Size)), RunTool(model(Size / 10)));
        string work = $"Broyden tridiagonal, {form}, 1,000,000 unknowns";
        yield return new Row($"Peak memory: {work}", "the limit", (large.Bytes, 1.5e9), 1.0, Unit.Bytes);
        yield return new Row($"Peak memory: {work}", "100,000 unknowns", (large.Bytes, small.Bytes), 12, Unit.Bytes);
        yield return new Row($"Whole process: {work}", "100,000 unknowns", (large.Seconds, small.Seconds), 12);
    }

    private static (double Seconds, double Bytes) RunTool(string text)
    {
        string tool = Peers.Tool, model = Path.Combine(Peers.WorkFolder, "million.nle"), usage = Path.ChangeExtension(model, ".kilobytes");
        File.WriteAllText(model, text);
        string output = "";
        double seconds = Enumerable.Range(0, 2)
            .Min(_ => Timing.Seconds(() => output = Peers.Run("/usr/bin/time", "-f", "%M", "-o", usage, tool, "solve", model, "--json")));

        // Far from both ends the unknowns are equal, and (3 − 2x)·x − 3x + 1 = 0.
        using var answer = JsonDocument.Parse(output);
        double middle = answer.RootElement.GetProperty("variables").EnumerateObject().ElementAt(5000).Value.GetDouble();
        Peers.RequireEqual("Broyden tridiagonal", [middle], [-Math.Sqrt(0.5)], 1e-14);
        return (seconds, 1024 * double.Parse(File.ReadAllText(usage), CultureInfo.InvariantCulture));
    }
}
