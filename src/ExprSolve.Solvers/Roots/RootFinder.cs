using System.Diagnostics;
using ExprSolve.Binding;
using ExprSolve.Intervals;
using ExprSolve.Numerics;
using ExprSolve.Solvers.Roots.Search;

namespace ExprSolve.Solvers.Roots;

/// <summary>One search for every root: the independent parts of the model take rounds in turn, so a hard one holds up no other.</summary>
internal sealed class RootFinder
{
    /// <summary>How far an unknown is searched where it has no bound.</summary>
    public const double DefaultReach = 1e8;

    private const int MostClusters = 2000;
    private const int MostSlopes = 50_000_000;

    // With too few equations and a solution in hand, more work could only tighten the outline of the solutions.
    private const long WorkOnSurfaces = 300_000_000;

    private readonly long _began = Stopwatch.GetTimestamp();
    private readonly IntervalModel _model;
    private readonly RootsOptions _options;
    private readonly Stopper _stopper;
    private readonly List<BoxSearch> _searches = [];
    private double _nextReport = 0.1;

    public RootFinder(BoundModel bound, RootsOptions options, CancellationToken token)
    {
        (_model, _options) = (new IntervalModel(bound), options);
        double limit = options.TimeLimit?.TotalSeconds ?? double.PositiveInfinity;
        _stopper = new Stopper(() => token.IsCancellationRequested || (options.TimeLimit is not null && Seconds >= limit));
    }

    private double Seconds => (double)(Stopwatch.GetTimestamp() - _began) / Stopwatch.Frequency;

    public RootsResult Run()
    {
        int[] rows = Block.UpTo(_model.Bound.Relations.Length);
        if (Obstacles.Find(_model, rows) is { } obstacle)
            throw new NotSupportedException(obstacle);
        var domain = new Interval[_model.Bound.Unknowns.Length];
        for (int j = 0; j < domain.Length; j++)
            domain[j] = Limited(_model.Domain(j));

        int mostSlopes = MostSlopesOf(_model.Bound);
        var list = new RootList(_model, domain, _options.MaxRoots);
        foreach (Block part in Components.Find(_model, rows))
        {
            if (_stopper.ShouldStop)
                return list.Unsearched(CountBoxes());
            _searches.Add(new BoxSearch(new Subsystem(_model, part.Rows, part.Unknowns, domain, mostSlopes), _stopper));
            if (!RunRound(_searches[^1]))
                return list.Empty(CountBoxes());
        }

        for (List<BoxSearch> open = _searches.FindAll(IsOpen); open.Count > 0 && !_stopper.ShouldStop; open = open.FindAll(IsOpen))
        {
            if (!open.TrueForAll(RunRound))
                return list.Empty(CountBoxes());
        }

        return list.Combine(_searches, _stopper.HasStopped, CountBoxes());
    }

    /// <summary>The limit on the size of a model's Jacobian.</summary>
    public static int MostSlopesOf(BoundModel bound) => (int)Math.Min(MostSlopes, (long)CompiledSystem.DerivativeGrowth * bound.MaxNodes);

    /// <summary>A range with its infinite ends cut off. A bound that is itself far out keeps a range beyond it.</summary>
    public static Interval Limited(Interval domain) => new(
        double.IsFinite(domain.Lo) ? domain.Lo : Math.Max(double.MinValue, Math.Min(-DefaultReach, 100 * domain.Hi)),
        double.IsFinite(domain.Hi) ? domain.Hi : Math.Min(double.MaxValue, Math.Max(DefaultReach, 100 * domain.Lo)));

    private bool IsOpen(BoxSearch search) =>
        !search.IsFinished && search.Findings.ZeroCount <= _options.MaxRoots && search.Findings.Clusters.Count <= MostClusters
        && !(search.System.IsUnderdetermined && search.Findings.SawLooseSolution && search.Work > WorkOnSurfaces);

    // False if the part, and so the model, has no solution.
    private bool RunRound(BoxSearch search)
    {
        search.RunRound(_options.MaxThreads, _options.Progress is null ? null : ReportProgress);
        return !search.IsEmpty;
    }

    private long CountBoxes()
    {
        long boxes = 0;
        foreach (BoxSearch search in _searches)
            boxes += search.Findings.BoxCount;
        return boxes;
    }

    private void ReportProgress()
    {
        if (Seconds < _nextReport)
            return;
        double roots = 1, share = 1;
        foreach (BoxSearch search in _searches)
            (roots, share) = (Math.Min(roots * search.Findings.ZeroCount, _options.MaxRoots), Math.Min(share, search.ShareDone));
        _options.Progress!.Report(new(CountBoxes(), (int)roots, share, TimeSpan.FromSeconds(Seconds)));
        _nextReport = Seconds + 0.1;
    }
}
