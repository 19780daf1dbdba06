using ExprSolve.Solvers.LinearAlgebra;
using ExprSolve.Solvers.Problems;

namespace ExprSolve.Solvers.Methods.TrustRegion;

/// <summary>The exact Jacobian, as in subproblem 1.4.</summary>
internal sealed class JacobianModel(Problem problem) : LinearModel
{
    private readonly SparsityPattern _pattern = problem.JacobianPattern;
    private readonly double[] _values = new double[problem.JacobianPattern.Count];
    private readonly LinearSolver _square = LinearSolver.For(problem.JacobianPattern);
    private DampedLeastSquares? _singular;

    public override bool Start(ReadOnlySpan<double> x)
    {
        _square.Forget();
        return Move(x, [], []);
    }

    public override bool Move(ReadOnlySpan<double> x, ReadOnlySpan<double> s, ReadOnlySpan<double> y)
    {
        problem.Jacobian(x, _values);
        return double.IsFinite(Vectors.MaxNorm(_values));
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

    // Newton's step, or the shortest least-squares step where the Jacobian is singular.
    public override void Minimise(ReadOnlySpan<double> g, Span<double> step)
    {
        if (_square.Factor(_values))
        {
            for (int i = 0; i < g.Length; i++)
                step[i] = -g[i];
            _square.Solve(step);
            return;
        }

        _singular ??= DampedLeastSquares.For(_pattern);
        if (_singular.SetMatrix(_values) && _singular.Factor(0))
            _singular.Solve(g, step);
        else
            step.Fill(double.NaN);
    }
}
