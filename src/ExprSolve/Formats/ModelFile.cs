using ExprSolve.Binding;
using ExprSolve.Formats.Nl;
using ExprSolve.Syntax;

namespace ExprSolve.Formats;

/// <summary>
/// Reads a model from a file or a stream. Another tool's format is known by its extension or its start, and is translated.
/// </summary>
internal static class ModelFile
{
    /// <summary>Reads <paramref name="stream"/> if there is one, and else the file at <paramref name="path"/>.</summary>
    /// <remarks>A <paramref name="layout"/> is for a caller that will answer in the terms of an .nl file.</remarks>
    public static BoundModel? Load(
        string path, Stream? stream, ParseOptions options, out IReadOnlyList<Diagnostic> diagnostics, NlLayout? layout = null)
    {
        string name = options.SourceName ?? path;
        string text;
        ReadOnlyMemory<byte> binary;
        try
        {
            (text, binary) = Decode(stream is null ? ReadBytes(path, options) : ReadBytes(stream, options));
        }
        catch (Exception exception) when (Refusal(exception, path) is { } refusal)
        {
            diagnostics = [refusal.ToDiagnostic(new SourceText("", name))];
            return null;
        }

        options = options with { SourceName = name, OwnPath = stream is null ? Path.GetFullPath(path) : null };
        string extension = Path.GetExtension(path).ToLowerInvariant();
        if (extension == ".nl" || !binary.IsEmpty || NlHeader.StartsText(text))
            return LoadNl(text, binary, stream is null ? path : null, layout ?? new NlLayout(), options, out diagnostics);
        if (extension is ".bch" or ".mbx" || (extension != ".nle" && MinibexTranslator.Recognizes(text)))
            return LoadMinibex(text, options, out diagnostics);
        return FrontEnd.Parse(text, options, out diagnostics);
    }

    /// <summary>The header of an .nl file; null if it cannot be read.</summary>
    public static NlHeader? TryReadNlHeader(string path)
    {
        try
        {
            (string text, ReadOnlyMemory<byte> binary) = Decode(ReadBytes(path, ParseOptions.Default));
            return new NlHeader(new NlTextFields(text, Math.Max(text.Length, binary.Length), CancellationToken.None));
        }
        catch (Exception exception) when (Refusal(exception, path) is not null)
        {
            return null;
        }
    }

    public static string ReadFile(string path, ParseOptions options) => TextDecoder.Decode(ReadBytes(path, options).Span);

    // Of a binary .nl file only the header is text. Any other file has no binary part.
    private static (string Text, ReadOnlyMemory<byte> Binary) Decode(ReadOnlyMemory<byte> bytes) => NlHeader.StartsBinary(bytes.Span)
        ? (TextDecoder.Decode(bytes.Span[..NlHeader.LengthIn(bytes.Span)]), bytes)
        : (TextDecoder.Decode(bytes.Span), default);

    private static BoundModel? LoadNl(
        string text, ReadOnlyMemory<byte> binary, string? path, NlLayout layout, ParseOptions options,
        out IReadOnlyList<Diagnostic> diagnostics)
    {
        NlNames Names() => new(Sibling(path, ".col", options), Sibling(path, ".row", options));
        return Translate(text, bag => NlTranslator.Translate(bag, binary, Names, layout, options), options, out diagnostics);
    }

    private static BoundModel? LoadMinibex(string text, ParseOptions options, out IReadOnlyList<Diagnostic> diagnostics) =>
        Translate(text, bag => DeepStack.Run(options.MaxDepth, () => MinibexTranslator.Translate(bag, options)), options, out diagnostics);

    private static BoundModel? Translate(
        string text, Func<DiagnosticBag, Translation?> translate, ParseOptions options, out IReadOnlyList<Diagnostic> diagnostics)
    {
        var bag = new DiagnosticBag(new SourceText(text, options.SourceName!));
        Translation? translation = null;
        try
        {
            translation = translate(bag);
        }
        catch (FatalErrorException fatal)
        {
            bag.Report(fatal);
        }
        catch (OutOfMemoryException)
        {
            bag.Report(new FatalErrorException(LimitMessages.OutOfMemory));
        }

        diagnostics = bag.InSourceOrder();
        if (translation is null || bag.HasErrors)
            return null;
        SourceText source = translation.ToSource(options.SourceName!);
        BoundModel? model = FrontEnd.Parse(source, options with { Spellings = translation.Spellings }, out IReadOnlyList<Diagnostic> later);
        diagnostics = [.. diagnostics, .. later];
        return model;
    }

    // The lines of the file of names beside an .nl file, if there is one.
    private static string[]? Sibling(string? path, string extension, ParseOptions options)
    {
        if (Path.ChangeExtension(path, extension) is not { } sibling || !File.Exists(sibling))
            return null;
        try
        {
            return ReadFile(sibling, options).Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        }
        catch (Exception exception) when (Refusal(exception, sibling) is { } refusal)
        {
            throw refusal;
        }
    }

    private static FatalErrorException? Refusal(Exception exception, string path) => exception switch
    {
        FatalErrorException fatal => fatal,
        OutOfMemoryException => new FatalErrorException(LimitMessages.OutOfMemory),
        _ => FileMessages.Unreadable(exception, path) is { } reason ? new FatalErrorException(reason) : null,
    };

    private static ReadOnlyMemory<byte> ReadBytes(string path, ParseOptions options)
    {
        using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);
        return ReadBytes(file, options);
    }

    // A pipe or a device has no length, or a false one, so the limit is also checked while reading.
    private static ReadOnlyMemory<byte> ReadBytes(Stream stream, ParseOptions options)
    {
        long most = Math.Min(options.MaxLength, Array.MaxLength - 1);
        long expected = stream.CanSeek ? stream.Length - stream.Position : 0;
        if (expected > most)
            throw new FatalErrorException(LimitMessages.LengthLimit(options.MaxLength));
        byte[] bytes = new byte[Math.Max(expected + 1, 1024)];
        int count = 0;
        while (stream.Read(bytes, count, Math.Min(bytes.Length - count, 1 << 24)) is > 0 and int read)
        {
            options.CancellationToken.ThrowIfCancellationRequested();
            count += read;
            if (count > most)
                throw new FatalErrorException(LimitMessages.LengthLimit(options.MaxLength));
            if (count == bytes.Length)
                Array.Resize(ref bytes, (int)(2L * count >= most ? most + 1 : 2L * count));
        }

        return bytes.AsMemory(0, count);
    }
}
