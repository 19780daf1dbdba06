namespace ExprSolve.Solvers.Global.Optima;

/// <summary>One stage of <c>auto</c> for a problem with an objective.</summary>
/// <param name="Name">The row's own name, by which it can be switched off.</param>
/// <param name="Label">One of <see cref="StageLabels"/>.</param>
/// <param name="AppliesTo">The condition on the problem, and on what is known so far.</param>
/// <param name="Run">It reports what it finds to the search.</param>
internal sealed record OptimumStage(string Name, string Label, Predicate<ObjectiveSearch> AppliesTo, Action<ObjectiveSearch> Run)
{
    public static readonly OptimumStage[] All =
    [
        new("interior", StageLabels.Interior, search => true, search => search.DescendFromStart()),
        new("kinks", StageLabels.Kinks, search => search.HasCorners && !search.Best.HasOptimum, search => search.RelaxKinks()),
        new("pins", StageLabels.Kinks, search => search.HasKinks && (!search.Best.HasOptimum || search.Best.IsBesideKink),
            search => search.PinKinks()),
        new("other start", StageLabels.Interior, search => search is { LacksStarts: true, MayImprove: true },
            search => search.DescendFromOtherStart()),
        new("feasible start", StageLabels.Interior, search => search.Best.Feasible is null, search => search.DescendFromFeasible()),
        new("widening", StageLabels.Widening, search => search.Best is { HasOptimum: false, Feasible: not null }, Widening.Run),
        new("further starts", StageLabels.Restarts, search => search.MayImprove, FurtherStarts.Run),
    ];
}
