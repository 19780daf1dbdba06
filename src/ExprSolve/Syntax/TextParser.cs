using System.Diagnostics.CodeAnalysis;
using static ExprSolve.Grammar.NleParser;

namespace ExprSolve.Syntax;

/// <summary>
/// Parses a text a statement at a time, standing in for the grammar's <c>model</c>, <c>block</c> and <c>loop</c> rules. A statement
/// with an error is reported and its code is taken back, so that the others can still be bound and checked. A
/// <see cref="TreeBuilder"/>, if there is one, sees every statement before that.
/// </summary>
internal sealed class TextParser
{
    private const int NoJump = -1;

    private readonly CompactSyntax _syntax;
    private readonly ParseOptions _options;
    private readonly DiagnosticBag _diagnostics;
    private readonly TreeBuilder? _tree;
    private readonly Scope _scope;
    private readonly ValueList<Checkpoint> _loops = new();
    private readonly bool _takesShortCut;
    private TokenStream _tokens;
    private CommonMistakes _mistakes;
    private PlainStatementReader _plain;

    // Made when first needed, since the generated parser takes longer to start than a small model takes to read.
    private StatementParser? _parser;
    private IncludeReader? _includes;
    private bool _hasBrokenInclude;

    // The innermost file that waits at an include.
    private WaitingFile? _waiting;

    // The jump over the latest run of declarations, until other code follows them.
    private int _skip = NoJump;

    // The offset of the latest statement that was not plain.
    private int _declined = -1;

    private TextParser(DiagnosticBag diagnostics, ParseOptions options, TreeBuilder? tree, bool takesShortCut)
    {
        _takesShortCut = takesShortCut && tree is null;
        _diagnostics = diagnostics;
        _options = options;
        _tree = tree;
        _syntax = new CompactSyntax(diagnostics.Source);
        _scope = new Scope(_syntax);
        BeginFile(0);
        tree?.Begin(_syntax);
    }

    /// <summary>Parses the text of a bag. Without the short cut of <see cref="PlainStatementReader"/> the result is the same.</summary>
    /// <exception cref="FatalErrorException">The text is past a limit.</exception>
    public static CompactSyntax Parse(DiagnosticBag diagnostics, ParseOptions options, TreeBuilder? tree = null, bool takesShortCut = true)
    {
        options.CancellationToken.ThrowIfCancellationRequested();
        if (diagnostics.Source.Text.Length > options.MaxNodes)
            CheckOperatorCount(diagnostics.Source.Text, options.MaxNodes);
        try
        {
            return new TextParser(diagnostics, options, tree, takesShortCut).ParseAll();
        }
        catch (InsufficientExecutionStackException)
        {
            // The bag drops what it is told for a second time.
            diagnostics.Source = diagnostics.Source.Own;
            return DeepStack.Run(options.MaxDepth, () => new TextParser(diagnostics, options, tree, takesShortCut).ParseAll());
        }
    }

    // A very long text may hold more nodes than the limit without any loop. Counting them first takes no memory.
    private static void CheckOperatorCount(string text, int limit)
    {
        long operators = 0;
        foreach (char c in "+-*/^,=")
            operators += text.AsSpan().Count(c);
        if (operators <= limit)
            return;
        var scanner = new Scanner(text);
        operators = 0;
        for (Token token = scanner.Next(); token.Type != Token.EndOfText; token = scanner.Next())
        {
            operators += token.IsOperator || token.Type is COMMA or EQUAL ? 1 : 0;
            if (operators > limit)
                throw new FatalErrorException(LimitMessages.NodeLimit(limit), token.Span);
        }
    }

    [MemberNotNull(nameof(_tokens), nameof(_mistakes), nameof(_plain))]
    private void BeginFile(int start)
    {
        _mistakes = new CommonMistakes(_diagnostics);
        _tokens = new TokenStream(_diagnostics.Source.Text, _mistakes, _options, start);
        _plain = new PlainStatementReader(_syntax, _mistakes, _diagnostics, _options);
        _parser = null;
    }

    private CompactSyntax ParseAll()
    {
        ParseToEndOfFile();
        while (_waiting is { } including)
        {
            _includes!.Close();
            _tokens = including.Tokens;
            _mistakes = including.Mistakes;
            _plain = including.Plain;
            _parser = including.Parser;
            _waiting = including.Outer;
            ParseToEndOfFile();
        }

        EndDeclarations();
        _syntax.Emit(Code.Return);
        if (_hasBrokenInclude || _includes is { HasFailed: true })
            (_syntax.Doubtful ??= []).UnionWith(Enumerable.Range(0, _syntax.Symbols.Count));
        return _syntax;
    }

    // The statements of an included file take the place of the include.
    private void Include(Token path)
    {
        _includes ??= new IncludeReader(_options, _diagnostics);
        if (_includes.Open(path.Span) is not { } start)
            return;
        _syntax.Source = _diagnostics.Source;
        _waiting = new WaitingFile(_tokens, _mistakes, _plain, _parser, _waiting);
        BeginFile(start);
    }

    private void ParseToEndOfFile()
    {
        while (_tokens.Current.Type != Token.EndOfText)
        {
            if (_tokens.Current.Type is NEWLINE or SEMICOLON)
                _tokens.Consume();
            else if (_tokens.Current.Type == CLOSE_BRACE)
                CloseLoop();
            else if (!ReadPlainStatements())
                ParseStatement();
        }

        if (_loops.Count > 0)
        {
            _syntax.IsIncomplete |= !_diagnostics.HasErrors;
            _diagnostics.Report(_loops.Last.First.Span, SyntaxMessages.UnclosedLoop);
            Drop(_loops[0]);
            _loops.Count = 0;
        }
    }

    // Reads on for as long as the statements are plain, and tells whether there was one.
    private bool ReadPlainStatements()
    {
        Token first = _tokens.Current;
        if (!_takesShortCut || _loops.Count > 0 || first.Start == _declined)
            return false;
        while (PlainStatementReader.MayStartWith(first))
        {
            Checkpoint before = BeginStatement(first);
            if (!_plain.TryRead(first.Start))
                break;
            NoteIfIncluded(before);
            first = _plain.Next;
        }

        _declined = first.Start;
        if (first.Start == _tokens.Current.Start)
            return false;
        _tokens.Restart(_plain.End);
        return true;
    }

    private Checkpoint BeginStatement(Token first)
    {
        if (!first.StartsDeclaration)
            EndDeclarations();
        else if (_skip == NoJump && _loops.Count == 0)
            _skip = _syntax.Emit(Code.Skip);
        return new Checkpoint(first, _syntax.Count, _syntax.Declarations.Count, _scope.Depth);
    }

    private void ParseStatement()
    {
        Token first = _tokens.Current;
        Checkpoint before = BeginStatement(first);
        bool isValid = TryParse(first);
        if (first.Type == FOR && _tokens.Previous.Type == OPEN_BRACE)
        {
            OpenLoop(before with { IsBroken = !isValid });
            return;
        }

        _tree?.AddStatement(TextSpan.FromBounds(first.Start, _tokens.Current.Start), before.Address, isValid);
        if (!isValid)
            Drop(before);
        else if (_parser!.IncludedPath is { } path && _tree is null)
            Include(path);
        else
            NoteIfIncluded(before);
    }

    private void NoteIfIncluded(Checkpoint before)
    {
        if (_waiting is not null && _syntax.Declarations.Count > before.Declarations)
            (_syntax.IncludedStatements ??= []).Add(new(before.Address, _syntax.Count, before.Declarations, _syntax.Declarations.Count));
    }

    private bool TryParse(Token first)
    {
        if ((first.StartsDeclaration || first.Type == INCLUDE) && _loops.Count > 0)
        {
            _diagnostics.Report(first.Span, first.Type == INCLUDE ? IncludeMessages.InLoop : SyntaxMessages.DeclaredInLoop);
            new Recovery(_tokens, _diagnostics).SkipStatement(first, _loops.Count);
            return false;
        }

        _parser ??= new StatementParser(_syntax, _tokens, _scope, _mistakes, _diagnostics, _options.AllowsExpressions, _tree is not null);
        try
        {
            return _parser.ParseNext();
        }
        catch (MismatchException mismatch)
        {
            var recovery = new Recovery(_tokens, _diagnostics);
            _syntax.IsIncomplete |= !_diagnostics.HasErrors && recovery.EndsTooSoon(first, mismatch.Rule);
            recovery.ReportAndSkip(first, mismatch.Rule, _loops.Count);
            return false;
        }
    }

    private void OpenLoop(Checkpoint header)
    {
        if (_loops.Count >= _options.MaxDepth)
            throw new FatalErrorException(LimitMessages.DeepLoops(_options.MaxDepth), header.First.Span);
        _loops.Add(header);
        _tree?.OpenLoop(TextSpan.FromBounds(header.First.Start, _tokens.Previous.End), header.Address, !header.IsBroken);
    }

    private void CloseLoop()
    {
        Token brace = _tokens.Current;
        _tokens.Consume();
        if (_loops.Count == 0)
        {
            _diagnostics.Report(brace.Span, SyntaxMessages.UnopenedLoop);
            _tree?.AddStatement(brace.Span, _syntax.Count, isValid: false);
            return;
        }

        Checkpoint loop = _loops.Pop();
        _scope.Close(loop.Depth);
        _tree?.CloseLoop(brace.End);
        if (loop.IsBroken)
            Drop(loop);
    }

    private void EndDeclarations()
    {
        if (_skip != NoJump)
            _syntax.JumpHere(_skip);
        _skip = NoJump;
    }

    // Takes back all that was built since a statement began.
    private void Drop(Checkpoint before)
    {
        _scope.Close(before.Depth);
        _syntax.Count = before.Address;
        _syntax.Declarations.Count = before.Declarations;
        if (before.First.Type != FOR && ForeignNames.StatementFor(_syntax.Source.Quote(before.First.Span)) is not null)
            NoteDoubtfulNames(before.First);
        else if (IsListAssignment(before.First))
            (_syntax.Doubtful ??= []).Add(_syntax.Symbols.Intern(_syntax.Source[before.First.Span]));
        _hasBrokenInclude |= before.First.Type == INCLUDE;
    }

    // As `t = [0, 1` is, which would declare t.
    private bool IsListAssignment(Token first)
    {
        var scanner = new Scanner(_syntax.Source.Text, first.End);
        return first.Type == NAME && scanner.Next().Type == EQUAL && scanner.Next().Type == OPEN_SQUARE;
    }

    // The names that a broken statement may have been meant to declare: those after its first word, a comma or another name.
    private void NoteDoubtfulNames(Token first)
    {
        _syntax.Doubtful ??= [];
        var scanner = new Scanner(_syntax.Source.Text, first.End);
        bool nameIsDue = true;
        for (Token token = scanner.Next(); token.Start < _tokens.Current.Start; token = scanner.Next())
        {
            if (token.Type == NAME && nameIsDue)
                _syntax.Doubtful.Add(_syntax.Symbols.Intern(_syntax.Source[token.Span]));
            nameIsDue = token.Type is COMMA or NAME;
        }
    }

    private sealed record WaitingFile(
        TokenStream Tokens, CommonMistakes Mistakes, PlainStatementReader Plain, StatementParser? Parser, WaitingFile? Outer);

    // The state before a statement or a loop.
    private readonly record struct Checkpoint(Token First, int Address, int Declarations, int Depth, bool IsBroken = false);
}
