using ExprSolve.Solvers.LinearAlgebra;
using ExprSolve.Solvers.Problems;

namespace ExprSolve.Solvers.Methods.TrustRegion;

/// <summary>
/// Algorithms 1 and 2 of Yuan, Wei and Lu (2011): dogleg steps within the radius cᵖ‖g‖^γ, where p counts the refused steps of one
/// iteration. The first has a BFGS matrix for its model and γ = 1; the second, due to Zhang and Wang, has the Jacobian.
/// </summary>
internal sealed class TrustRegionMethod : IMethod
{
    private const int DefaultIterations = 1500, MostDenseUnknowns = 10_000;

    private readonly SolveContext _context;
    private readonly Problem _problem;
    private readonly TrustRegionOptions _options;
    private readonly LinearModel _model;
    private readonly Dogleg _dogleg;
    private readonly double _exponent;
    private readonly int _mostShrinks;
    private readonly double[] _g, _trial, _trialG, _step, _change;

    private TrustRegionMethod(SolveContext context, LinearModel model, double exponent, int mostShrinks)
    {
        (_context, _problem, _options) = (context, context.Problem, context.Options.TrustRegion);
        (_model, _exponent, _mostShrinks) = (model, exponent, mostShrinks);
        int size = _problem.UnknownCount;
        _dogleg = new Dogleg(model, size);
        (_g, _trial, _trialG, _step, _change) = (new double[size], new double[size], new double[size], new double[size], new double[size]);
    }

    public static TrustRegionMethod Bfgs(SolveContext context)
    {
        MethodClass.RequireEquationsOnly(context.Problem, "bfgs-tr");
        MethodClass.RequireSquare(context.Problem, "bfgs-tr");
        MethodClass.RequireAtMost(MostDenseUnknowns, context.Problem, "bfgs-tr");
        return new(context, new BfgsModel(context.Problem.UnknownCount), 1, context.Options.TrustRegion.MaxShrinks);
    }

    public static TrustRegionMethod ZhangWang(SolveContext context)
    {
        MethodClass.RequireEquationsOnly(context.Problem, "zhang-wang");
        MethodClass.RequireSquare(context.Problem, "zhang-wang");
        return new(context, new JacobianModel(context.Problem), context.Options.TrustRegion.Gamma, int.MaxValue);
    }

    public bool Run(Span<double> x)
    {
        var verdict = new Verdict(_context, _options.Stop, DefaultIterations);
        _problem.Residuals(x, _g);
        double norm = Vectors.Norm(_g);
        if (!double.IsFinite(norm))
            return verdict.UndefinedStart();
        _context.Offer(x, _g);
        if (_context.IsTracing)
            _context.Trace("start", x, norm, ("NG", 1));

        // The success test looks at the Jacobian, which Algorithm 1 exists to avoid, so it is put only to likely points.
        double likely = _context.Options.Tolerance is null ? Math.Max(_options.Epsilon, 1e-6 * norm) : double.PositiveInfinity;
        for (int iteration = 0; !((iteration == 0 || norm < likely) && _context.Accept(x)); iteration++)
        {
            if ((norm < _options.Epsilon && verdict.StopsByPaper("‖g‖", norm, _options.Epsilon)) || verdict.IsSpent())
                return false;
            if (!(iteration == 0 ? _model.Start(x) : _model.Move(x, _step, _change)))
                return verdict.Fail($"The Jacobian is undefined at the point reached.");
            if (!_dogleg.Lay(_g) || FindStep(x, norm) is not var (p, radius, ratio))
                return _context.Accept(x) || verdict.Fail($"No step within the trust region lowers ‖g‖ = {norm:g3}.");

            for (int i = 0; i < _g.Length; i++)
                (x[i], _change[i], _g[i]) = (_trial[i], _trialG[i] - _g[i], _trialG[i]);
            norm = Vectors.Norm(_g);
            _context.Iterate(x, _g);
            string step = ratio >= _options.Rho ? "accepted" : "forced";
            if (_context.IsTracing)
                _context.Trace(step, x, norm, ("NG", _problem.Counts.Residual), ("p", p), ("radius", radius), ("r", ratio));
        }

        return true;
    }

    // The inner cycle, steps 2 and 3. A trial point where the model is undefined is never taken, however large p is.
    private (int P, double Radius, double Ratio)? FindStep(ReadOnlySpan<double> x, double norm)
    {
        double radius = Math.Pow(norm, _exponent);
        for (int p = 0; radius > 0 && !_context.ShouldStop; p++, radius *= _options.C)
        {
            _dogleg.StepWithin(radius, _step);
            for (int j = 0; j < x.Length; j++)
                _trial[j] = x[j] + _step[j];
            _problem.Clamp(_trial);
            if (x.SequenceEqual(_trial))
                break;
            for (int j = 0; j < x.Length; j++)
                _step[j] = _trial[j] - x[j];
            _problem.Residuals(_trial, _trialG);
            double ratio = Ratio(norm);
            if (ratio >= _options.Rho || (p > _mostShrinks && double.IsFinite(Vectors.Norm(_trialG) + Vectors.Norm(_trial))))
                return (p, radius, ratio);
        }

        return null;
    }

    // Ared / Pred, each divided by ½‖g‖² so that neither overflows.
    private double Ratio(double norm)
    {
        _model.Multiply(_step, _change);
        double predicted = 0, remaining = Vectors.Norm(_trialG) / norm;
        for (int i = 0; i < _g.Length; i++)
            predicted -= _change[i] / norm * (2 * _g[i] + _change[i]) / norm;
        return predicted > 0 ? (1 - remaining) * (1 + remaining) / predicted : double.NaN;
    }
}
