using ExprSolve.Solvers.LinearAlgebra;
using ExprSolve.Solvers.Local;
using ExprSolve.Solvers.Problems;
using ExprSolve.Solvers.Verification;

namespace ExprSolve.Solvers.Sweeps;

/// <summary>
/// Newton's method that insists on the root next to its guess. It gives up unless the Jacobian barely changes over the first step and
/// the steps keep shrinking, which is Kantorovich's condition as far as it can be observed.
/// </summary>
internal sealed class Corrector
{
    /// <summary>The relative error of a guess that <see cref="Touch"/> can mend.</summary>
    public const double Touching = 1e-13;

    private const int MostSteps = 12;
    private const double Contraction = 0.4, Converged = 1e-8;

    private readonly SolveContext _context;
    private readonly Problem _problem;
    private readonly EquationRows _equations;
    private readonly LinearSolver _lu;
    private readonly RegularRoot _regularRoot;
    private readonly double[] _f, _jacobian, _step, _firstStep, _firstF, _weights;

    public Corrector(SolveContext context)
    {
        (_context, _problem) = (context, context.Problem);
        _equations = new EquationRows(_problem);
        _lu = LinearSolver.For(_equations.Pattern);
        _regularRoot = new RegularRoot(context, _equations, _lu);
        int size = _problem.UnknownCount;
        (_f, _jacobian) = (new double[_problem.RelationCount], new double[_problem.JacobianPattern.Count]);
        (_step, _firstStep, _firstF, _weights) = (new double[size], new double[size], new double[size], new double[size]);
    }

    public void Forget() => _lu.Forget();

    /// <summary>Moves a guess to the root of the equations beside it, or returns false.</summary>
    public bool Converge(Span<double> x)
    {
        double last = double.PositiveInfinity;
        for (int iteration = 0; iteration < MostSteps; iteration++)
        {
            _problem.Clamp(x);
            _problem.ResidualsAndJacobian(x, _f, _jacobian);
            if (!_lu.Factor(_equations.Select(_jacobian)))
                return false;
            if (TakeLastStep(x, Converged))
                return true;
            if (iteration == 0)
                Remember(x);
            double length = Length(_step);
            if (!(length < Contraction * last) || (iteration == 1 && !RepeatsFirstStep(last)))
                return false;
            for (int j = 0; j < x.Length; j++)
                x[j] += _step[j];
            last = length;
        }

        return false;
    }

    /// <summary>
    /// Corrects and confirms a guess that is wrong only in its last few digits, with the Jacobian and the factors that are at hand.
    /// The confirmation fails once they are out of date.
    /// </summary>
    public bool Touch(Span<double> x)
    {
        _problem.Residuals(x, _f);
        return TakeLastStep(x, Touching) && IsRegularRoot(x);
    }

    /// <summary>The success test, for a point that <see cref="Converge"/> has just reached.</summary>
    public bool Confirm(Span<double> x)
    {
        if (IsRegularRoot(x))
            return true;
        for (int j = 0; j < x.Length; j++)
            _context.Scale[j] = x[j] != 0 ? Math.Abs(x[j]) : 1;
        _context.Begin();
        return _context.Test.Accept(x, SuccessTest.WideGate);
    }

    /// <summary>Writes where one step with the present factors leads from x, for the residuals of another corrector's params.</summary>
    public void StepFor(Corrector other, ReadOnlySpan<double> x, Span<double> reached)
    {
        other._problem.Residuals(x, other._f);
        for (int k = 0; k < reached.Length; k++)
            reached[k] = -other._f[other._equations[k]];
        _lu.Solve(reached);
        Vectors.AddScaled(1, x, reached);
    }

    private bool IsRegularRoot(Span<double> x)
    {
        _problem.Clamp(x);
        _problem.Residuals(x, _f);
        return _regularRoot.IsAt(x, _f, _jacobian, isPolished: true);
    }

    // Finds Newton's step, and takes it if it is negligible. An unknown that is zero but for rounding has no relative accuracy, so each
    // gets a little of the size of the largest.
    private bool TakeLastStep(Span<double> x, double tolerance)
    {
        for (int k = 0; k < _step.Length; k++)
            _step[k] = -_f[_equations[k]];
        _lu.Solve(_step);
        double floor = 1e-14 * Vectors.MaxNorm(x);
        for (int j = 0; j < x.Length; j++)
        {
            if (!(Math.Abs(_step[j]) <= tolerance * Math.Abs(x[j]) + floor))
                return false;
        }

        for (int j = 0; j < x.Length; j++)
            x[j] += _step[j];
        return true;
    }

    private void Remember(ReadOnlySpan<double> x)
    {
        double floor = 1e-6 * Math.Max(Vectors.MaxNorm(x), Vectors.MaxNorm(_step));
        for (int j = 0; j < x.Length; j++)
        {
            (_firstStep[j], _firstF[j]) = (_step[j], -_f[_equations[j]]);
            _weights[j] = 1 / (Math.Max(Math.Abs(x[j]), Math.Abs(x[j] + _step[j])) + floor);
        }
    }

    // The second Jacobian should turn the first residuals into about the same step. A step that has landed near another root by chance
    // is followed by a short one too, but the slopes there are different.
    private bool RepeatsFirstStep(double firstLength)
    {
        _lu.Solve(_firstF);
        Vectors.AddScaled(-1, _firstStep, _firstF);
        return Length(_firstF) <= Contraction * firstLength;
    }

    private double Length(ReadOnlySpan<double> step)
    {
        double length = 0;
        for (int j = 0; j < step.Length; j++)
            length = Math.Max(length, Math.Abs(step[j]) * _weights[j]);
        return length;
    }
}
