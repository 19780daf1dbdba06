using ExprSolve.Graph;

namespace ExprSolve.Printing;

/// <summary>A copy of a frozen graph to which derivatives can be added.</summary>
internal sealed class OpenCopy
{
    private readonly int[] _copies;

    /// <param name="source">The graph to copy.</param>
    /// <param name="parameter">Gives the node for a param, from the new graph, its index and the copy of its definition, if any.</param>
    public OpenCopy(ExpressionGraph source, Func<ExpressionGraph, int, int, int> parameter)
    {
        _copies = new int[source.Count];
        var operands = new List<int>();
        for (int id = 0; id < source.Count; id++)
        {
            Node node = source[id];
            operands.Clear();
            foreach (int operand in source.Operands(id))
                operands.Add(_copies[operand]);
            _copies[id] = node.Op switch
            {
                Op.Constant => Graph.Constant(node.Value, node.IsExact),
                Op.Parameter => parameter(Graph, node.Index, node.Definition == Node.None ? Node.None : _copies[node.Definition]),
                _ => node.IsLeaf ? Graph.Input(node.Op, node.Index) : Graph.ApplyLike(source, id, [.. operands]),
            };
        }
    }

    public ExpressionGraph Graph { get; } = new();

    /// <summary>The copy of a node of the source.</summary>
    public int this[int id] => _copies[id];
}
