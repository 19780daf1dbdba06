using System.Runtime.InteropServices;
using ExprSolve.Graph;

namespace ExprSolve.Differentiation;

/// <summary>
/// Multiplies out a <see cref="ReducedGraph"/> in the mode that needs fewer products. Reverse mode pays, for each row, for the edges
/// below it; forward mode pays, for each edge, for the variables below it. So one long recurrence in many unknowns goes in reverse,
/// and many rows over one long recurrence in few unknowns go forward.
/// </summary>
internal sealed class SparseJacobian(ExpressionGraph graph, ReducedGraph reduced)
{
    private readonly SlopeSum _sum = new(graph, reduced.HubCount);
    private readonly List<SparseEntry> _entries = [];
    private readonly List<Edge> _row = [];
    private readonly List<int> _reached = [];
    private readonly int[] _marks = new int[reduced.HubCount];
    private int _mark;

    public SparseEntry[] Build()
    {
        if (ForwardIsCheaper())
            AccumulateForward();
        else
            AccumulateReverse();
        return [.. _entries];
    }

    // The dearer mode may be quadratic even to count, so both are counted up to a cap that grows until one of them fits.
    private bool ForwardIsCheaper()
    {
        for (long cap = 4L * reduced.EdgeCount + 1; ; cap *= 4)
        {
            cap = Math.Min(cap, graph.Limit);
            long reverse = ReverseCost(cap);
            if (ForwardCost(Math.Min(reverse, cap)) < Math.Min(reverse, cap))
                return true;
            if (reverse < cap)
                return false;
            if (cap == graph.Limit)
                throw new GraphLimitException(graph.Limit);
        }
    }

    private long ReverseCost(long cap)
    {
        long cost = 0;
        for (int row = 0; row < reduced.Roots.Length && cost < cap; row++)
            cost += Reach(reduced.Roots[row]);
        return cost;
    }

    private long ForwardCost(long cap)
    {
        var starts = new int[reduced.HubCount + 1];
        var variables = new List<int>();
        long cost = 0;
        for (int hub = 0; hub < reduced.HubCount && cost < cap; hub++)
        {
            _mark++;
            if (reduced.ColumnOf(hub) >= 0)
                variables.Add(hub);
            foreach (Edge edge in reduced.EdgesOf(hub))
            {
                cost += starts[edge.Target + 1] - starts[edge.Target];
                for (int k = starts[edge.Target]; k < starts[edge.Target + 1]; k++)
                {
                    if (Mark(variables[k]))
                        variables.Add(variables[k]);
                }
            }

            starts[hub + 1] = variables.Count;
        }

        return cost;
    }

    private void AccumulateForward()
    {
        var starts = new int[reduced.HubCount + 1];
        var gradients = new List<Edge>();
        for (int hub = 0; hub < reduced.HubCount; hub++)
        {
            if (reduced.ColumnOf(hub) >= 0)
                _sum.Add(hub, new Expr(graph, ExpressionGraph.One));
            foreach (Edge edge in reduced.EdgesOf(hub))
            {
                for (int k = starts[edge.Target]; k < starts[edge.Target + 1]; k++)
                    _sum.Add(gradients[k].Target, ChainRule.Times(new Expr(graph, edge.Slope), new Expr(graph, gradients[k].Slope)));
            }

            _sum.MoveTo(gradients);
            starts[hub + 1] = gradients.Count;
        }

        for (int row = 0; row < reduced.Roots.Length; row++)
        {
            if (reduced.Roots[row] is >= 0 and int hub)
                AddRow(row, CollectionsMarshal.AsSpan(gradients)[starts[hub]..starts[hub + 1]]);
        }
    }

    private void AccumulateReverse()
    {
        for (int row = 0; row < reduced.Roots.Length; row++)
        {
            if (reduced.Roots[row] < 0)
                continue;
            Reach(reduced.Roots[row]);
            _reached.Sort();
            _sum.Add(reduced.Roots[row], new Expr(graph, ExpressionGraph.One));
            for (int k = _reached.Count - 1; k >= 0; k--)
            {
                foreach (Edge edge in reduced.EdgesOf(_reached[k]))
                    _sum.Add(edge.Target, ChainRule.Times(_sum[_reached[k]], new Expr(graph, edge.Slope)));
            }

            _row.Clear();
            _sum.MoveTo(_row);
            AddRow(row, CollectionsMarshal.AsSpan(_row));
        }
    }

    /// <summary>Lists the hubs below <paramref name="root"/> in <see cref="_reached"/>, and counts their edges.</summary>
    private int Reach(int root)
    {
        _mark++;
        _reached.Clear();
        if (root >= 0)
            _reached.Add(root);
        int edges = 0;
        for (int k = 0; k < _reached.Count; k++)
        {
            foreach (Edge edge in reduced.EdgesOf(_reached[k]))
            {
                edges++;
                if (Mark(edge.Target))
                    _reached.Add(edge.Target);
            }
        }

        return edges;
    }

    private bool Mark(int hub)
    {
        bool isNew = _marks[hub] != _mark;
        _marks[hub] = _mark;
        return isNew;
    }

    private void AddRow(int row, ReadOnlySpan<Edge> slopes)
    {
        int start = _entries.Count;
        if (start > graph.Limit)
            throw new GraphLimitException(graph.Limit);
        foreach (Edge slope in slopes)
        {
            if (reduced.ColumnOf(slope.Target) is >= 0 and int column)
                _entries.Add(new SparseEntry(row, column, slope.Slope));
        }

        CollectionsMarshal.AsSpan(_entries)[start..].Sort(static (a, b) => a.Column - b.Column);
    }
}
