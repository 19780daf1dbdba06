namespace ExprSolve.Graph;

/// <summary>Copies expressions into another graph, in time proportional to what is copied, sharing what they share.</summary>
/// <param name="source">The graph to read.</param>
/// <param name="target">The graph to add to.</param>
/// <param name="replace">
/// Gives the target's node for a node of the source, or <see cref="Node.None"/> to copy it as it is. A param that is copied as it
/// is loses its definition.
/// </param>
internal sealed class GraphCopier(ExpressionGraph source, ExpressionGraph target, Func<int, int>? replace = null)
{
    private readonly Dictionary<int, int> _copies = [];
    private readonly Stack<int> _work = new();
    private readonly List<int> _operands = [];

    public int Copy(int root)
    {
        // ~id on the stack means that the operands of id are done.
        _work.Push(root);
        while (_work.TryPop(out int id))
        {
            if (id < 0)
                _copies[~id] = CopyOperation(~id);
            else if (!_copies.ContainsKey(id))
                Visit(id);
        }

        return _copies[root];
    }

    private void Visit(int id)
    {
        int copy = replace?.Invoke(id) ?? Node.None;
        if (copy != Node.None || source[id].IsLeaf)
        {
            _copies[id] = copy != Node.None ? copy : CopyLeaf(source[id]);
            return;
        }

        _work.Push(~id);
        ReadOnlySpan<int> operands = source.Operands(id);
        for (int k = operands.Length - 1; k >= 0; k--)
            _work.Push(operands[k]);
    }

    private int CopyLeaf(Node leaf) => leaf.Op switch
    {
        Op.Constant => target.Constant(leaf.Value, leaf.IsExact),
        Op.Parameter => target.Parameter(leaf.Index),
        _ => target.Input(leaf.Op, leaf.Index),
    };

    private int CopyOperation(int id)
    {
        _operands.Clear();
        foreach (int operand in source.Operands(id))
            _operands.Add(_copies[operand]);
        return target.ApplyLike(source, id, System.Runtime.InteropServices.CollectionsMarshal.AsSpan(_operands));
    }
}
