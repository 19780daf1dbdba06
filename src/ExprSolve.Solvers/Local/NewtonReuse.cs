using ExprSolve.Solvers.LinearAlgebra;
using ExprSolve.Solvers.Problems;

namespace ExprSolve.Solvers.Local;

/// <summary>
/// Further steps on the factors of a Newton step, for as long as each is so much shorter than the last that a new factorisation would
/// not pay. Broyden's updates, kept as the list of steps (Deuflhard's QNERR), make them converge faster than linearly.
/// </summary>
internal sealed class NewtonReuse(SolveContext context, EquationRows equations, LinearSolver lu)
{
    private const int MostSteps = 16;
    private const double Rounding = 2e-16;

    private readonly Problem _problem = context.Problem;

    // The steps since the factorisation, in the unit of each unknown, and their squared lengths.
    private readonly double[][] _steps = new double[MostSteps][];
    private readonly double[] _squares = new double[MostSteps];
    private readonly double[] _units = new double[context.Problem.UnknownCount];
    private readonly double[] _trial = new double[context.Problem.UnknownCount];
    private readonly double[] _trialF = new double[context.Problem.RelationCount];
    private int _count;

    // The first rate after the last Newton step, for each unit of that step's length: an estimate of Kantorovich's constant.
    private double _curvature;

    /// <summary>Whether the factors are worth keeping. Those of a small or banded system are not, so it takes pure Newton steps.</summary>
    public static bool Pays(Problem problem, LinearSolver lu) =>
        lu.FactorWork > 30_000 && lu.FactorWork > 3 * lu.SolveWork && Saving(problem, lu) > 1.5;

    public void Forget() => _curvature = 0;

    /// <summary>Whether a Newton step of this relative length is likely to be followed by a fast one on the same factors.</summary>
    public bool IsPromising(double newtonLength) => !(_curvature * newtonLength > 2 * SlowestRate());

    /// <summary>Goes on from a Newton step, which reached x and its residuals f, and keeps both up to date.</summary>
    /// <returns>Whether the steps have become too short to gain anything.</returns>
    public bool Run(ReadOnlySpan<double> from, ReadOnlySpan<double> newtonStep, double newtonLength, Span<double> x, Span<double> f)
    {
        if (!TryBegin(from, newtonStep, x))
            return false;

        // Near a simple root the first rate is about the length of the step. A far slower one means a singular root, which is for
        // Newton's own steps to find.
        double length = Vectors.MaxNorm(_steps[0]), slowest = SlowestRate();
        for (double allowed = Math.Min(slowest, 1e4 * length); _count < MostSteps && !context.ShouldStop; allowed = slowest)
        {
            double rate = FindStep(f);
            if (_count == 1)
                _curvature = rate / newtonLength;

            // A step this short that fails to shrink is mostly rounding noise, but it still settles the unknowns that are less noisy.
            if (!(rate <= allowed))
                return length * rate < 1e-10 && (Vectors.MaxNorm(_steps[_count]) > 2 * length || TryStep(_steps[_count], x, f));
            if (!TryStep(_steps[_count], x, f))
                return false;
            length = Vectors.MaxNorm(_steps[_count++]);
            if (length * rate < Rounding)
                return true;
        }

        return false;
    }

    /// <summary>Overwrites b with the x of Jx = b, for the J of the factors as the steps of the last run have updated it.</summary>
    public void Solve(Span<double> b)
    {
        SolveInUnits(b);
        Vectors.Multiply(_units, b);
    }

    /// <summary>How many steps on old factors cost as much as one on new factors.</summary>
    private static double Saving(Problem problem, LinearSolver lu) => (Costs.Iteration(problem) + Costs.Of(lu)) / StepCost(problem, lu);

    private static double StepCost(Problem problem, LinearSolver lu) =>
        Costs.Evaluation(problem) + 20.0 * problem.UnknownCount + lu.SolveWork;

    // A factorisation is worth about six digits.
    private double SlowestRate() => Math.Min(0.5, Math.Pow(1e-6, 1 / Saving(_problem, lu)));

    /// <summary>Records the Newton step. False if it was shortened, for the updates hold only for full steps.</summary>
    private bool TryBegin(ReadOnlySpan<double> from, ReadOnlySpan<double> newtonStep, ReadOnlySpan<double> x)
    {
        double[] first = _steps[0] ??= new double[x.Length];
        bool wasShortened = false;
        for (int j = 0; j < x.Length; j++)
        {
            _units[j] = Math.Abs(x[j]) + context.Scale[j];
            first[j] = newtonStep[j] / _units[j];
            wasShortened |= Math.Abs(from[j] + newtonStep[j] - x[j]) > 1e-8 * Math.Abs(newtonStep[j]);
        }

        (_count, _squares[0]) = (1, Vectors.Dot(first, first));
        return !wasShortened;
    }

    /// <summary>Finds the next step, and returns how long it is, before its last update, beside the one before.</summary>
    private double FindStep(ReadOnlySpan<double> f)
    {
        context.Work += StepCost(_problem, lu);
        double[] step = _steps[_count] ??= new double[_units.Length];
        for (int k = 0; k < step.Length; k++)
            step[k] = -f[equations[k]];
        SolveInUnits(step);
        double square = Vectors.Dot(step, step), stretch = 1 / (1 - Vectors.Dot(step, _steps[_count - 1]) / _squares[_count - 1]);
        for (int j = 0; j < step.Length; j++)
            step[j] *= stretch;
        _squares[_count] = square * stretch * stretch;
        return Math.Sqrt(square / _squares[_count - 1]);
    }

    private void SolveInUnits(Span<double> b)
    {
        lu.Solve(b);
        for (int j = 0; j < b.Length; j++)
            b[j] /= _units[j];
        for (int earlier = 0; earlier < _count - 1; earlier++)
            Vectors.AddScaled(Vectors.Dot(b, _steps[earlier]) / _squares[earlier], _steps[earlier + 1], b);
    }

    // A step that meets a bound or an undefined point is left to Newton's method, which can shorten it.
    private bool TryStep(double[] step, Span<double> x, Span<double> f)
    {
        for (int j = 0; j < x.Length; j++)
            _trial[j] = x[j] + step[j] * _units[j];
        if (!_problem.Contains(_trial))
            return false;
        _problem.Residuals(_trial, _trialF);
        if (!equations.AreDefined(_trialF))
            return false;
        _trial.CopyTo(x);
        _trialF.CopyTo(f);
        context.Iterate();
        if (context.IsTracing)
            context.Trace("reuse", x, _problem.ViolationNorm(f));
        return true;
    }
}
