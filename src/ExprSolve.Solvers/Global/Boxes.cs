using ExprSolve.Solvers.Problems;
using ExprSolve.Solvers.Roots;
using ExprSolve.Solvers.Verification;

namespace ExprSolve.Solvers.Global;

/// <summary>The interval methods as a search uses them: to narrow bounds, to prove that no solution exists, and to find one.</summary>
internal sealed class Boxes
{
    // Propagation over a larger graph cannot be interrupted soon enough.
    private const double LargestGraph = 1e5;

    private readonly SolveContext _context;
    private readonly IntervalSolver _solver;

    private Boxes(SolveContext context, IntervalSolver solver) => (_context, _solver) = (context, solver);

    /// <summary>Null where intervals do not apply, as when the user's tolerance admits points that are not exact solutions.</summary>
    /// <param name="context">That of a whole model, whose declared bounds are searched.</param>
    /// <param name="rows">The relations to heed; by default, all.</param>
    public static Boxes? For(SolveContext context, int[]? rows = null) =>
        context is { Problem: CompiledProblem { OperationCount: < LargestGraph } problem, Options.Tolerance: null, Clock.IsOver: false }
        && IntervalSolver.TryCreate(problem.System.Bound, problem.Evaluator, rows) is { } solver
            ? new Boxes(context, solver)
            : null;

    /// <summary>Turns each inequality in one unknown, of whatever form, into bounds.</summary>
    public static void TightenBounds(SolveContext context)
    {
        Problem problem = context.Problem;
        var rows = new List<int>();
        for (int row = 0; row < problem.RelationCount; row++)
        {
            if (problem.IsInequality(row) && problem.JacobianPattern.ColumnsOf(row).Length == 1)
                rows.Add(row);
        }

        double[] lower = new double[problem.UnknownCount], upper = new double[problem.UnknownCount];
        if (rows.Count == 0 || For(context, [.. rows])?._solver.Contract(lower, upper) != true)
            return;
        for (int j = 0; j < lower.Length; j++)
        {
            (double from, double to) = (Math.Max(problem.Lower[j], lower[j]), Math.Min(problem.Upper[j], upper[j]));
            if (Starts.HasRoom(from, to))
                (problem.Lower[j], problem.Upper[j]) = (from, to);
        }
    }

    /// <summary>By propagation, and then by a search of at most the given work.</summary>
    public bool ProvesEmpty(double work)
    {
        int n = _context.Problem.UnknownCount;
        return !_solver.Contract(new double[n], new double[n])
            || (work > 0 && _solver.Search((long)work, accept: _ => true, () => _context.Clock.IsOver) == BoxSearchOutcome.Empty);
    }

    /// <summary>Looks for a solution, and tells the context if there is none.</summary>
    public bool Search(double[] x, double work)
    {
        _context.Stage = Stages.Boxes;
        BoxSearchOutcome outcome = _solver.Search((long)work, point => Accept(point, x), ShouldStop);
        _context.Work += work;
        _context.IsProvedEmpty |= outcome == BoxSearchOutcome.Empty;
        return outcome == BoxSearchOutcome.Accepted;
    }

    private bool Accept(double[] point, double[] x)
    {
        point.CopyTo(x, 0);
        _context.Problem.Clamp(x);
        return _context.Test.Accept(x, SuccessTest.WideGate);
    }

    private bool ShouldStop()
    {
        _context.ReportProgress();
        return _context.ShouldStop;
    }
}
