namespace ExprSolve.Cli.Editing.Names;

/// <summary>Finds the models that include other files: the open ones, and the .nle files in and below some folders.</summary>
internal sealed class WorkspaceSearch
{
    // About a second's listing and reading. A workspace may be a whole home folder.
    private const int MostEntries = 100_000, MostCharactersRead = 16 * EditorLimits.MostCharacters;

    // A link could lead out of the grant, or round in a circle.
    private static readonly EnumerationOptions Listing = new() { AttributesToSkip = FileAttributes.Hidden | FileAttributes.ReparsePoint };

    private readonly DocumentSet _set;
    private int _entries;
    private long _characters;

    public WorkspaceSearch(DocumentSet set, IEnumerable<string> folders, CancellationToken cancellation)
    {
        _set = set;
        Models = [.. set.Open.Values.Concat(FilesBelow(folders, cancellation)).DistinctBy(document => document.Key)
            .Where(document => document.Includes.Count > 0).Select(document => new ModelFiles(set, document))];
    }

    public List<ModelFiles> Models { get; }

    /// <summary>False if there were too many files to look at them all.</summary>
    public bool IsComplete => _entries <= MostEntries && _characters <= MostCharactersRead;

    // The nearest come first.
    private IEnumerable<Document> FilesBelow(IEnumerable<string> folders, CancellationToken cancellation)
    {
        HashSet<string> seen = [.. folders];
        var pending = new Queue<string>(seen);
        while (IsComplete && pending.TryDequeue(out string? folder))
        {
            cancellation.ThrowIfCancellationRequested();
            foreach (FileSystemInfo entry in _set.Disk.List(folder, ".", Listing, MostEntries + 1).TakeWhile(_ => IsComplete))
            {
                _entries++;
                if (entry is DirectoryInfo { Name: not "node_modules" } && seen.Add(entry.FullName))
                    pending.Enqueue(entry.FullName);
                if (entry.Extension.Equals(".nle", StringComparison.OrdinalIgnoreCase) && _set.TryRead(folder, entry.Name) is { } document)
                {
                    _characters += document.Text.Length;
                    yield return document;
                }
            }
        }
    }
}
