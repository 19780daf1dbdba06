using ExprSolve.Graph;

namespace ExprSolve.Solvers.Exporting.Loops;

/// <summary>
/// A graph, with the value of each node that reads no input. The graph folds only what is exact; exported code needs no more
/// than the doubles, and Python would raise an error on the 1/0 of two literals.
/// </summary>
internal sealed class FoldedGraph(ExpressionGraph graph)
{
    private readonly List<bool> _isNumber = [];
    private readonly List<double> _numbers = [];

    public ExpressionGraph Graph => graph;

    /// <summary>Takes in the nodes that the graph has gained.</summary>
    public void CatchUp()
    {
        for (int id = _numbers.Count; id < graph.Count; id++)
        {
            bool isNumber = !graph[id].IsLeaf || graph[id].Op == Op.Constant;
            foreach (int operand in graph.Operands(id))
                isNumber &= _isNumber[operand];
            _isNumber.Add(isNumber);
            _numbers.Add(isNumber ? Compute(id) : double.NaN);
        }
    }

    public bool IsNumber(int id) => _isNumber[id];

    public double NumberOf(int id) => _numbers[id];

    /// <summary>Whether a node is neither a number nor an input.</summary>
    public bool IsComputed(int id) => !_isNumber[id] && !Graph[id].IsLeaf;

    private double Compute(int id)
    {
        Node node = Graph[id];
        return node.Op switch
        {
            Op.Constant => node.Value,
            Op.Call => Graph.CalleeOf(id).Invoke([_numbers[Graph.Operands(id)[0]]]),
            _ => Operations.Value(node.Op, _numbers[node.A], node.B < 0 ? 0 : _numbers[node.B], node.C < 0 ? 0 : _numbers[node.C]),
        };
    }
}
