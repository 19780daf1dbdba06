using ExprSolve.Solvers.Driver;
using ExprSolve.Solvers.Explanations;
using ExprSolve.Solvers.Problems;
using ExprSolve.Solvers.Roots;
using ExprSolve.Solvers.Verification;

namespace ExprSolve.Solvers;

/// <summary>Turns the end of a solve into its result.</summary>
internal static class SolveReport
{
    // Counting the sure digits takes a factorisation and a few inspections, which up to here add only milliseconds to a report.
    private const int MostEntriesForDigits = 20_000;

    public static SolveResult Describe(SolveDriver driver, Outcome outcome, double[] point)
    {
        SolveContext context = driver.Context;
        Problem problem = context.Problem;
        EvaluationCounts counts = problem.Counts;
        double[] f = new double[problem.RelationCount];
        problem.Residuals(point, f);

        // A reading that is missed violates nothing.
        for (int row = 0; row < f.Length && problem.FitCount > 0; row++)
            f[row] = problem.Kinds[row] == RelationKind.Fit && double.IsFinite(f[row]) ? 0 : f[row];
        (int freedom, List<Explanation>? explanations) = Explain(driver, outcome, point, f);
        return new SolveResult(problem.Names)
        {
            Status = outcome.Status,
            Best = Array.AsReadOnly(point),
            Residual = problem.LargestViolation(f),
            Method = context.Stage,
            Iterations = context.Iterations,
            Evaluations = counts,
            IsProved = outcome.Status == SolveStatus.Solved && IsProved(context, point),
            DegreesOfFreedom = freedom,
            PendingDigits = outcome.Status == SolveStatus.Solved && freedom == 0 ? DeferDigits(problem, point) : null,
            Fit = outcome.Status == SolveStatus.Fitted ? driver.DescribeFit(point) : null,
            Objective = driver.Optimized is { } feasible ? problem.ObjectiveSense * feasible.Objective + 0.0 : null,
            Optimum = outcome.Status == SolveStatus.Optimal ? new Optimum(problem, driver.Optimized!) : null,
            Certificate = context.Options.ProveGlobal ? driver.Certify(outcome) : null,
            Message = outcome.IsSuccess ? "" : OutcomeWording.Describe(outcome, problem),
            Explanations = explanations?.AsReadOnly() ?? (IReadOnlyList<Explanation>)[],
        };
    }

    // The usual answer, a simple root of a square system, needs no words and so loads no code for them.
    private static (int Freedom, List<Explanation>? Explanations) Explain(SolveDriver driver, Outcome outcome, double[] point, double[] f)
    {
        Problem problem = driver.Context.Problem;
        if (problem.HasObjective && !outcome.IsSuccess)
            return (0, ObjectiveFindings.OfFailure(driver.Context, outcome, point, isFeasible: driver.Optimized is not null));
        if (problem.HasObjective || problem.FitCount > 0 || (outcome.Reason == StopReason.SimpleRoot && problem.IsSquare))
            return (0, null);
        var explainer = new Explainer(driver.Context, driver.Test.Inspector, outcome, point);
        return outcome.IsSuccess ? explainer.OfSolution() : (0, explainer.OfFailure(f));
    }

    // The solver may have other params by the time that the digits are read, so its present ones are copied.
    private static Lazy<DigitCounts?>? DeferDigits(Problem problem, double[] point)
    {
        if (problem is not CompiledProblem { JacobianPattern.Count: > 0 and <= MostEntriesForDigits } compiled)
            return null;
        Evaluator parameters = compiled.System.CreateEvaluator();
        parameters.CopyParametersFrom(compiled.Evaluator);
        return new(() => SureDigits.At(parameters, point));
    }

    private static bool IsProved(SolveContext context, double[] point) =>
        context is { Problem: CompiledProblem problem, Options.Proof: not ProofEffort.Never }
        && problem.EquationCount >= point.Length
        && (context.Options.Proof == ProofEffort.Always || IntervalSolver.IsCheapToProve(problem.System.Bound))
        && IntervalSolver.TryCreate(problem.System.Bound, problem.Evaluator)?.ProveRoot(point, () => context.Clock.IsOver) == true;
}
