using System.Globalization;
using ExprSolve.Benchmarks.Harness;
using ExprSolve.Solvers;

namespace ExprSolve.Benchmarks.Suites;

/// <summary>
/// <c>interior</c> beside IPOPT. Each model is written as an .nl file, and both read that, differentiate and solve it from its start. We
/// converge only where the public solver says <c>optimal</c>, so our time includes the finish and the test of an optimum. A model is solved
/// if the solver converges to a value as good as the file's <c>#! objective</c>, or else as the other solver's.
/// </summary>
/// <remarks>
/// IPOPT relaxes each bound by 1e-8, and on a degenerate model that buys a value which no feasible point has. So where only we miss the
/// value, IPOPT runs again with exact bounds, and a second count takes that run's value as the one to reach.
/// </remarks>
internal sealed class OptimaSuite : Suite
{
    private const string TargetMark = "#! objective ";
    private const double ObjectiveTolerance = 1e-5;
    private const int LargeSize = 1000;

    // The peer repeats a solve shorter than this, and keeps the better time. So do we.
    private const double ShortSeconds = 0.1;

    private static readonly TimeSpan Limit = TimeSpan.FromSeconds(60);
    private static readonly SolverOptions Options = new() { Method = SolveMethod.Interior, MaxThreads = 1, TimeLimit = Limit };

    public override string Name => "optima";

    public override string Summary => "[FILE|FOLDER...]  interior beside IPOPT, on the same .nl files";

    public override bool IsDefault => false;

    public override IEnumerable<Row> Run(string[] arguments)
    {
        Console.WriteLine("| Model | Unknowns | Ours | Iterations | Seconds | IPOPT | Iterations | Seconds |");
        Console.WriteLine("|---|--:|---|--:|--:|---|--:|--:|");
        List<Contest> contests = [];
        foreach ((string path, Model model, string nl) in NlFiles.Of(arguments is [] ? [Testing.Repository.PathOf("examples")] : arguments))
        {
            Contest contest = Hold(path, model, nl);
            contests.Add(contest);
            string name = Path.GetFileNameWithoutExtension(path);
            Console.WriteLine($"| {name} | {contest.Unknowns} | {contest.Describe(contest.Ours)} | {contest.Describe(contest.Theirs)} |");
        }

        if (contests.Count == 0)
            throw new BenchmarkException("None of these models has an objective.");
        Console.WriteLine($"\nWith worse local optima, interior converges on {contests.Count(contest => contest.Ours.HasConverged)} "
            + $"and IPOPT on {contests.Count(contest => contest.Theirs.HasConverged)}.\n");
        double solvedByIpopt = contests.Count(contest => contest.IsSolvedBy(contest.Theirs));
        double solvedByUs = contests.Count(contest => contest.IsSolvedBy(contest.Ours));
        yield return new Row($"Solved, of {contests.Count} models", "IPOPT", (solvedByUs, solvedByIpopt), 1.0, Unit.Successes);
        double withExactBounds = solvedByUs + contests.Count(contest => contest.TiesWithExactBounds);
        yield return new Row("The same, with those where IPOPT is better only by relaxing bounds", "IPOPT",
            (withExactBounds, solvedByIpopt), 1.0, Unit.Successes);
        yield return MeanTime(contests, "models", target: 0.5);
        if (contests.FindAll(contest => contest.Unknowns >= LargeSize) is { Count: > 0 } large)
            yield return MeanTime(large, $"models of {LargeSize:#,0} unknowns or more", target: 1.0);
    }

    private static Row MeanTime(List<Contest> contests, string kind, double target)
    {
        double ours = Math.Exp(contests.Average(contest => Math.Log(contest.Ours.Seconds)));
        double theirs = Math.Exp(contests.Average(contest => Math.Log(contest.Theirs.Seconds)));
        return new Row($"Read and solve, geometric mean of processor time: {contests.Count} {kind}", "IPOPT", (ours, theirs), target);
    }

    private static Contest Hold(string path, Model model, string nl)
    {
        OptimumRun theirs = Ipopt.Solve(nl, Limit);
        OptimumRun ours = Solve(nl);
        if (ours.Seconds < ShortSeconds)
            ours = ours with { Seconds = Math.Min(ours.Seconds, Solve(nl).Seconds) };

        // A contest compares values to minimise. An exported file holds those already.
        double sense = model.Bound.Relations[model.Bound.ObjectiveRow].IsMaximum ? -1 : 1;
        OptimumRun ToMinimize(OptimumRun run) => NlFiles.IsNl(path) ? run with { Objective = sense * run.Objective } : run;
        ours = ToMinimize(ours);
        theirs = ToMinimize(theirs);
        double target = File.ReadLines(path).FirstOrDefault(line => line.StartsWith(TargetMark, StringComparison.Ordinal)) is { } stated
            ? sense * double.Parse(stated[TargetMark.Length..], CultureInfo.InvariantCulture)
            : new[] { ours, theirs }.Min(run => run.HasConverged ? run.Objective : double.PositiveInfinity);
        var contest = new Contest(model.Unknowns.Count, target, ours, theirs);
        if (!ours.HasConverged || contest.IsSolvedBy(ours) || !contest.IsSolvedBy(theirs))
            return contest;
        OptimumRun exact = ToMinimize(Ipopt.Solve(nl, Limit, hasExactBounds: true));
        return contest with { TiesWithExactBounds = exact.HasConverged && (contest with { Target = exact.Objective }).IsSolvedBy(ours) };
    }

    private static OptimumRun Solve(string nl)
    {
        SolveResult result = null!;
        double seconds = Timing.ProcessorSeconds(() => result = Model.Load(nl).Solve(Options));
        return new OptimumRun(result.Status == SolveStatus.Optimal, result.Objective ?? double.NaN, result.Iterations, seconds);
    }

    private sealed record Contest(int Unknowns, double Target, OptimumRun Ours, OptimumRun Theirs)
    {
        public bool TiesWithExactBounds { get; init; }

        public bool IsSolvedBy(OptimumRun run) =>
            run.HasConverged && run.Objective - Target <= ObjectiveTolerance * Math.Max(1, Math.Abs(Target));

        public string Describe(OptimumRun run) => $"{Verdict(run)} | {run.Iterations} | {run.Seconds:0.0000}";

        private string Verdict(OptimumRun run) =>
            IsSolvedBy(run) ? "solved"
            : !run.HasConverged ? "failed"
            : TiesWithExactBounds ? "as IPOPT with exact bounds"
            : "worse optimum";
    }
}
