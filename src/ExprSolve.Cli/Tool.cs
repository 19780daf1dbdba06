using ExprSolve.Cli.Commands;
using ExprSolve.Cli.Hosting;
using ExprSolve.Syntax;

namespace ExprSolve.Cli;

/// <summary>The tool from its arguments to its exit code. No exception leaves it.</summary>
internal static class Tool
{
    /// <summary>In the order of the help.</summary>
    public static ToolCommand[] Commands =>
    [
        new SolveCommand(),
        new RootsCommand(),
        new CheckCommand(),
        new EvalCommand(),
        new DiffCommand(),
        new SweepCommand(),
        new CompareCommand(),
        new PlotCommand(),
        new ConvertCommand(),
    ];

    public static string Version => typeof(Tool).Assembly.GetName().Version!.ToString(3);

    public static int Run(string[] args, Terminal terminal)
    {
        var run = new Invocation(terminal, wantsJson: Array.IndexOf(args, CommonOptions.Json.Name) >= 0);
        try
        {
            ExitCode exit = Dispatch(args, run);
            terminal.Out.Writer.Flush();
            return (int)exit;
        }
        catch (OutputException closed) when (closed.ReaderLeft)
        {
            return (int)ExitCode.Failed;
        }
        catch (Exception problem)
        {
            return (int)run.Fail(problem);
        }
    }

    private static ExitCode Dispatch(string[] args, Invocation run)
    {
        switch (args)
        {
            case []:
                return Repl.ReplLoop.Run(run.Terminal);
            case ["--version", ..]:
                return Show(run, "version", page => page.Line(Version));
            case ["help", string name, ..] when !name.StartsWith('-'):
                return Show(run, "help", page => Help.Write(page, Find(name)));
            case ["help" or "--help" or "-h" or "-?", ..]:
                return Show(run, "help", Help.Write);
        }

        // Options may also come before the command, if they take no value.
        int position = Array.FindIndex(args, arg => arg != CommonOptions.Json.Name);
        ToolCommand command = Find(args[Math.Max(position, 0)]);
        var arguments = Arguments.Parse(command, [.. args[..position], .. args[(position + 1)..]]);
        if (arguments.Has(CommonOptions.Help))
            return Show(run, "help", page => Help.Write(page, command));
        run.Begin(command, arguments, ModelSource.ListFrom(arguments, command));
        return command.Run(run);
    }

    private static ExitCode Show(Invocation run, string field, Action<Reports.Page> write)
    {
        var text = new StringWriter();
        write(run.WantsJson ? new Reports.Page(text) : run.Out);
        if (run.WantsJson)
            run.WriteJson("ok", json => json.Text(field, text.ToString().TrimEnd()));
        return ExitCode.Succeeded;
    }

    private static ToolCommand Find(string name) => Array.Find(Commands, command => command.Name == name) ?? throw NoSuchCommand(name);

    private static UsageException NoSuchCommand(string name)
    {
        if (name.StartsWith('-'))
            return new($"A command must come before '{name}'.", $"For example: exprsolve solve {name} …; see exprsolve --help.");
        string cure = Spelling.Nearest(name, Commands.Select(command => command.Name)) is { } nearest ? $"Did you mean '{nearest}'?"
            : File.Exists(name) ? $"To solve that file: exprsolve solve {name}"
            : name.Contains('=') ? $"To solve that text: exprsolve solve -e \"{name}\""
            : $"The commands are {Reports.Words.List(Commands.Select(command => command.Name), most: 20)}.";
        return new($"There is no command '{name}'.", cure);
    }
}
