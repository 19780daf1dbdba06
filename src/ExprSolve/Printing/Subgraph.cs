using ExprSolve.Graph;

namespace ExprSolve.Printing;

/// <summary>The nodes under one root, found in time proportional to their number and not to the graph's.</summary>
internal sealed class Subgraph
{
    private readonly Dictionary<int, int> _uses = [];

    public Subgraph(ExpressionGraph graph, int root)
    {
        _uses[root] = 1;
        Nodes = [root];
        for (int next = 0; next < Nodes.Count; next++)
        {
            foreach (int operand in graph.Operands(Nodes[next]))
            {
                if ((_uses[operand] = _uses.GetValueOrDefault(operand) + 1) == 1)
                    Nodes.Add(operand);
            }
        }

        Nodes.Sort();
    }

    /// <summary>Operands come before their users.</summary>
    public List<int> Nodes { get; }

    public bool IsShared(int node) => _uses[node] > 1;
}
