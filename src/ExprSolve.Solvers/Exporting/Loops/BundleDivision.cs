using ExprSolve.Graph;

namespace ExprSolve.Solvers.Exporting.Loops;

/// <summary>
/// Gives each node that some outputs read to one bundle, so that nothing is computed twice. A node that several bundles read becomes a
/// temporary with a bundle of its own, and so does each term of a long sum.
/// </summary>
internal sealed class BundleDivision
{
    /// <summary>The size of a bundle that may be the body of a loop.</summary>
    public const int LargestBody = 250;

    // A stencil's sum is shorter than the first, and stays one expression. A node of a network, whose lines repeat, reaches the second.
    private const int LongSum = 32;
    private const int ShortSum = 3;

    private readonly FoldedGraph _folded;
    private readonly ExpressionGraph _graph;
    private readonly bool _splitsShortSums;
    private readonly List<Bundle> _temporaries = [];

    // By node: the first bundle to read it, whether another does too, how often it is read, and how many terms it is the sum of.
    private readonly Bundle?[] _readers;
    private readonly bool[] _isTemporary;
    private readonly int[] _uses;
    private readonly int[] _termCounts;

    public BundleDivision(FoldedGraph folded, List<Bundle> outputs)
    {
        _folded = folded;
        _graph = folded.Graph;
        _splitsShortSums = outputs.Exists(bundle => bundle.SplitsShortSums);
        int count = 1 + outputs.Select(bundle => bundle.Stores.Max(store => store.Node)).DefaultIfEmpty().Max();
        _readers = new Bundle[count];
        _isTemporary = new bool[count];
        _uses = new int[count];
        _termCounts = new int[count];

        outputs.ForEach(Claim);
        CountUses(outputs);
        CountTerms();
        for (int id = count - 1; id >= 0; id--)
        {
            if (_readers[id] is { } reader)
                Place(id, reader);
        }

        _temporaries.Reverse();
        Bundles = [.. _temporaries, .. outputs];
    }

    /// <summary>A bundle reads only temporaries that earlier ones have finished.</summary>
    public List<Bundle> Bundles { get; }

    public bool IsTemporary(int node) => _isTemporary[node];

    private void CountUses(List<Bundle> outputs)
    {
        foreach (ArrayStore store in outputs.SelectMany(bundle => bundle.Stores))
            _uses[store.Node]++;
        for (int id = _uses.Length - 1; id >= 0; id--)
        {
            foreach (int operand in _uses[id] > 0 ? _graph.Operands(id) : [])
                _uses[operand]++;
        }
    }

    private void CountTerms()
    {
        for (int id = 0; id < _uses.Length; id++)
        {
            if (_uses[id] > 0 && _folded.IsComputed(id) && _graph[id] is { Op: Op.Add or Op.Subtract } sum)
                _termCounts[id] = 1 + (IsPartOf(id, sum.A) ? _termCounts[sum.A] : 1);
        }
    }

    // A difference of params stays whole among unknowns: it may cancel, and its own rounding is in no allowance.
    private bool IsPartOf(int sum, int id) => _termCounts[id] > 0 && _uses[id] == 1 && _graph[id].Varies == _graph[sum].Varies;

    private void Claim(Bundle bundle)
    {
        foreach (ArrayStore store in bundle.Stores)
            Claim(store.Node, bundle);
    }

    private void Claim(int node, Bundle bundle)
    {
        if (!_folded.IsComputed(node))
            return;
        _readers[node] ??= bundle;
        _isTemporary[node] |= _readers[node] != bundle;
    }

    private void Place(int id, Bundle reader)
    {
        if (_termCounts[id] >= (reader.SplitsShortSums ? ShortSum : LongSum))
        {
            Split(id, reader.SplitsShortSums);
            return;
        }

        _isTemporary[id] = _isTemporary[id] || !reader.TryGrow();
        Bundle owner = _isTemporary[id] ? AddTemporary(new ArrayStore(ArrayStore.Temporaries, id, id), _splitsShortSums) : reader;
        foreach (int operand in _graph.Operands(id))
            Claim(operand, owner);
    }

    // Only the chain of left operands is taken apart. A right operand is one term, since what stands in brackets may cancel.
    // The terms are listed from right to left, as the list is reversed in the end.
    private void Split(int sum, bool splitsShortSums)
    {
        _isTemporary[sum] = true;
        int rest = sum;
        for (; rest == sum || IsPartOf(sum, rest); rest = _graph[rest].A)
            AddTerm(_graph[rest].B, _graph[rest].Op == Op.Add ? StoreMode.Add : StoreMode.Subtract);
        AddTerm(rest, StoreMode.Add);

        void AddTerm(int term, StoreMode mode) =>
            Claim(AddTemporary(new ArrayStore(ArrayStore.Temporaries, sum, term, Mode: mode), splitsShortSums && _termCounts[term] > 0));
    }

    private Bundle AddTemporary(ArrayStore store, bool splitsShortSums)
    {
        _temporaries.Add(new Bundle([store], LargestBody, splitsShortSums));
        return _temporaries[^1];
    }
}
