using ExprSolve.Cli.Hosting;
using ExprSolve.Cli.Reports;
using ExprSolve.Formats.Nl;
using ExprSolve.Solvers;

namespace ExprSolve.Cli.Ampl;

/// <summary>
/// AMPL's <c>solve_result_num</c>. Callers go by its hundreds: 0 is solved, 200 infeasible, 300 unbounded, 400 a limit and 500 a failure.
/// </summary>
internal enum AmplResult
{
    Solved = 0,

    /// <summary>Only a proof earns this. A search that merely failed is <see cref="NotFound"/>.</summary>
    Infeasible = 200,
    Unbounded = 300,
    Limit = 400,
    LimitAtFeasiblePoint = 401,
    NotFound = 500,
    FeasibleButNotOptimal = 501,
    Unsupported = 510,
    Unreadable = 520,
    BadOption = 530,
    Fault = 540,
}

/// <summary>What a .sol file tells the caller.</summary>
/// <param name="Result">The outcome as a code.</param>
/// <param name="Message">The same for people: a verdict, and then any sentences that explain it.</param>
internal sealed record AmplAnswer(AmplResult Result, IReadOnlyList<string> Message)
{
    // A message is read at a prompt, and the first few causes are the ones to mend.
    private const int MostDetails = 5;

    /// <summary>The name and the version, which Pyomo finds as the first number with a point.</summary>
    public static string Signature => $"ExprSolve {Product.Version}";

    /// <summary>A value for each variable, or none.</summary>
    public IReadOnlyList<double> Values { get; private init; } = [];

    /// <summary>A dual value for each constraint, or none.</summary>
    public IReadOnlyList<double> Duals { get; private init; } = [];

    public IReadOnlyList<BoundDual> BoundDuals { get; private init; } = [];

    public static AmplAnswer Of(Model model, NlLayout layout, SolveResult result)
    {
        (AmplResult code, string verdict) = Verdict(model, result);
        string objective = result.Objective is { } value ? $"; objective {Words.Number(value)}" : "";
        string effort = $"({result.Method}, {Words.Count(result.Iterations, "iteration")})";
        List<string> message = [verdict + objective, effort, result.Message];
        message.AddRange(result.Explanations.Take(MostDetails).Select(explanation => explanation.Message));
        if (result.Optimum?.BetterObjective is { } better)
            message.Add($"Elsewhere a feasible point reaches {Words.Number(better, 6)} without being an optimum.");
        if (result.Certificate is { } certificate)
            message.AddRange(GlobalReport.Sentences(model.Bound, certificate, result.Objective).Select(sentence => sentence.Text));

        // Without an objective, no side has a price.
        double[]? duals = result.Status == SolveStatus.Solved ? new double[layout.RowCounts.Length] : null;
        List<BoundDual>? boundDuals = [];
        if (result.Optimum is { } optimum)
        {
            duals = AmplDuals.OfConstraints(layout, optimum);
            boundDuals = duals is null ? [] : AmplDuals.OfBounds(model, result.Best, optimum);
            if (duals is null || boundDuals is null)
                message.Add($"At this optimum the dual values{(duals is null ? "" : " of the bounds")} cannot be told, so none are given.");
        }

        return new AmplAnswer(code, message)
        {
            Values = result.Best.All(double.IsFinite) ? result.Best : [],
            Duals = duals ?? [],
            BoundDuals = boundDuals ?? [],
        };
    }

    /// <summary>The answer of a call that ended without a result.</summary>
    public static AmplAnswer OfFault(Exception problem)
    {
        Notice[] errors = [.. Notice.From(problem).Notices.Where(notice => notice.IsError)];
        bool Has(DiagnosticCode code) => errors.Any(error => error.Code == $"NLE{Words.Whole((int)code)}");
        (AmplResult code, string verdict) = problem switch
        {
            ModelException when Has(DiagnosticCode.Unsupported) => (AmplResult.Unsupported, "the model is not supported"),

            // Only bounds that cross have this code here: the reader of .nl files passes on no infinite start.
            ModelException when Has(DiagnosticCode.BadBounds) => (AmplResult.Infeasible, "infeasible problem"),
            ModelException => (AmplResult.Unreadable, "error in reading the model"),
            UsageException or NotSupportedException => (AmplResult.BadOption, "error in the options"),
            OperationCanceledException => (AmplResult.Limit, "interrupted"),
            _ => (AmplResult.Fault, "error"),
        };
        IEnumerable<string> details = errors.Take(MostDetails).Select(error => error.Source?.ToString() ?? error.Message);
        return new AmplAnswer(code, [verdict, .. details]);
    }

    // A caller that finds no code looks for words such as "optimal" and "infeasible", so a failure's verdict has neither.
    private static (AmplResult, string) Verdict(Model model, SolveResult result) => (result.Status, result.Objective is not null) switch
    {
        (SolveStatus.Optimal, _) => (AmplResult.Solved, $"optimal solution ({OptimumReport.Claim(model.Bound, result)})"),
        (SolveStatus.Solved, _) => (AmplResult.Solved, "solved"),
        (SolveStatus.NoSolution, _) => (AmplResult.Infeasible, "infeasible problem"),
        (SolveStatus.Unbounded, _) => (AmplResult.Unbounded, "unbounded problem"),
        (SolveStatus.Limit, true) => (AmplResult.LimitAtFeasiblePoint, "stopped by a limit, at a feasible point"),
        (SolveStatus.Limit, false) => (AmplResult.Limit, "stopped by a limit, without a solution"),
        (_, true) => (AmplResult.FeasibleButNotOptimal, "no optimum found, but a feasible point"),
        _ => (AmplResult.NotFound, "no solution found"),
    };
}
