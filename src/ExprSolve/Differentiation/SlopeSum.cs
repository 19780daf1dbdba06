using ExprSolve.Graph;

namespace ExprSolve.Differentiation;

/// <summary>A sparse vector of slopes under construction, whose cost is in its entries and not in its length.</summary>
internal sealed class SlopeSum(ExpressionGraph graph, int length)
{
    private readonly int[] _positionPlusOne = new int[length];
    private readonly List<Edge> _entries = [];

    /// <summary>The sum so far for a target that has been added to.</summary>
    public Expr this[int target] => new(graph, _entries[_positionPlusOne[target] - 1].Slope);

    public void Add(int target, Expr slope)
    {
        if (_positionPlusOne[target] != 0)
        {
            _entries[_positionPlusOne[target] - 1] = new Edge(target, ChainRule.Plus(this[target], slope).Id);
            return;
        }

        _entries.Add(new Edge(target, slope.Id));
        _positionPlusOne[target] = _entries.Count;
    }

    /// <summary>Appends the entries to <paramref name="destination"/> and starts again from zero.</summary>
    public void MoveTo(List<Edge> destination)
    {
        foreach (Edge entry in _entries)
        {
            _positionPlusOne[entry.Target] = 0;
            destination.Add(entry);
        }

        _entries.Clear();
    }
}
