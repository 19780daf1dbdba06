using ExprSolve.Solvers.LinearAlgebra;
using ExprSolve.Solvers.Problems;

namespace ExprSolve.Solvers.Steps;

/// <summary>A Jacobian as a linear model. Its minimiser is Newton's step, or the shortest least-squares one where it is singular.</summary>
internal sealed class JacobianModel(SolveContext context) : LinearModel
{
    private readonly SparsityPattern _pattern = context.Problem.JacobianPattern;
    private readonly Linearization _factors = new(context.Problem.JacobianPattern, context.Threads);
    private double[] _values = [];

    public void Forget() => _factors.Forget();

    /// <summary>Takes the matrix, which must stay unchanged until the next call. False if it is not finite.</summary>
    public bool SetMatrix(double[] values)
    {
        _values = values;
        bool isFactored = _factors.Factor(values);
        context.Work += _factors.FactorCost;
        return isFactored;
    }

    public override void Multiply(ReadOnlySpan<double> vector, Span<double> product)
    {
        product.Clear();
        SparseProducts.Add(_pattern, _values, 1, vector, product);
    }

    public override void MultiplyTransposed(ReadOnlySpan<double> vector, Span<double> product)
    {
        product.Clear();
        SparseProducts.AddTransposed(_pattern, _values, 1, vector, product);
    }

    public override void Minimise(ReadOnlySpan<double> g, Span<double> step) => _factors.Solve(-1, g, step);
}
