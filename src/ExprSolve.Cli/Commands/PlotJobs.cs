using ExprSolve.Cli.Hosting;
using ExprSolve.Cli.Plots;
using ExprSolve.Cli.Reports;
using ExprSolve.Solvers;
using ExprSolve.Solvers.Sweeps;

namespace ExprSolve.Cli.Commands;

/// <summary>Runs the solves behind each kind of plot but curves, for which there is <see cref="CurvesJob"/>.</summary>
internal static class PlotJobs
{
    public static readonly ToolOption Show =
        DerivedOptions.Show with { Description = "What a sweep or follow draws: an unknown, a let or a param." };
    public static readonly ToolOption Methods = Comparison.Methods with { Description = "The methods in a history or a profile." };
    public static readonly ToolOption Measure =
        new("--measure", "COST", "What a profile compares: iterations, evaluations (the default) or time.");

    public static bool HasFit(Model model) => model.Bound.Relations.Any(relation => relation.Kind == RelationKind.Fit);

    public static (Figure Figure, bool IsSuccess) DrawFit(Invocation run, Model model, string title) =>
        DrawFit(run, model, title, run.Loader.Options, run.Loader.Tables.Opened);

    /// <summary>The same for a model that was read with other options, and with these tables by name.</summary>
    public static (Figure Figure, bool IsSuccess) DrawFit(
        Invocation run, Model model, string title, ParseOptions options, IReadOnlyDictionary<string, Table> tables)
    {
        if (!HasFit(model))
            throw new UsageException("The model has no ~ relation to fit.", "Choose another --kind.");
        SolveResult result = SolveCommand.Solve(run, model, OptionsOf(run));
        if (!result.IsSuccess)
            new SolutionReport(model, result).WriteTo(run.Terminal.Error);
        var sampler = new FitSampler(model, [.. result.Best], options, tables, result.Fit);
        return (FitPlot.Draw(title, model.Bound, result, sampler.Sample()), result.IsSuccess);
    }

    public static (Figure Figure, bool IsSuccess) DrawSweep(Invocation run, Model model, string title)
    {
        IReadOnlyList<string> texts = run.Arguments.Texts(SweepAxes.Vary);
        if (texts.Count == 0)
            throw new UsageException("A plot of a sweep needs --vary.", "For example: --vary p=0:1:101");

        // The last axis of a grid runs fastest, so the one along the picture goes last and each line follows one branch.
        SweepAxis[] axes = SweepAxes.Parse([.. texts.Skip(1), texts[0]], model.Bound);
        if (axes.SkipLast(1).Aggregate(1.0, (lines, axis) => lines * axis.Count) > SweepPlot.MostLines)
        {
            throw new UsageException(
                $"A picture holds {SweepPlot.MostLines} lines.", "The first --vary runs along the axis; give the others fewer values.");
        }

        SweepPlan plan = SweepCommand.Plan(run, model, SweepCases.Grid(axes));
        IReadOnlyList<string> shown = run.Arguments.Texts(Show);
        List<string> quantities = shown.Count == 0
            ? [.. model.Unknowns, .. model.Bound.ObjectiveRow < 0 ? [] : (string[])[model.Bound.ObjectiveName]]
            : [.. shown.SelectMany(name => plan.AllNames(run.Cancellation).Where(own => IsPartOf(own, name))).Distinct()];
        RequireRoomFor(quantities);
        var plot = new SweepPlot(model.Bound, plan.Cases.Parameters, quantities);
        using CancellationTokenSource stop = SweepCommand.StartClock(run);
        long count = axes.Aggregate(1L, (rows, axis) => rows * axis.Count);
        bool isWhole = new SweepOutput(run, model.Bound, plan, null, count, stop.Token).Collect(plot.Add);
        return (plot.Draw(title, logarithmic: texts[0].Contains(":log", StringComparison.Ordinal)), isWhole && plot.Solved > 0);
    }

    public static (Figure Figure, bool IsSuccess) DrawFollow(Invocation run, Model model, string title)
    {
        SolutionCurve curve = FollowCommand.Follow(run, model);
        new CurveReport(model.Bound, curve).Summarise(run.Terminal.Error);
        IReadOnlyList<string> shown = run.Arguments.Texts(Show);
        List<string> quantities = shown.Count == 0
            ? FollowPlot.DefaultQuantities(curve, model.Unknowns)
            : [.. shown.SelectMany(name => curve.Names.Where(own => IsPartOf(own, name))).Distinct()];
        RequireRoomFor(quantities);
        return (FollowPlot.Draw(title, model.Bound, curve, quantities), curve.IsComplete);
    }

    public static Figure DrawHistory(Invocation run, Model model, string title)
    {
        SolveMethod[] methods = run.Arguments.Has(Methods) ? Comparison.Chosen(run.Arguments) : [run.SolverOptions.Method];
        var plot = new HistoryPlot();
        var outcomes = new List<string>();
        foreach (SolveMethod method in methods)
        {
            string name = MethodTable.NameOf(method);
            SolverOptions options = OptionsOf(run, methods) with { Method = method };
            SolveResult result =
                SolveCommand.Solve(run, model, options with { Trace = step => plot.Add(methods.Length > 1 ? name : step.Method, step) });
            outcomes.Add($"{name}: {SolutionReport.StatusOf(result.Status)}");
        }

        return plot.Draw(title, string.Join("; ", outcomes));
    }

    public static Figure DrawProfile(Invocation run)
    {
        string measure = run.Arguments.Text(Measure) ?? "evaluations";
        Func<Trial, double> cost = measure switch
        {
            "iterations" => trial => Math.Max(1, trial.Result!.Iterations),
            "evaluations" => trial => Math.Max(1, Total(trial.Result!.Evaluations)),
            "time" => trial => Math.Max(1e-7, trial.Seconds),
            _ => throw new UsageException($"There is no measure '{measure}'.", "Choose iterations, evaluations or time."),
        };
        List<Trial> trials = Comparison.Run(run);
        run.Cancellation.ThrowIfCancellationRequested();
        double[][] costs = [.. trials.GroupBy(trial => trial.Model)
            .Select(own => own.Select(t => t.IsSuccess ? cost(t) : double.PositiveInfinity).ToArray())];
        return ProfilePlot.Draw([.. trials.Select(trial => trial.Method).Distinct()], costs, measure);

        static long Total(EvaluationCounts counts) => counts.Residual + counts.Jacobian + counts.Hessian;
    }

    private static bool IsPartOf(string own, string name) =>
        own == name.Replace(" ", "") || own.StartsWith(name + "[", StringComparison.Ordinal);

    private static void RequireRoomFor(List<string> quantities)
    {
        if (quantities.Count is 0 or > SweepPlot.MostPanels)
        {
            throw new UsageException(
                $"A picture holds 1 to {SweepPlot.MostPanels} quantities, not {Words.Whole(quantities.Count)}.",
                "Choose each with --show NAME.");
        }
    }

    private static SolverOptions OptionsOf(Invocation run, SolveMethod[]? methods = null) =>
        MethodOptions.Apply(run.SolverOptions, run.Arguments.Texts(MethodOptions.Option), methods ?? [run.SolverOptions.Method]);
}
