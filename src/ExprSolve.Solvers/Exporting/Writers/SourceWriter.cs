using System.Globalization;
using System.Text;
using ExprSolve.Printing;
using ExprSolve.Solvers.Exporting.Loops;

namespace ExprSolve.Solvers.Exporting.Writers;

/// <summary>Writes one plan in one language. Until the last step, each name of ours is a word after a <c>$</c>.</summary>
internal abstract class SourceWriter(ExportPlan plan)
{
    /// <summary>The words by which the head of a file shows that it can be written again.</summary>
    public const string Origin = "Exported from";

    private const int LineWidth = 116;

    public abstract ExportLanguage Language { get; }

    public DataTables Tables { get; } = new();

    protected ExportPlan Plan => plan;

    /// <summary>What starts a comment that ends with its line.</summary>
    protected abstract string CommentMark { get; }

    protected abstract string Infinity { get; }

    protected abstract string NotANumber { get; }

    /// <summary>The plan's notes, and any that hold for this language alone.</summary>
    protected virtual IEnumerable<string> Notes => plan.Notes;

    public static SourceWriter For(ExportLanguage language, ExportPlan plan, ExportOptions options) => language switch
    {
        ExportLanguage.C => new CWriter(plan, options.Name),
        ExportLanguage.CSharp => new CSharpWriter(plan, NameRules.ClassName(options.Name), options.Namespace),
        _ => new PythonWriter(plan),
    };

    public static string Whole(double number) => ((long)number).ToString(CultureInfo.InvariantCulture);

    public ExportedCode Write() =>
        new(CodeTemplates.Word.Replace(Compose(), word => Spell(word.Groups[1].Value)) + "\n", plan.Solver is not null, [.. Notes]);

    public string Comment(string text) => $"{CommentMark} {SafeText.Comment(text)}";

    /// <summary>A literal that reads back as the same double, and that no language takes for an integer.</summary>
    public string Number(double value)
    {
        if (!double.IsFinite(value))
            return double.IsNaN(value) ? NotANumber : value > 0 ? Infinity : "-" + Infinity;
        string text = NumberText.Of(value);
        return text.AsSpan().ContainsAny('.', 'e') ? text : text + ".0";
    }

    /// <summary>Runs a body for each value of some counters, the outermost first, each from 0.</summary>
    public abstract List<string> Loop((char Counter, int Size)[] loops, List<string> body);

    public abstract string Local(string name, string value);

    public abstract string Store(string array, string index, StoreMode mode, string value, bool isInLoop);

    /// <summary>An expression of integers as a double.</summary>
    public abstract string ToReal(string whole);

    protected static string Assignment(StoreMode mode) => mode switch
    {
        StoreMode.Set => "=",
        StoreMode.Add => "+=",
        _ => "-=",
    };

    protected static string Lines(params IEnumerable<string> lines) => string.Join('\n', lines);

    protected static string Indent(string text) => Lines(text.Split('\n').Select(line => line.Length == 0 ? line : "    " + line));

    /// <summary>Items between brackets, on one line if they are few.</summary>
    protected static string Listed(string open, IEnumerable<string> items, string close)
    {
        string[] lines = [.. Wrap(items.Select(item => item + ","))];
        return lines.Length == 0 ? open + close
            : lines is [{ Length: < LineWidth / 2 } only] ? open + only[..^1] + close
            : Lines(open, Indent(Lines(lines)), close);
    }

    protected abstract string Compose();

    /// <summary>The spelling of a name of ours. One in capitals is a constant.</summary>
    protected abstract string Spell(string word);

    /// <summary>The statement that defines a constant.</summary>
    protected abstract string Define(NamedConstant constant);

    protected string ValueOf(NamedConstant constant) => constant.IsWhole ? Whole(constant.Value) : Number(constant.Value);

    /// <summary>Private constants, each under its reason.</summary>
    protected string Explained(params IEnumerable<NamedConstant> constants) =>
        Lines(constants.Select(constant => Lines(Comment(constant.Meaning), Define(constant))));

    /// <summary>The comment at the head of the file: where it came from, and the notes.</summary>
    protected string Preamble() => Lines(
        Notes.Prepend($"{Origin} {plan.SourceName} by ExprSolve. To change it, export it again.")
            .SelectMany(note => Wrap(SafeText.Comment(note).Split(' '))).Select(line => $"{CommentMark} {line}"));

    protected IEnumerable<string> NumbersOf(NumberTable table) => table.Numbers.Select(n => table.HoldsIndices ? Whole(n) : Number(n));

    protected string Quoted(string text) => SafeText.Literal(text, Language);

    private static IEnumerable<string> Wrap(IEnumerable<string> words)
    {
        var line = new StringBuilder();
        foreach (string word in words)
        {
            if (line.Length > 0 && line.Length + word.Length >= LineWidth)
            {
                yield return line.ToString();
                line.Clear();
            }

            line.Append(line.Length > 0 ? " " : "").Append(word);
        }

        if (line.Length > 0)
            yield return line.ToString();
    }
}
