namespace ExprSolve.Solvers.Fitting;

/// <summary>The covariance of a fit's unknowns, kept as its square root so that a model with many states needs no matrix of them.</summary>
/// <param name="Deviations">Changes of all unknowns whose outer products sum to the covariance for σ = 1.</param>
/// <param name="FreeMoves">Changes that span those which the data do not feel.</param>
/// <param name="Noise">σ, the standard deviation of a residual.</param>
internal sealed record DenseCovariance(double[][] Deviations, double[][] FreeMoves, double Noise) : IFitCovariance
{
    // The elements of a free move are good to about this share, so a smaller change along it is none.
    private const double Cancelled = 1e-6;

    public double Correlation(int first, int second)
    {
        double firstSize = UnitError(first), secondSize = UnitError(second), sum = 0;
        foreach (double[] deviation in Deviations)
            sum += deviation[first] / firstSize * (deviation[second] / secondSize);
        return first == second && firstSize > 0 ? 1 : Math.Clamp(sum, -1, 1);
    }

    /// <summary>The standard error of an unknown for σ = 1, over the moves that the data feel.</summary>
    public double UnitError(int unknown)
    {
        double error = 0;
        foreach (double[] deviation in Deviations)
            error = double.Hypot(error, deviation[unknown]);
        return error;
    }

    public double ErrorOf(ReadOnlySpan<int> columns, ReadOnlySpan<double> slopes, IReadOnlyList<double> errors)
    {
        foreach (double[] move in FreeMoves)
        {
            (double change, double size) = Along(move, columns, slopes);
            if (Math.Abs(change) > Cancelled * size)
                return double.PositiveInfinity;
        }

        // An unknown that only a walk along its valley showed to be loose has no move by which to judge the function.
        for (int entry = 0; entry < columns.Length; entry++)
        {
            int j = columns[entry];
            if (double.IsInfinity(errors[j]) && slopes[entry] != 0 && !Array.Exists(FreeMoves, move => move[j] != 0))
                return double.PositiveInfinity;
        }

        double error = 0;
        foreach (double[] deviation in Deviations)
            error = double.Hypot(error, Along(deviation, columns, slopes).Change);
        return columns.IsEmpty ? 0 : error * Noise;
    }

    private static (double Change, double Size) Along(double[] move, ReadOnlySpan<int> columns, ReadOnlySpan<double> slopes)
    {
        double change = 0, size = 0;
        for (int entry = 0; entry < columns.Length; entry++)
        {
            change += slopes[entry] * move[columns[entry]];
            size += Math.Abs(slopes[entry] * move[columns[entry]]);
        }

        return (change, size);
    }
}
