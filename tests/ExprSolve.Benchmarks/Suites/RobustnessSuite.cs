using ExprSolve.Benchmarks.Harness;
using ExprSolve.Benchmarks.Models;
using ExprSolve.Solvers;
using ExprSolve.Solvers.Driver;

namespace ExprSolve.Benchmarks.Suites;

/// <summary>Counts what <c>auto</c> solves of any set of models, each changed in some way, and which of its stages does it.</summary>
/// <param name="name">The command.</param>
/// <param name="summary">What it does to the models.</param>
/// <param name="draws">How many variants of each model to make.</param>
/// <param name="change">Makes a variant.</param>
internal sealed class RobustnessSuite(string name, string summary, int draws, Func<Model, Random, Variant> change) : Suite
{
    public static RobustnessSuite AsWritten { get; } = new("stages", "as written", 1, (model, _) => Variant.AsWritten(model));

    public static RobustnessSuite WithoutStarts { get; } =
        new("no-start", "with every start removed", 1, (model, _) => Variant.WithoutStarts(model));

    public static RobustnessSuite Rescaled { get; } = new("rescaled", "rescaled and reordered at random", 5, Variant.Rescaled);

    public override string Name => name;

    public override string Summary => $"[FILE|FOLDER...]  the share of models that auto solves, {summary}";

    public override bool IsDefault => false;

    public string Description => summary;

    /// <summary>The models in some files and folders, or else the examples; without the fits and those with an objective.</summary>
    public static IEnumerable<(string Path, Model Model)> Load(string[] places) => LoadAll(places).Where(
        file => file.Model.Bound.ObjectiveRow < 0 && file.Model.Relations.All(relation => relation.Kind != RelationKind.Fit));

    /// <summary>The same with models of every kind.</summary>
    public static IEnumerable<(string Path, Model Model)> LoadAll(string[] places)
    {
        foreach (string place in places is [] ? [Testing.Repository.PathOf("examples")] : places)
        {
            if (!Path.Exists(place))
                throw new BenchmarkException($"There is no file or folder {place}.");
            string[] paths = File.Exists(place) ? [place] : Directory.GetFiles(place, "*.nle", SearchOption.AllDirectories);
            foreach (string path in paths.Order(StringComparer.Ordinal))
            {
                var options = new ParseOptions { Tables = new CsvFolder(Path.GetDirectoryName(Path.GetFullPath(path))!) };
                if (!Model.TryLoad(path, out Model? model, out IReadOnlyList<Diagnostic> diagnostics, options))
                    throw new BenchmarkException(diagnostics[0].ToString());
                yield return (path, model);
            }
        }
    }

    /// <summary>Whether a point of a variant is, to a few digits, a solution of the model as it was written.</summary>
    public static bool Solves(Model model, Variant variant, IReadOnlyList<double> point)
    {
        SolveDriver driver = new Solver(model).Driver;
        double[] x = variant.ToOriginal(point), inside = [.. x];
        driver.Context.Problem.Clamp(inside);
        return x.Zip(inside).All(pair => Math.Abs(pair.First - pair.Second) <= 1e-12 * Math.Abs(pair.Second))
            && driver.Test.Judge(inside, 1e-6).IsSuccess;
    }

    public IEnumerable<Variant> Variants(Model model) => Enumerable.Range(0, draws).Select(draw => change(model, new Random(draw)));

    public override IEnumerable<Row> Run(string[] arguments)
    {
        var solved = new List<(string Stage, double Work)>();
        int runs = 0;
        foreach ((string path, Model model) in Load(arguments))
        {
            foreach (Variant variant in Variants(model))
            {
                var solver = new Solver(variant.Model);
                double[] x = new double[model.Unknowns.Count];
                SolveStatus status = solver.Solve(default, x);
                runs++;
                if (status == SolveStatus.Solved && Solves(model, variant, x))
                    solved.Add((solver.Driver.Context.Stage, solver.Driver.Context.Work));
                else
                    Console.WriteLine($"{path}: {(status == SolveStatus.Solved ? "the answer does not solve the original" : status)}");
            }
        }

        Console.WriteLine($"{solved.Count} of {runs} solved ({100.0 * solved.Count / runs:0.0}%), {summary}\n");
        Console.WriteLine("| Stage | Answers | Median work, million units |\n|---|--:|--:|");
        foreach (var stage in solved.GroupBy(run => run.Stage).OrderByDescending(stage => stage.Count()))
        {
            double[] works = [.. stage.Select(run => run.Work).Order()];
            Console.WriteLine($"| {stage.Key} | {works.Length} | {works[works.Length / 2] / 1e6:G2} |");
        }

        return [];
    }
}
