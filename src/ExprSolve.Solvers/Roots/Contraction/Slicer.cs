using ExprSolve.Intervals;

namespace ExprSolve.Solvers.Roots.Contraction;

/// <summary>
/// Cuts one unknown into slices, propagates each, and keeps the hull of what survives. That shaves the unknown's ends (3B) and
/// narrows every other step too (constructive disjunction), without adding boxes to the search. For one thread.
/// </summary>
internal sealed class Slicer(Propagator propagator)
{
    private readonly Interval[] _whole = new Interval[propagator.Ranges.Length];
    private readonly Interval[] _hull = new Interval[propagator.Ranges.Length];

    public long Work { get; private set; }

    /// <summary>False if no slice holds a solution.</summary>
    public bool Contract(int unknown)
    {
        Interval[] ranges = propagator.Ranges;
        Interval rest = ranges[unknown];
        if (!rest.IsBounded)
            return true;
        ranges.AsSpan().CopyTo(_whole);
        bool survives = false;
        int slices = 3;
        for (int left = slices; left > 0; left--)
        {
            double cut = left == 1 ? rest.Hi : rest.Clamp(rest.Lo + rest.Width / left);
            if (left < slices)
                _whole.AsSpan().CopyTo(ranges);
            if (propagator.Restrict(unknown, new(rest.Lo, cut)) && propagator.Propagate())
            {
                AddToHull(ranges, isFirst: !survives);
                survives = true;
            }

            rest = new(cut, rest.Hi);
        }

        Work += slices * ranges.Length;
        if (!survives)
            return false;

        // The hull of propagated ranges is itself as good as propagated.
        _hull.AsSpan().CopyTo(ranges);
        return true;
    }

    private void AddToHull(Interval[] ranges, bool isFirst)
    {
        if (isFirst)
            ranges.AsSpan().CopyTo(_hull);
        else
            Boxes.Join(_hull, ranges);
    }
}
