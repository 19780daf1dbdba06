using ExprSolve.Cli.Hosting;
using ExprSolve.Cli.Lsp;

namespace ExprSolve.Cli.Workbench.Files;

/// <summary>The requests by which the page lists, opens and saves models. editors/workbench/src/protocol.ts has their shapes.</summary>
internal sealed class FileMethods(ModelFolder folder)
{
    public void AddTo(LspConnection connection)
    {
        Add<NoParams>("workbench/files", _ => folder.List());
        Add<NoParams>("workbench/examples", _ => Gallery.List());
        Add<ReadParams>("workbench/read", Read);
        Add<SaveParams>("workbench/save", Save);

        void Add<TParams>(string method, Func<TParams, object> handler) =>
            connection.OnRequest<TParams, object>(method, (request, cancellation) => Task.Run(() => handler(request), cancellation));
    }

    private object Read(ReadParams request)
    {
        ModelFolder source = request.IsExample ? Gallery.Examples : folder;
        StoredModel model = source.Read(request.Path);
        string full = source.Locate(request.Path);
        return new { uri = FileUris.Of(full), path = source.Relative(full), model.Text, model.Stamp };
    }

    private object Save(SaveParams request)
    {
        SaveOutcome outcome = folder.Save(request.Path, request.Text, request.Stamp);
        List<string> tables = outcome.IsSaved && request.Example is { } example ? CopyTables(example, request.Path) : [];
        string note = string.Join(' ', [outcome.Note, .. tables]).Trim();
        return new { outcome.IsSaved, outcome.Stamp, path = folder.Relative(folder.Locate(request.Path)), note };
    }

    // The model is saved by now, whatever becomes of its tables.
    private List<string> CopyTables(string example, string copy)
    {
        try
        {
            return Gallery.CopyTables(example, folder, copy);
        }
        catch (Exception problem) when (problem is UsageException or IOException or UnauthorizedAccessException)
        {
            return [$"Its tables could not be copied beside it. {problem.Message}"];
        }
    }

    private sealed record ReadParams(string Path, bool IsExample = false);

    private sealed record SaveParams(string Path, string Text, string? Stamp = null, string? Example = null);
}
