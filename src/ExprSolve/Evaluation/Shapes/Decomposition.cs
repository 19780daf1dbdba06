using ExprSolve.Differentiation;
using ExprSolve.Graph;

namespace ExprSolve.Evaluation.Shapes;

/// <summary>
/// A model as a sum of repeated shapes and an irregular rest. A relation that is itself frequent is one instance; any other is
/// split into terms, and those that are frequent leave it. Looped and flat text give the same result, as only the graph is read.
/// Immutable.
/// </summary>
internal sealed class Decomposition
{
    // About 0.1 ms of work, which is enough to be worth handing to another thread.
    private const int StepsPerPanel = 300_000;

    private readonly Expressions _expressions;
    private readonly ExpressionGraph _graph;
    private readonly FixedValues _fixedValues;
    private TermSplitter? _splitter;

    public Decomposition(Expressions expressions, FixedValues fixedValues, CompileOptions options)
    {
        (_expressions, _graph, _fixedValues) = (expressions, expressions.Graph, fixedValues);
        int[] roots = expressions.Roots;
        if (_graph.Count - fixedValues.Defaults.Length >= options.SmallestShapedModel)
        {
            MakeShapes(Group(roots, options.SmallestBatch), roots.Length);
            return;
        }

        for (int row = 0; row < roots.Length; row++)
            Rest.Add(new RowTerm(row, roots[row]));
    }

    public List<TermShape> Shapes { get; } = [];

    /// <summary>The terms that belong to no shape, in row order.</summary>
    public List<RowTerm> Rest { get; } = [];

    /// <summary>Whether some term is in the rest because it is too large for a shape, and not just because it is rare.</summary>
    public bool HasOversizedTerm { get; private set; }

    public int RowCount => _expressions.Roots.Length;

    public int ColumnCount => _expressions.InputCount;

    public int PanelCount { get; private set; }

    /// <summary>Builds the rest in <paramref name="target"/>, with fixed values as constants or as params numbered by slot.</summary>
    public (int[] Roots, int[] Rows) AddRestTo(ExpressionGraph target)
    {
        var copier = new GraphCopier(_graph, target, id =>
            !_graph[id].Varies ? _fixedValues.Import(id, target, _fixedValues.SlotOf(id))
            : _expressions.InputOf(id) is >= 0 and int input ? target.Variable(input) : Node.None);
        List<int> roots = [], rows = [];
        foreach (RowTerm term in Rest)
        {
            int node = copier.Copy(term.Node);
            for (int k = term.Wrapper; k >= 0; k = _splitter[k].Outer)
                node = target.Apply(_splitter![k].Op, node, _splitter[k].Op == Op.Negate ? Node.None : copier.Copy(_splitter[k].Operand));
            if (rows.Count > 0 && rows[^1] == term.Row)
            {
                roots[^1] = target.Apply(Op.Add, roots[^1], node);
            }
            else
            {
                roots.Add(node);
                rows.Add(term.Row);
            }
        }

        return (roots.ToArray(), rows.ToArray());
    }

    private List<TermGroup> Group(int[] roots, int smallestBatch)
    {
        // A sum that is an input counts as shared, so that it is not split.
        byte[] uses = Cone.CountUses(_graph, roots);
        foreach (int sum in _expressions.GivenSums)
            uses[sum] = 2;
        _splitter = new TermSplitter(_graph, uses);
        var catalog = new ShapeCatalog(_expressions, _splitter, uses);
        var groupOfRow = new TermGroup?[roots.Length];
        for (int row = HasSharedFunction(uses) ? 0 : roots.Length; row < roots.Length - 1; row++)
        {
            if (catalog.AddPair(new RowTerm(row, roots[row]), roots[row + 1]) is { } pair)
                groupOfRow[row] = groupOfRow[++row] = pair;
        }

        List<TermGroup> frequent = catalog.TakeGroups(smallestBatch);
        for (int row = 0; row < roots.Length; row++)
        {
            if (!IsFrequent(groupOfRow[row]))
                groupOfRow[row] = catalog.Add(new RowTerm(row, roots[row]));
        }

        frequent.AddRange(catalog.TakeGroups(smallestBatch));

        var terms = new List<RowTerm>();
        for (int row = 0; row < roots.Length; row++)
        {
            if (!IsFrequent(groupOfRow[row]))
                _splitter.Split(row, roots[row], terms);
        }

        var groupOfTerm = new TermGroup?[terms.Count];
        for (int k = 0; k < terms.Count; k++)
            HasOversizedTerm |= (groupOfTerm[k] = catalog.Add(terms[k])) is null;
        frequent.AddRange(catalog.TakeGroups(smallestBatch));

        for (int first = 0, end = 0; first < terms.Count; first = end)
        {
            int row = terms[first].Row, restStart = Rest.Count;
            for (; end < terms.Count && terms[end].Row == row; end++)
            {
                if (!IsFrequent(groupOfTerm[end]))
                    Rest.Add(terms[end]);
            }

            // A relation that gave up no term stays as it was written.
            if (Rest.Count - restStart == end - first)
            {
                Rest.RemoveRange(restStart, end - first);
                Rest.Add(new RowTerm(row, roots[row]));
            }
        }

        return frequent;

        bool IsFrequent(TermGroup? group) => group?.Terms.Count >= smallestBatch;
    }

    private bool HasSharedFunction(byte[] uses)
    {
        for (int id = 0; id < uses.Length; id++)
        {
            if (uses[id] > 1 && Operations.IsBeyondArithmetic(_graph[id].Op))
                return true;
        }

        return false;
    }

    private void MakeShapes(List<TermGroup> groups, int rowCount)
    {
        var stepsOfRow = new int[rowCount];
        long total = 0;
        foreach (TermGroup group in groups)
        {
            total += (long)group.Steps.Length * group.Terms.Count;
            foreach (RowTerm term in group.Terms)
                stepsOfRow[term.Row] += group.Steps.Length;
        }

        // An even number of equal panels, unless one will do.
        long panels = total < StepsPerPanel ? 1 : 2 * (total / (2 * StepsPerPanel) + 1), done = 0;
        var panelEnds = new List<int>();
        for (int row = 0; row < rowCount - 1; row++)
        {
            if ((done += stepsOfRow[row]) * panels > total * (panelEnds.Count + 1))
                panelEnds.Add(row + 1);
        }

        panelEnds.Add(rowCount);
        PanelCount = groups.Count == 0 ? 0 : panelEnds.Count;
        foreach (TermGroup group in groups)
            Shapes.Add(new TermShape(group, _fixedValues, panelEnds));
    }
}
