using ExprSolve.Numerics;
using ExprSolve.Solvers.Roots.Proof;

namespace ExprSolve.Solvers.Roots.Search;

/// <summary>
/// Settles boxes that contraction cannot empty, with the local solver: by a proof that the box holds no zero but one, or by giving up
/// around a solution that cannot be isolated. For one thread.
/// </summary>
internal sealed class Settler(Subsystem system, Findings findings, Stopper stopper, bool wantsOne)
{
    // From anywhere in a box of this size, the local solver is likely to reach any root that it holds.
    private const double NearbySize = 1e-3;
    private const double Tiny = 1e-6;

    // Up to this many boxes the local solver is also tried whenever their count doubles, which is a dozen runs in all.
    private const int EarlyBoxes = 4096;

    // Multiple roots are approached linearly.
    private const int IterationsNearby = 80;
    private const int IterationsAfar = 15;

    // The regions of uniqueness to try: in proportion to each unknown's scale, and then to its value, which suits a tiny root.
    private static readonly (double OfScale, double OfValue)[] Radii = [(0.03, 0), (1e-3, 0), (1e-6, 0), (1e-11, 0), (0, 1e-6), (0, 0)];

    private Certifier? _certifier;

    public long Work => _certifier?.Work ?? 0;

    private Certifier Certifier => _certifier ??= new Certifier(system.AsWritten, system.Domain, stopper);

    /// <summary>False if the regions of uniqueness found so far leave nothing of the box.</summary>
    public bool CutOutKnownZeros(Span<Interval> box, Shift shift)
    {
        foreach (Interval[] region in findings.Regions)
        {
            if (!Boxes.Subtract(box, region))
                return false;
        }

        foreach (IsolatedZero zero in shift.Zeros)
        {
            if (!Boxes.Subtract(box, zero.Region))
                return false;
        }

        return true;
    }

    /// <inheritdoc cref="Certifier.Contract"/>
    public bool Contract(Span<Interval> box) => Certifier.Contract(box);

    /// <summary>
    /// Whether to run the local solver on a box that is about to be split. Early on that finds roots long before their boxes. A search
    /// that goes block by block, and has found one, reaches the next for less than a run on all the unknowns costs.
    /// </summary>
    public bool IsWorthATry(ReadOnlySpan<Interval> box, Shift shift)
    {
        long count = findings.BoxCount + shift.BoxCount;
        bool isYielding = system.Blocks.Length > 1 && findings.ZeroCount + shift.Zeros.Count > 0;
        bool isEarly = count < EarlyBoxes && long.IsPow2(count) && !isYielding;
        return system.Size(box) < NearbySize || isEarly || (wantsOne && count % 4 == 0) || Neighbour(box) is not null;
    }

    /// <summary>
    /// Runs the local solver from the model's start, so that even a search that is cut short lists the root its user expects.
    /// </summary>
    public void TryStart(Shift shift)
    {
        double[]? x = wantsOne ? null : system.Start?.AsSpan().ToArray();
        if (x is not null && Certifier.Converge(x, 2 * IterationsAfar) && Certifier.Isolate(x) is { } zero)
            shift.Zeros.Add(WithRegion(zero));
    }

    /// <summary>Runs the local solver from the middle of a box. True if nothing more is to be done about that box.</summary>
    public bool TrySettle(Span<Interval> box, Shift shift, bool mayAbandon)
    {
        double size = system.Size(box);
        double[] x = Boxes.Middle(box);
        shift.TinyBoxes += mayAbandon && IsNoWiderThan(1e-4, box) ? 1 : 0;
        if (!Certifier.Converge(x, size < NearbySize || findings.Clusters.Count > 0 ? IterationsNearby : IterationsAfar))
            return mayAbandon && TryAbandonBreak(box, shift);
        if (Certifier.Isolate(x) is { } zero)
            return Record(zero, box, shift);
        if (stopper.HasStopped || !Certifier.IsWitness(x))
            return mayAbandon && TryAbandonBreak(box, shift);
        (shift.SawLooseSolution, shift.Witness) = (true, wantsOne ? x : null);
        if (!mayAbandon || FindHopeless(box, Boxes.Of(x)) is not { } hull)
            return false;
        shift.Abandoned = new Cluster(hull, Boxes.Of(x), x, Certifier.HoldsExactly(x));
        return true;
    }

    /// <summary>Gives up a box that is too narrow to split.</summary>
    public void GiveUp(Interval[] box, Shift shift)
    {
        double[] simplest = Boxes.Simplest(box);
        bool isExact = Certifier.HoldsExactly(simplest);
        bool isSolved = isExact || Certifier.LooksSolved(IsNoWiderThan(1e-12, box) ? box : Boxes.Of(simplest));
        shift.Abandoned = isSolved ? new Cluster(box, box, simplest, isExact) : new Cluster(box);
        shift.Witness = wantsOne ? shift.Abandoned.Witness : null;
    }

    private bool IsNoWiderThan(double share, ReadOnlySpan<Interval> box)
    {
        for (int j = 0; j < box.Length; j++)
        {
            if (system.IsWiderThan(share, j, box[j]))
                return false;
        }

        return true;
    }

    private bool Record(IsolatedZero zero, Span<Interval> box, Shift shift)
    {
        bool isKnown = false;
        foreach (Interval[] region in findings.Regions)
            isKnown |= Boxes.Contains(region, zero.Box);
        foreach (IsolatedZero other in shift.Zeros)
            isKnown |= Boxes.Contains(other.Region, zero.Box);
        if (wantsOne && !isKnown && zero.Verdict != Verdict.Rejected)
            shift.Witness = zero.Point;

        if (!isKnown)
            shift.Zeros.Add(WithRegion(zero));
        return !CutOutKnownZeros(box, shift) || Certifier.Extend(zero, box) is not null;
    }

    private IsolatedZero WithRegion(IsolatedZero zero)
    {
        var box = new Interval[zero.Box.Length];
        foreach ((double ofScale, double ofValue) in Radii)
        {
            for (int j = 0; j < box.Length; j++)
            {
                Interval core = zero.Region[j];
                box[j] = core.Widened(ofScale * system.Scale(j, core) + ofValue * core.Magnitude + 4 * core.Width);
            }

            if (Certifier.Extend(zero, box) is { } wider)
                return wider;
        }

        return zero;
    }

    private Cluster? Neighbour(ReadOnlySpan<Interval> box)
    {
        for (int k = findings.Clusters.Count - 1; k >= 0; k--)
        {
            if (findings.Clusters[k].IsNextTo(box))
                return findings.Clusters[k];
        }

        return null;
    }

    // The local solver has led from this box to a solution that cannot be isolated, so the list cannot be complete. Splitting on is
    // only of use if it could still separate something else from that solution. If not, this returns the region to give up.
    private Interval[]? FindHopeless(ReadOnlySpan<Interval> box, Interval[] witness)
    {
        Interval[] hull = Boxes.Hull(box, witness);
        double size = system.Size(box), reach = system.Size(hull);

        // Around a multiple root, a box has to be far smaller than its distance to be excluded, and there would be a flood of them.
        if ((size < reach / 64 && reach < 0.3) || (system.IsUnderdetermined && reach < Tiny))
            return hull;

        // Along a curve, or through the blur of a multiple root, each box given up may be larger than the last.
        foreach (Cluster cluster in findings.Clusters)
        {
            double extent = system.Size(cluster.Core);
            if (cluster.Core is not { } core || size > Math.Min(2 * extent, cluster.LargestNeighbour))
                continue;
            Interval[] joined = Boxes.Hull(hull, core);
            bool isClose = extent > NearbySize ? Boxes.AreClose(extent > PartList.WidestRoot ? cluster.Hull : core, box)
                : system.Size(joined) <= 2 * (extent + size);
            if (isClose && (reach <= 2 * size || Boxes.Contains(core, witness)))
                return joined;
        }

        return null;
    }

    // The same growth along a line of poles or jumps, and in the end along anything.
    private bool TryAbandonBreak(ReadOnlySpan<Interval> box, Shift shift)
    {
        if (stopper.HasStopped || Neighbour(box) is not { Count: >= 16 } cluster
            || system.Size(box) > Math.Min(2 * system.Size(cluster.Hull), cluster.LargestNeighbour)
            || (cluster.Count < 2048 && !Certifier.MayBreak(box)))
        {
            return false;
        }

        shift.Abandoned = new Cluster(box.ToArray());
        return true;
    }
}
