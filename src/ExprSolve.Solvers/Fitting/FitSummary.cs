namespace ExprSolve.Solvers.Fitting;

/// <summary>Turns the directions that <see cref="Uncertainty"/> finds into the statistics of a fit.</summary>
internal static class FitSummary
{
    public static FitStatistics Of(
        double[] residuals, double sumOfSquares, int unknowns, IEnumerable<double[]> deviations, IEnumerable<double[]> freeMoves,
        IReadOnlyList<int> atBounds)
    {
        double[] errors = new double[unknowns];
        int freedom = residuals.Length;
        foreach (double[] deviation in deviations)
        {
            freedom--;
            for (int j = 0; j < unknowns; j++)
                errors[j] = double.Hypot(errors[j], deviation[j]);
        }

        for (int j = 0; j < unknowns; j++)
            errors[j] *= freedom > 0 ? Math.Sqrt(sumOfSquares / freedom) : double.NaN;
        foreach (int j in atBounds)
            errors[j] = double.NaN;
        int[][] groups = Group(freeMoves);
        foreach (int j in groups.SelectMany(group => group))
            errors[j] = double.PositiveInfinity;
        return new FitStatistics
        {
            Residuals = residuals.AsReadOnly(),
            SumOfSquares = sumOfSquares,
            DegreesOfFreedom = freedom,
            StandardErrors = errors.AsReadOnly(),
            Indistinguishable = [.. groups.Select(group => group.AsReadOnly())],
            AtBounds = [.. atBounds],
        };
    }

    // Moves that share an unknown make one group.
    private static int[][] Group(IEnumerable<double[]> moves)
    {
        var groups = new List<HashSet<int>>();
        foreach (double[] move in moves)
        {
            HashSet<int> group = [.. Enumerable.Range(0, move.Length).Where(j => move[j] != 0)];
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
