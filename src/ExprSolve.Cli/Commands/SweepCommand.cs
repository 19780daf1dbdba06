using System.Globalization;
using ExprSolve.Binding;
using ExprSolve.Cli.Hosting;
using ExprSolve.Solvers;
using ExprSolve.Solvers.Sweeps;

namespace ExprSolve.Cli.Commands;

internal sealed class SweepCommand : ToolCommand
{
    private static readonly ToolOption Cases = new("--cases", "FILE.csv", "Solve once for each row; a column that names a param sets it.");
    private static readonly ToolOption Shard = new("--shard", "K/N", "Solve only the Kth of N consecutive parts, counted from 1.");
    private static readonly ToolOption Output = new("--output", "FILE.csv", "Write the CSV here once it is whole.") { Alias = "-o" };

    public override string Name => "sweep";

    public override string Summary => "Solve for many values of the params, as CSV.";

    public override ToolOption[] Options =>
        [SweepAxes.Vary, Cases, Shard, Output, DerivedOptions.Show, DerivedOptions.Sensitivity, MethodOptions.Option];

    public override string[] Examples =>
    [
        "sweep -e \"param p = 0; x^3 - x = p\" --vary p=-1:1:21",
        "sweep reactor.nle --vary Tcool=290:320:31 --vary flow=80,100 --show conversion -o grid.csv",
        "sweep reactor.nle --cases runs.csv --shard 2/8 -o part-2.csv",
    ];

    /// <summary>Checks the names of a sweep, and applies the run's options and starts.</summary>
    public static SweepPlan Plan(Invocation run, Model model, SweepCases cases, long skip = 0, long take = long.MaxValue)
    {
        foreach (string name in cases.Parameters.Where(name => model.Bound.UnknownNames.TryGetRange(name, out _, out _)))
            throw new UsageException(RoleMessages.CannotVary(model.Bound, name));
        Dictionary<string, double> starts = Assignment.ByName(run.Starts.Assignments, model.Bound);
        SolverOptions solver = MethodOptions.Apply(run.SolverOptions with { TimeLimit = null }, run.Arguments.Texts(MethodOptions.Option));
        var options =
            new SweepOptions { Solver = DerivedOptions.Apply(solver, run.Arguments, model), Start = starts, Skip = skip, Take = take };
        if (SweepPlan.Objection(model.Bound, cases) is { } objection)
            throw new UsageException(objection);
        return run.Clock.Time(Phase.Compile, () => new SweepPlan(model, cases, options));
    }

    /// <summary>Cancelled by Ctrl+C, and by the time limit counted from now.</summary>
    public static CancellationTokenSource StartClock(Invocation run)
    {
        var stop = CancellationTokenSource.CreateLinkedTokenSource(run.Cancellation);
        if (run.SolverOptions.TimeLimit is { TotalDays: < 40 } limit)
            stop.CancelAfter(limit);
        return stop;
    }

    public override ExitCode Run(Invocation run)
    {
        if (run.Arguments.Has(SweepAxes.Vary) == run.Arguments.Has(Cases))
            throw new UsageException("sweep needs either --vary or --cases.", "For example: --vary p=0:1:101, or --cases runs.csv.");
        if (run.Arguments.Text(Output) is { } name && NamesModel(name))
            throw new UsageException($"sweep writes CSV, so '{name}' would be misread.", $"Try -o {Path.ChangeExtension(name, ".csv")}");
        (long part, long parts) = ReadShard(run.Arguments.Text(Shard) ?? "1/1");
        Model model = run.LoadModel();
        SweepAxis[] axes = SweepAxes.Parse(run.Arguments.Texts(SweepAxes.Vary), model.Bound);
        CasesFile? file = run.Arguments.Text(Cases) is { } path ? run.Clock.Time(Phase.Parse, () => new CasesFile(run, path, model)) : null;
        Int128 total = file?.RowCount ?? Count(axes);
        long first = (long)(total * (part - 1) / parts), count = (long)(total * part / parts) - first;
        SweepPlan plan = Plan(run, model, file?.Cases ?? SweepCases.Grid(axes), first, count);

        using CancellationTokenSource stop = StartClock(run);
        var output = new SweepOutput(run, model.Bound, plan, file, count, stop.Token);
        if (run.Arguments.Text(Output) is { } target)
            output.WriteFile(target);
        else if (run.WantsJson)
            run.Reporter.WriteJson(output.WriteJson);
        else
            output.WriteCsv(run.Out.Writer);
        output.Summarise(toJson: run.WantsJson && run.Arguments.Has(Output));
        return output.IsComplete ? ExitCode.Succeeded : ExitCode.Failed;
    }

    public static bool NamesModel(string path) =>
        ConvertCommand.IsForeign(path) || path.EndsWith(".nle", StringComparison.OrdinalIgnoreCase);

    private static long Count(SweepAxis[] axes) => axes.Aggregate(1.0, (product, axis) => product * axis.Count) <= 1e15
        ? axes.Aggregate(1L, (product, axis) => product * axis.Count)
        : throw new UsageException("The grid has more than 1e15 rows.", "Give its axes fewer values.");

    private static (long Part, long Parts) ReadShard(string text) =>
        text.Split('/') is [string k, string n]
        && long.TryParse(k, CultureInfo.InvariantCulture, out long part) && long.TryParse(n, CultureInfo.InvariantCulture, out long parts)
        && part >= 1 && part <= parts
            ? (part, parts)
            : throw new UsageException($"{Shard.Name} needs K/N with K from 1 to N, not '{text}'.", "The first of eight parts is 1/8.");
}
