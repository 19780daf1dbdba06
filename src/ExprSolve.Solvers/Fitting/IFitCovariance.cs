namespace ExprSolve.Solvers.Fitting;

/// <summary>The linearised covariance of a fit's unknowns. Thread-safe.</summary>
internal interface IFitCovariance
{
    /// <summary>σ, the standard deviation of a residual.</summary>
    double Noise { get; }

    double Correlation(int first, int second);

    /// <summary>
    /// The standard error of a function of the unknowns, from its sparse gradient. It may be determined where they are not, as a·b is.
    /// </summary>
    /// <param name="columns">The unknowns that it reads.</param>
    /// <param name="slopes">Its slope by each.</param>
    /// <param name="errors">The standard errors of all unknowns.</param>
    double ErrorOf(ReadOnlySpan<int> columns, ReadOnlySpan<double> slopes, IReadOnlyList<double> errors);
}
