using ExprSolve.Solvers.Local;
using ExprSolve.Solvers.Methods.Filled;
using ExprSolve.Solvers.Methods.Sqp;
using ExprSolve.Solvers.Problems;
using ExprSolve.Solvers.Structure;

namespace ExprSolve.Solvers.Global;

/// <summary>
/// The strategies for one block, or for a whole model, in the order that measurement favours. The local ones start from the user's
/// start. The first two always run, and the others share a budget of work.
/// </summary>
internal sealed class Chain
{
    private readonly SolveContext _context;
    private readonly Problem _problem;
    private readonly Predicate<double[]> _isWanted;
    private readonly LocalMethods _methods;
    private readonly StartingPoints _points;
    private double _limit;

    /// <param name="context">The chain sets its scale and its weights.</param>
    /// <param name="isWanted">Whether a solution ends the search. It may be called on several threads at once.</param>
    public Chain(SolveContext context, Predicate<double[]> isWanted)
    {
        (_context, _problem, _isWanted) = (context, context.Problem, isWanted);
        _methods = new LocalMethods(context);
        _points = new StartingPoints(context);
        context.Weights = context.ShouldStop ? null : WeightsAtStart();
        context.ForgetBest();
    }

    /// <summary>The interval methods, which only a whole model has.</summary>
    public Boxes? Boxes { get; init; }

    public ReadOnlySpan<double> Start => _points.First;

    private bool HasWorkLeft => _context.Work < _limit && !_context.ShouldStop;

    /// <summary>Newton's method from the start, for as long as it converges.</summary>
    public bool TryNewton(double[] x) => Newton(x, iterations: 60, patience: x.Length == 1 ? 0 : 4);

    public bool Run(double[] x, double budget)
    {
        if (_context.ShouldStop)
            return false;
        _limit = _context.Work + budget;
        if (Bracketing.Fits(_problem))
        {
            // The walk has seen every magnitude, so there is little left for the others to find.
            if (Bracket(x, pieces: 1) || (HasWorkLeft && Bracket(x, pieces: 32)))
                return true;
            _limit = Math.Min(_limit, _context.Work + 0.2 * budget);
        }

        // A linear model's sum of squares is convex, so only rounding or a strict inequality can make another start pay.
        if (Domains.IsLinear(_problem, withInequalities: true))
            return Descend(Metric.Steady, x) || RunGlobal(x, Math.Min(_limit, _context.Work + 2e7));
        return RunLocal(x) || RunGlobal(x, _limit);
    }

    /// <summary>Descends from the closest point to the least-squares minimum near it, which may turn out to be a solution.</summary>
    public bool RefineClosest(double[] x) =>
        FromClosest(Stages.LevenbergMarquardt, x) && _methods.Marquardt.Run(x, Metric.Closeness, 100, patience: 30) && _isWanted(x);

    private bool RunLocal(double[] x)
    {
        if ((_methods.HasDogleg && Dogleg(x)) || Descend(Metric.Steady, x))
            return true;

        // Even a block that has no budget can afford the others if it is small.
        bool IsAffordable() => _context.Work < _limit + 5e6;
        return (IsAffordable() && Newton(x, iterations: 100, patience: 25))
            || (IsAffordable() && Descend(Metric.Adaptive, x))
            || (IsAffordable() && Descend(Metric.Logarithmic, x));
    }

    private bool RunGlobal(double[] x, double limit)
    {
        _limit = limit;
        if (!HasWorkLeft)
            return false;
        var restarts = new Restarts(_context, _points, _isWanted);
        return FollowHomotopy(x, -1) || FollowHomotopy(x, 1)
            || restarts.Run(x, Share(0.02))
            || SearchBoxes(x, 0.02)
            || Escape(x, Share(0.02))
            || restarts.Run(x, Share(0.6))
            || SearchBoxes(x, 0.4)
            || restarts.Run(x, _limit);
    }

    private bool SearchBoxes(double[] x, double fraction)
    {
        if (Boxes is null || !HasWorkLeft || _context.IsProvedEmpty)
            return false;
        bool isFound = Boxes.Search(x, Share(fraction) - _context.Work);
        if (_context.IsProvedEmpty)
            _limit = _context.Work;
        return isFound;
    }

    /// <summary>The count of work at which a fraction of what is left will be spent.</summary>
    private double Share(double fraction) => _context.Work + fraction * (_limit - _context.Work);

    private bool Bracket(double[] x, int pieces) => FromStart(Stages.Bracket, x) && new Bracketing(_context, _isWanted).Run(x, pieces);

    private bool Newton(double[] x, int iterations, int patience) =>
        _methods.IsSquare && FromStart(Stages.Newton, x) && _methods.Newton.Run(x, iterations, patience) && _isWanted(x);

    private bool Dogleg(double[] x) =>
        FromStart(Stages.TrustRegion, x) && _methods.Dogleg.Run(x, Metric.Steady, iterations: 200, patience: 12) && _isWanted(x);

    private bool Descend(Metric metric, double[] x) =>
        FromStart(Stages.LevenbergMarquardt, x) && _methods.Marquardt.Run(x, metric, iterations: 200, patience: 12) && _isWanted(x);

    private bool FollowHomotopy(double[] x, int direction) =>
        _methods.IsSquare && HasWorkLeft && FromStart(Stages.Homotopy, x) && _methods.Homotopy.Run(x, direction, steps: 300)
            && _isWanted(x);

    /// <summary>Leaves the closest point through Bai's filled function, and descends, for as long as that finds lower basins.</summary>
    private bool Escape(double[] x, double limit)
    {
        if (!FromClosest(Stages.Filled, x))
            return false;
        var formulation = Formulation.Unconstrained(_problem);
        long counted = _problem.Counts.Residual;
        bool IsSpent()
        {
            _context.Work += (_problem.Counts.Residual - counted) * Costs.Iteration(_problem);
            counted = _problem.Counts.Residual;
            return _context.Work >= limit || _context.ShouldStop;
        }

        var escape = new BaiEscape(formulation, new FilledOptions { Directions = 16 }, _context.Options.Seed, IsSpent);
        double[] f = new double[_problem.RelationCount];
        for (int round = 0; round < 5 && !IsSpent(); round++)
        {
            _problem.Residuals(x, f);
            double objective = formulation.Objective(f);
            if (!(objective is > 0 and < double.PositiveInfinity) || !escape.TryFrom(x, objective))
                return false;
            _problem.Clamp(x);
            if (_methods.Marquardt.Run(x, Metric.Steady, iterations: 100, patience: 8) && _isWanted(x))
                return true;
        }

        return false;
    }

    private bool FromStart(string stage, double[] x) => Enter(stage, _points.First, x);

    private bool FromClosest(string stage, double[] x) => double.IsFinite(_context.BestNorm) && Enter(stage, _context.Best, x);

    private bool Enter(string stage, ReadOnlySpan<double> from, double[] x)
    {
        _context.Stage = stage;
        from.CopyTo(x);
        return !_context.ShouldStop;
    }

    private double[] WeightsAtStart()
    {
        var model = new ScaledModel(_context);
        _problem.Residuals(Start, model.F);
        model.Differentiate(Start);
        model.ChooseUnits(Start, Metric.Adaptive);
        model.ChooseWeights();
        return model.Weights;
    }
}
