using ExprSolve.Cli.Editing;
using ExprSolve.Cli.Editing.Assistance;
using ExprSolve.Cli.Editing.Names;

namespace ExprSolve.Cli.Lsp;

/// <summary>Answers the requests about an open document. Each is about the text as it was when the request came.</summary>
internal sealed class DocumentRequests(LspConnection connection, LanguageService service)
{
    private const int IncrementalSync = 2, TriggeredByCharacter = 2, WarningMessage = 2, ReadAccess = 2, WriteAccess = 3;

    // A search of the workspace must not hold up completion and colours.
    private readonly WorkQueue _answering = new(), _searching = new();

    private delegate object? Answer<in TParams>(DocumentView view, TParams request, CancellationToken cancellation);

    /// <summary>What the server can do, as the answer to <c>initialize</c> says it.</summary>
    public static object Capabilities => new
    {
        positionEncoding = "utf-16",
        textDocumentSync = new { openClose = true, change = IncrementalSync, save = true },
        codeActionProvider = new { codeActionKinds = (string[])["quickfix"] },
        completionProvider = new { triggerCharacters = (string[])[".", "\"", "/", "["] },
        signatureHelpProvider = new { triggerCharacters = (string[])["(", ","] },
        hoverProvider = true,
        definitionProvider = true,
        referencesProvider = true,
        documentHighlightProvider = true,
        renameProvider = new { prepareProvider = true },
        documentSymbolProvider = true,
        semanticTokensProvider = new { legend = SemanticTokens.Legend, full = true, range = true },
        inlayHintProvider = true,
    };

    public ClientAbilities Client { get; set; } = new(null);

    /// <summary>The editor's folders, in which a search looks for the models that include a file.</summary>
    public IReadOnlyList<string> Workspace { get; set; } = [];

    public void Register()
    {
        Serve<RangeParams>(
            "codeAction", WhileCurrent<RangeParams>(QuickFixes), view => Task.WhenAll(view.Analyses.Select(analysis => analysis.Checked)));
        Serve<PositionParams>("completion", Completion);
        Serve<PositionParams>("signatureHelp", SignatureHelp);
        Serve<PositionParams>("hover", Hover, view => view.Analysis.SoundModel);
        Serve<PositionParams>("definition", Definition);
        Serve<PositionParams>("references", References, queue: _searching);
        Serve<PositionParams>("documentHighlight", Highlights);
        Serve<PositionParams>("prepareRename", PrepareRename);
        Serve<PositionParams>("rename", WhileCurrent<PositionParams>(Rename), queue: _searching);
        Serve<DocumentParams>("documentSymbol", (view, _, _) => ShapesOf(view).Symbols(DocumentSymbols.Of(view.Document)));
        Serve<RangeParams>("semanticTokens/full", Colours);
        Serve<RangeParams>("semanticTokens/range", Colours);

        // A client that can be told to ask again gets no hints at once, which clears those of the old text.
        Serve<RangeParams>("inlayHint", Hints, view => Client.RefreshesHints ? Task.CompletedTask : view.Analysis.Solved);
    }

    private static int Caret(DocumentView view, PositionParams request) => view.Document.Lines.OffsetOf(request.Position);

    private static TextSpan SpanOf(DocumentView view, RangeParams request) =>
        request.Range is { } range ? view.Document.Lines.SpanOf(range) : new TextSpan(0, view.Document.Text.Length);

    private static object? SignatureHelp(DocumentView view, PositionParams request, CancellationToken _) =>
        Signatures.At(view, Caret(view, request)) is { } call ? AssistanceShapes.SignatureHelp(call) : null;

    private static object? Definition(DocumentView view, PositionParams request, CancellationToken _) =>
        Navigation.Definition(view, Caret(view, request)) is { } place ? Locations(view, [place]) : null;

    private static object Highlights(DocumentView view, PositionParams request, CancellationToken _) =>
        Navigation.Highlights(view, Caret(view, request))
            .Select(use => new { range = view.Document.Lines.RangeOf(use.Span), kind = use.IsDeclaration ? WriteAccess : ReadAccess })
            .ToArray();

    private static object PrepareRename(DocumentView view, PositionParams request, CancellationToken _)
    {
        NameUse use = Renamable(view, request);
        return new { range = view.Document.Lines.RangeOf(use.Span), placeholder = use.Name };
    }

    private static object Colours(DocumentView view, RangeParams request, CancellationToken _) =>
        SemanticTokens.Encode(view.Document.Lines, Colouring.In(view, SpanOf(view, request)));

    private static NameUse Renamable(DocumentView view, PositionParams request)
    {
        NameUse use = view.Document.Index.UseAt(Caret(view, request))
            ?? throw LspConnection.Refusal(LspConnection.RequestFailed, "There is no name here to rename.");
        Refuse(Renaming.Objection(view.Names, use));
        return use;
    }

    private static void Refuse(string? objection)
    {
        if (objection is not null)
            throw LspConnection.Refusal(LspConnection.RequestFailed, objection);
    }

    // A session that is confined to a folder writes no copy of a library outside it.
    private static object[] Locations(DocumentView view, IEnumerable<DocumentSpan> places) =>
    [
        .. places.GroupBy(place => place.Document).SelectMany(file =>
        {
            string? copy = file.Key.IsLibrary && view.Set.Disk.Grant.AllowsAnyPath ? LibraryCopies.PathOf(file.Key) : null;
            string? uri = copy is null ? LspShapes.UriOf(file.Key) : FileUris.Of(copy);
            return uri is null ? [] : file.Select(place => new { uri, range = file.Key.Lines.RangeOf(place.Span) });
        }),
    ];

    private void Serve<TParams>(string method, Answer<TParams> answer, Func<DocumentView, Task>? waitFor = null, WorkQueue? queue = null)
        where TParams : DocumentParams =>
        connection.OnRequest("textDocument/" + method, async (TParams request, CancellationToken cancellation) =>
        {
            if (service.View(request.TextDocument.Uri) is not { } view)
                return null;
            if (waitFor is not null)
                await waitFor(view).WaitAsync(cancellation);
            return await (queue ?? _answering).RunAsync(token => answer(view, request, token), EditorLimits.CheckTime, cancellation)
                .WaitAsync(cancellation);
        });

    // Not every client takes versions with its edits, and one that does not would apply these to whatever the text is by now.
    private Answer<TParams> WhileCurrent<TParams>(Answer<TParams> edits) => (view, request, cancellation) =>
    {
        object? result = edits(view, request, cancellation);
        return service.IsCurrent(view) ? result : throw LspConnection.Refusal(LspConnection.ContentModified, "The text has changed.");
    };

    private AssistanceShapes ShapesOf(DocumentView view) => new(view.Document, Client);

    private object? QuickFixes(DocumentView view, RangeParams request, CancellationToken _)
    {
        TextSpan span = SpanOf(view, request);
        return request.Context?.Only?.Contains("quickfix") == false ? null : view.Findings
            .Where(finding => finding.Place.Span.Start <= span.End && span.Start <= finding.Place.Span.End)
            .SelectMany(finding => finding.Fixes, new LspShapes(Client).CodeAction).ToArray();
    }

    private object Completion(DocumentView view, PositionParams request, CancellationToken cancellation)
    {
        var completer = new Completer(view, Caret(view, request), cancellation);
        return ShapesOf(view).CompletionList(completer.Complete(wantsNames: request.Context?.TriggerKind != TriggeredByCharacter));
    }

    private object? Hover(DocumentView view, PositionParams request, CancellationToken cancellation) =>
        Hovers.At(view, Caret(view, request), cancellation) is { } hover && !view.Analysis.Outdated.IsCancellationRequested
            ? ShapesOf(view).Hover(hover)
            : null;

    private object Hints(DocumentView view, RangeParams request, CancellationToken _)
    {
        object[] hints = [.. InlayHints.In(view, SpanOf(view, request)).Select(ShapesOf(view).Hint)];
        return view.Analysis.Outdated.IsCancellationRequested ? [] : hints;
    }

    private object? References(DocumentView view, PositionParams request, CancellationToken cancellation)
    {
        if (view.Document.Index.UseAt(Caret(view, request)) is not { } start)
            return null;
        var search = new NameSearch(view, start, Workspace, cancellation);
        if (search.Gap is { } gap)
            connection.Notify("window/showMessage", new { type = WarningMessage, message = $"Some uses may be missing. {gap}" });
        bool wantsDeclaration = request.Context?.IncludeDeclaration ?? true;
        return Locations(view, search.Uses.Where(use => wantsDeclaration || !use.IsDeclaration).Select(use => use.Place));
    }

    private object Rename(DocumentView view, PositionParams request, CancellationToken cancellation)
    {
        var search = new NameSearch(view, Renamable(view, request), Workspace, cancellation);
        Refuse(Renaming.Objection(search, request.NewName));
        return new LspShapes(Client).WorkspaceEdit(Renaming.Edits(search, request.NewName));
    }
}
