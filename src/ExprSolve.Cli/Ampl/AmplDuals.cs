using ExprSolve.Formats.Nl;
using ExprSolve.Solvers;

namespace ExprSolve.Cli.Ampl;

/// <summary>The derivative of the optimum by one bound of a variable.</summary>
internal readonly record struct BoundDual(int Variable, bool IsUpper, double Value);

/// <summary>
/// Dual values in AMPL's sign: the derivative of the optimum by a constraint's side or by a bound, whether it is a minimum or a maximum.
/// </summary>
internal static class AmplDuals
{
    // At a smooth optimum the gradient of the Lagrangian is far smaller than this share of its terms, and at a kink far larger.
    private const double SmoothSlopeShare = 1e-5;

    /// <summary>One for each constraint of the file; null if the optimum has no derivative by some side.</summary>
    public static double[]? OfConstraints(NlLayout layout, Optimum optimum)
    {
        IReadOnlyList<double> multipliers = optimum.Multipliers;
        double[] duals = new double[layout.RowCounts.Length];
        int row = 0;
        for (int k = 0; k < duals.Length; k++)
        {
            // A multiplier is the derivative by a row's right side, and a range's first row is `lower <= body`.
            duals[k] = layout.RowCounts[k] switch
            {
                0 => 0,
                1 => multipliers[row],
                _ => multipliers[row + 1] - multipliers[row],
            };
            row += layout.RowCounts[k];
        }

        return duals.All(double.IsFinite) ? duals : null;
    }

    /// <summary>
    /// The reduced cost ∂f/∂x − Σ multiplier·∂(left − right)/∂x of each variable that a bound holds. Null if those slopes do not describe
    /// the optimum, as on a kink: then some variable has a reduced cost that no bound bears.
    /// </summary>
    public static List<BoundDual>? OfBounds(Model model, IReadOnlyList<double> point, Optimum optimum)
    {
        if (optimum.AtBounds.Count == 0)
            return [];
        Evaluator evaluator = model.Compile().CreateEvaluator();
        double[] lower = new double[point.Count];
        double[] upper = new double[point.Count];
        evaluator.GetBounds(lower, upper);
        (double[] costs, double[] sizes) = ReducedCosts(model, evaluator, point, optimum);
        double sense = model.Bound.Relations[model.Bound.ObjectiveRow].IsMaximum ? -1 : 1;
        double negligible = SmoothSlopeShare * sizes.Max();

        List<BoundDual> duals = [];
        for (int j = 0; j < costs.Length; j++)
        {
            bool pressesUp = sense * costs[j] < 0;
            if (double.IsFinite(costs[j]) && costs[j] != 0 && point[j] == (pressesUp ? upper[j] : lower[j]))
                duals.Add(new BoundDual(j, pressesUp, costs[j]));
            else if (!double.IsFinite(costs[j]) || Math.Abs(costs[j]) > negligible)
                return null;
        }

        return duals;
    }

    /// <returns>The costs, and for each the sum of the sizes of its terms.</returns>
    private static (double[] Costs, double[] Sizes) ReducedCosts(
        Model model, Evaluator evaluator, IReadOnlyList<double> point, Optimum optimum)
    {
        SparsityPattern pattern = evaluator.System.JacobianPattern;
        double[] slopes = new double[pattern.Count];
        evaluator.Jacobian([.. point], slopes);
        double[] costs = new double[point.Count];
        double[] sizes = new double[point.Count];
        for (int row = 0; row < pattern.RowCount; row++)
        {
            // A residual is right − left for >= and >, and the negated objective for a maximum.
            double weight = model.Bound.Relations[row] switch
            {
                { Kind: RelationKind.Objective } objective => objective.IsMaximum ? -1 : 1,
                { Kind: RelationKind.GreaterOrEqual or RelationKind.Greater } => optimum.Multipliers[row],
                _ => -optimum.Multipliers[row],
            };
            for (int entry = pattern.RowStarts[row]; entry < pattern.RowStarts[row + 1] && weight != 0; entry++)
            {
                costs[pattern.Columns[entry]] += weight * slopes[entry];
                sizes[pattern.Columns[entry]] += Math.Abs(weight * slopes[entry]);
            }
        }

        return (costs, sizes);
    }
}
