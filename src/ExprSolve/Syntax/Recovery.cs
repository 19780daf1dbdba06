using static ExprSolve.Grammar.NleParser;

namespace ExprSolve.Syntax;

/// <summary>
/// Reports a statement that breaks the grammar, and finds where the next one starts. A bracket or a brace that is never closed does not
/// carry the broken statement past its line, nor does an operator at the end of it, so the statements below are still read.
/// </summary>
internal sealed class Recovery(TokenStream tokens, DiagnosticBag diagnostics)
{
    // A bracket that is still open after this many tokens is taken to close later, which keeps many errors from costing quadratic time.
    private const int FarthestClose = 100_000;

    private readonly string _text = tokens.Text;

    private bool IsAtLineStart => SourceText.HasLineBreak(_text.AsSpan(tokens.Previous.End..tokens.Current.Start));

    /// <summary>Whether the only fault at the current token is that the text stops there.</summary>
    public bool EndsTooSoon(Token first, int rule)
    {
        Token current = tokens.Current;
        bool isAtEnd = current.IsStatementEnd && _text.AsSpan(current.Start).IsWhiteSpace();
        return current.Type == UNCLOSED_COMMENT || (isAtEnd && (tokens.NeedsMore || first.Type == FOR || rule == RULE_conditional));
    }

    /// <param name="first">The first token of the statement.</param>
    /// <param name="rule">The rule that could not take the current token.</param>
    /// <param name="openLoops">How many loops the statement is in.</param>
    public void ReportAndSkip(Token first, int rule, int openLoops)
    {
        if (tokens.Brackets.Count == 0 && SwallowedStatement(first) is var (last, next))
        {
            diagnostics.Report(last.Span, SyntaxMessages.Unfinished(diagnostics.Source.Quote(last.Span)));
            tokens.Restart(next);
            return;
        }

        if (FindUnclosedBracket() is not { } bracket)
        {
            ReportMismatch(first, rule);
            SkipStatement(first, openLoops);
            return;
        }

        Token current = tokens.Current;
        bool explainsBracket = current.Type == UNCLOSED_COMMENT || current.IsClosingBracket;
        if (!explainsBracket)
            diagnostics.Report(bracket.Span, SyntaxMessages.UnclosedBracket(isRound: bracket.Type == OPEN_ROUND));
        if (explainsBracket || current.Type == STRAY)
            ReportMismatch(first, rule);
        tokens.Restart(SwallowedRelation(bracket) ?? NextLine());
    }

    /// <summary>Moves past the end of a statement, with any braces in it, or past the brace that ends a loop's header.</summary>
    public void SkipStatement(Token first, int openLoops)
    {
        int braces = 0;
        bool? bracesClose = null;
        while (tokens.Current.Type != Token.EndOfText && !(tokens.Current.Type == CLOSE_BRACE && braces == 0))
        {
            Token token = tokens.Current;
            bool isInBrackets = tokens.Brackets.Count > 0;
            if (token.Start > first.Start && !isInBrackets && braces == 0 && IsAtLineStart && StartsStatement(token.Start))
            {
                tokens.Restart(token.Start);
                return;
            }

            tokens.Consume();
            if (token.Type == OPEN_BRACE && first.Type == FOR)
                return;
            if (token.IsStatementEnd && !isInBrackets && (braces == 0 || bracesClose == false))
                return;
            if (token.IsOpeningBracket && !isInBrackets && braces == 0 && FindUnclosedBracket() is not null)
            {
                tokens.Restart(NextLine());
                return;
            }

            if (token.Type == OPEN_BRACE)
            {
                bracesClose ??= BracesClose(token, openLoops);
                braces++;
            }
            else if (token.Type == CLOSE_BRACE)
            {
                braces--;
            }
        }
    }

    private void ReportMismatch(Token first, int rule) =>
        diagnostics.Report(new MismatchDiagnosis(diagnostics.Source, tokens, first, rule).Find());

    private Token? FindUnclosedBracket()
    {
        var scanner = new Scanner(_text, tokens.Current.Start);
        int depth = tokens.Brackets.Count, least = depth;
        for (int count = 0; least > 0 && count < FarthestClose; count++)
        {
            Token token = scanner.Next();
            if (token.Type == Token.EndOfText)
                return tokens.Brackets[least - 1];
            depth += token.BracketChange;
            least = Math.Min(least, depth);
        }

        // Still open so far on, with the error at the start of a line: that line is almost surely the next statement.
        return least > 0 && IsAtLineStart ? tokens.Brackets[least - 1] : null;
    }

    // Whether the text has a '}' for this brace, beside those that the loops around it need.
    private bool BracesClose(Token brace, int openLoops)
    {
        var scanner = new Scanner(_text, brace.End);
        int depth = openLoops + 1;
        for (int count = 0; depth > 0 && count < FarthestClose; count++)
        {
            int type = scanner.Next().Type;
            if (type == Token.EndOfText)
                return false;
            if (type is OPEN_BRACE or CLOSE_BRACE)
                depth += type == OPEN_BRACE ? 1 : -1;
        }

        return true;
    }

    // Whether what stands at an offset can only be the start of a statement: a label, or a keyword with what it takes.
    private bool StartsStatement(int offset)
    {
        var scanner = new Scanner(_text, offset);
        Token word = scanner.Next(), next = scanner.Next();
        return (word.Type, next.Type)
            is (VAR or PARAM or LET or DATA or FOR or MINIMIZE or MAXIMIZE, NAME) or (INCLUDE, STRING) or (NAME, COLON);
    }

    // After `param a =`, the parser reads on into the next line. If it fails there because that line is a statement of its own, this
    // gives the last token of the unfinished line, and the start of the next.
    private (Token Last, int Next)? SwallowedStatement(Token first)
    {
        var scanner = new Scanner(_text, first.End);
        (Token Last, int Next)? lineBreak = null;
        int depth = first.BracketChange;
        for (Token previous = first, token; previous.End <= tokens.Current.Start; previous = token)
        {
            token = scanner.NextSignificant();
            if (token.Start > tokens.Current.Start || token.Type == Token.EndOfText)
                break;
            if (depth == 0 && previous.NeedsMore && SourceText.HasLineBreak(_text.AsSpan(previous.End..token.Start)))
                lineBreak = (previous, token.Start);
            depth += token.BracketChange;
        }

        bool isRelation = tokens.Current.IsRelationSign && (first.StartsDeclaration || first.StartsObjective);
        return lineBreak is var (_, next) && (StartsStatement(next) || (isRelation && next < tokens.Current.Start)) ? lineBreak : null;
    }

    // After `y = sin(`, the parser reads on into the next line. A line that has a label or a relation's sign directly inside the
    // bracket, and in no condition, is a statement of its own.
    private int? SwallowedRelation(Token bracket)
    {
        var scanner = new Scanner(_text, bracket.End);
        int? lineStart = null;
        int depth = 0;
        for (Token token = scanner.Next(); token.Type != Token.EndOfText; token = scanner.Next())
        {
            // The sign may come after the error on its line, as in `let f(` above `x^2 = 1`.
            if (token.Start > tokens.Current.Start && (lineStart is null || token.IsStatementEnd))
                return null;
            depth += token.BracketChange;
            if (depth > 0)
                continue;
            if (token.Type is IF or WHERE or AND or OR or NOT)
                return null;
            if (token.Type == NEWLINE)
                lineStart = token.End;
            else if (lineStart is not null && (token.IsRelationSign || token.Type == COLON))
                return lineStart;
        }

        return null;
    }

    // An unclosed bracket hides line breaks, so the current token may already be the start of the next statement.
    private int NextLine()
    {
        if (IsAtLineStart && tokens.Current.Type != UNCLOSED_COMMENT)
            return tokens.Current.Start;
        var scanner = new Scanner(_text, tokens.Current.Start);
        Token token = scanner.Next();
        while (!token.IsStatementEnd && token.Type != CLOSE_BRACE)
            token = scanner.Next();
        return token.Start;
    }
}
