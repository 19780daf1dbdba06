using ExprSolve.Solvers;

namespace ExprSolve.Cli.Commands;

/// <summary>Reads a model's data from any path, since the model is the user's own, and tells which files those were.</summary>
internal sealed class WatchedTables(string folder, Action<string> opened) : ITableSource
{
    public Table Open(string path, CancellationToken cancellationToken)
    {
        opened(Path.Combine(folder, path));
        return new CsvFolder(folder) { AllowsAnyPath = true }.Open(path, cancellationToken);
    }
}
