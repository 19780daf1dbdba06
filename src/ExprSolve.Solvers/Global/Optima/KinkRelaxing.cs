using ExprSolve.Solvers.Optimization;
using ExprSolve.Solvers.Optimization.Interior;
using ExprSolve.Solvers.Problems;
using ExprSolve.Solvers.Verification.Kinks;

namespace ExprSolve.Solvers.Global.Optima;

/// <summary>Solves the <see cref="KinkRelaxation"/> that suits a point, and again while another suits its end.</summary>
internal static class KinkRelaxing
{
    // Which kinks are convex depends on the point, and settles after a round or two.
    private const int MostRounds = 4;

    /// <returns>The objective at the optimum that it reached, if any.</returns>
    public static double? Run(ObjectiveSearch search, double[] x, InteriorSettings settings)
    {
        double[] multipliers = [.. search.Local.Multipliers];
        int[] tried = [];
        for (int round = 0; round < MostRounds && !search.Context.ShouldStop; round++)
        {
            if (KinkRelaxation.At(search.Context, x, multipliers) is not { } relaxation || relaxation.Kinks.AsSpan().SequenceEqual(tried))
                break;
            tried = relaxation.Kinks;
            if (Solve(search, relaxation, x, multipliers, settings) is { } objective)
                return objective;
        }

        return null;
    }

    private static double? Solve(
        ObjectiveSearch search, KinkRelaxation relaxation, double[] x, double[] multipliers, InteriorSettings settings)
    {
        SolveContext context = search.Context;
        var lane = new SolveContext(relaxation.Problem, context);
        double[] point = [.. x, .. new double[relaxation.Kinks.Length]];
        context.Scale.CopyTo(point, 0);
        relaxation.Complete(point);
        for (int j = 0; j < point.Length; j++)
            lane.Scale[j] = j < x.Length ? context.Scale[j] : point[j] != 0 ? Math.Abs(point[j]) : 1;
        x.CopyTo(point, 0);
        relaxation.Complete(point);

        var local = new LocalOptimizer(lane) { Adjust = relaxation.Complete };
        local.Begin();
        Outcome end = local.Descend(point, settings with { WorkLimit = settings.WorkLimit - context.Work });
        Outcome verdict = local.Conclude(point, end);
        context.Absorb(lane);
        if (end.Reason == StopReason.RanAway)
            return null;
        point.AsSpan(0, x.Length).CopyTo(x);
        local.Multipliers.AsSpan(0, multipliers.Length).CopyTo(multipliers);
        return search.Local.Admit(x) && verdict.IsSuccess && KeepsOnlyTameKinks(relaxation.Problem, point)
            ? search.Best.AcceptOnKink(verdict, x, local.Describe(x.Length))
            : null;
    }

    // Where jumps meet, a way down may fill so small an angle that the descents of the test miss it.
    private static bool KeepsOnlyTameKinks(CompiledProblem relaxed, double[] point) => KinkInterplay.IsAdditive(
        relaxed.System.Bound.Graph, new KinkFinder(relaxed.Evaluator).Near(point, j => KinkTest.ProbeShare * Math.Abs(point[j])));
}
