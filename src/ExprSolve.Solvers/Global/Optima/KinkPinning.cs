using ExprSolve.Graph;
using ExprSolve.Solvers.LinearAlgebra;
using ExprSolve.Solvers.Optimization;
using ExprSolve.Solvers.Problems;
using ExprSolve.Solvers.Verification;
using ExprSolve.Solvers.Verification.Kinks;

namespace ExprSolve.Solvers.Global.Optima;

/// <summary>
/// An active-set method over kinks. A descent stalls on a kink, so the kinks at its end are pinned and the smooth problem on them is
/// solved. Those that it then stalls on join them, and one that has a side which does not rise leaves.
/// </summary>
internal sealed class KinkPinning(ObjectiveSearch search)
{
    // A descent zigzags onto a kink within this many iterations, and on the right kinks it needs fewer.
    private const int MostIterations = 100;

    // A round pins or releases at least one kink, and may have to undo that.
    private const int LeastRounds = 12, RoundsPerUnknown = 3;

    // Two seconds, in about nanoseconds.
    private const double MostWork = 2e9;

    // The move off a released kink, as a share of the units: beyond the first reach, so that it is not pinned again at once.
    private const double ExitShare = 1e-4;

    private readonly SolveContext _context = search.Context;
    private readonly CompiledProblem _whole = (CompiledProblem)search.Context.Problem;
    private readonly KinkFinder _finder = new(((CompiledProblem)search.Context.Problem).Evaluator);

    // Shares of the units within which a kink counts as met. A wider one is tried when the narrower brings nothing new.
    private static ReadOnlySpan<double> Reaches => [1e-6, 1e-4, 1e-2, 0.3, 3];

    private ExpressionGraph Graph => _whole.System.Bound.Graph;

    /// <param name="from">Where a descent stalled.</param>
    /// <param name="workLimit">A limit on the context's work.</param>
    /// <returns>The objective at the optimum that it reached, if any.</returns>
    public double? Run(double[] from, double workLimit)
    {
        workLimit = Math.Min(workLimit, _context.Work + MostWork);
        double[] x = [.. from];
        List<Kink[]> tried = [[]];
        Kink[]? kinks = NewKinksAt(x, tried);
        for (int round = 0; round < LeastRounds + RoundsPerUnknown * x.Length; round++)
        {
            if (kinks is null || _context.Work >= workLimit || _context.ShouldStop)
                break;
            tried.Add(kinks);
            var pinned = new PinnedModel(_whole, kinks);
            (LocalOptimizer local, Outcome verdict) = Solve(pinned, x, workLimit);
            search.Local.Admit([.. x]);
            if (!verdict.IsSuccess || !local.Test.Evidence.IsStationary)
            {
                kinks = NewKinksAt(x, tried);
                continue;
            }

            var test = new KinkTest(pinned, local.Test.Evidence.Lagrangian);
            KinkExit[] exits = [.. Enumerable.Range(0, kinks.Length).TakeWhile(_ => !_context.ShouldStop)
                .Select(kink => test.FindExit(kink, Graph)).OfType<KinkExit>()];
            x = exits.Length == 0 ? test.Land() : Leave(x, exits);
            _context.Work += test.Inspections * InspectionWork;
            if (exits.Length == 0)
                return Accept(kinks, x, local.Describe(), verdict);
            kinks = [.. kinks.Except(exits.Select(exit => exit.Kink))];
        }

        return null;
    }

    private double InspectionWork => Candidate.InspectionCost * Costs.Evaluation(_whole);

    private double UnitOf(int j, double[] x) => Math.Max(Math.Abs(x[j]), _context.Scale[j]);

    private Kink[]? NewKinksAt(double[] x, List<Kink[]> tried)
    {
        foreach (double reach in Reaches)
        {
            Kink[] kinks = _finder.Near(x, j => reach * UnitOf(j, x));
            _context.Work += KinkFinder.Inspections * InspectionWork;
            if (!tried.Exists(known => known.Select(kink => kink.Key).SequenceEqual(kinks.Select(kink => kink.Key))))
                return kinks;
        }

        return null;
    }

    /// <summary>Moves x to the optimum on the kinks, or to where the descent stalled. It stays if the kinks have no common point.</summary>
    private (LocalOptimizer Local, Outcome Verdict) Solve(PinnedModel pinned, double[] x, double workLimit)
    {
        var lane = new SolveContext(pinned.Problem, _context) { Work = Costs.Compilation(_whole) };
        _context.Scale.CopyTo(lane.Scale, 0);
        var local = new LocalOptimizer(lane);
        local.Begin();
        double[] point = [.. x];
        Outcome end = local.Descend(
            point, LocalOptimizer.Warm with { MaxIterations = MostIterations, Retries = false, WorkLimit = workLimit - _context.Work });
        if (end.Reason is not (StopReason.Infeasible or StopReason.RanAway))
            point.CopyTo(x, 0);
        Outcome verdict = end.Reason == StopReason.Stationary ? local.Conclude(point, end) : end;
        if (verdict.IsSuccess)
            point.CopyTo(x, 0);
        _context.Absorb(lane);
        return (local, verdict);
    }

    private double[] Leave(double[] x, KinkExit[] exits)
    {
        foreach (KinkExit exit in exits)
            Vectors.AddScaled(ExitShare, exit.Direction, x);
        _whole.Clamp(x);
        return x;
    }

    // The sides of a kink that the point is on, and that is not pinned, have not been tested. On a bound it has only one.
    private bool AccountsForAll(Kink[] pinned, double[] x)
    {
        HashSet<(KinkSite, double)> keys = [.. pinned.Select(kink => kink.Key)];
        Kink[] others = [.. _finder.Near(x, j => KinkTest.ProbeShare * UnitOf(j, x)).Where(kink => !keys.Contains(kink.Key))];
        return pinned is []
            || (Array.TrueForAll(others, kink => IsOnBound(kink, x)) && KinkInterplay.IsAdditive(Graph, [.. pinned, .. others]));
    }

    private bool IsOnBound(Kink kink, double[] x) => kink.Pins is [{ Right: Node.None } pin]
        && Array.FindAll(Reachable.From(Graph, pin.Left), id => Graph[id].Op == Op.Variable) is [int only]
        && Graph[only].Index is var j && (x[j] == _whole.Lower[j] || x[j] == _whole.Upper[j]);

    // Rounding, or the polish of the success test, may have left the point beyond a jump, where the model is not the pinned one.
    private double? Accept(Kink[] kinks, double[] x, Optimized pinned, Outcome verdict)
    {
        if (!search.Local.Admit(x) || _context.ShouldStop || !AccountsForAll(kinks, x))
            return null;
        var rows = new Estimate[_whole.RelationCount];
        new GraphInspector(_whole.Evaluator).Inspect(x, rows);
        Estimate objective = rows[_whole.ObjectiveRow];
        return Math.Abs(objective.Value - pinned.Objective) <= Thresholds.ClearChange * objective.Blur
            ? search.Best.AcceptOnKink(verdict, x, pinned)
            : null;
    }
}
