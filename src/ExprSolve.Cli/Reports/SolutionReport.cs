using ExprSolve.Cli.Commands;
using ExprSolve.Solvers;

namespace ExprSolve.Cli.Reports;

/// <summary>The outcome of one solve, for people and as JSON.</summary>
internal sealed class SolutionReport(Model model, SolveResult result)
{
    private const int MostRowsOfAFailure = 20;

    public ShownValues? Shown { get; init; }

    /// <summary>Whether a proof was asked for, so that its absence needs a word.</summary>
    public bool WantsProof { get; init; }

    /// <summary>How many unknowns of an answer to print.</summary>
    public int MostRows { get; init; } = int.MaxValue;

    public static string StatusOf(SolveStatus status) => status switch
    {
        SolveStatus.Solved => "solved",
        SolveStatus.Fitted => "fitted",
        SolveStatus.NoSolution => "no-solution",
        SolveStatus.Limit => "limit",
        _ => "not-found",
    };

    public static string Describe(SolveProgress progress) =>
        $"{progress.Stage}, {Words.Count(progress.Iterations, "iteration")}, best residual {Words.Rough(progress.Residual)}";

    public void WriteTo(Page page)
    {
        if (result.IsSuccess)
            WriteAnswer(page);
        else
            WriteFailure(page);
    }

    public void WriteTo(JsonWriter json)
    {
        json.Numbers(result.IsSuccess ? "variables" : "best", result.Names, result.Best);
        json.Number("residual", result.Residual).Text("method", result.Method).Whole("iterations", result.Iterations);
        (long residual, long jacobian, long hessian) = result.Evaluations;
        json.Object("evaluations").Whole("residual", residual).Whole("jacobian", jacobian).Whole("hessian", hessian).End();
        json.Flag("proved", result.IsProved);
        if (result.IsSuccess)
            json.Whole("degreesOfFreedom", result.DegreesOfFreedom);
        else
            json.Text("message", result.Message);
        if (result.IsSuccess && Shown is { Names.Count: > 0 })
            json.Numbers("shown", Shown.Names, Shown.At(result.Best));
        ExplanationReport.Write(json, result.Explanations);
    }

    private string Effort => $"{result.Method}, {Words.Count(result.Iterations, "iteration")}";

    private void WriteAnswer(Page page)
    {
        string proof = result.IsProved ? ", root proved" : WantsProof ? ", not proved" : "";
        page.Write("Solved", Tint.Good).Line($" ({Effort}, largest residual {Words.Rough(result.Residual)}{proof})");
        PointReport.Write(page, result.Names, result.Best, MostRows);
        if (Shown is { Names.Count: > 0 })
            PointReport.Write(page.Line(), Shown.Names, Shown.At(result.Best));
        ExplanationReport.Write(page, model, result.Explanations);
    }

    private void WriteFailure(Page page)
    {
        string verdict = result.Status switch
        {
            SolveStatus.NoSolution => "No solution exists",
            SolveStatus.Limit => "Stopped without a solution",
            _ => "No solution found",
        };
        page.Write(verdict, Tint.Bad).Line(result.Status == SolveStatus.NoSolution ? "." : $" ({Effort})");
        page.Paragraph(result.Message);
        if (result.Best.Count > 0 && !double.IsNaN(result.Residual))
        {
            page.Line().Line($"The closest point, which is not a solution (largest residual {Words.Rough(result.Residual)}):");
            PointReport.Write(page, result.Names, result.Best, MostRowsOfAFailure, digits: 6);
        }

        ExplanationReport.Write(page, model, result.Explanations);
    }
}
