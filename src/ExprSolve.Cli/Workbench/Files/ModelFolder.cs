using System.IO.Enumeration;
using System.Security.Cryptography;
using ExprSolve.Cli.Editing;
using ExprSolve.Cli.Hosting;
using ExprSolve.Cli.Reports;

namespace ExprSolve.Cli.Workbench.Files;

/// <summary>A model's file as it was read.</summary>
/// <param name="Text">Empty if there is no such file.</param>
/// <param name="Stamp">A hash of its bytes; null if there is no such file.</param>
internal sealed record StoredModel(string Text, string? Stamp);

/// <summary>How a save ended.</summary>
/// <param name="IsSaved">False if the file is not the one that was expected, and so was left alone.</param>
/// <param name="Stamp">That of the file as it is now.</param>
/// <param name="Note">What the user should know about it; often nothing.</param>
internal sealed record SaveOutcome(bool IsSaved, string Stamp, string Note = "");

/// <summary>
/// The models in and below one folder. A path is relative to it, with <c>/</c> between its parts, and may not lead out of it or through a
/// symbolic link. Every refusal is a <see cref="UsageException"/>. Thread-safe.
/// </summary>
internal sealed class ModelFolder
{
    public const string Extension = ".nle";

    /// <summary>So that a workbench in a home folder lists its models in well under a second.</summary>
    private const int MostEntriesSearched = 20_000;

    private const int MostBytes = EditorLimits.MostCharacters;

    private readonly Lock _saving = new();

    /// <param name="folder">The folder.</param>
    /// <param name="firstFile">The file to open first, as the user named it. It alone may have any extension.</param>
    public ModelFolder(string folder, string? firstFile = null)
    {
        Grant = new FileGrant(AtomicFile.Resolve(folder));
        if (firstFile is null)
            return;
        FirstFile = Relative(AtomicFile.Resolve(Path.GetFullPath(firstFile, Grant.Folder)));
        Read(FirstFile);
    }

    public FileGrant Grant { get; }

    public string? FirstFile { get; }

    /// <summary>The paths of the models, the nearest folders' first if not all can be searched. Hidden folders are left out.</summary>
    public List<string> List()
    {
        var options = new EnumerationOptions
        {
            RecurseSubdirectories = true,
            AttributesToSkip = FileAttributes.Hidden | FileAttributes.System | FileAttributes.ReparsePoint,
        };
        var entries = new FileSystemEnumerable<string?>(
            Grant.Folder, (ref entry) => !entry.IsDirectory && IsModel(entry.FileName) ? entry.ToFullPath() : null, options);
        return [.. entries.Take(MostEntriesSearched).OfType<string>().Select(Relative).Order(StringComparer.OrdinalIgnoreCase)];
    }

    /// <summary>The full path of a model's file, which need not exist.</summary>
    public string Locate(string path)
    {
        string full = LocateAny(path);
        if (Directory.Exists(full))
            throw new UsageException($"'{path}' is a folder.", "Name a file in it.");
        return IsModel(full) || path == FirstFile
            ? full
            : throw new UsageException($"'{path}' is not a model.", $"The workbench opens and saves only {Extension} files.");
    }

    /// <summary>The full path of a file of any kind.</summary>
    public string LocateAny(string path)
    {
        try
        {
            return Grant.Locate(Grant.Folder, path);
        }
        catch (IOException)
        {
            throw new UsageException(
                $"'{path}' is not a path inside {Grant.Folder}, or leads through a symbolic link.",
                "The workbench keeps to the folder that it was started in, so start it in one that holds the file.");
        }
    }

    public string Relative(string fullPath) => Path.GetRelativePath(Grant.Folder, fullPath).Replace(Path.DirectorySeparatorChar, '/');

    public StoredModel Read(string path) =>
        BytesOf(path) is { } bytes ? new StoredModel(TextFormat.Decode(bytes), StampOf(bytes)) : new StoredModel("", null);

    /// <summary>Writes a model atomically, in the encoding and with the line ends that its file has.</summary>
    /// <param name="path">Its file.</param>
    /// <param name="text">With LF for its line ends.</param>
    /// <param name="expected">The stamp of the only contents that may be replaced; null if none may.</param>
    public SaveOutcome Save(string path, string text, string? expected)
    {
        lock (_saving)
        {
            byte[]? old = BytesOf(path);
            if (old is not null && StampOf(old) != expected)
                return new SaveOutcome(IsSaved: false, StampOf(old));

            TextFormat own = old is null ? TextFormat.Plain : TextFormat.Of(old);
            TextFormat format = own.CanHold(text) ? own : own with { Encoding = TextFormat.Plain.Encoding };
            byte[] bytes = format.Encode(text);
            if (bytes.Length > MostBytes)
                throw TooLarge(path);
            AtomicFile.Write(Locate(path), bytes);
            string note = format == own ? "" : "Its encoding could not hold this text, so the file is now UTF-8.";
            return new SaveOutcome(IsSaved: true, StampOf(bytes), note);
        }
    }

    private static bool IsModel(ReadOnlySpan<char> path) => path.EndsWith(Extension, StringComparison.OrdinalIgnoreCase);

    private static string StampOf(byte[] bytes) => Convert.ToHexString(SHA256.HashData(bytes));

    private static UsageException TooLarge(string path) => new(
        $"'{path}' is too large for the workbench, whose limit is {Words.Whole(MostBytes >> 20)} MB.", "Use the command line for it.");

    // To open a pipe for reading alone, or for writing alone, would wait for its other end.
    private static bool IsPipe(string full)
    {
        try
        {
            using var stream = new FileStream(full, FileMode.Open, FileAccess.ReadWrite, FileShare.ReadWrite | FileShare.Delete);
            return !stream.CanSeek;
        }
        catch (Exception problem) when (problem is IOException or UnauthorizedAccessException)
        {
            // A save would fail in the same way, and say why.
            return false;
        }
    }

    private byte[]? BytesOf(string path)
    {
        string full = Locate(path);
        return FileStamp.Of(full)?.Length switch
        {
            null => null,
            0 when IsPipe(full) => throw new UsageException($"'{path}' is a pipe or a device.", "Name an ordinary file."),
            0 => [],
            > MostBytes => throw TooLarge(path),
            _ => File.ReadAllBytes(full),
        };
    }
}
