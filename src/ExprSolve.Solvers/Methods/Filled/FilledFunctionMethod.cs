using ExprSolve.Solvers.Methods.Sqp;
using ExprSolve.Solvers.Problems;
using ExprSolve.Solvers.Verification;

namespace ExprSolve.Solvers.Methods.Filled;

/// <summary>
/// The outer loop that Algorithm 3.1 of Bai et al. (2008) and Algorithm FFCOP of Wan et al. (2012) share: SQP finds a local minimiser x* of
/// f = ½‖F‖² within the inequalities, a filled function leads to a feasible point with less than half of f*, and so on until a root.
/// </summary>
internal sealed class FilledFunctionMethod : IMethod
{
    private const int DefaultIterations = 20_000, MostLocalSteps = 2000, MostEscapes = 200;

    private readonly SolveContext _context;
    private readonly Problem _problem;
    private readonly Func<Formulation, Escape> _createEscape;
    private readonly Formulation _formulation;
    private readonly SqpSolver _local;
    private readonly Escape _escape;
    private readonly (StoppingRule Rule, double Threshold) _stop;
    private readonly bool _needsFeasibleStart;
    private readonly double[] _residuals;
    private Verdict _verdict = null!;

    private FilledFunctionMethod(
        SolveContext context, string name, Func<Formulation, Escape> createEscape, (StoppingRule, double) stop, bool needsFeasibleStart)
    {
        MethodClass.RequireAtMost(SqpSolver.MostUnknowns, context.Problem, name);
        (_context, _problem, _createEscape, _stop, _needsFeasibleStart) =
            (context, context.Problem, createEscape, stop, needsFeasibleStart);
        _formulation = Formulation.Constrained(_problem);
        _local = new SqpSolver(_formulation, () => context.ShouldStop) { StaysLocal = true };
        _escape = createEscape(_formulation);
        _residuals = new double[_problem.RelationCount];
    }

    public static FilledFunctionMethod Bai(SolveContext context)
    {
        FilledOptions options = context.Options.Filled;
        Escape Create(Formulation formulation) => new BaiEscape(formulation, options, context.Options.Seed, () => context.ShouldStop);
        return new(context, "filled", Create, (options.Stop, options.Mu), needsFeasibleStart: false);
    }

    public static FilledFunctionMethod Wan(SolveContext context)
    {
        FfcopOptions options = context.Options.Ffcop;
        Escape Create(Formulation formulation) => new WanEscape(formulation, options, context.Options.Seed, () => context.ShouldStop);
        return new(context, "ffcop", Create, (options.Stop, options.Epsilon), needsFeasibleStart: true);
    }

    public bool Run(Span<double> x)
    {
        _verdict = new Verdict(_context, _stop.Rule, DefaultIterations);
        if (!double.IsFinite(Evaluate(x)))
            return _verdict.UndefinedStart();
        _context.Offer(x, _residuals);
        Trace("start", x, 0);
        if (_needsFeasibleStart && _formulation.Infeasibility(_residuals) > 0 && !MakeFeasible(x))
            return false;

        bool isSolved = Minimise(x);
        if (!isSolved && !_local.IsFeasible && !_verdict.IsSpent())
        {
            if (!MakeFeasible(x))
                return false;
            isSolved = MinimiseWithin(x);
        }

        for (int k = 0; ; k++)
        {
            double objective = Evaluate(x);
            Trace("minimiser", x, k);
            if (isSolved || !LeaveMinimiser(x, objective, k))
                return isSolved;
            isSolved = MinimiseWithin(x);
        }
    }

    private double Evaluate(ReadOnlySpan<double> x)
    {
        _problem.Residuals(x, _residuals);
        return _formulation.Objective(_residuals);
    }

    private bool LeaveMinimiser(Span<double> x, double objective, int k)
    {
        if ((objective <= _stop.Threshold && _verdict.StopsByPaper("f", objective, _stop.Threshold)) || _verdict.IsSpent())
            return false;
        if (objective == 0)
            return _verdict.Fail($"The sum of squares is zero to working precision, so no filled function exists.");
        if (k == MostEscapes)
            return _verdict.Fail($"{MostEscapes} escapes each halved f, to {objective:g3}, and reached no root.");
        if (!_escape.TryFrom(x, objective))
            return _verdict.Fail($"The filled function at f = {objective:g3} leads to no feasible point with half of that.");
        _escape.Function.Residuals.CopyTo(_residuals, 0);
        _context.Iterate(x, _residuals);
        Trace("escape", x, k, ("q", _escape.Function.Q), ("direction", _escape.Direction));
        return true;
    }

    // SQP on problem (COP). True if it ends at a solution.
    private bool Minimise(Span<double> x)
    {
        _local.Start(x);
        for (int step = 0; !_context.Accept(x); step++)
        {
            if (step == MostLocalSteps || _verdict.IsSpent())
                return false;
            if (!_local.Step())
                return !_context.ShouldStop && _context.Test.Accept(x, SuccessTest.WideGate);
            _local.Point.CopyTo(x);
            _context.Iterate(x, _local.Residuals);
        }

        return true;
    }

    // SQP may pass through infeasible points. If it ends at one, or higher than it began, the feasible start stands in for the minimiser.
    private bool MinimiseWithin(Span<double> x)
    {
        double[] start = x.ToArray();
        double objective = _formulation.Objective(_residuals);
        if (Minimise(x))
            return true;
        if (!_local.IsFeasible || _local.Objective > objective)
            start.CopyTo(x);
        return false;
    }

    // The method itself, applied to the violations of the inequalities.
    private bool MakeFeasible(Span<double> x)
    {
        var violations = Formulation.Feasibility(_problem);
        var local = new SqpSolver(violations, () => _context.ShouldStop);
        Escape escape = _createEscape(violations);
        for (int k = 0; k < MostEscapes; k++)
        {
            local.Start(x);
            for (int step = 0; step < MostLocalSteps && local.Objective > 0 && !_verdict.IsSpent() && local.Step(); step++)
                _context.Iterate(local.Point, local.Residuals);
            local.Point.CopyTo(x);
            if (Math.Sqrt(2 * local.Objective) <= 1e-12 * local.Linear.Length(x))
            {
                Evaluate(x);
                Trace("feasible", x, 0);
                return true;
            }

            if (_verdict.IsSpent() || !escape.TryFrom(x, local.Objective))
                break;
        }

        return !_verdict.IsSpent() && _verdict.Fail($"No point was found that satisfies the inequalities.");
    }

    private void Trace(string step, ReadOnlySpan<double> x, int k, params ReadOnlySpan<(string, double)> more)
    {
        if (_context.IsTracing)
            _context.Trace(step, x, _problem.ViolationNorm(_residuals), [("k", k), ("f", _formulation.Objective(_residuals)), .. more]);
    }
}
