using ExprSolve.Solvers.Optimization.Interior;
using ExprSolve.Solvers.Problems;
using ExprSolve.Solvers.Steps;
using ExprSolve.Solvers.Verification.Optima;
using ExprSolve.Solvers.Verification.Rules;

namespace ExprSolve.Solvers.Optimization;

/// <summary>From one start to a verdict: the interior-point method, the finish on the active set, and the test of an optimum.</summary>
internal sealed class LocalOptimizer
{
    // Each escape ends lower, so they cannot cycle. On an asymptote they would never end.
    private const int MostEscapes = 6;

    // A value this small beside its typical magnitude is what iterations leave of a zero at a multiple minimum: about √ε.
    private const double SmallShare = 1e-8;

    // A flatter minimum, or one at the end of a narrow valley, leaves more: the fourth or the eighth root of ε.
    private static readonly double[] CoarseShares = [1e-4, 1e-2];

    // A descent in a small box starts near its end, and seldom takes thirty iterations.
    private static readonly InteriorSettings InSmallBox = new() { MaxIterations = 200, Tolerance = 1e-9, Barrier = 1e-3 };

    // At this tolerance a constraint is hard to tell active or not only if its gap and its multiplier are both below a millionth.
    private static readonly InteriorSettings Tight = new() { MaxIterations = 500, Tolerance = 1e-12, Barrier = 1e-7, Push = 1e-7 };

    // Where the inequalities' giving way has changed the active set, the descent must move again, and needs a barrier to do that.
    private static readonly InteriorSettings Unrelaxed =
        new() { MaxIterations = 100, Tolerance = 1e-10, Relaxation = 1e-13, Barrier = 1e-5, Push = 1e-5, Retries = false };

    // The escape from a saddle must not be drawn back to it by the barrier.
    private static readonly InteriorSettings Onward = new() { MaxIterations = 500, Tolerance = 1e-9, Barrier = 1e-7, Push = 1e-5 };

    private readonly Problem _problem;
    private readonly InteriorPoint _interior;
    private readonly ActiveSetNewton _finish;
    private readonly double[] _units, _residuals;

    public LocalOptimizer(SolveContext context)
    {
        Context = context;
        _problem = context.Problem;
        _interior = new InteriorPoint(context);
        _units = new double[_problem.UnknownCount];
        _residuals = new double[_problem.RelationCount];
        Multipliers = new double[_problem.RelationCount];
        var lagrangian = new Lagrangian(context);
        var system = new ActiveSetSystem(context, lagrangian);
        _finish = new ActiveSetNewton(context, lagrangian, system);
        Test = new OptimumTest(context, lagrangian, system, DescendInSmallBox);
    }

    /// <summary>For a start that is to stay in its valley: a large barrier would carry it to the middle of the feasible region.</summary>
    public static InteriorSettings Warm { get; } = new() { Barrier = 1e-5, Push = 1e-5 };

    public SolveContext Context { get; }

    public OptimumTest Test { get; }

    /// <summary>Those at the end of the last run.</summary>
    public double[] Multipliers { get; }

    /// <summary>The best point that passed the success test, optimal or not.</summary>
    public Optimized? BestFeasible { get; private set; }

    /// <summary>Changes each point before it is judged.</summary>
    public Action<double[]>? Adjust { get; init; }

    private RescaledInterior Rescaled => field ??= new RescaledInterior(Context);

    /// <summary>Starts a solve with the problem's current params and bounds.</summary>
    public void Begin()
    {
        BestFeasible = null;
        Array.Clear(Multipliers);
        Multipliers[_problem.ObjectiveRow] = 1;
        Test.Refresh();
    }

    /// <summary>The interior-point method alone.</summary>
    public Outcome Descend(double[] x, InteriorSettings settings)
    {
        Outcome end = _interior.Minimize(x, settings);
        if (end.Reason == StopReason.UndefinedStart)
            return end;
        _interior.RowMultipliers.CopyTo(Multipliers, 0);
        Context.Offer(x, _interior.Residuals);
        return end;
    }

    /// <summary>The same inside other bounds, with each unknown in the unit of its present magnitude.</summary>
    public Outcome DescendRescaled(double[] x, double[] lower, double[] upper, InteriorSettings settings)
    {
        for (int j = 0; j < x.Length; j++)
            _units[j] = Math.Max(Math.Abs(x[j]), Context.Scale[j]);
        return Rescaled.Minimize(x, Multipliers, _units, lower, upper, settings);
    }

    /// <summary>Finishes and judges the end of a descent, and goes on from any better point that the test comes across.</summary>
    /// <param name="x">That end; it receives the optimum.</param>
    /// <param name="end">How the descent ended.</param>
    public Outcome Conclude(double[] x, Outcome end)
    {
        if (end.Reason is StopReason.UndefinedStart or StopReason.RanAway)
            return end;
        Outcome verdict = FinishTwice(x, end);
        for (int count = 0; count < MostEscapes && !Context.ShouldStop; count++)
        {
            if (verdict.Reason != StopReason.NotOptimal || Test.Evidence.BetterPoint is not { } better)
                break;
            Keep(better);
            better.CopyTo(x, 0);
            end = DescendRescaled(x, _problem.Lower, _problem.Upper, Onward);
            verdict = end.Reason == StopReason.RanAway ? end : FinishTwice(x, end);
        }

        return verdict.Reason == StopReason.NotOptimal && !Context.ShouldStop ? JudgeWithCoarseZeros(x, verdict) : verdict;
    }

    /// <summary>Whether a point is feasible, or becomes so by polishing. It is then a candidate for <see cref="BestFeasible"/>.</summary>
    public bool Admit(double[] x) => Test.Feasibility.Judge(x).IsSuccess && Keep(x);

    /// <summary>
    /// The reason to give for a failure. A feasible point may be known although no descent ended on one, as where the objective leads into
    /// a hole, and then the reason must not deny it.
    /// </summary>
    public Outcome Explain(Outcome failure) => failure switch
    {
        _ when BestFeasible is null => failure,
        { Reason: StopReason.Refused, Subject: RootRule.Defined } => new(StopReason.NotOptimal) { Subject = OptimumRule.Unattained },
        { Reason: StopReason.Infeasible } => new(StopReason.NotOptimal) { Subject = OptimumRule.Unconfirmed },
        _ => failure,
    };

    public double ObjectiveAt(ReadOnlySpan<double> x)
    {
        _problem.Residuals(x, _residuals);
        Context.Work += Costs.Trial(_problem);
        return _residuals[_problem.ObjectiveRow];
    }

    /// <summary>The optimum that the test has just passed.</summary>
    /// <param name="ownUnknowns">How many of the unknowns are the user's, if further ones stand for kinks.</param>
    public Optimized Describe(int? ownUnknowns = null)
    {
        OptimumEvidence evidence = Test.Evidence;
        return new Optimized([.. evidence.Point], evidence.Objective)
        {
            Multipliers = evidence.IsStationary ? [.. evidence.Multipliers] : [.. evidence.IsActive.Select(on => on ? double.NaN : 0)],
            IsActive = [.. evidence.IsActive],
            HasTies = evidence.HasTies(ownUnknowns ?? _problem.UnknownCount),
            HasDependentRelations = evidence.IsActive.Contains(true) && evidence.Curvature.HasDependentGradients(),
        };
    }

    /// <summary>The finish alone, inside other bounds.</summary>
    public bool Finish(double[] x, double[] lower, double[] upper) => _finish.Run(x, Multipliers, lower, upper);

    // Whether more accuracy might change a verdict.
    private static bool IsRough(Outcome verdict) => verdict is { Reason: StopReason.Refused } or { Subject: OptimumRule.Stationary };

    // The finish relies on a guess of the active set. Where that fails, a tighter descent makes the guess plain.
    private Outcome FinishTwice(double[] x, Outcome end)
    {
        double[] rough = [.. x];
        if (!Finish(x, _problem.Lower, _problem.Upper) && end.Reason == StopReason.Stationary && SettlesUnrelaxed(rough, x))
            return JudgeLastly(x);
        Outcome verdict = JudgeWithZeros(x);
        if (!IsRough(verdict) || Context.ShouldStop)
            return verdict;
        if (end.Reason == StopReason.Infeasible && verdict.Reason == StopReason.Refused)
            return end;

        rough.CopyTo(x, 0);
        Admit(rough);
        end = DescendRescaled(x, _problem.Lower, _problem.Upper, Tight);
        if (end.Reason is StopReason.UndefinedStart or StopReason.RanAway)
            return verdict;
        Finish(x, _problem.Lower, _problem.Upper);
        return JudgeLastly(x);
    }

    /// <summary>Changes x and the multipliers only if the finish settles after a descent with no relaxation to speak of.</summary>
    private bool SettlesUnrelaxed(double[] rough, double[] x)
    {
        double[] point = [.. rough], multipliers = [.. Multipliers];
        bool isSettled = Descend(point, Unrelaxed).Reason == StopReason.Stationary && Finish(point, _problem.Lower, _problem.Upper);
        if (isSettled)
            point.CopyTo(x, 0);
        else
            multipliers.CopyTo(Multipliers, 0);
        return isSettled;
    }

    private Outcome JudgeLastly(double[] x) => JudgeWithZeros(x) is var verdict && verdict.Subject == OptimumRule.Stationary
        ? Test.Judge(x, Multipliers, OptimumRule.WithoutMultipliers)
        : verdict;

    private Outcome JudgeWithZeros(double[] x)
    {
        Outcome verdict = Judge(x);
        if (!IsRough(verdict))
            return verdict;

        // Relative to its own terms, a slope that vanishes at zero never becomes small on the way there.
        double[] zeroed = WithZeros(x, SmallShare);
        if (zeroed.AsSpan().SequenceEqual(x))
            return verdict;
        Outcome second = Judge(zeroed);
        if (second.Reason == StopReason.Refused && second.Subject != RootRule.Strict)
            return verdict;
        zeroed.CopyTo(x, 0);
        return second;
    }

    // A small value may also be a true one, so such a point replaces x only if it is no worse and passes the test.
    private Outcome JudgeWithCoarseZeros(double[] x, Outcome refusal)
    {
        double objective = ObjectiveAt(x);
        double[] last = WithZeros(x, SmallShare);
        bool hasJudged = false;
        foreach (double share in CoarseShares)
        {
            double[] zeroed = WithZeros(x, share);
            if (zeroed.AsSpan().SequenceEqual(last) || !(ObjectiveAt(zeroed) <= objective))
                continue;
            zeroed.CopyTo(last, 0);
            hasJudged = true;
            Outcome verdict = Judge(zeroed);
            if (!verdict.IsSuccess || !(Test.Evidence.Objective <= objective))
                continue;
            zeroed.CopyTo(x, 0);
            return verdict;
        }

        // Callers read the evidence of the point that was refused.
        if (hasJudged)
            Test.Evidence.Gather(x, Multipliers);
        return refusal;
    }

    /// <summary>A point with zero for each unknown that is within a share of its typical magnitude.</summary>
    private double[] WithZeros(double[] x, double share)
    {
        double[] zeroed = [.. x.Select((value, j) => Math.Abs(value) <= share * Context.Scale[j] ? 0 : value)];
        _problem.Clamp(zeroed);
        return zeroed;
    }

    private Outcome Judge(double[] x)
    {
        Adjust?.Invoke(x);
        Outcome verdict = Test.Judge(x, Multipliers);
        if (verdict.IsSuccess || verdict.Reason == StopReason.NotOptimal)
            Keep(x);

        // The success test has moved the point off the edge of a strict inequality, against which the objective presses.
        if (verdict.Subject == OptimumRule.Stationary && Multipliers.Where((_, row) => _problem.IsStrict(row)).Any(weight => weight > 0))
            verdict = new Outcome(StopReason.Refused) { Subject = RootRule.Strict };
        if (Context.IsTracing)
            Context.Trace(verdict.IsSuccess ? "optimal" : $"refused: {verdict.Subject}", x, verdict.Value, ("objective", ObjectiveAt(x)));
        return verdict;
    }

    private bool Keep(double[] x)
    {
        double objective = ObjectiveAt(x);
        if (double.IsFinite(objective) && !(BestFeasible?.Objective <= objective))
            BestFeasible = new Optimized([.. x], objective);
        return double.IsFinite(objective);
    }

    private bool DescendInSmallBox(double[] x, double[] multipliers, double[] lower, double[] upper)
    {
        for (int j = 0; j < x.Length; j++)
            _units[j] = upper[j] > lower[j] ? upper[j] - lower[j] : 1;
        double[] start = [.. x];
        Outcome end = Rescaled.Minimize(x, multipliers, _units, lower, upper, InSmallBox);
        if (end.Reason == StopReason.UndefinedStart)
            return false;

        // Where the model is not smooth, the finish may undo the descent, and either may step up a jump.
        double[] rough = [.. x];
        bool isSettled = _finish.Run(x, multipliers, lower, upper);
        if (!isSettled)
            TakeIfLower(rough, x);
        TakeIfLower(start, x);
        return isSettled || end.Reason == StopReason.Stationary;
    }

    private void TakeIfLower(double[] other, double[] x)
    {
        if (ObjectiveAt(other) < ObjectiveAt(x) && Test.Feasibility.Judge(other).IsSuccess)
            other.CopyTo(x, 0);
    }
}
