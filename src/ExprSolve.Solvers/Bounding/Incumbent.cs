using ExprSolve.Intervals;

namespace ExprSolve.Solvers.Bounding;

/// <summary>What a round of the search knows of the best point so far. Only the cutoff enters the claim; the rest are hints.</summary>
/// <param name="Cutoff">Points with a higher objective are of no interest.</param>
/// <param name="Point">The best point, or null.</param>
/// <param name="Weights">For each row of the tape, its weight in the Lagrangian. That of an inequality is not negative.</param>
internal sealed record Incumbent(double Cutoff, double[]? Point, double[] Weights)
{
    // A multiplier is known to about this many bits. Without the rest a simple one is exact, and a linear term can cancel at infinity.
    private const int SureBits = 42;

    /// <param name="tape">That of an <see cref="Epigraph"/>.</param>
    /// <param name="cutoff">The cutoff.</param>
    /// <param name="point">The best point, or null.</param>
    /// <param name="multipliers">By the model's rows; empty if there are none.</param>
    public static Incumbent Of(IntervalTape tape, double cutoff, double[]? point, ReadOnlySpan<double> multipliers)
    {
        double[] weights = new double[tape.Rows.Length];
        for (int row = 0; row < weights.Length && !multipliers.IsEmpty; row++)
        {
            // A limit on one unknown is part of each box already.
            IntervalRow relation = tape.Rows[row];
            double multiplier = relation.Relation < 0 || relation.Step < tape.UnknownCount ? 0 : multipliers[relation.Relation];
            if (double.IsNormal(multiplier) && (relation.IsEquation || multiplier > 0))
                weights[row] = Shortened(multiplier);
        }

        weights[^1] = 1;
        return new Incumbent(cutoff, point, weights);
    }

    private static double Shortened(double value)
    {
        int shift = SureBits - Math.ILogB(value);
        return Math.ScaleB(Math.Round(Math.ScaleB(value, shift)), -shift);
    }
}
