using ExprSolve.Solvers;
using ExprSolve.Syntax;

namespace ExprSolve.Cli.Editing;

/// <summary>Reads models and tables, and keeps them until their files change, so that a key press reads none. Thread-safe.</summary>
internal sealed class DiskFiles(FileGrant grant)
{
    // Room for the files of a few models of the largest size.
    private const int ModelsKept = 4;

    private readonly StampedCache<Document> _documents = new(ModelsKept * EditorLimits.MostCharacters);
    private readonly StampedCache<Table> _tables = new(ModelsKept * EditorLimits.MostCells / 2);

    public FileGrant Grant => grant;

    /// <summary>The library that a path under <c>std/</c> names, or null.</summary>
    public Document? Library(string name) => _documents.Find(name, default) ?? (StandardLibrary.Read(name) is { } text
        ? _documents.Add(name, default, new Document(name, new TextLines(text)), text.Length)
        : null);

    /// <exception cref="IOException">The file is missing, unreadable or not granted.</exception>
    /// <exception cref="FatalErrorException">It is too large.</exception>
    public Document ReadModel(string folder, string path)
    {
        string full = grant.Locate(folder, path);
        FileStamp stamp = StampWithin(EditorLimits.MostCharacters, full, path);
        if (_documents.Find(full, stamp) is { } known)
            return known;
        var files = new IncludeFolder(folder) { AllowsAnyPath = true, MaxLength = EditorLimits.MostCharacters };
        string text = stamp.Length == 0 ? "" : files.Read(path, CancellationToken.None);
        return _documents.Add(full, stamp, new Document(grant.Identify(full), new TextLines(text)) { FilePath = full }, text.Length);
    }

    /// <inheritdoc cref="ReadModel"/>
    public Table ReadTable(string folder, string path, TableOptions options, CancellationToken cancellation)
    {
        string full = grant.Locate(folder, path);
        FileStamp stamp = StampWithin(EditorLimits.MostTableBytes, full, path);
        if (stamp.Length == 0)
            throw new IOException($"'{path}' is empty, or is a pipe or a device. Name a file that holds a table.");
        string key = string.Join('\0', full, path, options.Sheet, options.HeaderRow, options.Separator, options.DecimalMark,
            options.IsDayFirst, options.SkipsMissing, options.Name, string.Join('\0', options.Columns));
        if (_tables.Find(key, stamp) is { } known)
            return known;
        Table table = new CsvFolder(folder) { AllowsAnyPath = true, MaxCells = EditorLimits.MostCells }.Open(path, options, cancellation);
        return _tables.Add(key, stamp, table, (long)table.RowCount * table.Headers.Count);
    }

    /// <summary>The first entries of a folder; none if it is missing, unreadable or not granted.</summary>
    public FileSystemInfo[] List(string from, string path, EnumerationOptions options, int most)
    {
        try
        {
            return [.. new DirectoryInfo(grant.Locate(from, path)).EnumerateFileSystemInfos("*", options).Take(most)];
        }
        catch (Exception problem) when (problem is IOException or UnauthorizedAccessException)
        {
            return [];
        }
    }

    private static FileStamp StampWithin(int mostBytes, string full, string path)
    {
        var stamp = FileStamp.OfExisting(full, path);
        return stamp.Length <= mostBytes ? stamp : throw new FatalErrorException(LimitMessages.LengthLimit(mostBytes));
    }

    // It starts afresh when it is full.
    private sealed class StampedCache<T>(long capacity)
        where T : class
    {
        // Many small entries fill the cache too.
        private const int MostEntries = 4096;

        private readonly Dictionary<string, (FileStamp Stamp, T Value)> _entries = [];
        private long _size;

        public T? Find(string key, FileStamp stamp)
        {
            lock (_entries)
                return _entries.TryGetValue(key, out var entry) && entry.Stamp == stamp ? entry.Value : null;
        }

        public T Add(string key, FileStamp stamp, T value, long size)
        {
            lock (_entries)
            {
                size = Math.Max(size, capacity / MostEntries);
                if (_size + size > capacity)
                {
                    _entries.Clear();
                    _size = 0;
                }

                _size += size;
                _entries[key] = (stamp, value);
                return value;
            }
        }
    }
}
