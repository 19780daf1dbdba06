using System.Runtime.InteropServices;
using ExprSolve.Graph;

namespace ExprSolve.Differentiation;

/// <summary>A slope with respect to the hub or variable <see cref="Target"/>.</summary>
internal readonly record struct Edge(int Target, int Slope);

/// <summary>
/// The linearised graph with all but its hubs eliminated. Hubs are the variables, the roots and the shared nodes; between them the
/// graph is a tree, where one reverse pass gives every slope at a cost of one product a node. Hubs are numbered in graph order.
/// </summary>
internal sealed class ReducedGraph
{
    private readonly ExpressionGraph _graph;
    private readonly bool _keepZeros;
    private readonly int[] _hubOfNode;
    private readonly List<Edge> _edges = [];
    private readonly List<int> _edgeStarts = [0];
    private readonly List<int> _columns = [];

    /// <param name="graph">The graph, which gains the nodes of the slopes.</param>
    /// <param name="roots">The rows.</param>
    /// <param name="keepZeros">Whether a dependence with a slope of zero gets an edge.</param>
    public ReducedGraph(ExpressionGraph graph, ReadOnlySpan<int> roots, bool keepZeros)
    {
        (_graph, _keepZeros) = (graph, keepZeros);
        byte[] uses = Cone.CountUses(graph, roots);
        foreach (int root in roots)
            uses[root] = uses[root] == 0 ? (byte)0 : (byte)2;

        _hubOfNode = new int[uses.Length];
        var sum = new SlopeSum(graph, uses.Length);
        var work = new List<Edge>();
        for (int id = 0; id < uses.Length; id++)
        {
            bool isVariable = graph[id].Op == Op.Variable;
            _hubOfNode[id] = uses[id] > (isVariable ? 0 : 1) ? HubCount : -1;
            if (_hubOfNode[id] < 0)
                continue;
            _columns.Add(isVariable ? graph[id].Index : -1);
            EliminateTree(id, sum, work);
            sum.MoveTo(_edges);
            _edgeStarts.Add(_edges.Count);
        }

        Roots = new int[roots.Length];
        for (int i = 0; i < roots.Length; i++)
            Roots[i] = _hubOfNode[roots[i]];
    }

    /// <summary>The hub of each row, or −1 where the row does not vary.</summary>
    public int[] Roots { get; }

    public int HubCount => _columns.Count;

    public int EdgeCount => _edges.Count;

    /// <summary>The variable's index, or −1 if the hub is no variable.</summary>
    public int ColumnOf(int hub) => _columns[hub];

    public ReadOnlySpan<Edge> EdgesOf(int hub) => CollectionsMarshal.AsSpan(_edges)[_edgeStarts[hub].._edgeStarts[hub + 1]];

    private void EliminateTree(int top, SlopeSum sum, List<Edge> work)
    {
        work.Add(new Edge(top, ExpressionGraph.One));
        while (work.Count > 0)
        {
            (int id, int adjoint) = work[^1];
            work.RemoveAt(work.Count - 1);
            ReadOnlySpan<int> operands = _graph.Operands(id);
            for (int k = 0; k < operands.Length; k++)
            {
                if (!_graph[operands[k]].Varies)
                    continue;
                var share = new Expr(_graph, adjoint);
                if (!share.IsZero)
                    share = ChainRule.Times(share, ChainRule.Slope(_graph, id, k));
                if (share.IsZero && !_keepZeros)
                    continue;
                if (_hubOfNode[operands[k]] >= 0)
                    sum.Add(_hubOfNode[operands[k]], share);
                else
                    work.Add(new Edge(operands[k], share.Id));
            }
        }
    }
}
