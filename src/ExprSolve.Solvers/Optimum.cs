using ExprSolve.Binding;
using ExprSolve.Solvers.Problems;

namespace ExprSolve.Solvers;

/// <summary>What holds a local optimum in its place, and at what price. Immutable, and safe to share between threads.</summary>
public sealed class Optimum
{
    internal Optimum(Problem problem, Optimized found)
    {
        BoundModel? model = (problem as CompiledProblem)?.System.Bound;
        double sense = problem.ObjectiveSense;
        double[] multipliers = new double[problem.RelationCount];
        var byLabel = new OrderedDictionary<string, double>();
        for (int row = 0; row < multipliers.Length; row++)
        {
            if (row == problem.ObjectiveRow)
                continue;

            // The optimum changes by λ when the residual does by one, and the right side enters that negated, except for ≥ and >.
            bool isReversed = problem.Kinds[row] is RelationKind.GreaterOrEqual or RelationKind.Greater;
            multipliers[row] = sense * (isReversed ? 1 : -1) * found.Multipliers[row] + 0.0;
            if (model?.Labels.Label(row) is { } label)
                byLabel[label] = byLabel.GetValueOrDefault(label) + multipliers[row];
        }

        Multipliers = multipliers.AsReadOnly();
        MultipliersByLabel = byLabel.AsReadOnly<string, double>();
        ActiveRelations = [.. Enumerable.Range(0, multipliers.Length).Where(row => found.IsActive[row])];
        AtBounds = [.. Enumerable.Range(0, problem.UnknownCount)
            .Where(j => found.Point[j] == problem.Lower[j] || found.Point[j] == problem.Upper[j])];
        HasTies = found.HasTies;
        HasDependentRelations = found.HasDependentRelations;
        BetterObjective = sense * found.BetterObjective;
    }

    /// <summary>
    /// For each relation, the derivative of the optimal objective by its right side; 0 for one that is not active, and for the objective's
    /// own row. Where the active relations depend on one another, this is one choice of many, or NaN if there is no such derivative.
    /// </summary>
    public IReadOnlyList<double> Multipliers { get; }

    /// <summary>The same for the relations that have labels. Those that share a label, as the links of a chain do, are added up.</summary>
    public IReadOnlyDictionary<string, double> MultipliersByLabel { get; }

    /// <summary>The rows of the equations, and of the inequalities that hold with equality, in ascending order.</summary>
    public IReadOnlyList<int> ActiveRelations { get; }

    /// <summary>The indices of the unknowns that lie on a declared bound, in ascending order.</summary>
    public IReadOnlyList<int> AtBounds { get; }

    /// <summary>Whether other points nearby were found to be as good, as along a level valley.</summary>
    public bool HasTies { get; }

    /// <summary>
    /// Whether the active relations and bounds were found to depend on one another. The multipliers are then one choice of many, and need
    /// not be derivatives.
    /// </summary>
    public bool HasDependentRelations { get; }

    /// <summary>The objective at a better feasible point that is no optimum, if the search met one.</summary>
    public double? BetterObjective { get; }
}
