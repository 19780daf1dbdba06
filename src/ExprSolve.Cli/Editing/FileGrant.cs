using ExprSolve.Formats;

namespace ExprSolve.Cli.Editing;

/// <summary>Decides which files the service may read or list, for includes, tables, completion and renaming. Immutable.</summary>
/// <param name="folder">The files in it and below it are granted. The paths of a document that has no file are relative to it.</param>
internal sealed class FileGrant(string folder)
{
    public string Folder { get; } = GrantedFolder.FullPathOf(folder);

    /// <summary>Whether a path may lead out of the folder, by <c>..</c>, from the root or through a link.</summary>
    public bool AllowsAnyPath { get; init; }

    /// <summary>The full path of one that a model names.</summary>
    /// <param name="from">The full path of the folder that it is relative to.</param>
    /// <param name="path">As it was typed.</param>
    /// <exception cref="IOException">It is no path, or is not granted.</exception>
    public string Locate(string from, string path)
    {
        string full = GrantedFolder.Locate(from, path, allowsAnyPath: true);
        if (AllowsAnyPath)
            return full;

        // The check reads a backslash as a separator, and so would vouch for another path than the one that is opened.
        string relative = Path.GetRelativePath(Folder, full);
        return Path.DirectorySeparatorChar != '\\' && relative.Contains('\\')
            ? throw new IOException($"'{path}' is in a folder whose name has a backslash. Rename that folder.")
            : GrantedFolder.Locate(Folder, relative, allowsAnyPath: false);
    }

    /// <summary>What all the paths to one file have in common.</summary>
    public string Identify(string fullPath)
    {
        string key = new IncludeFolder(Folder) { AllowsAnyPath = AllowsAnyPath }.Identify(fullPath);
        return OperatingSystem.IsWindows() ? key.ToUpperInvariant() : key;
    }
}
