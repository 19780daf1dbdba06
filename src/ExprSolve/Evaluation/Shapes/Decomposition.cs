using ExprSolve.Binding;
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

    private readonly ExpressionGraph _graph;
    private readonly FixedValues _fixedValues;
    private readonly List<Term> _rest = [];
    private TermSplitter? _splitter;

    public Decomposition(BoundModel model, FixedValues fixedValues, CompileOptions options)
    {
        (_graph, _fixedValues) = (model.Graph, fixedValues);
        var roots = new int[model.Relations.Length];
        for (int row = 0; row < roots.Length; row++)
            roots[row] = model.Relations[row].Residual;

        if (_graph.Count - fixedValues.Defaults.Length >= options.SmallestShapedModel)
        {
            MakeShapes(Group(roots, options.SmallestBatch), roots.Length);
            return;
        }

        for (int row = 0; row < roots.Length; row++)
            _rest.Add(new Term(row, roots[row]));
    }

    public List<Shape> Shapes { get; } = [];

    public int PanelCount { get; private set; }

    /// <summary>Builds the rest in <paramref name="target"/>, with fixed values as constants or as params numbered by their slots.</summary>
    public (int[] Roots, int[] Rows) AddRestTo(ExpressionGraph target)
    {
        var copier = new GraphCopier(
            _graph, target, id => _graph[id].Varies ? Node.None : _fixedValues.Import(id, target, _fixedValues.SlotOf(id)));
        List<int> roots = [], rows = [];
        foreach (Term term in _rest)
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
        _splitter = new TermSplitter(_graph, Cone.CountUses(_graph, roots));
        var catalog = new ShapeCatalog(_graph, _splitter);
        var groupOfRow = new TermGroup?[roots.Length];
        for (int row = 0; row < roots.Length; row++)
            groupOfRow[row] = catalog.Add(new Term(row, roots[row]));
        List<TermGroup> frequent = catalog.TakeGroups(smallestBatch);

        var terms = new List<Term>();
        for (int row = 0; row < roots.Length; row++)
        {
            if (!IsFrequent(groupOfRow[row]))
                _splitter.Split(row, roots[row], terms);
        }

        var groupOfTerm = new TermGroup?[terms.Count];
        for (int k = 0; k < terms.Count; k++)
            groupOfTerm[k] = catalog.Add(terms[k]);
        frequent.AddRange(catalog.TakeGroups(smallestBatch));

        for (int first = 0, end = 0; first < terms.Count; first = end)
        {
            int row = terms[first].Row, restStart = _rest.Count;
            for (; end < terms.Count && terms[end].Row == row; end++)
            {
                if (!IsFrequent(groupOfTerm[end]))
                    _rest.Add(terms[end]);
            }

            // A relation that gave up no term stays as it was written.
            if (_rest.Count - restStart == end - first)
            {
                _rest.RemoveRange(restStart, end - first);
                _rest.Add(new Term(row, roots[row]));
            }
        }

        return frequent;

        bool IsFrequent(TermGroup? group) => group?.Terms.Count >= smallestBatch;
    }

    private void MakeShapes(List<TermGroup> groups, int rowCount)
    {
        var stepsOfRow = new int[rowCount];
        long total = 0;
        foreach (TermGroup group in groups)
        {
            total += (long)group.Steps.Length * group.Terms.Count;
            foreach (Term term in group.Terms)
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
            Shapes.Add(new Shape(group, _fixedValues, panelEnds));
    }
}
