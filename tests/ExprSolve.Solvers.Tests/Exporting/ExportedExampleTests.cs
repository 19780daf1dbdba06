using ExprSolve.Testing;

namespace ExprSolve.Solvers.Tests.Exporting;

[TestFixture(ExportLanguage.C)]
[TestFixture(ExportLanguage.CSharp)]
[TestFixture(ExportLanguage.Python)]
public class ExportedExampleTests(ExportLanguage language) : ExportFixture(language)
{
    // Its only root is a double one.
    private const string Singular = "papers/jin-4.1.nle";

    private static readonly string Folder = Repository.PathOf("examples");

    private static readonly Dictionary<string, Model> Loaded = Directory.GetFiles(Folder, "*.nle", SearchOption.AllDirectories)
        .Order(StringComparer.Ordinal)
        .ToDictionary(
            path => Path.GetRelativePath(Folder, path).Replace('\\', '/'),
            path => Model.Load(path, new ParseOptions { Tables = new CsvFolder(Path.GetDirectoryName(path)) }));

    private static IEnumerable<string> Examples => Loaded.Keys;

    private static string[] SquareExamples { get; } = [.. Examples.Where(key => Loaded[key] is var model
        && model.Relations.All(relation => relation.Kind is not (RelationKind.Fit or RelationKind.Objective))
        && model.Relations.Count(relation => relation.Kind == RelationKind.Equal) == model.Unknowns.Count
        && model.Check().DegreesOfFreedom == 0)];

    private static IEnumerable<string> RegularExamples => SquareExamples.Except([Singular]);

    [TestCaseSource(nameof(Examples))]
    public void MatchesTheLibraryNearItsStart(string example)
    {
        double[] start = new double[ModelOf(example).Unknowns.Count];
        Call(example, "start", null, start);
        var random = new Random(1);
        double[] point = Array.ConvertAll(start, x => (x == 0 ? 0.1 : x) * (1 + 0.05 * random.NextDouble()));
        AssertMatchesLibrary(example, [point]);
        AssertMatchesLibrary(example, [point], scaleParams: 1.01);
    }

    [TestCaseSource(nameof(Examples))]
    public void HasTheModelsNamesAndBounds(string example)
    {
        Model model = ModelOf(example);
        double[][] bounds = [.. Enumerable.Range(0, 4).Select(_ => new double[model.Unknowns.Count])];
        model.Compile().CreateEvaluator().GetBounds(bounds[0], bounds[1]);
        Call(example, "bounds", null, bounds[2], bounds[3]);
        Assert.That(bounds[2..], Is.EqualTo(bounds[..2]).Within(4).Ulps);
        Assert.That(Names(example, "unknown"), Is.EqualTo(model.Unknowns));
        Assert.That(Names(example, "relation"), Is.EqualTo(model.Relations.Select(row => row.Label ?? $"line {row.Line}")));
    }

    [Test]
    public void AMultipleRootIsNotConfirmedAndTheNotesSaySo()
    {
        Assert.That(Solve(Singular).Status, Is.Not.Zero);
        Assert.That(SquareExamples.Single(example => CodeOf(example).Text.Contains("no simple root")), Is.EqualTo(Singular));
    }

    [TestCaseSource(nameof(RegularExamples))]
    public void SolvesToARootThatTheLibraryKeeps(string example)
    {
        Evaluator library = ModelOf(example).Compile().CreateEvaluator();
        int[] inputs = Array.ConvertAll(Names(example, "param"), ModelOf(example).Bound.ParameterNames.IndexOf);
        foreach (double scale in (double[])[1, 1.01])
        {
            double[] p = Array.ConvertAll(inputs, k => scale * library.GetParameter(k));
            (int status, double[] root) = Solve(example, scale == 1 ? null : p);
            Assert.That(status, Is.Zero);

            var solver = new Solver(ModelOf(example));
            for (int k = 0; k < inputs.Length; k++)
                solver.SetParameter(solver.Parameters[inputs[k]], p[k]);

            // A root at zero is found only to rounding error, and is handed over as the zero that it stands for.
            root = Array.ConvertAll(root, x => Math.Abs(x) < 1e-15 ? 0 : x);
            double[] ours = new double[root.Length];
            Assert.That(solver.Solve(root, ours), Is.EqualTo(SolveStatus.Solved));
            Assert.That(root.Zip(ours, (a, b) => Math.Abs(a - b) <= 1e-10 * Math.Abs(b)), Has.All.True);
        }
    }

    protected override IEnumerable<(string, Model, ExportOptions)> Models() =>
        Loaded.Select(example => (example.Key, example.Value, SquareExamples.Contains(example.Key) ? new ExportOptions() : Unsolved));
}
