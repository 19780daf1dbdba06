using ExprSolve.Solvers.Local;

namespace ExprSolve.Solvers.Global;

/// <summary>The default method.</summary>
internal sealed class AutoMethod(SolveContext context) : IMethod
{
    private readonly Newton _newton = new(context);

    public bool Run(Span<double> x) => _newton.Run(x);
}
