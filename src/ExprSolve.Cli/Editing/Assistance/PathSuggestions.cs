using ExprSolve.Syntax;

namespace ExprSolve.Cli.Editing.Assistance;

/// <summary>What could follow the last slash of a path.</summary>
internal static class PathSuggestions
{
    private const int MostEntries = 10_000;

    private static readonly string[] TableExtensions = [".csv", ".tsv", ".txt", ".dat", ".xlsx"];

    /// <param name="view">The document that the path is in.</param>
    /// <param name="folder">The path up to and with its last slash.</param>
    public static IEnumerable<Suggestion> OfModels(DocumentView view, string folder)
    {
        IEnumerable<Suggestion> libraries = StandardLibrary.Names.Where(name => name.StartsWith(folder, StringComparison.Ordinal))
            .Select(name => new Suggestion(name[folder.Length..], SuggestionKind.Library, Summary: SubjectOf(name)));
        return StandardLibrary.Covers(folder) ? libraries : Entries(view, folder, [".nle"]).Concat(libraries);
    }

    /// <inheritdoc cref="OfModels"/>
    public static IEnumerable<Suggestion> OfTables(DocumentView view, string folder) => Entries(view, folder, TableExtensions);

    private static IEnumerable<Suggestion> Entries(DocumentView view, string folder, string[] extensions) =>
        view.Set.Disk.List(view.Set.FolderOf(view.Document), folder.Length == 0 ? "." : folder, new EnumerationOptions(), MostEntries)
            .Where(entry => entry is DirectoryInfo || extensions.Contains(entry.Extension, StringComparer.OrdinalIgnoreCase))
            .Where(entry => entry.FullName != view.Document.FilePath)
            .OrderBy(entry => entry.Name, StringComparer.Ordinal)
            .Select(entry => entry is DirectoryInfo
                ? new Suggestion(entry.Name + "/", SuggestionKind.Folder)
                : new Suggestion(entry.Name, SuggestionKind.File));

    // A library opens with a comment, whose first clause says what it holds.
    private static string SubjectOf(string library) =>
        StandardLibrary.Read(library)!.Split([',', ':', '\n'], 2)[0].TrimStart('#', ' ') + ".";
}
