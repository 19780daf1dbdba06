using ExprSolve.Solvers.LinearAlgebra;
using ExprSolve.Solvers.Problems;
using ExprSolve.Solvers.Steps;
using ExprSolve.Solvers.Verification;

namespace ExprSolve.Solvers.Explanations;

/// <summary>
/// Finds the equations whose slopes are linearly dependent, not by the accident of one point but at arbitrary points near it.
/// A small pivot of the scaled Jacobian only suggests a combination. It is reported if it cancels in every column
/// (<see cref="SlopeCancellation"/>) and, if it is long, unless exact arithmetic refutes it (<see cref="ExactRank"/>).
/// </summary>
internal sealed class Dependencies(SolveContext context, PointInspector inspector, Wording words)
{
    private const double RankTolerance = 1e-13;

    // Rounding leaves a share of this size, beside the largest, on what has no part in a combination.
    private const double LeastShare = 1e-8;

    private const double LargestDenseWork = 3e7;

    private readonly Problem _problem = context.Problem;
    private readonly SparsityPattern _pattern = context.Problem.JacobianPattern;
    private readonly List<Explanation> _findings = [];

    /// <summary>Looks near the first of some points around which the model is defined.</summary>
    public List<Explanation> Near(double[][] points)
    {
        List<int> equations = [.. Enumerable.Range(0, _problem.RelationCount)];
        equations.RemoveAll(row => _problem.Kinds[row] != RelationKind.Equal || _pattern.ColumnsOf(row).IsEmpty);
        if (equations.Count < 2 || points.Select(PairNear).FirstOrDefault(pair => pair is not null) is not var (x, first, second))
            return [];

        // Both points get the same scaling, so that a constant multiple stays one.
        first.Units.CopyTo(second.Units, 0);
        first.Weights.CopyTo(second.Weights, 0);
        second.Assemble();
        if (IsSmall(equations))
            Classify(equations, x, first, second);
        else if (DependentRows.Find(_problem, first) is { Count: > 1 } rows && (!IsSmall(rows) || !Classify(rows, x, first, second)))
            Add(rows, $"{words.Rows(rows)} are not independent: their slopes cancel in some combination.", "Replace one of them.");
        if (_findings.Exists(IsLong) && ExactRank.IsFull(context, x))
            _findings.RemoveAll(IsLong);
        return _findings;
    }

    /// <summary>The rank of the equations' Jacobian at a point; null if the model is too large for that.</summary>
    public static int? RankAt(SolveContext context, ReadOnlySpan<double> x) => FactorAt(context, x)?.Rank(RankTolerance);

    /// <summary>Whether each slope has a value at a point. A rank takes one that has none as zero, and so is then too low.</summary>
    public static bool HasSlopesAt(SolveContext context, ReadOnlySpan<double> x)
    {
        double[] slopes = new double[context.Problem.JacobianPattern.Count];
        context.Problem.Jacobian(x, slopes);
        return !Array.Exists(slopes, double.IsNaN);
    }

    /// <summary>The unknowns that can move from a point while the equations hold to first order; null for a large model.</summary>
    public static HashSet<int>? MovableAt(SolveContext context, ReadOnlySpan<double> x)
    {
        if (FactorAt(context, x) is not { } qr)
            return null;
        var movable = new HashSet<int>();
        int rank = qr.Rank(RankTolerance);
        for (int k = rank; k < x.Length; k++)
        {
            double[] shares = SharesOf(qr, k, rank);
            double largest = Math.Max(1, Vectors.MaxNorm(shares));
            IEnumerable<int> places = Enumerable.Range(0, rank).Where(i => Math.Abs(shares[i]) > LeastShare * largest).Append(k);
            movable.UnionWith(places.Select(i => qr.ColumnOrder[i]));
        }

        return movable;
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

    private static bool IsLong(Explanation finding) => finding.Sites.Count > ExactRank.FewEquations;

    private static DenseQr? FactorAt(SolveContext context, ReadOnlySpan<double> x)
    {
        Problem problem = context.Problem;
        int rows = problem.RelationCount;
        int columns = problem.UnknownCount;
        if (rows == 0 || columns == 0 || (double)rows * columns * Math.Min(rows, columns) > LargestDenseWork
            || At(context, x) is not { } model)
            return null;
        SparsityPattern pattern = problem.JacobianPattern;
        for (int row = 0; row < rows; row++)
        {
            if (problem.Kinds[row] != RelationKind.Equal)
                model.Matrix.AsSpan(pattern.RowStarts[row]..pattern.RowStarts[row + 1]).Clear();
        }

        var qr = new DenseQr(rows, columns);
        return qr.Factor(pattern.RowStarts, pattern.Columns, model.Matrix) ? qr : null;
    }

    /// <summary>The combination of the pivot columns that gives a later column.</summary>
    private static double[] SharesOf(DenseQr qr, int column, int rank)
    {
        double[] shares = [.. Enumerable.Range(0, rank).Select(i => qr.R(i, column))];
        qr.SolveR(shares);
        return shares;
    }

    /// <summary>The linear model at a point, with rows and columns equilibrated by the slopes alone; null if it is undefined.</summary>
    private static ScaledModel? At(SolveContext context, ReadOnlySpan<double> x)
    {
        var model = new ScaledModel(context);
        context.Problem.Residuals(x, model.Residuals);
        if (double.IsNaN(context.Problem.LargestViolation(model.Residuals)))
            return null;
        model.Linearize(x, Metric.Adaptive);
        model.Equilibrate();
        model.Assemble();
        return model;
    }

    private (double[] X, ScaledModel First, ScaledModel Second)? PairNear(double[] x) =>
        ModelNear(x, 0) is var (point, first) && ModelNear(x, 1) is var (_, second) ? (point, first, second) : null;

    private (double[] X, ScaledModel Model)? ModelNear(double[] x, int variant)
    {
        double[] bold = Beside(context, x, variant), cautious = Beside(context, x, variant + 2, isCautious: true);
        return At(context, bold) is { } model ? (bold, model) : At(context, cautious) is { } nearer ? (cautious, nearer) : null;
    }

    private bool IsSmall(List<int> rows) =>
        rows.Count < 2000 && (double)rows.Count * rows.Count * _problem.UnknownsOf(rows).Length <= LargestDenseWork / 4;

    /// <summary>From the strongest kind of dependence to the weakest; a row that one kind explains is left out of the next.</summary>
    private bool Classify(List<int> rows, double[] x, ScaledModel first, ScaledModel second)
    {
        ILookup<TextSpan, int> rowsOfLine = rows.ToLookup(words.SpanOf);
        List<Combination> combinations = TakeDependent(rows, [first, second]);
        var constants = new ConstantTerms(_problem, inspector, x, first.Weights);

        // Any row is a combination of enough others, and anything follows from rows that contradict each other.
        bool IsTelling(Combination found) => found.Others.Length <= _problem.UnknownsOf(found.Others).Length;
        ILookup<bool, Combination> byAgreement = combinations.ToLookup(found => IsTelling(found) && constants.Agree(found));

        // Readings in a loop that outnumber their unknowns and disagree are a fit written with =, which is reported as surplus.
        HashSet<int> readings =
        [
            .. byAgreement[false].Select(found => words.SpanOf(found.Row)).Distinct().Where(span => span.Length > 0)
                .Select(span => rowsOfLine[span].ToArray()).Where(line => line.Length > _problem.UnknownsOf(line).Length)
                .SelectMany(line => line),
        ];
        rows.RemoveAll(readings.Contains);
        foreach ((int row, int[] others, _) in byAgreement[true].Where(found => !readings.Contains(found.Row)))
        {
            string verb = others.Length == 1 ? "repeats" : "follows from";
            Add(row, verb, others, ", so it adds nothing.", "Remove it, or replace it with the equation that was meant.");
        }

        foreach ((int row, int[] others, _) in byAgreement[false].Where(found => !readings.Contains(found.Row)))
        {
            if (others.Length < _problem.UnknownsOf(others).Length || others.Length == 1)
                Add(row, "contradicts", others, ": only the constant terms differ.", "Correct or remove one of them.");
        }

        // More equations than unknowns are always dependent in this sense, and are reported as surplus.
        foreach ((int row, int[] others, _) in TakeDependent(rows, [first]))
        {
            if (others.Length < _problem.UnknownsOf([row, .. others]).Length && IsDependent([row, .. others], second))
                Add(row, "is not independent of", others, ": it repeats or contradicts what is fixed there.", "Replace one of them.");
        }

        return _findings.Count > 0;
    }

    private bool IsDependent(List<int> rows, ScaledModel model) => TakeDependent(rows, [model]).Count > 0;

    /// <summary>
    /// Removes each row whose slopes combine those of others, by a pivoted QR with the rows as columns, and returns it with those.
    /// </summary>
    private List<Combination> TakeDependent(List<int> rows, ScaledModel[] models)
    {
        if (rows.Count < 2)
            return [];
        int[] columns = _problem.UnknownsOf(rows);
        int height = columns.Length * models.Length;
        double[] matrix = new double[height * rows.Count];
        for (int i = 0; i < rows.Count; i++)
        {
            for (int m = 0; m < models.Length; m++)
            {
                for (int k = _pattern.RowStarts[rows[i]]; k < _pattern.RowStarts[rows[i] + 1]; k++)
                    matrix[(m * columns.Length + Array.BinarySearch(columns, _pattern.Columns[k])) * rows.Count + i] = models[m].Matrix[k];
            }
        }

        var qr = new DenseQr(height, rows.Count);
        var found = new List<Combination>();
        int rank = qr.Factor(matrix) ? qr.Rank(RankTolerance) : rows.Count;
        for (int k = rank; k < rows.Count && rank > 0; k++)
        {
            double[] shares = SharesOf(qr, k, rank);
            double largest = Vectors.MaxNorm(shares);
            IEnumerable<int> places = Enumerable.Range(0, rank).Where(i => Math.Abs(shares[i]) > LeastShare * largest).Append(k);
            int[] members = [.. places.Select(i => rows[qr.ColumnOrder[i]]).Order()];
            (int, double)[] terms = [.. shares.Select((share, i) => (rows[qr.ColumnOrder[i]], share)), (rows[qr.ColumnOrder[k]], -1)];
            (int, double)[] kept = [.. places.Select(i => terms[Math.Min(i, rank)])];
            if (largest > 1e-6 && Array.TrueForAll(models, model => SlopeCancellation.IsComplete(_pattern, model.Matrix, kept)))
                found.Add(new Combination(members[^1], members[..^1], terms));
        }

        int[] dependent = [.. qr.ColumnOrder[Math.Min(rank, rows.Count)..].ToArray().Select(i => rows[i])];
        rows.RemoveAll(dependent.Contains);
        return found;
    }

    private void Add(int row, string verb, int[] others, string ending, string advice) =>
        Add([row, .. others], $"{words.Row(row)} {verb} {words.Rows(others)}{ending}", advice);

    private void Add(IReadOnlyList<int> rows, string message, string advice) =>
        _findings.Add(new(ExplanationKind.DependentEquations, message) { IsFault = true, Advice = advice, Sites = words.Sites(rows) });
}
