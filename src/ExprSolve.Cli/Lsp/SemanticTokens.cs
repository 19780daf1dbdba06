using ExprSolve.Cli.Editing;
using ExprSolve.Cli.Editing.Assistance;
using ExprSolve.Cli.Editing.Names;
using ExprSolve.Syntax;

namespace ExprSolve.Cli.Lsp;

/// <summary>Encodes colours as the protocol's semantic tokens. Only its standard types are used, which every theme knows.</summary>
internal static class SemanticTokens
{
    private const int Declaration = 1, ReadOnly = 2, DefaultLibrary = 4;

    private static readonly string[] Types =
    [
        "variable", "enumMember", "macro", "function", "struct", "parameter", "decorator", "property", "type",
        "keyword", "number", "string", "comment",
    ];

    public static object Legend => new { tokenTypes = Types, tokenModifiers = (string[])["declaration", "readonly", "defaultLibrary"] };

    /// <summary>Five numbers for each: its line and column, counted from the one before, its length, its type and its modifiers.</summary>
    public static object Encode(TextLines lines, IEnumerable<ColouredSpan> spans)
    {
        List<int> data = [];
        LinePosition last = default;
        foreach (ColouredSpan span in spans)
        {
            if (TypeOf(span) is not { } type)
                continue;
            LinePosition at = lines.PositionOf(span.Span.Start);
            int column = at.Line == last.Line ? at.Character - last.Character : at.Character;
            data.AddRange([at.Line - last.Line, column, span.Span.Length, Array.IndexOf(Types, type), ModifiersOf(span)]);
            last = at;
        }

        return new { data };
    }

    private static string? TypeOf(ColouredSpan span) => span.Name switch
    {
        NameKind.Unknown => "variable",
        NameKind.Parameter => "enumMember",
        NameKind.Let => "macro",
        NameKind.Function or NameKind.BuiltIn => "function",
        NameKind.Table => "struct",
        NameKind.Local => "parameter",
        NameKind.Label => "decorator",
        NameKind.Member or NameKind.Setting => "property",
        NameKind.Euler => "number",
        _ => span.Token switch
        {
            SyntaxTokenKind.Keyword => "keyword",
            SyntaxTokenKind.Number => "number",
            SyntaxTokenKind.Quoted => "string",
            SyntaxTokenKind.Unit => "type",
            SyntaxTokenKind.Comment => "comment",
            _ => null,
        },
    };

    private static int ModifiersOf(ColouredSpan span) => (span.IsDeclaration ? Declaration : 0)
        | (span.Name == NameKind.Parameter ? ReadOnly : 0) | (span.Name == NameKind.BuiltIn ? DefaultLibrary : 0);
}
