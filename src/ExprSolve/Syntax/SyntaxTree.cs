namespace ExprSolve.Syntax;

/// <summary>
/// A model or a formula as it was written, for editors and other tools. It keeps every character, with comments and broken statements.
/// Names are not looked up and loops are not expanded, so <see cref="Model.TryParse"/> may find more errors. Immutable.
/// </summary>
public sealed class SyntaxTree
{
    private readonly SourceText _source;

    // They cost as much as the rest of the tree, so they are cut when they are first asked for.
    private IReadOnlyList<SyntaxToken>? _tokens;

    private SyntaxTree(string text, SyntaxStatement[] statements, DiagnosticBag diagnostics)
    {
        _source = diagnostics.Source;
        Text = text;
        Statements = Array.AsReadOnly(statements);
        Root = new SyntaxNode(SyntaxKind.Root, text, new TextSpan(0, text.Length), null, [.. TreeBuilder.ValidNodes(statements)]);
        Diagnostics = diagnostics.InSourceOrder();
        HasErrors = diagnostics.HasErrors;
    }

    /// <summary>The statements that have no error, as the children of one node. These are the nodes of <see cref="Statements"/>.</summary>
    public SyntaxNode Root { get; }

    /// <summary>Every statement in source order, valid or not. Only spaces, line breaks, comments and <c>;</c> lie between them.</summary>
    public IReadOnlyList<SyntaxStatement> Statements { get; }

    /// <summary>The whole text in pieces, spaces and comments included. Joined, they give it back.</summary>
    public IReadOnlyList<SyntaxToken> Tokens =>
        LazyInitializer.EnsureInitialized(ref _tokens, () => Tokenizer.Tokenize(_source, Text).AsReadOnly());

    /// <summary>The errors and warnings of syntax, in source order.</summary>
    public IReadOnlyList<Diagnostic> Diagnostics { get; }

    /// <summary>Whether the first error is that the text stops too soon, so that a prompt should ask for another line.</summary>
    public bool IsIncomplete { get; private init; }

    internal string Text { get; }

    internal bool HasErrors { get; }

    /// <summary>Parses a text in which bare expressions count as statements. No text makes it throw.</summary>
    public static SyntaxTree Parse(string text, ParseOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(text);
        options = (options ?? ParseOptions.Default) with { AllowsExpressions = true };
        if (text.Length > options.MaxLength)
            return Unread(text, options, LimitMessages.LengthLimit(options.MaxLength));
        try
        {
            return Read(text, options);
        }
        catch (OutOfMemoryException)
        {
            return Unread(text, options, LimitMessages.OutOfMemory);
        }
    }

    /// <summary>The tokens that start in a span.</summary>
    internal IEnumerable<SyntaxToken> TokensIn(TextSpan span)
    {
        for (int k = IndexOfTokenFrom(span.Start); k < Tokens.Count && Tokens[k].Span.Start < span.End; k++)
            yield return Tokens[k];
    }

    private static SyntaxTree Read(string text, ParseOptions options)
    {
        var diagnostics = new DiagnosticBag(new SourceText(text, options.NameOfSource));
        var builder = new TreeBuilder(diagnostics.Source, text);
        bool isIncomplete = false;
        try
        {
            isIncomplete = TextParser.Parse(diagnostics, options, builder).IsIncomplete;
        }
        catch (FatalErrorException fatal)
        {
            diagnostics.Report(fatal);
        }

        return new SyntaxTree(text, builder.Finish(), diagnostics) { IsIncomplete = isIncomplete };
    }

    // A text that is too large to look at is one token in one statement.
    private static SyntaxTree Unread(string text, ParseOptions options, DiagnosticMessage reason)
    {
        var diagnostics = new DiagnosticBag(new SourceText("", options.NameOfSource));
        diagnostics.ReportUnplaced(reason);
        var all = new TextSpan(0, text.Length);
        var token = new SyntaxToken(SyntaxTokenKind.Invalid, text, all);
        var statement = new SyntaxStatement(SyntaxKind.Error, text, all, [], []);
        return new SyntaxTree(text, [statement], diagnostics) { _tokens = [token] };
    }

    /// <summary>The index of the first token that starts at an offset or later.</summary>
    internal int IndexOfTokenFrom(int offset)
    {
        IReadOnlyList<SyntaxToken> tokens = Tokens;
        int low = 0, high = tokens.Count;
        while (low < high)
        {
            int middle = (low + high) >>> 1;
            if (tokens[middle].Span.Start < offset)
                low = middle + 1;
            else
                high = middle;
        }

        return low;
    }
}
