using ExprSolve.Cli.Editing.Names;

namespace ExprSolve.Cli.Editing;

/// <summary>A document with all that it includes, directly or not: the files that share one set of names. Immutable.</summary>
internal sealed class ModelFiles
{
    // As many as the language allows.
    private const int MostFiles = 1000;

    private readonly List<Document> _documents;

    // By key: the path in the root's own text that leads to the file.
    private readonly Dictionary<string, TextSpan> _entrances;

    public ModelFiles(DocumentSet set, Document root)
    {
        _documents = [root];
        _entrances = new() { [root.Key] = default };
        long length = root.Text.Length;
        for (int k = 0; k < _documents.Count; k++)
        {
            foreach (IncludedPath include in _documents[k].Includes.DistinctBy(include => include.Path).Take(MostFiles))
            {
                if (length > EditorLimits.MostCharacters || _documents.Count > MostFiles)
                {
                    IsComplete = false;
                    return;
                }

                TextSpan entrance = k == 0 ? include.Span : _entrances[_documents[k].Key];
                Document? included = set.Included(_documents[k], include);
                IsComplete &= included is not null;
                if (included is null || !_entrances.TryAdd(included.Key, entrance))
                    continue;
                _documents.Add(included);
                length += included.Text.Length;
            }
        }
    }

    public Document Root => _documents[0];

    /// <summary>The root first.</summary>
    public IReadOnlyList<Document> Documents => _documents;

    /// <summary>False if an include could not be read.</summary>
    public bool IsComplete { get; } = true;

    public ModelNames Names => field ??= new ModelNames(this);

    public bool Contains(Document document) => _entrances.ContainsKey(document.Key);

    /// <summary>Whether another model is only a part of this one. Of two that include each other, neither is.</summary>
    public bool Encloses(ModelFiles other) => Contains(other.Root) && !other.Contains(Root);

    /// <summary>The quoted path in the root through which a file comes in.</summary>
    public TextSpan EntranceOf(Document document) => _entrances.GetValueOrDefault(document.Key);
}
