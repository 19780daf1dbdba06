using ExprSolve.Cli.Hosting;
using ExprSolve.Cli.Reports;
using ExprSolve.Solvers;
using ExprSolve.Solvers.Exporting;

namespace ExprSolve.Cli.Commands;

internal sealed class ExportCommand : ToolCommand
{
    private static readonly ToolOption To = new("--to", "LANGUAGE", "c, csharp or python; by default, as the output's extension says.");
    private static readonly ToolOption Output = new("--output", "FILE", "Where to write; by default, standard output.") { Alias = "-o" };
    private static readonly ToolOption CodeName = new("--name", "NAME", "The prefix in C, and the class in C#; by default, model.");
    private static readonly ToolOption Show = DerivedOptions.Show with { Description = "Also compute a let or a param in the code." };

    public override string Name => "export";

    public override string Summary => "Write the model, its derivatives and a solver as C, C# or Python.";

    public override ToolOption[] Options => [To, Output, CodeName, Show];

    public override string[] Examples =>
        ["export diode.nle --to c -o diode.c --name diode", "export reactor.nle --to python -o reactor.py --show conversion"];

    public override ExitCode Run(Invocation run)
    {
        string? path = run.Arguments.Text(Output);
        ExportLanguage language = LanguageOf(run.Arguments.Text(To), path);
        Model model = run.LoadModel();
        ExportedCode code = Export(run, model, language);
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

    private static ExportedCode Export(Invocation run, Model model, ExportLanguage language)
    {
        using var progress = new ProgressLine(run.Terminal);
        var options = new ExportOptions
        {
            Name = run.Arguments.Text(CodeName) ?? "model",
            Show = DerivedOptions.Apply(run.SolverOptions, run.Arguments, model).Show,
            SolverOptions = run.SolverOptions with { Progress = progress.For<SolveProgress>(SolutionReport.Describe) },
            Starts = run.Starts.ToPoint(model),
        };
        try
        {
            return run.Clock.Time(Phase.Compile, () => model.Export(language, options, run.Cancellation));
        }
        catch (ExportNameException refusal)
        {
            throw new UsageException($"{CodeName.Name}: {refusal.Message}");
        }
    }

    private static ExportLanguage LanguageOf(string? name, string? path)
    {
        string extension = Path.GetExtension(path ?? "").ToLowerInvariant();
        if (extension == ".nle" || ConvertCommand.IsForeign(path ?? ""))
            throw new UsageException($"export writes source code, and '{path}' is the name of a model.", "End it in .c, .cs or .py.");
        return (name?.ToLowerInvariant() ?? extension) switch
        {
            "c" or ".c" => ExportLanguage.C,
            "csharp" or "c#" or ".cs" => ExportLanguage.CSharp,
            "python" or ".py" => ExportLanguage.Python,
            _ => throw new UsageException(
                name is null ? $"export needs {To.Name}." : $"export cannot write '{name}'.", "Choose c, csharp or python."),
        };
    }
}
