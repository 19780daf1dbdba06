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
    // Envelopes give a dense tableau of a few rows and a column for each nonlinear step, and their cost grows with the cube of that count.
    private const int MostEnvelopes = 200;

    private readonly Interval[] _reach;

    /// <exception cref="InsufficientMemoryException">The Jacobian is too large.</exception>
    public Epigraph(BoundModel bound, Evaluator? parameters)
    {
        var level = new BoundUnknown(Node.None, Node.None, Node.None);
        var lifted = new BoundModel { Graph = bound.Graph, Unknowns = [.. bound.Unknowns, level], Relations = bound.Relations };
        var model = new IntervalModel(lifted, parameters);
        int objective = bound.ObjectiveRow;
        int[] rows = [.. Block.UpTo(bound.Relations.Length).Where(row => row != objective), objective];
        int[] unknowns = Block.UpTo(lifted.Unknowns.Length);
        Interval[] domain = [.. unknowns.Select(model.Domain)];
        System = new Subsystem(model, rows, unknowns, domain, RootFinder.MostSlopesOf(bound));
        Whole = new Block(Block.UpTo(Tape.Rows.Length), unknowns[..^1]);
        WithIdentities = SharedFactors.AddIdentities(System.AsWritten);
        _reach = Array.ConvertAll(domain, RootFinder.Limited);
    }

    public Subsystem System { get; }

    public IntervalTape Tape => System.Regrouped;

    /// <summary>The same with the identities of <see cref="SharedFactors"/>, if there are any.</summary>
    public IntervalTape? WithIdentities { get; }

    /// <summary>All rows, and the model's own unknowns.</summary>
    public Block Whole { get; }

    /// <summary>The place of z in a box, which is also the number of the model's own unknowns.</summary>
    public int Level => Tape.UnknownCount - 1;

    public int ObjectiveRow => Tape.Rows.Length - 1;

    /// <summary>The box to search: the declared one, but with one turn of each angle, around a given point if there is one.</summary>
    public Interval[] FirstBox(double[]? point)
    {
        Interval[] box = [.. System.Domain];
        for (int j = 0; j < Level; j++)
            box[j] = Angles.OneTurn(Tape, j, System.CertainDomain[j] & _reach[j], point?[j] ?? 0) ?? box[j];
        return box;
    }

    /// <summary>The tightest linear relaxation that the model's size allows, for one thread.</summary>
    public Polytope NewPolytope()
    {
        int nonlinear = Tape.Steps.Count(step => step.Kind is not (StepType.Unknown or StepType.Constant or StepType.Sum));
        return nonlinear <= MostEnvelopes ? new Envelopes(Tape) : new Relaxation(Tape);
    }

    /// <summary>An unknown's range as far as <c>roots</c> would search it.</summary>
    public Interval ReachOf(int unknown) => _reach[unknown];

    /// <summary>Whether some unknown of a box lies beyond its reach.</summary>
    public bool IsFar(ReadOnlySpan<Interval> box)
    {
        for (int j = 0; j < Level; j++)
        {
            if (IsFar(j, box[j]))
                return true;
        }

        return false;
    }

    public bool IsFar(int unknown, Interval range)
    {
        Interval domain = System.Domain[unknown], reach = _reach[unknown];
        return (domain.Hi > reach.Hi && range.Lo >= reach.Hi) || (domain.Lo < reach.Lo && range.Hi <= reach.Lo);
    }
}
