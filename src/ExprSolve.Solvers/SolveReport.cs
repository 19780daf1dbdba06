using ExprSolve.Solvers.Explanations;
using ExprSolve.Solvers.Problems;
using ExprSolve.Solvers.Roots;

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
        for (int row = 0; row < f.Length && problem.FitCount > 0; row++)
            f[row] = problem.Kinds[row] == RelationKind.Fit && double.IsFinite(f[row]) ? 0 : f[row];
        string message = MessageOf(context, status);
        (int freedom, List<Explanation>? explanations) = Explain(context, status, point, f);
        return new SolveResult(problem.Names)
        {
            Status = status,
            Best = Array.AsReadOnly(point),
            Residual = problem.LargestViolation(f),
            Method = context.Stage,
            Iterations = context.Iterations,
            Evaluations = counts,
            IsProved = status == SolveStatus.Solved && IsProved(context, point),
            DegreesOfFreedom = freedom,
            Message = message,
            Explanations = explanations?.AsReadOnly() ?? (IReadOnlyList<Explanation>)[],
        };
    }

    // The usual answer, a simple root of a square system, needs no words and so loads no code for them.
    private static (int Freedom, List<Explanation>? Explanations) Explain(SolveContext context, SolveStatus status, double[] point,
        double[] f)
    {
        Problem problem = context.Problem;
        if (problem.FitCount > 0 || (status == SolveStatus.Solved && context.IsRootRegular && problem.EquationCount == point.Length))
            return (0, null);
        return status == SolveStatus.Solved ? Explainer.OfSolution(context, point) : (0, Explainer.OfFailure(context, status, point, f));
    }

    private static bool IsProved(SolveContext context, double[] point) =>
        context is { Problem: CompiledProblem problem, Options.Proof: not ProofEffort.Never }
        && problem.EquationCount >= point.Length
        && (context.Options.Proof == ProofEffort.Always || IntervalSolver.IsCheapToProve(problem.System.Bound))
        && IntervalSolver.TryCreate(problem.System.Bound, problem.Evaluator)?.ProveRoot(point, () => context.Clock.IsOver) == true;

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
