using ExprSolve.Graph;

namespace ExprSolve.Solvers.Verification.Kinks;

/// <summary>One equation of a kink: a node equals a number, or another node if one is given.</summary>
/// <param name="Left">The node.</param>
/// <param name="Place">The number.</param>
/// <param name="Right">The other node, or <see cref="Node.None"/>.</param>
/// <param name="Weight">In a cone, the factor of its square.</param>
internal readonly record struct KinkPin(int Left, double Place = 0, int Right = Node.None, double Weight = 1);

/// <summary>A node that has a kink.</summary>
/// <param name="Node">The node.</param>
/// <param name="Operand">The operand that is on the kink; or <see cref="Tip"/>.</param>
/// <param name="MeetsOther">Whether the kink is where the two operands are equal.</param>
internal readonly record struct KinkSite(int Node, int Operand, bool MeetsOther = false)
{
    /// <summary>The node is a <c>hypot</c>, or a sum of squares under a root, and its kink is where it is zero.</summary>
    public const int Tip = -1;
}

/// <summary>
/// The points at which some nodes are not smooth: a corner, a jump, a point of a table or the edge of a domain, which has one equation; or
/// the tip of a cone, which has one for each component.
/// </summary>
internal sealed record Kink(KinkPin[] Pins, KinkSite[] Sites)
{
    public bool IsCone => Sites[0].Operand == KinkSite.Tip;

    /// <summary>Equal for the same kink in two searches.</summary>
    public (KinkSite Site, double Place) Key => (Sites[0], Pins[0].Place);
}
