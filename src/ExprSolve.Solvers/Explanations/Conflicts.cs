using ExprSolve.Binding;
using ExprSolve.Solvers.Global;
using ExprSolve.Solvers.Problems;
using ExprSolve.Solvers.Verification;

namespace ExprSolve.Solvers.Explanations;

/// <summary>
/// Finds a few relations that cannot be satisfied together. Starting from those that the closest point violates, it drops first
/// large groups and then single relations, for as long as a short search still fails on the rest.
/// </summary>
internal sealed class Conflicts(
    SolveContext context, CompiledProblem problem, PointInspector inspector, double[] closest, bool isProvedEmpty)
{
    private const double TotalWork = 1.5e8;
    private const double WorkPerSearch = 4e6;
    private const int LargestUseful = 12;

    private const string GapsOfWater = " Pressure and temperature give no wet state of water: for one, use water_t_ph or water_s_ph. "
        + "std/water also leaves out the region round the critical point, above 623.15 K and 16.53 MPa.";

    // A trace is of the solve, not of its explanation.
    private readonly SolveContext _quiet = context.Quiet();

    /// <summary>For each relation of the conflict, a point at which the others hold.</summary>
    public List<double[]> Witnesses { get; } = [];

    public bool IsProved { get; private set; }

    private bool HasWorkLeft => _quiet.Work < TotalWork && !context.Clock.IsOver;

    public Explanation? Find(Wording words, double[] f, int[] onBounds)
    {
        List<int> rows = Violated(f);
        if (Satisfy(rows) is not null)
            rows = [.. Enumerable.Range(0, f.Length).Except(rows), .. rows];
        for (int group = Math.Max(rows.Count / 2, 1); group > 0; group /= 2)
        {
            for (int first = 0; first < rows.Count && HasWorkLeft;)
            {
                List<int> rest = [.. rows.Take(first), .. rows.Skip(first + group)];
                double[]? point = Satisfy(rest);
                if (point is null)
                    rows = rest;
                else
                    first += group;
                if (point is not null && group == 1)
                    Witnesses.Add(point);
            }
        }

        rows.Sort();
        return rows.Count > LargestUseful || context.Clock.IsOver ? null : Describe(words, rows, onBounds);
    }

    private static bool ReadsWaterByTemperature(BoundModel model, int row)
    {
        string text = model.Source[model.Relations[row].Span].ToString();
        return Array.Exists(["water_h(", "water_s(", "water_v(", "water_u("], call => text.Contains(call, StringComparison.Ordinal));
    }

    /// <summary>With the least violated first, as those are the likeliest to be dropped.</summary>
    private List<int> Violated(double[] f)
    {
        double[] sizes = new double[f.Length];
        var estimates = new Estimate[f.Length];
        inspector.Inspect(closest, estimates);
        for (int row = 0; row < f.Length; row++)
            sizes[row] = problem.IsStrict(row) && f[row] == 0 ? 1 : Math.Abs(problem.Violation(row, f[row])) / estimates[row].Size;
        return [.. Enumerable.Range(0, f.Length).Where(row => sizes[row] > 1e-12).OrderBy(row => sizes[row])];
    }

    /// <summary>A point at which some relations hold; null if a short search finds none.</summary>
    private double[]? Satisfy(List<int> rows)
    {
        if (rows.Count == 0)
            return closest;
        int[] columns = problem.UnknownsOf(rows);
        CompiledProblem part = SubModel.Of(problem, [.. rows.Order()], columns, closest);
        var child = new SolveContext(part, _quiet) { Work = Costs.Compilation(part) };
        double[] x = new double[columns.Length];
        Outcome outcome = x.Length == 0 ? new SuccessTest(child).Judge(x) : new StagedSearch(child).Run(x, WorkPerSearch);
        _quiet.Absorb(child);
        if (!outcome.IsSuccess)
            return null;
        double[] point = [.. closest];
        for (int k = 0; k < columns.Length; k++)
            point[columns[k]] = x[k];
        return point;
    }

    private Explanation Describe(Wording words, List<int> rows, int[] onBounds)
    {
        int[] columns = problem.UnknownsOf(rows), limited = [.. columns.Intersect(onBounds)];
        IsProved = (isProvedEmpty && rows.Count == problem.RelationCount)
            || IntervalSearch.For(_quiet, [.. rows])?.ProvesEmpty(2e7) == true;
        bool hasBounds = columns.Any(words.HasBounds);
        string where = limited.Length > 0 ? $" inside the bounds of {words.Unknowns(limited)}" : hasBounds ? " inside the bounds" : "";
        string together = rows.Count > 1 ? " together" : "";
        return new Explanation(ExplanationKind.Conflict, IsProved
            ? $"{words.Rows(rows)} cannot hold{together}{where}."
            : $"No point was found{where} that satisfies {words.Rows(rows)}{together}.")
        {
            IsFault = true,
            Advice = (rows.Count > 1 ? "Check their signs and constants, or relax one of them." : "Check its signs and constants.")
                + (words.Model is { } model && rows.Exists(row => ReadsWaterByTemperature(model, row)) ? GapsOfWater : ""),
            Sites = words.Sites(rows),
            Unknowns = words.Names(columns),
        };
    }
}
