using ExprSolve.Solvers;
using ExprSolve.Solvers.Sweeps.Curves;

namespace ExprSolve;

/// <summary>Follows a model's solution as a param varies.</summary>
public static class ModelFollowing
{
    /// <summary>
    /// Solves with a param at <paramref name="from"/>, and follows that solution towards <paramref name="to"/> and round its folds, until
    /// it leaves the range between them, closes or ends. Cancellation does not throw: it gives the points so far.
    /// </summary>
    /// <exception cref="ArgumentException">A name is not the model's, the param is structural, or the range is unfit.</exception>
    /// <exception cref="NotSupportedException">The model is a fit, has an objective, or has not as many equations as unknowns.</exception>
    public static SolutionCurve Follow(
        this Model model, string parameter, double from, double to, FollowOptions? options = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentNullException.ThrowIfNull(parameter);
        if (!double.IsNormal(to - from))
            throw new ArgumentException("The ends of the range must be finite, and differ.", nameof(to));
        return new CurveFollower(model, parameter, from, to, options ?? new FollowOptions()).Run(cancellationToken);
    }
}
