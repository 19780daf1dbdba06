using ExprSolve.Cli.Hosting;
using ExprSolve.Cli.Reports;
using ExprSolve.Syntax.Units;

namespace ExprSolve.Cli.Commands;

/// <summary>A command's arguments. Each reader throws <see cref="UsageException"/> for a value that does not fit.</summary>
internal sealed class Arguments
{
    private readonly Dictionary<string, List<string>> _given = [];

    /// <summary>The options that the user gave.</summary>
    public List<ToolOption> Given { get; } = [];

    /// <summary>The arguments that belong to no option.</summary>
    public List<string> Paths { get; } = [];

    /// <summary>Reads a number, or an expression of constants such as <c>pi/4</c>; null if the text is neither.</summary>
    public static double? ValueOf(string text) => GivenValue.Read(text) is { Unit: null } value ? value.Number : null;

    /// <summary>Splits <c>NAME=VALUE</c> at its first equals sign.</summary>
    public static (string Name, string Value) Split(ToolOption option, string text)
    {
        int sign = text.IndexOf('=');
        return sign > 0 && sign < text.Length - 1
            ? (text[..sign].Trim(), text[(sign + 1)..].Trim())
            : throw new UsageException(
                $"{option.Name} needs {option.Value}, not '{text}'.", "Join the name and the value by '=', with no spaces.");
    }

    public void Set(ToolOption option, List<string> texts)
    {
        Given.Add(option);
        _given[option.Name] = texts;
    }

    /// <summary>Adds a value as if it had been given.</summary>
    public void Supply(ToolOption option, string text) => _given[option.Name] = [.. Texts(option), text];

    public bool Has(ToolOption option) => _given.ContainsKey(option.Name);

    public string? Text(ToolOption option) => Texts(option) is [string only, ..] ? only : null;

    public IReadOnlyList<string> Texts(ToolOption option) => _given.TryGetValue(option.Name, out List<string>? texts) ? texts : [];

    /// <param name="option">The option to read.</param>
    /// <param name="isValid">Which values it may have.</param>
    /// <param name="expected">The same in words, to follow "needs".</param>
    public double? Number(ToolOption option, Func<double, bool> isValid, string expected)
    {
        if (Text(option) is not { } text)
            return null;
        return ValueOf(text) is { } value && isValid(value)
            ? value
            : throw new UsageException($"{option.Name} needs {expected}, not '{text}'.");
    }

    public int? Whole(ToolOption option, int least, int most = int.MaxValue)
    {
        if (!Has(option))
            return null;
        string expected = $"a whole number from {Words.Whole(least)} to {Words.Whole(most)}";
        return (int?)Number(option, value => double.IsInteger(value) && value >= least && value <= most, expected);
    }

    public List<Assignment> Assignments(ToolOption option, bool allowsInfinity = false)
    {
        var assignments = new List<Assignment>();
        foreach (string text in Texts(option))
        {
            (string name, string number) = Split(option, text);
            if (GivenValue.Read(number) is { } value && (double.IsFinite(value.Number) || allowsInfinity))
                assignments.Add(new Assignment(option, name, value));
            else if (PartOf("re", number) is { } real && PartOf("im", number) is { } imaginary)
                assignments.AddRange(new Assignment(option, name + ".re", real), new Assignment(option, name + ".im", imaginary));
            else
                throw new UsageException($"{option.Name} {name}: '{number}' is not a finite number.", CureFor(option, number));
        }

        return assignments;
    }

    // A value on the command line has no names of its own, so there i and j can only be the imaginary unit.
    private static GivenValue? PartOf(string part, string number) =>
        GivenValue.Read($"let j = complex(0, 1); let i = j; let value = {number}; {part}(value)") is { } value
        && double.IsFinite(value.Number)
            ? value
            : null;

    private static string CureFor(ToolOption option, string number)
    {
        if (number.Contains('='))
            return $"Repeat {option.Name} for each name.";
        if (GivenValue.FaultOfUnit(number) is { } fault && !number.Contains(','))
            return fault;
        string unit = number.TrimStart("+-.0123456789".ToCharArray());
        if (unit.Length < number.Length && unit.Any(char.IsLetter) && UnitReader.Read(unit, out _) is not null)
            return $"A unit stands in square brackets, as in \"{number[..^unit.Length]} [{unit.Trim()}]\".";
        return number.Contains(',') ? "Write decimals with a point, and give one value at a time." : "Write one such as 2.5, 1e-3 or pi/4.";
    }
}
