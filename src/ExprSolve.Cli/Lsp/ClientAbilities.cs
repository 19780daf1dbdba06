using System.Text.Json;
using System.Text.Json.Nodes;

namespace ExprSolve.Cli.Lsp;

/// <summary>What the client said that it can do, as far as the server's answers depend on it.</summary>
internal sealed class ClientAbilities(JsonObject? capabilities)
{
    public bool TakesVersionedEdits { get; } = Has(capabilities, "workspace.workspaceEdit.documentChanges");

    public bool RefreshesHints { get; } = Has(capabilities, "workspace.inlayHint.refreshSupport");

    public bool RefreshesColours { get; } = Has(capabilities, "workspace.semanticTokens.refreshSupport");

    public bool NestsSymbols { get; } = Has(capabilities, "textDocument.documentSymbol.hierarchicalDocumentSymbolSupport");

    public bool ReadsMarkdown { get; } =
        At(capabilities, "textDocument.hover.contentFormat") is JsonArray formats && formats.Any(format => $"{format}" == "markdown");

    private static bool Has(JsonNode? node, string path) => At(node, path)?.GetValueKind() == JsonValueKind.True;

    private static JsonNode? At(JsonNode? node, string path) => path.Split('.').Aggregate(node, (at, name) => (at as JsonObject)?[name]);
}
