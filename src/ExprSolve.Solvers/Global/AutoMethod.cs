using ExprSolve.Solvers.Local;
using ExprSolve.Solvers.Problems;

namespace ExprSolve.Solvers.Global;

/// <summary>
/// The default method. One or two local runs from the start settle most solves, and allocate nothing once warm; only if they fail is
/// a <see cref="ModelSearch"/> built. They give up as soon as they stop converging, so that they cannot wander to a distant root.
/// </summary>
internal sealed class AutoMethod : IMethod
{
    // Above this, splitting a square model into blocks comes before a descent on the whole.
    private const int MostUnknownsForDescent = 30;

    private readonly SolveContext _context;
    private readonly LocalMethods _methods;
    private readonly Newton? _newton;

    public AutoMethod(SolveContext context)
    {
        (_context, _methods) = (context, new LocalMethods(context));
        _newton = _methods.IsSquare && context.Problem.UnknownCount > 0 ? _methods.Newton : null;
    }

    public bool Run(Span<double> x)
    {
        _context.Stage = Stages.Newton;
        double start = x.Length == 1 ? x[0] : 0;
        if (_newton?.Run(x, iterations: 60, patience: x.Length == 1 ? 0 : 4) != true)
            return Descend(x) || (Restart(x) && new ModelSearch(_context).Run(x));
        if (x.Length == 1 && _context.Iterations > 2 && Math.Abs(x[0] - start) > 2 * _context.Scale[0])
            PreferNearer(x, start);
        return true;
    }

    // From beside a crest, one Newton step can leap over several roots.
    private void PreferNearer(Span<double> x, double start)
    {
        (double far, bool isRegular) = (x[0], _context.IsRootRegular);
        if (!Descend(x) || !(Math.Abs(x[0] - start) < 0.99 * Math.Abs(far - start)))
            (x[0], _context.IsRootRegular, _context.Stage) = (far, isRegular, Stages.Newton);
    }

    private bool Descend(Span<double> x)
    {
        if (x.IsEmpty || _context.Problem.RelationCount == 0)
        {
            _context.Stage = MethodTable.NameOf(SolveMethod.Auto);
            return _context.Accept(x);
        }

        if ((_methods.IsSquare && x.Length > MostUnknownsForDescent) || !Restart(x))
            return false;
        _context.Stage = _methods.HasDogleg ? Stages.TrustRegion : Stages.LevenbergMarquardt;
        return (_methods.HasDogleg ? _methods.Dogleg : _methods.Marquardt).Run(x, Metric.Steady, iterations: 80, patience: 6);
    }

    private bool Restart(Span<double> x)
    {
        _context.Message = null;
        return !_context.ShouldStop && Starts.Choose(_context.Problem, x, _context.Scale);
    }
}
