using ExprSolve.Formats;

namespace ExprSolve.Cli.Editing;

/// <summary>What changes when a file does. A pipe or a device has the length 0, and must not be opened: reading it may never end.</summary>
internal readonly record struct FileStamp(long Length, DateTime Written)
{
    /// <summary>Null if there is no such file.</summary>
    public static FileStamp? Of(string fullPath)
    {
        try
        {
            var file = new FileInfo(fullPath);
            if (file.LinkTarget is not null)
                file = (FileInfo)file.ResolveLinkTarget(returnFinalTarget: true)!;
            return file.Exists ? new FileStamp(file.Length, file.LastWriteTimeUtc) : null;
        }
        catch (Exception problem) when (problem is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    /// <exception cref="IOException">There is no such file.</exception>
    public static FileStamp OfExisting(string fullPath, string name) =>
        Of(fullPath) ?? throw new IOException(FileMessages.Explain(new FileNotFoundException(), name));
}
