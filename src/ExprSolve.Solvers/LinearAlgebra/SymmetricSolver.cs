using ExprSolve.Solvers.LinearAlgebra.Sparse;

namespace ExprSolve.Solvers.LinearAlgebra;

/// <summary>
/// Solves symmetric systems, definite or not, whose matrices share one pattern, and counts their eigenvalues by sign. A full matrix is one
/// dense front. No result depends on earlier matrices. A warm call on one thread allocates nothing.
/// </summary>
internal sealed class SymmetricSolver
{
    // Each pass takes the square root of the imbalance that is left.
    private const int EquilibrationPasses = 3;

    // Where delays would fill the matrix, as beside a full row, the threshold falls by this factor until they do not.
    private const double Concession = 1e-4;

    // Delays count as filling it beyond the sum of these: multiplications that nobody notices, a multiple of the planned work, and some
    // for each entry, since the plan of a matrix without fill is next to no work.
    private const double FreeWork = 1e8, DelayFactor = 20, WorkPerEntry = 2000;

    private readonly SparsityPattern _triangle;
    private readonly FrontalPlan _plan;
    private readonly MultifrontalLdl _ldl;
    private readonly double[] _scales;
    private readonly double[] _vector;

    /// <param name="triangle">The lower triangle. Diagonal entries may be missing.</param>
    /// <param name="threads">The most that a large factorisation may use. No result depends on it.</param>
    public SymmetricSolver(SparsityPattern triangle, int threads = 1)
    {
        _triangle = triangle;
        _plan = FrontalPlan.OfSymmetric(triangle);
        _ldl = new MultifrontalLdl(_plan, threads);
        _scales = new double[triangle.RowCount];
        _vector = new double[triangle.RowCount];
    }

    /// <summary>That of the matrix last factored: by Sylvester's law, that of D.</summary>
    public Inertia Inertia => _ldl.Inertia;

    /// <summary>Roughly how many multiplications the last factorisation took.</summary>
    public double FactorWork { get; private set; }

    /// <summary>Roughly how many multiplications a solve with it takes.</summary>
    public double SolveWork => 2.0 * _ldl.Length + 5.0 * _plan.Size;

    /// <summary>Factors the matrix with these values, in the order of the pattern. It may be singular; false if it is not finite.</summary>
    public bool Factor(ReadOnlySpan<double> values, PivotRule rule)
    {
        if (!double.IsFinite(Vectors.MaxNorm(values)))
            return false;
        Equilibrate(values);
        Load(values);
        double allowance = FreeWork + DelayFactor * _plan.Work + WorkPerEntry * values.Length;
        FactorWork = 0;
        while (true)
        {
            FactorOutcome outcome = _ldl.Factor(rule, rule.Threshold > rule.Negligible ? allowance : double.PositiveInfinity);
            FactorWork += _ldl.Work;
            if (outcome != FactorOutcome.TooManyDelays)
                return outcome == FactorOutcome.Factored;
            rule = rule with { Threshold = rule.Threshold * Concession };
        }
    }

    /// <summary>Overwrites b with the x of Ax = b. If A is singular and b lies in its range, x is one of the solutions.</summary>
    public void Solve(Span<double> b)
    {
        int[] positions = _plan.ColumnPositions;
        double[] vector = _vector, scales = _scales;
        for (int i = 0; i < positions.Length; i++)
            vector[positions[i]] = b[i] * scales[i];
        _ldl.Solve(vector);
        for (int i = 0; i < positions.Length; i++)
            b[i] = vector[positions[i]] * scales[i];
    }

    /// <summary>The diagonal of A⁻¹, for about the price of a factorisation. A zero pivot adds nothing to it.</summary>
    public double[] DiagonalOfInverse()
    {
        double[] byPosition = new SelectedInverse(_ldl.Factors, _plan.Size).FindDiagonal();
        return [.. _plan.ColumnPositions.Select((position, i) => byPosition[position] * _scales[i] * _scales[i])];
    }

    /// <summary>Finds S such that the largest element of each row of SAS is near 1 (Ruiz, 2001). Powers of two round nothing.</summary>
    private void Equilibrate(ReadOnlySpan<double> values)
    {
        int[] starts = _triangle.RowStartArray, columns = _triangle.ColumnArray;
        double[] scales = _scales, largest = _vector;
        Array.Fill(scales, 1);
        bool isBalanced = false;
        for (int pass = 0; pass < EquilibrationPasses && !isBalanced; pass++)
        {
            for (int row = 0; row < scales.Length; row++)
            {
                double scale = scales[row], inRow = 0;
                for (int entry = starts[row], end = starts[row + 1]; entry < end; entry++)
                {
                    int column = columns[entry];
                    double magnitude = Math.Abs(values[entry]) * scale * scales[column];
                    inRow = double.MaxNative(inRow, magnitude);
                    largest[column] = double.MaxNative(largest[column], magnitude);
                }

                largest[row] = inRow;
            }

            isBalanced = true;
            for (int row = 0; row < scales.Length; row++)
            {
                int halfExponent = largest[row] == 0 ? 0 : ((int)(BitConverter.DoubleToInt64Bits(largest[row]) >> 52) - 1023) / 2;
                scales[row] *= BitConverter.Int64BitsToDouble((1023L - halfExponent) << 52);
                isBalanced &= halfExponent is >= -2 and <= 2;
            }
        }
    }

    private void Load(ReadOnlySpan<double> values)
    {
        int[] starts = _triangle.RowStartArray, columns = _triangle.ColumnArray, slots = _plan.Slots;
        double[] scales = _scales, elements = _ldl.Elements;
        for (int row = 0; row < scales.Length; row++)
        {
            double scale = scales[row];
            for (int entry = starts[row], end = starts[row + 1]; entry < end; entry++)
                elements[slots[entry]] = values[entry] * scale * scales[columns[entry]];
        }
    }
}
