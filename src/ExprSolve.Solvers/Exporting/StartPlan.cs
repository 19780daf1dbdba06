using ExprSolve.Binding;
using ExprSolve.Graph;
using ExprSolve.Solvers.Driver;
using ExprSolve.Solvers.Problems;

namespace ExprSolve.Solvers.Exporting;

/// <summary>Where the exported code starts. Our own answer is recorded for that, and is then checked like any other start.</summary>
internal sealed class StartPlan
{
    // An answer that is only a further start is recorded up to this many numbers, which fill some pages.
    private const int LargestSpareAnswer = 1_000;

    /// <exception cref="ArgumentException">A start names no unknown.</exception>
    public StartPlan(CompiledSystem system, ExportOptions options, bool hasSolver, CancellationToken cancellation)
    {
        BoundUnknown[] unknowns = system.Bound.Unknowns;
        Numbers = GivenStarts(system.Bound.UnknownNames, options);
        int[] lacking = [.. Enumerable.Range(0, unknowns.Length).Where(j => unknowns[j].Start == Node.None && double.IsNaN(Numbers[j]))];
        if (lacking.Length == 0 && (!hasSolver || unknowns.Length > LargestSpareAnswer))
            return;

        double[] point = new double[unknowns.Length];
        Outcome outcome = new SolveDriver(new CompiledProblem(system), options.Solver).Solve(Numbers, point, cancellation);
        cancellation.ThrowIfCancellationRequested();
        foreach (int j in lacking)
            Numbers[j] = point[j];
        if (hasSolver && outcome.IsSuccess && lacking.Length < unknowns.Length)
            Answer = point;

        if (lacking.Length > 0)
            Notes.Add(outcome.IsSuccess ? ExportMessages.AnswerAsStart : ExportMessages.ClosestAsStart);
        if (Answer.Length > 0)
            Notes.Add(ExportMessages.AnswerAsLastStart);
        if (hasSolver && !outcome.IsSuccess)
            Notes.Add(ExportMessages.NoAnswer);
        if (hasSolver && outcome.Reason == StopReason.SingularRoot)
            Notes.Add(ExportMessages.SingularAnswer);
    }

    /// <summary>The start of each unknown; NaN where it is the model's own.</summary>
    public double[] Numbers { get; }

    /// <summary>The start to try after that one; empty if there is none.</summary>
    public double[] Answer { get; } = [];

    public List<string> Notes { get; } = [];

    private static double[] GivenStarts(NameTable names, ExportOptions options)
    {
        double[] starts = [.. names.Select(_ => double.NaN)];
        IEnumerable<KeyValuePair<string, double>> given = options.Start ?? new Dictionary<string, double>();
        foreach ((string name, double value) in given.OrderBy(start => ParameterOverrides.Narrowness(start.Key)))
        {
            if (!names.TryGetTargets(name, out int first, out int count))
                throw new ArgumentException(names.ExplainMissing(name, "unknown"), nameof(options));
            for (int j = first; j < first + count; j++)
                starts[j] = names.ValueFor(name, j, value) ?? starts[j];
        }

        return starts;
    }
}
