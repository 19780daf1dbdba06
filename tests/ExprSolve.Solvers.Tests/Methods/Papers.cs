using ExprSolve.Testing;

namespace ExprSolve.Solvers.Tests.Methods;

/// <summary>Runs the models of examples/papers.</summary>
internal static class Papers
{
    public static Model Load(string name) => Model.Load(Repository.PathOf($"examples/papers/{name}.nle"));

    public static Model Load(string name, string parameter, int size) =>
        Load(name).WithParameters(new Dictionary<string, double> { [parameter] = size });

    public static (SolveResult Result, List<IterationRecord> Trace) Run(Model model, SolverOptions options, params double[] start)
    {
        var trace = new List<IterationRecord>();
        var solver = new Solver(model, options with { Trace = trace.Add, Proof = ProofEffort.Never });
        for (int j = 0; j < start.Length; j++)
            solver.SetStart(j, start[j]);
        return (solver.Solve(), trace);
    }

    public static double Quantity(this IterationRecord record, string name) =>
        record.Quantities.Single(quantity => quantity.Name == name).Value;
}
