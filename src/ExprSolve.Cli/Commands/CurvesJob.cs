using ExprSolve.Cli.Hosting;
using ExprSolve.Cli.Plots;
using ExprSolve.Cli.Reports;
using ExprSolve.Solvers;
using ExprSolve.Solvers.Problems;
using ExprSolve.Solvers.Roots;

namespace ExprSolve.Cli.Commands;

/// <summary>Finds the window and the roots for a plot of a model's curves.</summary>
internal sealed class CurvesJob(Invocation run, Model model)
{
    public static readonly ToolOption Range =
        new("--range", "NAME=FROM:TO", "What part of an unknown's axis the curves show.") { Repeats = true };

    private const int MostRootsToFrame = 30;
    private const int MostRoots = 2000;

    private readonly SolverOptions _options = run.SolverOptions with { TimeLimit = run.SolverOptions.TimeLimit ?? TimeSpan.FromSeconds(5) };

    // With fewer equations the solutions are the curve or the region itself.
    private bool HasRoots => model.Bound.Relations.Count(relation => relation.Kind == RelationKind.Equal) >= model.Unknowns.Count
        && model.Bound.Relations.All(relation => relation.Kind != RelationKind.Fit);

    private SolveResult OneSolution => field ??= SolveCommand.Solve(run, model, _options with { Proof = ProofEffort.Never });

    public Figure Draw(string title)
    {
        if (model.Unknowns.Count is not (1 or 2))
        {
            throw new UsageException(
                $"Curves need one or two unknowns, and the model has {Words.Whole(model.Unknowns.Count)}.",
                "Draw a sweep with --vary, or the convergence of a solve with --kind history.");
        }

        Extent?[] given = ReadRanges();
        CompiledSystem system = run.Compile(model);
        if (model.Bound.ObjectiveRow >= 0)
            return DrawOptimum(title, system, given);
        var chooser = new PlotWindow(model);

        // An integral, for one, has no interval rule, and then the roots cannot be listed.
        bool listsRoots = HasRoots && IntervalSolver.TryCreate(model.Bound, system.CreateEvaluator()) is not null;
        Extent[] window = chooser.Choose(given, () => SolutionsToFrame(listsRoots));
        (string subtitle, RootMark[] roots) = listsRoots && chooser.Within(window) is { } inner ? MarkAll(inner) : MarkOne(window);
        int across = window.Length == 2 && IsSecondAcross() ? 1 : 0;
        return new CurvesPlot(system, across == 0 ? window : [window[1], window[0]], across, run.Cancellation).Draw(title, subtitle, roots);
    }

    private (string Subtitle, RootMark[] Roots) MarkAll(Model inner)
    {
        RootsResult found = FindRoots(inner, MostRoots);
        string count = Words.Count(found.Roots.Count, "root");
        string subtitle = found.IsComplete
            ? $"{count} in this window, with proof that there are no others"
            : $"{count} found; the list is not proved complete";
        return (subtitle, [.. found.Roots.Select(root => new RootMark(root.Values, root.IsProved))]);
    }

    private (string Subtitle, RootMark[] Roots) MarkOne(Extent[] window)
    {
        bool isInWindow = HasRoots && OneSolution.IsSuccess
            && window.Zip(OneSolution.Best, (range, value) => range.From <= value && value <= range.To).All(isInside => isInside);
        return isInWindow
            ? ("1 root found by a solve; there may be others", [new RootMark(OneSolution.Best, IsProved: false)])
            : ($"{Words.Count(model.Relations.Count, "relation")} in {Words.List(model.Unknowns)}", []);
    }

    private Figure DrawOptimum(string title, CompiledSystem system, Extent?[] given)
    {
        SolveResult result = SolveCommand.Solve(run, model, _options);
        IReadOnlyList<double>? optimum = result.IsSuccess ? result.Best : null;
        Extent[] window = new PlotWindow(new Model(RelationsAlone.Of(model.Bound))).Choose(given, () => optimum is null ? [] : [optimum]);
        string subtitle = optimum is null
            ? $"no optimum ({SolutionReport.StatusOf(result.Status)})"
            : $"{OptimumReport.Claim(model.Bound, result)} of {Words.Number(result.Objective!.Value, 6)}";
        int across = window.Length == 2 && IsSecondAcross() ? 1 : 0;
        return new CurvesPlot(system, across == 0 ? window : [window[1], window[0]], across, run.Cancellation)
            .Draw(title, subtitle, [], optimum);
    }

    // The order of two ranges decides, then that of declaration. The order of first use says little: y = sin(x) starts with y.
    private bool IsSecondAcross()
    {
        string first = model.Unknowns[0];
        string second = model.Unknowns[1];
        string[] ranged = [.. run.Arguments.Texts(Range).Select(text => Arguments.Split(Range, text).Name).Distinct()];
        if (ranged.Length == 2)
            return ranged[0] == second;
        if (model.Bound.UndeclaredCount == 0)
            return false;
        if (first is "x" or "X" || second is "y" or "Y")
            return false;
        return second is "x" or "X" || first is "y" or "Y" || SourceLines.TextOf(model.Bound, 0).Split('=', '<', '>')[0].Trim() == first;
    }

    private RootsResult FindRoots(Model searched, int most) =>
        run.Clock.Time(Phase.Solve, () => RootsCommand.Find(run.Terminal, searched, _options, run.Cancellation, most));

    /// <summary>All roots if they are few; otherwise nothing if the origin is as good a place as any, or one solution.</summary>
    private List<IReadOnlyList<double>> SolutionsToFrame(bool listsRoots)
    {
        if (listsRoots && FindRoots(model, MostRootsToFrame) is { Roots.Count: < MostRootsToFrame, Undecided.Count: 0 } all)
            return [.. all.Roots.Select(root => root.Values)];
        SolveResult one = OneSolution;
        return one.IsSuccess && one.Best.Any(value => Math.Abs(value) > PlotWindow.DefaultReach) ? [one.Best] : [];
    }

    private Extent?[] ReadRanges()
    {
        var ranges = new Extent?[model.Unknowns.Count];
        foreach (string text in run.Arguments.Texts(Range))
        {
            (string name, string ends) = Arguments.Split(Range, text);
            double?[] numbers = GivenValue.ReadAll(ends.Split(':'), Range, name, model.Bound);
            if (numbers is not [double from, double to] || to - from is not (> 0 and < 1e300))
                throw new UsageException($"{Range.Name} {name}: '{ends}' is not a range.", "Write the smaller end first, as in -2:5.");
            (int first, int count) = new Assignment(Range, name, new GivenValue(from)).RangeIn(model.Bound.UnknownNames, "unknown");
            Array.Fill(ranges, new Extent(from, to), first, count);
        }

        return ranges;
    }
}
