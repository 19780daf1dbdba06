using System.Globalization;

namespace ExprSolve.Cli.Reports;

/// <summary>
/// Streams JSON on one line. A name of null writes an element of an array. Numbers round-trip, and those that are not finite
/// are the strings "NaN", "Infinity" and "-Infinity".
/// </summary>
internal sealed class JsonWriter(TextWriter writer)
{
    private readonly Stack<string> _closers = new();
    private bool _needsComma;

    /// <summary>Opens an object; close it with <see cref="End"/>.</summary>
    public JsonWriter Object(string? name = null) => Open(name, '{', "}");

    /// <summary>Opens an array; close it with <see cref="End"/>.</summary>
    public JsonWriter Array(string? name = null) => Open(name, '[', "]");

    public JsonWriter End()
    {
        writer.Write(_closers.Pop());
        _needsComma = true;
        return this;
    }

    /// <summary>Closes everything but the outermost object.</summary>
    public void EndInner()
    {
        while (_closers.Count > 1)
            End();
    }

    public JsonWriter Text(string? name, string? value)
    {
        Begin(name);
        if (value is null)
            writer.Write("null");
        else
            Quote(value);
        return this;
    }

    public JsonWriter Number(string? name, double value)
    {
        if (!double.IsFinite(value))
            return Text(name, double.IsNaN(value) ? "NaN" : value > 0 ? "Infinity" : "-Infinity");
        return Literal(name, Words.Exact(value));
    }

    public JsonWriter Whole(string? name, long value) => Literal(name, Words.Whole(value));

    public JsonWriter Flag(string? name, bool value) => Literal(name, value ? "true" : "false");

    /// <summary>An object of numbers, such as <c>{"x": 1.5}</c>.</summary>
    public JsonWriter Numbers(string? name, IReadOnlyList<string> keys, IReadOnlyList<double> values)
    {
        Object(name);
        for (int k = 0; k < values.Count; k++)
            Number(keys[k], values[k]);
        return End();
    }

    /// <summary>An array of numbers.</summary>
    public JsonWriter Numbers(string? name, IEnumerable<double> values)
    {
        Array(name);
        foreach (double value in values)
            Number(null, value);
        return End();
    }

    /// <summary>An array of strings.</summary>
    public JsonWriter Texts(string? name, IEnumerable<string> values)
    {
        Array(name);
        foreach (string value in values)
            Text(null, value);
        return End();
    }

    private JsonWriter Literal(string? name, string text)
    {
        Begin(name);
        writer.Write(text);
        return this;
    }

    private JsonWriter Open(string? name, char opener, string closer)
    {
        Begin(name);
        writer.Write(opener);
        _closers.Push(closer);
        _needsComma = false;
        return this;
    }

    private void Begin(string? name)
    {
        if (_needsComma)
            writer.Write(", ");
        _needsComma = true;
        if (name is null)
            return;
        Quote(name);
        writer.Write(": ");
    }

    // Everything beyond ASCII is escaped, so that the reader's code page cannot matter.
    private void Quote(string text)
    {
        writer.Write('"');
        int plain = 0;
        while (plain < text.Length && text[plain] is >= ' ' and <= '~' and not ('"' or '\\'))
            plain++;
        writer.Write(text.AsSpan(0, plain));
        foreach (char c in text.AsSpan(plain))
        {
            if (c is '"' or '\\')
                writer.Write('\\');
            if (c is >= ' ' and <= '~')
                writer.Write(c);
            else
                writer.Write(c == '\n' ? "\\n" : "\\u" + ((int)c).ToString("x4", CultureInfo.InvariantCulture));
        }

        writer.Write('"');
    }
}
