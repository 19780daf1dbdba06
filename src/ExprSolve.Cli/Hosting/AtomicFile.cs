using System.Text;

namespace ExprSolve.Cli.Hosting;

/// <summary>Writes a file beside its place and renames it, so that the old contents stay until the new ones are whole.</summary>
internal static class AtomicFile
{
    // The hidden files that are being written: a signal's handler may save the session while a sweep writes its rows. Guarded by itself.
    private static readonly HashSet<string> Drafts = [];

    /// <summary>Writes UTF-8 text. If <paramref name="write"/> throws, the file is as it was.</summary>
    /// <exception cref="UsageException">The path cannot be written.</exception>
    public static void Write(string path, Action<TextWriter> write) => Replace(path, stream =>
    {
        var utf8 = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
        using var writer = new StreamWriter(stream, utf8, 1 << 16, leaveOpen: true) { NewLine = "\n" };
        write(writer);
    });

    /// <exception cref="UsageException">The path cannot be written.</exception>
    public static void Write(string path, byte[] bytes) => Replace(path, stream => stream.Write(bytes));

    private static void Replace(string path, Action<Stream> write)
    {
        string? draft = null;
        try
        {
            if (Directory.Exists(path))
                throw new UsageException($"'{path}' is a folder.", "Name a file in it.", UsageException.CannotWrite);
            if (OpenIfSpecial(path) is { } special)
            {
                Fill(special, write);
                return;
            }

            string target = Resolve(path);
            bool replaces = File.Exists(target);
            if (replaces && new FileInfo(target).IsReadOnly)
                throw new UnauthorizedAccessException();
            string name = Path.Combine(Path.GetDirectoryName(target)!, $".exprsolve-{Path.GetRandomFileName()}");
            var stream = new OutputStream(name, FileMode.CreateNew, FileShare.Read | FileShare.Delete);
            draft = name;
            lock (Drafts)
                Drafts.Add(name);
            if (replaces && !OperatingSystem.IsWindows())
                File.SetUnixFileMode(stream.SafeFileHandle, File.GetUnixFileMode(target));
            Fill(stream, write);
            File.Move(draft, target, overwrite: true);
        }
        catch (UnfinishedException unfinished) when (draft is not null)
        {
            string kept = path + ".partial";
            for (int number = 2; Path.Exists(kept); number++)
                kept = $"{path}.partial{number}";
            File.Move(draft, unfinished.KeptAs = kept);
            throw;
        }
        catch (Exception problem) when (problem is IOException or UnauthorizedAccessException)
        {
            throw Refusal(path, problem);
        }
        finally
        {
            if (draft is not null)
                Discard(draft);
        }
    }

    /// <summary>Removes the hidden files of writes that will not finish, since the process is about to end. For any thread.</summary>
    public static void Abandon()
    {
        lock (Drafts)
        {
            foreach (string draft in Drafts.ToArray())
                Discard(draft);
        }
    }

    /// <summary>The first of <c>plot.svg</c>, <c>plot-2.svg</c> and so on that does not exist.</summary>
    public static string Unused(string path)
    {
        string stem = Path.ChangeExtension(path, null), unused = path;
        for (int number = 2; Path.Exists(unused); number++)
            unused = FormattableString.Invariant($"{stem}-{number}{Path.GetExtension(path)}");
        return unused;
    }

    /// <summary>Whether two paths lead to one file, through symbolic links too.</summary>
    public static bool AreSame(string path, string other) =>
        string.Equals(Resolve(path), Resolve(other),
            OperatingSystem.IsLinux() ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase);

    /// <summary>The full path with every symbolic link in it followed.</summary>
    public static string Resolve(string path)
    {
        string full = Path.GetFullPath(path);
        const int MostLinks = 40;
        for (int links = 0; links < MostLinks; links++)
        {
            string? link = full;
            for (string? part = full; part is not null; part = Path.GetDirectoryName(part))
                link = new FileInfo(part).LinkTarget is null ? link : part;
            if (new FileInfo(link).LinkTarget is not { } target)
                break;
            full = Path.GetFullPath(target, Path.GetDirectoryName(link)!) + full[link.Length..];
        }

        return full;
    }

    // One that was renamed is gone already.
    private static void Discard(string draft)
    {
        lock (Drafts)
        {
            if (Drafts.Remove(draft) && File.Exists(draft))
                File.Delete(draft);
        }
    }

    /// <summary>Opens a device or a named pipe, which a rename would replace; null for an ordinary file. Neither has a length.</summary>
    private static OutputStream? OpenIfSpecial(string path)
    {
        string full = Path.GetFullPath(path);
        bool isDevice = full.StartsWith("/dev/", StringComparison.Ordinal) && !full.StartsWith("/dev/shm/", StringComparison.Ordinal);
        if (!isDevice && new FileInfo(Resolve(path)) is not { Exists: true, Length: 0 })
            return null;
        var stream = new OutputStream(path, FileMode.Open, FileShare.ReadWrite);
        if (isDevice || !stream.CanSeek)
            return stream;
        stream.Dispose();
        return null;
    }

    private static void Fill(FileStream stream, Action<Stream> write)
    {
        using (stream)
        {
            write(stream);
            stream.Flush(flushToDisk: stream.CanSeek);
        }
    }

    private static UsageException Refusal(string path, Exception problem) => problem switch
    {
        DirectoryNotFoundException =>
            new($"The folder of '{path}' does not exist.", "Create it, or choose another.", UsageException.CannotWrite),
        UnauthorizedAccessException =>
            new($"There is no permission to write '{path}'.", "Choose another place.", UsageException.CannotWrite),
        _ => new(
            $"Cannot write '{path}': {WriteFailures.Describe(problem)}",
            "Any earlier file of that name is unchanged.",
            UsageException.CannotWrite),
    };

    /// <summary>A file whose every failure to write is an <see cref="IOException"/>, and so is not taken for a fault of the job.</summary>
    private sealed class OutputStream(string path, FileMode mode, FileShare share)
        : FileStream(path, mode, FileAccess.Write, share, bufferSize: 0)
    {
        // In a derived stream, the overload for spans comes here too.
        public override void Write(byte[] buffer, int offset, int count)
        {
            try
            {
                base.Write(buffer, offset, count);
            }
            catch (ArgumentOutOfRangeException tooLarge)
            {
                throw new IOException(WriteFailures.Describe(tooLarge), tooLarge);
            }
        }
    }
}
