using ExprSolve.Solvers.Problems;
using ExprSolve.Solvers.Verification.Rules;

namespace ExprSolve.Solvers.Verification;

/// <summary>
/// Decides whether a point is a solution, on the relations as written. It moves the point (<see cref="Polisher"/>,
/// <see cref="ZeroSettler"/>), measures around it (<see cref="Evidence"/>), and then judges it by <see cref="RootRule.All"/>.
/// </summary>
/// <param name="context">The solve.</param>
/// <param name="rules">Other rules than the usual ones, to see what one of them does.</param>
internal sealed class SuccessTest(SolveContext context, RootRule[]? rules = null)
{
    /// <summary>For a point that a method is still improving: a little below √ε, from where one Newton step reaches rounding.</summary>
    public const double NarrowGate = 1e-9;

    /// <summary>For the last point of a run, which at a singular root may have few correct digits: about ε^⅓.</summary>
    public const double WideGate = 1e-5;

    // At the gate an unknown counts as no less than this share of its typical magnitude, so that a row near zero has something to go by.
    private const double GateFloor = 1e-2;

    // Zero but for the last four digits. This is tried before ZeroSettler.SmallShare, which would take small true values with it.
    private const double NegligibleShare = 1e-12;

    private readonly Problem _problem = context.Problem;

    /// <summary>Like the other parts it is made on first use, since most solves need only <see cref="RegularRoot"/>.</summary>
    public PointInspector Inspector => field ??= PointInspector.For(_problem, context.Clock);

    /// <summary>Whether a point that holds is judged where it is. Polishing would move an optimum off its bounds.</summary>
    public bool LeavesFeasiblePoint { get; init; }

    /// <summary>Whether an unknown that the relations cannot tell from zero keeps its value.</summary>
    public bool KeepsTinyValues { get; set; }

    private Candidate Candidate => field ??= new Candidate(context, Inspector);

    private Evidence Evidence => field ??= new Evidence(context, Candidate);

    private Polisher Polisher => field ??= new Polisher(context, Candidate, Evidence.Steps);

    private ZeroSettler Zeros => field ??= new ZeroSettler(context, Candidate, Evidence.Probe);

    /// <summary>Its evaluations are not counted, and a point that is not nearly a solution costs only one.</summary>
    /// <param name="x">The point; it is replaced by the polished one if that passes.</param>
    /// <param name="gate">The relative residual above which the point is not worth polishing.</param>
    /// <returns>A root, or the refusal of the point as it was given.</returns>
    public Outcome Judge(Span<double> x, double gate = NarrowGate)
    {
        EvaluationCounts counts = _problem.Counts;
        x.CopyTo(Candidate.Point);
        Outcome outcome = Examine(gate);
        if (!outcome.IsSuccess && MayBeProved(gate) && ExamineWithoutMargin(x, gate) is { IsSuccess: true } proved)
            outcome = proved;

        // Iterations approach a root at zero without end, and relative to its terms the residual never shrinks.
        foreach (double share in (ReadOnlySpan<double>)[NegligibleShare, ZeroSettler.SmallShare])
        {
            if (!outcome.IsSuccess && LoadWithZeros(x, share) && Examine(gate) is { IsSuccess: true } root)
                outcome = root;
        }

        if (outcome.IsSuccess)
            Candidate.Point.CopyTo(x);
        _problem.Counts = counts;
        return outcome;
    }

    /// <summary>The last point of a run that failed may be a root all the same: methods crawl or break down near a singular one.</summary>
    /// <returns>The root; the refusal of a point whose residuals vanish; or else the failure.</returns>
    public Outcome JudgeEnd(Span<double> x, Outcome failure) =>
        Judge(x, WideGate) is var verdict && (verdict.IsSuccess || RootRule.IsFalseRoot(verdict)) ? verdict : failure;

    // A proof needs the equations to pin the root, and says nothing about a tolerance.
    private bool MayBeProved(double gate) =>
        context is { Prover: not null, Options.Tolerance: null } && _problem.EquationCount >= _problem.UnknownCount
        && Candidate is { IsDefined: true, IsFeasible: false } && Candidate.HasStrictTie(gate) && PassesGate(gate);

    private Outcome ExamineWithoutMargin(ReadOnlySpan<double> x, double gate)
    {
        x.CopyTo(Candidate.Point);
        Candidate.WaivesMargin = true;
        try
        {
            return Examine(gate);
        }
        finally
        {
            Candidate.WaivesMargin = false;
        }
    }

    /// <returns>Whether any unknown was small enough to be set to zero.</returns>
    private bool LoadWithZeros(ReadOnlySpan<double> x, double share)
    {
        for (int j = 0; j < x.Length; j++)
            Candidate.Point[j] = Math.Abs(x[j]) <= share * context.Scale[j] && _problem.Lower[j] <= 0 && _problem.Upper[j] >= 0 ? 0 : x[j];
        return !x.SequenceEqual(Candidate.Point);
    }

    // Once the clock is over, any part may have stopped halfway, so no verdict counts.
    private Outcome Examine(double gate)
    {
        if (context.Clock.IsOver)
            return Outcome.Exhausted;
        if (Candidate.Evaluate() && PassesGate(gate) && !(LeavesFeasiblePoint && Candidate.IsFeasible))
            Polisher.Polish(keepsBounds: LeavesFeasiblePoint);
        if (Candidate.IsFeasible)
            ProbeAndSettle();
        if (Candidate.IsFeasible)
            Evidence.Gather();
        Outcome? refusal = RootRule.FirstRefusal(rules ?? RootRule.All, Evidence);

        // Evidence is gathered only for a feasible point, so without it no set of rules may pass one.
        if (context.Clock.IsOver || (refusal is null && !Candidate.IsFeasible))
            return Outcome.Exhausted;
        return refusal ?? new Outcome(Evidence.Probe.IsRegular ? StopReason.SimpleRoot : StopReason.SingularRoot);
    }

    private bool PassesGate(double gate)
    {
        gate = Math.Max(gate, context.Options.Tolerance ?? 0);
        for (int row = 0; row < _problem.RelationCount; row++)
        {
            double terms = Candidate.Rows[row].Size + Candidate.Reach(row, GateFloor);
            if (!(Candidate.Violation(row) <= gate * terms + Candidate.Allowance[row]))
                return false;
        }

        return true;
    }

    private void ProbeAndSettle()
    {
        Evidence.Probe.Run();
        if (!KeepsTinyValues && Zeros.Settle() && Candidate.IsFeasible)
            Evidence.Probe.Run();
    }
}
