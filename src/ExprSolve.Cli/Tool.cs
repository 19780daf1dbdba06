using ExprSolve.Cli.Ampl;
using ExprSolve.Cli.Commands;
using ExprSolve.Cli.Hosting;
using ExprSolve.Cli.Repl;
using ExprSolve.Cli.Reports;

namespace ExprSolve.Cli;

/// <summary>The tool from its arguments to its exit code. No exception leaves it.</summary>
internal static class Tool
{
    public static int Run(string[] args, Terminal terminal)
    {
        var reporter = new Reporter(terminal, wantsJson: Array.IndexOf(args, CommonOptions.Json.Name) >= 0);
        try
        {
            ExitCode exit = Dispatch(args, reporter);
            terminal.Out.Writer.Flush();
            return (int)exit;
        }
        catch (OutputException closed) when (closed.ReaderLeft)
        {
            return (int)ExitCode.Failed;
        }
        catch (Exception problem)
        {
            return (int)reporter.Fail(problem);
        }
    }

    private static ExitCode Dispatch(string[] args, Reporter reporter)
    {
        switch (args)
        {
            case []:
                return ReplLoop.Run(reporter.Terminal);
            case ["--version", ..]:
                return Show(reporter, "version", page => page.Line(Product.Version));
            case ["-v", ..]:
                return Show(reporter, "version", page => page.Line(AmplAnswer.Signature));
            case ["-=", ..]:
                return Show(reporter, "help", AmplOptions.WriteList);
            case var _ when AmplCall.IsMeant(args):
                return new AmplCall(args, reporter).Run();
            case ["help", string name, ..] when !name.StartsWith('-'):
                return Show(reporter, "help", page => Help.Write(page, CommandTable.Find(name)));
            case ["help" or "--help" or "-h" or "-?", ..]:
                return Show(reporter, "help", Help.Write);
        }

        // Options may also come before the command, if they take no value.
        int position = Array.FindIndex(args, arg => arg != CommonOptions.Json.Name);
        ToolCommand command = CommandTable.Find(args[Math.Max(position, 0)]);
        Arguments arguments = ArgumentParser.Parse(command, [.. args[..position], .. args[(position + 1)..]]);
        if (arguments.Has(CommonOptions.Help))
            return Show(reporter, "help", page => Help.Write(page, command));
        reporter.StoppedStatus = command.StoppedStatus;
        return command.Run(new Invocation(reporter, arguments, ModelSource.ListFrom(arguments, command)));
    }

    private static ExitCode Show(Reporter reporter, string field, Action<Page> write)
    {
        var text = new StringWriter();
        write(reporter.WantsJson ? new Page(text) : reporter.Terminal.Out);
        if (reporter.WantsJson)
            reporter.WriteJson("ok", json => json.Text(field, text.ToString().TrimEnd()));
        return ExitCode.Succeeded;
    }
}
