using System.CommandLine;
using System.CommandLine.Parsing;
using ExprSolve.Cli.Hosting;
using ExprSolve.Cli.Reports;
using ExprSolve.Syntax;

namespace ExprSolve.Cli.Commands;

/// <summary>Sorts the words of a command line into a command's options and paths. It does not look into their values.</summary>
internal static class ArgumentParser
{
    /// <exception cref="UsageException">An option is unknown, lacks its value or is repeated.</exception>
    public static Arguments Parse(ToolCommand command, string[] args)
    {
        ToolOption[] options = [.. command.Options, .. CommonOptions.For(command)];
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
                arguments.Set(options[k], ValuesOf(options[k], given));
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

    // The text of a model may itself look like an option, as in -e "-h=3".
    private static List<string> AttachModelTexts(string[] args)
    {
        var attached = new List<string>();
        for (int k = 0; k < args.Length; k++)
        {
            if (k > 0 && attached[^1] == "-e" && args[k] is ['-', not '-', ..])
                attached[^1] = "-e=" + args[k];
            else
                attached.Add(args[k]);
        }

        return attached;
    }

    private static UsageException NoSuchOption(ToolCommand command, ToolOption[] options, string text)
    {
        string name = text.Split('=')[0];
        string message = $"{command.Name} has no option '{name}'.";
        string[] owners =
            [.. CommandTable.All.Where(other => other.Options.Any(o => name == o.Name || name == o.Alias)).Select(other => other.Name)];
        if (owners.Length > 0)
            return new UsageException(message, $"It belongs to {Words.List(owners)}.");
        if (Spelling.Nearest(name, options.Select(option => option.Name)) is { } nearest)
            return new UsageException(message, $"Did you mean '{nearest}'?");
        return new UsageException(message, $"See exprsolve {command.Name} --help.");
    }

    private static List<string> ValuesOf(ToolOption option, OptionResult given)
    {
        if (option.Value is not null && given.Tokens.Count < given.IdentifierTokenCount)
            throw new UsageException($"{option.Name} needs a value.", $"Write {option.Alias ?? option.Name} {option.Value}.");
        if (given.Tokens.Count > 1 && !option.Repeats)
            throw new UsageException($"{option.Name} is given more than once.", "Keep one.");
        var texts = new List<string>();
        foreach (var token in given.Tokens)
            texts.Add(option.Alias == "-o" && token.Value == "/dev/stdout" ? "-" : token.Value);
        return texts;
    }
}
