using System.Collections.Concurrent;

namespace ExprSolve.Cli.Editing;

/// <summary>Gives one parse its includes and tables, and remembers which those were.</summary>
internal sealed class ModelInputs(DocumentSet set, Document root) : IIncludeSource, ITableSource
{
    private readonly string _folder = set.FolderOf(root);
    private readonly ConcurrentDictionary<string, Document> _included = new();
    private readonly ConcurrentDictionary<string, FileStamp?> _tableStamps = new();

    /// <summary>The table that was opened last.</summary>
    public Table? LastTable { get; private set; }

    /// <summary>Whether the file of a table has changed, appeared or gone since it was asked for.</summary>
    public bool HaveTablesChanged => _tableStamps.Any(table => FileStamp.Of(table.Key) != table.Value);

    /// <summary>A file of declarations alone is no fault while it is being written, so an empty model is allowed.</summary>
    public ParseOptions Options(CancellationToken cancellation) => new()
    {
        SourceName = root.Name,
        OwnPath = root.FilePath,
        Includes = this,
        Tables = this,
        AllowsEmpty = true,
        MaxLength = EditorLimits.MostCharacters,
        MaxNodes = EditorLimits.MostNodes,
        CancellationToken = cancellation,
    };

    /// <summary>The document that a diagnostic or an explanation names.</summary>
    public Document Named(string? name) =>
        name is null || name == root.Name ? root : _included.GetValueOrDefault(name) ?? set.Disk.Library(name) ?? root;

    public string Read(string path, CancellationToken cancellationToken) => (_included[path] = set.Read(_folder, path)).Text;

    public string Identify(string path) => set.Disk.Grant.Identify(Path.Combine(_folder, path));

    public Table Open(string path, CancellationToken cancellationToken) => Open(path, new TableOptions(), cancellationToken);

    public Table Open(string path, TableOptions options, CancellationToken cancellationToken)
    {
        string full = set.Disk.Grant.Locate(_folder, path);
        _tableStamps.TryAdd(full, FileStamp.Of(full));
        return LastTable = set.Disk.ReadTable(_folder, path, options, cancellationToken);
    }
}
