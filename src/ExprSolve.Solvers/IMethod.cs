namespace ExprSolve.Solvers;

/// <summary>A method that <see cref="SolveMethod"/> names. One instance serves every solve of one <see cref="Solver"/>.</summary>
/// <remarks>
/// The constructor takes the <see cref="SolveContext"/>, and throws <see cref="NotSupportedException"/>, with the name of a method
/// that fits, for a problem outside the method's class.
/// </remarks>
internal interface IMethod
{
    /// <summary>Searches from <paramref name="x"/>, which is finite and inside the bounds, and leaves its last point there.</summary>
    /// <returns>True only if <see cref="SolveContext.Accept"/> passed that point.</returns>
    bool Run(Span<double> x);
}
