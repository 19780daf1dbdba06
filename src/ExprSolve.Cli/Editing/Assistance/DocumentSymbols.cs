using ExprSolve.Cli.Editing.Names;
using ExprSolve.Syntax;

namespace ExprSolve.Cli.Editing.Assistance;

/// <summary>A declared name, a relation, an include or a loop.</summary>
/// <param name="Title">Its name or label, or else its text.</param>
/// <param name="Kind">That of its statement.</param>
/// <param name="Span">Its statement.</param>
/// <param name="Name">The name or label that it has, if any.</param>
/// <param name="Children">Those of a loop's body.</param>
internal sealed record SymbolEntry(string Title, SyntaxKind Kind, TextSpan Span, NameUse? Name, IReadOnlyList<SymbolEntry> Children);

/// <summary>Lists the statements of a document. A broken one is listed by what it declares.</summary>
internal static class DocumentSymbols
{
    // Bounds the recursion here, and in every reader of the result.
    private const int DeepestLoop = 8;

    public static List<SymbolEntry> Of(Document document) => Of(document, document.Index.Tree.Statements, depth: 0);

    private static List<SymbolEntry> Of(Document document, IReadOnlyList<SyntaxStatement> statements, int depth)
    {
        List<SymbolEntry> entries = [];
        foreach (SyntaxStatement statement in statements)
        {
            NameUse[] names = [.. document.Index.UsesIn(statement).Where(use => use is { IsDeclaration: true, Local: null })];
            entries.AddRange(names.Select(name => new SymbolEntry(name.Name, statement.Kind, statement.Span, name, [])));
            if (names.Length > 0 || statement is { Kind: SyntaxKind.Error, Body: [] })
                continue;
            string head = document[FileIndex.HeadOf(statement)];
            string title = SourceText.Quote(statement.Kind == SyntaxKind.For || statement.Body.Count > 0 ? head.Split('{')[0] : head);
            List<SymbolEntry> children = depth < DeepestLoop ? Of(document, statement.Body, depth + 1) : [];
            entries.Add(new SymbolEntry(title, statement.Kind, statement.Span, null, children));
        }

        return entries;
    }
}
