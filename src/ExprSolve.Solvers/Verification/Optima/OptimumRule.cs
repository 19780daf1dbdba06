using ExprSolve.Solvers.Problems;
using ExprSolve.Solvers.Verification.Rules;

namespace ExprSolve.Solvers.Verification.Optima;

/// <summary>One reason not to call a feasible point optimal. A rule only reads the <see cref="OptimumEvidence"/>.</summary>
/// <param name="Name">The subject of its refusals, and its name in the manual.</param>
/// <param name="AppliesTo">Whether a point is of the kind that it examines.</param>
/// <param name="Check">Returns null for a point that passes.</param>
internal sealed record OptimumRule(string Name, Predicate<OptimumEvidence> AppliesTo, Func<OptimumEvidence, Refusal?> Check)
{
    public const string Stationary = "stationary", BetterNearby = "better-nearby", Sliding = "sliding";
    public const string Unattained = "attained", Unconfirmed = "unconfirmed", UnresolvedValley = "unresolved-valley";

    private static readonly OptimumRule Attained = new(Unattained, e => e.IsOnTies, e => Refusal.If(e.RisesOnTies()));
    private static readonly OptimumRule NoneBetter = new(BetterNearby, IsDegenerate, e => Refusal.If(e.Descents.Any(run => run.IsLower)));

    /// <summary>In order. At a regular point the derivatives decide. Any other must also hold against descents from beside it.</summary>
    public static readonly OptimumRule[] All =
    [
        new(Stationary, e => true, e => Refusal.UnlessAtMost(e.LargestPull, 1)),
        Attained,
        NoneBetter,
        new(Sliding, IsDegenerate, e => Refusal.If(e.Descents.Any(descent => descent.Slides))),
        new(Unconfirmed, IsDegenerate, e => Refusal.If(e.Descents.Any(descent => descent.End is null))),
        new("far-out", IsFlat, e => Refusal.UnlessAtMost(e.Remoteness, Thresholds.Enormous)),
        new("faded", IsFlat, e => Refusal.If(e.HasFadedTerm())),
        new("underflow", IsFlat, e => Refusal.If(e.UnderflowsNearby())),
        new("hidden-slope", IsFlat, e => Refusal.If(e.IsOnHiddenSlope)),
        new(UnresolvedValley, IsFlat, e => Refusal.If(e.IsInUnresolvedValley)),

        // Last, since far out on an asymptote the curvature is rounding error, of either sign.
        new("saddle", IsDegenerate, e => Refusal.If(e.Curvature.IsSaddle())),
    ];

    /// <summary>
    /// For a point with no multipliers, such as 0 for x² ≤ 0. Where a model is smooth, an optimum can lack them only if the active
    /// gradients are dependent (Fritz John). Then every descent must come back to it. A descent also stalls on a kink that leads further
    /// down, so this is no evidence for a kink, unless it lies in a host's code and nothing better can be had.
    /// </summary>
    public static readonly OptimumRule[] WithoutMultipliers =
    [
        new(Stationary, e => e.SeesTerms, e => Refusal.If(!e.Curvature.HasDependentGradients())),
        Attained,
        NoneBetter,
        new(Stationary, e => true, e => Refusal.If(e.Descents.Any(descent => !descent.HasReturned))),
    ];

    public static Outcome? FirstRefusal(ReadOnlySpan<OptimumRule> rules, OptimumEvidence evidence)
    {
        foreach (OptimumRule rule in rules)
        {
            if (rule.AppliesTo(evidence) && rule.Check(evidence) is { } refusal)
                return new Outcome(StopReason.NotOptimal, refusal.Value, refusal.Threshold) { Subject = rule.Name };
        }

        return null;
    }

    private static bool IsDegenerate(OptimumEvidence e) => !e.IsRegular;

    // A level valley and the far end of an asymptote look alike to a descent: it stays where it began.
    private static bool IsFlat(OptimumEvidence e) => !e.IsRegular && e.Descents.Any(descent => !descent.HasReturned);
}
