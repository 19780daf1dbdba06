namespace ExprSolve.Cli.Editing.Names;

/// <summary>
/// Every use of one name. A file that has the name shares it with each model that includes that file, open or not, and so on from the
/// files of those models. Immutable.
/// </summary>
internal sealed class NameSearch
{
    private readonly List<ModelFiles> _models = [];
    private readonly List<NameUse> _uses = [];

    /// <param name="view">The document.</param>
    /// <param name="start">A name in it.</param>
    /// <param name="workspace">The folders in which to look for models, beside the document's own.</param>
    /// <param name="cancellation">Stops the search.</param>
    public NameSearch(DocumentView view, NameUse start, IEnumerable<string> workspace, CancellationToken cancellation)
    {
        Start = start;
        Kind = view.Names.KindOf(start);
        List<ModelFiles> candidates = [.. view.Analyses.Select(analysis => analysis.Files)];
        if ((Kind.IsGlobal() || Kind is NameKind.Label or NameKind.Member) && view.Document.FilePath is not null)
        {
            var search = new WorkspaceSearch(view.Set, workspace.Prepend(view.Set.FolderOf(view.Document)), cancellation);
            candidates.AddRange(search.Models);
            Gap = search.Gap;
        }

        // The list of uses grows while it is read.
        _uses.Add(start);
        HashSet<string> linked = [];
        for (int k = 0; k < _uses.Count; k++)
        {
            Document document = _uses[k].Document;
            if (document.IsLibrary || !linked.Add(document.Key))
                continue;
            cancellation.ThrowIfCancellationRequested();
            candidates.FindAll(model => model.Contains(document)).ForEach(Add);
            candidates.RemoveAll(model => model.Contains(document));
        }

        Uses = [.. _uses.DistinctBy(use => (use.Document.Key, use.Span)).OrderBy(use => (use.Document.Key, use.Span.Start))];
    }

    public NameUse Start { get; }

    public NameKind Kind { get; }

    public IReadOnlyList<NameUse> Uses { get; }

    /// <summary>The models that share the name.</summary>
    public IReadOnlyList<ModelFiles> Models => _models;

    /// <inheritdoc cref="WorkspaceSearch.Gap"/>
    public string? Gap { get; }

    private void Add(ModelFiles model)
    {
        _models.Add(model);
        _uses.AddRange(model.Documents.SelectMany(document => model.Names.UsesLike(Start, Kind, document)));
    }
}
