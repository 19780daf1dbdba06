using System.Diagnostics;
using ExprSolve.Cli.Hosting;
using ExprSolve.Cli.Reports;
using ExprSolve.Solvers;

namespace ExprSolve.Cli.Commands;

/// <summary>The parts of a run that the JSON's <c>seconds</c> tells apart.</summary>
internal enum Phase
{
    Parse,
    Compile,
    Solve,
}

/// <summary>One run of one command: its arguments, its models, its clock and its output.</summary>
internal sealed class Invocation(Terminal terminal, bool wantsJson)
{
    private readonly List<Notice> _notices = [];
    private readonly List<string> _inputs = [];
    private readonly double[] _seconds = new double[3];
    private List<Assignment> _parameters = [];
    private List<Assignment> _starts = [];
    private string _stoppedStatus = "limit";
    private JsonWriter? _json;
    private bool _hasStatus;

    public Terminal Terminal => terminal;

    public Page Out => terminal.Out;

    public bool WantsJson => wantsJson;

    public Arguments Arguments { get; private set; } = null!;

    public IReadOnlyList<ModelSource> Sources { get; private set; } = [];

    /// <summary>From --method, --tol, --time-limit, --threads and --seed.</summary>
    public SolverOptions SolverOptions { get; private set; } = null!;

    /// <summary>Cancelled by Ctrl+C.</summary>
    public CancellationToken Cancellation { get; private set; }

    /// <summary>What the last model was read with.</summary>
    public ParseOptions ParseOptions { get; private set; } = null!;

    /// <summary>What <c>solve</c> found, for the interactive session to go on with.</summary>
    public SolveResult? Result { get; set; }

    /// <summary>How many unknowns of an answer to print.</summary>
    public int MostRows { get; init; } = int.MaxValue;

    /// <summary>False where the user saw the model's warnings as it was typed.</summary>
    public bool ReportsWarnings { get; init; } = true;

    /// <summary>Checks the common options, whether or not the command has a use for each.</summary>
    public void Begin(ToolCommand command, Arguments arguments, IReadOnlyList<ModelSource> sources)
    {
        Arguments = arguments;
        _stoppedStatus = command.StoppedStatus;
        SolverOptions = CommonOptions.ReadSolverOptions(arguments);
        _parameters = arguments.Assignments(CommonOptions.Set, allowsInfinity: true);
        _starts = arguments.Assignments(CommonOptions.Start);
        Sources = sources;
        Cancellation = terminal.Interrupts.BeginJob();
    }

    /// <summary>Reads a model, by default the only one, with --set applied, and reports its warnings.</summary>
    /// <exception cref="ModelException">The model is invalid.</exception>
    public Model LoadModel(ModelSource? source = null, bool allowsExpressions = false)
    {
        source ??= Sources[0];
        if (source.Path is not null)
            Protect(source.Path);
        using var progress = new ProgressLine(terminal);
        ParseOptions = new ParseOptions
        {
            SourceName = source.Name,
            AllowsExpressions = allowsExpressions,
            Parameters = _parameters.Count == 0 ? null : ParameterValues(),
            Tables = new WatchedTables(source.Folder, Protect),
            Progress = progress.For<double>(share => $"reading {source.Name}, {Words.Whole((int)(100 * share))}%"),
            CancellationToken = Cancellation,
        };
        Model model = Time(Phase.Parse, () => Read(source, ParseOptions));
        progress.Dispose();
        foreach (Assignment start in _starts)
            UnknownsOf(start, model);
        if (ReportsWarnings && model.Warnings.Count > 0)
            Report(model.Warnings.Select(Notice.Of));
        return model;
    }

    public CompiledSystem Compile(Model model) => Time(Phase.Compile, () => model.Compile());

    /// <summary>The values of --start for each unknown, with NaN where there is none.</summary>
    public double[] Starts(Model model)
    {
        var starts = new double[model.Unknowns.Count];
        for (int j = 0; j < starts.Length; j++)
            starts[j] = double.NaN;
        foreach (Assignment start in _starts)
            Assign(start, model, starts);
        return starts;
    }

    /// <summary>Writes an option's value into a point.</summary>
    public static void Assign(Assignment assignment, Model model, double[] point)
    {
        (int first, int count) = UnknownsOf(assignment, model);
        point.AsSpan(first, count).Fill(assignment.Value);
    }

    /// <summary>Compiles the model, and gives a solver with --start applied.</summary>
    public Solver CreateSolver(Model model, SolverOptions options)
    {
        double[] starts = _starts.Count == 0 ? [] : Starts(model);
        CompiledSystem system = Compile(model);
        Solver solver = Time(Phase.Compile, () => new Solver(system, options));
        for (int j = 0; j < starts.Length; j++)
            solver.SetStart(j, starts[j]);
        return solver;
    }

    public T Time<T>(Phase phase, Func<T> work)
    {
        long began = Stopwatch.GetTimestamp();
        try
        {
            return work();
        }
        finally
        {
            _seconds[(int)phase] += Stopwatch.GetElapsedTime(began).TotalSeconds;
        }
    }

    /// <summary>Marks a file as input, which <see cref="WriteFile"/> will not replace. Models and their data are marked already.</summary>
    public void Protect(string path) => _inputs.Add(path);

    /// <summary>Writes the file of <c>-o</c> atomically; <c>-</c> is standard output.</summary>
    public void WriteFile(string path, Action<TextWriter> write)
    {
        if (path.Length == 0 || (path == "-" && wantsJson))
        {
            throw new UsageException(
                path == "-" ? "With --json, standard output holds only the JSON." : "The output's path is empty.", "Name a file.");
        }

        if (path == "-")
            write(Out.Writer);
        else if (_inputs.Exists(input => AtomicFile.AreSame(input, path)))
            throw new UsageException(
                $"'{path}' is an input of this run.", "Choose another name for the output.", UsageException.CannotWrite);
        else
            AtomicFile.Write(path, write);
    }

    /// <summary>Prints errors or warnings, and keeps them for the JSON.</summary>
    public void Report(IEnumerable<Notice> notices)
    {
        foreach (Notice notice in notices)
        {
            _notices.Add(notice);
            notice.WriteTo(terminal.Error);
        }
    }

    /// <summary>Prints the run's one JSON object: the status, the command's own fields, the diagnostics and the times.</summary>
    public void WriteJson(string status, Action<JsonWriter> fields)
    {
        _json = new JsonWriter(Out.Writer).Object().Text("status", status);
        _hasStatus = true;
        fields(_json);
        CloseJson(status);
    }

    /// <summary>The same for a job that streams its fields and only then knows its status, which it returns.</summary>
    public void WriteJson(Func<JsonWriter, string> fields) => CloseJson(fields(_json = new JsonWriter(Out.Writer).Object()));

    /// <summary>Reports an exception in place of a result.</summary>
    public ExitCode Fail(Exception problem)
    {
        (IReadOnlyList<Notice> notices, ExitCode exit) = Notice.From(problem);
        Report(notices);
        try
        {
            if (wantsJson && problem is not OutputException)
            {
                if (_json is null)
                    WriteJson(exit == ExitCode.Invalid ? "invalid" : _stoppedStatus, _ => { });
                else
                    CloseJson(exit == ExitCode.Invalid ? "invalid" : _stoppedStatus);
            }

            Out.Writer.Flush();
        }
        catch (OutputException)
        {
            // The first fault has been reported, and is the one that matters.
        }

        return exit;
    }

    private static (int First, int Count) UnknownsOf(Assignment assignment, Model model) =>
        model.Bound.ParameterNames.TryGetRange(assignment.Name, out _, out _)
            ? throw new UsageException($"{assignment.Option.Name}: '{assignment.Name}' is a param, not an unknown.", "Use --set for it.")
            : assignment.RangeIn(model.Bound.UnknownNames, "unknown");

    private Dictionary<string, double> ParameterValues()
    {
        var values = new Dictionary<string, double>();
        foreach (Assignment parameter in _parameters)
            values[parameter.Name] = parameter.Value;
        return values;
    }

    private Model Read(ModelSource source, ParseOptions options)
    {
        if (source.Text is not null)
            return Model.Parse(source.Text, options);
        if (source.Path is not null)
            return Model.Load(source.Path, options);

        // A read cannot be cancelled, so Ctrl+C must end the process while it waits.
        terminal.Interrupts.EndJob();
        bool isValid = Model.TryLoad(terminal.OpenInput(), out Model? model, out IReadOnlyList<Diagnostic> diagnostics, options);
        Cancellation = terminal.Interrupts.BeginJob();
        return isValid ? model! : throw new ModelException(diagnostics);
    }

    private void CloseJson(string status)
    {
        JsonWriter json = _json!;
        json.EndInner();
        if (!_hasStatus)
            json.Text("status", status);
        json.Array("diagnostics");
        foreach (Notice notice in _notices)
            notice.WriteTo(json);
        json.End().Numbers("seconds", ["parse", "compile", "solve"], _seconds).End();
        Out.Line();
    }
}
