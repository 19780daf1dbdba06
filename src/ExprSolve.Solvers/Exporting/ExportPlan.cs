using ExprSolve.Binding;
using ExprSolve.Evaluation;
using ExprSolve.Solvers.Graphs;
using ExprSolve.Solvers.Sensitivity;

namespace ExprSolve.Solvers.Exporting;

/// <summary>What our own solver made of the model.</summary>
/// <param name="Point">The answer, or the closest point.</param>
/// <param name="IsSolution">Which of those.</param>
internal sealed record RecordedAnswer(double[] Point, bool IsSolution);

/// <summary>Everything that an exported file holds, in no language yet.</summary>
internal sealed class ExportPlan
{
    // The band of a 316 × 316 mesh fits, and its factorisation takes some seconds. The index of an entry fits in 32 bits.
    private const long MostBandBytes = 1_000_000_000;

    // An answer that is only a further start is recorded up to this many numbers, which fill some pages.
    private const int LargestSpareAnswer = 1_000;

    private readonly BoundModel _bound;
    private readonly ProcedureFactory _factory;

    /// <param name="system">The model.</param>
    /// <param name="options">The settings.</param>
    /// <param name="solve">Runs our own solver.</param>
    /// <param name="cancellation">Checked before each function.</param>
    public ExportPlan(CompiledSystem system, ExportOptions options, Func<RecordedAnswer> solve, CancellationToken cancellation)
    {
        _bound = system.Bound;
        Name = options.Name;
        (string Name, int Node)[] shown =
            [.. options.Show.SelectMany(name => DerivedModel.Resolve(_bound, name)).DistinctBy(let => let.Name)];
        var model = new PortableModel(system, Array.ConvertAll(shown, let => let.Node));
        _factory = new ProcedureFactory(model, cancellation);
        Defaults = Array.ConvertAll(model.Inputs, model.DefaultOf);
        NameLists =
        [
            new("unknown", "name", _bound.UnknownNames),
            new("param", "name", Array.ConvertAll(model.Inputs, k => _bound.ParameterNames[k])),
            new("relation", "name", [.. _bound.Relations.Select((_, row) => _bound.Labels.Label(row) ?? _bound.LineNameOf(row))]),
            new("shown", "name", Array.ConvertAll(shown, let => let.Name)),
        ];
        if (_bound.Units is not null)
            AddUnits();
        Counts =
        [
            ("UNKNOWN_COUNT", _bound.Unknowns.Length),
            ("PARAM_COUNT", Defaults.Length),
            ("RELATION_COUNT", _bound.Relations.Length),
            ("JACOBIAN_COUNT", _factory.JacobianEntries.Length),
            ("HESSIAN_COUNT", _factory.HessianEntries.Length),
            ("SHOWN_COUNT", shown.Length),
        ];

        BandPlan? band = PlanBand();
        bool lacksStart = Enumerable.Range(0, _bound.Unknowns.Length).Any(j => !HasStart(j, options.Starts));
        RecordedAnswer? answer = lacksStart || (band is not null && _bound.Unknowns.Length <= LargestSpareAnswer) ? solve() : null;
        Procedures =
        [
            _factory.Residuals(), _factory.Jacobian(), _factory.Hessian(), _factory.JacobianPattern(), _factory.HessianPattern(),
            _factory.Kinds(), _factory.Bounds(), _factory.Start(options.Starts, answer?.Point ?? []), _factory.Shown(),
        ];
        bool hasSomeStart = Enumerable.Range(0, _bound.Unknowns.Length).Any(j => HasStart(j, options.Starts));
        bool hasLastStart = band is not null && hasSomeStart && answer is { IsSolution: true };
        if (band is not null)
            AddSolver(band, answer is { IsSolution: true } ? answer.Point : [], hasLastStart, options.SolverOptions?.Tolerance);
        AddStartNotes(answer, lacksStart, hasLastStart);
        AddParameterNotes(model);
    }

    public string Name { get; }

    /// <summary>The model's file, without its folder.</summary>
    public string SourceName => Path.GetFileName(_bound.Source.Name);

    /// <summary>The value of each input param.</summary>
    public double[] Defaults { get; }

    public List<NameList> NameLists { get; }

    /// <summary>The lengths of the arrays.</summary>
    public (string Name, int Value)[] Counts { get; }

    public List<Procedure> Procedures { get; }

    /// <summary>The functions and sizes that the solver needs beside those; empty if there is no solver.</summary>
    public List<Procedure> SolverProcedures { get; } = [];

    /// <inheritdoc cref="SolverProcedures"/>
    public (string Name, int Value)[] SolverCounts { get; private set; } = [];

    public bool HasSolver => SolverProcedures.Count > 0;

    public List<string> Notes { get; } = [];

    /// <summary>The memory that the temporaries of all functions take, if each has its own.</summary>
    public long TemporaryBytes => sizeof(double) * Procedures.Concat(SolverProcedures).Sum(each => (long)each.Schedule.TemporaryCount);

    public int CountNamed(string name) => Counts.Concat(SolverCounts).First(count => count.Name == name).Value;

    private bool HasStart(int unknown, double[] given) =>
        _bound.Unknowns[unknown].Start != Graph.Node.None || (given.Length > 0 && !double.IsNaN(given[unknown]));

    private void AddUnits()
    {
        NameList[] named = [.. NameLists.Where(list => list.Subject != "relation")];
        NameLists.AddRange(named.Select(list => list with { Aspect = "unit", Texts = [.. list.Texts.Select(UnitOf)] }));
        NameLists.Add(new("relation", "unit", [.. _bound.Relations.Select((_, row) => _bound.UnitOfRow(row)?.AsDifference.Text ?? "")]));

        IEnumerable<string> withUnits = named.SelectMany(list => list.Texts).Where(name => UnitOf(name) != "");
        Notes.Add(ExportMessages.Units([.. withUnits.Select(name => $"{NameTable.Split(name).Name} [{UnitOf(name)}]").Distinct()]));

        string UnitOf(string name) => _bound.UnitOf(name)?.Text ?? "";
    }

    // Null, with a note, where Newton's method is not the right one.
    private BandPlan? PlanBand()
    {
        RelationKind[] kinds = Array.ConvertAll(_bound.Relations, relation => relation.Kind);
        int equations = kinds.Count(kind => kind == RelationKind.Equal);
        if (kinds.Contains(RelationKind.Objective))
            return Refuse(ExportMessages.Objective);
        if (kinds.Contains(RelationKind.Fit))
            return Refuse(ExportMessages.Fit);
        if (equations != _bound.Unknowns.Length || equations == 0)
            return Refuse(ExportMessages.NotSquare(equations, _bound.Unknowns.Length));

        var entries = new PatternBuilder(kinds.Length, equations);
        entries.Add(Array.ConvertAll(_factory.JacobianEntries, e => e.Row), Array.ConvertAll(_factory.JacobianEntries, e => e.Column));
        SparsityPattern pattern = entries.Build();
        var matching = new Matching(pattern, kinds);
        if (matching.Size < equations)
            return Refuse(ExportMessages.StructurallySingular);
        BandPlan band = BandPlan.Of(pattern, matching);
        long bytes = sizeof(double) * band.Length;
        return bytes <= MostBandBytes ? band : Refuse(ExportMessages.BandTooLarge(bytes, MostBandBytes));
    }

    private BandPlan? Refuse(string reason)
    {
        Notes.Add(reason);
        return null;
    }

    private void AddSolver(BandPlan band, double[] answer, bool hasLastStart, double? tolerance)
    {
        SolverProcedures.AddRange(_factory.Rounding(), _factory.BandOrder(band), _factory.Answer(answer));
        SolverCounts =
        [
            ("BELOW", band.Below),
            ("ABOVE", band.Above),
            ("STRIDE", band.Stride),
            ("BAND_LENGTH", (int)band.Length),
            ("START_COUNT", hasLastStart ? 2 : 1),
            ("ANSWER_IS_ROOT", answer.Length > 0 && tolerance is null ? 1 : 0),
        ];
    }

    private void AddStartNotes(RecordedAnswer? answer, bool lacksStart, bool hasLastStart)
    {
        if (lacksStart)
            Notes.Add(answer!.IsSolution ? ExportMessages.AnswerAsStart : ExportMessages.ClosestAsStart);
        if (hasLastStart)
            Notes.Add(ExportMessages.AnswerAsLastStart);
        if (HasSolver && answer is { IsSolution: false })
            Notes.Add(ExportMessages.NoAnswer);
    }

    private void AddParameterNotes(PortableModel model)
    {
        if (NamesOf(k => _bound.Parameters[k].IsStructural) is [_, ..] structural)
            Notes.Add(ExportMessages.Structural(structural));
        if (NamesOf(model.IsDerived) is [_, ..] derived)
            Notes.Add(ExportMessages.Derived(derived));

        string[] NamesOf(Func<int, bool> isMeant) =>
            [.. Enumerable.Range(0, _bound.Parameters.Length).Where(isMeant).Select(k => _bound.ParameterNames.ArrayOf(k).Name).Distinct()];
    }
}
