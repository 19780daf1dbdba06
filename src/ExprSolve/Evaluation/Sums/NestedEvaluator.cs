namespace ExprSolve.Evaluation.Sums;

/// <summary>Runs both stages of <see cref="NestedSums"/> for one evaluator, and holds what passes between them.</summary>
internal sealed class NestedEvaluator(Evaluator owner, NestedSums sums)
{
    private readonly int _unknowns = sums.Inner.Decomposition.ColumnCount;

    // x, then y.
    private readonly double[] _inputs = new double[sums.Outer.Decomposition.ColumnCount];

    // A routine writes every element of its matrix, so these need no clearing.
    private double[]? _innerSlopes, _outerSlopes;

    public void Residuals(ReadOnlySpan<double> point, Span<double> residuals) => Run(Quantity.Residuals, point, residuals);

    public void ResidualsAndJacobian(ReadOnlySpan<double> point, Span<double> residuals, Span<double> values)
    {
        Evaluator.Require(values, sums.Chain.Pattern.Count);
        _innerSlopes ??= GC.AllocateUninitializedArray<double>(sums.Inner[Quantity.Jacobian].Pattern!.Count);
        _outerSlopes ??= new double[sums.Outer[Quantity.Jacobian].Pattern!.Count];
        Run(Quantity.Jacobian, point, residuals);
        sums.Chain.Multiply(_outerSlopes, _innerSlopes, values);
    }

    private void Run(Quantity quantity, ReadOnlySpan<double> point, Span<double> residuals)
    {
        owner.Run(sums.Inner[quantity], point, default, default, _inputs.AsSpan(_unknowns), _innerSlopes);
        point[.._unknowns].CopyTo(_inputs);
        owner.Run(sums.Outer[quantity], _inputs, default, default, residuals, _outerSlopes);
    }
}
