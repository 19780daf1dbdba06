using ExprSolve.Intervals;
using ExprSolve.Numerics;
using ExprSolve.Solvers.Roots;
using ExprSolve.Solvers.Roots.Contraction;

namespace ExprSolve.Solvers.Bounding;

/// <summary>
/// Branch and bound on one thread. What a dive does depends only on its first box and on the incumbent, never on which worker runs it.
/// </summary>
internal sealed class BoundWorker
{
    // The mean share of their widths that the unknowns must lose for contraction to go on.
    private const double UsefulGain = 0.2;
    private const int MostRounds = 30;

    private const int WorkPerBox = 500;

    private readonly Epigraph _model;
    private readonly Stopper _stopper;
    private readonly Propagator _propagator;
    private readonly Propagator? _identities;
    private readonly Monotonicity _monotonicity;
    private readonly LagrangianBound? _lagrangian;
    private readonly Polytope _polytope;
    private readonly HullContractor _hull;
    private readonly Slicer _slicer;
    private readonly Asymptotics _asymptotics;
    private readonly Dominance _dominance;
    private readonly Branching _branching;
    private readonly BoxEvaluator _probe;
    private readonly Interval[] _before;

    // The most promising point of the present box, with a level of 0.
    private readonly double[] _point;

    public BoundWorker(Epigraph model, Stopper stopper)
    {
        IntervalTape tape = model.Tape;
        _model = model;
        _stopper = stopper;
        _propagator = new Propagator(tape);
        _identities = model.WithIdentities is { } identities ? new Propagator(identities) : null;
        _monotonicity = new Monotonicity(model, _propagator);
        _lagrangian = LagrangianBound.Suits(model) ? new LagrangianBound(model, _propagator) : null;
        _polytope = model.NewPolytope();
        _hull = new HullContractor(_propagator, _polytope);
        _slicer = new Slicer(_propagator);
        _asymptotics = new Asymptotics(tape);
        _dominance = new Dominance(tape);
        _branching = new Branching(model);
        _probe = new BoxEvaluator(tape);
        _before = new Interval[tape.UnknownCount];
        _point = new double[tape.UnknownCount];
    }

    private long Work => _propagator.Work + (_identities?.Work ?? 0) + _monotonicity.Work + (_lagrangian?.Work ?? 0) + _hull.Work
        + _asymptotics.Work + _dominance.Work + _slicer.Work + _branching.Work + _probe.Work;

    private Span<Interval> Box => _propagator.Box;

    /// <param name="dive">The boxes, and the room for what is found.</param>
    /// <param name="incumbent">The best point so far.</param>
    /// <param name="budget">The work after which no further box is begun.</param>
    /// <param name="takesFar">Whether to go on with a box that lies beyond the reach.</param>
    public void Run(Dive dive, Incumbent incumbent, long budget, bool takesFar)
    {
        long began = Work;
        while (dive.Stack is [.., var box] && dive.Work < budget && (takesFar || !_model.IsFar(box)) && !_stopper.ShouldStop)
        {
            dive.Stack.RemoveAt(dive.Stack.Count - 1);
            dive.BoxCount++;
            box[_model.Level] &= Interval.AtMost(incumbent.Cutoff);
            if (Confine(box) && _propagator.Start(box) && Prune(incumbent))
            {
                Probe(dive, incumbent.Cutoff);
                Branch(dive);
            }

            dive.Work = Work - began + WorkPerBox * dive.BoxCount;
        }
    }

    // On a finite box the envelopes do better.
    private bool Confine(Interval[] box)
    {
        if (_identities is null || Array.TrueForAll(box, range => range.IsBounded))
            return true;
        if (!_identities.Start(box))
            return false;
        _identities.Box.CopyTo(box);
        return true;
    }

    // False if the box holds no feasible point below the cutoff.
    private bool Prune(Incumbent incumbent)
    {
        for (int round = 0; round < MostRounds; round++)
        {
            Box.CopyTo(_before);
            if (!_monotonicity.Contract() || _lagrangian?.Contract(incumbent) == false || !Slice() || !Relax())
                return false;
            if (_model.Whole.Gain(_before, Box) <= UsefulGain * _model.Level || _stopper.ShouldStop)
                break;
        }

        return !_asymptotics.Excludes(_propagator.Ranges) && !_dominance.Excludes(_propagator.Ranges);
    }

    private bool Slice() => _slicer.Contract(_model.Whole, _branching.Rank(Box), _stopper);

    private bool Relax()
    {
        if (!_hull.Relax(_model.Whole.Rows) || !_hull.RaiseLowerEnd(_model.Level))
            return false;
        for (int j = 0; j < _model.Level; j++)
            _point[j] = Box[j].Middle;
        _branching.Forget();
        for (int k = 0; k < _polytope.ColumnCount && _hull.HasVertex; k++)
        {
            if (_polytope.StepOfColumn[k] < _model.Level && double.IsFinite(_hull.Vertex[k]))
                _point[_polytope.StepOfColumn[k]] = _polytope.Unscale(k, _hull.Vertex[k]).Middle;
        }

        if (_hull.HasVertex && _polytope is Envelopes envelopes)
            _branching.Observe(envelopes, _hull, _propagator.Ranges);
        return _hull.Shrink(_stopper);
    }

    // A vertex tends to break the relations that curve, and the middle to miss the bounds that hold an optimum. So both are tried.
    private void Probe(Dive dive, double cutoff)
    {
        for (int j = 0; j < _model.Level; j++)
            _point[j] = Box[j].Clamp(_point[j]);
        dive.Start ??= _point[..^1];
        if (_model.Tape.EquationCount > 0)
            return;
        Probe(dive, cutoff, [.. _point]);
        Probe(dive, cutoff, [.. Boxes.Middle(Box[..^1]), 0]);
    }

    private void Probe(Dive dive, double cutoff, double[] point)
    {
        // A box reaches beyond an inexact bound by a rounding error, and beside a pole that is worth more than the gap.
        for (int j = 0; j < _model.Level; j++)
            point[j] = _model.System.CertainDomain[j] is { IsEmpty: false } declared ? declared.Clamp(point[j]) : point[j];
        _probe.Evaluate(point);
        Interval value = _probe.Residual(_model.ObjectiveRow);
        bool isBetter = _probe.RegularityOf(_model.ObjectiveRow) >= Regularity.Defined && value.Hi < Math.Min(cutoff, dive.WitnessValue);
        for (int row = 0; row < _model.ObjectiveRow && isBetter; row++)
            isBetter = _probe.Holds(row);
        if (!isBetter)
            return;
        dive.Witness = point[..^1];
        dive.WitnessValue = value.Hi;
    }

    // The half that holds the promising point goes first.
    private void Branch(Dive dive)
    {
        Interval[] lower = Box.ToArray();
        int j = _branching.ChooseUnknown(lower);
        double cut = j < 0 ? double.NaN : _branching.ChooseCut(j, lower[j], _point[j]);
        if (j < 0 || !(lower[j].Lo < cut && cut < lower[j].Hi))
        {
            dive.Stuck.Add(lower);
            return;
        }

        Interval[] upper = [.. lower];
        lower[j] = new(lower[j].Lo, cut);
        upper[j] = new(cut, upper[j].Hi);
        dive.Stack.Add(_point[j] > cut ? lower : upper);
        dive.Stack.Add(_point[j] > cut ? upper : lower);
    }
}
