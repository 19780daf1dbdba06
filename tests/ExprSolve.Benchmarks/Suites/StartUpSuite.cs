using ExprSolve.Benchmarks.Harness;

namespace ExprSolve.Benchmarks.Suites;

/// <summary>The installed tool from its start to its exit, beside what a SciPy user waits for before anything is solved.</summary>
internal sealed class StartUpSuite : Suite
{
    public const int Rounds = 15;

    private const string Circle = "x^2 + y^2 = 4; x*y = 1", Peer = "`python3 -c \"import scipy.optimize\"`";

    public override string Name => "start-up";

    public override string Summary => "the whole process on a two-unknown model, beside importing SciPy";

    /// <summary>Checks a tool's answer, and returns a function that times one run of it.</summary>
    public static Func<double> WholeProcess(string program, params string[] firstArguments)
    {
        string path = Path.Combine(Peers.WorkFolder, "circle.nle");
        File.WriteAllText(path, Circle);
        using var answer = System.Text.Json.JsonDocument.Parse(Peers.Run(program, [.. firstArguments, "solve", path, "--json"]));
        double[] point = [.. answer.RootElement.GetProperty("variables").EnumerateObject().Select(field => field.Value.GetDouble())];
        Peers.RequireEqual("The circle", [point[0] * point[0] + point[1] * point[1], point[0] * point[1]], [4, 1], 1e-14);
        return () => Timing.Seconds(() => Peers.Run(program, [.. firstArguments, "solve", path]));
    }

    public override IEnumerable<Row> Run(string[] arguments)
    {
        Func<double> installed = WholeProcess(Peers.Tool), onDotNet = WholeProcess("env", "EXPRSOLVE_NATIVE=0", Peers.Tool);
        yield return new Row("Whole process, a two-unknown model", Peer, Timing.Best(installed, Import, Rounds), Target: 0.15);
        yield return new Row("The same without the native build", Peer, Timing.Best(onDotNet, Import, Rounds));
    }

    private static double Import() => Timing.Seconds(() => Peers.Run(Peers.Python, "-c", "import scipy.optimize"));
}
