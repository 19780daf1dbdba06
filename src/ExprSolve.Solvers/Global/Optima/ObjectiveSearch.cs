using ExprSolve.Solvers.Optimization;
using ExprSolve.Solvers.Optimization.Interior;
using ExprSolve.Solvers.Problems;
using ExprSolve.Solvers.Verification;
using ExprSolve.Solvers.Verification.Kinks;
using ExprSolve.Solvers.Verification.Optima;

namespace ExprSolve.Solvers.Global.Optima;

/// <summary>What the stages of one search for an optimum share: the starts, and the ways to descend from them.</summary>
internal sealed class ObjectiveSearch
{
    // At a kink the interior method zigzags until its limit, and a smooth problem seldom needs more than this.
    private const int IterationsWithKinks = 300;

    // A tenth of a second, in about nanoseconds.
    private const double SmallWork = 1e8;

    private readonly Problem _problem;
    private readonly double[] _last, _otherStart;

    public ObjectiveSearch(LocalOptimizer local)
    {
        Local = local;
        Best = new BestOptimum(local);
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

    /// <summary>Every descent reports to it.</summary>
    public BestOptimum Best { get; }

    public SolveContext Context => Local.Context;

    public StartingPoints Points { get; }

    /// <summary>Whether the model has abs, min or max.</summary>
    public bool HasCorners { get; }

    /// <summary>Whether it has those, or any other operation that is not smooth on all of its domain.</summary>
    public bool HasKinks { get; }

    public bool LacksStarts => Array.Exists(_problem.Start, double.IsNaN);

    /// <summary>Whether another start could do better. A linear program's local optimum is the best there is.</summary>
    public bool MayImprove =>
        !Best.HasOptimum || (Context.Options.Effort > 0 && !Best.IsLowest && !Domains.IsLinear(_problem, withInequalities: true));

    private KinkPinning Pinning => field ??= new KinkPinning(this);

    public void DescendFromStart() => Descend(_last, InteriorSettings.Default);

    public void RelaxKinks() => KinkRelaxing.Run(this, _last, InteriorSettings.Default);

    public void PinKinks() => Pinning.Run(Local.BestFeasible?.Point ?? _last, double.PositiveInfinity);

    public void RelaxKinksAt(double[] x) => GoOnOverKinks(x, LocalOptimizer.Warm);

    /// <summary>Tries the other way to fill in the missing starts. Given an optimum, that may cost about as much again.</summary>
    public void DescendFromOtherStart() =>
        Restart(_otherStart, Best.HasOptimum ? new() { WorkLimit = 2 * Context.Work + SmallWork } : InteriorSettings.Default);

    /// <summary>Lets the equation solver find a feasible point, or prove that there is none, and descends from there.</summary>
    public void DescendFromFeasible()
    {
        FeasibilityTest relations = Local.Test.Feasibility;
        double[] x = [.. Points.First];
        bool isFeasible = Local.Admit(x) || SolveRelations(relations.Context, x);
        if (!isFeasible)
            return;
        Descend(x, LocalOptimizer.Warm);
        if (!Best.HasOptimum)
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
            if (HasKinks && Local.ObjectiveAt(start) < objective && Best.Improves(Local.ObjectiveAt(start)) && Violation(start) == 0)
                Pinning.Run(start, settings.WorkLimit);
            if (Best.Improves(objective))
                Best.Report(Local.Conclude(x, end));
            return objective;
        }

        NoteIfBetter(x);
        bool hasStalled = end.Reason is not (StopReason.UndefinedStart or StopReason.RanAway);
        return hasStalled && HasKinks && (Best.IsOnKink || Best.Improves(Local.ObjectiveAt(x))) ? GoOnOverKinks(x, settings) : null;
    }

    // The user should hear of a point that beats the optimum, as one beside a pole does.
    private void NoteIfBetter(double[] x)
    {
        bool isBetter = Best.HasOptimum && Best.Improves(Local.ObjectiveAt(x)) && _problem.Contains(x) && Violation(x) == 0;
        if (isBetter && Best.ImprovesBeyondRounding(x))
            Local.Admit([.. x]);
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
        Best.Report(Local.Conclude(x, Local.Descend(x, Limited(settings))));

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
            Best.Report(outcome);
        else if (LinearConflict.Exists(relations))
            Best.Report(new Outcome(StopReason.ProvedEmpty));
        return outcome.IsSuccess;
    }

    /// <returns>The objective at the optimum that it reached, if any.</returns>
    private double? GoOnOverKinks(double[] x, InteriorSettings settings) =>
        (HasCorners ? KinkRelaxing.Run(this, x, settings) : null) ?? (HasKinks ? Pinning.Run(x, settings.WorkLimit) : null);
}
