using ExprSolve.Numerics.Special;
using ExprSolve.Solvers.Fitting;

namespace ExprSolve.Solvers;

/// <summary>
/// How well a fit matches its data and how well the data determine the unknowns. Immutable, and safe to share between threads.
/// </summary>
public sealed class FitStatistics
{
    // An interval of 95% leaves this much in each tail, and for a normal distribution reaches this many deviations to each side.
    // Student's t for that tail is a little beyond.
    internal const double Tail = 0.025, NormalReach = 1.959963984540054;

    private readonly double[] _estimates;

    internal FitStatistics(double[] estimates, IFitCovariance covariance)
    {
        _estimates = estimates;
        Covariance = covariance;
    }

    /// <summary>Left − right of each <c>~</c> relation, in the model's order, divided by its uncertainty if it has <c>±</c>.</summary>
    public IReadOnlyList<double> Residuals { get; internal init; } = [];

    /// <summary>The sum of the squares of <see cref="Residuals"/>.</summary>
    public double SumOfSquares { get; internal init; }

    /// <summary><see cref="SumOfSquares"/> if the readings have <c>±</c>, and otherwise null.</summary>
    public double? ChiSquared { get; internal init; }

    /// <summary>
    /// 1 − <see cref="SumOfSquares"/> / Σ ((y − ȳ)/σ)², with ȳ the weighted mean of all readings. NaN if they are all equal, or if both
    /// sides of some <c>~</c> hold unknowns.
    /// </summary>
    public double RSquared { get; internal init; }

    /// <summary>The number of <c>~</c> relations less the number of independent quantities that they determine.</summary>
    public int DegreesOfFreedom { get; internal init; }

    /// <summary>
    /// √(<see cref="SumOfSquares"/> / <see cref="DegreesOfFreedom"/>), the estimate of the noise; NaN with no degree of freedom.
    /// </summary>
    public double ResidualStandardDeviation => DegreesOfFreedom > 0 ? Math.Sqrt(SumOfSquares / DegreesOfFreedom) : double.NaN;

    /// <summary>
    /// The standard error of each unknown, in the order of <see cref="SolveResult.Unknowns"/>. It is infinite for one that the data do not
    /// determine, and NaN for one that lies on a bound. With <c>±</c> on the readings it follows from that alone. Otherwise it follows
    /// from their scatter, and is NaN where no degree of freedom is left.
    /// </summary>
    public IReadOnlyList<double> StandardErrors { get; internal init; } = [];

    /// <summary>The standard error of each entry of <see cref="SolveResult.Shown"/>. Unknowns on a bound count as fixed.</summary>
    public IReadOnlyDictionary<string, double> ShownStandardErrors { get => field ?? new Dictionary<string, double>(); internal set; }

    /// <summary><see cref="IntervalAround"/> each unknown, in the order of <see cref="SolveResult.Unknowns"/>.</summary>
    public IReadOnlyList<ConfidenceInterval> ConfidenceIntervals => field ??= [.. _estimates.Zip(StandardErrors, IntervalAround)];

    /// <summary>
    /// Groups of unknowns, as positions in <see cref="SolveResult.Unknowns"/>, that can change together without changing the fit.
    /// An unknown alone in its group has no effect.
    /// </summary>
    public IReadOnlyList<IReadOnlyList<int>> Indistinguishable { get; internal init; } = [];

    /// <summary>The positions in <see cref="SolveResult.Unknowns"/> of the unknowns that lie on a bound.</summary>
    public IReadOnlyList<int> AtBounds { get; internal init; } = [];

    /// <summary>
    /// Other minima that the search came upon and that fit as well within the noise, such as an alias of a frequency. Each has a value
    /// for every unknown. There may be more.
    /// </summary>
    public IReadOnlyList<IReadOnlyList<double>> OtherMinima { get; internal init; } = [];

    /// <summary>Whether one constant would fit the readings as well, but for what the further unknowns gain by chance.</summary>
    public bool ExplainsNothing { get; internal init; }

    internal IFitCovariance Covariance { get; }

    /// <summary>The unknowns that are fitted, without the states of a large model, which its equations determine.</summary>
    internal int[] FreeUnknowns { get; init; } = [];

    /// <summary>How many standard errors an interval of 95% reaches to each side. Zero stands for one that is not computed yet.</summary>
    internal double CoverageFactor => field != 0
        ? field
        : field = DegreesOfFreedom > 0 ? StudentDistribution.SizeWithTail(Tail, DegreesOfFreedom, NormalReach) : double.NaN;

    /// <summary>
    /// The interval of 95% around an estimate, such as a shown value, by Student's t on <see cref="DegreesOfFreedom"/>; NaN with none.
    /// </summary>
    public ConfidenceInterval IntervalAround(double estimate, double standardError) =>
        new(estimate - CoverageFactor * standardError, estimate + CoverageFactor * standardError);

    /// <summary>
    /// The correlation of two estimates, by their positions in <see cref="SolveResult.Unknowns"/>. It is NaN for an unknown that lies on a
    /// bound, that the data do not determine, or that the equations alone do.
    /// </summary>
    public double Correlation(int first, int second) =>
        IsEstimated(first) && IsEstimated(second) ? Covariance.Correlation(first, second) : double.NaN;

    private bool IsEstimated(int unknown) => !double.IsInfinity(StandardErrors[unknown]) && !AtBounds.Contains(unknown);
}
