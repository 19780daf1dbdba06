using ExprSolve.Binding;
using ExprSolve.Graph;
using ExprSolve.Intervals;
using ExprSolve.Numerics;
using ExprSolve.Solvers.Roots;

namespace ExprSolve.Solvers.Bounding;

/// <summary>
/// A model with an objective f as a system for interval work. It gets one more unknown, the <i>level</i> z, and the last row is f − z ≤ 0.
/// Every contraction keeps the points (x, f(x)). So the lower end of z bounds the objective in a box, and its upper end is a cut.
/// Immutable.
/// </summary>
internal sealed class Epigraph
{
    private readonly Interval[] _reach;

    /// <exception cref="InsufficientMemoryException">The Jacobian is too large.</exception>
    public Epigraph(BoundModel bound, Evaluator? parameters)
    {
        var level = new BoundUnknown { Lower = Node.None, Upper = Node.None, Start = Node.None };
        var lifted = new BoundModel { Graph = bound.Graph, Unknowns = [.. bound.Unknowns, level], Relations = bound.Relations };
        var model = new IntervalModel(lifted, parameters);
        int objective = bound.ObjectiveRow;
        int[] rows = [.. Block.UpTo(bound.Relations.Length).Where(row => row != objective), objective];
        int[] unknowns = Block.UpTo(lifted.Unknowns.Length);
        Interval[] domain = [.. unknowns.Select(model.Domain)];
        System = new Subsystem(model, rows, unknowns, domain, RootFinder.MostSlopesOf(bound));
        Whole = new Block(Block.UpTo(Tape.Rows.Length), unknowns[..^1]);
        _reach = Array.ConvertAll(domain, RootFinder.Limited);
    }

    public Subsystem System { get; }

    public IntervalTape Tape => System.Regrouped;

    /// <summary>All rows, and the model's own unknowns.</summary>
    public Block Whole { get; }

    /// <summary>The place of z in a box, which is also the number of the model's own unknowns.</summary>
    public int Level => Tape.UnknownCount - 1;

    public int ObjectiveRow => Tape.Rows.Length - 1;

    /// <summary>An unknown's range as far as <c>roots</c> would search it.</summary>
    public Interval ReachOf(int unknown) => _reach[unknown];

    /// <summary>Whether some unknown of a box lies beyond its reach.</summary>
    public bool IsFar(ReadOnlySpan<Interval> box)
    {
        for (int j = 0; j < Level; j++)
        {
            Interval domain = System.Domain[j];
            if ((domain.Hi > _reach[j].Hi && box[j].Lo >= _reach[j].Hi) || (domain.Lo < _reach[j].Lo && box[j].Hi <= _reach[j].Lo))
                return true;
        }

        return false;
    }
}
