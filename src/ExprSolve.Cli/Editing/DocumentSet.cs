using System.Collections.Immutable;
using ExprSolve.Cli.Editing.Names;
using ExprSolve.Syntax;

namespace ExprSolve.Cli.Editing;

/// <summary>The open documents at one moment, in front of the files on disk. Immutable.</summary>
/// <param name="Disk">Where a file that is not open comes from.</param>
/// <param name="Open">By <see cref="Document.Address"/>.</param>
internal sealed record DocumentSet(DiskFiles Disk, ImmutableSortedDictionary<string, Document> Open)
{
    /// <summary>The folder that a document's paths are relative to.</summary>
    public string FolderOf(Document document) => Path.GetDirectoryName(document.FilePath) ?? Disk.Grant.Folder;

    /// <summary>The file at a path, with the editor's unsaved text if it is open.</summary>
    /// <inheritdoc cref="DiskFiles.ReadModel"/>
    public Document Read(string folder, string path)
    {
        string key = Disk.Grant.Identify(Disk.Grant.Locate(folder, path));
        return Open.Values.FirstOrDefault(document => document.Key == key) ?? Disk.ReadModel(folder, path);
    }

    /// <summary>As <see cref="Read"/>, but null for a file that cannot be read.</summary>
    public Document? TryRead(string folder, string path)
    {
        try
        {
            return Read(folder, path);
        }
        catch (Exception problem) when (problem is IOException or UnauthorizedAccessException or FatalErrorException)
        {
            return null;
        }
    }

    /// <summary>The table of a <c>data</c> statement, read under its options whatever errors lie around it; null if it cannot be.</summary>
    public Table? TableOf(NameUse declaration, CancellationToken cancellation)
    {
        var inputs = new ModelInputs(this, declaration.Document);
        _ = Model.TryParse(declaration.Statement.ToString(), out _, out _, inputs.Options(cancellation));
        return inputs.LastTable;
    }

    /// <summary>The file or library that an include of a document names, or null.</summary>
    public Document? Included(Document document, IncludedPath include) =>
        StandardLibrary.Covers(include.Path) ? Disk.Library(include.Path) : TryRead(FolderOf(document), include.Path);
}
