using ExprSolve.Binding;
using ExprSolve.Cli.Hosting;
using ExprSolve.Cli.Reports;
using ExprSolve.Solvers;
using ExprSolve.Solvers.Sweeps.Curves;

namespace ExprSolve.Cli.Commands;

internal sealed class FollowCommand : ToolCommand
{
    private static readonly ToolOption MaxStep =
        new("--max-step", "SHARE", "The longest step along a curve, as a share of the range; by default 0.03.");

    private static readonly ToolOption MaxPoints = new("--max-points", "N", "Stop a curve after this many points; by default 10000.");

    private static readonly ToolOption Vary = SweepAxes.Vary with { Value = "NAME=FROM:TO", Description = "The param, and its range." };
    private static readonly ToolOption Output = new("--output", "FILE.csv", "Write the CSV here once it is whole.") { Alias = "-o" };

    /// <summary>The options that limit the steps and the points.</summary>
    public static ToolOption[] Limits => [MaxStep, MaxPoints];

    public override string Name => "follow";

    public override string Summary => "Follow a solution as a param varies, round its folds, as CSV.";

    public override ToolOption[] Options => [Vary, Output, DerivedOptions.Show, .. Limits, MethodOptions.Option];

    public override string[] Examples =>
    [
        "follow -e \"param p = 0; x^3 - x = p\" --vary p=-1:1",
        "follow reactor.nle --vary Tcool=290:310 --show conversion -o curve.csv",
    ];

    /// <summary>Follows the curve that the run's options describe.</summary>
    public static SolutionCurve Follow(Invocation run, Model model)
    {
        (string name, double from, double to) = ReadRange(run.Arguments, model.Bound);
        if (CurveFollower.Objection(model.Bound, name) is { } objection)
            throw new UsageException(objection);
        using var line = new ProgressLine(run.Terminal);
        SolverOptions solver = MethodOptions.Apply(run.SolverOptions, run.Arguments.Texts(MethodOptions.Option));
        var options = new FollowOptions
        {
            Solver = DerivedOptions.Apply(solver, run.Arguments, model),
            Start = Assignment.ByName(run.Starts.Assignments, model.Bound),
            Progress = line.For<CurvePoint>(point => $"at {name} = {Words.Number(point.ParameterValue, 6)}"),
        };
        options = options with
        {
            MaxStep = run.Arguments.Number(MaxStep, value => value is >= 1e-6 and <= 1, "a share from 1e-6 to 1") ?? options.MaxStep,
            MaxPoints = run.Arguments.Whole(MaxPoints, 1) ?? options.MaxPoints,
        };
        run.Compile(model);
        return run.Clock.Time(Phase.Solve, () => model.Follow(name, from, to, options, run.Cancellation));
    }

    public override ExitCode Run(Invocation run)
    {
        string? path = run.Arguments.Text(Output);
        if (path is not null && SweepCommand.NamesModel(path))
            throw new UsageException($"follow writes CSV, so '{path}' would be misread.", $"Try -o {Path.ChangeExtension(path, ".csv")}");
        Model model = run.LoadModel();
        SolutionCurve curve = Follow(run, model);
        var report = new CurveReport(model.Bound, curve);
        string? keptAs = null;
        if (curve.Points.Count > 0 && (path is not null || !run.WantsJson))
            keptAs = WriteCsv(run, path ?? "-", report, isWhole: curve.End != CurveEnd.Limit);
        if (run.WantsJson)
            run.Reporter.WriteJson(report.Status, json => report.WriteTo(json, withPoints: path is null));
        run.Out.Writer.Flush();
        if (!run.WantsJson)
            report.Summarise(run.Terminal.Error);
        if (keptAs is not null)
            run.Terminal.Error.Line($"The points so far are in '{keptAs}'.", Tint.Warning);
        return curve.IsComplete ? ExitCode.Succeeded : ExitCode.Failed;
    }

    /// <summary>A curve that was stopped leaves the file as it was. Gives the path at which its points were kept instead.</summary>
    private static string? WriteCsv(Invocation run, string path, CurveReport report, bool isWhole)
    {
        try
        {
            run.Files.Write(path, writer =>
            {
                report.WriteCsv(writer);
                if (!isWhole)
                    throw new UnfinishedException();
            });
            return null;
        }
        catch (UnfinishedException unfinished)
        {
            return unfinished.KeptAs;
        }
    }

    private static (string Name, double From, double To) ReadRange(Arguments arguments, BoundModel model)
    {
        if (arguments.Texts(Vary) is not [string text])
            throw new UsageException("A curve needs exactly one --vary.", "For example: --vary p=0:1. Use --set for other params.");
        (string name, string ends) = Arguments.Split(Vary, text);
        return GivenValue.ReadAll(ends.Split(':'), Vary, name, model) is [double from, double to] && double.IsNormal(to - from)
            ? (name, from, to)
            : throw new UsageException(
                $"{Vary.Name} {name}: '{ends}' is not a range.", "Write two different ends, as in 0:1. The curve chooses its own steps.");
    }
}
