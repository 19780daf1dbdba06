using System.Globalization;
using System.Text.Json;
using ExprSolve.Benchmarks.Harness;
using ExprSolve.Graph;
using ExprSolve.Solvers.Problems;

namespace ExprSolve.Benchmarks.Suites;

/// <summary>Counts the models that <c>auto</c> and SciPy's three methods solve from the same starts, under the same test.</summary>
internal sealed class ScipySuite : Suite
{
    // SciPy's dense difference Jacobians take minutes beyond this.
    private const int MostUnknowns = 200;

    private static readonly string[] Methods = ["hybr", "lm", "trf"];

    public override string Name => "scipy";

    public override string Summary => "[FILE|FOLDER...]  solved counts beside SciPy's, by default on the examples";

    public override bool IsDefault => false;

    public override IEnumerable<Row> Run(string[] arguments)
    {
        var models = RobustnessSuite.Load(arguments).ToList();
        foreach ((string path, Model model) in models.Where(entry => entry.Model.Unknowns.Count > MostUnknowns))
            Console.WriteLine($"{path} is left out: it has {model.Unknowns.Count} unknowns.");
        Console.WriteLine($"SciPy {Peers.Run(Peers.Python, "-c", "import scipy; print(scipy.__version__)")}");
        Console.WriteLine("| Models | Runs | auto | hybr | lm | trf | Best of the three |\n|---|--:|--:|--:|--:|--:|--:|");
        foreach (RobustnessSuite kind in new[] { RobustnessSuite.AsWritten, RobustnessSuite.WithoutStarts, RobustnessSuite.Rescaled })
        {
            var runs = models.Where(entry => entry.Model.Unknowns.Count <= MostUnknowns)
                .SelectMany(entry => kind.Variants(entry.Model).Select(variant => (entry.Model, Variant: variant))).ToList();
            int ours = runs.Count(run => run.Variant.Model.Solve() is { IsSuccess: true } result
                && RobustnessSuite.Solves(run.Model, run.Variant, result.Best));
            bool[][] theirs =
            [
                .. RunScipy(runs.Select(run => run.Variant.Model)).Zip(runs, (points, run) =>
                    Array.ConvertAll(points, point => point is not null && RobustnessSuite.Solves(run.Model, run.Variant, point))),
            ];
            string each = string.Join(" | ", Methods.Select((_, k) => theirs.Count(solved => solved[k])));
            Console.WriteLine($"| {kind.Description} | {runs.Count} | {ours} | {each} | {theirs.Count(solved => solved.Contains(true))} |");
        }

        return [];
    }

    /// <summary>For each model, the last point of each method; null where the method does not apply.</summary>
    private static double[]?[][] RunScipy(IEnumerable<Model> models)
    {
        string path = Path.Combine(Peers.WorkFolder, "scipy-models.json");
        File.WriteAllText(path, JsonSerializer.Serialize(models.Select(Describe)));
        return JsonSerializer.Deserialize<double[]?[][]>(Peers.Run(Peers.Python, [Peers.PathOf("scipy_roots.py"), path, .. Methods]))!;
    }

    /// <summary>A model as one line of Python for each node of its graph, with its bounds and start.</summary>
    private static object Describe(Model model)
    {
        var problem = new CompiledProblem(model.Compile());
        double[] start = new double[problem.UnknownCount];
        Starts.Choose(problem, start, new double[start.Length]);
        ExpressionGraph graph = model.Bound.Graph;
        static string Number(double value) => value.ToString("R", CultureInfo.InvariantCulture);
        string Expression(int id) => graph[id] switch
        {
            { Varies: false } => Number(problem.Evaluator.ValueOf(id)),
            { Op: Op.Variable, Index: int j } => $"x[{j}]",
            { Op: Op op } => $"{op}({string.Join(", ", graph.Operands(id).ToArray().Select(operand => $"v{operand}"))})",
        };
        return new
        {
            lines = Enumerable.Range(0, graph.Count).Select(id => $"v{id} = {Expression(id)}"),
            residuals = model.Bound.Relations.Select(relation => $"v{relation.Residual}"),
            equations = problem.Kinds.Select(kind => kind == RelationKind.Equal),
            lower = problem.Lower.Select(Number),
            upper = problem.Upper.Select(Number),
            start,
        };
    }
}
