using ExprSolve.Solvers.LinearAlgebra;
using ExprSolve.Solvers.Problems;
using ExprSolve.Solvers.Verification;

namespace ExprSolve.Solvers.Local;

/// <summary>
/// Newton's method with full steps, for as many equations as unknowns. Only a bound or an undefined point shortens a step, so it
/// crosses ridges that stop every descent method. Inequalities play no part until the success test.
/// </summary>
internal sealed class Newton : IMethod
{
    private const int MostHalvings = 40;

    private readonly SolveContext _context;
    private readonly Problem _problem;
    private readonly EquationRows _equations;
    private readonly LinearSolver _lu;
    private readonly RegularRoot _regularRoot;
    private readonly double[] _f, _jacobian, _step, _previous;
    private NewtonReuse? _reuse;

    public Newton(SolveContext context)
    {
        (_context, _problem) = (context, context.Problem);
        if (!Fits(_problem))
        {
            throw new NotSupportedException(
                $"newton needs as many equations as unknowns, and this model has {_problem.EquationCount} for {_problem.UnknownCount}. " +
                "Use lm or auto, which take any shape.");
        }

        _equations = new EquationRows(_problem);
        _lu = LinearSolver.For(_equations.Pattern);
        _regularRoot = new RegularRoot(context, _equations, _lu);
        _f = new double[_problem.RelationCount];

        // Compiled code writes every entry, which a host's function might not.
        int entries = _problem.JacobianPattern.Count;
        _jacobian = _problem is CompiledProblem && entries > 10_000 ? GC.AllocateUninitializedArray<double>(entries) : new double[entries];
        (_step, _previous) = (new double[_problem.UnknownCount], new double[_problem.UnknownCount]);
    }

    public static bool Fits(Problem problem) => problem.EquationCount == problem.UnknownCount && problem.FitCount == 0;

    public bool Run(Span<double> x) => Run(x, iterations: 500, patience: 200);

    /// <param name="x">The start, and then the last point.</param>
    /// <param name="iterations">The most steps to take.</param>
    /// <param name="patience">How many steps may fail to be shorter than the one before.</param>
    public bool Run(Span<double> x, int iterations, int patience)
    {
        _lu.Forget();
        _reuse?.Forget();
        _problem.ResidualsAndJacobian(x, _f, _jacobian);
        if (!_equations.AreDefined(_f))
            return GiveUp(x, "The model is undefined at the start.");
        if (_context.IsTracing)
            _context.Trace("", x, _problem.ViolationNorm(_f));

        double length = double.PositiveInfinity, reach = double.PositiveInfinity, testBelow = 1e-6;
        for (int iteration = 0; iteration < iterations && !_context.ShouldStop; iteration++)
        {
            if (!FindStep())
                return GiveUp(x, "The Jacobian is singular or infinite, so there is no Newton step.");

            (double lastLength, double lastReach) = (length, reach);
            (length, reach) = MeasureStep(x);
            if (length < testBelow && !(length < 0.1 * lastLength && length > 0))
            {
                // Short steps that shrink slowly mean a singular root or rounding noise, which only the full test can judge.
                if (_context.Test.Accept(x, SuccessTest.WideGate))
                    return true;
                testBelow = 1e-4 * length;
            }

            if (length == 0 || (length > 0.9 * lastLength && reach > 0.9 * lastReach && --patience < 0))
                return GiveUp(x, "Newton's steps do not converge from this start.");
            NewtonReuse? reuse = ChooseReuse(length);
            if (!TakeStep(x, withJacobian: reuse is null))
                return GiveUp(x, "Newton's step leads only to points where the model is undefined.");

            bool isPolished = length < 1e-8;
            if (reuse is not null)
            {
                isPolished |= reuse.Run(_previous, _step, length, x, _f);
                _problem.Jacobian(x, _jacobian);
            }

            // The last factorisation is good enough to confirm a root with.
            if (_regularRoot.IsAt(x, _f, _jacobian, isPolished, reuse))
                return true;
        }

        return GiveUp(x, "Newton's method reached its iteration limit.");
    }

    private bool FindStep()
    {
        bool isFactored = _lu.Factor(_equations.Select(_jacobian));
        _context.Work += Costs.Iteration(_problem) + Costs.Of(_lu);
        if (!isFactored)
            return false;
        for (int k = 0; k < _step.Length; k++)
            _step[k] = -_f[_equations[k]];
        _lu.Solve(_step);
        return double.IsFinite(Vectors.MaxNorm(_step));
    }

    /// <summary>The step against the point, and against the start. Only the second shrinks while a huge x is being halved.</summary>
    private (double Length, double Reach) MeasureStep(ReadOnlySpan<double> x)
    {
        double length = 0, reach = 0;
        for (int j = 0; j < x.Length; j++)
        {
            double step = Math.Abs(_step[j]), size = Math.Abs(x[j]), scale = _context.Scale[j];
            double far = step / scale, near = size > scale ? step / size : far;
            (length, reach) = (near > length ? near : length, far > reach ? far : reach);
        }

        return (length, reach);
    }

    private bool TakeStep(Span<double> x, bool withJacobian)
    {
        x.CopyTo(_previous);
        double fraction = 1;
        for (int halvings = 0; halvings < MostHalvings && !_context.Clock.IsOver; halvings++, fraction *= halvings < 8 ? 0.5 : 0.1)
        {
            for (int j = 0; j < x.Length; j++)
                x[j] = Steps.Within(_previous[j], fraction * _step[j], _problem.Lower[j], _problem.Upper[j]);
            if (withJacobian)
                _problem.ResidualsAndJacobian(x, _f, _jacobian);
            else
                _problem.Residuals(x, _f);
            if (_equations.AreDefined(_f))
            {
                _context.Iterate();
                if (_context.IsTracing)
                    _context.Trace("", x, _problem.ViolationNorm(_f), ("step", fraction * Vectors.Norm(_step)), ("fraction", fraction));
                return true;
            }

            _context.Work += Costs.Evaluation(_problem);
        }

        _previous.CopyTo(x);
        _problem.Residuals(x, _f);
        return false;
    }

    // After a step below 1e-8 there is nothing left to gain.
    private NewtonReuse? ChooseReuse(double length) =>
        length >= 1e-8 && NewtonReuse.Pays(_problem, _lu) && (_reuse ??= new NewtonReuse(_context, _equations, _lu)).IsPromising(length)
            ? _reuse
            : null;

    // The last point may be a root all the same: a singular one has no Newton step.
    private bool GiveUp(Span<double> x, string message)
    {
        _context.Offer(x, _f);
        _context.Message = message;
        return !_context.Clock.IsOver && _context.Test.Accept(x, SuccessTest.WideGate);
    }
}
