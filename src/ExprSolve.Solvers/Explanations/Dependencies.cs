using ExprSolve.Solvers.LinearAlgebra;
using ExprSolve.Solvers.Local;
using ExprSolve.Solvers.Problems;
using ExprSolve.Solvers.Verification;

namespace ExprSolve.Solvers.Explanations;

/// <summary>
/// Finds the equations whose slopes are linearly dependent, not by the accident of one point but at arbitrary points near it.
/// Rows and columns are scaled first, so units do not matter.
/// </summary>
internal sealed class Dependencies
{
    private const double RankTolerance = 1e-13;
    private const double LargestDenseWork = 3e7;

    private readonly SolveContext _context;
    private readonly Problem _problem;
    private readonly SparsityPattern _pattern;
    private readonly Wording _words;
    private readonly List<int> _equations;

    public Dependencies(SolveContext context, Wording words, ReadOnlySpan<double> x)
    {
        (_context, _problem, _pattern, _words) = (context, context.Problem, context.Problem.JacobianPattern, words);
        _equations = [.. Enumerable.Range(0, _problem.RelationCount).Where(row => _problem.Kinds[row] == RelationKind.Equal && !_pattern.ColumnsOf(row).IsEmpty)];
        if (_equations.Count < 2 || Near(x, 0) is not { } first || Near(x, 1) is not { } second)
            return;

        // Both points get the same scaling, so that a constant multiple stays one.
        first.Units.CopyTo(second.Units, 0);
        first.Weights.CopyTo(second.Weights, 0);
        second.Assemble();
        if (IsSmall(_equations))
            Classify(_equations, first, second);
        else if (Involved(first) is { Count: > 1 } rows && (!IsSmall(rows) || !Classify(rows, first, second)))
            Add(rows, $"{_words.Rows(rows)} are not independent: their slopes cancel in some combination.", "Replace one of them.");
    }

    public List<Explanation> Findings { get; } = [];

    /// <summary>The rank of the equations' Jacobian at a point; null if the model is too large for that.</summary>
    public static int? RankAt(SolveContext context, ReadOnlySpan<double> x)
    {
        Problem problem = context.Problem;
        (int rows, int columns) = (problem.RelationCount, problem.UnknownCount);
        if (rows == 0 || columns == 0 || (double)rows * columns * Math.Min(rows, columns) > LargestDenseWork || At(context, x) is not { } model)
            return null;
        SparsityPattern pattern = problem.JacobianPattern;
        for (int row = 0; row < rows; row++)
        {
            if (problem.Kinds[row] != RelationKind.Equal)
                model.Matrix.AsSpan(pattern.RowStarts[row]..pattern.RowStarts[row + 1]).Clear();
        }

        var qr = new DenseQr(rows, columns);
        return qr.Factor(pattern.RowStarts, pattern.Columns, model.Matrix) ? qr.Rank(RankTolerance) : null;
    }

    /// <summary>A point a few percent away, inside the bounds; a cautious one stays much nearer, so as not to leave the domain.</summary>
    public static double[] Beside(SolveContext context, ReadOnlySpan<double> x, int variant, bool isCautious = false)
    {
        double[] moved = new double[x.Length];
        for (int j = 0; j < x.Length; j++)
        {
            double lower = context.Problem.Lower[j], upper = context.Problem.Upper[j];
            double size = x[j] == 0 || !isCautious ? Math.Max(context.Scale[j], Math.Abs(x[j])) : Math.Abs(x[j]);
            double move = (isCautious ? 1e-4 : 0.03) * Irregular.Signed(7 * j + variant) * Math.Min(size, upper - lower);
            moved[j] = x[j] + move < lower || x[j] + move > upper ? x[j] - move : x[j] + move;
        }

        return moved;
    }

    /// <summary>The linear model at a point, with rows and columns equilibrated by the slopes alone; null if it is undefined.</summary>
    private static ScaledModel? At(SolveContext context, ReadOnlySpan<double> x)
    {
        var model = new ScaledModel(context);
        context.Problem.Residuals(x, model.F);
        if (double.IsNaN(context.Problem.LargestViolation(model.F)))
            return null;
        model.Differentiate(x);
        model.ChooseUnits(x, Metric.Adaptive);
        model.Equilibrate();
        model.Assemble();
        return model;
    }

    private ScaledModel? Near(ReadOnlySpan<double> x, int variant) =>
        At(_context, Beside(_context, x, variant)) ?? At(_context, Beside(_context, x, variant + 2, isCautious: true));

    private bool IsSmall(List<int> rows) => rows.Count < 2000 && (double)rows.Count * rows.Count * ColumnsOf(rows).Length <= LargestDenseWork / 4;

    private int[] ColumnsOf(IEnumerable<int> rows) => [.. rows.SelectMany(row => _pattern.ColumnsOf(row).ToArray()).Distinct().Order()];

    /// <summary>From the strongest kind of dependence to the weakest; a row that one kind explains is left out of the next.</summary>
    private bool Classify(List<int> rows, ScaledModel first, ScaledModel second)
    {
        foreach ((int row, int[] others) in TakeDependent(rows, [first, second], withValues: true))
        {
            string verb = others.Length == 1 ? "repeats" : "follows from";
            Add([row, .. others], $"{_words.Row(row)} {verb} {_words.Rows(others)}, so it adds nothing.", "Remove it, or replace it with the equation that was meant.");
        }

        foreach ((int row, int[] others) in TakeDependent(rows, [first, second], withValues: false))
        {
            if (others.Length < ColumnsOf(others).Length || others.Length == 1)
                Add([row, .. others], $"{_words.Row(row)} contradicts {_words.Rows(others)}: only the constant terms differ.", "Correct or remove one of them.");
        }

        // More equations than unknowns are always dependent in this sense, and are reported as surplus.
        foreach ((int row, int[] others) in TakeDependent(rows, [first], withValues: false))
        {
            if (others.Length < ColumnsOf([row, .. others]).Length && IsDependent([row, .. others], second))
                Add([row, .. others], $"{_words.Row(row)} is not independent of {_words.Rows(others)}: it repeats or contradicts what is fixed there.", "Replace it with an equation that says something new.");
        }

        return Findings.Count > 0;
    }

    private bool IsDependent(List<int> rows, ScaledModel model) => TakeDependent(rows, [model], withValues: false).Count > 0;

    /// <summary>Removes each row that is a combination of others, by a pivoted QR with the rows as columns, and returns it with those.</summary>
    private List<(int Row, int[] Others)> TakeDependent(List<int> rows, ScaledModel[] models, bool withValues)
    {
        int[] columns = ColumnsOf(rows);
        int height = columns.Length * models.Length + 1;
        double[] matrix = new double[height * rows.Count];
        for (int i = 0; i < rows.Count; i++)
        {
            for (int m = 0; m < models.Length; m++)
            {
                for (int k = _pattern.RowStarts[rows[i]]; k < _pattern.RowStarts[rows[i] + 1]; k++)
                    matrix[(m * columns.Length + Array.BinarySearch(columns, _pattern.Columns[k])) * rows.Count + i] = models[m].Matrix[k];
            }

            matrix[(height - 1) * rows.Count + i] = withValues ? Math.Clamp(models[0].Right[rows[i]], -1e300, 1e300) * ValueScale(rows, models[0]) : 0;
        }

        var qr = new DenseQr(height, rows.Count);
        var found = new List<(int Row, int[] Others)>();
        int rank = rows.Count > 1 && qr.Factor(matrix) ? qr.Rank(RankTolerance) : rows.Count;
        for (int k = rank; k < rows.Count && rank > 0; k++)
        {
            double[] shares = [.. Enumerable.Range(0, rank).Select(i => qr.R(i, k))];
            qr.SolveR(shares);
            double largest = Vectors.MaxNorm(shares);
            int[] members = [.. Enumerable.Range(0, rank).Where(i => Math.Abs(shares[i]) > 1e-8 * largest).Append(k).Select(i => rows[qr.ColumnOrder[i]]).Order()];
            if (largest > 1e-6)
                found.Add((members[^1], members[..^1]));
        }

        int[] dependent = [.. qr.ColumnOrder[Math.Min(rank, rows.Count)..].ToArray().Select(i => rows[i])];
        rows.RemoveAll(dependent.Contains);
        return found;
    }

    // Far from the solution the residuals would swamp the slopes.
    private static double ValueScale(List<int> rows, ScaledModel model) => 1 / Math.Max(1, rows.Max(row => Math.Abs(model.Right[row])));

    /// <summary>The rows of a large system that a left null vector combines.</summary>
    private List<int> Involved(ScaledModel model)
    {
        var equations = new EquationRows(_problem);
        SparsityPattern pattern = equations.Pattern;
        double[] values = equations.Select(model.Matrix).ToArray(), image = new double[pattern.ColumnCount];
        double[] left = [.. Enumerable.Range(0, pattern.RowCount).Select(Irregular.Signed)];
        if (pattern.RowCount > pattern.ColumnCount || !(InverseIteration(pattern, values, left) || Projection(pattern, values, left)))
            return [];
        SparseProducts.AddTransposed(pattern, values, 1, left, image);
        double largest = Vectors.MaxNorm(left);
        return largest > 1e-6 && Vectors.MaxNorm(image) < 1e-13 * largest
            ? [.. Enumerable.Range(0, left.Length).Where(k => Math.Abs(left[k]) > 1e-7 * largest).Select(k => equations[k])]
            : [];
    }

    // A change in the last digits keeps a pivot from being exactly zero.
    private static bool InverseIteration(SparsityPattern pattern, double[] values, double[] left)
    {
        LinearSolver? lu = pattern.RowCount == pattern.ColumnCount ? LinearSolver.For(pattern) : null;
        if (lu is null || !lu.Factor([.. values.Select((value, k) => value * (1 + 4e-15 * Irregular.Signed(k)))]))
            return false;
        lu.SolveTransposed(left);
        return true;
    }

    // What no step can remove of an arbitrary right side.
    private static bool Projection(SparsityPattern pattern, double[] values, double[] left)
    {
        var solver = DampedLeastSquares.For(pattern);
        if (!solver.SetMatrix(values) || !solver.Factor(1e-24))
            return false;
        double[] step = new double[pattern.ColumnCount];
        for (int pass = 0; pass < 3; pass++)
        {
            solver.Solve(left, step);
            SparseProducts.Add(pattern, values, 1, step, left);
        }

        return true;
    }

    private void Add(IReadOnlyList<int> rows, string message, string advice) =>
        Findings.Add(new Explanation(ExplanationKind.DependentEquations, message) { IsFault = true, Advice = advice, Sites = _words.Sites(rows) });
}
