namespace ExprSolve.Solvers.Exporting.Loops;

/// <summary>
/// The stores of one function, arranged as loops wherever they repeat. Only the graph is read, so flat text gives the same loops as looped
/// text does, and values that follow params are arranged like any others.
/// </summary>
internal sealed class LoopSchedule
{
    // Up to this many nodes, and a page or two of stores, the rows that do not repeat are clearest as they were written.
    private const int LargestPlainRest = 800;
    private const int MostPlainStores = 128;

    // A row with more stores than this is dense. Its entries repeat better than it does, so each counts as a row.
    private const int MostStoresInRow = 64;

    /// <param name="folded">The graph.</param>
    /// <param name="stores">What to compute.</param>
    /// <param name="storesIndices">Whether the values are indices.</param>
    public LoopSchedule(FoldedGraph folded, ArrayStore[] stores, bool storesIndices)
    {
        folded.CatchUp();
        List<BundleGroup> groups = Arrange(folded, RowsOf(stores));
        PlaceTemporaries(groups);
        Nests = [.. groups.SelectMany(group => LoopNest.Cover(group, storesIndices))];
    }

    /// <summary>In the order in which they run.</summary>
    public List<LoopNest> Nests { get; }

    public int TemporaryCount { get; private set; }

    /// <summary>How many of the temporaries, which are the first, are sums and must begin at zero.</summary>
    public int SumCount { get; private set; }

    public static bool Uses(IEnumerable<LoopNest> nests, string array) =>
        nests.Any(nest => Array.Exists(nest.Group.Steps, step => step.Array == array));

    private static List<ArrayStore[]> RowsOf(ArrayStore[] stores) =>
        [.. stores.GroupBy(store => store.Row).SelectMany(row => row.Chunk(row.Count() > MostStoresInRow ? 1 : MostStoresInRow))];

    // Rows that repeat stay whole. The rest are one run of statements if that is short, or are taken apart if their parts repeat.
    private static List<BundleGroup> Arrange(FoldedGraph folded, List<ArrayStore[]> rows)
    {
        List<BundleGroup> byRows = BundleGrouping.Of(folded, WholeBundles(rows));
        HashSet<ArrayStore[]> repeating =
        [
            .. byRows.Where(group => group.Bundles.Count >= LoopNest.ShortestLoop).SelectMany(group => group.Bundles)
                .Where(bundle => !bundle.IsCut).Select(bundle => bundle.Stores),
        ];
        ArrayStore[] rest = [.. rows.Where(row => !repeating.Contains(row)).SelectMany(row => row)];
        if (rest.Length == 0)
            return byRows;

        if (rest.Length <= MostPlainStores)
        {
            var plain = new Bundle(rest, LargestPlainRest, splitsShortSums: false);
            List<BundleGroup> asWritten = BundleGrouping.Of(folded, [plain, .. WholeBundles(rows.Where(repeating.Contains))]);
            if (!plain.IsCut)
                return asWritten;
        }

        IEnumerable<Bundle> parts = rest.Select(store => new Bundle([store], BundleDivision.LargestBody, splitsShortSums: true));
        List<BundleGroup> byParts = BundleGrouping.Of(folded, [.. WholeBundles(rows.Where(repeating.Contains)), .. parts]);
        return StepsWritten(byParts) < StepsWritten(byRows) ? byParts : byRows;
    }

    private static long StepsWritten(List<BundleGroup> groups) =>
        groups.Sum(group => (long)group.Steps.Length * (group.Bundles.Count < LoopNest.ShortestLoop ? group.Bundles.Count : 1));

    private static List<Bundle> WholeBundles(IEnumerable<ArrayStore[]> rows) =>
        [.. rows.Select(row => new Bundle(row, BundleDivision.LargestBody, splitsShortSums: false))];

    // Temporaries are numbered in the order in which they are written, which keeps those indices affine.
    private void PlaceTemporaries(List<BundleGroup> groups)
    {
        ArrayStore[] stores =
        [
            .. groups.SelectMany(group => group.Bundles).Select(bundle => bundle.Stores[0])
                .Where(store => store.Array == ArrayStore.Temporaries),
        ];
        var places = new Dictionary<int, int>();
        foreach (int sum in stores.Where(store => store.Mode != StoreMode.Set).Select(store => store.Index).Order())
            places.TryAdd(sum, places.Count);
        SumCount = places.Count;
        foreach (ArrayStore store in stores)
            places.TryAdd(store.Index, places.Count);
        TemporaryCount = places.Count;

        foreach (BundleGroup group in groups)
        {
            BodyStep[] holes = Array.FindAll(group.Steps, step => step.HasHole);
            for (int k = 0; k < group.Fillings.Count; k++)
            {
                if (holes[k % holes.Length].Array == ArrayStore.Temporaries)
                    group.Fillings[k] = places[(int)group.Fillings[k]];
            }
        }
    }
}
