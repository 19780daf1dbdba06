using ExprSolve.Solvers.Optimization;
using ExprSolve.Solvers.Optimization.Interior;
using ExprSolve.Solvers.Problems;
using ExprSolve.Solvers.Verification;
using ExprSolve.Solvers.Verification.Kinks;
using ExprSolve.Solvers.Verification.Optima;
using ExprSolve.Solvers.Verification.Rules;

namespace ExprSolve.Solvers.Global.Optima;

/// <summary>What the stages of one search for an optimum share: the starts, the best optimum so far, and the ways to descend.</summary>
internal sealed class ObjectiveSearch
{
    // An optimum replaces another only if it is better by this share: far more than the interior method's tolerance leaves open.
    private const double ClearGain = 1e-7;

    // At a kink the interior method zigzags until its limit, and a smooth problem seldom needs more than this.
    private const int IterationsWithKinks = 300;

    // A tenth of a second, in about nanoseconds.
    private const double SmallWork = 1e8;

    private readonly Problem _problem;
    private readonly double[] _last, _otherStart;
    private Optimized? _optimum;
    private double _asymptote = double.NaN;

    public ObjectiveSearch(LocalOptimizer local)
    {
        Local = local;
        _problem = Context.Problem;
        Points = new StartingPoints(Context, new SuccessTest(Context));
        HasCorners = KinkRelaxation.MayApply(_problem);
        HasKinks = _problem is CompiledProblem { System.Bound.Graph: var graph }
            && Enumerable.Range(0, graph.Count).Any(id => KinkFinder.MayHaveKink(graph, id));
        double[] zeros = [.. Points.First.Select((value, j) => double.IsNaN(_problem.Start[j]) ? 0 : value)];
        _problem.Clamp(zeros);

        // Zero, where modelling tools start, suits rates, controls and deviations. It goes first if it is nearer to feasible.
        bool prefersZeros = Violation(zeros) < Violation(Points.First);
        _last = prefersZeros ? zeros : [.. Points.First];
        _otherStart = prefersZeros ? [.. Points.First] : zeros;

        // A start near zero says where to begin, and not how far an unknown may go.
        for (int j = 0; j < _last.Length; j++)
            Context.Scale[j] = Math.Max(Context.Scale[j], Points.Balanced[j]);
    }

    public LocalOptimizer Local { get; }

    public SolveContext Context => Local.Context;

    public StartingPoints Points { get; }

    /// <summary>Whether the model has abs, min or max.</summary>
    public bool HasCorners { get; }

    /// <summary>Whether it has those, or any other operation that is not smooth on all of its domain.</summary>
    public bool HasKinks { get; }

    public bool LacksStarts => Array.Exists(_problem.Start, double.IsNaN);

    /// <summary>Whether another start could do better. A linear program's local optimum is the best there is.</summary>
    public bool MayImprove =>
        !HasOptimum || (Context.Options.Effort > 0 && !IsLowest && !Domains.IsLinear(_problem, withInequalities: true));

    /// <summary>Whether the best optimum is a sum of squares that all vanish, so that no point is lower.</summary>
    public bool IsLowest { get; private set; }

    public bool HasOptimum => _optimum is not null;

    /// <summary>The best optimum's; or else the most telling failure.</summary>
    public Outcome Verdict { get; private set; } = new(StopReason.Infeasible);

    /// <summary>Whether nothing is left to look for.</summary>
    public bool IsDecided => Verdict.Reason is StopReason.ProvedEmpty or StopReason.Unbounded;

    /// <summary>The label of the stage that found the best optimum.</summary>
    public string FoundBy { get; private set; } = "";

    /// <summary>The best optimum, or else the best feasible point.</summary>
    public Optimized? Feasible => _optimum ?? Local.BestFeasible;

    /// <summary>The best feasible point, if it beats the best optimum.</summary>
    public Optimized? Better =>
        HasOptimum && Local.BestFeasible is { } best && Improves(best.Objective) && ImprovesBeyondRounding(best.Point) ? best : null;

    public Optimized? Answer => Better is { } better ? _optimum! with { BetterValue = better.Objective } : Feasible;

    /// <summary>Whether a descent's optimum is within rounding of a kink. Beside a cusp, that costs half the value's digits.</summary>
    public bool IsBesideKink { get; private set; }

    /// <summary>Whether the best optimum lies on a kink.</summary>
    private bool IsOnKink { get; set; }

    private PointInspector Inspector => field ??= PointInspector.For(_problem, Context.Clock);

    private KinkPinning Pinning => field ??= new KinkPinning(this);

    /// <summary>Whether a value is clearly better than the best optimum, or there is none.</summary>
    public bool Improves(double objective) => _optimum is null || objective < _optimum.Objective - ClearGain * Math.Abs(_optimum.Objective);

    public void DescendFromStart() => Descend(_last, InteriorSettings.Default);

    public void RelaxKinks() => KinkRelaxing.Run(this, _last, InteriorSettings.Default);

    public void PinKinks() => Pinning.Run(Local.BestFeasible?.Point ?? _last, double.PositiveInfinity);

    public void RelaxKinksAt(double[] x) => GoOnOverKinks(x, LocalOptimizer.Warm);

    /// <summary>Tries the other way to fill in the missing starts. Given an optimum, that may cost about as much again.</summary>
    public void DescendFromOtherStart() =>
        Restart(_otherStart, HasOptimum ? new() { WorkLimit = 2 * Context.Work + SmallWork } : InteriorSettings.Default);

    /// <summary>Lets the equation solver find a feasible point, or prove that there is none, and descends from there.</summary>
    public void DescendFromFeasible()
    {
        FeasibilityTest relations = Local.Test.Feasibility;
        double[] x = [.. Points.First];
        bool isFeasible = Local.Admit(x) || SolveRelations(relations.Context, x);
        if (!isFeasible)
            return;
        Descend(x, LocalOptimizer.Warm);
        if (!HasOptimum)
            GoOnOverKinks(x, LocalOptimizer.Warm);
    }

    /// <summary>Descends from a further start, in the way that has served so far, and judges the end only if it promises a gain.</summary>
    /// <returns>The objective at the end, if that is a first-order point.</returns>
    public double? Restart(double[] x, InteriorSettings settings)
    {
        double[] start = [.. x];
        NoteIfBetter(start);
        Outcome end = Local.Descend(x, Limited(settings));
        if (end.Reason == StopReason.Stationary && Local.ObjectiveAt(x) is var objective)
        {
            // A descent that ends above its feasible start has stepped up a jump, whose foot may hold an optimum.
            if (HasKinks && Local.ObjectiveAt(start) < objective && Improves(Local.ObjectiveAt(start)) && Violation(start) == 0)
                Pinning.Run(start, settings.WorkLimit);
            if (Improves(objective))
                Report(Local.Conclude(x, end, escapes: true));
            return objective;
        }

        NoteIfBetter(x);
        bool hasStalled = end.Reason is not (StopReason.UndefinedStart or StopReason.RanAway);
        return hasStalled && HasKinks && (IsOnKink || Improves(Local.ObjectiveAt(x))) ? GoOnOverKinks(x, settings) : null;
    }

    /// <summary>Takes the verdict on the point that the local optimizer judged last, or a proof that ends the search.</summary>
    public void Report(Outcome verdict)
    {
        // Escapes that never end follow an asymptote. A level stretch below them is its far end, where rounding hides the slope.
        if (verdict.Subject is OptimumRule.BetterNearby or OptimumRule.Sliding)
            _asymptote = double.MaxNumber(_asymptote, Local.Test.Evidence.Objective);
        if (verdict.IsSuccess && Local.Describe() is var optimum && !(optimum.HasEquals && optimum.Objective <= _asymptote))
        {
            IsBesideKink = Local.Test.Evidence.HasTies;
            Accept(verdict, optimum);
        }
        else if (!verdict.IsSuccess && !HasOptimum && Rank(verdict) > Rank(Verdict))
        {
            Verdict = verdict;
        }
    }

    /// <summary>Takes a point whose optimality a smooth problem has shown. That problem's first rows are the model's.</summary>
    /// <returns>The objective there.</returns>
    public double AcceptOnKink(Outcome verdict, double[] x, Optimized smooth)
    {
        IsOnKink = true;
        Optimized optimum = smooth with
        {
            Point = [.. x],
            Objective = Local.ObjectiveAt(x),
            Multipliers = smooth.Multipliers[.._problem.RelationCount],
            IsActive = smooth.IsActive[.._problem.RelationCount],

            // The dependence may lie among the rows that stand for kinks.
            HasDependentRelations = false,
        };
        Accept(verdict, optimum);
        return optimum.Objective;
    }

    // A proof says most. Then come the failures that have a cure, and then why a feasible point is no optimum.
    private static int Rank(Outcome failure) => failure switch
    {
        { Reason: StopReason.ProvedEmpty or StopReason.Unbounded } => 4,
        { Reason: StopReason.Refused, Subject: RootRule.Strict } or { Reason: StopReason.ObjectiveOverflows } => 3,
        { Reason: StopReason.NotOptimal } => 2,
        { Reason: StopReason.RanAway or StopReason.UndefinedStart } or { Reason: StopReason.Refused, Subject: RootRule.Defined } => 1,
        _ => 0,
    };

    private void Accept(Outcome verdict, Optimized optimum)
    {
        if (!Improves(optimum.Objective))
            return;
        _optimum = optimum;
        Verdict = verdict;
        FoundBy = Context.Stage;
        IsLowest = Context.Options.Effort > 0 && Local.Test.Squares.TrySettle([.. optimum.Point]);
    }

    // The user should hear of a point that beats the optimum, as one beside a pole does.
    private void NoteIfBetter(double[] x)
    {
        if (HasOptimum && Improves(Local.ObjectiveAt(x)) && _problem.Contains(x) && Violation(x) == 0 && ImprovesBeyondRounding(x))
            Local.Admit([.. x]);
    }

    // Far out, the terms of an objective can cancel to any value.
    private bool ImprovesBeyondRounding(double[] x)
    {
        var rows = new Estimate[_problem.RelationCount];
        Inspector.Inspect(x, rows);
        return Improves(rows[_problem.ObjectiveRow].Corrected + rows[_problem.ObjectiveRow].Noise);
    }

    private double Violation(double[] x)
    {
        double[] residuals = new double[_problem.RelationCount];
        _problem.Residuals(x, residuals);
        return _problem.ViolationNorm(residuals);
    }

    private InteriorSettings Limited(InteriorSettings settings) =>
        HasCorners ? settings with { MaxIterations = Math.Min(settings.MaxIterations, IterationsWithKinks) } : settings;

    private void Descend(double[] x, InteriorSettings settings) =>
        Report(Local.Conclude(x, Local.Descend(x, Limited(settings)), escapes: true));

    private bool SolveRelations(SolveContext relations, double[] x)
    {
        relations.Begin();
        Starts.Choose(relations.Problem, x, relations.Scale);
        Outcome outcome = new AutoMethod(relations, new SuccessTest(relations)).Run(x);
        if (!outcome.IsSuccess && relations.HasBest)
        {
            Context.ForgetBest();
            Context.Offer(relations.Best);
        }

        Context.Absorb(relations);
        if (outcome.IsSuccess)
            Local.Admit(x);
        else if (outcome.Reason == StopReason.ProvedEmpty)
            Report(outcome);
        else if (LinearConflict.Exists(relations))
            Report(new Outcome(StopReason.ProvedEmpty));
        return outcome.IsSuccess;
    }

    /// <returns>The objective at the optimum that it reached, if any.</returns>
    private double? GoOnOverKinks(double[] x, InteriorSettings settings) =>
        (HasCorners ? KinkRelaxing.Run(this, x, settings) : null) ?? (HasKinks ? Pinning.Run(x, settings.WorkLimit) : null);
}
