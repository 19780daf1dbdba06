using System.Text.Json.Nodes;
using ExprSolve.Cli.Editing;

namespace ExprSolve.Cli.Lsp;

// What the server reads of the protocol's messages, under the protocol's names.

internal sealed record InitializeParams(JsonObject? Capabilities = null, string? RootUri = null, FolderItem[]? WorkspaceFolders = null);

internal sealed record FolderItem(string Uri);

internal sealed record DocumentItem(string Uri, int? Version = null, string Text = "");

internal record DocumentParams(DocumentItem TextDocument);

internal sealed record ChangeParams(DocumentItem TextDocument, TextChange[] ContentChanges);

/// <summary>No range means the whole document.</summary>
internal sealed record RangeParams(DocumentItem TextDocument, LineRange? Range = null, RequestContext? Context = null)
    : DocumentParams(TextDocument);

internal sealed record PositionParams(DocumentItem TextDocument, LinePosition Position, RequestContext? Context = null, string NewName = "")
    : DocumentParams(TextDocument);

internal sealed record RequestContext(bool IncludeDeclaration = true, string[]? Only = null, int TriggerKind = 1);

/// <summary>For a message of which nothing is read.</summary>
internal sealed record NoParams;
