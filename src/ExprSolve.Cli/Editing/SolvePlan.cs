using ExprSolve.Binding;
using ExprSolve.Solvers;

namespace ExprSolve.Cli.Editing;

/// <summary>How each state of a model is solved. A host that shows the whole answer gives its own, so that one solve serves both.</summary>
/// <param name="Pause">How long the text must rest first.</param>
/// <param name="TimeLimit">How long the search may take.</param>
/// <param name="Options">The solver's other options.</param>
/// <param name="ShownLets">Chooses the lets whose values are wanted.</param>
internal sealed record SolvePlan(TimeSpan Pause, TimeSpan TimeLimit, SolverOptions Options, Func<BoundModel, IEnumerable<string>> ShownLets)
{
    /// <summary>Little enough to go unnoticed beside an editor.</summary>
    public static SolvePlan ForHints => new(
        EditorLimits.Pause,
        EditorLimits.SolveTime,
        new SolverOptions { MaxThreads = 1, Proof = ProofEffort.Never },
        model => model.LetNames.BaseNames);

    public SolveResult Solve(Model model, CancellationToken cancellation) =>
        new Solver(model, Options with { TimeLimit = TimeLimit, Show = [.. ShownLets(model.Bound)] }).Solve(cancellation);
}
