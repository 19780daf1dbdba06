using ExprSolve.Solvers.Problems;
using ExprSolve.Solvers.Verification;
using static ExprSolve.Solvers.Explanations.Wording;

namespace ExprSolve.Solvers.Explanations;

/// <summary>Chooses what to say about the end of a solve.</summary>
/// <param name="context">The solve.</param>
/// <param name="inspector">Evaluates its model with rounding errors.</param>
/// <param name="outcome">How it ended.</param>
/// <param name="x">The answer, or the closest point.</param>
internal sealed class Explainer(SolveContext context, PointInspector inspector, Outcome outcome, double[] x)
{
    private const double LargestForConflicts = 5e4;

    /// <summary>How many unknowns a solution leaves free, and why.</summary>
    public (int Freedom, List<Explanation> Findings) OfSolution()
    {
        var check = new ModelCheck(context, inspector);
        int n = x.Length, freedom = check.Structure.Freedom;

        // At a multiple root the rank drops although nothing is free, so a point nearby has a say too.
        int? rank = Dependencies.RankAt(context, x);
        if (rank < n - freedom && RankNearby() is int nearby)
            freedom = Math.Max(freedom, n - Math.Max(rank.Value, nearby));
        bool mayDepend = rank is null ? outcome.Reason != StopReason.SimpleRoot : freedom > check.Structure.Freedom;
        List<Explanation> dependent = [.. mayDepend ? check.Dependent(x) : []];
        if (rank is null && context.Problem.EquationCount <= n)
            freedom += dependent.Count;
        else if (mayDepend && dependent.Count == 0 && IsOnlyIllConditioned())
            freedom = check.Structure.Freedom;
        return freedom == 0 ? (0, []) : (freedom, [OneOfMany(check, freedom), .. check.Misspelt(), .. dependent]);
    }

    /// <param name="f">The residuals at the closest point.</param>
    public List<Explanation> OfFailure(double[] f)
    {
        var words = new Wording(context.Problem);
        var point = new PointFindings(context, words, x, "the closest point");
        bool isDefined = !double.IsNaN(context.Problem.LargestViolation(f));

        // After a stop there is time only for what is at hand, and the point is just where the search happened to be.
        if (outcome.Status == SolveStatus.Limit)
            return Present([isDefined ? point.Residuals(f) : null, NextSteps(words)]);

        // No search can help if the bounds leave no room, or if a part that holds no unknown has no value.
        var check = new ModelCheck(context, inspector);
        List<Explanation> faults = [.. check.Faults(x).Where(finding => finding.IsFault || finding.Kind == ExplanationKind.Undefined)];
        if (!check.HasRoom || (words.Model is not null && faults.Any(fault => fault is { Kind: ExplanationKind.Undefined, Unknowns: [] })))
            return faults;

        Conflicts? conflicts = isDefined ? FindConflicts() : null;
        Explanation? conflict = conflicts?.Find(words, f, point.UnknownsOnBounds());
        bool isProved = outcome.Status == SolveStatus.NoSolution || conflicts?.IsProved == true;
        if (isProved)
            faults.RemoveAll(IsAboutTheStart);
        if (!isProved && Overflow(words, conflict, conflicts?.Witnesses ?? []) is [_, ..] overflows)
            return [.. faults.Where(fault => !overflows.Any(overflow => IsSamePart(fault, overflow))), .. overflows];
        if (!isProved && isDefined && Cancellation(words) is { } cancellation)
            return Present([.. faults, cancellation, point.Residuals(f)]);
        return Present(
        [
            .. faults, conflict, isProved ? DomainInTheWay(words, conflict, conflicts) : null, FalseRoot(words, f),
            BeyondTable(words, isProved),
            isDefined ? point.Residuals(f) : null, isDefined ? point.ActiveBounds(f) : null, isProved ? null : NextSteps(words),
        ]);
    }

    private static List<Explanation> Present(Explanation?[] findings) => [.. findings.OfType<Explanation>()];

    private static bool IsSamePart(Explanation a, Explanation b) => a.Kind == b.Kind && a.Sites[0].Place == b.Sites[0].Place;

    private static bool IsAboutTheStart(Explanation fault) => fault is { Kind: ExplanationKind.Undefined, Unknowns.Count: > 0 };

    private int? RankNearby()
    {
        double[] nearby = Dependencies.Beside(context, x, 0);
        return Dependencies.HasSlopesAt(context, nearby) ? Dependencies.RankAt(context, nearby) : null;
    }

    private bool IsOnlyIllConditioned() =>
        context.Problem.EquationCount > ExactRank.FewEquations && ExactRank.IsFull(context, Dependencies.Beside(context, x, 0));

    private Explanation OneOfMany(ModelCheck check, int freedom)
    {
        bool isStructural = freedom == check.Structure.Freedom;
        Explanation? missing = check.Structure.Missing();
        int[] arbitrary = ArbitraryUnknowns(check.Structure, isStructural);
        string among = arbitrary.Length > 0 ? $" in {check.Words.Unknowns(arbitrary)}" : "";
        string remain = Count(freedom, "degree of freedom remains", "degrees of freedom remain");
        string shortfall = $"{Count(freedom, "independent equation is", "independent equations are")} missing";
        return new Explanation(ExplanationKind.DegreesOfFreedom, $"This is one solution of many: {remain}{among}.")
        {
            Headline = isStructural ? missing?.Headline : shortfall,
            Advice = isStructural && missing is { IsFault: true } ? missing.Advice : "",
            Arbitrary = arbitrary,
            Unknowns = check.Words.Names(arbitrary),
        };
    }

    // The structure allows too many: with x + y = 1 and z = x + y, z is fixed. One point allows too few, such as the top of a circle.
    private int[] ArbitraryUnknowns(StructureFindings structure, bool isStructural)
    {
        if (Dependencies.MovableAt(context, x) is not { } movable
            || Dependencies.MovableAt(context, Dependencies.Beside(context, x, 0)) is not { } nearby)
        {
            return structure.LooseUnknowns;
        }

        movable.UnionWith(nearby);
        return isStructural ? [.. structure.LooseUnknowns.Where(movable.Contains)] : [.. movable.Order()];
    }

    private Explanation? BeyondTable(Wording words, bool isProved) => context.Problem is CompiledProblem problem
        ? CallFaults.BeyondTable(problem, (GraphInspector)inspector, words, x, isProved)
        : null;

    private Explanation? DomainInTheWay(Wording words, Explanation? conflict, Conflicts? conflicts)
    {
        if (context.Problem is not CompiledProblem { OperationCount: < LargestForConflicts } problem || context.Clock.IsOver)
            return null;
        int[] rows = [.. conflict?.Sites.Select(site => site.Relation) ?? Enumerable.Range(0, problem.RelationCount)];
        return new DomainLimits(problem, (GraphInspector)inspector, words).Find(rows, x, conflicts?.Witnesses ?? []);
    }

    // A local method's failure says nothing about the model.
    private Conflicts? FindConflicts() =>
        context is { Options.Method: SolveMethod.Auto, Problem: CompiledProblem { OperationCount: < LargestForConflicts } problem }
            ? new Conflicts(context, problem, inspector, x, isProvedEmpty: outcome.Reason == StopReason.ProvedEmpty)
            : null;

    /// <summary>
    /// No root can be confirmed where a side overflows, so then a failure says nothing about the relations. The part is best shown
    /// where the other relations of a conflict put its inputs, since the search may have stopped short of there.
    /// </summary>
    private List<Explanation> Overflow(Wording words, Explanation? conflict, List<double[]> witnesses)
    {
        // A local method may merely have diverged.
        if (context.Options.Method != SolveMethod.Auto)
            return [];
        var closest = new UndefinedParts(context, inspector, words, x, "at the closest point");
        if (closest.Overflowing() is [_, ..] atClosest)
            return atClosest;
        foreach (double[] witness in conflict is null ? [] : witnesses)
        {
            var allowed = new UndefinedParts(context, inspector, words, witness, "at a point that the other relations allow");
            if (allowed.Overflowing() is [_, ..] found)
                return found;
        }

        return Present([closest.OnTheBrink()]);
    }

    private Explanation? Cancellation(Wording words) =>
        inspector is GraphInspector values && context.Problem is CompiledProblem { OperationCount: < LargestForConflicts } problem
            ? new Cancellations(problem.System.Bound, values, words).Find(x)
            : null;

    private Explanation? FalseRoot(Wording words, double[] f)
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
            $"The residuals become tiny near {words.Values(columns, x)}, but no root could be confirmed there.")
        {
            Advice = "That happens along an asymptote, beside a jump or a hole, and where two sides nearly touch.",
            Unknowns = words.Names(columns),
        };
    }

    private static bool IsStrictTie(Problem problem, double[] f) =>
        Enumerable.Range(0, f.Length).Any(row => problem.IsStrict(row) && f[row] > -1e-9);

    private Explanation? NextSteps(Wording words)
    {
        Problem problem = context.Problem;
        IEnumerable<int> unbounded = Enumerable.Range(0, problem.UnknownCount)
            .Where(j => double.IsInfinity(words.Upper[j] - words.Lower[j]));
        string? steps = outcome.Status switch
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
