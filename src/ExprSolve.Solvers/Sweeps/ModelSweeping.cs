using ExprSolve.Solvers;
using ExprSolve.Solvers.Sweeps;

namespace ExprSolve;

/// <summary>Solves a model for many values of its params.</summary>
public static class ModelSweeping
{
    /// <summary>
    /// Solves each case from the solution of its neighbour, so as to stay on one branch. The rows are solved on all threads as they are
    /// enumerated, in constant memory, and come in order. They do not depend on the number of threads.
    /// </summary>
    /// <exception cref="ArgumentException">A name is not the model's, or a param is varied twice.</exception>
    /// <exception cref="NotSupportedException">The model lies outside the class of the chosen method.</exception>
    /// <exception cref="OperationCanceledException">Thrown by the enumeration, after the rows that were finished.</exception>
    public static IEnumerable<SweepRow> Sweep(
        this Model model, SweepCases cases, SweepOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentNullException.ThrowIfNull(cases);
        return new SweepPlan(model, cases, options ?? new SweepOptions()).Run(cancellationToken);
    }
}
