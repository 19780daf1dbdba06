using System.Text.Json;
using ExprSolve.Solvers;

namespace ExprSolve.Benchmarks.Harness;

/// <summary>A compiled model that <c>auto</c> solves, on one thread unless told otherwise, with its start and the last solution.</summary>
internal sealed class TimedSolve
{
    private const int ToolRuns = 5;

    private readonly string _text;

    public TimedSolve(string name, string text)
    {
        (Name, _text) = (name, text);
        System = Model.Parse(text).Compile();
        (Start, Solution) = (new double[System.UnknownCount], new double[System.UnknownCount]);
        System.CreateEvaluator().GetStart(Start);
    }

    public string Name { get; }

    public CompiledSystem System { get; }

    public double[] Start { get; }

    public double[] Solution { get; }

    public Solver CreateSolver(int threads = 1) => new(System, new SolverOptions { MaxThreads = threads });

    public void Run(Solver solver)
    {
        if (solver.Solve(Start, Solution) != SolveStatus.Solved)
            throw new BenchmarkException($"{Name} was not solved.");
    }

    /// <summary>The seconds for a new solver to allocate its memory, analyse the pattern and solve.</summary>
    public double SecondsFromScratch(int threads = 1)
    {
        GC.Collect();
        return Timing.Seconds(() => Run(CreateSolver(threads)));
    }

    /// <summary>The least solve phase that the installed tool reports, which includes just-in-time compilation and the report.</summary>
    public double SecondsInNewProcess() => RunTool().Min(run => run.Solve);

    /// <summary>The least time from starting the installed tool to its exit.</summary>
    public double SecondsOfWholeProcess() => RunTool().Min(run => run.Whole);

    /// <summary>Our least time from scratch beside the peer's, which takes each of its settings in turn and solves in place.</summary>
    public (double Ours, double Theirs) Beside<TSetting>(Action<TSetting, double[]> peer, TSetting[] settings, int rounds)
    {
        // The first solve also derives the Jacobian. The runtime optimises a method only after it has been called for a while.
        SecondsFromScratch();
        for (double spent = 0; spent < 1.5;)
            spent += SecondsFromScratch();
        return Timing.Best(() => settings.Min(_ => SecondsFromScratch()), () => settings.Min(PeerSeconds), rounds);

        double PeerSeconds(TSetting setting)
        {
            double[] x = [.. Start];
            double seconds = Timing.Seconds(() => peer(setting, x));
            RequireSolution(x);
            return seconds;
        }
    }

    public void RequireSolution(ReadOnlySpan<double> theirs) => Peers.RequireEqual(Name, Solution, theirs, 1e-9);

    private IEnumerable<(double Solve, double Whole)> RunTool()
    {
        string tool = Peers.Tool, path = Path.Combine(Peers.WorkFolder, "solve.nle"), json = "";
        File.WriteAllText(path, _text);
        for (int run = 0; run < ToolRuns; run++)
        {
            double whole = Timing.Seconds(() => json = Peers.Run(tool, "solve", path, "--json", "--threads", "1"));
            using var answer = JsonDocument.Parse(json);
            RequireSolution([.. answer.RootElement.GetProperty("variables").EnumerateObject().Select(field => field.Value.GetDouble())]);
            yield return (answer.RootElement.GetProperty("seconds").GetProperty("solve").GetDouble(), whole);
        }
    }
}
