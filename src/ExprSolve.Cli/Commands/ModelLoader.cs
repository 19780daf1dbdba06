using ExprSolve.Cli.Hosting;
using ExprSolve.Cli.Reports;

namespace ExprSolve.Cli.Commands;

/// <summary>Reads models under the options that change what a text means, such as <c>--set</c>, and protects each file it reads.</summary>
internal sealed class ModelLoader(Terminal terminal, OutputFiles files, Arguments arguments)
{
    // What a run allocates for each character of a flat text, and after reading, for each node. Both are low for most models.
    private const int BytesPerCharacter = 16, BytesPerNode = 64;

    private readonly List<Assignment> _parameters = arguments.Assignments(CommonOptions.Set, allowsInfinity: true);

    /// <summary>What the last model was read with.</summary>
    public ParseOptions Options { get; private set; } = null!;

    /// <summary>The last model.</summary>
    public Model? Last { get; private set; }

    /// <summary>The last model's tables.</summary>
    public WatchedTables Tables => (WatchedTables)Options.Tables!;

    /// <exception cref="ModelException">The model is invalid.</exception>
    public Model Load(ModelSource source, bool allowsExpressions, CancellationToken cancellation)
    {
        using var progress = new ProgressLine(terminal);
        Options = new ParseOptions
        {
            SourceName = source.Name,
            Roles = CommonOptions.ReadRoles(arguments),
            AllowsExpressions = allowsExpressions,
            Parameters = _parameters.Count == 0 ? null : Assignment.ByName(_parameters.FindAll(set => set.Given.Unit is null), null),
            Tables = new WatchedTables(source.Folder, files.Protect),
            Includes = new IncludeFolder(source.Folder) { AllowsAnyPath = true, Reading = files.Protect },
            TablePaths = arguments.Has(CommonOptions.Data) ? TablePaths(source) : null,
            Progress = progress.For<double>(share => $"reading {source.Name}, {Words.Whole((int)(100 * share))}%"),
            CancellationToken = cancellation,
        };
        Model model = Read(source);
        ReserveHeap((long)BytesPerNode * model.Bound.Graph.Count);
        return Last = _parameters.Count == 0 && Options.Roles is null ? model : WithValuesInOwnUnits(model, cancellation);
    }

    private Model Read(ModelSource source)
    {
        if (source.Text is not null)
            return Model.Parse(source.Text, Options);
        if (source.Path is null)
            return terminal.Interrupts.Uncancellable(ReadInput);
        files.Protect(source.Path);
        if (File.Exists(source.Path))
            ReserveHeap(BytesPerCharacter * new FileInfo(source.Path).Length);
        return Model.Load(source.Path, Options);
    }

    private void ReserveHeap(long bytes) => terminal.ReserveHeap(bytes, CommonOptions.ReadSolverOptions(arguments).MaxThreads > 1);

    // Only the model knows the unit of a name, so a value that has another one is set by binding the text again.
    private Model WithValuesInOwnUnits(Model model, CancellationToken cancellation)
    {
        List<Assignment> held = arguments.Assignments(CommonOptions.Fix), all = [.. _parameters, .. held];
        if (!all.Exists(given => given.Given.Unit is not null || given.ValueIn(model.Bound) != given.Given.Number))
            return model;
        Options = Options with
        {
            Parameters = Assignment.ByName(_parameters, model.Bound),
            Roles = Options.Roles is { } roles ? roles with { Fixed = Assignment.ByName(held, model.Bound) } : null,
        };
        return model.WithParameters(Assignment.ByName(all, model.Bound), cancellation);
    }

    // A path on the command line is relative to the working folder, and one in a model to the model's.
    private Dictionary<string, string> TablePaths(ModelSource source)
    {
        bool isSameFolder = Path.GetRelativePath(source.Folder, ".") == ".";
        var paths = new Dictionary<string, string>();
        foreach (string text in arguments.Texts(CommonOptions.Data))
        {
            (string name, string path) = Arguments.Split(CommonOptions.Data, text);
            paths[name] = isSameFolder ? path : Path.Combine(Environment.CurrentDirectory, path);
        }

        return paths;
    }

    private Model ReadInput() => Model.TryLoad(terminal.OpenInput(), out Model? model, out IReadOnlyList<Diagnostic> diagnostics, Options)
        ? model
        : throw new ModelException(diagnostics);
}
