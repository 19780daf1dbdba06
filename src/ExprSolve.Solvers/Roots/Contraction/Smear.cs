using ExprSolve.Intervals;

namespace ExprSolve.Solvers.Roots.Contraction;

/// <summary>
/// Ranks unknowns by relative smear: the sum over the relations of the share of each one's variation, |slope|·width, that an unknown
/// causes. The scale of neither a relation nor an unknown matters. For one thread.
/// </summary>
internal sealed class Smear(IntervalTape tape)
{
    private readonly BoxEvaluator _evaluator = new(tape);
    private readonly Interval[] _slopes = new Interval[tape.Cones.Pattern.Count];

    public double[] Scores { get; } = new double[tape.UnknownCount];

    public long Work => _evaluator.Work;

    public void Measure(ReadOnlySpan<Interval> box, ReadOnlySpan<int> rows)
    {
        _evaluator.Evaluate(box);
        _evaluator.Slopes(_evaluator.Ranges, tape.Rows.Length, _slopes);
        Array.Clear(Scores);
        (int[] starts, int[] columns) = (tape.Cones.Pattern.RowStartArray, tape.Cones.Pattern.ColumnArray);
        foreach (int row in rows)
        {
            if (row >= tape.EquationCount && _evaluator.RegularityOf(row) >= Regularity.Defined && _evaluator.Residual(row).Hi < 0)
                continue;
            double total = 0;
            for (int entry = starts[row]; entry < starts[row + 1]; entry++)
                total += Variation(_slopes[entry], box[columns[entry]]);
            for (int entry = starts[row]; entry < starts[row + 1] && total > 0; entry++)
                Scores[columns[entry]] += Variation(_slopes[entry], box[columns[entry]]) / total;
        }
    }

    // Among infinite slopes, the width still decides.
    private static double Variation(Interval slope, Interval range) =>
        (slope.Magnitude < 1e150 ? slope.Magnitude : 1e150) * (range.Width < 1e150 ? range.Width : 1e150);
}
