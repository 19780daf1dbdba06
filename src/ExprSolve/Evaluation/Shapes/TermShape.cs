using ExprSolve.Graph;

namespace ExprSolve.Evaluation.Shapes;

/// <summary>One input of every instance: the <see cref="Values"/> if it has them, else the elements of a buffer at the indices.</summary>
internal sealed record LaneSource(Buffer Buffer, int[]? Indices, double[]? Values = null);

/// <summary>A term that a model repeats many times, and the unknowns and fixed values that each instance reads. Immutable.</summary>
internal sealed class TermShape
{
    private readonly Step[] _steps;
    private readonly int _firstOfPair;
    private readonly int[] _rows, _nextRows;
    private readonly FixedValues _fixedValues;
    private readonly List<int[]> _variables = [];
    private readonly List<LaneSource?> _coefficients = [];

    // For each hole of a fixed value, its node in the first instance.
    private readonly List<int> _firstCoefficients = [];

    public TermShape(TermGroup group, FixedValues fixedValues, List<int> panelEnds)
    {
        (_steps, _firstOfPair, _fixedValues) = (group.Steps, group.FirstOfPair, fixedValues);
        _rows = new int[group.Terms.Count];
        for (int i = 0; i < _rows.Length; i++)
            _rows[i] = group.Terms[i].Row;
        _nextRows = _firstOfPair < 0 ? [] : Array.ConvertAll(_rows, row => row + 1);
        PanelEnds = panelEnds;

        int holes = group.Fillings.Count / _rows.Length, hole = 0;
        foreach (Step step in _steps)
        {
            if (step.Op is not (Op.Variable or Op.Parameter))
                continue;
            var column = new int[_rows.Length];
            for (int i = 0; i < column.Length; i++)
                column[i] = group.Fillings[i * holes + hole];
            hole++;
            if (step.Op == Op.Variable)
            {
                _variables.Add(column);
            }
            else
            {
                _firstCoefficients.Add(column[0]);
                _coefficients.Add(SourceOfCoefficients(column));
            }
        }
    }

    /// <summary>For each panel of the model, the row after its last.</summary>
    public List<int> PanelEnds { get; }

    /// <summary>The relation that a root belongs to in each instance.</summary>
    public int[] RowsOf(int root) => root == 0 ? _rows : _nextRows;

    /// <summary>The unknown that the shape's variable of that index is in each instance.</summary>
    public int[] UnknownsOf(int variable) => _variables[variable];

    /// <summary>Where the values come from for an input of the graph that <see cref="AddTo"/> builds, or of its derivatives.</summary>
    public LaneSource SourceOf(Buffer buffer, int index) => buffer switch
    {
        Buffer.Fixed => _coefficients[index]!,
        Buffer.Weight => new LaneSource(buffer, RowsOf(index)),
        _ => new LaneSource(buffer, _variables[index]),
    };

    /// <summary>Builds the term once, with the holes as variables and params numbered from 0, and returns its one or two roots.</summary>
    public int[] AddTo(ExpressionGraph graph)
    {
        var nodes = new int[_steps.Length];
        for (int k = 0, variable = 0, coefficient = 0; k < nodes.Length; k++)
        {
            Step step = _steps[k];
            nodes[k] = step.Op switch
            {
                Op.Variable => graph.Variable(variable++),
                Op.Parameter => Coefficient(graph, coefficient++),
                Op.PowerInt => graph.Apply(step.Op, nodes[step.A], graph.Constant(step.B)),
                _ => graph.Apply(step.Op, nodes[step.A], step.B < 0 ? Node.None : nodes[step.B], step.C < 0 ? Node.None : nodes[step.C]),
            };
        }

        return _firstOfPair < 0 ? [nodes[^1]] : [nodes[_firstOfPair], nodes[^1]];
    }

    private int Coefficient(ExpressionGraph graph, int index) =>
        _coefficients[index] is null ? _fixedValues.Import(_firstCoefficients[index], graph, index) : graph.Parameter(index);

    // Null for a constant that all instances share. Other constants are copied out, which spares the kernel a gather.
    private LaneSource? SourceOfCoefficients(int[] nodes)
    {
        bool allEqual = true, followsParameter = false;
        foreach (int node in nodes)
        {
            allEqual &= node == nodes[0];
            followsParameter |= _fixedValues.FollowsParameter(node);
        }

        if (allEqual && !followsParameter)
            return null;
        var slots = new int[nodes.Length];
        var values = new double[nodes.Length];
        for (int i = 0; i < nodes.Length; i++)
            values[i] = _fixedValues.Defaults[slots[i] = _fixedValues.SlotOf(nodes[i])];
        return followsParameter ? new LaneSource(Buffer.Fixed, slots) : new LaneSource(Buffer.Fixed, null, values);
    }
}
