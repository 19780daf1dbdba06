using ExprSolve.Differentiation;
using ExprSolve.Graph;

namespace ExprSolve.Solvers.Exporting;

/// <summary>The Hessian's two functions, and its number of entries.</summary>
internal sealed record HessianPlan(Procedure[] Procedures, int Count)
{
    // Most users want only solve, so a Hessian may not dwarf the rest of their file. A dense one of 400 unknowns, which takes a megabyte
    // or two, is always within the first number of nodes, and a sparse one within the second times those of the Jacobian.
    private const int NodesInAnyFile = 200_000;
    private const int NodesForEachOther = 32;

    /// <summary>Null if it is too large. It has a graph of its own, whose limit ends the attempt.</summary>
    /// <param name="system">The model.</param>
    /// <param name="otherNodes">The size of the graph that holds the residuals and the Jacobian.</param>
    /// <param name="cancellation">Checked before each function.</param>
    public static HessianPlan? Of(CompiledSystem system, int otherNodes, CancellationToken cancellation)
    {
        long wanted = system.Bound.ObjectiveRow >= 0 ? long.MaxValue : NodesInAnyFile + (long)NodesForEachOther * otherNodes;
        try
        {
            var model = new PortableModel(system, [], (int)Math.Min(wanted, system.Options.LargestDerivative), isForHessian: true);
            int[] weights = [.. model.Residuals.Select((_, row) => model.Graph.Input(Op.Weight, row))];
            SparseEntry[] entries = Symbolic.Hessian(model.Graph, model.Residuals, weights);
            var factory = new ProcedureFactory(model, cancellation);
            return new HessianPlan([factory.Hessian(entries), factory.HessianPattern(entries)], entries.Length);
        }
        catch (GraphLimitException)
        {
            return null;
        }
    }
}
