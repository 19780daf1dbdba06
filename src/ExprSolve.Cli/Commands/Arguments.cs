using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using ExprSolve.Binding;
using ExprSolve.Cli.Reports;
using ExprSolve.Syntax;

namespace ExprSolve.Cli.Commands;

/// <summary>One <c>NAME=VALUE</c> of an option.</summary>
internal sealed record Assignment(ToolOption Option, string Name, double Value)
{
    /// <summary>The elements that the name covers.</summary>
    /// <param name="names">Where to look.</param>
    /// <param name="noun">What the names are, such as "unknown".</param>
    public (int First, int Count) RangeIn(NameTable names, string noun) => names.TryGetRange(Name, out int first, out int count)
        ? (first, count)
        : throw new UsageException($"{Option.Name}: {names.ExplainMissing(Name, noun)}");
}

/// <summary>A command's arguments. Each reader throws <see cref="UsageException"/> for a value that does not fit.</summary>
internal sealed class Arguments
{
    private readonly Dictionary<string, List<string>> _given = [];

    private Arguments()
    {
    }

    /// <summary>The arguments that belong to no option.</summary>
    public List<string> Paths { get; } = [];

    public static Arguments Parse(ToolCommand command, string[] args)
    {
        ToolOption[] options = [.. command.Options, .. CommonOptions.All];
        var paths = new Argument<string[]>("MODEL") { Arity = ArgumentArity.ZeroOrMore };
        var grammar = new Command(command.Name) { paths };
        foreach (ToolOption option in options)
        {
            grammar.Options.Add(new Option<string[]>(option.Name, option.Alias is null ? [] : [option.Alias])
            {
                Arity = option.Value is null ? ArgumentArity.Zero : ArgumentArity.ZeroOrMore,
            });
        }

        var settings = new ParserConfiguration { EnablePosixBundling = false, ResponseFileTokenReplacer = null };
        ParseResult result = grammar.Parse([command.Name, .. AttachModelTexts(args)], settings);
        var arguments = new Arguments();
        for (int k = 0; k < options.Length; k++)
        {
            if (result.GetResult(grammar.Options[k]) is { Implicit: false } given)
                arguments.Add(options[k], given);
        }

        int end = Array.IndexOf(args, "--");
        foreach (var token in result.GetResult(paths)?.Tokens ?? [])
        {
            if (token.Value is ['-', _, ..] && (end < 0 || Array.IndexOf(args, token.Value, end) < 0))
                throw NoSuchOption(command, options, token.Value);
            arguments.Paths.Add(token.Value);
        }

        return result.Errors.Count == 0
            ? arguments
            : throw new UsageException(result.Errors[0].Message, $"See exprsolve {command.Name} --help.");
    }

    /// <summary>Reads a number, or an expression of constants such as <c>pi/4</c>; null if the text is neither.</summary>
    public static double? ValueOf(string text)
    {
        if (!double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value))
            value = Formula.TryParse(text, out Formula? formula, out _) && formula.Variables.Count == 0 ? formula.Evaluate() : double.NaN;
        return double.IsNaN(value) ? null : value;
    }

    /// <summary>Splits <c>NAME=VALUE</c> at its first equals sign.</summary>
    public static (string Name, string Value) Split(ToolOption option, string text)
    {
        int sign = text.IndexOf('=');
        return sign > 0 && sign < text.Length - 1
            ? (text[..sign].Trim(), text[(sign + 1)..].Trim())
            : throw new UsageException(
                $"{option.Name} needs {option.Value}, not '{text}'.", "Join the name and the value by '=', with no spaces.");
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
            if (ValueOf(number) is not { } value || (double.IsInfinity(value) && !allowsInfinity))
            {
                string cure = number.Contains('=') ? $"Repeat {option.Name} for each name."
                    : number.Contains(',') ? "Write decimals with a point, and give one value at a time."
                    : "Write one such as 2.5, 1e-3 or pi/4.";
                throw new UsageException($"{option.Name} {name}: '{number}' is not a finite number.", cure);
            }

            assignments.Add(new Assignment(option, name, value));
        }

        return assignments;
    }

    // The text of a model may itself look like an option, as in -e "-h=3".
    private static List<string> AttachModelTexts(string[] args)
    {
        var attached = new List<string>();
        for (int k = 0; k < args.Length; k++)
            attached.Add(args[k] == "-e" && k + 1 < args.Length && args[k + 1] is ['-', not '-', ..] ? "-e=" + args[++k] : args[k]);
        return attached;
    }

    private static UsageException NoSuchOption(ToolCommand command, ToolOption[] options, string text)
    {
        string name = text.Split('=')[0];
        string[] owners =
            [.. Tool.Commands.Where(other => other.Options.Any(o => name == o.Name || name == o.Alias)).Select(other => other.Name)];
        string cure = owners.Length > 0 ? $"It belongs to {Words.List(owners)}."
            : Spelling.Nearest(name, options.Select(option => option.Name)) is { } nearest ? $"Did you mean '{nearest}'?"
            : $"See exprsolve {command.Name} --help.";
        return new UsageException($"{command.Name} has no option '{name}'.", cure);
    }

    private void Add(ToolOption option, OptionResult given)
    {
        if (option.Value is not null && given.Tokens.Count < given.IdentifierTokenCount)
            throw new UsageException($"{option.Name} needs a value.", $"Write {option.Alias ?? option.Name} {option.Value}.");
        if (given.Tokens.Count > 1 && !option.Repeats)
            throw new UsageException($"{option.Name} is given more than once.", "Keep one.");
        var texts = new List<string>();
        foreach (var token in given.Tokens)
            texts.Add(option.Alias == "-o" && token.Value == "/dev/stdout" ? "-" : token.Value);
        _given[option.Name] = texts;
    }
}
