using ExprSolve.Binding;
using ExprSolve.Numerics;
using ExprSolve.Solvers.Roots.Proof;
using ExprSolve.Solvers.Roots.Search;

namespace ExprSolve.Solvers.Roots;

/// <summary>The outcome of the search of one subsystem: its roots, proved or not, and the regions left undecided.</summary>
internal sealed class PartList
{
    /// <summary>Rounding blurs a root of multiplicity m over about 1e-16^(1/m), and this size is enough for m = 10.</summary>
    public const double WidestRoot = 0.2;

    private const double WidestRootAmongCurves = 1e-6;

    private readonly BoundModel _model;

    public PartList(BoxSearch search, BoundModel model)
    {
        _model = model;
        System = search.System;

        // With no further relation an isolated zero is a solution, even if constants that cancel leave its box too wide for a proof.
        bool isSquare = System.Rows.Length == System.Unknowns.Length;
        foreach (IsolatedZero zero in search.Findings.ListZeros())
        {
            if (zero.Verdict == Verdict.Proved || isSquare)
                Entries.Add(new(zero.Point, zero.Box, zero.Verdict == Verdict.Proved));
            else
                AddUnproved(zero.Point, zero.Box);
        }

        foreach (Cluster cluster in search.Findings.Clusters)
        {
            if (search.Findings.Regions.Exists(region => Boxes.Contains(region, cluster.Hull)))
                continue;
            AddUnproved(RootOf(cluster, search), cluster.Hull);
        }

        foreach (Pending pending in search.Pending)
            Undecided.Add(pending.Box);
    }

    public Subsystem System { get; }

    public List<ListedRoot> Entries { get; } = [];

    public List<Interval[]> Undecided { get; } = [];

    private Certifier Certifier => field ??= new Certifier(System.AsWritten, System.Domain, new Stopper(null));

    private UnprovedRoots Unproved => field ??= new UnprovedRoots(_model, System);

    /// <summary>A box around everything that was not excluded.</summary>
    public Interval[] Hull()
    {
        Interval[] hull = [.. Entries.Count > 0 ? Entries[0].Box : Undecided[0]];
        Entries.ForEach(entry => Boxes.Join(hull, entry.Box));
        Undecided.ForEach(box => Boxes.Join(hull, box));
        return hull;
    }

    /// <summary>Orders the entries for a list that will be cut: by distance from the start, or else from zero.</summary>
    public void PutNearestFirst()
    {
        double[] origin = System.Start ?? new double[System.Unknowns.Length];
        ListedRoot[] sorted = [.. Entries.OrderBy(entry => entry.Point.Zip(origin, (x, from) => Math.Abs(x - from)).Sum())];
        Entries.Clear();
        Entries.AddRange(sorted);
    }

    private void AddUnproved(double[]? point, Interval[] box)
    {
        if (point is not null && (Certifier.HoldsExactly(point) || Unproved.Passes(point, box)))
            Entries.Add(new(point, box, IsProved: false));
        else
            Undecided.Add(box);
    }

    // A cluster is one root if it has stopped growing, its solutions lie close together, and it is no pole or jump in disguise.
    private double[]? RootOf(Cluster cluster, BoxSearch search)
    {
        if (cluster.Core is not { } core || !IsCompact(core, cluster.Hull) || search.Pending.Any(other => cluster.IsNextTo(other.Box)))
            return null;
        if (IsPlateau(core))
            return null;
        foreach (double[] simple in new[] { Boxes.Simplest(core), Boxes.Simplest(cluster.Hull) })
        {
            if (Certifier.HoldsExactly(simple) && !Entries.Exists(entry => Boxes.Contains(entry.Box, Boxes.Of(simple))))
                return simple;
        }

        if (cluster.IsExact)
            return cluster.Witness;

        // The blur around a multiple root is about symmetric, so its middle is closer than any one point of it.
        double[] middle = Boxes.Middle(core);
        return Certifier.MayBreak(core) ? null : Certifier.LooksSolved(Boxes.Of(middle)) ? middle : cluster.Witness;
    }

    // Two different points that are both exact solutions, as floor(x) = 100 has, are not one root.
    private bool IsPlateau(Interval[] core)
    {
        double[] low = Array.ConvertAll(core, range => new Interval(range.Lo, range.Lo + range.Width / 3).Simplest());
        double[] high = Array.ConvertAll(core, range => new Interval(range.Hi - range.Width / 3, range.Hi).Simplest());
        return !low.AsSpan().SequenceEqual(high) && Certifier.HoldsExactly(low) && Certifier.HoldsExactly(high);
    }

    private bool IsCompact(Interval[] core, Interval[] hull) =>
        System.Size(core) <= (System.IsUnderdetermined ? WidestRootAmongCurves : WidestRoot) && System.Size(hull) <= 4 * WidestRoot;

    internal sealed record ListedRoot(double[] Point, Interval[] Box, bool IsProved);
}
