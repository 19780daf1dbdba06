using ExprSolve.Cli.Hosting;
using ExprSolve.Cli.Reports;
using ExprSolve.Syntax;

namespace ExprSolve.Cli.Commands;

/// <summary>The tool's commands.</summary>
internal static class CommandTable
{
    /// <summary>In the order of the help.</summary>
    public static ToolCommand[] All =>
    [
        new SolveCommand(),
        new RootsCommand(),
        new CheckCommand(),
        new EvalCommand(),
        new DiffCommand(),
        new SweepCommand(),
        new FollowCommand(),
        new CompareCommand(),
        new PlotCommand(),
        new ConvertCommand(),
        new ExportCommand(),
        new WorkbenchCommand(),
        new LspCommand(),
    ];

    /// <exception cref="UsageException">There is no such command.</exception>
    public static ToolCommand Find(string name) => Array.Find(All, command => command.Name == name) ?? throw NoSuchCommand(name);

    private static UsageException NoSuchCommand(string name) => name.StartsWith('-')
        ? new($"A command must come before '{name}'.", $"For example: exprsolve solve {name} …; see exprsolve --help.")
        : new($"There is no command '{name}'.", CureFor(name));

    private static string CureFor(string name)
    {
        string[] names = [.. All.Select(command => command.Name)];
        if (Spelling.Nearest(name, names) is { } nearest)
            return $"Did you mean '{nearest}'?";
        if (File.Exists(name))
            return $"To solve that file: exprsolve solve {name}";
        if (name.Contains('='))
            return $"To solve that text: exprsolve solve -e \"{name}\"";
        return $"The commands are {Words.List(names, most: names.Length)}.";
    }
}
