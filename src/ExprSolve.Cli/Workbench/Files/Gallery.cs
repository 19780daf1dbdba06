using ExprSolve.Cli.Hosting;
using ExprSolve.Syntax;

namespace ExprSolve.Cli.Workbench.Files;

/// <summary>An example's path in the gallery, and what its opening comment says first.</summary>
internal sealed record GalleryEntry(string Path, string Summary);

/// <summary>The examples, which are installed with the tool. They lie beside it as files, so their tables are read as any others.</summary>
internal static class Gallery
{
    /// <summary>Never written to.</summary>
    public static ModelFolder Examples { get; } = new(Path.Combine(AppContext.BaseDirectory, "gallery"));

    public static List<GalleryEntry> List() =>
        [.. Examples.List().Select(path => new GalleryEntry(path, SummaryOf(Examples.Read(path).Text)))];

    /// <summary>Copies the tables that an example reads to where a saved copy of it looks for them, but replaces no file.</summary>
    /// <param name="example">Its path in the gallery.</param>
    /// <param name="folder">Where the copy is.</param>
    /// <param name="copy">Its path there.</param>
    /// <returns>A sentence on each table.</returns>
    public static List<string> CopyTables(string example, ModelFolder folder, string copy)
    {
        List<string> notes = [];
        foreach (string table in TablesOf(Examples.Read(example).Text).Intersect(TablesOf(folder.Read(copy).Text)))
        {
            string target = Path.Combine(Path.GetDirectoryName(folder.Locate(copy))!, table);
            if (Path.Exists(target))
            {
                notes.Add($"It now reads the {table} that was there already.");
                continue;
            }

            byte[] bytes = File.ReadAllBytes(Path.Combine(Path.GetDirectoryName(Examples.Locate(example))!, table));
            AtomicFile.Write(folder.LocateAny(target), bytes);
            notes.Add($"Its table {table} is beside it.");
        }

        return notes;
    }

    private static IEnumerable<string> TablesOf(string text) =>
        SyntaxTree.Parse(text).Root.Children.Where(node => node.Kind == SyntaxKind.Data).Select(node => node.Name!);

    // A comment's first line may stop in the middle of its second sentence.
    private static string SummaryOf(string text)
    {
        string line = text.Split('\n')[0] is ['#', .. string comment] ? comment.Trim() : "";
        return line is [.., '.' or '?'] ? line : line.Split(". ")[0].TrimEnd(':', ',') + ".";
    }
}
