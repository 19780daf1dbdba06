using ExprSolve.Benchmarks.Harness;
using ExprSolve.Solvers;
using ExprSolve.Testing;

namespace ExprSolve.Benchmarks.Suites;

/// <summary>Rewrites the tables of docs/methods.md, each between its pair of marks, with our counts beside the papers'.</summary>
internal sealed class PaperSuite : Suite
{
    private static readonly int[] YuanSizes = [10, 100, 200, 600];

    private static readonly string[] YuanTable1 =
    [
        "6/7 6/7 6/7 6/7", "70/86 88/149 78/119 85/116", "6/7 6/7 6/7 6/7", "11/12 2/49 12/49 12/49", "1/2 1/2 1/2 1/2",
        "453/859 928/1819 1145/2231 1446/2792", "35/47 41/59 21/26 20/29", "37/55 43/54 46/59 44/55",
    ];

    private static readonly string[] YuanTable2 =
    [
        ">1500 >1500 >1500 >1500", "9/10 23/24 26/27 27/28", "24/25 25/26 26/27 26/27", "7/8 6/7 6/7 6/7", "1/2 1/2 1/2 1/2",
        ">1500 >1500 >1500 >1500", "2/3 1/2 1/2 1/2", "3/4 3/4 3/4 3/4",
    ];

    public override string Name => "papers";

    public override string Summary => "regenerates the tables of docs/methods.md";

    public override bool IsDefault => false;

    public override IEnumerable<Row> Run(string[] arguments)
    {
        string path = Repository.PathOf("docs/methods.md"), text = File.ReadAllText(path);
        (string Mark, IEnumerable<string> Lines)[] tables =
        [
            ("filled", Bai()), ("filter", Jin()),
            ("bfgs-tr", Yuan(SolveMethod.BfgsTrustRegion, YuanTable1)), ("zhang-wang", Yuan(SolveMethod.ZhangWang, YuanTable2)),
        ];
        foreach ((string mark, IEnumerable<string> lines) in tables)
        {
            string opening = $"<!-- {mark} -->\n", table = string.Concat(lines.Select(line => $"| {line} |\n"));
            if (text.Split(opening) is not [string before, string rest] || rest.Split($"<!-- /{mark} -->") is not [_, string after])
                throw new BenchmarkException($"docs/methods.md lacks the marks of the table {mark}.");
            text = $"{before}{opening}{table}<!-- /{mark} -->{after}";
            Console.WriteLine(table);
        }

        File.WriteAllText(path, text);
        return [];
    }

    private static IEnumerable<string> Bai()
    {
        yield return "Example | Start | Method | Paper's outer iterations | Our escapes | Iterations | Evaluations of F | Root";
        yield return "--- | --- | --- | --: | --: | --: | --: | ---";
        (string Example, double[] Start, string Bai, string Wan)[] rows =
        [
            ("4.1", [0.5, -0.5], "4", "1"), ("4.2", [2, -2, 2, -2], "11", "1"),
            ("4.2", [0.35, 0.35, 0.35, 0.35], "", ""), ("4.3", [2, 2, 2, 2], "8", "3"),
        ];
        foreach ((string example, double[] start, string bai, string wan) in rows)
        {
            foreach ((SolveMethod method, string paper) in new[] { (SolveMethod.Filled, bai), (SolveMethod.Ffcop, wan) })
            {
                int escapes = 0;
                SolveResult result = Solve(
                    Load($"bai-{example}"), new() { Method = method, Trace = line => escapes += line.Step == "escape" ? 1 : 0 }, start);
                yield return $"{example} | {Point(start)} | `{result.Method}` | {paper} | {escapes} | {result.Iterations} | "
                    + $"{result.Evaluations.Residual} | {Root(result)}";
            }
        }
    }

    private static IEnumerable<string> Jin()
    {
        yield return "Example | Start | Paper's NIT/NOF/NOG | Ours by the paper's rule | Iterations to `solved` | Root";
        yield return "--- | --- | --: | --: | --: | ---";
        (string Example, double[] Start, int Size, string Paper)[] rows =
        [
            ("4.1", [3, 1], 0, "6/12/10"), ("4.1", [6, 2], 0, "9/17/14"), ("4.1", [9, 3], 0, "12/24/21"),
            ("4.2", [1, 0], 0, "2/4/8"), ("4.2", [1, 2], 0, "11/18/15"),
            ("4.3", [0.5, 0.5], 0, "5/10/9"), ("4.3", [-0.5, 0.5], 0, "9/12/15"), ("4.3", [0.5, -0.5], 0, "7/14/10"),
            ("4.4", [], 5, "6/8/7"), ("4.4", [], 10, "8/10/12"), ("4.4", [], 15, "14/16/15"),
            ("4.4", [], 30, "19/21/20"), ("4.4", [], 50, "36/40/38"),
        ];
        foreach ((string example, double[] start, int size, string paper) in rows)
        {
            Model model = size == 0 ? Load($"jin-{example}") : Load($"jin-{example}", "N", size);
            SolveResult stopped = Solve(model, new() { Method = SolveMethod.Filter, Filter = new() { Stop = StoppingRule.Paper } }, start);
            SolveResult solved = Solve(model, new() { Method = SolveMethod.Filter }, start);
            string note = stopped.Residual > new FilterOptions().Epsilon ? " (short step)" : "";
            yield return $"{example} | {(size == 0 ? Point(start) : $"N = {size}")} | {paper} | "
                + $"{stopped.Iterations}/{stopped.Evaluations.Residual}/{stopped.Evaluations.Jacobian}{note} | "
                + $"{solved.Iterations} | {Root(solved)}";
        }
    }

    private static IEnumerable<string> Yuan(SolveMethod method, string[] paper)
    {
        yield return "Function | " + string.Join(" | ", YuanSizes.Select(size => $"n = {size}"));
        yield return "--- | --: | --: | --: | --:";
        var options = new SolverOptions { Method = method, TrustRegion = new() { Stop = StoppingRule.Paper } };
        for (int function = 1; function <= paper.Length; function++)
        {
            IEnumerable<string> ours = YuanSizes.Select(size => Solve(Load($"yuan-{function}", "n", size), options, [])).Select(result =>
                result.Residual < options.TrustRegion.Epsilon ? $"{result.Iterations}/{result.Evaluations.Residual}"
                : result.Iterations == 1500 ? ">1500"
                : "stalls");
            yield return $"{function} | " + string.Join(
                " | ", ours.Zip(paper[function - 1].Split(' '), (mine, theirs) => $"{mine} ({theirs})"));
        }
    }

    private static Model Load(string name) => Model.Load(Repository.PathOf($"examples/papers/{name}.nle"));

    private static Model Load(string name, string parameter, int size) =>
        Load(name).WithParameters(new Dictionary<string, double> { [parameter] = size });

    private static SolveResult Solve(Model model, SolverOptions options, double[] start)
    {
        var solver = new Solver(model, options);
        for (int j = 0; j < start.Length; j++)
            solver.SetStart(j, start[j]);
        return solver.Solve();
    }

    private static string Root(SolveResult result) => result.IsSuccess ? Point(result.Best) : "not solved";

    private static string Point(IReadOnlyList<double> x)
    {
        string[] texts = [.. x.Select(value => FormattableString.Invariant($"{value:G6}"))];
        return $"({string.Join(", ", texts.Length > 4 ? [texts[0], "…", texts[^1]] : texts)})";
    }
}
