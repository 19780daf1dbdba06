using ExprSolve.Intervals;
using ExprSolve.Numerics;

namespace ExprSolve.Solvers.Roots.Contraction;

/// <summary>
/// Ranks unknowns by relative smear: the sum over the relations of the share of each one's variation, slope times width, that an
/// unknown causes. The scale of neither a relation nor an unknown matters. For one thread.
/// </summary>
internal sealed class Smear(Subsystem system)
{
    private const double Huge = 1e150;

    private readonly IntervalTape _tape = system.Regrouped;
    private readonly BoxEvaluator _evaluator = new(system.Regrouped);
    private readonly Interval[] _slopes = new Interval[system.Regrouped.Cones.Pattern.Count];
    private readonly double[] _scores = new double[system.Unknowns.Length];
    private int[] _unknowns = [];

    public long Work => _evaluator.Work;

    /// <summary>Ranks those unknowns of a block that are wider than the resolution.</summary>
    public void Rank(ReadOnlySpan<Interval> box, Block block, double resolution)
    {
        Differentiate(box, block);
        Array.Clear(_scores);
        foreach (int row in block.Rows)
        {
            if (row < _tape.EquationCount || _evaluator.RegularityOf(row) < Regularity.Defined || _evaluator.Residual(row).Hi >= 0)
                AddShares(row, box);
        }

        // An unknown far narrower than the rest waits for them, whatever its slopes. Without any smear, the widest goes first.
        double size = system.Size(box);
        foreach (int j in _unknowns = block.Unknowns)
        {
            double share = system.Size(j, box[j]) / size;
            bool holdsBothSigns = box[j].Lo < 0 && box[j].Hi > 0;
            _scores[j] = holdsBothSigns && share > 0.5 || system.IsWiderThan(resolution, j, box[j])
                ? _scores[j] * (share < 1e-6 ? 1e-9 : 1) + 1e-6 * share
                : -1;
        }
    }

    /// <summary>The relative smear of an unknown of the block last ranked; negative if it is too narrow to split.</summary>
    public double ScoreOf(int unknown) => _scores[unknown];

    /// <summary>The best unknown not yet taken since <see cref="Rank"/>, or −1.</summary>
    public int TakeBest()
    {
        (int best, double top) = (-1, -1);
        foreach (int j in _unknowns)
        {
            if (_scores[j] > top)
                (best, top) = (j, _scores[j]);
        }

        if (best >= 0)
            _scores[best] = -1;
        return best;
    }

    /// <summary>Whether, in each equation of a block, the spread of the slopes causes at most a share of the variation.</summary>
    public bool IsNearlyLinear(ReadOnlySpan<Interval> box, Block block, double share)
    {
        Differentiate(box, block);
        (int[] starts, int[] columns) = (_tape.Cones.Pattern.RowStartArray, _tape.Cones.Pattern.ColumnArray);
        foreach (int row in block.Rows)
        {
            if (row >= _tape.EquationCount)
                continue;
            double spread = 0, variation = 0;
            for (int entry = starts[row]; entry < starts[row + 1]; entry++)
            {
                spread += _slopes[entry].Width * box[columns[entry]].Width;
                variation += _slopes[entry].Magnitude * box[columns[entry]].Width;
            }

            if (!double.IsFinite(variation) || !(spread <= share * variation))
                return false;
        }

        return true;
    }

    // Row by row, a step that rows share is evaluated for each. That pays only while the block is the lesser part of the tape.
    private void Differentiate(ReadOnlySpan<Interval> box, Block block)
    {
        if (2 * block.Rows.Length > _tape.Rows.Length)
        {
            _evaluator.Evaluate(box);
            _evaluator.Slopes(_evaluator.Ranges, _tape.Rows.Length, _slopes);
            return;
        }

        foreach (int row in block.Rows)
            _evaluator.Differentiate(row, box, _slopes);
    }

    // The spread of a slope counts for more than its size, since the relaxation already sees the linear part.
    private static double Variation(Interval slope, Interval range) =>
        (slope.Magnitude < Huge ? slope.Width + 0.3 * slope.Magnitude : Huge) * (range.Width < Huge ? range.Width : Huge);

    private void AddShares(int row, ReadOnlySpan<Interval> box)
    {
        (int[] starts, int[] columns) = (_tape.Cones.Pattern.RowStartArray, _tape.Cones.Pattern.ColumnArray);
        double total = 0;
        for (int entry = starts[row]; entry < starts[row + 1]; entry++)
            total += Variation(_slopes[entry], box[columns[entry]]);
        for (int entry = starts[row]; entry < starts[row + 1] && total > 0; entry++)
            _scores[columns[entry]] += Variation(_slopes[entry], box[columns[entry]]) / total;
    }
}
