using ExprSolve.Solvers.Optimization.Interior;
using ExprSolve.Solvers.Problems;

namespace ExprSolve.Solvers.Optimization;

/// <summary>Runs the interior-point method on a <see cref="RescaledProblem"/>, so that its tolerances mean the same at any scale.</summary>
internal sealed class RescaledInterior
{
    private readonly SolveContext _outer, _context;
    private readonly RescaledProblem _problem;
    private readonly InteriorPoint _interior;
    private readonly double[] _y;

    public RescaledInterior(SolveContext outer)
    {
        _outer = outer;
        _problem = new RescaledProblem(outer.Problem);

        // Its points are in other units, so they stay out of the trace.
        _context = new SolveContext(_problem, outer.Options with { Trace = null, MaxIterations = null }, outer.Clock)
        {
            Threads = outer.Threads,
        };
        _interior = new InteriorPoint(_context);
        _y = new double[_problem.UnknownCount];
    }

    /// <summary>Moves x inside the given bounds, and writes the multipliers at its end.</summary>
    public Outcome Minimize(double[] x, double[] multipliers, double[] units, double[] lower, double[] upper, InteriorSettings settings)
    {
        _problem.Focus(x, units, lower, upper);
        Array.Clear(_y);
        _context.Begin();
        int iterations = Math.Min(settings.MaxIterations, _outer.IterationsLeft);
        Outcome end = _interior.Minimize(_y, settings with { MaxIterations = iterations, WorkLimit = settings.WorkLimit - _outer.Work });

        // The whole problem has counted the evaluations.
        _outer.Add(_context.Iterations, _context.Work, default);
        if (end.Reason == StopReason.UndefinedStart)
            return end;
        ReadOnlySpan<double> point = _problem.PointOf(_y);
        for (int j = 0; j < x.Length; j++)
            x[j] = Math.Clamp(point[j], lower[j], upper[j]);
        for (int row = 0; row < multipliers.Length; row++)
            multipliers[row] = _problem.MultiplierOf(row, _interior.RowMultipliers[row]);
        return end;
    }
}
