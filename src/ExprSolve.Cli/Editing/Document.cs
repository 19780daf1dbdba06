using ExprSolve.Cli.Editing.Names;
using ExprSolve.Grammar;
using ExprSolve.Syntax;

namespace ExprSolve.Cli.Editing;

/// <summary>One state of a text: an editor's buffer, a file on disk, or a library of the package. Immutable.</summary>
/// <param name="key">What all the states of one file share, by whatever path it was reached.</param>
/// <param name="lines">The text.</param>
internal sealed class Document(string key, TextLines lines)
{
    public string Key => key;

    public TextLines Lines => lines;

    public string Text => lines.Text;

    /// <summary>The full path of its file; null for a buffer that was never saved, and for a library.</summary>
    public string? FilePath { get; init; }

    /// <summary>What the editor calls it, if it is open there.</summary>
    public string? Address { get; init; }

    /// <summary>The editor's number for this state.</summary>
    public int? Version { get; init; }

    public bool IsLibrary => FilePath is null && Address is null;

    /// <summary>What messages call it.</summary>
    public string Name => IsLibrary ? key : Path.GetFileName(FilePath) ?? "<untitled>";

    /// <summary>The paths after <c>include</c>, without their quotes. Finding them takes no parse.</summary>
    public IReadOnlyList<IncludedPath> Includes => field ??= FindIncludes();

    /// <summary>It is built when first asked for, which diagnostics never do.</summary>
    public FileIndex Index => LazyInitializer.EnsureInitialized(ref field, () => new FileIndex(this));

    public string this[TextSpan span] => Text.Substring(span.Start, span.Length);

    public Document With(TextLines changed, int? version) =>
        new(key, changed) { FilePath = FilePath, Address = Address, Version = version };

    private List<IncludedPath> FindIncludes()
    {
        var source = new SourceText(Text, Name);
        List<IncludedPath> paths = [];
        int last = source.Text.LastIndexOf("include", StringComparison.Ordinal);
        var scanner = new Scanner(source.Text);
        for (Token token = scanner.Next(); token.Start <= last;)
        {
            Token next = scanner.NextSignificant();
            if (token.Type == NleParser.INCLUDE && next.Type == NleParser.STRING)
                paths.Add(new IncludedPath(source[next.Span][1..^1].ToString().Replace('\\', '/'), source.ToOriginal(next.Span)));
            token = next;
        }

        return paths;
    }
}

/// <summary>The path of an <c>include</c>, and its span with the quotes.</summary>
internal sealed record IncludedPath(string Path, TextSpan Span);

/// <summary>A part of a document.</summary>
internal readonly record struct DocumentSpan(Document Document, TextSpan Span);

/// <summary>A part of a document, and what is to take its place.</summary>
internal sealed record Replacement(Document Document, TextSpan Span, string NewText);
