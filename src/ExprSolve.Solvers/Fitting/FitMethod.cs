using ExprSolve.Solvers.Methods.Sqp;
using ExprSolve.Solvers.Problems;

namespace ExprSolve.Solvers.Fitting;

/// <summary>
/// Minimises the sum of squares of the <c>~</c> relations within the other relations and the bounds. A regular minimum reached from the
/// user's own start is the answer. Otherwise <c>auto</c> also searches from other starts and takes the lowest.
/// </summary>
internal sealed class FitMethod : IMethod
{
    // Restarts see at most about this many rows of the data.
    private const int SampleRows = 1000;

    private readonly SolveContext _context;
    private readonly Problem _problem;
    private readonly LocalFit _fit;
    private RowSubset? _constraints, _sample;

    public FitMethod(SolveContext context)
    {
        (_context, _problem) = (context, context.Problem);
        if (context.Options.Method is not (SolveMethod.Auto or SolveMethod.LevenbergMarquardt))
            throw new NotSupportedException($"The method {MethodTable.NameOf(context.Options.Method)} takes no ~ relations. Use auto or lm.");
        if (_problem.UnknownCount > SqpSolver.MostUnknowns)
            throw new NotSupportedException($"A fit takes at most {SqpSolver.MostUnknowns} unknowns that its equations do not determine.");
        _fit = new LocalFit(context);
    }

    public bool Run(Span<double> x)
    {
        _context.Stage = "lm";
        var test = new MinimumTest(_fit);
        bool isGuessed = Array.Exists(_problem.Start, double.IsNaN), maySearch = _context.Options.Method == SolveMethod.Auto;
        Judgement best = test.Judge(_fit.Descend(isGuessed && maySearch ? Search(x, x) : x));
        if (best.Standing != Standing.Regular && maySearch && !isGuessed && !_context.ShouldStop)
        {
            Candidate other = _fit.Descend(Search(x, best.Candidate.Point));
            if (other.Beats(best.Candidate))
                (best, _context.Stage) = (test.Judge(other), "restarts");
        }

        best.Candidate.Point.CopyTo(x);
        _context.Message = best.Standing == Standing.NoMinimum ? best.Reason : null;
        return best.Standing != Standing.NoMinimum && ConstraintsHold(x);
    }

    /// <summary>The statistics at a minimum that <see cref="Run"/> has found.</summary>
    public FitStatistics Describe(double[] point)
    {
        SqpSolver solver = _fit.Solver;
        solver.Start(point);
        solver.Linear.MoveTo(point, solver.Residuals);
        var uncertainty = new Uncertainty(_fit.Formulation, solver);
        double[] residuals = [.. solver.Residuals.Where((_, row) => _problem.Kinds[row] == RelationKind.Fit)];
        return FitSummary.Of(residuals, 2 * solver.Objective, point.Length, uncertainty.Deviations(), uncertainty.FreeMoves(), uncertainty.AtBounds);
    }

    private double[] Search(ReadOnlySpan<double> first, ReadOnlySpan<double> incumbent)
    {
        if (_problem.FitCount <= 2 * SampleRows || _problem is not CompiledProblem compiled)
            return new FitRestarts(_fit, _problem).Search(first, incumbent).Point;

        // Drawn at random, because every kth row might belong to one series of several.
        var random = new Random(0);
        _sample ??= new RowSubset(_context, compiled, row => _problem.Kinds[row] != RelationKind.Fit || random.Next(_problem.FitCount) < SampleRows);
        _sample.Refresh();
        double[] point = new FitRestarts(new LocalFit(_sample.Context), _problem).Search(first, incumbent).Point;
        _context.Absorb(_sample.Context);
        return point;
    }

    // The equations and inequalities must pass the same test as in any other solve.
    private bool ConstraintsHold(Span<double> x)
    {
        if (_problem.FitCount == _problem.RelationCount || _problem is not CompiledProblem compiled)
            return true;
        _constraints ??= new RowSubset(_context, compiled, row => _problem.Kinds[row] != RelationKind.Fit);
        _constraints.Refresh();
        _context.Scale.CopyTo(_constraints.Context.Scale, 0);
        if (_constraints.Context.Accept(x))
            return true;
        _context.Message = "The equations and inequalities do not hold at the least sum of squares. If it lies on the edge of a strict " +
            "inequality, write <= or >= instead.";
        return false;
    }
}
