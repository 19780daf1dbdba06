using ExprSolve.Binding;
using ExprSolve.Solvers.Driver;
using ExprSolve.Solvers.Explanations;
using ExprSolve.Solvers.Problems;
using ExprSolve.Solvers.Sensitivity;
using ExprSolve.Solvers.Verification;

namespace ExprSolve.Solvers;

/// <summary>
/// Solves one system again and again, with new params or starts and no new compilation. It is for one thread at a time; any number
/// of solvers may share a <see cref="CompiledSystem"/>. An answer never depends on what the solver solved before.
/// </summary>
/// <remarks>Each constructor throws <see cref="NotSupportedException"/> for a system outside the class of the chosen method.</remarks>
public sealed class Solver
{
    private readonly Problem _problem;
    private readonly DerivedEvaluator? _derived;
    private readonly UncertaintyAnalysis? _uncertainty;

    /// <summary>Makes a solver for a model, and compiles the model if that has not been done.</summary>
    public Solver(Model model, SolverOptions? options = null)
        : this((model ?? throw new ArgumentNullException(nameof(model))).Compile(), options)
    {
    }

    /// <summary>Makes a solver for a compiled model.</summary>
    public Solver(CompiledSystem system, SolverOptions? options = null)
        : this(new CompiledProblem(system ?? throw new ArgumentNullException(nameof(system))), options)
    {
    }

    /// <summary>Makes a solver for a system that the host computes.</summary>
    public Solver(DelegateSystem system, SolverOptions? options = null)
        : this(new DelegateProblem(system ?? throw new ArgumentNullException(nameof(system))), options)
    {
    }

    private Solver(Problem problem, SolverOptions? options)
    {
        _problem = problem;
        options ??= SolverOptions.Default;
        Driver = new SolveDriver(problem, options);
        if (options.Sensitivity || options.Show.Count > 0)
        {
            BoundModel bound = Evaluator?.System.Bound
                ?? throw new NotSupportedException("A system of delegates has no params and no lets.");
            _derived = DerivedModel.For(bound, options)!.CreateEvaluator();
        }

        if (Evaluator?.System.Bound is { } model && (options.Samples > 0 || model.HasUncertainParameters))
        {
            _uncertainty = new UncertaintyAnalysis(model, options);

            // An objective has an uncertainty too, and so is a shown name.
            _derived ??= DerivedModel.For(model, options)?.CreateEvaluator();
        }
        else if (options.Samples > 0)
        {
            throw new NotSupportedException("A system of delegates has no params to sample.");
        }
    }

    /// <summary>The names of the unknowns, in the order of a start or a solution.</summary>
    public IReadOnlyList<string> Unknowns => _problem.Names;

    /// <summary>The names of the params, in the order of their indices.</summary>
    public IReadOnlyList<string> Parameters => ParameterNames;

    internal SolveDriver Driver { get; }

    private Evaluator? Evaluator => Driver.Evaluator;

    private NameTable ParameterNames => Evaluator?.System.Bound.ParameterNames ?? NameTable.Empty;

    /// <summary>Sets a param, an element such as <c>w[2]</c>, or a whole array. Params, bounds and starts defined from it follow.</summary>
    /// <exception cref="ArgumentException">No param has that name.</exception>
    /// <exception cref="InvalidOperationException">The param sets a size or an index; use <see cref="Model.WithParameters"/>.</exception>
    public void SetParameter(string name, double value)
    {
        (int first, int count) = Find(ParameterNames, name, "param");
        for (int index = first; index < first + count; index++)
        {
            if (ParameterNames.ValueFor(name, index, value) is { } number)
                RefuseNewStructure(index, number);
        }

        for (int index = first; index < first + count; index++)
        {
            if (ParameterNames.ValueFor(name, index, value) is { } number)
                SetParameter(index, number);
        }
    }

    /// <summary>Sets the param at an index of <see cref="Parameters"/>. Params, bounds and starts defined from it follow.</summary>
    /// <exception cref="InvalidOperationException">The param sets a size or an index; use <see cref="Model.WithParameters"/>.</exception>
    public void SetParameter(int index, double value)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(index);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(index, Evaluator?.System.ParameterCount ?? 0);
        RefuseNewStructure(index, value);
        Driver.SetParameter(index, value);
    }

    /// <summary>Sets the start of an unknown, an element such as <c>u[3]</c>, or a whole array. NaN restores the model's own.</summary>
    /// <exception cref="ArgumentException">No unknown has that name.</exception>
    public void SetStart(string name, double value)
    {
        (int first, int count) = Find(_problem.Names, name, "unknown");
        Driver.SetStart(name, first, count, value);
    }

    /// <summary>Sets the start of the unknown at an index of <see cref="Unknowns"/>. NaN restores the model's own.</summary>
    public void SetStart(int index, double value)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(index);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(index, _problem.UnknownCount);
        Driver.SetStart(index, 1, value);
    }

    /// <summary>Solves from the current start. Cancellation does not throw: it gives <see cref="SolveStatus.Limit"/>.</summary>
    public SolveResult Solve(CancellationToken cancellationToken = default)
    {
        double[] point = new double[_problem.UnknownCount];
        SolveResult result = SolveReport.Describe(Driver, Driver.Solve(default, point, cancellationToken), point);
        if (result.IsSuccess && _derived is not null)
        {
            result.Shown = _derived.ShownAt(Evaluator!, point);
            result.Sensitivities = Driver.Context.Options.Sensitivity ? _derived.SensitivitiesAt(Evaluator!, point, result.Fit) : null;
            result.Fit?.ShownStandardErrors = _derived.ErrorsAt(Evaluator!, point, result.Fit);
        }

        if (result.IsSuccess)
            _uncertainty?.Complete(result, Evaluator!, Driver.Context.Clock);
        return result;
    }

    /// <summary>
    /// Solves with no report, no explanation and no proof. Once warm, it allocates nothing unless the start is so poor that
    /// <c>auto</c> has to search.
    /// </summary>
    /// <param name="start">The start for this call, with NaN for none; or empty, for the current start.</param>
    /// <param name="solution">Receives the answer, or after a failure the closest point. It may be the same span as the start.</param>
    /// <param name="cancellationToken">Ends the solve with <see cref="SolveStatus.Limit"/>.</param>
    public SolveStatus Solve(ReadOnlySpan<double> start, Span<double> solution, CancellationToken cancellationToken = default)
    {
        if (solution.Length != _problem.UnknownCount || (!start.IsEmpty && start.Length != solution.Length))
            throw WrongLength(solution.Length != _problem.UnknownCount ? nameof(solution) : nameof(start));
        return Driver.Solve(start, solution, cancellationToken).Status;
    }

    /// <summary>Reports sizes and blocks, missing and surplus equations, and trouble at the current start. It solves nothing.</summary>
    /// <exception cref="OperationCanceledException">The check was cancelled.</exception>
    public CheckResult Check(CancellationToken cancellationToken = default)
    {
        Driver.Refresh();
        var context = new SolveContext(_problem, SolverOptions.Default) { Threads = Driver.Context.Threads };
        context.Clock.Start(cancellationToken);
        return new ModelCheck(context, PointInspector.For(_problem, context.Clock)).Run();
    }

    private static (int First, int Count) Find(NameTable names, string name, string noun)
    {
        ArgumentNullException.ThrowIfNull(name);
        return names.TryGetTargets(name, out int first, out int count)
            ? (first, count)
            : throw new ArgumentException(names.ExplainMissing(name, noun), nameof(name));
    }

    private ArgumentException WrongLength(string name) =>
        new($"The span must have one entry for each of the {_problem.UnknownCount} unknowns.", name);

    private void RefuseNewStructure(int index, double value)
    {
        if (Evaluator!.System.Bound.Parameters[index].IsStructural && value != Evaluator.GetParameter(index))
        {
            throw new InvalidOperationException(
                $"The param '{ParameterNames[index]}' sets a size, an index or which branches exist, so a new value makes another model. " +
                "Call Model.WithParameters and make a new solver.");
        }
    }
}
