using ExprSolve.Numerics;
using static ExprSolve.Numerics.Rounding;

namespace ExprSolve.Intervals;

/// <summary>
/// The polytope with one row for each relation, in which each step is Σ factor·operand + centre + radius·t. A column is an unknown, or
/// the linearisation error of a step that several rows share, so that combining rows can cancel it. For one thread.
/// </summary>
internal sealed class Relaxation(IntervalTape tape) : Polytope(tape, tape.Rows.Length, tape.Cones.Size)
{
    // A product that underflows is off by less than the least normal double, 2.3e-308, which no relative error covers.
    private const double ProductUnderflow = 1e-305;

    private readonly IntervalTape _tape = tape;
    private readonly double[] _factors = (double[])tape.Factors.Clone();
    private readonly double[] _adjoints = new double[tape.Steps.Length];
    private readonly double[] _magnitudes = new double[tape.Steps.Length];
    private readonly int[] _columnOf = new int[tape.Steps.Length];
    private readonly int[] _stamps = new int[tape.Steps.Length];
    private int _stamp;

    public override bool Build(Interval[] ranges, ReadOnlySpan<int> rows)
    {
        (RowCount, ColumnCount, EntryCount) = (0, 0, 0);
        _stamp++;
        foreach (int row in rows)
        {
            foreach (int unknown in _tape.Cones.Pattern.ColumnsOf(row))
                Prepare(unknown, ranges);
            foreach (int step in _tape.Cones[row])
                Prepare(step, ranges);
            if (!AddRow(row))
                return false;
        }

        return true;
    }

    private void Prepare(int s, Interval[] ranges)
    {
        if (_stamps[s] == _stamp)
            return;
        ref IntervalStep step = ref _tape.Steps[s];
        Interval rest = step.Kind switch
        {
            StepType.Unknown => ranges[s],
            StepType.Sum => step.Constant,
            _ => Linearizer.Linearize(_tape, s, ranges, _factors.AsSpan(step.First, step.End - step.First)),
        };
        Work += step.Kind == StepType.Rule ? 250 : 25;
        (_stamps[s], _columnOf[s]) = (_stamp, -1);
        _magnitudes[s] = ranges[s].IsEmpty ? double.PositiveInfinity : ranges[s].Magnitude;
        (Centres[s], Radii[s]) = rest.IsEmpty ? (0, double.PositiveInfinity) : (rest.Middle, rest.Reach(rest.Middle));
    }

    // A reverse sweep. At every moment the row's step equals Σ adjoint·step + Σ entry·t + constant, give or take the doubt.
    private bool AddRow(int row)
    {
        (double[] adjoints, int[] operands, int[] cone) = (_adjoints, _tape.Operands, _tape.Cones[row]);
        var sum = new RowSum();
        int top = _tape.Rows[row].Step, firstEntry = EntryCount;
        adjoints[top] = 1;
        for (int k = cone.Length - 1; k >= 0; k--)
        {
            int s = cone[k];
            double weight = adjoints[s];
            if (weight == 0)
                continue;
            ref IntervalStep step = ref _tape.Steps[s];
            for (int edge = step.First; edge < step.End; edge++)
            {
                if (_factors[edge] == 0)
                    continue;
                double part = weight * _factors[edge], total = adjoints[operands[edge]] += part;
                double error = Math.Abs(part) * (step.Margin + Ulp) + Math.Abs(total) * Ulp + ProductUnderflow;
                sum.Doubt += error * _magnitudes[operands[edge]];
            }

            Settle(s, step.Kind != StepType.Sum && _tape.Cones.RowsUsing[s] > 1, ref sum);
        }

        foreach (int unknown in _tape.Cones.Pattern.ColumnsOf(row))
            Settle(unknown, isColumn: true, ref sum);
        Work += 4 * (cone.Length + _tape.Cones.Pattern.ColumnsOf(row).Length);
        return Close(_tape.Rows[row].Allowed, sum, firstEntry, cone.Length + EntryCount - firstEntry);
    }

    private void Settle(int s, bool isColumn, ref RowSum sum)
    {
        double weight = _adjoints[s];
        if (weight == 0)
            return;
        _adjoints[s] = 0;
        double part = weight * Centres[s], entry = weight * Radii[s];
        sum.Constant += part;
        sum.Doubt += (Math.Abs(part) + Math.Abs(sum.Constant) + Math.Abs(entry)) * Ulp + Underflow;
        if (!isColumn || !(Math.Abs(entry) > 0))
        {
            sum.Doubt += Math.Abs(entry);
            return;
        }

        if (_columnOf[s] < 0)
            StepOfColumn[_columnOf[s] = ColumnCount++] = s;
        (Columns[EntryCount], Values[EntryCount++]) = (_columnOf[s], entry);
        sum.Norm += Math.Abs(entry);
    }

    private bool Close(Interval allowed, RowSum sum, int firstEntry, int terms)
    {
        double growth = 1 + (_tape.Operands.Length + 4 * terms) * Ulp, norm = sum.Norm * growth;
        Interval bounds = double.IsFinite(sum.Constant + sum.Doubt + norm)
            ? (allowed - sum.Constant).Widened(sum.Doubt * growth)
            : Interval.Entire;
        return EndRow(bounds, norm, firstEntry);
    }

    private struct RowSum
    {
        public double Constant;
        public double Doubt;
        public double Norm;
    }
}
