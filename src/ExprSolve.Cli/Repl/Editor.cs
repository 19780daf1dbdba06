using ExprSolve.Syntax;
using PrettyPrompt;
using PrettyPrompt.Completion;
using PrettyPrompt.Consoles;
using PrettyPrompt.Highlighting;
using EditorSpan = PrettyPrompt.Documents.TextSpan;

namespace ExprSolve.Cli.Repl;

/// <summary>The line editor's colours, completion and keys. Only Tab completes, so that Enter always takes what was typed.</summary>
internal sealed class Editor(Session session) : PromptCallbacks
{
    // No keyboard sends this.
    private static readonly ConsoleKeyInfo Restore = new('\0', ConsoleKey.NoName, shift: false, alt: false, control: false);

    private bool _isListOpen;
    private string _textBeforeKey = "";

    // Two empty lines hand in an entry that the parser would wait on for ever.
    public static bool NeedsAnotherLine(string text) =>
        !text.Replace(" ", "").ReplaceLineEndings("\n").EndsWith("\n\n", StringComparison.Ordinal)
        && Entries.From(new StringReader(text)).LastOrDefault().Text is { } last && Entries.IsIncomplete(last);

    /// <summary>For a new prompt after a key has broken the last one: the key that types again what that had.</summary>
    public ConsoleKeyInfo KeyThatRestoresText()
    {
        _isListOpen = false;
        return Restore;
    }

    protected override Task<IReadOnlyCollection<FormatSpan>> HighlightCallbackAsync(string text, CancellationToken cancellationToken)
    {
        var spans = new List<FormatSpan>();
        if (session.Terminal.Out.HasColour && Entries.IsCommand(text))
        {
            int space = text.IndexOf(' ', text.IndexOf(':'));
            spans.Add(new FormatSpan(0, space < 0 ? text.Length : space, AnsiColor.Magenta));
        }
        else if (session.Terminal.Out.HasColour)
        {
            foreach (SyntaxToken token in SyntaxTree.Parse(text).Tokens)
            {
                if (ColourOf(token.Kind) is { } colour)
                    spans.Add(new FormatSpan(token.Span.Start, token.Span.Length, colour));
            }
        }

        return Task.FromResult<IReadOnlyCollection<FormatSpan>>(spans);
    }

    protected override Task<EditorSpan> GetSpanToReplaceByCompletionAsync(string text, int caret, CancellationToken cancellationToken) =>
        Task.FromResult(EditorSpan.FromBounds(Completions.StartOfWord(text, caret), caret));

    protected override Task<IReadOnlyList<CompletionItem>> GetCompletionItemsAsync(
        string text, int caret, EditorSpan spanToBeReplaced, CancellationToken cancellationToken) =>
        Task.FromResult<IReadOnlyList<CompletionItem>>(Completions.For(session.Workspace, text, caret)
            .ConvertAll(word => new CompletionItem(word)));

    protected override Task<bool> ShouldOpenCompletionWindowAsync(
        string text, int caret, KeyPress keyPress, CancellationToken cancellationToken) =>
        Task.FromResult(false);

    protected override Task CompletionWindowOpenedAsync(string text, int caret, CancellationToken cancellationToken) =>
        Task.FromResult(_isListOpen = true);

    protected override Task CompletionWindowClosedAsync(string text, int caret, CancellationToken cancellationToken) =>
        Task.FromResult(_isListOpen = false);

    protected override Task<KeyPress> TransformKeyPressAsync(
        string text, int caret, KeyPress keyPress, CancellationToken cancellationToken)
    {
        if (keyPress.ConsoleKeyInfo == Restore)
            return Task.FromResult(Paste(_textBeforeKey));
        _textBeforeKey = text;
        return Task.FromResult(_isListOpen ? keyPress : keyPress.ConsoleKeyInfo switch
        {
            { Key: ConsoleKey.Enter, Modifiers: 0 } when NeedsAnotherLine(text) => Key('\r', ConsoleKey.Enter, shift: true),
            { Key: ConsoleKey.Tab, Modifiers: 0 } when !string.IsNullOrWhiteSpace(text[..caret].Split('\n')[^1]) => Complete(text, caret),
            { Key: ConsoleKey.D, Modifiers: ConsoleModifiers.Control } when text.Length > 0 => Key('\0', ConsoleKey.Delete),
            _ => keyPress,
        });
    }

    protected override IEnumerable<(KeyPressPattern Pattern, KeyPressCallbackAsync Callback)> GetKeyPressCallbacks() =>
    [
        (new KeyPressPattern(ConsoleModifiers.Control, ConsoleKey.D), (_, _, _) => Task.FromResult<KeyPressCallbackResult?>(new("", null))),
    ];

    private static KeyPress Paste(string text) =>
        new(new ConsoleKeyInfo('\0', ConsoleKey.Insert, shift: true, alt: false, control: false), text);

    private static KeyPress Key(char character, ConsoleKey key, bool shift = false, bool control = false) =>
        new(new ConsoleKeyInfo(character, key, shift, alt: false, control));

    private static AnsiColor? ColourOf(SyntaxTokenKind kind) => kind switch
    {
        SyntaxTokenKind.Keyword => AnsiColor.Magenta,
        SyntaxTokenKind.Number or SyntaxTokenKind.Unit => AnsiColor.Cyan,
        SyntaxTokenKind.Function => AnsiColor.Yellow,
        SyntaxTokenKind.Label or SyntaxTokenKind.Quoted => AnsiColor.Green,
        SyntaxTokenKind.Comment => AnsiColor.BrightBlack,
        SyntaxTokenKind.Invalid => AnsiColor.Red,
        _ => null,
    };

    /// <summary>Types the rest of the only match, as a paste would, or else opens the list.</summary>
    private KeyPress Complete(string text, int caret) => Completions.For(session.Workspace, text, caret) is [string only]
        ? Paste(only[(caret - Completions.StartOfWord(text, caret))..])
        : Key(' ', ConsoleKey.Spacebar, control: true);
}
