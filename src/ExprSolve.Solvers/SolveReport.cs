using ExprSolve.Solvers.Problems;

namespace ExprSolve.Solvers;

/// <summary>Turns the end of a solve into its result.</summary>
internal static class SolveReport
{
    public static SolveResult Describe(SolveContext context, SolveStatus status, double[] point)
    {
        Problem problem = context.Problem;
        EvaluationCounts counts = problem.Counts;
        double[] f = new double[problem.RelationCount];
        problem.Residuals(point, f);
        return new SolveResult(problem.Names)
        {
            Status = status,
            Best = point,
            Residual = problem.LargestViolation(f),
            Method = context.Stage,
            Iterations = context.Iterations,
            Evaluations = counts,
            Message = MessageOf(context, status),
        };
    }

    private static string MessageOf(SolveContext context, SolveStatus status) => status switch
    {
        SolveStatus.Solved or SolveStatus.Fitted => "",
        SolveStatus.NoSolution => "No solution exists inside the declared bounds.",
        SolveStatus.Limit when context.Clock.Token.IsCancellationRequested => "The search was cancelled.",
        SolveStatus.Limit when context.Iterations >= context.Options.MaxIterations => "The iteration limit ended the search.",
        SolveStatus.Limit => "The time limit ended the search.",
        _ => context.Message ?? "The search ended without a solution.",
    };
}
