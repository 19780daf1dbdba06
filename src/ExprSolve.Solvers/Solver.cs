using ExprSolve.Binding;
using ExprSolve.Solvers.Explanations;
using ExprSolve.Solvers.Problems;

namespace ExprSolve.Solvers;

/// <summary>
/// Solves one system again and again, with new params or starts and no new compilation. It is for one thread at a time; any number
/// of solvers may share a <see cref="CompiledSystem"/>. An answer never depends on what the solver solved before.
/// </summary>
/// <remarks>Each constructor throws <see cref="NotSupportedException"/> for a system outside the class of the chosen method.</remarks>
public sealed class Solver
{
    private readonly Problem _problem;
    private readonly Evaluator? _evaluator;
    private readonly IMethod _method;
    private readonly Sensitivity.DerivedEvaluator? _derived;
    private double[]? _ownStart;
    private bool _isStale;
    private bool _isStartReplaced;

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
        Context = new SolveContext(problem, options ?? SolverOptions.Default);
        _evaluator = (problem as CompiledProblem)?.Evaluator;
        _evaluator?.MaxThreads = Context.Options.MaxThreads;
        _method = MethodTable.Create(Context);
        if (Context.Options.Sensitivity || Context.Options.Show.Count > 0)
        {
            BoundModel bound = _evaluator?.System.Bound
                ?? throw new NotSupportedException("A system of delegates has no params and no lets.");
            _derived = Sensitivity.DerivedModel.For(bound, Context.Options)!.CreateEvaluator();
        }
    }

    /// <summary>The names of the unknowns, in the order of a start or a solution.</summary>
    public IReadOnlyList<string> Unknowns => _problem.Names;

    /// <summary>The names of the params, in the order of their indices.</summary>
    public IReadOnlyList<string> Parameters => ParameterNames;

    internal SolveContext Context { get; }

    private NameTable ParameterNames => _evaluator?.System.Bound.ParameterNames ?? NameTable.Empty;

    /// <summary>Sets a param, an element such as <c>w[2]</c>, or a whole array. Params, bounds and starts defined from it follow.</summary>
    /// <exception cref="ArgumentException">No param has that name.</exception>
    /// <exception cref="InvalidOperationException">The param sets a size or an index; use <see cref="Model.WithParameters"/>.</exception>
    public void SetParameter(string name, double value)
    {
        (int first, int count) = Find(ParameterNames, name, "param");
        for (int index = first; index < first + count; index++)
            RefuseNewStructure(index, value);
        for (int index = first; index < first + count; index++)
            SetParameter(index, value);
    }

    /// <summary>Sets the param at an index of <see cref="Parameters"/>. Params, bounds and starts defined from it follow.</summary>
    /// <exception cref="InvalidOperationException">The param sets a size or an index; use <see cref="Model.WithParameters"/>.</exception>
    public void SetParameter(int index, double value)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(index);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(index, _evaluator?.System.ParameterCount ?? 0);
        RefuseNewStructure(index, value);
        _evaluator!.SetParameter(index, value);
        _isStale = true;
    }

    /// <summary>Sets the start of an unknown, an element such as <c>u[3]</c>, or a whole array. NaN restores the model's own.</summary>
    /// <exception cref="ArgumentException">No unknown has that name.</exception>
    public void SetStart(string name, double value)
    {
        (int first, int count) = Find(_problem.Names, name, "unknown");
        for (int index = first; index < first + count; index++)
            SetStart(index, value);
    }

    /// <summary>Sets the start of the unknown at an index of <see cref="Unknowns"/>. NaN restores the model's own.</summary>
    public void SetStart(int index, double value)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(index);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(index, _problem.UnknownCount);
        if (double.IsInfinity(value))
            throw new ArgumentOutOfRangeException(nameof(value), value, "A start must be finite.");
        if (_ownStart is null)
            Array.Fill(_ownStart = new double[_problem.UnknownCount], double.NaN);
        _ownStart[index] = value;
        _isStale = true;
    }

    /// <summary>Solves from the current start. Cancellation does not throw: it gives <see cref="SolveStatus.Limit"/>.</summary>
    public SolveResult Solve(CancellationToken cancellationToken = default)
    {
        double[] point = new double[_problem.UnknownCount];
        SolveStatus status = Solve(default, point, cancellationToken);
        SolveResult result = SolveReport.Describe(Context, status, point);
        if (status == SolveStatus.Fitted)
            result.Fit = DescribeFit(point);
        if (result.IsSuccess)
            _derived?.Complete(result, _evaluator!, point, Context.Options.Sensitivity);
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
        if (start.IsEmpty)
            Refresh();
        else
            UseStart(start);

        Context.Clock.Start(cancellationToken);
        Context.Begin();
        Context.Stage = MethodTable.NameOf(Context.Options.Method);
        if (!Starts.Choose(_problem, solution, Context.Scale))
            return SolveStatus.NoSolution;
        if (_method.Run(solution))
            return _problem.FitCount > 0 ? SolveStatus.Fitted : SolveStatus.Solved;
        if (double.IsFinite(Context.BestNorm))
            Context.Best.CopyTo(solution);
        return Context.IsProvedEmpty ? SolveStatus.NoSolution : Context.ShouldStop ? SolveStatus.Limit : SolveStatus.NotFound;
    }

    /// <summary>Reports sizes and blocks, missing and surplus equations, and trouble at the current start. It solves nothing.</summary>
    /// <exception cref="OperationCanceledException">The check was cancelled.</exception>
    public CheckResult Check(CancellationToken cancellationToken = default)
    {
        Refresh();
        var context = new SolveContext(_problem, SolverOptions.Default);
        context.Clock.Start(cancellationToken);
        return new ModelCheck(context).Run();
    }

    /// <summary>The statistics at a point that was fitted with the current params.</summary>
    internal FitStatistics DescribeFit(double[] point)
    {
        Refresh();
        return ((Fitting.FitMethod)_method).Describe(point);
    }

    private static (int First, int Count) Find(NameTable names, string name, string noun)
    {
        ArgumentNullException.ThrowIfNull(name);
        return names.TryGetRange(name, out int first, out int count)
            ? (first, count)
            : throw new ArgumentException(names.ExplainMissing(name, noun), nameof(name));
    }

    private ArgumentException WrongLength(string name) =>
        new($"The span must have one entry for each of the {_problem.UnknownCount} unknowns.", name);

    private void RefuseNewStructure(int index, double value)
    {
        if (_evaluator!.System.Bound.Parameters[index].IsStructural && value != _evaluator.GetParameter(index))
        {
            throw new InvalidOperationException(
                $"The param '{ParameterNames[index]}' sets a size, an index or which branches exist, so a new value makes another model. " +
                "Call Model.WithParameters and make a new solver.");
        }
    }

    private void UseStart(ReadOnlySpan<double> start)
    {
        if (_isStale)
            _problem.ReadBoundsAndStart();
        start.CopyTo(_problem.Start);
        (_isStale, _isStartReplaced) = (false, true);
    }

    private void Refresh()
    {
        if (!_isStale && !_isStartReplaced)
            return;
        _problem.ReadBoundsAndStart();
        for (int j = 0; _ownStart is not null && j < _ownStart.Length; j++)
            _problem.Start[j] = double.IsNaN(_ownStart[j]) ? _problem.Start[j] : _ownStart[j];
        (_isStale, _isStartReplaced) = (false, false);
    }
}
