using ExprSolve.Cli.Editing.Assistance;
using ExprSolve.Cli.Reports;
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
    private readonly SolvePlan _plan;
    private readonly Action<Analysis> _changed;
    private readonly Lazy<Task<Model?>> _soundModel;

    // The steps follow one another, so only one at a time adds to this.
    private readonly List<Finding> _found = [];
    private readonly TaskCompletionSource _checked = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private volatile Finding[]? _findings;
    private DocumentSpan[] _errors = [];

    /// <param name="set">Where its files come from.</param>
    /// <param name="files">The model.</param>
    /// <param name="queues">Where its steps wait for their turn.</param>
    /// <param name="plan">How it is solved.</param>
    /// <param name="changed">Is called whenever <see cref="Findings"/> has changed.</param>
    public Analysis(DocumentSet set, ModelFiles files, WorkQueues queues, SolvePlan plan, Action<Analysis> changed)
    {
        Files = files;
        Outdated = _outdated.Token;
        _inputs = new ModelInputs(set, files.Root);
        _writer = new FindingWriter(files, _inputs);
        _queues = queues;
        _plan = plan;
        _changed = changed;
        _soundModel = new(BindSoundPartAsync);
        Bound = BindAsync();
        Attempt = AttemptAsync();
        Solved = GatherFindingsAsync();
    }

    public ModelFiles Files { get; }

    /// <summary>Cancelled when the text has changed.</summary>
    public CancellationToken Outdated { get; }

    /// <summary>The model, which may have no relations; null after errors, or once outdated.</summary>
    public Task<Model?> Bound { get; }

    /// <summary>Why there is no model, if that is no fault of the text, once it is <see cref="Bound"/>.</summary>
    public string? Obstacle { get; private set; }

    /// <summary>The model, or after errors its <see cref="SoundPart"/>, which is bound when first asked for.</summary>
    public Task<Model?> SoundModel => _soundModel.Value;

    /// <summary>Ends once <see cref="Findings"/> has those of the check, or the analysis is outdated.</summary>
    public Task Checked => _checked.Task;

    /// <summary>The solve, however it ends; null if there is nothing to solve. It throws what the solver throws.</summary>
    public Task<SolveResult?> Attempt { get; }

    /// <summary>The successful solve; null after a failure, or once outdated.</summary>
    public Task<SolveResult?> Solved { get; }

    /// <summary>The answer, if there is one already.</summary>
    public SolveResult? Answer => Solved.IsCompletedSuccessfully ? Solved.Result : null;

    /// <summary>Those so far, in all of the model's files; null until the first are ready.</summary>
    public IReadOnlyList<Finding>? Findings => _findings;

    /// <summary>Whether this is still the analysis of those files, and of the tables on disk.</summary>
    public bool IsOf(ModelFiles files) => Files.Documents.SequenceEqual(files.Documents) && !_inputs.HaveTablesChanged;

    public void Dispose() => _ = _outdated.CancelAsync();

    private async Task<Model?> BindAsync()
    {
        Model? model = await OrFindingAsync(_queues.Binding.RunAsync(Bind, EditorLimits.CheckTime, Outdated));
        Obstacle = _found.Find(finding => finding.Level == FindingLevel.Note)?.Message;
        return model;
    }

    private Model? Bind(CancellationToken cancellation)
    {
        _ = Model.TryParse(Files.Root.Text, out Model? model, out IReadOnlyList<Diagnostic> diagnostics, _inputs.Options(cancellation));
        _found.AddRange(diagnostics.SelectMany(_writer.Of));
        _errors = [.. _found.Where(finding => finding.Level == FindingLevel.Error).Select(finding => finding.Place)];
        return model;
    }

    private async Task<Model?> BindSoundPartAsync()
    {
        if (await Bound is { } model)
            return model;
        Task<Model?> binding = _queues.Binding.RunAsync(
            cancellation => SoundPart.Of(Files.Root, _errors, _inputs.Options(cancellation)), EditorLimits.CheckTime, Outdated);
        await ((Task)binding).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return binding.IsCompletedSuccessfully ? await binding : null;
    }

    // It does not wait for the check, which may be the slower of the two.
    private async Task<SolveResult?> AttemptAsync()
    {
        if (await Bound is not { Relations.Count: > 0, Unknowns.Count: <= EditorLimits.MostUnknowns } model)
            return null;
        await Task.Delay(_plan.Pause, Outdated).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

        // The solver's own limit ends its search; this one also ends what comes before and after that.
        TimeSpan limit = _plan.TimeLimit + EditorLimits.CheckTime;
        return Outdated.IsCancellationRequested
            ? null
            : await _queues.Solving.RunAsync(cancellation => _plan.Solve(model, cancellation), limit, Outdated);
    }

    private async Task<SolveResult?> GatherFindingsAsync()
    {
        CheckResult? check;
        try
        {
            // The constructor must have returned before anything is announced.
            Model? model = await Bound.ConfigureAwait(ConfigureAwaitOptions.ForceYielding);
            check = model is { Relations.Count: > 0 } && !Outdated.IsCancellationRequested ? await CheckAsync(model) : null;
            Announce();
        }
        finally
        {
            _checked.SetResult();
        }

        SolveResult? result = await OrFindingAsync(Attempt);

        // A fault that the check has found explains a failure already.
        if (result is { IsSuccess: false } && check?.IsOk != false)
            _found.AddRange(_writer.OfFailure(result, _plan.TimeLimit));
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
        Task<CheckResult?> checking = OrFindingAsync(_queues.Checking.RunAsync<CheckResult?>(
            cancellation => new Solver(model).Check(cancellation), EditorLimits.CheckTime, Outdated));
        await ((Task)checking.WaitAsync(EditorLimits.CheckPatience)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (!checking.IsCompleted)
            Announce(early);
        CheckResult? check = await checking;
        IEnumerable<Finding> causes = ExplanationReport.Causes(check?.Explanations ?? []).SelectMany(_writer.Of);
        _found.AddRange(causes.Where(cause => !early.Any(cause.Repeats)));
        return check;
    }

    // Whatever goes wrong in a step becomes a finding, and the server goes on.
    private async Task<T?> OrFindingAsync<T>(Task<T?> step)
        where T : class
    {
        try
        {
            return await step;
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
