using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace ExprSolve.Cli.Tests.Lsp;

/// <summary>A document that is open in a test's editor. It counts lines and columns itself.</summary>
internal sealed class EditorBuffer
{
    private readonly LspClient _client;

    public EditorBuffer(LspClient client, string uri, string text)
    {
        _client = client;
        Uri = uri;
        Text = text;
        client.Notify("textDocument/didOpen", new { textDocument = new { uri, languageId = "nle", version = Version, text } });
    }

    public string Uri { get; }

    public string Text { get; private set; }

    public int Version { get; private set; } = 1;

    /// <summary>The span of a protocol's range in a text.</summary>
    public static Range SpanIn(string text, JsonNode range) => OffsetIn(text, range["start"])..OffsetIn(text, range["end"]);

    public static int OffsetIn(string text, JsonNode position) => LineStarts(text)[(int)position["line"]] + (int)position["character"];

    /// <summary>A text after edits whose ranges all refer to it as it is.</summary>
    public static string Apply(string text, JsonNode edits) => edits.AsArray()
        .Select(edit => (Span: SpanIn(text, edit["range"]), Text: (string)edit["newText"]))
        .OrderByDescending(edit => edit.Span.Start.Value)
        .Aggregate(text, (edited, edit) => edited[..edit.Span.Start] + edit.Text + edited[edit.Span.End..]);

    public string At(JsonNode range) => Text[SpanIn(Text, range)];

    public object PositionOf(int offset)
    {
        int[] starts = LineStarts(Text);
        int line = Array.FindLastIndex(starts, start => start <= offset);
        return new { line, character = offset - starts[line] };
    }

    public object RangeOf(int start, int end) => new { start = PositionOf(start), end = PositionOf(end) };

    /// <summary>The offset of the <c>|</c> in the first occurrence of a phrase such as <c>a + |b</c>.</summary>
    public int Find(string phrase) => Text.IndexOf(phrase.Replace("|", ""), StringComparison.Ordinal) is >= 0 and int at
        ? at + Math.Max(0, phrase.IndexOf('|'))
        : throw new ArgumentException($"No '{phrase}' in the text.");

    public void Replace(string old, string text) => Replace(Find(old), old.Length, text);

    public void Replace(int start, int length, string text)
    {
        object change = new { range = RangeOf(start, start + length), text };
        Text = Text[..start] + text + Text[(start + length)..];
        _client.Notify(
            "textDocument/didChange", new { textDocument = new { uri = Uri, version = ++Version }, contentChanges = new[] { change } });
    }

    public void Close() => _client.Notify("textDocument/didClose", new { textDocument = new { uri = Uri } });

    /// <summary>The next diagnostics of this version that fit. Those of a slow check come in two steps.</summary>
    public JsonArray Diagnostics(Predicate<JsonArray>? fit = null) => _client.Await(message =>
        (string)message["method"] == "textDocument/publishDiagnostics" && (string)message["params"]["uri"] == Uri
        && (int?)message["params"]["version"] == Version && fit?.Invoke(message["params"]["diagnostics"].AsArray()) != false)
        ["params"]["diagnostics"].AsArray();

    /// <summary>The next diagnostics, each as its code and the text that it underlines.</summary>
    public string[] Underlined(Predicate<JsonArray>? fit = null) =>
        [.. Diagnostics(fit).Select(one => $"{one["code"]} {At(one["range"])}")];

    /// <summary>The parameters of a request about the whole text, and the place of a phrase in it.</summary>
    public object Parameters(string phrase = "", string? newName = null) => Parameters(Find(phrase), newName);

    public object Parameters(int offset, string? newName = null) => new
    {
        textDocument = new { uri = Uri },
        position = PositionOf(offset),
        range = RangeOf(0, Text.Length),
        context = new { includeDeclaration = true, diagnostics = Array.Empty<object>() },
        newName = newName ?? "",
    };

    public JsonNode Ask(string method, string phrase = "", string? newName = null) =>
        _client.Request("textDocument/" + method, Parameters(phrase, newName));

    private static int[] LineStarts(string text) => [0, .. Regex.Matches(text, "\r\n|\r|\n").Select(end => end.Index + end.Length)];
}
