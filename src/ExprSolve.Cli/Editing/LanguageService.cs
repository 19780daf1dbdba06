using System.Collections.Immutable;

namespace ExprSolve.Cli.Editing;

/// <summary>
/// Keeps an editor's documents, and an <see cref="Analysis"/> of each model among them. A document that another open one includes is no
/// model of its own: it is judged as a part of that one. It knows nothing of any protocol. Thread-safe.
/// </summary>
internal sealed class LanguageService : IDisposable
{
    private readonly Lock _lock = new();
    private readonly WorkQueues _queues = new(new(), new(), new());
    private readonly PeriodicTimer _diskWatch = new(EditorLimits.DiskInterval);
    private readonly SolvePlan _plan;
    private DocumentSet _set;
    private List<Analysis> _analyses = [];

    public LanguageService(FileGrant grant, SolvePlan plan)
    {
        _plan = plan;
        _set = new(new DiskFiles(grant), ImmutableSortedDictionary.Create<string, Document>(StringComparer.Ordinal));
        _ = WatchDiskAsync();
    }

    /// <summary>Gives all the findings in the current state of an open document. The calls come in order, and must not block.</summary>
    public event Action<Document, IReadOnlyList<Finding>>? FindingsChanged;

    /// <summary>An answer has come, or one has ceased to be current.</summary>
    public event Action? AnswersChanged;

    /// <summary>The other files of a document's model have changed, so its names may mean something else.</summary>
    public event Action? NamesChanged;

    /// <param name="address">What the editor calls it.</param>
    /// <param name="filePath">The full path of its file, if it has one.</param>
    /// <param name="version">The editor's number for this state.</param>
    /// <param name="text">Its text.</param>
    public void Open(string address, string? filePath, int version, string text)
    {
        string key = filePath is null ? address : _set.Disk.Grant.Identify(filePath);
        var document = new Document(key, new TextLines(text)) { Address = address, FilePath = filePath, Version = version };
        lock (_lock)
            Update(_set.Open.SetItem(address, document), address);
    }

    /// <summary>Makes changes to an open document, one after another. One with no range replaces all of the text.</summary>
    public void Edit(string address, int version, IEnumerable<TextChange> changes)
    {
        lock (_lock)
        {
            if (!_set.Open.TryGetValue(address, out Document? document))
                return;
            TextLines lines = document.Lines;
            foreach (TextChange change in changes)
                lines = change.Range is { } range ? lines.Replace(lines.SpanOf(range), change.Text) : new TextLines(change.Text);
            Update(_set.Open.SetItem(address, document.With(lines, version)), address);
        }
    }

    public void Close(string address)
    {
        lock (_lock)
            Update(_set.Open.Remove(address), address);
    }

    /// <summary>Analyses again each model of which a file on disk has changed.</summary>
    public void Refresh()
    {
        lock (_lock)
            Update(_set.Open, edited: null);
    }

    /// <summary>An open document as it is now, or null. It looks for changes on disk first.</summary>
    public DocumentView? View(string address)
    {
        lock (_lock)
        {
            Update(_set.Open, edited: null);
            return _set.Open.TryGetValue(address, out Document? document) && AnalysesOf(document) is [_, ..] analyses
                ? new DocumentView(_set, document, analyses)
                : null;
        }
    }

    /// <summary>Whether no open document has changed since a view was taken, and no file of its models.</summary>
    public bool IsCurrent(DocumentView view) =>
        View(view.Document.Address!) is { } now && now.Set.Open == view.Set.Open && now.Analyses.SequenceEqual(view.Analyses);

    /// <summary>Closes every document, which ends the work in the background.</summary>
    public void Dispose()
    {
        _diskWatch.Dispose();
        lock (_lock)
        {
            _analyses.ForEach(analysis => analysis.Dispose());
            _analyses = [];
            _set = _set with { Open = _set.Open.Clear() };
        }
    }

    // Not every editor tells of changes on disk, and none of those outside its workspace.
    private async Task WatchDiskAsync()
    {
        while (await _diskWatch.WaitForNextTickAsync().ConfigureAwait(false))
            Refresh();
    }

    private void Update(ImmutableSortedDictionary<string, Document> open, string? edited)
    {
        _set = _set with { Open = open };
        ModelFiles[] all = [.. open.Values.Select(document => new ModelFiles(_set, document))];
        List<Analysis> before = _analyses;
        _analyses = [.. all.Where(files => !all.Any(other => other.Encloses(files)))
            .Select(files => before.Find(analysis => analysis.IsOf(files)) ?? Begin(files))];

        Analysis[] ended = [.. before.Except(_analyses)];
        foreach (Analysis analysis in ended)
        {
            analysis.Dispose();
            Publish(analysis.Files);
        }

        if (ended.Any(analysis => analysis.Answer is not null))
            AnswersChanged?.Invoke();
        if (ended.SelectMany(analysis => OpenIn(analysis.Files)).Any(document => document.Address != edited))
            NamesChanged?.Invoke();
    }

    private Analysis Begin(ModelFiles files)
    {
        var analysis = new Analysis(_set, files, _queues, _plan, Announce);
        _ = AnnounceAnswerAsync(analysis);
        return analysis;
    }

    private async Task AnnounceAnswerAsync(Analysis analysis)
    {
        if (await analysis.Solved is not null)
            AnswersChanged?.Invoke();
    }

    private void Announce(Analysis analysis)
    {
        lock (_lock)
        {
            if (_analyses.Contains(analysis))
                Publish(analysis.Files);
        }
    }

    // A file that several models include waits for all of them.
    private void Publish(ModelFiles files)
    {
        foreach (Document document in OpenIn(files))
        {
            Analysis[] analyses = AnalysesOf(document);
            if (analyses.All(analysis => analysis.Findings is not null))
                FindingsChanged?.Invoke(document, new DocumentView(_set, document, analyses).Findings);
        }
    }

    private IEnumerable<Document> OpenIn(ModelFiles files) => _set.Open.Values.Where(files.Contains);

    private Analysis[] AnalysesOf(Document document) => [.. _analyses.Where(analysis => analysis.Files.Documents.Contains(document))];
}

/// <summary>What takes the place of a range, or with no range, of the whole text.</summary>
internal sealed record TextChange(string Text, LineRange? Range = null);
