using ExprSolve.Intervals;
using ExprSolve.Numerics;

namespace ExprSolve.Solvers.Roots;

/// <summary>Relations and unknowns of a model that no others are tied to, with the box to search. Immutable.</summary>
internal sealed class Subsystem
{
    private readonly double[] _spans;

    /// <param name="model">The whole model.</param>
    /// <param name="rows">The relations.</param>
    /// <param name="unknowns">The unknowns, ascending.</param>
    /// <param name="domain">The range to search, for every unknown of the model.</param>
    /// <param name="mostSlopes">Limits the size of the Jacobian, which can be quadratic in the text.</param>
    public Subsystem(IntervalModel model, int[] rows, int[] unknowns, Interval[] domain, int mostSlopes = int.MaxValue)
    {
        Rows = rows;
        Unknowns = unknowns;
        AsWritten = IntervalTapeBuilder.Build(model, rows, unknowns, regroup: false);
        Regrouped = IntervalTapeBuilder.Build(model, rows, unknowns, regroup: true);
        (Domain, CertainDomain, _spans) = (new Interval[unknowns.Length], new Interval[unknowns.Length], new double[unknowns.Length]);
        for (int j = 0; j < unknowns.Length; j++)
        {
            (Domain[j], CertainDomain[j]) = (domain[unknowns[j]], model.CertainDomain(unknowns[j]));
            _spans[j] = Math.Max(Domain[j].Width, 1e-6 * Domain[j].Mignitude + 1e-250);
        }

        // Only the envelopes of a global search gain from the logarithms.
        if (Regrouped.Rows is [.., { Kind: RelationKind.Objective }])
            Regrouped = Monomials.Rewrite(Regrouped, Domain);
        Regrouped.BuildCones(mostSlopes);
        Start = FindStart(model);
        Blocks = Block.InSolvingOrder(Regrouped);
    }

    /// <summary>The model's number for each relation.</summary>
    public int[] Rows { get; }

    /// <summary>The model's number for each unknown.</summary>
    public int[] Unknowns { get; }

    /// <summary>The tape for proofs and tiny boxes.</summary>
    public IntervalTape AsWritten { get; }

    /// <summary>The tape for the search.</summary>
    public IntervalTape Regrouped { get; }

    public Interval[] Domain { get; }

    /// <summary>The declared bounds, rounded inward.</summary>
    public Interval[] CertainDomain { get; }

    /// <summary>The model's start, with the middle of the domain where it gives none; null if it gives none at all.</summary>
    public double[]? Start { get; }

    public Block[] Blocks { get; }

    public bool IsUnderdetermined => AsWritten.EquationCount < Unknowns.Length;

    /// <summary>What lengths along an unknown are measured against: its size or 1, but no more than the width of its domain.</summary>
    public double Scale(int unknown, Interval range) => Math.Min(Math.Max(range.Magnitude, 1), _spans[unknown]);

    /// <summary>The width of a range against its scale; at most 2.</summary>
    public double Size(int unknown, Interval range) => range.IsBounded ? range.Width / Scale(unknown, range) : 2;

    public double Size(ReadOnlySpan<Interval> box)
    {
        double size = 0;
        for (int j = 0; j < box.Length; j++)
            size = Math.Max(size, Size(j, box[j]));
        return size;
    }

    /// <summary>Whether the size of a box is below a limit. It looks no further than the first unknown that is not.</summary>
    public bool IsSmallerThan(double limit, ReadOnlySpan<Interval> box)
    {
        for (int j = box.Length - 1; j >= 0; j--)
        {
            if (!(Size(j, box[j]) < limit))
                return false;
        }

        return true;
    }

    /// <summary>Whether a range is wider than a share of its own size. Towards zero that ends at the square of the share.</summary>
    public bool IsWiderThan(double share, int unknown, Interval range)
    {
        if (!range.IsBounded)
            return range.Mignitude < 1e150;
        double size = Math.Min(range.Magnitude + share * Math.Min(1, _spans[unknown]), _spans[unknown]);
        return range.Width > Math.Max(share * size, 8 * Rounding.Ulp * range.Magnitude);
    }

    private double[]? FindStart(IntervalModel model)
    {
        double[]? start = null;
        for (int j = 0; j < Unknowns.Length; j++)
        {
            if (model.Start(Unknowns[j]) is { } value && !Domain[j].IsEmpty)
                (start ??= Boxes.Middle(Domain))[j] = Domain[j].Clamp(value);
        }

        return start;
    }
}
