using ExprSolve.Solvers.Optimization;
using ExprSolve.Solvers.Optimization.Interior;
using ExprSolve.Solvers.Problems;

namespace ExprSolve.Solvers.Global.Optima;

/// <summary>Descends from further <see cref="StartingPoints"/>, to find an optimum or a better one, within a fixed budget.</summary>
internal static class FurtherStarts
{
    // The budget, in about nanoseconds: a tenth of a second for each unknown, up to two seconds. Without an optimum there is more at stake.
    private const double WorkPerUnknown = 1e8, MostWork = 2e9, FactorWithoutOptimum = 2;

    // The runs that may converge without a gain: two rounds of the families, and more for each other optimum that shows a rugged model.
    private const int Patience = 2 * StartingPoints.FamilyCount, PatiencePerOptimum = 15, MostStarts = 400;

    // Until this share of the budget is spent, further starts cost too little to be worth saving.
    private const double LeastShare = 0.1;

    // A run that takes longer than this is lost, and another start is the better use of the work.
    private const int MostIterations = 300;

    // Two ends whose objectives agree to this share are taken for the same optimum.
    private const double SameShare = 1e-5;

    // Barriers between one that stays in its valley and one that forgets the start, with a push well off every bound.
    private static readonly InteriorSettings[] Reheats =
        [new() { Barrier = 1e-3, Push = 0.05 }, new() { Barrier = 1e-4, Push = 0.05 }, new() { Barrier = 1e-5, Push = 0.05 }];

    public static void Run(ObjectiveSearch search)
    {
        double budget = search.Context.Options.Effort * Math.Min(MostWork, WorkPerUnknown * search.Context.Problem.UnknownCount);
        if (DescendFromDraws(search, budget) > 1 && search.Best.HasOptimum)
            Reheat(search, search.Context.Work + budget);
    }

    /// <returns>The number of different objectives at which descents have ended.</returns>
    private static int DescendFromDraws(ObjectiveSearch search, double budget)
    {
        SolveContext context = search.Context;
        BestOptimum best = search.Best;
        double[] x = new double[context.Problem.UnknownCount], scale = [.. context.Scale];
        double began = context.Work;
        List<double> levels = best.HasOptimum ? [best.Feasible!.Objective] : [];
        for (int index = 0, idle = 0; index < MostStarts; index++)
        {
            double limit = began + (best.HasOptimum ? 1 : FactorWithoutOptimum) * budget;
            bool isFruitless = idle >= Patience + PatiencePerOptimum * (levels.Count - 1) && context.Work > began + LeastShare * budget;
            if (context.Work >= limit || isFruitless || best.IsLowest || context.ShouldStop)
                break;
            Optimized? before = best.Feasible;
            bool isDrawn = search.Points.Draw(index, before?.Point, context, x);
            scale.CopyTo(context.Scale, 0);

            // A large barrier forgets the start, and a small one stays in its valley. Each finds optima that the other misses.
            InteriorSettings settings = index % 2 == 0 ? InteriorSettings.Default : LocalOptimizer.Warm;
            if (!isDrawn || search.Restart(x, settings with { MaxIterations = MostIterations, WorkLimit = limit }) is not { } level)
                continue;
            if (!levels.Exists(known => Math.Abs(known - level) <= SameShare * Math.Max(1, Math.Abs(known))))
                levels.Add(level);
            idle = best.HasOptimum && best.Feasible != before ? 0 : idle + 1;
        }

        return levels.Count;
    }

    /// <summary>
    /// The optima of a rugged model often differ only in a few of the bounds and inequalities that they lie on, and a drawn start seldom
    /// gets all of those right. A barrier lifts an optimum off them, so that the descent chooses again among its neighbours. The walk
    /// begins at the best optimum, and goes on from each that it reaches, since from the same one it would only repeat itself.
    /// </summary>
    private static void Reheat(ObjectiveSearch search, double limit)
    {
        BestOptimum best = search.Best;
        double[] x = [.. best.Feasible!.Point];
        for (int round = 0, idle = 0; idle < 2 * Reheats.Length; round++)
        {
            if (search.Context.Work >= limit || best.IsLowest || search.Context.ShouldStop)
                return;
            Optimized before = best.Feasible!;
            InteriorSettings settings = Reheats[round % Reheats.Length] with { MaxIterations = MostIterations, WorkLimit = limit };
            if (search.Restart(x, settings) is null)
                before.Point.CopyTo(x, 0);
            idle = best.Feasible == before ? idle + 1 : 0;
        }
    }
}
