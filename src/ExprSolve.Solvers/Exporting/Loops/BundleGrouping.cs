using System.Runtime.InteropServices;
using ExprSolve.Graph;

namespace ExprSolve.Solvers.Exporting.Loops;

/// <summary>Traces each bundle into steps, and groups those that differ only in their numbers and indices.</summary>
internal sealed class BundleGrouping
{
    // Nothing reads an output, so all can wait for the end.
    private const int OutputLevel = int.MaxValue;

    private readonly FoldedGraph _folded;
    private readonly BundleDivision _division;
    private readonly Dictionary<int, List<BundleGroup>> _byHash = [];
    private readonly Dictionary<int, int> _levelOfTemporary = [];
    private readonly List<BundleGroup> _groups = [];

    // Of the bundle at hand.
    private readonly Dictionary<int, int> _stepOfNode = [];
    private readonly List<BodyStep> _steps = [];
    private readonly List<double> _fillings = [];
    private int _level;

    private BundleGrouping(FoldedGraph folded, BundleDivision division)
    {
        _folded = folded;
        _division = division;
    }

    /// <summary>The groups, in an order in which they can run.</summary>
    public static List<BundleGroup> Of(FoldedGraph folded, List<Bundle> outputs)
    {
        var division = new BundleDivision(folded, outputs);
        var grouping = new BundleGrouping(folded, division);
        division.Bundles.ForEach(grouping.Add);
        return [.. grouping._groups.OrderBy(group => group.Level)];
    }

    private void Add(Bundle bundle)
    {
        _stepOfNode.Clear();
        _steps.Clear();
        _fillings.Clear();
        _level = 0;
        foreach (ArrayStore store in bundle.Stores)
        {
            // A term's sign is a hole, so that those of one shape stay in one loop and in their order, added or subtracted.
            int sign = store.Mode == StoreMode.Set ? -1 : AppendNumber(store.Mode == StoreMode.Add ? 1 : -1);
            int value = store.Node == bundle.Defines ? TraceOperation(store.Node) : Trace(store.Node);
            AppendHole(new BodyStep(BodyStepKind.Store, A: value, B: sign) { Array = store.Array }, store.Index);
        }

        if (bundle.Stores[0] is { Array: ArrayStore.Temporaries, Index: int temporary })
            _levelOfTemporary[temporary] = Math.Max(_level, _levelOfTemporary.GetValueOrDefault(temporary));
        else
            _level = OutputLevel;
        BundleGroup group = FindGroup();
        group.Bundles.Add(bundle);
        group.Fillings.AddRange(_fillings);
    }

    // Each use of a number or an element is a hole of its own, so that two which happen to be equal make no new shape.
    private int Trace(int id)
    {
        Node node = _folded.Graph[id];
        if (_folded.IsNumber(id))
            return AppendNumber(_folded.NumberOf(id));
        if (node.IsLeaf)
            return Load(node.Op switch { Op.Variable => "x", Op.Parameter => "p", _ => "weights" }, node.Index);
        if (!_division.IsTemporary(id))
            return _stepOfNode.TryGetValue(id, out int step) ? step : _stepOfNode[id] = TraceOperation(id);
        _level = Math.Max(_level, _levelOfTemporary[id] + 1);
        return Load(ArrayStore.Temporaries, id);
    }

    private int TraceOperation(int id)
    {
        Node node = _folded.Graph[id];
        int a = Trace(_folded.Graph.Operands(id)[0]);
        var step = new BodyStep(BodyStepKind.Operation, node.Op, a);
        return Append(node.Op switch
        {
            Op.Call => step with { Lookup = (TableLookup)_folded.Graph.CalleeOf(id) },
            Op.PowerInt => step with { B = (int)_folded.NumberOf(node.B) },
            _ => step with { B = node.B < 0 ? -1 : Trace(node.B), C = node.C < 0 ? -1 : Trace(node.C) },
        });
    }

    private int Load(string array, int index) => AppendHole(new BodyStep(BodyStepKind.Load) { Array = array }, index);

    private int AppendNumber(double number) => AppendHole(new BodyStep(BodyStepKind.Number), number);

    private int AppendHole(BodyStep step, double filling)
    {
        _fillings.Add(filling);
        return Append(step);
    }

    private int Append(BodyStep step)
    {
        _steps.Add(step);
        return _steps.Count - 1;
    }

    private BundleGroup FindGroup()
    {
        int hash = _level;
        foreach (BodyStep step in _steps)
            hash = HashCode.Combine(hash, (int)step.Kind, (int)step.Op, step.A, step.B, step.Array?[0], step.Lookup);
        List<BundleGroup> alike = CollectionsMarshal.GetValueRefOrAddDefault(_byHash, hash, out _) ??= [];
        foreach (BundleGroup known in alike)
        {
            if (known.Level == _level && CollectionsMarshal.AsSpan(_steps).SequenceEqual(known.Steps))
                return known;
        }

        var group = new BundleGroup([.. _steps], _level);
        alike.Add(group);
        _groups.Add(group);
        return group;
    }
}
