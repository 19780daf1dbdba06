using ExprSolve.Solvers.LinearAlgebra;
using ExprSolve.Solvers.Problems;

namespace ExprSolve.Solvers.Steps;

/// <summary>
/// The residuals F and the Jacobian J at a point, with the LU factors of the equations' part of J. Every Newton iteration is built on
/// it. The three are renewed separately, so that a method can step on factors that are a little out of date.
/// </summary>
internal sealed class NewtonSystem(SolveContext context)
{
    private readonly Problem _problem = context.Problem;

    /// <summary>One for each relation, inequalities included.</summary>
    public double[] Residuals { get; } = new double[context.Problem.RelationCount];

    /// <summary>Left as the allocator gives it, since every evaluation writes all of it.</summary>
    public double[] Jacobian { get; } = GC.AllocateUninitializedArray<double>(context.Problem.JacobianPattern.Count);

    public EquationRows Equations => field ??= new EquationRows(_problem);

    /// <summary>Only a square problem has one.</summary>
    public LinearSolver Lu => field ??= LinearSolver.For(Equations.Pattern, context.Threads);

    public bool IsDefined => Equations.AreDefined(Residuals);

    public void Evaluate(ReadOnlySpan<double> x) => _problem.ResidualsAndJacobian(x, Residuals, Jacobian);

    public void EvaluateResiduals(ReadOnlySpan<double> x) => _problem.Residuals(x, Residuals);

    public void EvaluateJacobian(ReadOnlySpan<double> x) => _problem.Jacobian(x, Jacobian);

    /// <summary>Factors J, and charges the work of a whole iteration. False if J is singular or not finite.</summary>
    public bool Factor() => Factor(Equations.Select(Jacobian));

    /// <summary>The same, for another matrix on the pattern of the equations.</summary>
    public bool Factor(ReadOnlySpan<double> matrix)
    {
        bool isFactored = Lu.Factor(matrix);
        context.Work += Costs.Iteration(_problem) + Costs.Of(Lu);
        return isFactored;
    }

    /// <summary>Newton's step −J⁻¹F.</summary>
    public void FindStep(Span<double> step) => Solve(-1, Residuals, step);

    /// <summary>The step that changes the equations' residuals by factor · change, to first order.</summary>
    public void Solve(double factor, ReadOnlySpan<double> change, Span<double> step)
    {
        Equations.Gather(factor, change, step);
        Lu.Solve(step);
    }
}
