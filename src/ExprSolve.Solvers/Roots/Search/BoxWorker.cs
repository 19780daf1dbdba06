using ExprSolve.Intervals;
using ExprSolve.Numerics;
using ExprSolve.Solvers.Roots.Contraction;

namespace ExprSolve.Solvers.Roots.Search;

/// <summary>
/// Branch and prune on one thread. What a shift does depends only on its first box and on the findings of earlier rounds, never on
/// which worker runs it.
/// </summary>
internal sealed class BoxWorker
{
    // The mean share of their widths that the unknowns must lose for contraction to go on, and for a root to be suspected.
    private const double UsefulGain = 0.1;
    private const double ConvergingGain = 0.8;

    // A box below this size is likely to hold a root, and a run of the local solver then costs less than more contraction.
    private const double SuspectSize = 1e-4;

    // Only a guard against a crawl: contraction stalls or converges within some rounds for each block.
    private const int MostRounds = 200;
    private const int MostRoundsPerBlock = 20;

    private const int WorkPerBox = 300;

    private readonly Subsystem _system;
    private readonly Findings _findings;
    private readonly Stopper _stopper;
    private readonly Propagator _propagator;
    private readonly HullContractor _hull;
    private readonly Slicer _slicer;
    private readonly Smear _smear;
    private readonly Asymptotics _asymptotics;
    private readonly Dominance _dominance;
    private readonly Settler _settler;
    private readonly BlockCursor _cursor;
    private readonly Interval[] _before;

    public BoxWorker(Subsystem system, Findings findings, Stopper stopper, bool wantsOne)
    {
        (_system, _findings, _stopper) = (system, findings, stopper);
        _propagator = new Propagator(system.Regrouped);
        (_hull, _slicer, _smear) = (new HullContractor(_propagator), new Slicer(_propagator), new Smear(system));
        (_asymptotics, _dominance) = (new Asymptotics(system.Regrouped), new Dominance(system.Regrouped));
        _settler = new Settler(system, findings, stopper, wantsOne);
        _cursor = new BlockCursor(system, findings, _smear);
        _before = new Interval[system.Unknowns.Length];
    }

    private long Work => _propagator.Work + _hull.Work + _slicer.Work + _smear.Work + _asymptotics.Work + _dominance.Work + _settler.Work;

    private Span<Interval> Box => _propagator.Box;

    public void Run(Shift shift, long budget)
    {
        long began = Work;
        if (_findings.BoxCount == 0)
            _settler.TryStart(shift);
        while (shift.Stack.Count > 0 && shift.Work < budget && shift.Abandoned is null && shift.Witness is null && !_stopper.ShouldStop)
        {
            Pending pending = shift.Stack[^1];
            shift.Stack.RemoveAt(shift.Stack.Count - 1);
            shift.BoxCount++;
            _cursor.Solved = pending.SolvedBlocks;
            if (_settler.CutOutKnownZeros(pending.Box, shift) && _propagator.Start(pending.Box) && Prune(shift))
                Branch(pending.Share, shift);
            shift.Work = Work - began + WorkPerBox * shift.BoxCount;
        }
    }

    // Relaxes, and slices when that stalls, until neither gains. False if the box is settled.
    private bool Prune(Shift shift)
    {
        bool relaxes = true, wasJustTried = false;
        for (int round = 0; round < MostRounds + MostRoundsPerBlock * _system.Blocks.Length && !_stopper.ShouldStop; round++)
        {
            if (ContractBlock(relaxes) is not { } gain)
                return false;
            bool isSmall = _system.IsSmallerThan(SuspectSize, Box);
            bool suspectsRoot = (isSmall && !wasJustTried) || (_cursor.IsAtWhole && gain > ConvergingGain);
            if (suspectsRoot && _settler.TrySettle(Box, shift, mayAbandon: false))
                return false;
            bool passes = relaxes && gain < ConvergingGain && _cursor.IsDownToLeastWidth(Box);
            wasJustTried = passes && isSmall;
            if (passes)
            {
                if (!PassBlock())
                    return false;
                continue;
            }

            if (HasStalled(gain, isSmall, relaxes))
                break;
            relaxes = gain >= UsefulGain;
        }

        return !_asymptotics.Excludes(_propagator.Ranges) && !_dominance.Excludes(_propagator.Ranges);
    }

    // A large box still has slicing to try after a relaxation. A small one is better split, unless it converges.
    private static bool HasStalled(double gain, bool isSmall, bool relaxed) =>
        isSmall ? gain < ConvergingGain : gain < UsefulGain && !relaxed;

    // The mean share of their widths that the current block's unknowns lose; null if the box holds no solution.
    private double? ContractBlock(bool relaxes)
    {
        Block block = _cursor.Advance(Box);
        Box.CopyTo(_before);
        bool survives = relaxes ? _hull.Contract(block.Rows, _stopper) : Slice(block);
        return survives ? block.Gain(_before, Box) / Math.Max(1, block.Unknowns.Length) : null;
    }

    // False if the box holds no solution.
    private bool PassBlock()
    {
        if (_cursor.HasGrownWide(Box) && !_hull.Contract(_cursor.RowsSoFar(), _stopper))
            return false;
        _cursor.Solved++;
        return true;
    }

    private bool Slice(Block block)
    {
        _smear.Rank(Box, block, _findings.Resolution);
        return _slicer.Contract(block, _smear, _stopper);
    }

    private void Branch(double share, Shift shift)
    {
        Interval[] box = Box.ToArray();
        if (_system.Size(box) < SuspectSize && !_settler.Contract(box))
            return;
        if (_settler.IsWorthATry(box, shift) && _settler.TrySettle(box, shift, mayAbandon: true))
            return;
        if (_stopper.HasStopped)
        {
            shift.Stack.Add(new(box, share));
            return;
        }

        _smear.Rank(box, _cursor.Advance(box), _findings.Resolution);
        if (_smear.TakeBest() is not (>= 0 and int j))
        {
            _settler.GiveUp(box, shift);
            return;
        }

        // The half nearer to zero goes first.
        double cut = SplitPoint(j, box[j]);
        Interval[] upper = box.AsSpan().ToArray();
        (box[j], upper[j]) = (new(box[j].Lo, cut), new(cut, box[j].Hi));
        bool upperFirst = upper[j].Magnitude < box[j].Magnitude;
        shift.Stack.Add(new(upperFirst ? box : upper, share / 2, _cursor.Solved));
        shift.Stack.Add(new(upperFirst ? upper : box, share / 2, _cursor.Solved));
    }

    // A little off centre, where round numbers are not. An unbounded range gives up a finite piece that squares at each split.
    private double SplitPoint(int unknown, Interval range)
    {
        if (range.Lo < 0 && range.Hi > 0 && !(range.IsBounded && _system.IsWiderThan(_findings.Resolution, unknown, range)))
            return 0;
        if (range.IsBounded)
            return range.Lo + 0.4871 * range.Width;
        double near = range.Mignitude + 1;
        return Math.CopySign(near * Math.Max(near, 16), range.Hi + range.Lo);
    }
}
