using ExprSolve.Binding;
using ExprSolve.Solvers;
using ExprSolve.Solvers.Fitting;
using ExprSolve.Solvers.LinearAlgebra;
using ExprSolve.Solvers.Verification;

namespace ExprSolve.Cli.Plots;

/// <summary>The readings of a model and the values that are fitted to them, for one set of params and tables.</summary>
internal sealed class FittedCurve
{
    // The band comes from differences over this share of a standard error, which leaves about as many digits as a picture needs.
    private const double Nudge = 1e-4;

    // Each deviation of the fit takes a pass over the graph, and this many nodes in all take about a second.
    private const double MostNodesForBand = 2e7;

    private readonly Evaluator _parameters;
    private readonly double[] _point;
    private readonly GraphInspector _values;

    /// <param name="parameters">The model, with the values of its params.</param>
    /// <param name="point">The estimates.</param>
    public FittedCurve(Evaluator parameters, double[] point)
    {
        _parameters = parameters;
        _point = point;
        _values = new GraphInspector(parameters);
        _values.Inspect(point, []);
        Observations = new Observations(parameters.System.Bound, _values.ValueOf).Find();
    }

    /// <summary>One for each of <see cref="BoundModel.Readings"/>.</summary>
    public Observation[] Observations { get; }

    public double ValueOf(int node) => _values.ValueOf(node);

    /// <summary>The fitted values of some readings.</summary>
    public double[] At(int[] readings) => Array.ConvertAll(readings, k => _values.ValueOf(Observations[k].Curve));

    /// <summary>How far the 95% confidence band reaches to each side of those values; NaN where there is none.</summary>
    public double[] BandAt(int[] readings, FitStatistics? fit)
    {
        double nodes = _parameters.System.Bound.Graph.Count;
        if (fit is not { DegreesOfFreedom: > 0, Covariance: DenseCovariance spread } || nodes * spread.Deviations.Length > MostNodesForBand)
            return Vectors.Filled(readings.Length, double.NaN);
        double[] fitted = At(readings);
        double[] reaches = new double[readings.Length];
        var nudged = new GraphInspector(_parameters);
        foreach (double[] deviation in spread.Deviations)
        {
            double[] point = [.. _point];
            Vectors.AddScaled(Nudge * spread.Noise, deviation, point);
            nudged.Inspect(point, []);
            for (int k = 0; k < readings.Length; k++)
                reaches[k] = double.Hypot(reaches[k], (nudged.ValueOf(Observations[readings[k]].Curve) - fitted[k]) / Nudge);
        }

        Vectors.Scale(fit.CoverageFactor, reaches);
        return reaches;
    }
}
