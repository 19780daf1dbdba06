using ExprSolve.Syntax.Units;

namespace ExprSolve.Binding.Dimensions;

/// <summary>A variable of the <see cref="DimensionSolver"/>, such as the dimension of an unknown that has no unit.</summary>
internal sealed class OpenDimension
{
    private static readonly double[] FirstPower = [1];

    public OpenDimension(int number) => Form = Itself = new DimensionForm(Dimension.None, new OpenPowers([number], FirstPower));

    public DimensionForm Itself { get; }

    /// <summary>What it is bound to, and until then <see cref="Itself"/>.</summary>
    public DimensionForm Form { get; set; }

    public bool IsBound { get; private set; }

    /// <summary>The text that bound it.</summary>
    public TextSpan Origin { get; private set; }

    /// <summary>A unit of its dimension from that text.</summary>
    public Unit? Hint { get; private set; }

    /// <summary>The requirement that bound it, if elimination did.</summary>
    public Requirement? Cause { get; set; }

    /// <summary>The requirements that it and others are open in.</summary>
    public List<WaitingRequirement>? Waiting { get; set; }

    public void Bind(DimensionForm form, in Term left, in Term right)
    {
        IsBound = true;
        Form = form;
        bool areInOrder = left.Span.Length > 0 && right.Span.Start >= left.Span.End;
        Origin = areInOrder ? TextSpan.FromBounds(left.Span.Start, right.Span.End) : left.Span;
        Hint = Fits(left.Hint) ? left.Hint : Fits(right.Hint) ? right.Hint : null;
    }

    private bool Fits(Unit? unit) => unit is { Dimension.IsNone: false } && Form.Is(unit.Dimension);
}

/// <summary>A requirement with several open variables, as the ratio of its terms, which must be 1.</summary>
internal sealed class WaitingRequirement(Requirement requirement, DimensionForm ratio)
{
    public Requirement Requirement => requirement;

    public DimensionForm Ratio => ratio;

    public int OpenCount { get; set; } = ratio.Open!.Variables.Length;
}
