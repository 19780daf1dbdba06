using static ExprSolve.Grammar.NleParser;

namespace ExprSolve.Syntax;

/// <summary>
/// Parses a text a statement at a time, standing in for the grammar's <c>model</c>, <c>block</c> and <c>loop</c> rules. A statement
/// with an error is reported and left out, so that the others can still be bound and checked.
/// </summary>
internal sealed class TextParser
{
    private readonly CompactSyntax _syntax;
    private readonly ParseOptions _options;
    private readonly DiagnosticBag _diagnostics;
    private readonly bool _keepsOutline;
    private readonly TokenStream _tokens;
    private readonly Scope _scope;
    private readonly ExpressionBuilder _expressions;
    private readonly StatementParser _parser;
    private readonly ValueList<Checkpoint> _loops = new();

    // The jump over the latest run of declarations, until other code follows them.
    private int _skip = -1;

    private TextParser(DiagnosticBag diagnostics, ParseOptions options, bool keepsOutline)
    {
        (_diagnostics, _options, _keepsOutline) = (diagnostics, options, keepsOutline);
        _syntax = new CompactSyntax(diagnostics.Source);
        _tokens = new TokenStream(diagnostics, options);
        _scope = new Scope(_syntax);
        _expressions = new ExpressionBuilder(_syntax, _tokens, _scope, diagnostics, keepsOutline);
        _parser = new StatementParser(
            _tokens,
            _expressions,
            new DeclarationBuilder(_syntax, _tokens, _scope, _expressions, keepsOutline),
            new RelationBuilder(_syntax, _scope, _expressions, diagnostics, options.AllowsExpressions));
    }

    /// <summary>Parses the text of a bag. With <paramref name="keepsOutline"/>, the code also has what only a tree needs.</summary>
    /// <exception cref="LimitException">The text is past a limit.</exception>
    public static CompactSyntax Parse(DiagnosticBag diagnostics, ParseOptions options, bool keepsOutline = false)
    {
        CheckSize(diagnostics.Source.Text, options);
        try
        {
            return new TextParser(diagnostics, options, keepsOutline).ParseAll();
        }
        catch (InsufficientExecutionStackException)
        {
            // The bag drops what it is told for a second time.
            return DeepStack.Run(options.MaxDepth, () => new TextParser(diagnostics, options, keepsOutline).ParseAll());
        }
    }

    // A text this long may hold more nodes than the limit without any loop. Counting them first takes no memory.
    private static void CheckSize(string text, ParseOptions options)
    {
        options.CancellationToken.ThrowIfCancellationRequested();
        if (text.Length <= options.MaxNodes)
            return;
        long operators = 0;
        foreach (char c in "+-*/^,=")
            operators += text.AsSpan().Count(c);
        if (operators <= options.MaxNodes)
            return;
        var scanner = new Scanner(text);
        operators = 0;
        for (Token token = scanner.Next(); token.Type != Token.EndOfText; token = scanner.Next())
        {
            if ((token.IsOperator || token.Type is COMMA or EQUAL) && ++operators > options.MaxNodes)
                throw LimitException.TooManyNodes(options.MaxNodes, token.Span);
        }
    }

    private CompactSyntax ParseAll()
    {
        while (_tokens.Current.Type != Token.EndOfText)
        {
            if (_tokens.Current.Type is NEWLINE or SEMICOLON)
                _tokens.Consume();
            else if (_tokens.Current.Type == CLOSE_BRACE)
                CloseLoop();
            else
                ParseStatement();
        }

        if (_loops.Count > 0)
        {
            _syntax.IsIncomplete |= !_diagnostics.HasErrors;
            _diagnostics.Report(DiagnosticCode.Unclosed, _loops.Last.First.Span,
                "This loop is never closed. Put '}' after its last relation.");
            Drop(_loops[0]);
        }

        EndDeclarations();
        _syntax.Emit(Code.Return, 0, 0, 0);
        return _syntax;
    }

    private void ParseStatement()
    {
        Token first = _tokens.Current;
        bool declares = first.Type is VAR or PARAM or LET or DATA;
        if (!declares)
            EndDeclarations();
        else if (_skip < 0 && _loops.Count == 0)
            _skip = _syntax.Emit(Code.Skip, 0, 0, 0);

        var before = new Checkpoint(first, _syntax.Count, _syntax.Declarations.Count, _scope.Depth);
        bool isValid = TryParse(before, declares);
        if (first.Type == FOR && _tokens.Previous.Type == OPEN_BRACE)
        {
            if (_loops.Add(before with { IsBroken = !isValid }) >= _options.MaxDepth)
                throw LimitException.TooDeep("Loops", _options.MaxDepth, first.Span);
        }
        else if (!isValid)
        {
            Drop(before);
        }
    }

    private bool TryParse(Checkpoint before, bool declares)
    {
        Token first = before.First;
        _expressions.Reset();
        if (declares && _loops.Count > 0)
        {
            _diagnostics.Report(DiagnosticCode.DeclarationInLoop, first.Span, "A loop holds only relations and loops. Declare this " +
                "outside, with indices, as in: let a[i in 1..n] = ….");
            Recovery.SkipStatement(_tokens, first);
            return false;
        }

        try
        {
            _parser.ParseNext();
        }
        catch (MismatchException mismatch)
        {
            bool isFirstError = !_diagnostics.HasErrors;
            _syntax.IsIncomplete |= Recovery.ReportAndSkip(_tokens, first, mismatch.Rule, _diagnostics) && isFirstError;
            return false;
        }

        if (first.Type == FOR)
            _expressions.CheckDistinct(before.Depth, new TextSpan(first.Start, _tokens.Previous.End - first.Start));
        return !_expressions.HasFailed;
    }

    private void CloseLoop()
    {
        Token brace = _tokens.Current;
        _tokens.Consume();
        if (_loops.Count == 0)
        {
            _diagnostics.Report(DiagnosticCode.Unexpected, brace.Span,
                "This '}' closes no loop. Remove it, or add the 'for … {' that it ends.");
            return;
        }

        Checkpoint loop = _loops.Pop();
        _scope.Close(loop.Depth);
        if (loop.IsBroken)
            Drop(loop);
        else if (_keepsOutline)
            _syntax.Emit(Code.For, 0, loop.First.Start, brace.End);
    }

    private void EndDeclarations()
    {
        if (_skip >= 0)
            _syntax.JumpHere(_skip);
        _skip = -1;
    }

    // Takes back all that was built since a statement began, and notes the names that it may have been meant to declare.
    private void Drop(Checkpoint before)
    {
        _scope.Close(before.Depth);
        (_syntax.Count, _syntax.Declarations.Count) = (before.Address, before.Declarations);
        if (before.First.Type == FOR || SyntaxErrors.StatementMeant(_syntax.Source.Quote(before.First.Span)) is null)
            return;
        _syntax.Doubtful ??= [];
        var scanner = new Scanner(_syntax.Source.Text, before.First.End);
        int end = _tokens.Current.Start;
        for (Token token = scanner.Next(), last = before.First; token.Start < end; (last, token) = (token, scanner.Next()))
        {
            if (token.Type == NAME && (last.Type is COMMA or NAME || last.Start == before.First.Start))
                _syntax.Doubtful.Add(_syntax.Symbols.Intern(_syntax.Source[token.Span]));
        }
    }

    // The state before a statement or a loop.
    private readonly record struct Checkpoint(Token First, int Address, int Declarations, int Depth, bool IsBroken = false);
}
