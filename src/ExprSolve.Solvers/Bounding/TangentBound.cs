using ExprSolve.Intervals;
using ExprSolve.Numerics;

namespace ExprSolve.Solvers.Bounding;

/// <summary>
/// The Lagrangian of a convex model is convex, so it lies above its tangent plane, and it is at most the objective at each feasible point.
/// At a smooth optimum that plane is level but for rounding, so it settles a finite box of any size with one gradient.
/// </summary>
internal static class TangentBound
{
    /// <summary>A lower bound on the objective in a box on which <see cref="Convexity"/> is proved; −∞ if there is none.</summary>
    public static double Of(Epigraph model, Interval[] box, double[] point, double[] weights)
    {
        IntervalTape tape = model.System.AsWritten;
        SparsityPattern pattern = tape.Cones.Pattern;
        double[] centre = [.. point.Select((value, j) => box[j].Clamp(value)), 0];

        // The slopes on a box with some room enclose the derivative in every direction from its centre, even on a kink.
        var evaluator = new BoxEvaluator(tape);
        evaluator.Evaluate([.. centre[..^1].Select((value, j) => ((Interval)value).Widened(Rounding.Underflow) & box[j]), 0]);
        var slopes = new Interval[pattern.Count];
        evaluator.Slopes(evaluator.Ranges, tape.Rows.Length, slopes);

        Interval plane = 0;
        var gradient = new Interval[centre.Length];
        Dictionary<int, double> weightOf = ByRelation(model.Tape, weights);
        for (int row = 0; row < tape.Rows.Length; row++)
        {
            double weight = row == tape.Rows.Length - 1 ? 1 : weightOf.GetValueOrDefault(tape.Rows[row].Relation);
            if (weight == 0 || (weight < 0 && !tape.Rows[row].IsEquation))
                continue;
            plane += weight * evaluator.Residual(row);
            for (int entry = pattern.RowStartArray[row]; entry < pattern.RowStartArray[row + 1]; entry++)
                gradient[pattern.ColumnArray[entry]] += weight * (slopes[entry].IsEmpty ? Interval.Entire : slopes[entry]);
        }

        for (int j = 0; j < model.Level; j++)
            plane += gradient[j] * (box[j] - centre[j]);
        return double.IsFinite(plane.Lo) ? plane.Lo : double.NegativeInfinity;
    }

    // The weights belong to the tape of the search, which may have further rows.
    private static Dictionary<int, double> ByRelation(IntervalTape tape, double[] weights) => Enumerable.Range(0, weights.Length)
        .Where(row => tape.Rows[row].Relation >= 0)
        .DistinctBy(row => tape.Rows[row].Relation)
        .ToDictionary(row => tape.Rows[row].Relation, row => weights[row]);
}
