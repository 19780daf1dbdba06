namespace ExprSolve.Solvers.Methods.TrustRegion;

/// <summary>The matrix M of the model ½‖g + Md‖² of ½‖g(x + d)‖².</summary>
internal abstract class LinearModel
{
    /// <summary>Begins a solve at x. False if M does not exist there.</summary>
    public abstract bool Start(ReadOnlySpan<double> x);

    /// <summary>Follows a step s to x, over which the residuals changed by y. False if M does not exist there.</summary>
    public abstract bool Move(ReadOnlySpan<double> x, ReadOnlySpan<double> s, ReadOnlySpan<double> y);

    public abstract void Multiply(ReadOnlySpan<double> vector, Span<double> product);

    public abstract void MultiplyTransposed(ReadOnlySpan<double> vector, Span<double> product);

    /// <summary>The d that minimises the model with no limit on its length.</summary>
    public abstract void Minimise(ReadOnlySpan<double> g, Span<double> step);
}
