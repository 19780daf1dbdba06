using ExprSolve.Cli.Editing;
using ExprSolve.Cli.Hosting;
using ExprSolve.Solvers;
using StreamJsonRpc;

namespace ExprSolve.Cli.Lsp;

/// <summary>One session of the Language Server Protocol 3.17 with one client, on any transport.</summary>
internal sealed class LanguageServer : IDisposable
{
    private readonly LanguageService _service;
    private readonly DocumentRequests _requests;

    /// <param name="transport">Its formatter must come from <see cref="LspFormatter.Create"/>.</param>
    /// <param name="files">The files that the session may read.</param>
    /// <param name="plan">How models are solved, if not just for their hints.</param>
    public LanguageServer(IJsonRpcMessageHandler transport, FileGrant files, SolvePlan? plan = null)
    {
        Connection = new LspConnection(transport);
        _service = new LanguageService(files, plan ?? SolvePlan.ForHints);
        _service.FindingsChanged += (document, findings) => Publish(document.Address!, document.Version, findings);
        _requests = new DocumentRequests(Connection, _service);
        _service.AnswersChanged += () => AskToRefresh("inlayHint", _requests.Client.RefreshesHints);
        _service.NamesChanged += () => AskToRefresh("semanticTokens", _requests.Client.RefreshesColours);
        _requests.Register();
        ServeDocuments();
    }

    /// <summary>Takes a host's further methods, before <see cref="RunAsync"/>, and its notifications at any time.</summary>
    public LspConnection Connection { get; }

    /// <summary>Serves until the client leaves, and tells whether it had sent <c>shutdown</c>, as it should.</summary>
    /// <exception cref="OperationCanceledException">It was cancelled.</exception>
    public async Task<bool> RunAsync(CancellationToken cancellation)
    {
        await Connection.ServeAsync(Initialize, _service.Dispose, cancellation);
        return Connection.IsShutDown;
    }

    /// <summary>An open document with its model, for a host's methods. It is the state at the call, however long binding takes.</summary>
    /// <exception cref="LocalRpcException">The document is not open, or has changed meanwhile.</exception>
    public async Task<OpenModel> ModelAsync(string uri, CancellationToken cancellation)
    {
        DocumentView view = _service.View(uri) ?? throw LspConnection.Refusal(LspConnection.RequestFailed, $"{uri} is not open.");
        Analysis analysis = view.Analysis;
        Model? model = await analysis.Bound.WaitAsync(cancellation);
        if (analysis.Outdated.IsCancellationRequested)
            throw LspConnection.Refusal(LspConnection.ContentModified, "The text has changed.");
        Model? solvable = model is { Relations.Count: > 0 } ? model : null;
        return new OpenModel(
            view.Document.Version ?? 0, view.Document.Text, solvable, analysis.Obstacle, analysis.Attempt, analysis.Outdated);
    }

    public void Dispose()
    {
        _service.Dispose();
        Connection.Dispose();
    }

    private object Initialize(InitializeParams parameters)
    {
        IEnumerable<string?> folders = parameters.WorkspaceFolders?.Select(folder => folder.Uri) ?? [parameters.RootUri!];
        _requests.Workspace = [.. folders.OfType<string>().Select(FileUris.PathOf).OfType<string>()];
        _requests.Client = new ClientAbilities(parameters.Capabilities);
        return new { serverInfo = new { name = "exprsolve", version = Product.Version }, capabilities = DocumentRequests.Capabilities };
    }

    private void ServeDocuments()
    {
        Connection.OnNotification("textDocument/didOpen", (DocumentParams opened) =>
        {
            DocumentItem item = opened.TextDocument;
            _service.Open(item.Uri, FileUris.PathOf(item.Uri), item.Version ?? 0, item.Text);
        });
        Connection.OnNotification("textDocument/didChange", (ChangeParams changed) =>
            _service.Edit(changed.TextDocument.Uri, changed.TextDocument.Version ?? 0, changed.ContentChanges));
        Connection.OnNotification("textDocument/didClose", (DocumentParams closed) =>
        {
            _service.Close(closed.TextDocument.Uri);
            Publish(closed.TextDocument.Uri, version: null, []);
        });
        Connection.OnNotification("textDocument/didSave", (NoParams _) => _service.Refresh());
        Connection.OnNotification("workspace/didChangeWatchedFiles", (NoParams _) => _service.Refresh());
    }

    private void Publish(string uri, int? version, IReadOnlyList<Finding> findings) => Connection.Notify(
        "textDocument/publishDiagnostics", new { uri, version, diagnostics = findings.Select(LspShapes.Diagnostic).ToArray() });

    private void AskToRefresh(string what, bool isUnderstood)
    {
        if (isUnderstood)
            Connection.Ask($"workspace/{what}/refresh");
    }
}

/// <summary>One state of an open document.</summary>
/// <param name="Version">The client's number for it.</param>
/// <param name="Text">Its text.</param>
/// <param name="Model">Null if it has errors or no relations, or is past <see cref="EditorLimits"/>.</param>
/// <param name="Obstacle">Why there is no model, if that is no fault of the text.</param>
/// <param name="Attempt">Its solve, which also gives the hints.</param>
/// <param name="Outdated">Cancelled once the text, or a file that it reads, is known to have changed.</param>
internal sealed record OpenModel(
    int Version, string Text, Model? Model, string? Obstacle, Task<SolveResult?> Attempt, CancellationToken Outdated);
