using ExprSolve.Solvers.Optimization;
using ExprSolve.Solvers.Problems;

namespace ExprSolve.Solvers.Fitting;

/// <summary>Turns the directions that <see cref="Uncertainty"/> finds into the statistics of a fit.</summary>
internal static class FitSummary
{
    // Along a valley an unknown has really moved once it is this many times as far as the level of the floor leaves open.
    private const double ClearMove = 100;

    // About a second of work. Without these walks, an unknown with a tiny share in a redundancy only goes unlisted.
    private const double ValleyBudget = 1e9;

    /// <summary>The statistics at the point of a fit whose solver has just been linearised there.</summary>
    /// <param name="whole">The model.</param>
    /// <param name="point">The estimates of all its unknowns.</param>
    /// <param name="fit">The fit.</param>
    /// <param name="reduced">Its problem, if that has only the free unknowns of the model.</param>
    /// <param name="rivals">Other minima that fit as well.</param>
    public static FitStatistics Of(Problem whole, double[] point, LocalFit fit, ReducedProblem? reduced, IReadOnlyList<double[]> rivals)
    {
        int unknowns = whole.UnknownCount;
        FitPoint minimum = fit.Here();
        Uncertainty uncertainty = Analyse(fit, minimum);
        double[] residuals = [.. fit.Solver.Residuals.Where((_, row) => fit.Formulation.Roles[row] == RowRole.Squared)];
        double sumOfSquares = 2 * minimum.Objective;
        Func<double[], double[]> extend = reduced is null ? change => change : reduced.Extend;
        int InModel(int j) => reduced?.Free[j] ?? j;

        int freedom = residuals.Length - uncertainty.Rank;
        double noise = NoiseOf(whole, sumOfSquares, freedom);
        double[][] deviations = [.. uncertainty.Deviations().Select(extend)];
        var covariance = new DenseCovariance(deviations, [.. uncertainty.FreeMoves().Select(extend)], noise);
        double[] errors = new double[unknowns];
        for (int j = 0; j < unknowns; j++)
            errors[j] = noise * covariance.UnitError(j);
        int[] atBounds = [.. uncertainty.AtBounds.Select(InModel)];
        foreach (int j in atBounds)
            errors[j] = double.NaN;
        List<IEnumerable<int>> moves = [.. covariance.FreeMoves.Select(move => Enumerable.Range(0, unknowns).Where(j => move[j] != 0))];
        moves.AddRange(MovesAlongValleys(fit, minimum, uncertainty).Select(move => move.Select(InModel)));
        int[][] groups = Group(moves);
        foreach (int j in groups.SelectMany(group => group))
            errors[j] = double.PositiveInfinity;
        Baseline baseline = Baseline.Of(whole);
        return new FitStatistics(point, covariance)
        {
            Residuals = residuals.AsReadOnly(),
            SumOfSquares = sumOfSquares,
            DegreesOfFreedom = freedom,
            StandardErrors = errors.AsReadOnly(),
            Indistinguishable = [.. groups.Select(group => group.AsReadOnly())],
            AtBounds = atBounds.AsReadOnly(),
            OtherMinima = [.. rivals.Select(rival => rival.AsReadOnly())],
            ExplainsNothing = baseline.IsAsGood(sumOfSquares, residuals.Length, freedom),
            RSquared = baseline.ShareExplained(sumOfSquares),
            ChiSquared = IsAbsolute(whole) ? sumOfSquares : null,
            FreeUnknowns = reduced?.Free ?? [.. Enumerable.Range(0, unknowns)],
        };
    }

    /// <summary>The statistics at a minimum, by sparse matrices. All unknowns that the data do not determine make one group.</summary>
    public static FitStatistics OfSparse(Problem problem, double[] point)
    {
        var covariance = new SparseCovariance(problem, point);
        Baseline baseline = Baseline.Of(problem);
        int[] open = [.. Enumerable.Range(0, point.Length).Where(j => double.IsInfinity(covariance.StandardErrors[j]))];
        return new FitStatistics(point, covariance)
        {
            Residuals = covariance.Residuals.AsReadOnly(),
            SumOfSquares = covariance.SumOfSquares,
            DegreesOfFreedom = covariance.Freedom,
            StandardErrors = covariance.StandardErrors.AsReadOnly(),
            Indistinguishable = open is [] ? [] : [open.AsReadOnly()],
            AtBounds = covariance.AtBounds.AsReadOnly(),
            ExplainsNothing = baseline.IsAsGood(covariance.SumOfSquares, problem.FitCount, covariance.Freedom),
            RSquared = baseline.ShareExplained(covariance.SumOfSquares),
            ChiSquared = IsAbsolute(problem) ? covariance.SumOfSquares : null,
            FreeUnknowns = [.. Enumerable.Range(0, point.Length)],
        };
    }

    /// <summary>σ: 1 for residuals that are divided by their uncertainties, and otherwise their scatter.</summary>
    public static double NoiseOf(Problem problem, double sumOfSquares, int freedom) =>
        IsAbsolute(problem) ? 1 : freedom > 0 ? Math.Sqrt(sumOfSquares / freedom) : double.NaN;

    private static bool IsAbsolute(Problem problem) => problem is CompiledProblem { System.Bound.HasUncertainReadings: true };

    // A bound that ends a falling valley holds the fit back by less than its multiplier can show, and is not idle.
    private static Uncertainty Analyse(LocalFit fit, FitPoint minimum)
    {
        var restrained = new Uncertainty(fit.Formulation, fit.Solver);
        Uncertainty released = restrained.WithoutIdleRestraints(fit.ResidualNoise);
        if (released == restrained)
            return restrained;
        SortedList<int, double[]> loose = released.LooseUnknowns(minimum, fit.Context.Scale);
        var valley = new Valley(new LocalFit(fit.Context.Quiet()), minimum, loose, ValleyBudget);
        return loose.Keys.Any(valley.RisesInward) ? restrained : released;
    }

    // The unknowns that change together along each valley. At one point a share of a move can be lost in rounding: where only a + p and
    // p·q are determined and p is 1e-20, a seems to stand still. Further along the valley it does not.
    private static List<int[]> MovesAlongValleys(LocalFit fit, FitPoint minimum, Uncertainty uncertainty)
    {
        SortedList<int, double[]> loose = uncertainty.LooseUnknowns(minimum, fit.Context.Scale);
        if (loose.Count == 0)
            return [];

        // These walks are no part of the solve, so they are neither counted nor traced.
        var valley = new Valley(new LocalFit(fit.Context.Quiet()), minimum, loose, ValleyBudget);
        double[] errors = uncertainty.UnitErrors();
        int[] movable = [.. Enumerable.Range(0, errors.Length).Where(j => errors[j] > 0).Union(loose.Keys)];
        var moves = new List<int[]>();
        foreach (int unknown in loose.Keys)
        {
            FitPoint[] floor = [.. valley.Floor(unknown)];
            bool HasMoved(int j) => Array.Exists(floor, point =>
                Math.Abs(point.Point[j] - minimum.Point[j]) > ClearMove * errors[j] * Math.Sqrt(2 * valley.Level(point)));

            // The unknowns of another valley may drift meanwhile, so only those that seemed determined join this one.
            int[] move = Array.FindAll(movable, j => (j == unknown || !loose.ContainsKey(j)) && HasMoved(j));
            if (move.Length > 0)
                moves.Add(move.Contains(unknown) ? move : [unknown, .. move]);
        }

        return moves;
    }

    // Moves that share an unknown make one group.
    private static int[][] Group(List<IEnumerable<int>> moves)
    {
        var groups = new List<HashSet<int>>();
        foreach (IEnumerable<int> move in moves)
        {
            HashSet<int> group = [.. move];
            foreach (HashSet<int> other in groups.FindAll(group.Overlaps))
            {
                group.UnionWith(other);
                groups.Remove(other);
            }

            groups.Add(group);
        }

        return [.. groups.Select(group => group.Order().ToArray()).OrderBy(group => group[0])];
    }
}
