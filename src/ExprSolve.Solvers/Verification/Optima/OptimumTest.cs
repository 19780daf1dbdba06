using ExprSolve.Solvers.Problems;
using ExprSolve.Solvers.Steps;
using ExprSolve.Solvers.Verification.Rules;

namespace ExprSolve.Solvers.Verification.Optima;

/// <summary>
/// Decides whether a point is a local optimum: its relations pass the success test, and no rule of <see cref="OptimumRule.All"/> refuses
/// it, or else it is a root of <see cref="VanishingSquares"/>. The multipliers that it is given are only a certificate to check, so wrong
/// ones can lose an optimum and cannot make one.
/// </summary>
/// <param name="context">The solve.</param>
/// <param name="at">Room for the derivatives, which the descents may overwrite.</param>
/// <param name="system">The Newton system of that Lagrangian.</param>
/// <param name="descend">The methods lie above this layer, so the one that descends is handed in.</param>
internal sealed class OptimumTest(SolveContext context, Lagrangian at, ActiveSetSystem system, BoxedDescent descend)
{
    public FeasibilityTest Feasibility { get; } = new(context);

    public VanishingSquares Squares { get; } = new(context);

    /// <summary>What was measured at the last feasible point.</summary>
    public OptimumEvidence Evidence => field ??= new OptimumEvidence(context, at, system, Feasibility, descend);

    /// <summary>Takes the problem's current params and bounds.</summary>
    public void Refresh()
    {
        Feasibility.Refresh();
        Squares.Refresh();
    }

    /// <param name="x">The point, which the success test may polish.</param>
    /// <param name="multipliers">One for each row, with 1 for the objective.</param>
    /// <param name="rules">Other rules than the usual ones.</param>
    /// <returns>An optimum; <see cref="StopReason.NotOptimal"/> for any other feasible point; or the success test's refusal.</returns>
    public Outcome Judge(double[] x, double[] multipliers, OptimumRule[]? rules = null)
    {
        Outcome feasibility = Feasibility.Judge(x);
        if (!feasibility.IsSuccess)
            return feasibility;
        if (!Evidence.Gather(x, multipliers))
            return new Outcome(StopReason.Refused) { Subject = RootRule.Defined };
        Outcome? refusal = OptimumRule.FirstRefusal(rules ?? OptimumRule.All, Evidence);
        if (refusal is not null && rules is null && Squares.TrySettle(x))
        {
            // The point may have moved, and where all squares vanish no relation bears any weight.
            bool hasValue = Evidence.Gather(x, new double[multipliers.Length]);
            refusal = hasValue ? null : refusal;
        }

        // Once a limit is reached, a descent may have stopped halfway.
        if (context.Clock.IsOver || (context.ShouldStop && !Evidence.IsRegular))
            return new Outcome(StopReason.NotOptimal) { Subject = OptimumRule.Unconfirmed };
        return refusal ?? new Outcome(Evidence.IsRegular ? StopReason.RegularOptimum : StopReason.DegenerateOptimum);
    }
}
