using System.Diagnostics;
using ExprSolve.Solvers.Problems;
using ExprSolve.Solvers.Verification.Optima;
using ExprSolve.Solvers.Verification.Rules;

namespace ExprSolve.Solvers.Explanations;

/// <summary>Says in a sentence why a solve ended without success.</summary>
internal static class OutcomeWording
{
    private const string AtInfinity = "The best fit may lie at infinity; give it bounds or a better start.";
    private const string FarBound = "The bounds lie so far out that rounding hides the fit there; tighten them, or simplify the model.";
    private const string TooOpen = "Make such unknowns params, or combine them.";

    public static string Describe(Outcome outcome, Problem problem) =>
        outcome.Reason == StopReason.ProvedEmpty && !Enumerable.Range(0, problem.UnknownCount).Any(new Wording(problem).HasBounds)
            ? $"No solution exists among the real numbers. {outcome.Remark}".Trim()
            : problem.HasObjective && outcome is { Reason: StopReason.Refused, Subject: RootRule.Strict }
                ? "The objective is best on the edge of a strict inequality, so it has no optimum. Write <= or >=."
                : Describe(outcome);

    public static string Describe(Outcome outcome) => $"{FormattableString.Invariant(Reason(outcome))} {outcome.Remark}".Trim();

    private static FormattableString Reason(Outcome end) => end.Reason switch
    {
        StopReason.Exhausted => $"The search ended without a solution.",
        StopReason.ProvedEmpty => $"No solution exists inside the declared bounds.",
        StopReason.EmptyBounds => $"The bounds of an unknown are undefined, or leave it no value by a rounding error.",
        StopReason.Cancelled => $"The search was cancelled.",
        StopReason.TimeLimit => $"The time limit ended the search.",
        StopReason.UserIterationLimit => $"The iteration limit ended the search.",
        StopReason.Refused => $"The last point is no solution: {Doubt(end.Subject)} (rule {end.Subject} of the success test).",
        StopReason.Unbounded => $"The objective improves without limit along feasible points.",
        StopReason.ObjectiveOverflows =>
            $"The objective improves until it nearly overflows, so no optimum was reached. Scale it down, or optimise its logarithm.",
        StopReason.NotOptimal =>
            $"The best point is feasible, but no optimum: {Flaw(end.Subject)} (rule {end.Subject} of the test of an optimum).",
        StopReason.UndefinedStart => $"The model is undefined at the start, or its sum of squares overflows there.",
        StopReason.UndefinedJacobian => $"The Jacobian is undefined at the point reached.",
        StopReason.SingularJacobian => $"The Jacobian is singular or infinite, so there is no Newton step.",
        StopReason.LeftDomain => $"Newton's step leads only to points where the model is undefined.",
        StopReason.Diverged => $"Newton's steps do not converge from this start: the last was {end.Value:g3} times the one before.",
        StopReason.Stalled =>
            $"The descent stopped at a minimum that is no solution: its last steps gained {end.Value:0.#%}, under {end.Threshold:0%}.",
        StopReason.NoStep => $"The method accepts no step from the point reached, where the residuals have the norm {end.Value:g3}.",
        StopReason.IterationLimit => $"The method's limit of {end.Threshold} iterations ended the search.",
        StopReason.Infeasible => $"No point was found that satisfies the model's constraints.",
        StopReason.PaperRule => $"",
        StopReason.NoEscape => $"The filled function at f = {end.Value:g3} leads to no feasible point with half of that.",
        StopReason.Stationary => $"The search ended at a point where the objective is level, but which was not shown to be an optimum.",
        StopReason.NoDescent => $"No step improves on the point reached, where the conditions of an optimum miss by {end.Value:g3}.",
        StopReason.RanAway => $"The unknowns or the objective grew without limit as the search went on, so there may be no optimum.",
        StopReason.UndefinedEverywhere => $"The model is undefined at every point that was tried.",
        StopReason.OnStrictInequality => $"The minimum lies on the edge of a strict inequality. Write <= or >=.",
        StopReason.StillFalling => $"The sum of squares was still falling when the search ended; it may have no minimum.",
        StopReason.UnknownFaded =>
            $"The search ended at no minimum: {end.Subject} has faded out of the model at {end.Value:g6}. {AtInfinity}",
        StopReason.UnknownUnsettled => $"The search ended at no minimum: {end.Subject} has not settled at {end.Value:g6}. {AtInfinity}",
        StopReason.UnknownRunsAway =>
            $"The search ended at no minimum: the fit only improves as {end.Subject} runs on past {end.Value:g6}. {AtInfinity}",
        StopReason.UnknownRunsToBound =>
            $"The search ended at no minimum: the fit only improves as {end.Subject} runs on past {end.Value:g6}. {FarBound}",
        StopReason.ValleyUndecided =>
            $"The data leave {end.Subject} open at {end.Value:g6}, and the search could not tell whether that is a minimum. {TooOpen}",
        _ => throw new UnreachableException(),
    };

    private static string Flaw(string? rule) => rule switch
    {
        OptimumRule.Stationary => "the objective still improves from there",
        OptimumRule.BetterNearby or OptimumRule.Sliding => "a better point lies beside it, as on an inflection or an asymptote",
        OptimumRule.Unattained => "it lies beside a jump or a hole, so the best value is never reached",
        "saddle" => "it is a saddle",
        OptimumRule.Unconfirmed => "the derivatives cannot decide, and no descent from beside it succeeded",
        OptimumRule.UnresolvedValley =>
            "it lies in a valley too narrow to follow, which may fall for ever; bound the unknowns tightly, or make a difference that "
            + "nearly cancels an unknown of its own",
        "underflow" => "beside it a term is too small for a double, which hides whether the objective improves there",
        _ => "the objective only levels off towards it, as on an asymptote",
    };

    private static string Doubt(string? rule) => rule switch
    {
        RootRule.Defined => "the model is undefined there",
        "residual" or "plain-arithmetic" or "consistent" or "host-residual" => "a relation misses by more than rounding explains",
        RootRule.Strict or "strict-room" => "a strict inequality does not clearly hold",
        "tie" or "pole" or "dip" or "host-growth" => "it lies beside a hole or a jump, and no root was found there",
        "all-noise" or "dwarfed-constant" => "only rounding error makes its residuals vanish",
        _ => "the residuals only die away towards it, as on an asymptote",
    };
}
