using ExprSolve.Solvers.Global;
using ExprSolve.Solvers.Optimization;
using ExprSolve.Solvers.Problems;
using ExprSolve.Solvers.Verification;

namespace ExprSolve.Solvers.Fitting;

/// <summary>
/// Minimises the sum of squares of the <c>~</c> relations within the other relations and the bounds. A regular minimum reached from the
/// user's own start is the answer. Otherwise <c>auto</c> also searches: see <see cref="FitSearch"/>.
/// </summary>
internal sealed class FitMethod : IFitMethod
{
    private const string ConstantRemark =
        "A constant fits the readings as well, but for chance, so they may hold nothing for this model to find.";

    // The dense method meets bounds and inequalities one at a time, each at a cubic cost. Beyond these counts that takes many seconds.
    private const int MostLimitedUnknowns = 300, MostLimits = 100;

    private readonly SolveContext _context;
    private readonly Problem _problem;
    private readonly ReducedProblem? _reduced;
    private readonly LocalFit _fit;
    private RowSubset? _constraints;
    private SuccessTest? _constraintTest;

    // The end of the last run, and the other minima that it found.
    private double[] _answer = [];
    private IReadOnlyList<double[]> _rivals = [];

    private FitMethod(SolveContext context, ReducedProblem? reduced)
    {
        _context = context;
        _problem = context.Problem;
        _reduced = reduced;
        _fit = new LocalFit(_reduced is null ? context : new SolveContext(_reduced, context));
    }

    /// <summary>This method, or a <see cref="SparseFit"/> if that was asked for or the fit is too large for dense matrices.</summary>
    /// <exception cref="NotSupportedException">Neither can take the fit.</exception>
    public static IFitMethod For(SolveContext context)
    {
        Problem problem = context.Problem;
        SolveMethod method = context.Options.Method;
        if (method != SolveMethod.Interior && ReducedProblem.TryCreate(context) is var reduced
            && (reduced is not null || SuitsDenseMatrices(problem, method)))
        {
            return new FitMethod(context, reduced);
        }

        if (method != SolveMethod.LevenbergMarquardt && problem is CompiledProblem compiled)
            return new SparseFit(context, compiled);
        throw new NotSupportedException(method == SolveMethod.Interior
            ? "The method interior takes no ~ relations from delegates. Use auto or lm, or give the sum of squares as an objective."
            : $"A fit by lm takes at most {SqpSolver.MostUnknowns} unknowns beside those that its equations determine, one each; "
                + $"this one has {problem.UnknownCount} unknowns and {problem.EquationCount} equations. "
                + (problem is CompiledProblem ? "Use auto or interior." : "Give the sum of squares as an objective."));
    }

    public Outcome Run(Span<double> x)
    {
        _context.Stage = StageLabels.LevenbergMarquardt;
        JudgedPoint best = _reduced is null ? Minimise(x) : MinimiseReduced(_reduced, x);
        if (_reduced is null)
            best.End.Point.CopyTo(x);
        if (!best.Outcome.IsSuccess)
            return IsNoBetterThanConstant(best.End) ? best.Outcome with { Remark = ConstantRemark } : best.Outcome;
        return JudgeConstraints(x) is { IsSuccess: false } refusal ? refusal : best.Outcome;
    }

    public FitStatistics Describe(double[] point)
    {
        SqpSolver solver = _fit.Solver;
        solver.Start(_reduced?.Enter(point) ?? point);
        solver.Linear.MoveTo(solver.Point, solver.Residuals);
        return FitSummary.Of(_problem, point, _fit, _reduced, point.AsSpan().SequenceEqual(_answer) ? _rivals : []);
    }

    private static bool SuitsDenseMatrices(Problem problem, SolveMethod method)
    {
        if (problem.UnknownCount <= MostLimitedUnknowns || method != SolveMethod.Auto || problem is not CompiledProblem)
            return problem.UnknownCount <= SqpSolver.MostUnknowns;
        int bounded = problem.Lower.Zip(problem.Upper).Count(ends => double.IsFinite(ends.First) || double.IsFinite(ends.Second));
        return problem.UnknownCount <= SqpSolver.MostUnknowns && problem.InequalityCount + bounded <= MostLimits;
    }

    private bool IsNoBetterThanConstant(FitPoint end) => end.IsFeasible && !_context.ShouldStop
        && Baseline.Of(_problem).IsAsGood(
            2 * end.Objective, _problem.FitCount, freedom: _problem.FitCount + _problem.EquationCount - _problem.UnknownCount);

    private JudgedPoint Minimise(ReadOnlySpan<double> x)
    {
        if (_context.Options.Method != SolveMethod.Auto)
            return new MinimumTest(_fit).Judge(_fit.Descend(_reduced is null ? x : _reduced.Enter(x)));
        var search = new FitSearch(_context, _fit, _reduced, x.ToArray());
        JudgedPoint best = search.Run();
        _answer = best.End.Point;
        _rivals = search.Rivals;
        return best;
    }

    private JudgedPoint MinimiseReduced(ReducedProblem reduced, Span<double> x)
    {
        _fit.Context.Begin();
        for (int k = 0; k < reduced.Free.Length; k++)
            _fit.Context.Scale[k] = _context.Scale[reduced.Free[k]];
        reduced.ReadBoundsAndStart();
        JudgedPoint best = Minimise(x);
        reduced.Counts = default;
        _context.Absorb(_fit.Context);
        return reduced.Leave(best.End.Point, x) ? best : best with { Outcome = new Outcome(StopReason.Infeasible) };
    }

    // The equations and inequalities must pass the same test as in any other solve.
    private Outcome? JudgeConstraints(Span<double> x)
    {
        if (_problem.FitCount == _problem.RelationCount || _problem is not CompiledProblem compiled)
            return null;
        _constraints ??= new RowSubset(_context, compiled, row => _problem.Kinds[row] != RelationKind.Fit);
        _constraints.Refresh();
        _context.Scale.CopyTo(_constraints.Context.Scale, 0);
        return (_constraintTest ??= new SuccessTest(_constraints.Context)).Judge(x);
    }
}
