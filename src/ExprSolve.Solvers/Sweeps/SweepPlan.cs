using ExprSolve.Binding;

namespace ExprSolve.Solvers.Sweeps;

/// <summary>A sweep whose names have been checked. Immutable.</summary>
internal sealed class SweepPlan
{
    private readonly Model _model;

    public SweepPlan(Model model, SweepCases cases, SweepOptions options)
    {
        (_model, Cases, Options) = (model, cases, options);
        SolverOptions = options.Solver with { MaxThreads = 1, Trace = null, Progress = null };
        BoundModel bound = model.Bound;
        var varied = new HashSet<int>();
        var structural = new List<int>();
        foreach ((int input, string name) in cases.Parameters.Index())
        {
            if (!bound.ParameterNames.TryGetRange(name, out int first, out int count))
                throw new ArgumentException(bound.ParameterNames.ExplainMissing(name, "param"), nameof(cases));
            if (!Enumerable.Range(first, count).All(varied.Add))
                throw new ArgumentException($"The param '{name}' is varied twice.", nameof(cases));
            if (Array.Exists(bound.Parameters[first..(first + count)], parameter => parameter.IsStructural))
                structural.Add(input);
        }

        StructuralInputs = [.. structural];
        Base = new Variant(this, model);
        foreach (string name in options.Start?.Keys ?? [])
        {
            if (!bound.UnknownNames.TryGetRange(name, out _, out _))
                throw new ArgumentException(bound.UnknownNames.ExplainMissing(name, "unknown"), nameof(options));
        }

        // A chunk is long enough to outweigh its hand-over to a thread, and short enough that a sweep of a large model has several.
        ChunkRows = new RowSolver(this, Base).TracesBranches && structural.Count == 0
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

    public IEnumerable<SweepRow> Run(CancellationToken cancellation)
    {
        using var pipeline = new ChunkPipeline(this, cancellation);
        while (pipeline.Next() is { } chunk)
        {
            int first = (int)Math.Clamp(Options.Skip - chunk.First, 0, chunk.Count);
            for (int row = first; row < chunk.Done && chunk.First + row - Options.Skip < Options.Take; row++)
                yield return new SweepRow(chunk, row);
            if (chunk.Done < chunk.Count)
                throw new OperationCanceledException(cancellation);
        }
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
}
