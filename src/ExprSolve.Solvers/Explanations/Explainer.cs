using ExprSolve.Solvers.Problems;
using static ExprSolve.Solvers.Explanations.Wording;

namespace ExprSolve.Solvers.Explanations;

/// <summary>Chooses what to say about the end of a solve.</summary>
internal static class Explainer
{
    private const double LargestForConflicts = 5e4;

    /// <summary>How many unknowns a solution leaves free, and why.</summary>
    public static (int Freedom, List<Explanation> Findings) OfSolution(SolveContext context, double[] x)
    {
        var check = new ModelCheck(context);
        int n = x.Length, freedom = check.Structure.Freedom;

        // At a multiple root the rank drops although nothing is free, so a point nearby has a say too.
        int? rank = Dependencies.RankAt(context, x);
        if (rank < n - freedom && Dependencies.RankAt(context, Dependencies.Beside(context, x, 0)) is int nearby)
            freedom = Math.Max(freedom, n - Math.Max(rank.Value, nearby));
        bool mayDepend = rank is null ? !context.IsRootRegular : freedom > check.Structure.Freedom;
        List<Explanation> findings = [.. check.Structure.Misspelt(), .. mayDepend ? check.Dependent(x) : []];
        if (rank is null && context.Problem.EquationCount <= n)
            freedom += findings.Count(finding => finding.Kind == ExplanationKind.DependentEquations);
        if (freedom == 0)
            return (0, []);

        int[] loose = check.Structure.LooseUnknowns;
        string among = freedom == check.Structure.Freedom ? $" among {check.Words.Unknowns(loose)}" : "";
        string remain = Count(freedom, "degree of freedom remains", "degrees of freedom remain");
        string message = $"This is one solution of many: {remain}{among}.";
        findings.Insert(0, new Explanation(ExplanationKind.DegreesOfFreedom, message) { Unknowns = check.Words.Names(loose) });
        return (freedom, findings);
    }

    /// <param name="context">The solve that failed.</param>
    /// <param name="status">How it ended.</param>
    /// <param name="x">The closest point.</param>
    /// <param name="f">The residuals there.</param>
    public static List<Explanation> OfFailure(SolveContext context, SolveStatus status, double[] x, double[] f)
    {
        var words = new Wording(context.Problem);
        var point = new PointFindings(context, words, x, "the closest point");
        var findings = new List<Explanation?>();

        // After a stop there is time only for what is at hand.
        if (status != SolveStatus.Limit)
        {
            var check = new ModelCheck(context);
            findings.AddRange(check.Faults(x).Where(finding => finding.IsFault || finding.Kind == ExplanationKind.Undefined));
            if (!check.HasRoom)
                return [.. findings.OfType<Explanation>()];
            findings.Add(Conflict(context, words, point, x, f));
            findings.Add(FalseRoot(context, words, x, f));
        }

        if (!double.IsNaN(context.Problem.LargestViolation(f)))
            findings.AddRange([point.Residuals(f), point.ActiveBounds()]);
        findings.Add(NextSteps(context, words, status));
        return [.. findings.OfType<Explanation>()];
    }

    // A local method's failure says nothing about the model.
    private static Explanation? Conflict(SolveContext context, Wording words, PointFindings point, double[] x, double[] f) =>
        context is { Options.Method: SolveMethod.Auto, Problem: CompiledProblem { OperationCount: < LargestForConflicts } problem }
        && !double.IsNaN(problem.LargestViolation(f))
            ? new Conflicts(context, problem, x).Find(words, f, point.UnknownsOnBounds())
            : null;

    private static Explanation? FalseRoot(SolveContext context, Wording words, double[] x, double[] f)
    {
        Problem problem = context.Problem;
        double[] start = new double[x.Length], startF = new double[f.Length];
        Starts.Choose(problem, start, context.Scale);
        problem.Residuals(start, startF);
        double here = problem.LargestViolation(f);
        if (problem.EquationCount == 0 || !(here <= 1e-12 * Math.Min(1, problem.LargestViolation(startF))) || IsStrictTie(problem, f))
            return null;
        int[] columns = [.. Enumerable.Range(0, x.Length).OrderByDescending(j => Math.Abs(x[j] - start[j]) / context.Scale[j]).Take(3)];
        return new Explanation(ExplanationKind.FalseRoot,
            $"The residuals become tiny near {words.Values(columns, x)}, but no root is there.")
        {
            Advice = "That happens along an asymptote, beside a jump or a hole, and where two sides nearly touch.",
            Unknowns = words.Names(columns),
        };
    }

    private static bool IsStrictTie(Problem problem, double[] f) =>
        Enumerable.Range(0, f.Length).Any(row => problem.IsStrict(row) && f[row] > -1e-9);

    private static Explanation? NextSteps(SolveContext context, Wording words, SolveStatus status)
    {
        Problem problem = context.Problem;
        IEnumerable<int> unbounded = Enumerable.Range(0, problem.UnknownCount)
            .Where(j => double.IsInfinity(problem.Upper[j] - problem.Lower[j]));
        string? steps = status switch
        {
            SolveStatus.NoSolution => null,
            SolveStatus.Limit => "allow more time or iterations, or start from the closest point",
            _ when context.Options.Method != SolveMethod.Auto =>
                "use the method auto, which searches beyond the start, or give another start",
            _ when problem.EquationCount > problem.UnknownCount =>
                "if the constants are rounded, set a tolerance to match; otherwise give a better start",
            _ when unbounded.Any() =>
                $"give a start nearer the answer, or bounds for {words.Unknowns([.. unbounded])}, or try another seed",
            _ => "give a start nearer the answer, try another seed, or search for all roots, which can prove that there is none",
        };
        return steps is null ? null : new Explanation(ExplanationKind.NextSteps, $"What to try next: {steps}.");
    }
}
