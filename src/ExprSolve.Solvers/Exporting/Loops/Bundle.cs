using ExprSolve.Graph;

namespace ExprSolve.Solvers.Exporting.Loops;

/// <summary>Some stores, with the nodes that only they read. It becomes one pass of a loop, or a run of plain statements.</summary>
/// <param name="stores">What it computes.</param>
/// <param name="limit">The most nodes and stores that it may hold. Further nodes become temporaries. It bounds the recursion that
/// traces the bundle.</param>
/// <param name="splitsShortSums">Whether even its short sums are taken apart, since their terms may repeat where it does not.</param>
internal sealed class Bundle(ArrayStore[] stores, int limit, bool splitsShortSums)
{
    public ArrayStore[] Stores => stores;

    public bool SplitsShortSums => splitsShortSums;

    /// <summary>The temporary that it sets, or <see cref="Node.None"/>.</summary>
    public int Defines => stores is [{ Array: ArrayStore.Temporaries, Mode: StoreMode.Set } store] ? store.Node : Node.None;

    /// <summary>Whether it had no room for one of its nodes.</summary>
    public bool IsCut { get; private set; }

    private int Size { get; set; } = stores.Length;

    public bool TryGrow()
    {
        IsCut |= Size >= limit;
        Size++;
        return !IsCut;
    }
}
