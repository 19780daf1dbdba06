using System.Text.Json.Nodes;
using ExprSolve.Cli.Editing;
using ExprSolve.Syntax;

namespace ExprSolve.Cli.Lsp;

/// <summary>The service's results in the shapes that the protocol gives them.</summary>
internal sealed class LspShapes(ClientAbilities client)
{
    /// <summary>Null for a library, which has no file.</summary>
    public static string? UriOf(Document document) => document.Address ?? (document.FilePath is { } path ? FileUris.Of(path) : null);

    public static object Location(DocumentSpan place) => new { uri = UriOf(place.Document), range = RangeOf(place) };

    public static object Diagnostic(Finding finding) => new
    {
        range = RangeOf(finding.Place),
        severity = finding.Level switch { FindingLevel.Error => 1, FindingLevel.Warning => 2, _ => 3 },
        code = finding.Code,
        source = "exprsolve",
        message = finding.Message,
        relatedInformation = finding.Related.Where(place => !place.Document.IsLibrary)
            .Select(place => new { location = Location(place), message = SourceText.Quote(place.Document[place.Span]) }).ToArray(),
    };

    public object CodeAction(Finding finding, QuickFix fix) => new
    {
        title = fix.Title,
        kind = "quickfix",
        diagnostics = new[] { Diagnostic(finding) },
        isPreferred = finding.Fixes.Count == 1,
        edit = WorkspaceEdit([fix.Edit]),
    };

    /// <summary>With versions if the client takes them, so that it can refuse an edit of a text that has changed since.</summary>
    public object WorkspaceEdit(IEnumerable<Replacement> edits)
    {
        var files = edits.GroupBy(edit => edit.Document).ToDictionary(
            file => file.Key,
            file => file.Select(edit => new { range = file.Key.Lines.RangeOf(edit.Span), newText = edit.NewText }).ToArray());
        return client.TakesVersionedEdits
            ? new { documentChanges = files.Select(file => new { textDocument = Versioned(file.Key), edits = file.Value }).ToArray() }
            : new { changes = files.ToDictionary(file => UriOf(file.Key)!, file => file.Value) };
    }

    private static LineRange RangeOf(DocumentSpan place) => place.Document.Lines.RangeOf(place.Span);

    // The version of a file that is not open must be there, as null.
    private static JsonObject Versioned(Document document) =>
        new() { ["uri"] = UriOf(document), ["version"] = document.Version };
}
