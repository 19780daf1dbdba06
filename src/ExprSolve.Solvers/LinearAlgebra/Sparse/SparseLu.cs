using System.Diagnostics;

namespace ExprSolve.Solvers.LinearAlgebra.Sparse;

/// <summary>
/// General sparse LU. The first matrix decides which row pivots for which column; the plan for that pairing serves every later matrix,
/// until so many of its pivots are too small that pairing afresh is cheaper.
/// </summary>
internal sealed class SparseLu(SparsityPattern pattern) : LinearSolver
{
    private const double Threshold = 0.01;

    // The last resort, where stable pivots would fill the matrix. Iterative refinement wins the lost digits back.
    private const double LooseThreshold = 1e-12;
    private const int Refinements = 3;

    private readonly WeightedMatching matching = new(pattern);
    private readonly double[] columnScales = new double[pattern.RowCount];
    private readonly double[] rowScales = new double[pattern.RowCount];
    private MultifrontalLu? lu;
    private bool isPaired;
    private bool isLoose;
    private double[] looseValues = [];
    private double[] rightSide = [];
    private double[] correction = [];

    public override double FactorWork => lu is null ? 0 : lu.Plan.Work + 2 * SolveWork;

    public override double SolveWork => lu is null ? 0 : 2.0 * lu.Plan.TriangleLength + pattern.RowCount;

    public override void Forget() => isPaired = false;

    public override bool Factor(ReadOnlySpan<double> values)
    {
        isLoose = false;
        var outcome = isPaired ? Attempt(values, Threshold) : FactorOutcome.TooManyDelays;
        if (outcome == FactorOutcome.TooManyDelays)
            outcome = Pair(values) ? Attempt(values, Threshold) : FactorOutcome.Singular;
        if (outcome == FactorOutcome.TooManyDelays)
        {
            isLoose = true;
            if (looseValues.Length == 0)
                (looseValues, rightSide, correction) = (new double[pattern.Count], new double[pattern.RowCount], new double[pattern.RowCount]);
            values[..pattern.Count].CopyTo(looseValues);
            outcome = Attempt(values, LooseThreshold);
        }
        return outcome == FactorOutcome.Factored;
    }

    public override void Solve(Span<double> b) => Solve(b[..pattern.RowCount], transposed: false);

    public override void SolveTransposed(Span<double> b) => Solve(b[..pattern.RowCount], transposed: true);

    private bool Pair(ReadOnlySpan<double> values)
    {
        if (!matching.Match(values))
            return false;
        if (lu is null || !matching.RowOf.SequenceEqual(lu.Plan.RowOf))
        {
            // The old factors may go before the new ones take their room.
            (lu, isPaired) = (null, false);
            lu = new MultifrontalLu(new FrontalPlan(pattern, matching.RowOf));
        }
        for (int column = 0; column < columnScales.Length; column++)
            columnScales[column] = matching.ColumnScale(column);
        return isPaired = true;
    }

    private FactorOutcome Attempt(ReadOnlySpan<double> values, double threshold)
    {
        Debug.Assert(lu is not null, "Pairing comes first.");
        int[] starts = pattern.RowStartArray, columns = pattern.ColumnArray, slots = lu.Plan.Slots;
        double[] elements = lu.Elements, units = columnScales;
        for (int row = 0; row < rowScales.Length; row++)
        {
            int start = starts[row], end = starts[row + 1];
            double sum = 0;
            for (int entry = start; entry < end; entry++)
                sum += Math.Abs(values[entry]) * units[columns[entry]];
            if (!(sum > 0))
                return FactorOutcome.Singular;

            // Rows compete for a pivot at a common size. The reciprocal of the sum's leading power of two scales without rounding.
            long exponent = Math.Clamp(BitConverter.DoubleToInt64Bits(sum) >> 52, 1, 2045);
            double scale = rowScales[row] = BitConverter.Int64BitsToDouble((2046 - exponent) << 52);
            for (int entry = start; entry < end; entry++)
                elements[slots[entry]] = scale * values[entry];
        }
        return lu.Factor(threshold);
    }

    private void Solve(Span<double> b, bool transposed)
    {
        if (isLoose)
            b.CopyTo(rightSide);
        Substitute(b, transposed);
        for (int pass = 0; isLoose && pass < Refinements; pass++)
        {
            rightSide.CopyTo(correction, 0);
            if (transposed)
                SparseProducts.AddTransposed(pattern, looseValues, -1, b, correction);
            else
                SparseProducts.Add(pattern, looseValues, -1, b, correction);
            Substitute(correction, transposed);
            Vectors.AddScaled(1, correction, b);
        }
    }

    private void Substitute(Span<double> b, bool transposed)
    {
        Debug.Assert(lu is not null, "A factorisation comes first.");
        if (!transposed)
            Vectors.Multiply(rowScales, b);
        lu.Solve(b, transposed);
        if (transposed)
            Vectors.Multiply(rowScales, b);
    }
}
