using ExprSolve.Evaluation.Shapes;

namespace ExprSolve.Evaluation.Sums;

/// <summary>
/// A model cut in two at its long nested sums: y = g(x) for the sums, then f(x, y) for the relations. In a row such as
/// xᵢ = 1/(1 − Σⱼ cᵢⱼ·xⱼ) nothing is small enough to be a shape, but after the cut both stages are all shapes. Thread-safe.
/// </summary>
internal sealed class NestedSums
{
    private readonly Lazy<JacobianChain> _chain;

    private NestedSums(RoutineSet inner, RoutineSet outer, int limit)
    {
        (Inner, Outer) = (inner, outer);
        _chain = new(() => new JacobianChain(outer[Quantity.Jacobian].Pattern!, inner[Quantity.Jacobian].Pattern!, limit));
    }

    /// <summary>y = g(x).</summary>
    public RoutineSet Inner { get; }

    /// <summary>f(x, y).</summary>
    public RoutineSet Outer { get; }

    public JacobianChain Chain => _chain.Value;

    /// <summary>Null if the model has too few such sums. <paramref name="uncut"/> decomposes the relations as they are.</summary>
    public static NestedSums? TryCreate(Expressions relations, Decomposition uncut, FixedValues fixedValues, CompileOptions options)
    {
        if (relations.Graph.Count < options.FewestNestedTerms || !uncut.HasOversizedTerm)
            return null;
        int[] sums = SumFinder.Find(relations.Graph, relations.Roots, uncut.Rest, options.FewestNestedTerms);
        return sums.Length == 0 ? null : new NestedSums(
            new RoutineSet(relations with { Roots = sums }, fixedValues, options),
            new RoutineSet(relations with { GivenSums = sums }, fixedValues, options),
            options.LargestDerivative);
    }
}
