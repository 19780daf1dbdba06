using ExprSolve.Binding;

namespace ExprSolve.Solvers.Sensitivity;

/// <summary>What is computed from an answer: the values of shown names, and sensitivities. Safe to share between threads.</summary>
internal sealed class DerivedModel
{
    private const long MostSensitivities = 20_000_000;

    private readonly Lazy<CompiledSystem> _shown, _perturbed;

    private DerivedModel(BoundModel bound, SolverOptions options, int[] parameters)
    {
        Bound = bound;
        (string Name, int Node)[] shown =
            [.. options.Show.SelectMany(name => Resolve(bound, name)).Concat(Objective(bound)).DistinctBy(entry => entry.Name)];
        ShownNames = [.. shown.Select(entry => entry.Name)];
        int[] nodes = ShownNodes = [.. shown.Select(entry => entry.Node)];
        Parameters = parameters;
        if (options.Sensitivity && (long)Parameters.Length * (bound.Unknowns.Length + nodes.Length) > MostSensitivities)
        {
            throw new NotSupportedException(
                $"{bound.Unknowns.Length} unknowns and {Parameters.Length} params make too many sensitivities. "
                + "Declare with let what need not vary.");
        }

        _shown = new(() => new CompiledSystem(new BoundModel
        {
            Graph = bound.Graph,
            Unknowns = bound.Unknowns,
            Parameters = bound.Parameters,
            Relations = [.. nodes.Select(node => new BoundRelation(node, RelationKind.Equal))],
        }));
        _perturbed = new(() => new CompiledSystem(PerturbedModel.Of(bound, Parameters, nodes)));
    }

    public BoundModel Bound { get; }

    public string[] ShownNames { get; }

    public int[] ShownNodes { get; }

    /// <summary>The params to differentiate by.</summary>
    public int[] Parameters { get; }

    /// <summary>What is differentiated.</summary>
    public IEnumerable<string> Outputs => Bound.UnknownNames.Concat(ShownNames);

    /// <summary>Output by output, and within each param by param.</summary>
    public IEnumerable<string> SensitivityNames =>
        Outputs.SelectMany(name => Parameters.Select(k => $"d({name})/d({Bound.ParameterNames[k]})"));

    /// <summary>The shown names as the residuals of a system.</summary>
    public CompiledSystem Shown => _shown.Value;

    /// <summary>See <see cref="PerturbedModel"/>.</summary>
    public CompiledSystem Perturbed => _perturbed.Value;

    /// <summary>Null if the options ask for nothing, and there is no objective, which is always shown.</summary>
    /// <exception cref="ArgumentException">A name to show is not the model's.</exception>
    public static DerivedModel? For(BoundModel bound, SolverOptions options) =>
        options.Sensitivity ? new DerivedModel(bound, options, Positions(bound, parameter => !parameter.IsWhole))
        : options.Show.Count > 0 || bound.ObjectiveRow >= 0 ? new DerivedModel(bound, options, [])
        : null;

    /// <summary>The same with derivatives by the params that have <c>±</c>; null if none has.</summary>
    /// <exception cref="ArgumentException">A name to show is not the model's.</exception>
    public static DerivedModel? ForUncertainty(BoundModel bound, SolverOptions options) => bound.HasUncertainParameters
        ? new DerivedModel(bound, options with { Sensitivity = false }, Positions(bound, parameter => parameter.IsUncertain))
        : null;

    /// <summary>Why a name cannot be shown; null if it can. An unknown can, and always is.</summary>
    public static string? Objection(BoundModel bound, string name) =>
        bound.LetNames.TryGetRange(name, out _, out _) || bound.ParameterNames.TryGetRange(name, out _, out _)
        || bound.UnknownNames.TryGetRange(name, out _, out _)
            ? null
            : bound.LetNames.ExplainMissing(name, "let");

    public DerivedEvaluator CreateEvaluator() => new(this);

    private static int[] Positions(BoundModel bound, Func<BoundParameter, bool> isWanted) =>
        [.. Enumerable.Range(0, bound.Parameters.Length).Where(k => isWanted(bound.Parameters[k]))];

    private static IEnumerable<(string Name, int Node)> Objective(BoundModel bound) =>
        bound.ObjectiveRow < 0 ? [] : [(bound.ObjectiveName, bound.ObjectiveNode)];

    /// <summary>The lets or params that a name to show stands for.</summary>
    /// <exception cref="ArgumentException">The name is not the model's.</exception>
    public static IEnumerable<(string Name, int Node)> Resolve(BoundModel bound, string name)
    {
        if (bound.LetNames.TryGetRange(name, out int first, out int count))
            return Enumerable.Range(first, count).Select(k => (bound.LetNames[k], bound.Lets[k]));
        if (bound.ParameterNames.TryGetRange(name, out first, out count))
            return Enumerable.Range(first, count).Select(k => (bound.ParameterNames[k], bound.Parameters[k].Node));
        return Objection(bound, name) is { } objection ? throw new ArgumentException(objection) : [];
    }
}
