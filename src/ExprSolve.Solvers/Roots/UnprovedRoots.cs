using ExprSolve.Binding;
using ExprSolve.Numerics;
using ExprSolve.Solvers.Problems;
using ExprSolve.Solvers.Verification;

namespace ExprSolve.Solvers.Roots;

/// <summary>
/// Puts the points of one subsystem that have no proof to the success test. That intervals cannot exclude a point is no evidence for it:
/// where a part overflows, they exclude nothing.
/// </summary>
internal sealed class UnprovedRoots
{
    // The test polishes a point. It is still the same root if it ends within this share of an unknown's scale from the box.
    private const double Overhang = 1e-9;

    private readonly Subsystem _system;
    private readonly SolveContext _context;
    private readonly SuccessTest _test;

    public UnprovedRoots(BoundModel model, Subsystem system)
    {
        _system = system;
        var whole = new CompiledProblem(new CompiledSystem(model));
        CompiledProblem part = SubModel.Of(whole, system.Rows, system.Unknowns, new double[whole.UnknownCount]);
        _context = new SolveContext(part, new SolverOptions { MaxThreads = 1 });
        _test = new SuccessTest(_context);
    }

    /// <summary>Whether a point is a solution, and stands for one in its box.</summary>
    public bool Passes(double[] point, Interval[] box)
    {
        double[] x = [.. point];
        _context.Problem.Clamp(x);
        _context.Begin();
        for (int j = 0; j < x.Length; j++)
            _context.Scale[j] = _system.Scale(j, x[j]);
        return _test.Judge(x).IsSuccess
            && Enumerable.Range(0, x.Length).All(j => box[j].Widened(Overhang * _context.Scale[j]).Contains(x[j]));
    }
}
