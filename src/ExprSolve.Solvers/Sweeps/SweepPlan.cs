using ExprSolve.Binding;

namespace ExprSolve.Solvers.Sweeps;

/// <summary>A sweep whose names have been checked. Immutable.</summary>
internal sealed class SweepPlan
{
    private readonly Model _model;

    public SweepPlan(Model model, SweepCases cases, SweepOptions options)
    {
        (_model, Cases, Options) = (model, cases, options);
        SolverOptions = options.Solver with { MaxThreads = 1, Trace = null, Progress = null, ProveGlobal = false };
        BoundModel bound = model.Bound;
        if (Objection(bound, cases) is { } objection)
            throw new ArgumentException(objection, nameof(cases));
        Base = new Variant(this, model);
        StructuralInputs = [.. Enumerable.Range(0, cases.Parameters.Count).Where(input =>
            bound.Parameters.Skip(Base.Targets[input].First).Take(Base.Targets[input].Count).Any(parameter => parameter.IsStructural))];
        foreach (string name in options.Start?.Keys ?? [])
        {
            if (!bound.UnknownNames.TryGetTargets(name, out _, out _))
                throw new ArgumentException(bound.UnknownNames.ExplainMissing(name, "unknown"), nameof(options));
        }

        // A chunk is long enough to outweigh its hand-over to a thread, and short enough that a sweep of a large model has several.
        ChunkRows = new RowSolver(this, Base, _ => null).TracesBranches && StructuralInputs.Length == 0
            ? (int)Math.Clamp(500_000 / (200L + bound.Graph.Count + 50L * bound.Unknowns.Length), 8, 1024)
            : 16;
    }

    public SweepCases Cases { get; }

    public SweepOptions Options { get; }

    /// <summary>The options of one row's solve.</summary>
    public SolverOptions SolverOptions { get; }

    /// <summary>The model as it was given.</summary>
    public Variant Base { get; }

    /// <summary>The inputs that set a size, an index or which branches exist, so that each value makes another model.</summary>
    public int[] StructuralInputs { get; }

    /// <summary>It depends on the model alone, since the last digits of a row depend on where its chunk began.</summary>
    public int ChunkRows { get; }

    /// <summary>Why the cases do not fit a model; null if they do.</summary>
    public static string? Objection(BoundModel bound, SweepCases cases)
    {
        var varied = new HashSet<int>();
        foreach (string name in cases.Parameters)
        {
            if (!bound.ParameterNames.TryGetRange(name, out int first, out int count))
                return bound.ParameterNames.ExplainMissing(name, "param");
            if (bound.ParameterNames.ObjectionToVarying(name) is { } objection)
                return objection;
            if (!Enumerable.Range(first, count).All(varied.Add))
                return $"The param '{name}' is varied twice.";
        }

        return null;
    }

    public IEnumerable<SweepRow> Run(CancellationToken cancellation) => Batches(cancellation).SelectMany(rows => rows);

    /// <summary>The rows, in the groups in which they are finished. Only the step to the next group takes time.</summary>
    public IEnumerable<IEnumerable<SweepRow>> Batches(CancellationToken cancellation)
    {
        using var pipeline = new ChunkPipeline(this, cancellation);
        while (pipeline.Next() is { } chunk)
        {
            yield return Wanted(chunk);
            if (chunk.Done < chunk.Count)
                throw new OperationCanceledException(cancellation);
        }
    }

    /// <summary>
    /// Every name that some case has, skipped ones included. Where a size varies, this binds the model once for each size.
    /// </summary>
    public IReadOnlyList<string> AllNames(CancellationToken cancellation)
    {
        const int MostRemembered = 256;
        if (StructuralInputs.Length == 0)
            return Base.Names;
        var seen = new List<double[]>();
        IReadOnlyList<string> names = [];
        using CaseCursor cursor = Cases.Open();
        for (double[] inputs = new double[Cases.Parameters.Count]; cursor.Next(inputs, out _);)
        {
            cancellation.ThrowIfCancellationRequested();
            if (seen.Exists(known => HaveOneStructure(known, inputs)))
                continue;
            if (seen.Count == MostRemembered)
                seen.Clear();
            seen.Add([.. inputs]);
            IReadOnlyList<string> more = VariantFor(inputs).Names;
            names = [.. more.Count > names.Count ? more.Union(names) : names.Union(more)];
        }

        return names;
    }

    /// <summary>Whether two cases share a <see cref="Variant"/>.</summary>
    public bool HaveOneStructure(ReadOnlySpan<double> inputs, ReadOnlySpan<double> others)
    {
        foreach (int input in StructuralInputs)
        {
            if (inputs[input] != others[input])
                return false;
        }

        return true;
    }

    /// <summary>Binds the model anew for the structural inputs of a case.</summary>
    public Variant VariantFor(ReadOnlySpan<double> inputs)
    {
        var values = new Dictionary<string, double>();
        foreach (int input in StructuralInputs)
            values[Cases.Parameters[input]] = inputs[input];
        try
        {
            return new Variant(this, _model.WithParameters(values));
        }
        catch (ModelException invalid)
        {
            return new Variant(invalid.Diagnostics.First(diagnostic => diagnostic.Severity == DiagnosticSeverity.Error).Message);
        }
        catch (Exception invalid) when (invalid is ArgumentException or NotSupportedException)
        {
            return new Variant(invalid.Message);
        }
    }

    private IEnumerable<SweepRow> Wanted(Chunk chunk)
    {
        int first = (int)Math.Clamp(Options.Skip - chunk.First, 0, chunk.Count);
        for (int row = first; row < chunk.Done && chunk.First + row - Options.Skip < Options.Take; row++)
            yield return new SweepRow(chunk, row);
    }
}
