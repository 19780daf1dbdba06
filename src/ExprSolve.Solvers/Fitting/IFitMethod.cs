using ExprSolve.Solvers.Problems;

namespace ExprSolve.Solvers.Fitting;

/// <summary>A method for a problem with <c>~</c> relations.</summary>
internal interface IFitMethod : IMethod
{
    /// <summary>The statistics at a minimum that a run has found.</summary>
    FitStatistics Describe(double[] point);
}
