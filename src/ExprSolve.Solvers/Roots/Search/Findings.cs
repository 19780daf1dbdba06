using ExprSolve.Numerics;
using ExprSolve.Solvers.Roots.Proof;

namespace ExprSolve.Solvers.Roots.Search;

/// <summary>What the search of one subsystem has learnt so far. It changes only between rounds, while no worker reads it.</summary>
internal sealed class Findings
{
    private const int MostRegions = 128;
    private const int TinyBoxesPerDoubling = 2000;

    private readonly ZeroSet _zeros = new();
    private long _tinyBoxes;

    public int ZeroCount => _zeros.Count;

    /// <summary>The regions of uniqueness found last, which are the ones near a depth-first search.</summary>
    public List<Interval[]> Regions { get; } = [];

    public List<Cluster> Clusters { get; } = [];

    public long BoxCount { get; private set; }

    /// <summary>How many boxes were given up.</summary>
    public int Abandoned { get; private set; }

    /// <inheritdoc cref="Shift.SawLooseSolution"/>
    public bool SawLooseSolution { get; private set; }

    /// <summary>The relative width below which nothing is split. It rises if tiny boxes pile up, as they do beside a pole.</summary>
    public double Resolution => Math.Min(1e-3, Math.ScaleB(4e-15, (int)Math.Min(64, _tinyBoxes / TinyBoxesPerDoubling)));

    /// <inheritdoc cref="ZeroSet.ToList"/>
    public List<IsolatedZero> ListZeros() => _zeros.ToList();

    public void Add(Shift shift)
    {
        (BoxCount, _tinyBoxes) = (BoxCount + shift.BoxCount, _tinyBoxes + shift.TinyBoxes);
        SawLooseSolution |= shift.SawLooseSolution;
        foreach (IsolatedZero zero in shift.Zeros)
            Add(zero);
        if (shift.Abandoned is { } cluster)
            Add(cluster);
    }

    private void Add(IsolatedZero zero)
    {
        if (Regions.Count == MostRegions)
            Regions.RemoveAt(0);
        Regions.Add(zero.Region);
        if (zero.Verdict != Verdict.Rejected && _zeros.Add(zero))
            _tinyBoxes = 0;
    }

    private void Add(Cluster cluster)
    {
        Abandoned++;
        for (int k = Clusters.Count - 1; k >= 0; k--)
        {
            if (!Clusters[k].IsNextTo(cluster.Hull))
                continue;
            cluster = Clusters[k].Join(cluster);
            Clusters.RemoveAt(k);
            k = Clusters.Count;
        }

        Clusters.Add(cluster);
    }
}
