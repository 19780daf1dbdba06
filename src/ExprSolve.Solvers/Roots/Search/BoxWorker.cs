using ExprSolve.Intervals;
using ExprSolve.Solvers.Roots.Contraction;
using ExprSolve.Solvers.Roots.Proof;

namespace ExprSolve.Solvers.Roots.Search;

/// <summary>
/// Branch and prune on one thread. What a shift does depends only on its first box and on the findings of earlier rounds, never on
/// which worker runs it.
/// </summary>
internal sealed class BoxWorker
{
    private const double Small = 1e-4;

    private readonly Subsystem _system;
    private readonly Findings _findings;
    private readonly Stopper _stopper;
    private readonly Propagator _propagator;
    private readonly HullContractor _hull;
    private readonly Slicer _slicer;
    private readonly Smear _smear;
    private readonly Settler _settler;
    private readonly Interval[] _before;
    private Shift _shift = null!;
    private Tuning _t;

    public BoxWorker(Subsystem system, Findings findings, Stopper stopper, bool wantsOne)
    {
        (_system, _findings, _stopper) = (system, findings, stopper);
        _propagator = new Propagator(system.Regrouped);
        (_hull, _slicer, _smear) = (new HullContractor(_propagator), new Slicer(_propagator), new Smear(system.Regrouped));
        _settler = new Settler(system, findings, stopper, wantsOne);
        _before = new Interval[system.Unknowns.Length];
    }

    private long Work => _propagator.Work + _hull.Work + _slicer.Work + _smear.Work + _settler.Work;

    private Span<Interval> Box => _propagator.Box;

    public void Run(Shift shift, long budget)
    {
        _shift = shift;
        _t = default;
        long began = Work;
        while (shift.Stack.Count > 0 && shift.Work < budget && shift.Abandoned is null && shift.Witness is null && !_stopper.ShouldStop)
        {
            Pending pending = shift.Stack[^1];
            shift.Stack.RemoveAt(shift.Stack.Count - 1);
            shift.BoxCount++;
            if (Prune(pending.Box))
                Branch(pending.Share);
            shift.Work = Work - began + 200 * shift.BoxCount;
        }
        _t.Other = shift.Work - _t.Local - _t.Slicing - _t.Relaxing;
        shift.Lessons = _t;
    }

    // False if the box is settled.
    private bool Prune(Interval[] box)
    {
        if (!_settler.CutOutKnownZeros(box, _shift) || !_propagator.Start(box))
            return false;
        for (int round = 0; !_stopper.ShouldStop; round++)
        {
            Block block = ActiveBlock();
            Box.CopyTo(_before);
            long w = Work;
            bool ok = _hull.Contract(block.Rows, _stopper);
            _t.Relaxing += Work - w;
            if (!ok)
                return false;
            double gain = Gain(block);
            if (gain < 0.2)
            {
                w = Work;
                _smear.Measure(Box, block.Rows);
                for (int k = 0; ok && k < Math.Min(2, block.Unknowns.Length); k++)
                {
                    int j = Best(block);
                    if (j < 0) break;
                    _smear.Scores[j] = -1;
                    ok = _slicer.Contract(j);
                }
                _t.Slicing += Work - w;
                if (!ok)
                    return false;
                gain = Gain(block);
            }

            bool isSmall = _system.Size(Box) < Small;
            if (gain > 0.8 || isSmall)
            {
                w = Work;
                ok = !_settler.TrySettle(Box, _shift, mayAbandon: false);
                _t.Local += Work - w;
                if (!ok)
                    return false;
            }
            if (gain < 0.2 || (isSmall && gain < 0.9) || round > 100 + 10 * _system.Blocks.Length)
                break;
        }

        return true;
    }

    private void Branch(double share)
    {
        Interval[] box = Box.ToArray();
        if (_system.Size(box) < Small && !_settler.Contract(box))
            return;
        if (_settler.IsWorthATry(box, _shift) && _settler.TrySettle(box, _shift, mayAbandon: true))
            return;
        if (_stopper.HasStopped)
        {
            _shift.Stack.Add(new(box, share));
            return;
        }

        box.CopyTo(Box);
        Block block = ActiveBlock();
        _smear.Measure(box, block.Rows);
        int j = Best(block);
        if (j < 0)
        {
            _settler.GiveUp(box, _shift);
            return;
        }

        double cut = SplitPoint(box[j]);
        Interval[] upper = [.. box];
        (box[j], upper[j]) = (new(box[j].Lo, cut), new(cut, box[j].Hi));
        bool upperFirst = upper[j].Magnitude < box[j].Magnitude;
        _shift.Stack.Add(new(upperFirst ? box : upper, share / 2));
        _shift.Stack.Add(new(upperFirst ? upper : box, share / 2));
    }

    private Block ActiveBlock() => _system.Blocks[0];

    private int Best(Block block)
    {
        int best = -1;
        double size = _system.Size(Box), resolution = _findings.Resolution, top = -0.5;
        foreach (int j in block.Unknowns)
        {
            double own = _system.Size(j, Box[j]), score = _smear.Scores[j] * (own < 1e-6 * size ? 1e-9 : 1) + 1e-6 * own / size;
            if (_smear.Scores[j] >= 0 && _system.IsWiderThan(resolution, j, Box[j]) && score > top)
                (best, top) = (j, score);
        }

        return best;
    }

    private static double SplitPoint(Interval range)
    {
        if (range.Lo < -1 && range.Hi > 1 && !range.IsBounded && range.Width > 100)
            return 0.0123;
        if (range.IsBounded)
            return range.Lo + 0.4871 * range.Width;
        double near = range.Mignitude + 1, far = range.Magnitude;
        return Math.CopySign(double.IsFinite(far) ? Math.Sqrt(near) * Math.Sqrt(far) : near * Math.Max(near, 16), range.Hi + range.Lo);
    }

    private double Gain(Block block)
    {
        double sum = 0;
        foreach (int j in block.Unknowns)
            sum += _before[j].IsBounded ? _before[j].Width > 0 ? 1 - Box[j].Width / _before[j].Width : 0 : Box[j].IsBounded ? 1 : 0;
        return block.Unknowns.Length == 0 ? 0 : sum / block.Unknowns.Length;
    }
}
