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
    private string? _unread;

    public WorkspaceSearch(DocumentSet set, IEnumerable<string> folders, CancellationToken cancellation)
    {
        _set = set;
        Models = [.. set.Open.Values.Concat(FilesBelow(folders, cancellation)).DistinctBy(document => document.Key)
            .Where(document => document.Includes.Count > 0).Select(document => new ModelFiles(set, document))];
    }

    public List<ModelFiles> Models { get; }

    /// <summary>Why a model may have been missed, with the cure; null if none was.</summary>
    public string? Gap => !IsWithinLimits ? "The workspace has too many files to search them all. Open a smaller folder."
        : _unread is not null ? $"{_unread} is too large to search, or cannot be read. Move it out of the workspace first."
        : null;

    private bool IsWithinLimits => _entries <= MostEntries && _characters <= MostCharactersRead;

    // The nearest come first.
    private IEnumerable<Document> FilesBelow(IEnumerable<string> folders, CancellationToken cancellation)
    {
        HashSet<string> seen = [.. folders];
        var pending = new Queue<string>(seen);
        while (IsWithinLimits && pending.TryDequeue(out string? folder))
        {
            cancellation.ThrowIfCancellationRequested();
            foreach (FileSystemInfo entry in _set.Disk.List(folder, ".", Listing, MostEntries + 1).TakeWhile(_ => IsWithinLimits))
            {
                _entries++;
                if (entry is DirectoryInfo { Name: not "node_modules" } && seen.Add(entry.FullName))
                    pending.Enqueue(entry.FullName);
                if (entry is FileInfo file && file.Extension.Equals(".nle", StringComparison.OrdinalIgnoreCase) && Read(file) is { } model)
                    yield return model;
            }
        }
    }

    private Document? Read(FileInfo file)
    {
        Document? document = _set.TryRead(file.DirectoryName!, file.Name);
        _characters += document?.Text.Length ?? 0;
        if (document is null && _unread is null && MayInclude(file))
            _unread = file.FullName;
        return document;
    }

    // A model that is too large for the editor is usually generated, and includes nothing. It then stands in the way of no rename.
    private bool MayInclude(FileInfo file)
    {
        try
        {
            _set.Disk.Grant.Locate(file.DirectoryName!, file.Name);
            var folder = new IncludeFolder(file.DirectoryName!) { MaxLength = MostCharactersRead };
            string text = file.Length == 0 ? "" : folder.Read(file.Name, CancellationToken.None);
            _characters += text.Length;
            return text.Contains("include", StringComparison.Ordinal);
        }
        catch (IOException)
        {
            return true;
        }
    }
}
