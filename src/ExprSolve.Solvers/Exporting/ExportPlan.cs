using ExprSolve.Binding;
using ExprSolve.Differentiation;
using ExprSolve.Solvers.Sensitivity;

namespace ExprSolve.Solvers.Exporting;

/// <summary>Everything that an exported file holds, in no language yet and under no name. Writers only read it.</summary>
internal sealed class ExportPlan
{
    /// <param name="original">The model.</param>
    /// <param name="options">The settings.</param>
    /// <param name="cancellation">Checked before each function.</param>
    public ExportPlan(Model original, ExportOptions options, CancellationToken cancellation)
    {
        CompiledSystem system = InputParameters.Keep(original, cancellation).Compile();
        BoundModel bound = system.Bound;
        (string Name, int Node)[] shown =
            [.. options.Show.SelectMany(name => DerivedModel.Resolve(bound, name)).DistinctBy(let => let.Name)];
        var model = new PortableModel(system, Array.ConvertAll(shown, let => let.Node), system.Options.LargestDerivative);
        var names = new NameCatalog(model, Array.ConvertAll(shown, let => let.Name));
        var factory = new ProcedureFactory(model, cancellation);
        SparseEntry[] jacobian = Symbolic.Jacobian(model.Graph, model.Residuals);
        RelationKind[] kinds = Array.ConvertAll(bound.Relations, relation => relation.Kind);
        (BandPlan? band, string? refusal) = SolverPlan.FindBand(kinds, bound.Unknowns.Length, jacobian);
        var starts = new StartPlan(system, options, hasSolver: band is not null, cancellation);

        SourceName = Path.GetFileName(bound.Source.Name);
        Defaults = Array.ConvertAll(model.Inputs, model.DefaultOf);
        Hessian = HessianPlan.Of(system, model.Graph.Count, cancellation);
        Solver = band is null ? null : new SolverPlan(model, factory, band, starts);
        Procedures =
        [
            factory.Residuals(), factory.Jacobian(jacobian), factory.JacobianPattern(jacobian), .. Hessian?.Procedures ?? [],
            factory.Kinds(), factory.Bounds(), factory.Start(starts.Numbers), factory.Shown(),
        ];
        NameLists = Solver is null ? names.Lists : [.. names.Lists, StatusTexts];
        Counts = CountsOf(model, jacobian.Length, Hessian);
        string?[] omissions = [refusal, Hessian is null ? ExportMessages.HessianTooLarge : null];
        Notes = [.. omissions.OfType<string>(), .. starts.Notes, .. names.Notes];
    }

    /// <summary>The model's file, without its folder.</summary>
    public string SourceName { get; }

    /// <summary>The value of each input param.</summary>
    public double[] Defaults { get; }

    public IReadOnlyList<NameList> NameLists { get; }

    /// <summary>The lengths of the public arrays.</summary>
    public IReadOnlyList<NamedConstant> Counts { get; }

    /// <summary>The public functions, but for <c>solve</c>.</summary>
    public IReadOnlyList<Procedure> Procedures { get; }

    public HessianPlan? Hessian { get; }

    public SolverPlan? Solver { get; }

    public IReadOnlyList<string> Notes { get; }

    /// <summary>The memory that the temporaries of all functions take, if each has its own.</summary>
    public long TemporaryBytes =>
        sizeof(double) * Procedures.Concat(Solver?.Procedures ?? []).Sum(each => (long)each.Schedule.TemporaryCount);

    private static NameList StatusTexts => new("status", "text", Array.ConvertAll(PublicNames.Statuses, status => status.Meaning));

    private static List<NamedConstant> CountsOf(PortableModel model, int jacobianCount, HessianPlan? hessian)
    {
        List<NamedConstant> counts =
        [
            new("UNKNOWN_COUNT", model.Bound.Unknowns.Length, "the unknowns"),
            new("PARAM_COUNT", model.Inputs.Length, "the params that are inputs"),
            new("RELATION_COUNT", model.Residuals.Length, "the relations"),
            new("SHOWN_COUNT", model.Shown.Length, "the shown values"),
            new("JACOBIAN_COUNT", jacobianCount, "the Jacobian's entries"),
        ];
        if (hessian is not null)
            counts.Add(new("HESSIAN_COUNT", hessian.Count, "the Hessian's entries"));
        return counts;
    }
}
