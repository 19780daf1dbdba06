using System.Runtime.InteropServices;

namespace ExprSolve.Solvers.Exporting.Writers;

/// <summary>A list of numbers that the code reads.</summary>
internal sealed record NumberTable(string Name, double[] Numbers, bool HoldsIndices);

/// <summary>The lists of one file, each kept once however many loops read it.</summary>
internal sealed class DataTables
{
    private readonly Dictionary<int, List<NumberTable>> _byHash = [];

    public List<NumberTable> All { get; } = [];

    public string NameOf(double[] numbers, bool holdsIndices)
    {
        var hash = default(HashCode);
        hash.AddBytes(BytesOf(numbers));
        List<NumberTable> alike = CollectionsMarshal.GetValueRefOrAddDefault(_byHash, hash.ToHashCode(), out _) ??= [];
        if (alike.Find(table => table.HoldsIndices == holdsIndices && BytesOf(table.Numbers).SequenceEqual(BytesOf(numbers))) is { } known)
            return known.Name;
        All.Add(new NumberTable((holdsIndices ? "$indices" : "$numbers") + (All.Count + 1), numbers, holdsIndices));
        alike.Add(All[^1]);
        return All[^1].Name;
    }

    // As bytes, 0 and −0 differ.
    private static ReadOnlySpan<byte> BytesOf(double[] numbers) => MemoryMarshal.AsBytes(numbers.AsSpan());
}
