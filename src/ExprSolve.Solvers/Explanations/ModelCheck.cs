using ExprSolve.Solvers.Problems;

namespace ExprSolve.Solvers.Explanations;

/// <summary>Finds what can be said about a model without solving it.</summary>
internal static class ModelCheck
{
    public static CheckResult Run(Problem problem, CancellationToken cancellationToken)
    {
        cancellationToken.ThrowIfCancellationRequested();
        return new CheckResult
        {
            UnknownCount = problem.UnknownCount,
            EquationCount = problem.EquationCount,
            InequalityCount = problem.InequalityCount,
            FitCount = problem.FitCount,
        };
    }
}
