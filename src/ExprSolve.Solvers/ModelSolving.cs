using ExprSolve.Solvers;

namespace ExprSolve;

/// <summary>Solves or checks a model in one call. Both are safe to call from several threads.</summary>
public static class ModelSolving
{
    /// <summary>Finds one solution. To solve the same model again with other params or starts, keep a <see cref="Solver"/>.</summary>
    /// <exception cref="NotSupportedException">The model lies outside the class of the chosen method.</exception>
    public static SolveResult Solve(this Model model, SolverOptions? options = null, CancellationToken cancellationToken = default) =>
        new Solver(model, options).Solve(cancellationToken);

    /// <summary>Reports the model's sizes and blocks, missing and surplus equations, and trouble at its start. It solves nothing.</summary>
    public static CheckResult Check(this Model model, CancellationToken cancellationToken = default) =>
        new Solver(model).Check(cancellationToken);
}
