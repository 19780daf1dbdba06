using System.Collections.Concurrent;
using ExprSolve.Solvers.Exporting;
using ExprSolve.Solvers.Exporting.Writers;

namespace ExprSolve.Solvers.Tests.Exporting;

/// <summary>Exports all the models of a fixture to one language, and builds them together.</summary>
public abstract class ExportFixture(ExportLanguage language)
{
    // A plan is in no language, so the three instances of a fixture share theirs.
    private static readonly ConcurrentDictionary<Type, Lazy<Dictionary<string, Planned>>> Plans = [];

    private readonly Dictionary<string, ExportedCode> _codes = [];
    private Dictionary<string, Planned> _plans;

    protected ExportLanguage Language => language;

    private protected Host Host { get; private set; }

    [OneTimeSetUp]
    public void Build()
    {
        Host.Require(language);
        _plans = Plans.GetOrAdd(GetType(), _ => new(PlanAll)).Value;
        foreach ((string key, Planned planned) in _plans.Where(plan => Builds(plan.Key)))
            _codes[key] = SourceWriter.For(language, planned.Plan, planned.Options).Write();
        Host = Host.Build(language, _codes.ToDictionary(code => NameOf(code.Key), code => code.Value.Text));
    }

    [OneTimeTearDown]
    public void Clean() => Host?.Dispose();

    /// <summary>For a model whose recorded answer does not matter, so that no search is spent on it.</summary>
    protected static ExportOptions Unsolved => new() { Solver = new() { TimeLimit = TimeSpan.Zero } };

    /// <summary>Each model under the key by which the tests ask for it.</summary>
    protected abstract IEnumerable<(string Key, Model Model, ExportOptions Options)> Models();

    /// <summary>Whether this language needs a model.</summary>
    protected virtual bool Builds(string key) => true;

    protected Model ModelOf(string key) => _plans[key].Model;

    protected ExportedCode CodeOf(string key) => _codes[key];

    protected string NameOf(string key) => _plans[key].Options.Name;

    protected int Call(string key, string function, params Array[] arguments) => Host.Call(NameOf(key), function, arguments);

    protected string[] Names(string key, string subject) => Host.Texts(NameOf(key), subject + "_name");

    protected string[] Units(string key, string subject) => Host.Texts(NameOf(key), subject + "_unit");

    /// <summary>Solves from the exported start.</summary>
    protected (int Status, double[] Point) Solve(string key, double[] parameters = null)
    {
        double[] x = [.. ModelOf(key).Unknowns.Select(_ => double.NaN)];
        return (Call(key, "solve", x, parameters), x);
    }

    /// <summary>Holds the residuals, the Jacobian and the Hessian to the library's, at each of some points.</summary>
    /// <param name="key">The model.</param>
    /// <param name="points">The points.</param>
    /// <param name="scaleParams">Each input param is multiplied by this; for 1 the code is given none.</param>
    /// <param name="floor">A smaller value is held to the error of one of this size, as it may be what is left of larger terms.</param>
    protected void AssertMatchesLibrary(string key, IEnumerable<double[]> points, double scaleParams = 1, double floor = 1)
    {
        Model model = InputParameters.Keep(ModelOf(key), default);
        CompiledSystem system = model.Compile();
        Evaluator library = system.CreateEvaluator();
        int[] inputs = Array.ConvertAll(Names(key, "param"), model.Bound.ParameterNames.IndexOf);
        double[] p = scaleParams == 1 ? null : Array.ConvertAll(inputs, k => scaleParams * library.GetParameter(k));
        for (int k = 0; k < p?.Length; k++)
            library.SetParameter(inputs[k], p[k]);

        (int Row, int Column)[] jacobianEntries = Pattern(key, "jacobian_pattern", system.JacobianPattern.Count);
        Assert.That(jacobianEntries.SequenceEqual(EntriesOf(system.JacobianPattern)), "The Jacobian's pattern differs.");
        int hessianCount = _plans[key].Plan.Hessian.Count;
        (int Row, int Column)[] hessianEntries = Pattern(key, "hessian_pattern", hessianCount);
        double[] weights = [.. model.Relations.Select((_, row) => 0.5 + row % 3)];
        foreach (double[] x in points)
        {
            double[] f = new double[weights.Length];
            double[] jacobian = new double[jacobianEntries.Length];
            double[] hessian = new double[system.HessianPattern.Count];
            library.ResidualsAndJacobian(x, f, jacobian);
            library.Hessian(x, weights, hessian);

            double[] theirF = Garbage(f.Length);
            Call(key, "residuals", x, p, theirF);
            AssertClose(f, theirF, row => $"residual of {model.Relations[row]}", x, floor);
            double[] theirs = Garbage(jacobian.Length);
            Call(key, "jacobian", x, p, theirF = Garbage(f.Length), theirs);
            AssertClose(f, theirF, row => $"residual of {model.Relations[row]}, beside its slopes", x, floor);
            AssertClose(jacobian, theirs, k => $"slope of {model.Relations[jacobianEntries[k].Row]}", x, floor);

            // Either pattern may have an entry that the other knows to be zero.
            Call(key, "hessian", x, p, weights, theirs = Garbage(hessianCount));
            var ours = EntriesOf(system.HessianPattern).Zip(hessian).ToDictionary();
            var exported = hessianEntries.Zip(theirs).ToDictionary();
            (int Row, int Column)[] all = [.. ours.Keys.Where(entry => !double.IsNaN(ours[entry])).Union(exported.Keys)];
            AssertClose(
                Array.ConvertAll(all, ours.GetValueOrDefault), Array.ConvertAll(all, exported.GetValueOrDefault),
                k => $"curvature in {model.Unknowns[all[k].Row]} and {model.Unknowns[all[k].Column]}", x, floor);
        }
    }

    // An entry that the code fails to write keeps this.
    private static double[] Garbage(int length) => [.. Enumerable.Repeat(-12345.678, length)];

    private static IEnumerable<(int Row, int Column)> EntriesOf(SparsityPattern pattern) =>
        Enumerable.Range(0, pattern.RowCount).SelectMany(row => pattern.ColumnsOf(row).ToArray().Select(column => (row, column)));

    private static void AssertClose(double[] expected, double[] actual, Func<int, string> describe, double[] x, double floor)
    {
        IEnumerable<string> misses = Enumerable.Range(0, expected.Length)
            .Where(k => !expected[k].Equals(actual[k])
                && !(double.IsFinite(expected[k]) && Math.Abs(expected[k] - actual[k]) <= 1e-12 * Math.Max(floor, Math.Abs(expected[k]))))
            .Select(k => $"{describe(k)} is {actual[k]:R}, not {expected[k]:R}, at {string.Join("; ", x.Take(2))}");
        Assert.That(misses.Distinct().Take(8), Is.Empty);
    }

    private Dictionary<string, Planned> PlanAll() => Models().Select((export, number) =>
    {
        ExportOptions options = export.Options with { Name = $"case{number}" };
        return (export.Key, new Planned(export.Model, options, new ExportPlan(export.Model, options, default)));
    }).ToDictionary();

    private (int Row, int Column)[] Pattern(string key, string function, int count)
    {
        int[] rows = new int[count];
        int[] columns = new int[count];
        Call(key, function, rows, columns);
        return [.. rows.Zip(columns)];
    }

    private sealed record Planned(Model Model, ExportOptions Options, ExportPlan Plan);
}
