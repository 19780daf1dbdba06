using ExprSolve.Solvers.LinearAlgebra;
using ExprSolve.Solvers.Problems;
using ExprSolve.Solvers.Steps;
using ExprSolve.Solvers.Steps.Tracing;
using ExprSolve.Solvers.Verification;

namespace ExprSolve.Solvers.Sweeps;

/// <summary>
/// Newton's method that insists on the root next to its guess. It gives up unless the Jacobian barely changes over the first step and
/// the steps keep shrinking, which is Kantorovich's condition as far as it can be observed.
/// </summary>
internal sealed class Corrector(SolveContext context)
{
    /// <summary>The relative error of a guess that <see cref="Touch"/> can mend.</summary>
    public const double Touching = 1e-13;

    // Kantorovich's condition asks that each step be under half of the last. Quadratic convergence from there needs few steps.
    private const double Contraction = 0.4;
    private const int MostSteps = 12;

    // The error after a step is about its square, so one this short is the last.
    private const double Converged = 1e-8;

    // An unknown that is zero but for rounding has no relative accuracy. So each gets these shares of the size of the largest: as
    // its rounding error, and as its least magnitude.
    private const double RoundingFloor = 1e-14, MagnitudeFloor = 1e-6;

    // Keeps the weights finite where every unknown is zero.
    private const double LeastMagnitude = 1e-300;

    private readonly NewtonSystem _system = new(context);
    private readonly SuccessTest _test = new(context);
    private readonly double[] _step = new double[context.Problem.UnknownCount];
    private readonly double[] _firstStep = new double[context.Problem.UnknownCount];
    private readonly double[] _firstRightSide = new double[context.Problem.UnknownCount];
    private readonly double[] _estimate = new double[context.Problem.UnknownCount];
    private readonly double[] _weights = new double[context.Problem.UnknownCount];

    public NewtonSystem System => _system;

    private RegularRoot RegularRoot => field ??= new RegularRoot(context, _test, _system);

    /// <summary>That of the Jacobian's determinant, at the root that <see cref="Converge"/> has just reached.</summary>
    public int FindSign() => _system.Lu.FindDeterminant().Sign;

    public void Forget() => _system.Lu.Forget();

    public void Clamp(Span<double> x) => context.Problem.Clamp(x);

    /// <summary>Moves a guess to the root of the equations beside it, or returns false.</summary>
    public bool Converge(Span<double> x)
    {
        double last = double.PositiveInfinity;
        for (int iteration = 0; iteration < MostSteps; iteration++)
        {
            context.Problem.Clamp(x);
            _system.Evaluate(x);
            if (!_system.Factor())
                return false;
            if (TakeLastStep(x, Converged))
                return true;
            if (iteration == 0)
                Remember(x);
            double length = Length(_step);
            if (!(length < Contraction * last) || (iteration == 1 && !RepeatsFirstStep(last)))
                return false;
            Vectors.AddScaled(1, _step, x);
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
        _system.EvaluateResiduals(x);
        return TakeLastStep(x, Touching) && IsRegularRoot(x);
    }

    /// <summary>The success test, for a point that <see cref="Converge"/> has just reached.</summary>
    public bool Confirm(Span<double> x)
    {
        if (IsRegularRoot(x))
            return true;
        for (int j = 0; j < x.Length; j++)
            context.Scale[j] = x[j] != 0 ? Math.Abs(x[j]) : 1;
        context.Begin();
        return _test.Judge(x, SuccessTest.WideGate).IsSuccess;
    }

    /// <summary>Writes where one step with the present factors leads from x, for the residuals of another corrector's params.</summary>
    public void StepFor(Corrector other, ReadOnlySpan<double> x, Span<double> reached)
    {
        other._system.EvaluateResiduals(x);
        other._system.Equations.Gather(-1, other._system.Residuals, reached);
        _system.Lu.Solve(reached);
        Vectors.AddScaled(1, x, reached);
    }

    /// <summary>The <see cref="LinearityTest"/> for a root that <see cref="Converge"/> has just reached. It changes the offset.</summary>
    public bool IsAlone(ReadOnlySpan<double> root, Span<double> offset)
    {
        double floor = MagnitudeFloor * Vectors.MaxNorm(root) + LeastMagnitude;
        for (int j = 0; j < root.Length; j++)
        {
            _weights[j] = 1 / (Math.Abs(root[j]) + Math.Abs(offset[j]) + floor);
            _estimate[j] = root[j] + offset[j];
        }

        if (Length(offset) <= LinearityTest.Negligible)
            return true;
        context.Problem.Clamp(_estimate);
        for (int j = 0; j < root.Length; j++)
            offset[j] = _estimate[j] - root[j];
        _system.EvaluateResiduals(_estimate);
        _system.FindStep(_step);
        return LinearityTest.Passes(offset, _step, _weights);
    }

    private bool IsRegularRoot(Span<double> x)
    {
        context.Problem.Clamp(x);
        _system.EvaluateResiduals(x);
        return RegularRoot.IsAt(x, isPolished: true);
    }

    // Finds Newton's step, and takes it if it is negligible.
    private bool TakeLastStep(Span<double> x, double tolerance)
    {
        _system.FindStep(_step);
        double floor = RoundingFloor * Vectors.MaxNorm(x);
        for (int j = 0; j < x.Length; j++)
        {
            if (!(Math.Abs(_step[j]) <= tolerance * Math.Abs(x[j]) + floor))
                return false;
        }

        Vectors.AddScaled(1, _step, x);
        return true;
    }

    private void Remember(ReadOnlySpan<double> x)
    {
        double floor = MagnitudeFloor * Math.Max(Vectors.MaxNorm(x), Vectors.MaxNorm(_step));
        _step.CopyTo(_firstStep, 0);
        _system.Equations.Gather(-1, _system.Residuals, _firstRightSide);
        for (int j = 0; j < x.Length; j++)
            _weights[j] = 1 / (Math.Max(Math.Abs(x[j]), Math.Abs(x[j] + _step[j])) + floor);
    }

    // The second Jacobian should turn the first residuals into about the same step. A step that has landed near another root by chance
    // is followed by a short one too, but the slopes there are different.
    private bool RepeatsFirstStep(double firstLength)
    {
        _system.Lu.Solve(_firstRightSide);
        Vectors.AddScaled(-1, _firstStep, _firstRightSide);
        return Length(_firstRightSide) <= Contraction * firstLength;
    }

    private double Length(ReadOnlySpan<double> step)
    {
        double length = 0;
        for (int j = 0; j < step.Length; j++)
            length = Math.Max(length, Math.Abs(step[j]) * _weights[j]);
        return length;
    }
}
