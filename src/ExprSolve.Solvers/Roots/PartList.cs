using ExprSolve.Intervals;
using ExprSolve.Solvers.Roots.Proof;
using ExprSolve.Solvers.Roots.Search;

namespace ExprSolve.Solvers.Roots;

/// <summary>The outcome of the search of one subsystem: its roots, proved or not, and the regions left undecided.</summary>
internal sealed class PartList
{
    /// <summary>Rounding blurs a root of multiplicity m over about 1e-16^(1/m), and this size is enough for m = 10.</summary>
    public const double WidestRoot = 0.2;

    private const double WidestRootAmongCurves = 1e-6;

    public PartList(BoxSearch search)
    {
        System = search.System;
        for (int k = 0; k < search.Findings.ZeroCount; k++)
        {
            IsolatedZero zero = search.Findings.ZeroAt(k);
            Entries.Add(new(zero.Point, zero.Box, zero.Verdict == Verdict.Proved));
        }

        Certifier? certifier = null;
        foreach (Cluster cluster in search.Findings.Clusters)
        {
            if (!search.Findings.Regions.Exists(region => Boxes.Contains(region, cluster.Hull)))
                Add(cluster, search.Pending, certifier ??= new Certifier(System.AsWritten, System.Domain, new Stopper(null)));
        }

        foreach (Pending pending in search.Pending)
            Undecided.Add(pending.Box);
    }

    public Subsystem System { get; }

    public List<Entry> Entries { get; } = [];

    public List<Interval[]> Undecided { get; } = [];

    /// <summary>A box around everything that was not excluded.</summary>
    public Interval[] Hull()
    {
        Interval[] hull = [.. Entries.Count > 0 ? Entries[0].Box : Undecided[0]];
        Entries.ForEach(entry => Boxes.Join(hull, entry.Box));
        Undecided.ForEach(box => Boxes.Join(hull, box));
        return hull;
    }

    // A cluster is one root if it has stopped growing, its solutions lie close together, and it is no pole or jump in disguise.
    private void Add(Cluster cluster, IReadOnlyList<Pending> pending, Certifier certifier)
    {
        if (cluster.Core is not { } core || !IsCompact(core) || pending.Any(other => cluster.IsNextTo(other.Box)))
        {
            Undecided.Add(cluster.Hull);
            return;
        }

        double[] simplest = Boxes.Simplest(core), middle = Boxes.Middle(core);
        if (certifier.HoldsExactly(simplest))
            Entries.Add(new(simplest, cluster.Hull, false));
        else if (!cluster.IsExact && certifier.MayBreak(core))
            Undecided.Add(cluster.Hull);
        else
            Entries.Add(new(!cluster.IsExact && certifier.Converge(middle, 1) && certifier.IsWitness(middle) ? middle : cluster.Witness!, cluster.Hull, false));
    }

    private bool IsCompact(Interval[] core) => System.Size(core) <= (System.IsUnderdetermined ? WidestRootAmongCurves : WidestRoot);

    internal sealed record Entry(double[] Point, Interval[] Box, bool IsProved);
}
