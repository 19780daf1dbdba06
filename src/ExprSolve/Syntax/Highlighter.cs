using static ExprSolve.Grammar.NleParser;

namespace ExprSolve.Syntax;

internal enum TokenClass
{
    Keyword,
    Number,
    Function,
    Name,
    Label,
    Operator,
    Text,
    Comment,
    Invalid,
}

/// <summary>Sorts the tokens of any text, valid or not, for colouring.</summary>
internal static class Highlighter
{
    /// <summary>The reserved words that a model can use today.</summary>
    public static string[] Keywords { get; } = "var param let data for in start where if then else and or not sum prod pi inf".Split(' ');

    public static IEnumerable<(TextSpan Span, TokenClass Class)> Classify(string text)
    {
        var source = new SourceText(text, "");
        var scanner = new Scanner(source.Text);
        for (Token token = scanner.Next(), next; token.Type != Token.EndOfText; token = next)
        {
            next = scanner.Next();
            TextSpan span = token.Type == WHOLE_THEN_DOTS ? new TextSpan(token.Start, token.Span.Length - 2) : token.Span;
            if (token.Type != NEWLINE)
                yield return (source.ToOriginal(span), ClassOf(token, next));
        }
    }

    private static TokenClass ClassOf(Token token, Token next) => token.Type switch
    {
        NUMBER or WHOLE_THEN_DOTS or SUPERSCRIPT or PI or INF => TokenClass.Number,
        NAME => next.Type == OPEN_ROUND ? TokenClass.Function : next.Type == COLON ? TokenClass.Label : TokenClass.Name,
        STRING => TokenClass.Text,
        LINE_COMMENT or BLOCK_COMMENT or UNCLOSED_COMMENT => TokenClass.Comment,
        STRAY => TokenClass.Invalid,
        _ => token.IsReservedWord ? TokenClass.Keyword : TokenClass.Operator,
    };
}
