using static ExprSolve.Grammar.NleParser;

namespace ExprSolve.Syntax;

/// <summary>Reports a statement that breaks the grammar, and finds where the next one starts.</summary>
internal static class Recovery
{
    // A bracket that is still open after this many tokens is taken to close later, which keeps many errors from costing quadratic time.
    private const int FarthestClose = 100_000;

    /// <returns>Whether the only fault is that the text ends too soon.</returns>
    public static bool ReportAndSkip(TokenStream tokens, Token first, int rule, DiagnosticBag diagnostics)
    {
        SourceText source = diagnostics.Source;
        Token current = tokens.Current;
        bool isAtEnd = current.IsStatementEnd && source.Text.AsSpan(current.Start).IsWhiteSpace();
        bool endsTooSoon = current.Type == UNCLOSED_COMMENT
            || (isAtEnd && (tokens.NeedsMore || first.Type == FOR || rule == RULE_conditional));
        Token? unclosed = FindUnclosed(tokens, source.Text);
        if (unclosed is { } bracket && current.Type != UNCLOSED_COMMENT && !current.IsClosingBracket)
        {
            (char open, char close) = bracket.Type == OPEN_ROUND ? ('(', ')') : ('[', ']');
            diagnostics.Report(DiagnosticCode.Unclosed, bracket.Span, $"This '{open}' is never closed. Add the '{close}' that ends it.");
        }

        if (unclosed is null || current.Type is STRAY or UNCLOSED_COMMENT || current.IsClosingBracket)
            new SyntaxErrors(tokens, first, rule, diagnostics).Report();
        if (unclosed is null)
            SkipStatement(tokens, first);
        else
            tokens.Restart(NextLine(tokens, source.Text));
        return endsTooSoon;
    }

    /// <summary>Moves past the end of a statement, with any braces in it, or past the brace that ends a loop's header.</summary>
    public static void SkipStatement(TokenStream tokens, Token first)
    {
        for (int braces = 0; tokens.Current.Type != Token.EndOfText && !(tokens.Current.Type == CLOSE_BRACE && braces == 0);)
        {
            Token token = tokens.Current;
            bool isInBrackets = tokens.Brackets.Count > 0;
            tokens.Consume();
            braces += token.Type == OPEN_BRACE ? 1 : token.Type == CLOSE_BRACE ? -1 : 0;
            if (token.Type == OPEN_BRACE ? first.Type == FOR : token.IsStatementEnd && braces == 0 && !isInBrackets)
                return;
        }
    }

    private static Token? FindUnclosed(TokenStream tokens, string text)
    {
        var scanner = new Scanner(text, tokens.Current.Start);
        int depth = tokens.Brackets.Count, least = depth;
        for (int count = 0; least > 0 && count < FarthestClose; count++)
        {
            Token token = scanner.Next();
            if (token.Type == Token.EndOfText)
                return tokens.Brackets[least - 1];
            depth += token.IsOpeningBracket ? 1 : token.IsClosingBracket ? -1 : 0;
            least = Math.Min(least, depth);
        }

        // Still open so far on, with the error at the start of a line: that line is almost surely the next statement.
        return least > 0 && StartsLine(tokens, text) ? tokens.Brackets[least - 1] : null;
    }

    private static bool StartsLine(TokenStream tokens, string text) =>
        SourceText.HasLineBreak(text.AsSpan(tokens.Previous.End..tokens.Current.Start));

    // An unclosed bracket hides line breaks, so the error may already be at the start of the next statement.
    private static int NextLine(TokenStream tokens, string text)
    {
        if (StartsLine(tokens, text) && tokens.Current.Type != UNCLOSED_COMMENT)
            return tokens.Current.Start;
        var scanner = new Scanner(text, tokens.Current.Start);
        Token token = scanner.Next();
        while (!token.IsStatementEnd && token.Type != CLOSE_BRACE)
            token = scanner.Next();
        return token.Start;
    }
}
