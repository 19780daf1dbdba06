using ExprSolve.Graph;

namespace ExprSolve.Evaluation.Shapes;

/// <summary>A summand of a relation: a node, inside a chain of signs and factors (−1 for none).</summary>
internal readonly record struct RowTerm(int Row, int Node, int Wrapper = -1);

/// <summary>A negation, or a product or quotient with <see cref="Operand"/>, and the wrapper around it in turn.</summary>
internal readonly record struct Wrapper(Op Op, int Operand, int Outer);

/// <summary>
/// Splits a relation into summands, so that rows of different lengths, such as the nodes of a network, still share a few shapes.
/// A plain factor is carried into a sum of three or more terms, whose rounding error it does not change in order. It is never carried
/// into a lone difference such as x·(y − 1), which is exact near y = 1. A shared sum stays whole, to be computed once.
/// </summary>
/// <param name="graph">The model's graph.</param>
/// <param name="uses">How often each node is used, as from <see cref="Differentiation.Cone.CountUses"/>.</param>
internal sealed class TermSplitter(ExpressionGraph graph, byte[] uses)
{
    /// <summary>Above the length of any chain of wrappers, in which a sign may stand before and after each factor.</summary>
    public const int MostWrapperSteps = 2 * MostWrappers + 2;

    private const int MostWrappers = 6;

    private readonly List<Wrapper> _wrappers = [];
    private readonly List<RowTerm> _work = [];

    public Wrapper this[int wrapper] => _wrappers[wrapper];

    /// <summary>Appends the terms of a relation, from left to right.</summary>
    public void Split(int row, int root, List<RowTerm> terms)
    {
        _work.Add(new RowTerm(row, root));
        while (_work.Count > 0)
        {
            RowTerm term = _work[^1];
            _work.RemoveAt(_work.Count - 1);
            Node node = graph[term.Node];
            if (!node.Varies || (term.Node != root && uses[term.Node] > 1))
            {
                terms.Add(term);
            }
            else if (node.Op is Op.Add or Op.Subtract)
            {
                _work.Add(new RowTerm(row, node.B, node.Op == Op.Add ? term.Wrapper : Wrap(Op.Negate, Node.None, term.Wrapper)));
                _work.Add(term with { Node = node.A });
            }
            else if (TryUnwrap(term.Node, out int inner, out int factor) && LeadsToLongSum(inner, MostWrappers - Depth(term.Wrapper)))
            {
                _work.Add(new RowTerm(row, inner, Wrap(node.Op, factor, term.Wrapper)));
            }
            else
            {
                terms.Add(term);
            }
        }
    }

    private int Wrap(Op op, int operand, int outer)
    {
        if (op == Op.Negate && outer >= 0 && _wrappers[outer].Op == Op.Negate)
            return _wrappers[outer].Outer;
        _wrappers.Add(new Wrapper(op, operand, outer));
        return _wrappers.Count - 1;
    }

    private int Depth(int wrapper)
    {
        int depth = 0;
        for (; wrapper >= 0; wrapper = _wrappers[wrapper].Outer)
            depth++;
        return depth;
    }

    private bool TryUnwrap(int id, out int inner, out int factor)
    {
        Node node = graph[id];
        (inner, factor) = node.Op == Op.Multiply && IsPlain(node.A) ? (node.B, node.A) : (node.A, node.B);
        return node.Op == Op.Negate || (node.Op is Op.Multiply or Op.Divide && IsPlain(factor));
    }

    private bool IsPlain(int id) => graph[id].Op == Op.Variable || !graph[id].Varies;

    // A sum of two terms counts if one of them is a long sum under factors, as in h·(a·Σ + b·Σ).
    private bool LeadsToLongSum(int id, int depthLeft)
    {
        if (depthLeft <= 0 || uses[id] != 1)
            return false;
        Node node = graph[id];
        if (node.Op is not (Op.Add or Op.Subtract))
            return TryUnwrap(id, out int inner, out _) && LeadsToLongSum(inner, depthLeft - 1);
        return (graph[node.A].Op is Op.Add or Op.Subtract && uses[node.A] == 1)
            || LeadsToLongSum(node.A, depthLeft - 1) || LeadsToLongSum(node.B, depthLeft - 1);
    }
}
