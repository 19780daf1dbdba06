using System.Collections;
using System.Globalization;
using ExprSolve.Syntax;

namespace ExprSolve.Binding;

/// <summary>The names of numbered things, such as the unknowns. A name is made when it is asked for. Immutable.</summary>
/// <param name="symbols">The spellings.</param>
/// <param name="blocks">The symbol of each scalar or array, in order.</param>
/// <param name="firsts">The number of each block's first element, and then the total.</param>
/// <param name="shapes">The shape of each block.</param>
internal sealed class NameTable(Symbols symbols, int[] blocks, int[] firsts, IndexSet[] shapes) : IReadOnlyList<string>
{
    private int[]? _blockOfSymbol;

    public static NameTable Empty { get; } = Of([]);

    public int Count => firsts[^1];

    /// <summary>The names of the scalars and of the arrays, without indices.</summary>
    public IEnumerable<string> BaseNames => blocks.Select(symbol => symbols[symbol].ToString());

    public string this[int index]
    {
        get
        {
            int block = BlockOf(index);
            return shapes[block].Format(symbols[blocks[block]], index - firsts[block]);
        }
    }

    /// <summary>A table of scalars.</summary>
    public static NameTable Of(IReadOnlyList<string> names)
    {
        var symbols = new Symbols();
        int[] blocks = new int[names.Count], firsts = new int[names.Count + 1];
        var shapes = new IndexSet[names.Count];
        for (int k = 0; k < names.Count; k++)
        {
            blocks[k] = symbols.Intern(names[k]);
            firsts[k + 1] = k + 1;
            shapes[k] = IndexSet.Scalar;
        }

        return new NameTable(symbols, blocks, firsts, shapes);
    }

    /// <summary>Some entries of each of several tables, in ascending order. No name may come from two of them.</summary>
    public static NameTable Join(params ReadOnlySpan<(NameTable Table, List<int> Entries)> parts)
    {
        var symbols = new Symbols();
        List<int> blocks = [], firsts = [0];
        List<IndexSet> shapes = [];
        foreach ((NameTable table, List<int> entries) in parts)
        {
            foreach (IGrouping<int, int> members in entries.GroupBy(table.BlockOf))
            {
                (string name, IndexSet shape, int first) = table.ArrayOf(members.First());
                blocks.Add(symbols.Intern(name));
                shapes.Add(shape.Subset([.. members.Select(entry => entry - first)]));
                firsts.Add(firsts[^1] + shapes[^1].Count);
            }
        }

        return new NameTable(symbols, [.. blocks], [.. firsts], [.. shapes]);
    }

    /// <summary>Splits <c>u[2, 5]</c> or <c>V[2].re</c> into its name and indices. Anything else is a name with no indices.</summary>
    public static (string Name, int[] Indices) Split(string text)
    {
        text = text.Trim();
        text = text[..^IndexSet.PartSuffix(PartOf(text)).Length];
        int bracket = text.IndexOf('[');
        if (bracket < 0 || text[^1] != ']')
            return (text, []);
        string[] parts = text[(bracket + 1)..^1].Split(',');
        int[] indices = new int[parts.Length];
        for (int k = 0; k < parts.Length; k++)
        {
            if (!int.TryParse(parts[k], NumberStyles.Integer, CultureInfo.InvariantCulture, out indices[k]))
                return (text, []);
        }

        return (text[..bracket].TrimEnd(), indices);
    }

    /// <summary>0 for a name that ends in <c>.re</c>, 1 for <c>.im</c>, and else null.</summary>
    public static int? PartOf(string text) =>
        text.AsSpan().TrimEnd() is [_, .., '.', _, _] name ? ValueFunctions.PartNamed(name[^2..]) : null;

    /// <summary>Whether an entry is the imaginary part of a complex number.</summary>
    public bool IsImaginary(int index)
    {
        int block = BlockOf(index);
        return shapes[block] is { HasParts: true } shape && shape.IndexAt(index - firsts[block], shape.Rank - 1) == 1;
    }

    /// <summary>
    /// The entries that a value for a name may set; <see cref="ValueFor"/> says how. Beyond <see cref="TryGetRange"/>, it knows one part of
    /// a whole array, such as <c>V.re</c>.
    /// </summary>
    public bool TryGetTargets(string name, out int first, out int count) => TryGetRange(name, out first, out count)
        || (PartOf(name) is not null && Split(name) is (string array, []) && Find(array, out first, out count) is { HasParts: true });

    /// <summary>
    /// What a real number for a name means for one of its targets: <c>V=2</c> is 2 + 0j and clears <c>V.im</c>, while <c>V.re=2</c> leaves
    /// that alone, which is null.
    /// </summary>
    public double? ValueFor(string name, int index, double value) => (PartOf(name), IsImaginary(index)) switch
    {
        (null, true) when !double.IsNaN(value) => 0,
        (0, true) => null,
        (1, false) when shapes[BlockOf(index)].HasParts => null,
        _ => value,
    };

    /// <summary>Why a name cannot run along a real axis, which is that it is complex; else null.</summary>
    public string? ObjectionToVarying(string name) =>
        TryGetRange(name, out int first, out int count) && count > 1 && IsImaginary(first + 1)
            ? ValueMessages.ComplexVaried(name, this[first], this[first + 1])
            : null;

    /// <summary>The number of a scalar or of an element such as <c>u[3]</c>; −1 for anything else, a whole array included.</summary>
    public int IndexOf(string name) => Find(name, out int first, out _) is { Rank: 0 } ? first : -1;

    /// <summary>The numbers that a name covers: one for a scalar or an element, and all of an array for its bare name.</summary>
    public bool TryGetRange(string name, out int first, out int count) => Find(name, out first, out count) is not null;

    /// <summary>The scalar or array that holds an element: its name, its shape and the number of its first element.</summary>
    public (string Name, IndexSet Shape, int First) ArrayOf(int index)
    {
        int block = BlockOf(index);
        return (symbols[blocks[block]].ToString(), shapes[block], firsts[block]);
    }

    /// <summary>A sentence or two on why a lookup failed, with the nearest name. <paramref name="noun"/> is "param" or "unknown".</summary>
    public string ExplainMissing(string name, string noun)
    {
        string baseName = Split(name).Name;
        int block = BlockNamed(baseName);
        return block >= 0
            ? BindingMessages.NoSuchElement(noun, name, baseName, shapes[block])
            : BindingMessages.NoSuchName(noun, name, Spelling.Nearest(baseName, BaseNames), BaseNames);
    }

    public IEnumerator<string> GetEnumerator()
    {
        for (int block = 0; block < blocks.Length; block++)
        {
            for (int offset = 0; offset < shapes[block].Count; offset++)
                yield return shapes[block].Format(symbols[blocks[block]], offset);
        }
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    // The shape of what the name covers, which for an element is that of a scalar.
    private IndexSet? Find(string name, out int first, out int count)
    {
        first = 0;
        count = 0;
        if (BlockNamed(name.AsSpan().Trim()) is >= 0 and int whole)
        {
            first = firsts[whole];
            count = shapes[whole].Count;
            return shapes[whole];
        }

        (string baseName, int[] indices) = Split(name);
        int block = BlockNamed(baseName);
        if (block < 0 || shapes[block].RangeOf(indices, PartOf(name)) is not (int offset, > 0 and int covered))
            return null;
        first = firsts[block] + offset;
        count = covered;
        return covered == 1 ? IndexSet.Scalar : shapes[block];
    }

    private int BlockNamed(ReadOnlySpan<char> name)
    {
        if (_blockOfSymbol is null)
        {
            int[] numbers = new int[symbols.Count];
            for (int block = 0; block < blocks.Length; block++)
                numbers[blocks[block]] = block + 1;
            _blockOfSymbol = numbers;
        }

        int symbol = symbols.Find(name);
        return symbol == Symbols.None ? -1 : _blockOfSymbol[symbol] - 1;
    }

    // The last block that starts at or before the index, since an empty array starts where the next block does.
    private int BlockOf(int index)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(index);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(index, Count);

        // Among scalars there is nothing to search for.
        if (index < blocks.Length && firsts[index] == index && firsts[index + 1] > index)
            return index;
        int low = 0, high = blocks.Length - 1;
        while (low < high)
        {
            int middle = (low + high + 1) >>> 1;
            if (firsts[middle] <= index)
                low = middle;
            else
                high = middle - 1;
        }

        return low;
    }
}
