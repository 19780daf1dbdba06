using ExprSolve.Solvers.Problems;
using ExprSolve.Solvers.Verification;
using ExprSolve.Solvers.Verification.Optima;
using ExprSolve.Solvers.Verification.Rules;

namespace ExprSolve.Solvers.Optimization;

/// <summary>What the descents of one solve have come to: the best optimum among them, or else the most telling failure.</summary>
internal sealed class BestOptimum(LocalOptimizer local)
{
    // An optimum replaces another only if it is better by this share: far more than the interior method's tolerance leaves open.
    private const double ClearGain = 1e-7;

    private readonly Problem _problem = local.Context.Problem;
    private Optimized? _optimum;
    private bool? _isLowest;
    private double _asymptote = double.NaN;

    public bool HasOptimum => _optimum is not null;

    /// <summary>Whether the best optimum is a sum of squares that all vanish, so that no point is lower.</summary>
    public bool IsLowest => HasOptimum && (_isLowest ??= local.Test.Squares.TrySettle([.. _optimum!.Point]));

    /// <summary>The best optimum's; or else the most telling failure.</summary>
    public Outcome Verdict { get; private set; } = new(StopReason.Infeasible);

    /// <summary>Whether nothing is left to look for.</summary>
    public bool IsDecided => Verdict.Reason is StopReason.ProvedEmpty or StopReason.Unbounded;

    /// <summary>The label of the stage that found the best optimum.</summary>
    public string FoundBy { get; private set; } = "";

    /// <summary>The best optimum, or else the best feasible point.</summary>
    public Optimized? Feasible => _optimum ?? local.BestFeasible;

    /// <summary>The best feasible point, if it beats the best optimum.</summary>
    public Optimized? Better =>
        HasOptimum && local.BestFeasible is { } best && Improves(best.Objective) && ImprovesBeyondRounding(best.Point) ? best : null;

    public Optimized? Answer => Better is { } better ? _optimum! with { BetterObjective = better.Objective } : Feasible;

    /// <summary>Whether a descent's optimum is within rounding of a kink. Beside a cusp, that costs half the value's digits.</summary>
    public bool IsBesideKink { get; private set; }

    /// <summary>Whether the best optimum lies on a kink.</summary>
    public bool IsOnKink { get; private set; }

    private PointInspector Inspector => field ??= PointInspector.For(_problem, local.Context.Clock);

    /// <summary>Whether a value is clearly better than the best optimum, or there is none.</summary>
    public bool Improves(double objective) => _optimum is null || objective < _optimum.Objective - ClearGain * Math.Abs(_optimum.Objective);

    /// <summary>The same for a point, allowing for rounding: far out, the terms of an objective can cancel to any value.</summary>
    public bool ImprovesBeyondRounding(double[] x)
    {
        var rows = new Estimate[_problem.RelationCount];
        Inspector.Inspect(x, rows);
        return Improves(rows[_problem.ObjectiveRow].Corrected + rows[_problem.ObjectiveRow].Noise);
    }

    /// <summary>Takes the verdict on the point that the local optimizer judged last, or a proof that ends the search.</summary>
    public void Report(Outcome verdict)
    {
        if (verdict.Subject is OptimumRule.BetterNearby or OptimumRule.Sliding)
            _asymptote = double.MaxNumber(_asymptote, local.Test.Evidence.Objective);
        if (verdict.IsSuccess && local.Describe() is var optimum && !IsContradicted(optimum))
        {
            IsBesideKink = local.Test.Evidence.IsOnTies;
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
            Objective = local.ObjectiveAt(x),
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

    // Escapes that never end follow an asymptote, and a level stretch below them is its far end, where rounding hides the slope.
    private bool IsContradicted(Optimized optimum) => optimum.HasTies && optimum.Objective <= _asymptote;

    private void Accept(Outcome verdict, Optimized optimum)
    {
        if (!Improves(optimum.Objective))
            return;
        _optimum = optimum;
        Verdict = verdict;
        FoundBy = local.Context.Stage;
        _isLowest = null;
    }
}
