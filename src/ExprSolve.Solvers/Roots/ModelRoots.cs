using ExprSolve.Solvers;
using ExprSolve.Solvers.Roots;

namespace ExprSolve;

/// <summary>Finds every root of a model in one call, which is safe from several threads.</summary>
public static class ModelRoots
{
    /// <summary>
    /// Finds every solution within the bounds, with proof. An unknown without a bound is searched as far as ±1e8. A time limit or a
    /// cancellation ends the search without an exception, and the result keeps what was found.
    /// </summary>
    /// <exception cref="NotSupportedException">The model has a <c>~</c>, or a host function with no interval rule.</exception>
    /// <exception cref="InsufficientMemoryException">The Jacobian is too large, as for <see cref="ParseOptions.MaxNodes"/>.</exception>
    public static RootsResult FindRoots(this Model model, RootsOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(model);
        return new RootFinder(model.Bound, options ?? new RootsOptions(), cancellationToken).Run();
    }
}
