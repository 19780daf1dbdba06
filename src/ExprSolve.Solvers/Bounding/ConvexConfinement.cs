using ExprSolve.Intervals;
using ExprSolve.Numerics;
using ExprSolve.Solvers.Roots;
using ExprSolve.Solvers.Roots.Contraction;

namespace ExprSolve.Solvers.Bounding;

/// <summary>
/// The first box of a convex model. Where the <see cref="TangentBound"/> does not settle the whole range, as on an infinite one, a small
/// box around the optimum replaces it. The feasible points up to some level form a convex set, which is connected. So if one of them lies
/// between some walls, and contraction shows that none lies on those walls, then none lies outside.
/// </summary>
internal sealed class ConvexConfinement
{
    // Contraction goes on while the unknowns lose this mean share of their widths.
    private const double UsefulGain = 0.05;
    private const int MostRounds = 20;

    // The distance of the walls, in magnitudes of each unknown. A curved model needs them near enough to be all but quadratic, and far
    // enough to rise above rounding. The furthest leave room for a whole face of optima.
    private static readonly double[] Distances = [1e-4, 1e-2, 1, 1e4];

    private readonly Epigraph _model;
    private readonly Incumbent _incumbent;
    private readonly Stopper _stopper;
    private readonly Propagator _propagator;
    private FeasibilityProof? _proof;
    private HullContractor? _hull;
    private LagrangianBound? _lagrangian;

    public ConvexConfinement(Epigraph model, Incumbent incumbent, Stopper stopper)
    {
        _model = model;
        _incumbent = incumbent;
        _stopper = stopper;
        _propagator = new Propagator(model.Tape);
    }

    /// <summary>That of the proof and the contractions, as <see cref="Propagator.Work"/> counts it.</summary>
    public long Work => _propagator.Work + (_proof?.Work ?? 0) + (_hull?.Work ?? 0) + (_lagrangian?.Work ?? 0);

    private HullContractor Hull => _hull ??= new HullContractor(_propagator, _model.NewPolytope());

    private LagrangianBound? Lagrangian => _lagrangian ??= LagrangianBound.Suits(_model) ? new LagrangianBound(_model, _propagator) : null;

    /// <summary>A box with every feasible point up to the incumbent's cutoff, and its level. Null unless the model is convex.</summary>
    public Interval[]? Find() => _incumbent.Point is { } point && double.IsFinite(_incumbent.Cutoff) ? Around(point) : null;

    private Interval[]? Around(double[] point)
    {
        // Any ceiling above the point's own value will do, and it often makes the range finite.
        Interval[] whole = [.. _model.System.Domain];
        whole[_model.Level] &= Interval.AtMost(_incumbent.Cutoff + Math.Max(1, Math.Abs(_incumbent.Cutoff)));
        double ceiling = whole[_model.Level].Hi;
        if (!_propagator.Start(whole))
            return null;
        _propagator.Box.CopyTo(whole);
        var convexity = new Convexity(_model.System.AsWritten, whole);
        if (!convexity.IsProved)
            return null;

        // One linear program settles a linear model on a finite box, where contraction would take one for each wall.
        bool isEasy = convexity.IsLinear && Array.TrueForAll(whole[..^1], range => range.IsBounded);
        double bound = TangentBound.Of(_model, whole, point, _incumbent.Weights);
        if (bound < _incumbent.Cutoff && !isEasy && Confine([.. whole], point, ceiling) is { } confined)
        {
            whole = confined;
            bound = TangentBound.Of(_model, confined, point, _incumbent.Weights);
        }

        whole[_model.Level] &= Interval.AtLeast(bound);
        return whole;
    }

    private Interval[]? Confine(Interval[] whole, double[] point, double ceiling)
    {
        _proof = new FeasibilityProof(_model, _stopper);
        double level = Math.Max(_proof.UpperBound(point), _incumbent.Cutoff);
        if (!double.IsFinite(level) || level > ceiling)
            return null;
        whole[_model.Level] &= Interval.AtMost(level);
        foreach (double distance in Distances)
        {
            // A trace species needs walls in proportion to itself, but a zero has no proportion to go by.
            double leastUnit = Math.Min(1, distance);
            Interval[] walled = [.. whole];
            for (int j = 0; j < _model.Level; j++)
                walled[j] &= _proof.Enclosure[j].Widened(distance * Math.Max(leastUnit, _proof.Enclosure[j].Magnitude));
            if (!_stopper.ShouldStop && LeavesWalls(walled, whole))
                return _propagator.Box.ToArray();
        }

        return null;
    }

    // Each of these contractions keeps every point. Monotonicity does not: it keeps only one that is as good.
    private bool LeavesWalls(Interval[] walled, Interval[] whole)
    {
        if (!_propagator.Start(walled))
            return false;
        for (int round = 0; round < MostRounds && !_stopper.ShouldStop; round++)
        {
            Interval[] before = _propagator.Box.ToArray();
            if (Lagrangian?.Contract(_incumbent) == false)
                return false;
            if (TouchesWall(walled, whole) && !Hull.Contract(_model.Whole.Rows, _stopper))
                return false;
            if (!TouchesWall(walled, whole))
                return true;
            if (!(_model.Whole.Gain(before, _propagator.Box) > UsefulGain * _model.Level))
                break;
        }

        return false;
    }

    // An end of the whole range is no wall, since nothing lies beyond it.
    private bool TouchesWall(Interval[] walled, Interval[] whole)
    {
        for (int j = 0; j < _model.Level; j++)
        {
            Interval left = _propagator.Box[j];
            if ((walled[j].Lo > whole[j].Lo && left.Lo <= walled[j].Lo) || (walled[j].Hi < whole[j].Hi && left.Hi >= walled[j].Hi))
                return true;
        }

        return false;
    }
}
