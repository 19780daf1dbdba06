using ExprSolve.Binding;
using ExprSolve.Intervals;
using ExprSolve.Numerics;
using ExprSolve.Solvers.Bounding;
using ExprSolve.Solvers.Optimization;
using ExprSolve.Solvers.Optimization.Interior;
using ExprSolve.Solvers.Problems;
using ExprSolve.Solvers.Roots;

namespace ExprSolve.Solvers.Global.Optima;

/// <summary>
/// Closes the gap from both sides. <see cref="BranchAndBound"/> raises the bound, and between its rounds the local solver descends from
/// the points that it suggests. All values are those that are minimised, until the certificate is written.
/// </summary>
internal sealed class GlobalSearch
{
    // The gap that counts as closed: relative, or absolute for an objective below 1.
    private const double Gap = 1e-6;

    // The cutoff takes this share of the gap. The rest is for the step from the answer to a point that is exactly feasible.
    private const double CutShare = 0.8;

    // Descents on the mere chance of a gain get this share of the work, and more while no point is feasible.
    private const double DescentShare = 0.05, DescentShareWithoutPoint = 0.25;

    private static readonly InteriorSettings Brief = LocalOptimizer.Warm with { MaxIterations = 100 };

    private readonly ObjectiveSearch _search;
    private readonly BestOptimum _best;
    private readonly SolveContext _context;
    private readonly Epigraph _model;
    private readonly Stopper _stopper;
    private readonly BranchAndBound _boxes;
    private readonly double _workBefore;

    // The least objective at a point that only intervals could show to be feasible.
    private double _witnessValue = double.PositiveInfinity;

    private GlobalSearch(ObjectiveSearch search, Epigraph model)
    {
        _search = search;
        _best = search.Best;
        _context = search.Context;
        _model = model;
        _workBefore = _context.Work;
        _stopper = new Stopper(() => _context.ShouldStop);
        _boxes = BranchAndBound.Start(model, _stopper, CurrentIncumbent());
    }

    private double Sense => _context.Problem.ObjectiveSense;

    private double BestValue => Math.Min(_witnessValue, ValueOf(_best.Better ?? _best.Feasible));

    /// <summary>Refuses a problem for which no global optimum can be asked.</summary>
    /// <exception cref="NotSupportedException">It has no objective or no graph, or another method was chosen.</exception>
    public static void Require(Problem problem, SolveMethod method)
    {
        string? objection = problem switch
        {
            { FitCount: > 0 } => "an objective, and the model is a fit. Minimize its sum of squares in place of the ~ relations.",
            { HasObjective: false } => "an objective that holds an unknown. Add minimize or maximize, or use roots to list every solution.",
            not CompiledProblem => "the model's text: intervals cannot look inside a system of delegates.",
            _ when method != SolveMethod.Auto => $"the method auto, and not {MethodTable.NameOf(method)}.",
            _ => null,
        };
        if (objection is not null)
            throw new NotSupportedException($"A global search needs {objection}");
    }

    /// <summary>The certificate of a solve that ended before any search.</summary>
    public static GlobalCertificate Unsearched(Problem problem, bool isEmpty, string message = "") =>
        new() { Bound = problem.ObjectiveSense * (isEmpty ? double.PositiveInfinity : double.NegativeInfinity), Message = message };

    /// <summary>Goes on from where the stages of <c>auto</c> have ended, and reports better optima to their search.</summary>
    public static GlobalCertificate Run(ObjectiveSearch search)
    {
        var problem = (CompiledProblem)search.Context.Problem;
        BoundModel bound = problem.System.Bound;
        if (search.Best.IsDecided)
            return Unsearched(problem, isEmpty: search.Best.Verdict.Reason == StopReason.ProvedEmpty);
        if (Obstacles.FindMissingRule(new IntervalModel(bound, problem.Evaluator), Block.UpTo(problem.RelationCount), cure: "") is { } lack)
            return Unsearched(problem, isEmpty: false, lack);
        search.Context.Stage = StageLabels.Boxes;
        return new GlobalSearch(search, new Epigraph(bound, problem.Evaluator)).Run();
    }

    private static double ValueOf(Optimized? point) => point?.Objective ?? double.PositiveInfinity;

    private static double GapAt(double value) => Gap * Math.Max(1, Math.Abs(value));

    private static bool IsWithinGap(double value, double bound) =>
        double.IsFinite(value) && double.IsFinite(bound) && Rounding.AddUp(value, -bound) <= GapAt(value);

    private GlobalCertificate Run()
    {
        while (!_boxes.IsOver && !_best.IsDecided)
        {
            Improve(_boxes.RunRound(_context.Options.MaxThreads));
            _boxes.Incumbent = CurrentIncumbent();
            ReportProgress();
        }

        // A tolerance admits points that are not exactly feasible, so only without one does an empty box say that there is no answer.
        if (double.IsPositiveInfinity(_boxes.Bound) && _context.Options.Tolerance is null)
            _best.Report(new Outcome(StopReason.ProvedEmpty));
        return Certify();
    }

    private Incumbent CurrentIncumbent()
    {
        double best = BestValue, cutoff = double.IsFinite(best) ? best - CutShare * GapAt(best) : double.PositiveInfinity;
        return Incumbent.Of(_model.Tape, cutoff, _best.Feasible?.Point, _best.Feasible?.Multipliers);
    }

    private void Improve(List<Dive> dives)
    {
        Optimized? before = _search.Local.BestFeasible;
        double allowance = (double.IsFinite(BestValue) ? DescentShare : DescentShareWithoutPoint) * _boxes.Work;
        if (dives.MinBy(dive => dive.WitnessValue) is { Witness: { } witness } lucky)
        {
            _witnessValue = lucky.WitnessValue;
            _search.Local.Admit(Inside(witness));
            _search.Restart(Inside(witness), Brief);
        }
        else if (_context.Work - _workBefore <= allowance && dives.Find(dive => dive.Start is not null) is { Start: { } start })
        {
            _search.Restart(Inside(start), Brief);
        }

        if (_search.Local.BestFeasible is { } best && best != before)
            Settle(best);
    }

    // Seeks an optimum beside a feasible point that is better than all optima so far. The interior method's first steps can leave a
    // narrow valley, which the finish and the small boxes of the test cannot; and it does not converge on a kink.
    private void Settle(Optimized best)
    {
        if (_best.Improves(best.Objective))
            _best.Report(_search.Local.Conclude([.. best.Point], new Outcome(StopReason.Stationary)));
        if (_search.HasKinks && _best.Improves(best.Objective))
            _search.RelaxKinksAt([.. best.Point]);
    }

    // The boxes reach beyond an inexact bound by a rounding error.
    private double[] Inside(double[] point)
    {
        double[] x = [.. point];
        _context.Problem.Clamp(x);
        return x;
    }

    private void ReportProgress()
    {
        if (!_context.Clock.IsReportDue(out TimeSpan elapsed))
            return;
        bool isFeasible = double.IsFinite(BestValue);
        _context.Options.Progress!.Report(new SolveProgress(_context.Stage, _context.Iterations, isFeasible ? 0 : double.NaN, elapsed)
        {
            Boxes = _boxes.BoxCount,
            Bound = Sense * _boxes.Bound,
            Objective = isFeasible ? Sense * BestValue : null,
        });
    }

    private GlobalCertificate Certify()
    {
        double bound = _boxes.Bound;
        var proof = new FeasibilityProof(_model, new Stopper(null));
        Optimized? optimum = _best.HasOptimum ? _best.Feasible : null;

        // The objective as it is reported, and as it truly is at that point, must both lie within the gap.
        bool isGlobal = optimum is not null && IsWithinGap(optimum.Objective, bound);
        bool isProved = isGlobal && IsWithinGap(proof.UpperBound(optimum!.Point), bound);
        isGlobal = isProved || (isGlobal && IsWithinGap(proof.ObjectiveAt(optimum!.Point).Hi, bound));
        return new GlobalCertificate
        {
            Bound = Sense * bound + 0.0,
            IsGlobal = isGlobal,
            IsFeasibilityProved = isProved,
            BoundWithinReach = !isGlobal && _boxes.BoundWithinReach > bound ? Sense * _boxes.BoundWithinReach + 0.0 : null,
            Boxes = _boxes.BoxCount,
            Message = isGlobal || _best.IsDecided ? "" : WhyOpen(),
        };
    }

    private string WhyOpen()
    {
        if (double.IsNegativeInfinity(_boxes.Incumbent.Cutoff))
            return "The objective improves along feasible points until it overflows, so there may be no best value.";
        if (_boxes.Bound >= _boxes.Incumbent.Cutoff)
        {
            return !double.IsFinite(BestValue) ? "No point is exactly feasible."
                : _best.HasOptimum && IsWithinGap(_best.Feasible!.Objective, _boxes.Bound)
                    ? "Rounding leaves the objective at the answer too uncertain to close the gap."
                    : "Feasible points come within the gap of the bound, but none of them was shown to be an optimum.";
        }

        if (_stopper.HasStopped)
        {
            return _context.Clock.Token.IsCancellationRequested ? "The global search was cancelled."
                : $"The {(_context.Clock.IsOver ? "time" : "iteration")} limit ended the global search.";
        }

        if (_boxes.IsFull)
            return "The open boxes outgrew half a gigabyte. Tighter bounds on the unknowns help most.";
        NameTable names = _context.Problem.Names;
        if (_boxes.Stuck is { } box && box[^1].Lo < _boxes.Incumbent.Cutoff && !_model.IsFar(box))
        {
            string place = List(box[..^1].Select((range, j) => FormattableString.Invariant($"{names[j]} = {range.Middle:g6}")));
            return $"Intervals cannot decide near {place}, as happens at a pole, a jump or a hole, or where terms cancel.";
        }

        IEnumerable<int> unlimited = _model.Whole.Unknowns.Where(j => !_model.System.Domain[j].IsBounded);
        return $"Intervals cannot decide what happens far out. Give bounds to {List(unlimited.Select(j => names[j]))}.";
    }

    private static string List(IEnumerable<string> items)
    {
        const int MostItems = 6;
        return string.Join(", ", items.Take(MostItems)) + (items.Skip(MostItems).Any() ? ", …" : "");
    }
}
