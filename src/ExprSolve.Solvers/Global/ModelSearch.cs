using ExprSolve.Solvers.Problems;
using ExprSolve.Solvers.Structure;
using ExprSolve.Solvers.Verification;

namespace ExprSolve.Solvers.Global;

/// <summary>
/// All that <c>auto</c> does after its first run has failed: it narrows the bounds, solves the model block by block, then as a whole,
/// and if that fails too, refines the closest point.
/// </summary>
internal sealed class ModelSearch
{
    private readonly SolveContext _outer, _context;

    public ModelSearch(SolveContext outer)
    {
        // The search narrows the bounds, so it gets a problem of its own.
        _outer = outer;
        _context = new SolveContext(outer.Problem.Fork(), outer);
        if (_context.Problem is CompiledProblem compiled)
        {
            compiled.Evaluator.MaxThreads = outer.Options.MaxThreads;
            Domains.Tighten(compiled);
            Boxes.TightenBounds(_context);
        }
    }

    public bool Run(Span<double> x)
    {
        double[] point = x.ToArray();
        bool isSolved = Search(point);
        _outer.Absorb(_context);
        if (isSolved)
        {
            point.CopyTo(x);
            (_outer.Stage, _outer.IsRootRegular) = (_context.Stage, _context.IsRootRegular);
            return true;
        }

        _outer.Stage = MethodTable.NameOf(SolveMethod.Auto);
        _outer.IsProvedEmpty = _context.IsProvedEmpty;
        if (double.IsFinite(_context.BestNorm))
        {
            _outer.ForgetBest();
            _outer.Offer(_context.Best);
        }

        return false;
    }

    /// <summary>The work allowed: about half a second for a small model, and more for a larger one, whose iterations cost more.</summary>
    private double Budget()
    {
        int n = _context.Problem.UnknownCount;
        double small = Math.Min(5e8, 1e8 * (n + 1)), perIteration = _outer.Work / (_outer.Iterations + 1);
        double large = Math.Clamp(1e8 * (n - 20), 0, 5e9) + 500 * perIteration;
        return _context.Options.Effort * (small + large);
    }

    private bool Search(double[] point)
    {
        Boxes? boxes = Boxes.For(_context);
        _context.IsProvedEmpty = boxes?.ProvesEmpty(work: 0) == true;
        if (point.Length == 0 || _context.Problem.RelationCount == 0 || _context.ShouldStop)
            return false;
        var chain = new Chain(_context, isWanted: _ => !_context.IsProvedEmpty) { Boxes = boxes };
        if (double.IsFinite(_outer.BestNorm))
            _context.Offer(_outer.Best);

        // With no solution to find, a short search is still needed for the closest point.
        double budget = _context.IsProvedEmpty ? Math.Min(Budget(), 1e7) : Budget();
        return TryBlocks(chain.Start, point, 0.4 * budget) || chain.Run(point, budget - _context.Work) || chain.RefineClosest(point);
    }

    private bool TryBlocks(ReadOnlySpan<double> start, double[] point, double budget)
    {
        if (_context.Problem is not CompiledProblem problem || _context.ShouldStop)
            return false;
        var order = new BlockOrder(problem.JacobianPattern, new Matching(problem.JacobianPattern, problem.Kinds));

        // Compiling a large block anew costs more than the few unknowns outside it would save.
        if (order.Count < 2 || order.LargestBlock > Math.Max(2000, point.Length / 2) || _context.ShouldStop)
            return false;

        _context.Stage = Stages.Blocks;
        start.CopyTo(point);
        if (new BlockSearch(_context, order, point).Run(budget) && !_context.IsProvedEmpty
            && _context.Test.Accept(point, SuccessTest.WideGate))
            return true;
        _context.Offer(point);
        return false;
    }
}
