namespace ExprSolve.Binding.Dimensions;

/// <summary>Why two terms must have one dimension. From <see cref="Argument"/> on, the first must be a pure number.</summary>
internal enum Demand : byte
{
    Sum,
    Difference,
    Relation,
    Comparison,
    Branches,
    Items,
    Arguments,
    Limits,
    Place,
    Definition,
    Bound,
    Uncertainty,
    Formal,

    Argument,
    Exponent,
    Base,
    Factor,
    Index,
    Percentage,
    Unit,
}

/// <summary>That two terms have one dimension.</summary>
/// <param name="Left">The first in the text.</param>
/// <param name="Right">The second.</param>
/// <param name="Demand">Why.</param>
/// <param name="Call">The outermost call of a function that they are in; empty if they are in none.</param>
internal sealed record Requirement(Term Left, Term Right, Demand Demand, TextSpan Call);
