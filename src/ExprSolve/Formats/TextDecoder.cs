using System.Text;
using System.Text.Unicode;

namespace ExprSolve.Formats;

/// <summary>Tells the encoding of a file from its bytes: UTF-8, UTF-16 or UTF-32 with or without a mark, or else Windows-1252.</summary>
internal static class TextDecoder
{
    /// <summary>How many bytes <see cref="WideEncoding"/> looks at.</summary>
    public const int SampleLength = 4096;

    public static Encoding Windows1252 => CodePagesEncodingProvider.Instance.GetEncoding(1252)!;

    public static string Decode(ReadOnlySpan<byte> bytes)
    {
        if (WideEncoding(bytes) is { } wide)
            return wide.GetString(bytes.StartsWith(wide.Preamble) ? bytes[wide.Preamble.Length..] : bytes);
        if (bytes.StartsWith("\uFEFF"u8))
            bytes = bytes[3..];
        return Utf8.IsValid(bytes) ? Encoding.UTF8.GetString(bytes) : DecodeByLine(bytes);
    }

    /// <summary>UTF-16 or UTF-32, from the mark or from the zero bytes that they put in ASCII characters; else null.</summary>
    public static Encoding? WideEncoding(ReadOnlySpan<byte> start)
    {
        switch (start)
        {
            case [0xFF, 0xFE, 0, 0, ..] or [not 0, 0, 0, 0, _, _, 0, 0, ..]:
                return Encoding.UTF32;
            case [0, 0, 0xFE, 0xFF, ..] or [0, 0, 0, not 0, 0, 0, _, _, ..]:
                return new UTF32Encoding(bigEndian: true, byteOrderMark: true);
            case [0xFF, 0xFE, ..]:
                return Encoding.Unicode;
            case [0xFE, 0xFF, ..]:
                return Encoding.BigEndianUnicode;
        }

        int pairs = Math.Min(start.Length, SampleLength) / 2, littleEndian = 0, bigEndian = 0;
        for (int k = 0; k < pairs; k++)
        {
            littleEndian += start[2 * k] != 0 && start[2 * k + 1] == 0 ? 1 : 0;
            bigEndian += start[2 * k] == 0 && start[2 * k + 1] != 0 ? 1 : 0;
        }

        if (8 * Math.Max(littleEndian, bigEndian) <= pairs)
            return null;
        return littleEndian > bigEndian ? Encoding.Unicode : Encoding.BigEndianUnicode;
    }

    /// <summary>
    /// Decodes whole lines that are not all valid UTF-8. A file that two editors have touched can have lines of each kind.
    /// </summary>
    public static string DecodeByLine(ReadOnlySpan<byte> bytes)
    {
        var text = new StringBuilder(bytes.Length);
        Encoding legacy = Windows1252;
        while (!bytes.IsEmpty)
        {
            ReadOnlySpan<byte> line = bytes.IndexOfAny("\r\n"u8) is >= 0 and int end ? bytes[..(end + 1)] : bytes;
            text.Append((Utf8.IsValid(line) ? Encoding.UTF8 : legacy).GetString(line));
            bytes = bytes[line.Length..];
        }

        return text.ToString();
    }
}
