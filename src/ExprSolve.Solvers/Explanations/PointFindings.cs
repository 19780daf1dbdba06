using ExprSolve.Solvers.Problems;
using ExprSolve.Solvers.Steps;
using static ExprSolve.Solvers.Explanations.Wording;

namespace ExprSolve.Solvers.Explanations;

/// <summary>What is wrong at one point: large residuals, and bounds in the way.</summary>
/// <param name="context">The solve.</param>
/// <param name="words">Its names.</param>
/// <param name="x">The point.</param>
/// <param name="place">What to call the point, such as "the start".</param>
internal sealed class PointFindings(SolveContext context, Wording words, double[] x, string place)
{
    private const int MostBoundsProbed = 50;
    private const int MostResiduals = 5;

    private readonly Problem _problem = context.Problem;

    /// <summary>
    /// The relation with the largest residual, and then those that are furthest from holding, judged by their distance unless there is
    /// no time for a Jacobian.
    /// </summary>
    public Explanation? Residuals(double[] f)
    {
        double[] badness = new double[f.Length];
        ScaledModel? model = context.ShouldStop ? null : new ScaledModel(context);
        if (model is not null)
        {
            f.CopyTo(model.Residuals, 0);
            model.Linearize(x, Metric.Adaptive);
            model.ChooseWeights();
        }

        for (int row = 0; row < f.Length; row++)
            badness[row] = _problem.IsStrict(row) && f[row] == 0
                ? 1
                : Math.Abs(_problem.Violation(row, f[row])) * (model?.Weights[row] ?? 1);
        List<int> rows = Largest(badness);
        if (rows.Count == 0)
            return null;
        double Size(int row) => Math.Abs(_problem.Violation(row, f[row]));
        int worst = rows.Concat(Enumerable.Range(0, f.Length)).MaxBy(Size);
        rows = [.. rows.Prepend(worst).Distinct().Take(MostResiduals).OrderByDescending(Size)];
        string Miss(int row) => f[row] == 0 ? " has equal sides" : $" is off by {Number(Math.Abs(f[row]))}{words.UnitOfRow(row)}";
        return new(ExplanationKind.Residuals, $"At {place}, {words.Rows(rows, Miss)}.") { Sites = words.Sites(rows, f) };
    }

    public int[] UnknownsOnBounds() =>
        [.. Enumerable.Range(0, x.Length).Where(j => IsOn(j, words.Lower[j]) || IsOn(j, words.Upper[j]))];

    public Explanation? ActiveBounds(double[] f)
    {
        int[] columns = UnknownsOnBounds();
        if (columns.Length <= MostBoundsProbed)
            columns = [.. columns.Where(j => MayBeInTheWay(j, f))];
        string Describe(int j) => IsOn(j, words.Lower[j])
            ? $"{words.Unknown(j)} is on its lower bound {Number(words.Lower[j])}{words.UnitOf(j)}"
            : $"{words.Unknown(j)} is on its upper bound {Number(words.Upper[j])}{words.UnitOf(j)}";
        return columns.Length == 0 ? null : new(ExplanationKind.ActiveBounds, $"At {place}, {List(columns, Describe)}.")
        {
            Advice = "A solution may lie beyond; widen the bounds if the model allows it.",
            Sites = words.Declarations(columns),
            Unknowns = words.Names(columns),
        };
    }

    /// <summary>The places of the few largest values, without those that are nothing beside the first. It clears them.</summary>
    private static List<int> Largest(double[] values)
    {
        var places = new List<int>();
        for (double least = 0; places.Count < MostResiduals && values.Length > 0;)
        {
            int place = 0;
            for (int k = 1; k < values.Length; k++)
                place = values[k] > values[place] ? k : place;
            if (!(values[place] > least))
                break;
            least = Math.Max(least, 1e-6 * values[place]);
            values[place] = 0;
            places.Add(place);
        }

        return places;
    }

    private bool IsOn(int j, double bound) =>
        Math.Abs(x[j] - bound) <= 1e-7 * (bound == 0 ? Math.Min(context.Scale[j], 1) : Math.Abs(bound))
        && double.IsFinite(bound);

    // A bound is in the way only if a small step across it brings some relation nearer to holding. A host's delegates are never
    // called out of bounds.
    private bool MayBeInTheWay(int j, double[] f)
    {
        if (_problem is not CompiledProblem)
            return true;
        double[] beyond = [.. x], moved = new double[f.Length];
        double step = 1e-3 * Math.Max(Math.Abs(x[j]), Math.Min(context.Scale[j], 1));
        foreach ((double bound, double move) in new[] { (words.Lower[j], -step), (words.Upper[j], step) })
        {
            if (!IsOn(j, bound))
                continue;
            beyond[j] = bound + move;
            _problem.Residuals(beyond, moved);
            if (Enumerable.Range(0, f.Length).Any(row => Improves(row, f[row], moved[row])))
                return true;
        }

        return false;
    }

    private bool Improves(int row, double before, double after) => _problem.IsInequality(row)
        ? before >= 0 && after < before
        : before > 0 ? after < before : before < 0 && after > before;
}
