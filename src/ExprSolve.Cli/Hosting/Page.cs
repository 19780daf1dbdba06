using System.Globalization;

namespace ExprSolve.Cli.Hosting;

/// <summary>What a piece of text is, which decides its colour. The values are ANSI's.</summary>
internal enum Tint
{
    None = 0,
    Strong = 1,
    Faint = 2,
    Bad = 31,
    Good = 32,
    Warning = 33,
    Name = 36,
}

/// <summary>Text for people, coloured where it goes to a terminal.</summary>
internal class Page(TextWriter writer, bool hasColour = false)
{
    private const int Width = 100;

    public TextWriter Writer => writer;

    public bool HasColour => hasColour;

    public virtual Page Write(string text, Tint tint = Tint.None)
    {
        bool isTinted = hasColour && tint != Tint.None && text.Length > 0;
        writer.Write(isTinted ? $"\e[{((int)tint).ToString(CultureInfo.InvariantCulture)}m{text}\e[0m" : text);
        return this;
    }

    public virtual Page Line(string text = "", Tint tint = Tint.None)
    {
        Write(text, tint);
        writer.Write('\n');
        return this;
    }

    /// <summary>A line that says what the values after it are, and must not be parted from them.</summary>
    public virtual Page Caption(string text) => Line(text);

    /// <summary>A line of a list of values, whose names are padded to one width.</summary>
    public virtual Page NamedValue(string name, int width, string value, string caveat) =>
        Write("  ").Write(name.PadRight(width), Tint.Name).Write(" = ").Write(value).Line(caveat, Tint.Warning);

    /// <summary>Takes a table whole, if this page has a better way to show it than columns of text.</summary>
    public virtual bool TryLayOut(IReadOnlyList<string> headings, IReadOnlyList<string[]> rows) => false;

    /// <summary>Prose, if there is any. Only a terminal gets it wrapped, so that a search of a log finds a whole sentence.</summary>
    public Page Paragraph(string text, Tint tint = Tint.None)
    {
        while (hasColour && text.Length > Width && text.LastIndexOf(' ', Width) is > 0 and int space)
        {
            Line(text[..space], tint);
            text = text[(space + 1)..];
        }

        return text.Length > 0 ? Line(text, tint) : this;
    }
}
