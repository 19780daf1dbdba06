namespace ExprSolve.Solvers.Exporting.Loops;

/// <summary>Nested loops over consecutive bundles of a group; with no loop at all, a single bundle.</summary>
/// <param name="Group">The group.</param>
/// <param name="First">The first bundle.</param>
/// <param name="Sizes">The length of each loop, the innermost first.</param>
internal sealed record LoopNest(BundleGroup Group, int First, int[] Sizes)
{
    /// <summary>Fewer bundles than this read better written out.</summary>
    public const int ShortestLoop = 8;

    /// <summary>Enough for several fields on a three-dimensional mesh.</summary>
    public const int Deepest = 4;

    // A further loop is worth its lines if it spares the index tables of this many bundles. A cube's twelve edges fit in the most nests.
    private const int BundlesPerNest = 16;
    private const int MostNests = 16;

    public int Count { get; } = Sizes.Aggregate(1, (product, size) => product * size);

    /// <summary>Covers a group by a few nests in which every index is affine, or else by one loop, which will need tables.</summary>
    /// <param name="group">The group.</param>
    /// <param name="storesIndices">Whether its numbers are indices too, as those of a pattern are.</param>
    public static List<LoopNest> Cover(BundleGroup group, bool storesIndices)
    {
        int count = group.Bundles.Count;
        if (count < ShortestLoop)
            return [.. Enumerable.Range(0, count).Select(bundle => new LoopNest(group, bundle, []))];

        BodyStep[] holes = Array.FindAll(group.Steps, step => step.HasHole);
        int[] indices = [.. Enumerable.Range(0, holes.Length).Where(hole => holes[hole].Kind != BodyStepKind.Number || storesIndices)];
        var nests = new List<LoopNest>();
        for (int first = 0; first < count; first += nests[^1].Count)
        {
            if (nests.Count == Math.Clamp(count / BundlesPerNest, 1, MostNests))
                return [new LoopNest(group, 0, [count])];
            nests.Add(LargestFrom(group, first, indices));
        }

        return nests;
    }

    /// <summary>What fills a hole in each pass.</summary>
    public double[] Fillings(int hole)
    {
        double[] fillings = new double[Count];
        for (int pass = 0; pass < fillings.Length; pass++)
            fillings[pass] = Group.Filling(First + pass, hole);
        return fillings;
    }

    /// <summary>How far the number of the pass moves with each counter.</summary>
    public long[] PassStrides() => [.. Sizes.Select((_, loop) => Sizes[..loop].Aggregate(1L, (product, size) => product * size))];

    /// <summary>How far some whole numbers, one for each pass, move with each counter; null if they are not affine.</summary>
    public long[]? StridesOf(double[] numbers)
    {
        long[] strides = Array.ConvertAll(PassStrides(), pass => (long)(numbers[pass] - numbers[0]));
        for (int pass = 0; pass < numbers.Length; pass++)
        {
            double expected = numbers[0];
            for (int loop = 0, rest = pass; loop < Sizes.Length; rest /= Sizes[loop++])
                expected += strides[loop] * (rest % Sizes[loop]);
            if (numbers[pass] != expected)
                return null;
        }

        return strides;
    }

    // Each loop repeats the block of those inside it for as long as every index moves on by the same amount.
    private static LoopNest LargestFrom(BundleGroup group, int first, int[] indices)
    {
        var sizes = new List<int>();
        for (int block = 1; sizes.Count < Deepest; block *= sizes[^1])
        {
            int size = 1;
            while (first + (size + 1L) * block <= group.Bundles.Count && Repeats(block, first + size * block))
                size++;
            if (size == 1)
                break;
            sizes.Add(size);
        }

        return new LoopNest(group, first, [.. sizes]);

        bool Repeats(int block, int start)
        {
            foreach (int hole in indices)
            {
                double shift = group.Filling(first + block, hole) - group.Filling(first, hole);
                for (int bundle = start; bundle < start + block; bundle++)
                {
                    if (group.Filling(bundle, hole) - group.Filling(bundle - block, hole) != shift)
                        return false;
                }
            }

            return true;
        }
    }
}
