using System.Globalization;
using System.Text.Json;
using ExprSolve.Benchmarks.Harness;

namespace ExprSolve.Benchmarks.Suites;

/// <summary>
/// The installed tool with <c>--method interior</c>, from its start to its exit, on a control problem with 100,000 unknowns and on a tenth
/// of that: Van der Pol's oscillator, brought to rest with a bounded control and a bounded state. It reads the .nl file that IPOPT
/// reads, and must say <c>optimal</c>.
/// </summary>
internal sealed class ControlSuite : Suite
{
    private const int Steps = 33_333;

    public override string Name => "control";

    public override string Summary => "interior on a control problem of 100,000 unknowns: memory, growth of time, and IPOPT's time";

    public override IEnumerable<Row> Run(string[] arguments)
    {
        const string Work = "control of Van der Pol's oscillator, 100,000 unknowns";
        var small = RunTool(NlFiles.Export(Model.Parse(VanDerPol(Steps / 10))));
        string path = NlFiles.Export(Model.Parse(VanDerPol(Steps)));
        var large = RunTool(path);
        yield return new Row($"Peak memory: {Work}", "the limit", (large.Bytes, 1e9), 1.0, Unit.Bytes);
        yield return new Row($"Whole process, processor time: {Work}", "10,000 unknowns", (large.Seconds, small.Seconds), 15);

        // IPOPT stops with its barrier still worth a few parts in 100,000 of this objective.
        OptimumRun peer = Ipopt.Solve(path, TimeSpan.FromMinutes(5));
        Peers.RequireEqual(Work, [large.Objective], [peer.Objective], 1e-4);
        yield return new Row("The same", "IPOPT", (large.Seconds, peer.Seconds), 1.0);
    }

    private static string VanDerPol(int steps) => $$"""
        param n = {{steps}}; param h = 10/n
        var x[i in 0..n] in [-0.25, inf] start 0
        var y[i in 0..n] start 1
        var u[i in 1..n] in [-1, 1] start 0
        minimize h*sum(i in 1..n, x[i]^2 + y[i]^2 + u[i]^2)
        x[0] = 0; y[0] = 1
        for i in 1..n {
            x[i] = x[i-1] + h*((1 - y[i]^2)*x[i] - y[i] + u[i])
            y[i] = y[i-1] + h*x[i]
        }
        """;

    private static (double Objective, double Seconds, double Bytes) RunTool(string model)
    {
        string tool = Peers.Tool, usage = Path.ChangeExtension(model, ".usage");
        string output = Peers.Run("/usr/bin/time", "-f", "%U %S %M", "-o", usage, tool, "solve", model, "--method", "interior", "--json");
        double[] figures = [.. File.ReadAllText(usage).Split(' ').Select(field => double.Parse(field, CultureInfo.InvariantCulture))];
        using var answer = JsonDocument.Parse(output);
        return (answer.RootElement.GetProperty("objective").GetDouble(), figures[0] + figures[1], 1024 * figures[2]);
    }
}
