namespace ExprSolve.Graph;

/// <summary>A function that the graph does not know from the inside: one that a host registered, or a derivative of one.</summary>
internal abstract class Callee
{
    public abstract string Name { get; }

    public abstract int Arity { get; }

    /// <summary>The value; NaN where the function is undefined.</summary>
    public abstract double Invoke(ReadOnlySpan<double> arguments);

    /// <summary>The partial derivative by one argument. If the host gave none, evaluating it throws.</summary>
    public abstract Callee Partial(int argument);

    /// <summary>Whether <see cref="Enclose"/> works.</summary>
    public abstract bool HasEnclosure { get; }

    /// <summary>
    /// Bounds on the value over a box; NaN unless the function is defined and continuous on all of it.
    /// Throws <see cref="NotSupportedException"/> if the host gave no interval rule.
    /// </summary>
    public abstract (double Lower, double Upper) Enclose(ReadOnlySpan<double> lower, ReadOnlySpan<double> upper);
}
