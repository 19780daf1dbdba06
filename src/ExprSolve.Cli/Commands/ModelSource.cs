using ExprSolve.Cli.Hosting;
using ExprSolve.Cli.Reports;

namespace ExprSolve.Cli.Commands;

/// <summary>Where a model comes from: a file, the text of <c>-e</c>, or else standard input.</summary>
internal sealed record ModelSource(string? Path, string? Text)
{
    /// <summary>What diagnostics and reports call it.</summary>
    public string Name => Path ?? (Text is null ? "<stdin>" : "<text>");

    /// <summary>The folder that its data paths are relative to.</summary>
    public string Folder { get; init; } = Path is null ? "." : System.IO.Path.GetDirectoryName(System.IO.Path.GetFullPath(Path)) ?? Path;

    /// <summary>The models that the arguments name. Several <c>-e</c> are the lines of one model.</summary>
    public static List<ModelSource> ListFrom(Arguments arguments, ToolCommand command)
    {
        var sources = new List<ModelSource>();
        foreach (string path in arguments.Paths)
        {
            if (path.Length == 0)
                throw new UsageException("The model's path is empty.", "Name a file, - for standard input, or -e \"TEXT\".");
            sources.Add(new ModelSource(path == "-" ? null : path, null));
        }

        if (arguments.Has(CommonOptions.Expression))
            sources.Add(new ModelSource(null, string.Join('\n', arguments.Texts(CommonOptions.Expression))));
        if (sources.Count > 0 && !command.TakesModel && !command.TakesFile)
            throw new UsageException($"{command.Name} takes no model.", $"See exprsolve {command.Name} --help.");
        if (sources.Count == 0 && command.TakesModel)
            throw new UsageException($"{command.Name} needs a model.", "Name a file, - for standard input, or -e \"TEXT\".");
        if (sources.Count > 1 && !command.TakesManyModels)
        {
            string given = Words.List(sources.Select(source => $"'{source.Path ?? source.Text ?? "-"}'"));
            throw new UsageException(
                $"{command.Name} takes one model, but got {given}.",
                "Put quotes round a text or a path with spaces, and repeat an option for each of its values.");
        }

        return sources;
    }
}
