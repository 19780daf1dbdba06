using System.Globalization;
using ExprSolve.Cli.Editing;
using ExprSolve.Cli.Editing.Assistance;
using ExprSolve.Cli.Editing.Names;
using ExprSolve.Syntax;

namespace ExprSolve.Cli.Lsp;

/// <summary>Hovers, completions, signatures, hints and outlines of one document, in the shapes that the protocol gives them.</summary>
internal sealed class AssistanceShapes(Document document, ClientAbilities client)
{
    private TextLines Lines => document.Lines;

    public static object SignatureHelp(CallHelp call) => new
    {
        signatures = Array.ConvertAll(call.Forms, form =>
            new { label = form.Label, documentation = form.Summary, parameters = ArgumentsOf(form) }),
        activeSignature = call.Form,
        activeParameter = call.Argument,
    };

    public object Hover(HoverText hover)
    {
        string code = string.Join('\n', hover.Code);
        string value = client.ReadsMarkdown ? $"```nle\n{code.Replace('`', '\'')}\n```\n{Escaped(hover.Prose)}" : $"{code}\n{hover.Prose}";
        return new
        {
            contents = new { kind = client.ReadsMarkdown ? "markdown" : "plaintext", value = value.TrimEnd() },
            range = Lines.RangeOf(hover.Span),
        };
    }

    public object CompletionList(Suggestions suggestions) => new
    {
        isIncomplete = suggestions.IsCut,
        items = suggestions.Items.Select(item => new
        {
            label = item.Text,
            kind = CompletionKindOf(item.Kind),
            detail = item.Detail,
            documentation = item.Summary is "" ? null : item.Summary,
            sortText = ((int)item.Kind).ToString("D2", CultureInfo.InvariantCulture) + item.Text,
            textEdit = new { range = Lines.RangeOf(suggestions.Span), newText = item.Text },
        }).ToArray(),
    };

    public object Hint(InlayHint hint) => new { position = Lines.PositionOf(hint.Offset), label = hint.Label, paddingLeft = true };

    public object[] Symbols(IEnumerable<SymbolEntry> entries) =>
        client.NestsSymbols ? [.. entries.Select(Nested)] : [.. entries.SelectMany(Flat)];

    // A comment or a header is the author's text, and must not turn into a link or an image.
    private static string Escaped(string prose) =>
        string.Concat(prose.Select(c => c is '\\' or '`' or '*' or '[' or '<' ? $"\\{c}" : $"{c}"));

    // By offsets, since the x of exp(x) would be found in the function's name.
    private static object[] ArgumentsOf(FunctionHelp form)
    {
        List<object> arguments = [];
        int start = form.Name.Length + "(".Length;
        foreach (string argument in form.Arguments)
        {
            arguments.Add(new { label = (int[])[start, start + argument.Length] });
            start += argument.Length + ", ".Length;
        }

        return [.. arguments];
    }

    // The numbers of the protocol's CompletionItemKind.
    private static int CompletionKindOf(SuggestionKind kind) => kind switch
    {
        SuggestionKind.Function or SuggestionKind.BuiltIn => 3,
        SuggestionKind.Column => 5,
        SuggestionKind.Library => 9,
        SuggestionKind.Unit => 11,
        SuggestionKind.Let => 12,
        SuggestionKind.Keyword => 14,
        SuggestionKind.File => 17,
        SuggestionKind.Folder => 19,
        SuggestionKind.Parameter => 21,
        SuggestionKind.Table => 22,
        _ => 6,
    };

    // The numbers of the protocol's SymbolKind.
    private static int SymbolKindOf(SymbolEntry entry) => entry switch
    {
        { Kind: SyntaxKind.Include } => 1,
        { Kind: SyntaxKind.For } or { Children.Count: > 0 } => 3,
        { Name.Kind: NameKind.Let } => 7,
        { Name.Kind: NameKind.Function } => 12,
        { Name.Kind: NameKind.Unknown } => 13,
        { Name.Kind: NameKind.Parameter } => 14,
        { Name.Kind: NameKind.Table } => 23,
        _ => 25,
    };

    private object Nested(SymbolEntry entry) => new
    {
        name = entry.Title,
        kind = SymbolKindOf(entry),
        range = Lines.RangeOf(entry.Span),
        selectionRange = Lines.RangeOf(entry.Name?.Span ?? entry.Span),
        children = entry.Children.Select(Nested).ToArray(),
    };

    private IEnumerable<object> Flat(SymbolEntry entry) => entry.Children.SelectMany(Flat)
        .Prepend(new { name = entry.Title, kind = SymbolKindOf(entry), location = LspShapes.Location(new(document, entry.Span)) });
}
