namespace ExprSolve.Syntax;

/// <summary>
/// The structure of a model or a formula as it was written, for editors and other tools. Names are not looked up and loops are
/// not expanded, so <see cref="Model.TryParse"/> may find more errors. Immutable.
/// </summary>
public sealed class SyntaxTree
{
    private SyntaxTree(SyntaxNode root, IReadOnlyList<Diagnostic> diagnostics, bool isIncomplete) =>
        (Root, Diagnostics, IsIncomplete) = (root, diagnostics, isIncomplete);

    /// <summary>The statements that have no error, as the children of one node.</summary>
    public SyntaxNode Root { get; }

    /// <summary>The errors and warnings of syntax, in source order.</summary>
    public IReadOnlyList<Diagnostic> Diagnostics { get; }

    /// <summary>Whether the first error is that the text stops too soon, so that a prompt should ask for another line.</summary>
    public bool IsIncomplete { get; }

    /// <summary>Parses a text in which bare expressions count as statements. No text makes it throw.</summary>
    public static SyntaxTree Parse(string text, ParseOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(text);
        options = (options ?? ParseOptions.Default) with { AllowsExpressions = true };
        bool fits = text.Length <= options.MaxLength;
        var diagnostics = new DiagnosticBag(new SourceText(fits ? text : "", options.SourceName ?? "model"));
        SyntaxNode[] statements = [];
        bool isIncomplete = false;
        try
        {
            CompactSyntax syntax = fits
                ? TextParser.Parse(diagnostics, options, keepsOutline: true)
                : throw LimitException.TooLarge(options.MaxLength);
            (statements, isIncomplete) = (new TreeBuilder(syntax, text).Build(options.CancellationToken), syntax.IsIncomplete);
        }
        catch (Exception exception) when (exception is LimitException or OutOfMemoryException)
        {
            diagnostics.Report(exception as LimitException ?? LimitException.OutOfMemory());
        }

        var root = new SyntaxNode(SyntaxKind.Root, text, new TextSpan(0, text.Length), null, statements);
        return new SyntaxTree(root, diagnostics.InSourceOrder(), isIncomplete);
    }
}
