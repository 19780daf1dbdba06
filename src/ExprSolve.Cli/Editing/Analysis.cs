using ExprSolve.Solvers;

namespace ExprSolve.Cli.Editing;

/// <summary>
/// Binds, checks and, after a pause, solves one state of a model, in the background. Any change to the model's files makes a new analysis
/// and disposes of this one, so no result of it can be taken for that of another text. Thread-safe.
/// </summary>
internal sealed class Analysis : IDisposable
{
    private readonly CancellationTokenSource _outdated = new();
    private readonly ModelInputs _inputs;
    private readonly FindingWriter _writer;
    private readonly WorkQueues _queues;
    private readonly Action<Analysis> _changed;

    // The steps follow one another, so only one at a time adds to this.
    private readonly List<Finding> _found = [];
    private readonly TaskCompletionSource _checked = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private volatile Finding[]? _findings;

    /// <param name="set">Where its files come from.</param>
    /// <param name="files">The model.</param>
    /// <param name="queues">Where its steps wait for their turn.</param>
    /// <param name="changed">Is called whenever <see cref="Findings"/> has changed.</param>
    public Analysis(DocumentSet set, ModelFiles files, WorkQueues queues, Action<Analysis> changed)
    {
        Files = files;
        Outdated = _outdated.Token;
        _inputs = new ModelInputs(set, files.Root);
        _writer = new FindingWriter(files, _inputs);
        _queues = queues;
        _changed = changed;
        Bound = StepAsync(queues.Binding, Bind);
        Solved = CheckAndSolveAsync();
    }

    public ModelFiles Files { get; }

    /// <summary>Cancelled when the text has changed.</summary>
    public CancellationToken Outdated { get; }

    /// <summary>The model, which may have no relations; null after errors, or once outdated.</summary>
    public Task<Model?> Bound { get; }

    /// <summary>The places of the errors, once it is <see cref="Bound"/>.</summary>
    public IReadOnlyList<DocumentSpan> Errors { get; private set; } = [];

    /// <summary>Ends once <see cref="Findings"/> has those of the check, or the analysis is outdated.</summary>
    public Task Checked => _checked.Task;

    /// <summary>The successful solve, with every let shown; null after a failure, or once outdated.</summary>
    public Task<SolveResult?> Solved { get; }

    /// <summary>The answer, if there is one already.</summary>
    public SolveResult? Answer => Solved.IsCompletedSuccessfully ? Solved.Result : null;

    /// <summary>Those so far, in all of the model's files; null until the first are ready.</summary>
    public IReadOnlyList<Finding>? Findings => _findings;

    /// <summary>Whether this is still the analysis of those files, and of the tables on disk.</summary>
    public bool IsOf(ModelFiles files) => Files.Documents.SequenceEqual(files.Documents) && !_inputs.HaveTablesChanged;

    public void Dispose() => _ = _outdated.CancelAsync();

    private Model? Bind(CancellationToken cancellation)
    {
        _ = Model.TryParse(Files.Root.Text, out Model? model, out IReadOnlyList<Diagnostic> diagnostics, _inputs.Options(cancellation));
        _found.AddRange(diagnostics.SelectMany(_writer.Of));
        Errors = [.. _found.Where(finding => finding.Level == FindingLevel.Error).Select(finding => finding.Place)];
        return model;
    }

    private async Task<SolveResult?> CheckAndSolveAsync()
    {
        // The constructor must have returned before anything is announced.
        Model? model = await Bound.ConfigureAwait(ConfigureAwaitOptions.ForceYielding);
        CheckResult? check = model is { Relations.Count: > 0 } ? await CheckAsync(model) : null;
        Announce();
        _checked.SetResult();
        if (check is null)
            return null;

        await Task.Delay(EditorLimits.Pause, Outdated).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        SolveResult? result = await StepAsync(_queues.Solving, cancellation => Solve(model!, cancellation));

        // A fault that the check has found explains a failure already.
        if (result is { IsSuccess: false } && check.IsOk)
            _found.AddRange(_writer.OfFailure(result));
        Announce();
        return result is { IsSuccess: true } && !Outdated.IsCancellationRequested ? result : null;
    }

    private async Task<CheckResult?> CheckAsync(Model model)
    {
        if (model.Unknowns.Count > EditorLimits.MostUnknowns)
        {
            _found.Add(_writer.TooLarge);
            return null;
        }

        Finding[] early = [.. _found];
        Task<CheckResult?> checking = StepAsync(_queues.Checking, cancellation => new Solver(model).Check(cancellation));
        await ((Task)checking.WaitAsync(EditorLimits.CheckPatience)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (!checking.IsCompleted)
            Announce(early);
        CheckResult? check = await checking;
        _found.AddRange(check?.Explanations.SelectMany(_writer.Of) ?? []);
        return check;
    }

    private static SolveResult Solve(Model model, CancellationToken cancellation) => new Solver(model, new SolverOptions
    {
        TimeLimit = EditorLimits.SolveTime,
        MaxThreads = 1,
        Proof = ProofEffort.Never,
        Show = [.. model.Bound.LetNames.BaseNames],
    }).Solve(cancellation);

    // Whatever goes wrong in a step becomes a finding, and the server goes on.
    private async Task<T?> StepAsync<T>(WorkQueue queue, Func<CancellationToken, T?> step)
        where T : class
    {
        try
        {
            return Outdated.IsCancellationRequested ? null : await queue.RunAsync(step, EditorLimits.CheckTime, Outdated);
        }
        catch (Exception problem)
        {
            _found.Add(_writer.Of(problem));
            return null;
        }
    }

    private void Announce(Finding[]? findings = null)
    {
        findings ??= [.. _found];
        if (Outdated.IsCancellationRequested || findings.Length == _findings?.Length)
            return;
        _findings = findings;
        _changed(this);
    }
}
