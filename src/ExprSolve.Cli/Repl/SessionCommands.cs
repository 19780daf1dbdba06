using System.Globalization;
using ExprSolve.Cli.Commands;
using ExprSolve.Cli.Hosting;
using ExprSolve.Cli.Reports;
using ExprSolve.Solvers;
using ExprSolve.Syntax;

namespace ExprSolve.Cli.Repl;

/// <summary>The entries that start with a colon.</summary>
internal sealed class SessionCommands(Session session)
{
    private const int MostRowsOnATerminal = 40;

    private readonly DerivativeCommands _derivatives = new(session);
    private string _method = "auto";

    public static (string Name, string Arguments, string Summary)[] All { get; } =
    [
        ("solve", "[NAME=START…]", "Find one solution, or the best fit."),
        ("roots", "", "Find every solution in the bounds, with proof."),
        ("check", "", "Look for missing equations and other faults."),
        ("sweep", "NAME=FIRST:LAST:COUNT", "Solve for many values of a param, as CSV."),
        ("follow", "NAME=FROM:TO", "Follow a solution round its folds, as CSV."),
        ("compare", "", "Run the methods side by side."),
        ("plot", "[EXPR] [NAME=FROM:TO…]", "Draw the model or an expression, as SVG."),
        ("diff", "EXPR by x[, y]", "Differentiate an expression or a label."),
        ("jacobian", "[EXPR]", "Show first derivatives."),
        ("hessian", "[EXPR]", "Show second derivatives."),
        ("list", "", "Show the working model."),
        ("drop", "NAME|LABEL|LINE…", "Remove declarations or relations."),
        ("undo", "", "Take back the last change of the model."),
        ("reset", "", "Start an empty model."),
        ("load", "FILE", "Replace the working model by a file's."),
        ("save", "[FILE] [--force]", "Write the working model as .nle."),
        ("method", "[NAME]", "Show or choose the method."),
        ("clear", "", "Clear the screen."),
        ("help", "[COMMAND]", "Show this, or the options of a command."),
        ("quit", "", "Leave, as Ctrl+D does."),
    ];

    public static IEnumerable<string> Names => All.Select(command => command.Name);

    private Page Out => session.Terminal.Out;

    private Workspace Workspace => session.Workspace;

    /// <summary>Splits at spaces, except inside quotes and square brackets.</summary>
    public static List<string> WordsOf(string text, bool splitsAtCommas = false)
    {
        List<string> words = [""];
        char closer = default;
        foreach (char c in text)
        {
            bool isQuote = closer == default ? c is '"' or '\'' : c == closer && c != ']';
            closer = c switch
            {
                _ when c == closer => default,
                _ when closer != default => closer,
                '[' => ']',
                _ => isQuote ? c : default,
            };
            if (closer == default && (char.IsWhiteSpace(c) || (splitsAtCommas && c == ',')))
                words.Add("");
            else if (!isQuote)
                words[^1] += c;
        }

        return words.FindAll(word => word.Length > 0);
    }

    public ExitCode Run(string entry)
    {
        string typed = string.Concat(entry[1..].TakeWhile(c => !char.IsWhiteSpace(c))), rest = entry[(1 + typed.Length)..].Trim();
        string name = Resolve(typed);
        if (rest.StartsWith('#'))
            rest = "";
        if (rest.Length > 0 && name is "list" or "undo" or "reset" or "clear" or "quit")
            throw new UsageException($":{name} takes no arguments.", $"Type :{name} alone.");
        if (ToolCommandFor(name) is { } command)
            return RunOnModel(command, WordsOf(rest));

        Action<string> run = name switch
        {
            "diff" => _derivatives.Diff,
            "jacobian" => _derivatives.Jacobian,
            "hessian" => _derivatives.Hessian,
            "list" => _ => List(),
            "drop" => Drop,
            "undo" => _ => Undo(),
            "reset" => _ => Reset(),
            "load" => session.Files.Load,
            "save" => session.Files.Save,
            "method" => Method,
            "clear" => _ => Clear(),
            "help" => ShowHelp,
            _ => _ => session.HasEnded = true,
        };
        run(rest);
        return ExitCode.Succeeded;
    }

    private static string Resolve(string typed) => typed switch
    {
        "q" or "exit" => "quit",
        "h" or "?" or "" => "help",
        _ when Names.Contains(typed) => typed,
        _ => throw new UsageException(
            $"There is no command ':{typed}'.",
            Spelling.Nearest(typed, Names) is { } nearest ? $"Did you mean ':{nearest}'?" : ":help lists them."),
    };

    private static ToolCommand? ToolCommandFor(string name) =>
        name == "diff" ? null : Array.Find(CommandTable.All, command => command.Name == name);

    /// <summary>Runs one of the tool's commands with the working model as its text.</summary>
    private ExitCode RunOnModel(ToolCommand command, List<string> words)
    {
        // The space in T=20 [degC] does not end a value.
        for (int k = words.Count - 1; k > 0; k--)
        {
            if (words[k][0] != '[' || !words[k - 1].Contains('='))
                continue;
            words[k - 1] += " " + words[k];
            words.RemoveAt(k);
        }

        Arguments arguments = ArgumentParser.Parse(command, [.. words]);
        if (arguments.Has(CommonOptions.Help))
        {
            ShowHelp(command.Name);
            return ExitCode.Succeeded;
        }

        string text = command is PlotCommand ? ReplPlots.Prepare(arguments, Workspace, session.Cancellation) : Workspace.Text;
        if (arguments.Paths.Find(word => !word.Contains('=')) is not null || arguments.Has(CommonOptions.Expression))
        {
            throw new UsageException(
                $":{command.Name} works on the working model.", $"Type the equations or :load a file first; see :help {command.Name}.");
        }

        if (text == Workspace.Text && Workspace.Bind(session.Cancellation).Relations.Count == 0)
            throw new UsageException("The model has no relations yet.", "Type one, such as x^2 = 2.");

        // A bare NAME=VALUE is what the command is most often given.
        foreach (string assignment in arguments.Paths)
            arguments.Supply(command.Name is "sweep" or "follow" ? SweepAxes.Vary : CommonOptions.Start, assignment);
        arguments.Paths.Clear();
        if (!arguments.Has(CommonOptions.Method) && command.Name is "solve" or "sweep" or "follow")
            arguments.Supply(CommonOptions.Method, _method);

        var source = new ModelSource(null, text) { Folder = Workspace.Folder };
        var run = new Invocation(new Reporter(session.Terminal, arguments.Has(CommonOptions.Json)), arguments, [source])
        {
            ReportsWarnings = false,
            MostRows = session.IsInteractive ? MostRowsOnATerminal : int.MaxValue,
        };
        if (Workspace.File is { } file)
            run.Files.Protect(file);
        ExitCode exit = command.Run(run);
        if (run.Result is { IsSuccess: true } result && run.Loader.Last is { } solved)
        {
            Dictionary<string, double> solution = result.Unknowns.Zip(result.Best).ToDictionary();
            foreach (Assignment given in arguments.Assignments(CommonOptions.Fix))
                solution[given.Name] = given.ValueIn(solved.Bound);
            bool isOfAnotherModel = arguments.Has(CommonOptions.Set) || CommonOptions.ReadRoles(arguments) is not null;
            session.Keep(Workspace with { Solution = solution, UnitsOfSolution = solved.Bound.Units, IsStale = isOfAnotherModel });
        }

        return exit;
    }

    private void List()
    {
        string[] lines = Workspace.Text.Split('\n')[..^1];
        if (lines.Length == 0)
            session.Acknowledge("The model is empty.");
        foreach ((int k, string line) in lines.Index())
            Out.Write(Words.Whole(k + 1).PadLeft(Words.Whole(lines.Length).Length + 2), Tint.Faint).Line(("  " + line).TrimEnd());
    }

    private void Drop(string targets)
    {
        List<string> words = WordsOf(targets, splitsAtCommas: true);
        if (words.Count == 0)
            throw new UsageException(":drop needs a name, a label or a line number.", ":list shows them.");
        string[] names = [.. words.Where(word => !int.TryParse(word, CultureInfo.InvariantCulture, out _))];
        SyntaxTree model = SyntaxTree.Parse(Workspace.Text);
        string[] known = [.. model.Statements.SelectMany(StatementNames.NamesAndLabels)];
        if (names.FirstOrDefault(name => !known.Contains(name)) is { } missing)
        {
            throw new UsageException(
                $"Nothing is declared or labelled '{missing}'.",
                Spelling.Nearest(missing, known) is { } nearest && missing.Length > 1
                    ? $"Did you mean '{nearest}'?"
                    : "Drop a relation by its line in :list.");
        }

        model = ModelText.RemoveLines(model, words.Except(names).Select(word => int.Parse(word, CultureInfo.InvariantCulture)));
        Workspace next = Workspace with { Text = ModelText.Remove(model, names, names).Text, IsStale = true };
        List<string> freed = [.. next.Bind(session.Cancellation).Unknowns.Except(Workspace.Bind(session.Cancellation).Unknowns)];
        session.Keep(next);
        if (freed.Count > 0)
            session.Note($"The model still uses {Words.List(freed)}, now as {(freed.Count == 1 ? "an unknown" : "unknowns")}.");
    }

    private void Undo()
    {
        session.Undo();
        session.Acknowledge($"Undone; the model has {Words.Count(Workspace.Text.Count('\n'), "line")}.");
    }

    private void Reset()
    {
        session.Keep(new Workspace(Workspace.Folder));
        session.Acknowledge("The model is empty; :undo brings it back.");
    }

    private void Clear()
    {
        if (session.Terminal.ObeysEscapes)
            Out.Write("\e[H\e[2J");
        if (Workspace.Text.Length > 0)
            session.Acknowledge("The model is kept; :reset empties it.");
    }

    private void Method(string name)
    {
        if (name.Length == 0)
            Out.Line(_method);
        else
            _method = MethodTable.NameOf(CommonOptions.MethodNamed(name));
        session.Acknowledge(name.Length == 0 ? $"The methods are {Words.List(MethodTable.Names)}." : $":solve now uses {_method}.");
    }

    private void ShowHelp(string topic)
    {
        string? name = topic.Length == 0 ? null : Resolve(topic.TrimStart(':'));
        if (name is null)
        {
            var entries = new Columns();
            entries.Add("2*sin(pi/8)", "An expression prints its value, which ans then holds.");
            entries.Add("3 [ft] + 2 [m] in [cm]", "A unit goes in brackets, and \"in\" asks for another.");
            entries.Add("r = 2", "With no unknown on the right, this sets a param.");
            entries.Add("f(x) = x^2", "With no f yet, this defines a function.");
            entries.Add("area: pi*x^2 = r", "Any other relation or declaration joins the model.");
            entries.Add("minimize x + 1/x", "So does an objective, or one to maximize. :solve then optimises.");
            entries.WriteTo(Out);
            Out.Line().Line("Defining a name or a label again replaces it. After :solve, expressions use the");
            Out.Line("solution. Tab completes, and Ctrl+C stops a command.").Line();
        }

        var commands = new Columns();
        foreach ((string own, string arguments, string summary) in All.Where(command => name is null || command.Name == name))
            commands.Add($":{own} {arguments}".TrimEnd(), summary);
        commands.WriteTo(Out);
        if (name is not null && ToolCommandFor(name) is { } tool)
        {
            Help.WriteOptions(Out, "Options:",
                [.. tool.Options, .. CommonOptions.All.Except([CommonOptions.Expression, CommonOptions.Help])]);
        }
    }
}
