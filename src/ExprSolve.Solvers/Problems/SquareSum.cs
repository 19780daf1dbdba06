using ExprSolve.Graph;

namespace ExprSolve.Solvers.Problems;

/// <summary>Weight·(the node)^Degree, where the weight is positive and the degree is even.</summary>
internal readonly record struct SquareTerm(int Node, double Weight, int Degree);

/// <summary>A node read as a constant plus <see cref="SquareTerm"/>s. It is least exactly where the nodes of all terms are zero.</summary>
internal sealed record SquareSum(double Constant, SquareTerm[] Terms)
{
    /// <param name="graph">The graph.</param>
    /// <param name="root">A node that varies.</param>
    /// <param name="valueOf">The value of a node that does not vary.</param>
    /// <returns>Null if the node is of no such form.</returns>
    public static SquareSum? Of(ExpressionGraph graph, int root, Func<int, double> valueOf)
    {
        // Users come before their operands, so a shared node is taken apart once, with its whole weight.
        var weights = new Dictionary<int, double>();
        var pending = new PriorityQueue<int, int>();
        var terms = new List<SquareTerm>();
        double constant = 0;
        Add(root, 1);
        while (pending.TryDequeue(out int id, out _))
        {
            if (!TakeApart(graph[id], weights[id]))
                return null;
        }

        return terms.TrueForAll(term => term.Weight > 0 && double.IsFinite(term.Weight)) ? new SquareSum(constant, [.. terms]) : null;

        void Add(int id, double weight)
        {
            if (!graph[id].Varies)
                constant += weight * valueOf(id);
            else if (weights.TryAdd(id, weight))
                pending.Enqueue(id, -id);
            else
                weights[id] += weight;
        }

        bool TakeApart(Node node, double weight)
        {
            switch (node.Op)
            {
                case Op.Add or Op.Subtract:
                    Add(node.A, weight);
                    Add(node.B, node.Op == Op.Add ? weight : -weight);
                    return true;
                case Op.Negate:
                    Add(node.A, -weight);
                    return true;
                case Op.Multiply when !graph[node.A].Varies:
                    Add(node.B, weight * valueOf(node.A));
                    return true;
                case Op.Multiply or Op.Divide when !graph[node.B].Varies:
                    Add(node.A, node.Op == Op.Multiply ? weight * valueOf(node.B) : weight / valueOf(node.B));
                    return true;
                case Op.Multiply when node.A == node.B:
                    terms.Add(new SquareTerm(node.A, weight, 2));
                    return true;
                case Op.PowerInt when valueOf(node.B) is > 0 and var degree && double.IsEvenInteger(degree):
                    terms.Add(new SquareTerm(node.A, weight, (int)degree));
                    return true;
                default:
                    return false;
            }
        }
    }
}
