using ExprSolve.Solvers.Optimization;
using ExprSolve.Solvers.Optimization.Interior;
using ExprSolve.Solvers.Problems;

namespace ExprSolve.Solvers.Global.Optima;

/// <summary>
/// Follows an objective that has led to no optimum, through boxes that each reach a hundred times further. A descent that ends inside
/// its box may have found an optimum far away. If all end on a wall, at feasible points whose gains do not dwindle, there is no limit.
/// </summary>
internal static class Widening
{
    // The last box reaches 1e40 times the first point's magnitude, beyond any quantity in SI units.
    private const double Growth = 100;
    private const int Rounds = 20;

    // Where a limit is known to exist, the boxes grow until they hold all doubles.
    private const int RoundsToOverflow = 160;

    // A logarithm gains the same in each round. What gains less in the second half than this share of the first may have a limit.
    private const double SteadyGain = 0.9;

    // Within eight decades of overflow, the next step of a growing objective has no value.
    private const double NearOverflow = -1e300;

    // An unknown this near to a bound or to zero, as a share of its typical magnitude, has been heading there.
    private const double NearPole = 1e-8;

    private static readonly InteriorSettings Settings = new() { MaxIterations = 1000, Barrier = 1e-3, Push = 1e-3 };

    public static void Run(ObjectiveSearch search)
    {
        LocalOptimizer local = search.Local;
        double[] x = [.. search.Best.Feasible!.Point], lower = new double[x.Length], upper = new double[x.Length];
        List<double> values = [search.Best.Feasible.Objective];
        bool hasFloor = ObjectiveFloor.Exists(search.Context.Problem);
        bool HasNoLimit() => !hasFloor && (IsBesidePole(search, local.BestFeasible!) || OverflowsForGood(search, local.BestFeasible!));
        bool IsBoundAhead() => values.Count > 1 && IsNearWall(search.Context.Problem, x, lower, upper, beforeBound: true);
        while (values.Count <= (hasFloor || IsBoundAhead() ? RoundsToOverflow : Rounds) && !search.Context.ShouldStop)
        {
            if (HasNoLimit())
                break;
            PlaceBox(search.Context, x, lower, upper);
            Outcome end = local.DescendRescaled(x, lower, upper, Settings);
            if (end.Reason != StopReason.RanAway && !IsNearWall(search.Context.Problem, x, lower, upper))
            {
                search.Best.Report(local.Conclude(x, end));
                break;
            }

            if (!Settle(local, x, lower, upper))
                break;
            values.Add(local.ObjectiveAt(x));
        }

        if (HasNoLimit() || (!hasFloor && values.Count == Rounds + 1 && GainsSteadily(values)))
            search.Best.Report(new Outcome(StopReason.Unbounded));
        else if (local.BestFeasible!.Objective < NearOverflow)
            search.Best.Report(new Outcome(StopReason.ObjectiveOverflows));
    }

    private static void PlaceBox(SolveContext context, double[] x, double[] lower, double[] upper)
    {
        for (int j = 0; j < x.Length; j++)
        {
            double reach = Growth * Math.Max(Math.Abs(x[j]), context.Scale[j]);
            lower[j] = Math.Max(context.Problem.Lower[j], x[j] - reach);
            upper[j] = Math.Min(context.Problem.Upper[j], x[j] + reach);
        }
    }

    // A weak slope is held off the wall by the barrier, so the outer quarter on each side counts.
    private static bool IsNearWall(Problem problem, double[] x, double[] lower, double[] upper, bool beforeBound = false)
    {
        bool Counts(double wall, double bound, int j) =>
            wall != bound && (!beforeBound || double.IsFinite(bound)) && Math.Abs(x[j] - wall) < (upper[j] - lower[j]) / 4;
        return Enumerable.Range(0, x.Length).Any(j => Counts(lower[j], problem.Lower[j], j) || Counts(upper[j], problem.Upper[j], j));
    }

    /// <summary>Makes the end of a descent feasible: as it is, or else by the finish.</summary>
    private static bool Settle(LocalOptimizer local, double[] x, double[] lower, double[] upper)
    {
        if (local.Admit(x))
            return true;
        local.Finish(x, lower, upper);
        return local.Admit(x);
    }

    private static bool GainsSteadily(List<double> values)
    {
        double firstGain = values[0] - values[Rounds / 2], secondGain = values[Rounds / 2] - values[Rounds];
        return firstGain > 0 && secondGain >= SteadyGain * firstGain && values[Rounds] < values[Rounds - 1];
    }

    /// <summary>
    /// Whether the objective is about to overflow, and does not come back on the ray from the first start through the point, as
    /// −x^200·exp(−x) does.
    /// </summary>
    private static bool OverflowsForGood(ObjectiveSearch search, Optimized best)
    {
        if (!(best.Objective < NearOverflow))
            return false;
        double[] start = search.Points.First, x = new double[start.Length];
        for (int round = 1; round <= Rounds; round++)
        {
            for (int j = 0; j < x.Length; j++)
                x[j] = start[j] + Math.Pow(Growth, round) * (best.Point[j] - start[j]);
            search.Context.Problem.Clamp(x);
            if (search.Local.ObjectiveAt(x) is > NearOverflow and < double.PositiveInfinity)
                return false;
        }

        return true;
    }

    /// <summary>Whether the objective has a feasible pole beside the point, as ln(x) has at 0.</summary>
    private static bool IsBesidePole(ObjectiveSearch search, Optimized best)
    {
        Problem problem = search.Context.Problem;
        double[] pole = [.. best.Point], residuals = new double[problem.RelationCount];
        for (int j = 0; j < pole.Length; j++)
        {
            foreach (double place in (ReadOnlySpan<double>)[problem.Lower[j], problem.Upper[j], Math.CopySign(0, best.Point[j])])
                pole[j] = Math.Abs(best.Point[j] - place) <= NearPole * search.Context.Scale[j] ? place : pole[j];
        }

        problem.Residuals(pole, residuals);
        bool isPole = double.IsNegativeInfinity(residuals[problem.ObjectiveRow]) && problem.Contains(pole);
        residuals[problem.ObjectiveRow] = 0;
        return isPole && problem.LargestViolation(residuals) == 0;
    }
}
