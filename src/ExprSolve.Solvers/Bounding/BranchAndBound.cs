using ExprSolve.Intervals;
using ExprSolve.Numerics;
using ExprSolve.Solvers.Roots;
using ExprSolve.Solvers.Roots.Search;

namespace ExprSolve.Solvers.Bounding;

/// <summary>
/// The search for a lower bound, in rounds. A round gives each of the boxes with the lowest bounds to a dive of fixed work, and merges what
/// they leave in their order. So the search is the same at any number of threads. Boxes beyond the reach wait until the rest are done.
/// </summary>
internal sealed class BranchAndBound
{
    private const long DiveWork = 500_000;
    private const int MostDives = 32;

    // Starting threads costs about as much as this.
    private const long WorkBeforeThreads = 4_000_000;

    // Half a gigabyte of open boxes, at 16 bytes for each range and about four ranges' worth for the array and its place in the queue.
    private const long MostRanges = 1 << 25;
    private const int RangesPerBox = 4;

    // Boxes that cannot be split come along a whole pole or jump, so there may be no end of them.
    private const int MostStuck = 2000;

    // An infinite region that does not yield soon seldom yields at all. It gets as much work as the rest took, and at least this.
    private const long LeastFarWork = 500_000_000;

    private readonly Epigraph _model;
    private readonly Stopper _stopper;
    private readonly PriorityQueue<Interval[], (double Bound, long Age)> _open = new();
    private readonly List<Interval[]> _far = [];
    private readonly List<BoundWorker> _workers = [];
    private double _farBound = double.PositiveInfinity;
    private long _workLimit = long.MaxValue;
    private long _age;
    private int _stuckCount;
    private int _dives = 1;

    private BranchAndBound(Epigraph model, Stopper stopper, Incumbent incumbent)
    {
        _model = model;
        _stopper = stopper;
        Incumbent = incumbent;
    }

    /// <summary>Its cutoff may only fall.</summary>
    public Incumbent Incumbent { get; set; }

    /// <summary>No feasible point has a lower objective. It is +∞ if there is no such point at all.</summary>
    public double Bound => Math.Min(Math.Min(Incumbent.Cutoff, _farBound), Math.Min(OpenBound, StuckBound));

    /// <summary>The same for the points within the reach.</summary>
    public double BoundWithinReach => Math.Min(NearBound ?? Math.Min(OpenBound, StuckBound), Incumbent.Cutoff);

    /// <summary>The lowest of the boxes that were too narrow to split.</summary>
    public Interval[]? Stuck { get; private set; }

    /// <summary>Whether the open boxes have outgrown their memory.</summary>
    public bool IsFull => (long)(_open.Count + _far.Count) * (_model.Level + 1 + RangesPerBox) > MostRanges;

    public bool IsOver => _stopper.ShouldStop || IsFull || _stuckCount > MostStuck || Work > _workLimit
        || Math.Min(OpenBound, _farBound) is var lowest && (lowest > Incumbent.Cutoff || double.IsPositiveInfinity(lowest));

    public long BoxCount { get; private set; }

    public long Work { get; private set; }

    /// <summary>The bound at the time that the far boxes were begun.</summary>
    private double? NearBound { get; set; }

    private double OpenBound => _open.TryPeek(out _, out (double Bound, long) first) ? first.Bound : double.PositiveInfinity;

    private double StuckBound => Stuck?[_model.Level].Lo ?? double.PositiveInfinity;

    /// <summary>Begins a search. It has a bound even if no time is left, since only the confinement heeds the stopper.</summary>
    public static BranchAndBound Start(Epigraph model, Stopper stopper, Incumbent incumbent)
    {
        var search = new BranchAndBound(model, stopper, incumbent);
        search.Open(search.ConfineIfConvex() ?? model.FirstBox(incumbent.Point));
        return search;
    }

    /// <summary>Runs one round, and returns its dives with that of the lowest box first.</summary>
    public List<Dive> RunRound(int threads)
    {
        if (_open.Count == 0 || OpenBound > Incumbent.Cutoff)
            TurnToFar();
        List<Dive> dives = [];
        while (dives.Count < _dives && _open.Count > 0 && OpenBound <= Incumbent.Cutoff)
            dives.Add(new Dive(_open.Dequeue()));
        threads = Work < WorkBeforeThreads ? 1 : Math.Clamp(dives.Count, 1, threads);
        while (_workers.Count < threads)
            _workers.Add(new BoundWorker(_model, _stopper));
        Crew.Share(dives.Count, threads, (worker, k) => _workers[worker].Run(dives[k], Incumbent, DiveWork, NearBound is not null));
        foreach (Dive dive in dives)
            Merge(dive);
        _dives = Math.Min(_dives + 1, MostDives);
        return dives;
    }

    // This may take a feasibility proof and some dozens of contractions.
    private Interval[]? ConfineIfConvex()
    {
        var confinement = new ConvexConfinement(_model, Incumbent, _stopper);
        Interval[]? box = confinement.Find();
        Work += confinement.Work;

        // It bounds its box as a dive would, and often closes the gap with no dive at all. So that box counts as searched.
        if (box is not null)
            BoxCount++;
        return box;
    }

    private void Open(Interval[] first)
    {
        var propagator = new Propagator(_model.Tape);
        if (propagator.Start(first))
            Keep(propagator.Box.ToArray());
        Work += propagator.Work;
    }

    private void TurnToFar()
    {
        NearBound = StuckBound;
        _workLimit = Work + Math.Max(Work, LeastFarWork);
        _open.Clear();
        _far.ForEach(Keep);
        _far.Clear();
        _farBound = double.PositiveInfinity;
    }

    private void Merge(Dive dive)
    {
        BoxCount += dive.BoxCount;
        Work += dive.Work;
        dive.Stack.ForEach(Keep);
        _stuckCount += dive.Stuck.Count;
        foreach (Interval[] box in dive.Stuck)
            Stuck = box[_model.Level].Lo < StuckBound ? box : Stuck;
    }

    private void Keep(Interval[] box)
    {
        double bound = box[_model.Level].Lo;
        if (NearBound is not null || !_model.IsFar(box))
        {
            _open.Enqueue(box, (bound, _age++));
            return;
        }

        _far.Add(box);
        _farBound = Math.Min(_farBound, bound);
    }
}
