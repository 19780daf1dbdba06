using System.Runtime.InteropServices;
using ExprSolve.Graph;

namespace ExprSolve.Printing;

/// <summary>The nodes under one root, found in time proportional to their number and not to the graph's.</summary>
internal sealed class Subgraph
{
    // Enough for a typical row, which then needs no growing.
    private const int UsualSize = 32;

    private readonly Dictionary<int, int> _uses = new(UsualSize);

    public Subgraph(ExpressionGraph graph, int root)
    {
        _uses[root] = 1;
        Nodes = new List<int>(UsualSize) { root };
        for (int next = 0; next < Nodes.Count; next++)
        {
            foreach (int operand in graph.Operands(Nodes[next]))
            {
                if (++CollectionsMarshal.GetValueRefOrAddDefault(_uses, operand, out _) == 1)
                    Nodes.Add(operand);
            }
        }

        Nodes.Sort();
    }

    /// <summary>Operands come before their users.</summary>
    public List<int> Nodes { get; }

    public bool IsShared(int node) => _uses[node] > 1;
}
