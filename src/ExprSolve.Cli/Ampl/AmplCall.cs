using ExprSolve.Binding;
using ExprSolve.Cli.Commands;
using ExprSolve.Cli.Hosting;
using ExprSolve.Cli.Reports;
using ExprSolve.Formats;
using ExprSolve.Formats.Nl;
using ExprSolve.Solvers;

namespace ExprSolve.Cli.Ampl;

/// <summary>
/// One call under AMPL's solver protocol (D. M. Gay, "Hooking Your Solver to AMPL"): it reads STUB.nl and writes STUB.sol. Callers take
/// any exit code but 0 for a crash and then read nothing, so every outcome that can be told in that file exits with 0.
/// </summary>
internal sealed class AmplCall(string[] args, Reporter reporter)
{
    private const string Flag = "-AMPL";

    // What older versions of Pyomo and JuMP pass, before the stub.
    private const string OldFlag = "-s";

    private Terminal Terminal => reporter.Terminal;

    /// <summary>Whether the arguments are such a call. Further on in one of the tool's commands, the flag may be a model's text.</summary>
    public static bool IsMeant(string[] args) => args is [OldFlag, ..] or [_, Flag, ..]
        || (Array.IndexOf(args, Flag) >= 0 && !Array.Exists(CommandTable.All, command => command.Name == args[0]));

    public ExitCode Run()
    {
        string[] words = [.. args.Where(arg => arg is not (Flag or OldFlag))];
        if (words.Length == 0)
            throw new UsageException($"{Flag} needs the stub of an .nl file.", $"Write: exprsolve STUB {Flag}");
        string path = Find(words[0]);

        AmplOptions? options = null;
        var layout = new NlLayout();
        AmplAnswer answer;
        try
        {
            options = AmplOptions.Parse([Terminal.Variable(AmplOptions.Variable), string.Join(' ', words[1..])]);
            layout = new NlLayout(options.ObjectiveNumber);
            answer = Solve(path, options, layout);
        }
        catch (Exception problem) when (problem is not OutputException)
        {
            answer = AmplAnswer.OfFault(problem);
        }

        // Even a refusal must give the model's sizes, which callers check.
        NlHeader? header = layout.Header ?? ModelFile.TryReadNlHeader(path);
        int objective = layout.ObjectiveNumber is > 0 and int number && number <= header?.ObjectiveCount ? number - 1 : 0;
        var files = new OutputFiles(Terminal, wantsJson: false);
        files.Protect(path);
        files.Write(Path.ChangeExtension(path, ".sol"), writer => SolFile.Write(writer, header, objective, answer));
        if (options?.Output != OutputLevel.Nothing)
            Terminal.Out.Line(string.Join('\n', SolFile.MessageLines(answer)));
        return ExitCode.Succeeded;
    }

    private static string Find(string stub)
    {
        const string Extension = ".nl";
        bool isWhole = stub.EndsWith(Extension, StringComparison.OrdinalIgnoreCase) && !File.Exists(stub + Extension);
        string path = isWhole ? stub : stub + Extension;
        return File.Exists(path)
            ? path
            : throw new UsageException($"There is no file '{path}'.", $"{Flag} takes an .nl file.", UsageException.CannotRead);
    }

    private AmplAnswer Solve(string path, AmplOptions options, NlLayout layout)
    {
        CancellationToken cancellation = Terminal.Interrupts.BeginJob();
        var reading = new ParseOptions { CancellationToken = cancellation };
        BoundModel bound = ModelFile.Load(path, null, reading, out IReadOnlyList<Diagnostic> diagnostics, layout)
            ?? throw new ModelException(diagnostics);
        int objectives = layout.Header!.ObjectiveCount;
        if (options.ObjectiveNumber is { } number && number > Math.Max(objectives, 1))
            throw new UsageException($"objno is {Words.Whole(number)}, but the model has {Words.Count(objectives, "objective")}.");
        if (options.Output != OutputLevel.Nothing)
            reporter.Report(diagnostics.Select(Notice.Of));

        var model = new Model(bound, diagnostics);
        SolverOptions steering = options.Output == OutputLevel.Trace
            ? options.Solver with { Trace = new TraceReport(Terminal.Error).Write }
            : options.Solver;
        SolveResult result = model.Solve(steering, cancellation);
        if (options.Output >= OutputLevel.Report)
            new SolutionReport(model, result).WriteTo(Terminal.Out);
        return AmplAnswer.Of(model, layout, result);
    }
}
