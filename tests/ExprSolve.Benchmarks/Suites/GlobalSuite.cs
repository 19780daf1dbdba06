using System.Globalization;
using ExprSolve.Benchmarks.Harness;
using ExprSolve.Solvers;

namespace ExprSolve.Benchmarks.Suites;

/// <summary>
/// Counts the models whose global optimum is proved on one thread within a time limit. A bound is wrong if it excludes the file's
/// <c>#! objective</c>, which is the value at a point that another solver found feasible.
/// </summary>
internal sealed class GlobalSuite : Suite
{
    private const string TargetMark = "#! objective ";
    private const string LimitFlag = "--seconds=";

    // The other solver's point may break its relations by a tolerance, and so be a little better than any feasible one.
    private const double ObjectiveTolerance = 1e-5;

    public override string Name => "global";

    public override string Summary => $"[{LimitFlag}10] FILE|FOLDER...  how many global optima are proved";

    public override bool IsDefault => false;

    public override IEnumerable<Row> Run(string[] arguments)
    {
        bool hasLimit = arguments is [var first, ..] && first.StartsWith(LimitFlag, StringComparison.Ordinal);
        double limit = hasLimit ? double.Parse(arguments[0][LimitFlag.Length..], CultureInfo.InvariantCulture) : 10;
        var options = new SolverOptions { ProveGlobal = true, MaxThreads = 1, TimeLimit = TimeSpan.FromSeconds(limit) };
        Console.WriteLine("| Model | Unknowns | Result | Objective | Bound | Boxes | Processor seconds |\n|---|--:|---|--:|--:|--:|--:|");
        List<string> verdicts = [];
        foreach ((string path, Model model) in RobustnessSuite.LoadAll(arguments[(hasLimit ? 1 : 0)..]))
        {
            if (model.Bound.ObjectiveRow < 0)
                continue;
            SolveResult result = null!;
            double seconds = Timing.ProcessorSeconds(() => result = model.Solve(options));
            GlobalCertificate certificate = result.Certificate!;
            verdicts.Add(Judge(path, model, certificate));
            Console.WriteLine($"| {Path.GetFileNameWithoutExtension(path)} | {model.Unknowns.Count} | {verdicts[^1]} "
                + $"| {result.Objective:G10} | {certificate.Bound:G10} | {certificate.Boxes} | {seconds:0.00} |");
        }

        if (verdicts.Count == 0)
            throw new BenchmarkException("None of these models has an objective.");
        IEnumerable<string> counts = verdicts.CountBy(verdict => verdict).Select(count => $"{count.Value} {count.Key}");
        Console.WriteLine($"\nOf {verdicts.Count} models: {string.Join("; ", counts)}.");
        return verdicts.Contains("WRONG") ? throw new BenchmarkException("A bound excludes a known point.") : [];
    }

    private static string Judge(string path, Model model, GlobalCertificate certificate)
    {
        double sense = model.Bound.Relations[model.Bound.ObjectiveRow].IsMaximum ? -1 : 1;
        if (File.ReadLines(path).FirstOrDefault(line => line.StartsWith(TargetMark, StringComparison.Ordinal)) is { } stated)
        {
            double known = double.Parse(stated[TargetMark.Length..], CultureInfo.InvariantCulture);
            if (sense * (certificate.Bound - known) > ObjectiveTolerance * Math.Max(1, Math.Abs(known)))
                return "WRONG";
        }

        return !certificate.IsGlobal ? "open" : certificate.IsFeasibilityProved ? "proved" : "proved, feasible to rounding";
    }
}
