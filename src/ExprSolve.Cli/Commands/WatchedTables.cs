using ExprSolve.Solvers;

namespace ExprSolve.Cli.Commands;

/// <summary>Reads a model's data from any path, since the model is the user's own, and tells which files those were.</summary>
internal sealed class WatchedTables(string folder, Action<string> opened) : ITableSource
{
    /// <summary>By the path that the model names.</summary>
    public Dictionary<string, Table> Opened { get; } = [];

    public Table Open(string path, CancellationToken cancellationToken)
    {
        opened(Path.Combine(folder, path.Replace('\\', '/')));
        return Opened[path] = new CsvFolder(folder) { AllowsAnyPath = true }.Open(path, cancellationToken);
    }
}
