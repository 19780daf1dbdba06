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
        return new { uri = FileUris.Of(source.Locate(request.Path)), model.Text, model.Stamp };
    }

    private object Save(SaveParams request)
    {
        SaveOutcome outcome = folder.Save(request.Path, request.Text, request.Stamp);
        List<string> tables = outcome.IsSaved && request.Example is { } example ? Gallery.CopyTables(example, folder, request.Path) : [];
        string note = string.Join(' ', [outcome.Note, .. tables]).Trim();
        return new { outcome.IsSaved, outcome.Stamp, path = folder.Relative(folder.Locate(request.Path)), note };
    }

    private sealed record ReadParams(string Path, bool IsExample = false);

    private sealed record SaveParams(string Path, string Text, string? Stamp = null, string? Example = null);
}
