using ExprSolve.Benchmarks.Harness;

namespace ExprSolve.Benchmarks.Suites;

/// <summary>The installed tool from its start to its exit, beside what a SciPy user waits for before anything is solved.</summary>
internal sealed class StartUpSuite : Suite
{
    private const string Circle = "x^2 + y^2 = 4; x*y = 1";

    public override string Name => "start-up";

    public override string Summary => "the whole process on a two-unknown model, beside importing SciPy";

    public override IEnumerable<Row> Run(string[] arguments)
    {
        string tool = Peers.Tool, path = Path.Combine(Peers.WorkFolder, "circle.nle");
        File.WriteAllText(path, Circle);
        using var answer = System.Text.Json.JsonDocument.Parse(Peers.Run(tool, "solve", path, "--json"));
        double[] point = [.. answer.RootElement.GetProperty("variables").EnumerateObject().Select(field => field.Value.GetDouble())];
        Peers.RequireEqual("The circle", [point[0] * point[0] + point[1] * point[1], point[0] * point[1]], [4, 1], 1e-14);

        yield return new Row("Whole process, a two-unknown model", "`python3 -c \"import scipy.optimize\"`", Timing.Best(
            () => Timing.Seconds(() => Peers.Run(tool, "solve", path)),
            () => Timing.Seconds(() => Peers.Run(Peers.Python, "-c", "import scipy.optimize")),
            rounds: 15), Target: 0.7);
    }
}
