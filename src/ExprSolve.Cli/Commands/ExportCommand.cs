using ExprSolve.Cli.Hosting;
using ExprSolve.Cli.Reports;
using ExprSolve.Solvers;
using ExprSolve.Solvers.Exporting;
using ExprSolve.Solvers.Exporting.Writers;

namespace ExprSolve.Cli.Commands;

internal sealed class ExportCommand : ToolCommand
{
    // The words that mark an exported file come within this many characters, in Python after the docstring.
    private const int HeadLength = 2_000;

    private static readonly ToolOption To = new("--to", "LANGUAGE", "c, csharp or python; by default, as the output's extension says.");
    private static readonly ToolOption Output = new("--output", "FILE", "Where to write; by default, standard output.") { Alias = "-o" };
    private static readonly ToolOption CodeName =
        new("--name", "NAME", $"The prefix in C, and the class in C#; by default, {ExportOptions.DefaultName}.");

    private static readonly ToolOption Namespace = new("--namespace", "NAME", "The namespace of the class in C#; by default, none.");
    private static readonly ToolOption Show = DerivedOptions.Show with { Description = "Also compute a let or a param in the code." };

    public override string Name => "export";

    public override string Summary => "Write the model, its derivatives and a solver as C, C# or Python.";

    public override ToolOption[] Options => [To, Output, CodeName, Namespace, Show];

    public override string[] Examples =>
        ["export diode.nle --to c -o diode.c --name diode", "export reactor.nle --to python -o reactor.py --show conversion"];

    public override ExitCode Run(Invocation run)
    {
        string? path = run.Arguments.Text(Output);
        ExportLanguage language = LanguageOf(run.Arguments.Text(To), path);
        ExportOptions names = ReadNames(run.Arguments, language);
        Model model = run.LoadModel();
        ExportedCode code = Export(run, model, language, names);
        if (path is not null && IsOtherWork(path))
        {
            throw new UsageException(
                $"'{path}' was not written by export.", "Choose another name, or delete that file first.", UsageException.CannotWrite);
        }

        if (path is not null || !run.WantsJson)
            run.Files.Write(path ?? "-", writer => writer.Write(code.Text));
        if (run.WantsJson)
        {
            run.Reporter.WriteJson("exported", json => json.Text(path is null ? "text" : "output", path ?? code.Text)
                .Whole("unknowns", model.Unknowns.Count).Whole("relations", model.Relations.Count)
                .Flag("hasSolver", code.HasSolver).Texts("notes", code.Notes));
        }
        else if (path is not (null or "-"))
        {
            run.Out.Line(
                $"Wrote {path}: {Words.Count(model.Unknowns.Count, "unknown")}, {Words.Count(model.Relations.Count, "relation")}.");
            foreach (string note in code.Notes)
                run.Out.Line(note);
        }

        return ExitCode.Succeeded;
    }

    private static ExportOptions ReadNames(Arguments arguments, ExportLanguage language)
    {
        string name = arguments.Text(CodeName) ?? ExportOptions.DefaultName;
        var names = new ExportOptions { Name = name, Namespace = arguments.Text(Namespace) };
        if (NameRules.ObjectionToName(names.Name, language) is { } badName)
            throw new UsageException($"{CodeName.Name}: {badName}");
        if (NameRules.ObjectionToNamespace(names.Namespace) is { } badNamespace)
            throw new UsageException($"{Namespace.Name}: {badNamespace}");
        if (names.Namespace is not null && language != ExportLanguage.CSharp)
            throw new UsageException($"{Namespace.Name} applies only to C#.", $"In C, {CodeName.Name} keeps models apart.");
        return names;
    }

    private static ExportedCode Export(Invocation run, Model model, ExportLanguage language, ExportOptions names)
    {
        using var progress = new ProgressLine(run.Terminal);
        ExportOptions options = names with
        {
            Show = DerivedOptions.Apply(run.SolverOptions, run.Arguments, model).Show,
            Solver = run.SolverOptions with { Progress = progress.For<SolveProgress>(SolutionReport.Describe) },
            Start = model.Unknowns.Zip(run.Starts.ToPoint(model)).Where(start => !double.IsNaN(start.Second)).ToDictionary(),
        };
        return run.Clock.Time(Phase.Compile, () => model.Export(language, options, run.Cancellation));
    }

    // An export lies among the user's own sources, so a slip of the name could replace one of those.
    private static bool IsOtherWork(string path)
    {
        if (path == "-" || !File.Exists(path))
            return false;
        try
        {
            FileSystemInfo file = File.ResolveLinkTarget(path, returnFinalTarget: true) ?? new FileInfo(path);
            if (file is not FileInfo { Exists: true, Length: > 0 })
                return false;
            using var reader = new StreamReader(path);
            char[] head = new char[HeadLength];
            return !head.AsSpan(0, reader.ReadBlock(head)).Contains(SourceWriter.Origin, StringComparison.Ordinal);
        }
        catch (Exception unreadable) when (unreadable is IOException or UnauthorizedAccessException)
        {
            return true;
        }
    }

    private static ExportLanguage LanguageOf(string? name, string? path)
    {
        string extension = Path.GetExtension(path ?? "").ToLowerInvariant();
        if (extension == ".nle" || ConvertCommand.IsForeign(path ?? ""))
            throw new UsageException($"export writes source code, and '{path}' is the name of a model.", "End it in .c, .cs or .py.");
        ExportLanguage language = LanguageNamed(name?.ToLowerInvariant() ?? extension) ?? throw new UsageException(
            name is null ? $"export needs {To.Name}." : $"export cannot write '{name}'.", "Choose c, csharp or python.");
        return (LanguageNamed(extension) ?? language) == language
            ? language
            : throw new UsageException($"'{path}' is the name of a file in another language than {name}.", "Change one of the two.");
    }

    private static ExportLanguage? LanguageNamed(string word) => word switch
    {
        "c" or ".c" => ExportLanguage.C,
        "csharp" or "c#" or ".cs" => ExportLanguage.CSharp,
        "python" or ".py" => ExportLanguage.Python,
        _ => null,
    };
}
