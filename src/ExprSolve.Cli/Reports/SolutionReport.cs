using ExprSolve.Cli.Hosting;
using ExprSolve.Solvers;

namespace ExprSolve.Cli.Reports;

/// <summary>The outcome of one solve, for people and as JSON.</summary>
internal sealed class SolutionReport(Model model, SolveResult result)
{
    private const int MostValuesOfAFailure = 20;

    // More values than this share their lines in a failure, whose room is for its causes.
    private const int MostValuesInAColumn = 4;

    /// <summary>Whether a proof was asked for, so that its absence needs a word.</summary>
    public bool WantsProof { get; init; }

    /// <summary>Whether to list the residuals of a fit.</summary>
    public bool WantsResiduals { get; init; }

    /// <summary>How many unknowns of an answer to print.</summary>
    public int MostRows { get; init; } = int.MaxValue;

    public static string StatusOf(SolveStatus status) => status switch
    {
        SolveStatus.Solved => "solved",
        SolveStatus.Fitted => "fitted",
        SolveStatus.Optimal => "optimal",
        SolveStatus.Unbounded => "unbounded",
        SolveStatus.NoSolution => "no-solution",
        SolveStatus.Limit => "limit",
        _ => "not-found",
    };

    public static string Describe(SolveProgress progress) => progress.Bound is { } bound
        ? GlobalReport.Describe(progress, bound)
        : $"{progress.Stage}, {Words.Count(progress.Iterations, "iteration")}, best residual {Words.Rough(progress.Residual)}";

    public static void Write(JsonWriter json, EvaluationCounts counts) => json.Object("evaluations")
        .Whole("residual", counts.Residual).Whole("jacobian", counts.Jacobian).Whole("hessian", counts.Hessian).End();

    public void WriteTo(Page page)
    {
        WriteOutcome(page);
        if (result.Explanations.Count == 0)
            return;
        bool fillsScreen = result.IsSuccess && Math.Min(result.Best.Count, MostRows) > Screen.Rows;
        ExplanationReport.Write(page, model, result.Explanations, fillsScreen ? 0 : Screen.RowsBelow(model, WriteOutcome));
    }

    public void WriteTo(JsonWriter json)
    {
        json.Numbers(result.IsSuccess ? "variables" : "best", result.Unknowns, result.Best);
        if (model.Bound.Units is not null)
            json.Units(model.Bound, [.. result.Unknowns, .. result.Shown.Keys, .. result.Sensitivities?.Parameters ?? []]);
        json.Number("residual", result.Residual).Text("method", result.Method).Whole("iterations", result.Iterations);
        Write(json, result.Evaluations);
        json.Flag("proved", result.IsProved);
        if (result.IsSuccess)
            json.Whole("degreesOfFreedom", result.DegreesOfFreedom);
        else
            json.Text("message", result.Message);
        DigitsReport.Write(json, result);
        if (result.Fit is { } fit)
            FitReport.Write(json, result, fit, WantsResiduals);
        if (model.Bound.ObjectiveRow >= 0)
            OptimumReport.Write(json, model.Bound, result);
        if (result.Certificate is { } certificate)
            GlobalReport.Write(json, certificate);
        DerivedReport.Write(json, result);
        UncertaintyReport.Write(json, result);
        ExplanationReport.Write(json, result.Explanations);
    }

    private string Effort => $"{result.Method}, {Words.Count(result.Iterations, "iteration")}";

    /// <summary>The report without its explanations.</summary>
    public void WriteOutcome(Page page)
    {
        if (result.IsSuccess)
            WriteAnswer(page);
        else
            WriteFailure(page);
        if (result.Certificate is { } certificate)
            GlobalReport.Write(page, model.Bound, certificate, result.Objective);
    }

    private void WriteAnswer(Page page)
    {
        string proof = result.IsProved ? ", root proved" : WantsProof ? ", not proved" : "";
        if (result.Fit is { } fit)
        {
            FitReport.Write(page.Write("Fitted", Tint.Good).Line($" ({Effort})"), model.Bound, result, fit, MostRows);
            if (WantsResiduals)
                FitReport.WriteResiduals(page.Line(), model, fit);
        }
        else if (result.Optimum is { } optimum)
        {
            page.Write("Optimal", Tint.Good);
            page.Line($" ({OptimumReport.Claim(model.Bound, result)}; {Effort}, largest residual {Words.Rough(result.Residual)})");
            OptimumReport.Write(page, model.Bound, result, optimum, MostRows);
        }
        else
        {
            Explanation? freedom = result.DegreesOfFreedom > 0 ? result.Explanations[0] : null;
            page.Write("Solved", Tint.Good).Write(Qualification(freedom), Tint.Warning);
            page.Line($" ({Effort}, largest residual {Words.Rough(result.Residual)}{proof})");
            if (UncertaintyReport.HasFigures(result))
                UncertaintyReport.WriteBudget(page, model.Bound, result, MostRows);
            else
                PointReport.Write(page, result.Unknowns, result.Best, MostRows, arbitrary: freedom?.Arbitrary, suffix: model.Bound.Suffix);
            DigitsReport.Write(page, result);
        }

        DerivedReport.Write(page, model, result);
        UncertaintyReport.WriteRest(page, model.Bound, result, MostRows);
        if (model.Bound.Units is not null && model.Bound.BelowAbsoluteZero(result.Unknowns, k => result.Best[k]) is { } note)
            page.Line().Paragraph(note, Tint.Warning);
    }

    private static string Qualification(Explanation? freedom) => freedom switch
    {
        null => "",
        { Headline: { } shortfall } => $", but {shortfall}",
        _ => ": one point of many",
    };

    private void WriteFailure(Page page)
    {
        bool isFit = Array.Exists(model.Bound.Relations, relation => relation.Kind == RelationKind.Fit);
        string goal = isFit ? "best fit" : model.Bound.ObjectiveRow >= 0 ? "optimum" : "solution";
        string verdict = result.Status switch
        {
            SolveStatus.Unbounded => "Unbounded",
            SolveStatus.Limit => $"Stopped without {(goal == "optimum" ? "an" : "a")} {goal}",
            _ => $"No {goal} found",
        };
        if (result.Status != SolveStatus.NoSolution)
            page.Write(verdict, Tint.Bad).Line($"{ExplanationReport.Headline(result.Explanations)} ({Effort})");
        page.Paragraph(result.Message, result.Status == SolveStatus.NoSolution ? Tint.Bad : Tint.None);
        if (result.Best.Count > 0 && !double.IsNaN(result.Residual))
        {
            page.Line().Caption(isFit ? "The last point, which is not known to be a minimum:"
                : result.Objective is { } value ? $"The best point, which is feasible but not optimal (objective {Words.Number(value, 6)}):"
                : $"The closest point, which is not a solution ({ResidualOfFailure()}):");
            if (result.Best.Count > MostValuesInAColumn)
                PointReport.WritePacked(page, result.Unknowns, result.Best, MostValuesOfAFailure, digits: 6, model.Bound.Suffix);
            else
                PointReport.Write(page, result.Unknowns, result.Best, digits: 6, suffix: model.Bound.Suffix);
        }
    }

    // A search that was stopped may be at a root that it had no time to confirm, and a strict inequality fails with equal sides.
    private string ResidualOfFailure() => result is { Residual: 0, Status: not SolveStatus.Limit }
        && !result.Explanations.Any(finding => finding.Kind == ExplanationKind.Residuals)
            ? "its residual is 0 only through rounding"
            : $"largest residual {Words.Rough(result.Residual)}";
}
