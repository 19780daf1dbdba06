using System.Text;
using System.Text.Unicode;
using ExprSolve.Formats;

namespace ExprSolve.Cli.Workbench.Files;

/// <summary>How a file spells its text, so that a save can spell it the same way. The page's text has only LF.</summary>
/// <param name="Encoding">Its preamble is empty unless the file has a byte-order mark.</param>
/// <param name="LineEnd">The one that most of its lines have.</param>
internal sealed record TextFormat(Encoding Encoding, string LineEnd)
{
    /// <summary>That of a new file.</summary>
    public static TextFormat Plain { get; } = new(new UTF8Encoding(encoderShouldEmitUTF8Identifier: false), "\n");

    public static TextFormat Of(ReadOnlySpan<byte> bytes)
    {
        ReadOnlySpan<char> text = TextDecoder.Decode(bytes);
        int pairs = text.Count("\r\n");
        (string End, int Count)[] ends = [("\n", text.Count('\n') - pairs), ("\r\n", pairs), ("\r", text.Count('\r') - pairs)];
        return new TextFormat(EncodingOf(bytes), ends.MaxBy(end => end.Count).End);
    }

    /// <summary>The text of a file as the page gets it. Unlike <see cref="string.ReplaceLineEndings()"/>, it keeps a form feed.</summary>
    public static string Decode(ReadOnlySpan<byte> bytes) => TextDecoder.Decode(bytes).Replace("\r\n", "\n").Replace('\r', '\n');

    public byte[] Encode(string text) => [.. Encoding.Preamble, .. Encoding.GetBytes(text.Replace("\n", LineEnd))];

    /// <summary>Whether the text would read back as it is. Windows-1252 has no π, for one.</summary>
    public bool CanHold(string text) => Decode(Encode(text)) == text;

    private static Encoding EncodingOf(ReadOnlySpan<byte> bytes)
    {
        if (TextDecoder.WideEncoding(bytes) is { } wide)
        {
            bool hasMark = bytes.StartsWith(wide.Preamble);
            bool isBigEndian = wide.Preamble[^1] == 0xFF;
            return wide is UTF32Encoding ? new UTF32Encoding(isBigEndian, hasMark) : new UnicodeEncoding(isBigEndian, hasMark);
        }

        bool hasUtf8Mark = bytes.StartsWith(Encoding.UTF8.Preamble);
        return hasUtf8Mark || Utf8.IsValid(bytes) ? new UTF8Encoding(hasUtf8Mark) : TextDecoder.Windows1252;
    }
}
