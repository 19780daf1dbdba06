using System.Globalization;
using System.Text;
using ExprSolve.Graph;
using ExprSolve.Printing;
using ExprSolve.Syntax;

namespace ExprSolve.Formats;

/// <summary>
/// The .nle text for a model in another format, with the line that each statement comes from and the names that had to change.
/// </summary>
internal sealed class Translation
{
    private readonly StringBuilder _text = new();
    private readonly List<int> _lines = [];
    private readonly Dictionary<string, string> _identifiers = [];
    private readonly HashSet<string> _taken;
    private readonly ExpressionGraph _graph;
    private readonly Func<Node, string> _nameOf;
    private ExpressionPrinter? _printer;

    /// <param name="graph">Holds the expressions.</param>
    /// <param name="nameOf">The text of a variable or a param of the graph.</param>
    /// <param name="names">Every name of the user's. Those that the language can spell keep their spelling.</param>
    public Translation(ExpressionGraph graph, Func<Node, string> nameOf, IEnumerable<string> names)
    {
        _graph = graph;
        _nameOf = nameOf;
        _taken = [.. names];
    }

    /// <summary>From each changed name to the user's.</summary>
    public Dictionary<string, string> Spellings { get; } = [];

    public static string Whole(int number) => number.ToString(CultureInfo.InvariantCulture);

    /// <summary>The text of a number that stands alone, as a bound does.</summary>
    public static string Number(double value) => (double.IsNegative(value) ? "-" : "") + Style.Text.Number(Math.Abs(value)).Text;

    /// <summary>What the text calls one of the user's names: <c>x_2_5</c> for <c>x[2,5]</c>.</summary>
    public string Identifier(string name)
    {
        if (Ascii.IsValid(name) && Scanner.IsName(name))
            return name;
        if (_identifiers.TryGetValue(name, out string? known))
            return known;
        string joined = Spelling.JoinWords(name, char.IsAsciiLetterOrDigit);
        string identifier = Fresh(joined is [>= 'A', ..] ? joined : "_" + joined);
        _identifiers[name] = identifier;
        Spellings[identifier] = name;
        return identifier;
    }

    /// <summary>A name that nothing else has, like the one wanted.</summary>
    public string Fresh(string wanted)
    {
        string name = wanted;
        for (int suffix = _taken.Count; !Scanner.IsName(name) || !_taken.Add(name); suffix++)
            name = name == wanted ? wanted + "_" : $"{wanted}_{Whole(suffix)}";
        return name;
    }

    public void Write(string statement, int line)
    {
        _text.Append(statement).Append('\n');
        _lines.Add(line);
    }

    /// <summary>The text of an expression. Any parts that it has to name are written out at once, as statements of their own.</summary>
    public string Print(int node, int line)
    {
        _printer ??= new ExpressionPrinter(Style.Text, _nameOf, _taken);
        string[] parts = _printer.Print(_graph, node).Split(';', StringSplitOptions.TrimEntries);
        foreach (string definition in parts[..^1])
            Write(definition, line);
        return parts[^1];
    }

    public SourceText ToSource(string name) => new(_text.ToString(), name) { OriginalLines = [.. _lines, _lines.LastOrDefault(1)] };
}
