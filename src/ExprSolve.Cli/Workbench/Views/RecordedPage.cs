using ExprSolve.Cli.Hosting;

namespace ExprSolve.Cli.Workbench.Views;

/// <summary>A piece of a line, with the name of its <see cref="Hosting.Tint"/> in lower case.</summary>
internal sealed record Phrase(string Text, string Tint);

/// <summary>A line of prose, or a table.</summary>
internal sealed record ReportBlock(
    Phrase[]? Line = null, IReadOnlyList<string>? Headings = null, List<string[]>? Rows = null, bool IsCaption = false);

/// <summary>Takes a report as the command line would print it, and keeps its lines and tables for the browser to lay out.</summary>
internal sealed class RecordedPage() : Page(TextWriter.Null)
{
    private readonly List<(string Text, Tint Tint)> _line = [];

    // The table of the named values that came last, if nothing else has come since.
    private List<string[]>? _values;

    public List<ReportBlock> Blocks { get; } = [];

    public static List<ReportBlock> Of(Action<Page> write)
    {
        var page = new RecordedPage();
        write(page);
        return page.Blocks;
    }

    public override Page Write(string text, Tint tint = Tint.None)
    {
        if (!string.IsNullOrEmpty(text) && (_line.Count > 0 || !string.IsNullOrWhiteSpace(text)))
            _line.Add((text, tint));
        return this;
    }

    public override Page Line(string text = "", Tint tint = Tint.None)
    {
        Write(text, tint);
        _values = null;
        if (_line.Count > 0)
            Blocks.Add(new ReportBlock([.. _line.Select(part => new Phrase(part.Text, part.Tint.ToString().ToLowerInvariant()))]));
        _line.Clear();
        return this;
    }

    public override Page Caption(string text)
    {
        Line(text);
        Blocks[^1] = Blocks[^1] with { IsCaption = true };
        return this;
    }

    public override Page NamedValue(string name, int width, string value, string caveat)
    {
        if (_values is null)
            Blocks.Add(new ReportBlock(Headings: [], Rows: _values = []));
        _values.Add([name, value + caveat]);
        return this;
    }

    public override bool TryLayOut(IReadOnlyList<string> headings, IReadOnlyList<string[]> rows)
    {
        _values = null;
        Blocks.Add(new ReportBlock(Headings: headings, Rows: [.. rows]));
        return true;
    }
}
