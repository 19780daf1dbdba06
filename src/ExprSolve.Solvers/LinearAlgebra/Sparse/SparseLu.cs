using System.Diagnostics;

namespace ExprSolve.Solvers.LinearAlgebra.Sparse;

/// <summary>
/// General sparse LU. The first matrix decides which row pivots for which column; the plan for that pairing serves every later matrix,
/// until so many of its pivots are too small that pairing afresh is cheaper. A trial solve checks the first factorisation and any whose
/// elements have grown since; one that fails is repeated with stricter pivoting.
/// </summary>
internal sealed class SparseLu(SparsityPattern pattern, int threads = 1) : LinearSolver
{
    // Backward errors: up to the first a solution stands, and up to the second iterative refinement mends it.
    private const double Accurate = 1e-11, Mendable = 1e-5;
    private const int Refinements = 2;

    private readonly WeightedMatching _matching = new(pattern);
    private readonly double[] _columnScales = new double[pattern.RowCount];
    private readonly double[] _rowScales = new double[pattern.RowCount];
    private readonly double[] _rightSide = new double[pattern.RowCount];
    private readonly double[] _correction = new double[pattern.RowCount];
    private MultifrontalLu? _lu;
    private bool _isPaired;
    private Pivoting _pivoting;
    private bool _refines;

    // How large U may be without another trial solve.
    private double _trustedSquares;
    private double[] _keptValues = [];

    /// <summary>In the order in which they are tried.</summary>
    private enum Pivoting
    {
        /// <summary>A hundredth of the column, in the units of the pairing.</summary>
        Usual,

        /// <summary>A tenth of the column, in the caller's units.</summary>
        Careful,

        /// <summary>The largest of the column.</summary>
        Partial,

        /// <summary>Almost anything but zero, for where stable pivots would fill the matrix.</summary>
        Loose,
    }

    public override double FactorWork => _lu is null ? 0 : _lu.Plan.Work + 3 * SolveWork;

    public override double SolveWork => _lu is null ? 0 : 2.0 * _lu.Plan.TriangleLength + _lu.Plan.CouplingCount + pattern.RowCount;

    public override void Forget() => _isPaired = false;

    public override bool Factor(ReadOnlySpan<double> values)
    {
        var outcome = _isPaired ? Attempt(values) : FactorOutcome.Unstable;
        if (outcome is FactorOutcome.Factored or FactorOutcome.Singular)
            return outcome == FactorOutcome.Factored;
        _trustedSquares = -1;
        if (!Pair(values))
            return false;
        for (_pivoting = Pivoting.Usual; ; _pivoting++)
        {
            outcome = Attempt(values);
            if (outcome is FactorOutcome.Factored or FactorOutcome.Singular || _pivoting == Pivoting.Loose)
                break;
        }

        // The last resort is not for keeping.
        _isPaired = _pivoting != Pivoting.Loose;
        return outcome == FactorOutcome.Factored;
    }

    public override Determinant FindDeterminant() => _rowScales.Aggregate(_lu!.FindDeterminant(), (product, scale) => product.Over(scale));

    public override void Solve(Span<double> b) => Solve(b[..pattern.RowCount], transposed: false);

    public override void SolveTransposed(Span<double> b) => Solve(b[..pattern.RowCount], transposed: true);

    private bool Pair(ReadOnlySpan<double> values)
    {
        if (!_matching.Match(values))
            return false;
        if (_lu is null || !_matching.RowOf.SequenceEqual(_lu.Plan.RowOf))
        {
            // The old factors may go before the new ones take their room.
            (_lu, _isPaired) = (null, false);
            _lu = new MultifrontalLu(new FrontalPlan(pattern, _matching.RowOf), threads);
        }

        for (int column = 0; column < _columnScales.Length; column++)
            _columnScales[column] = _matching.ColumnScale(column);
        return _isPaired = true;
    }

    private FactorOutcome Attempt(ReadOnlySpan<double> values)
    {
        Debug.Assert(_lu is not null, "Pairing comes first.");
        if (!TryLoad(values, _lu))
            return FactorOutcome.Singular;
        var outcome = _lu.Factor(_pivoting switch { Pivoting.Usual => 0.01, Pivoting.Careful => 0.1, Pivoting.Partial => 1, _ => 1e-12 });
        if (outcome != FactorOutcome.Factored || _lu.UpperSquares < _trustedSquares)
            return outcome;
        double error = TrialError(values);
        _trustedSquares = error <= Accurate ? 1e4 * (_lu.UpperSquares + 1) : -1;
        if (_refines = !(error <= Accurate))
        {
            Buffers.Reserve(ref _keptValues, pattern.Count);
            values[..pattern.Count].CopyTo(_keptValues);
        }

        return error <= Mendable ? FactorOutcome.Factored : FactorOutcome.Unstable;
    }

    /// <summary>Scales the rows to a common size, at which they compete for pivots. False if one is zero or not finite.</summary>
    private bool TryLoad(ReadOnlySpan<double> values, MultifrontalLu target)
    {
        int[] starts = pattern.RowStartArray, columns = pattern.ColumnArray, slots = target.Plan.Slots;
        double[] elements = target.Elements, units = _columnScales;
        bool usesUnits = _pivoting is Pivoting.Usual or Pivoting.Loose;
        for (int row = 0; row < _rowScales.Length; row++)
        {
            int start = starts[row], end = starts[row + 1];
            double sum = 0;
            for (int entry = start; entry < end; entry++)
                sum += Math.Abs(values[entry]) * (usesUnits ? units[columns[entry]] : 1);
            if (!(sum > 0 && double.IsFinite(sum)))
                return false;

            // The reciprocal of the leading power of two scales without rounding.
            long exponent = BitConverter.DoubleToInt64Bits(sum) >> 52;
            double scale = _rowScales[row] = BitConverter.Int64BitsToDouble((2046 - Math.Clamp(exponent, 1, 2045)) << 52);
            for (int entry = start; entry < end; entry++)
                elements[slots[entry]] = scale * values[entry];
        }

        return true;
    }

    /// <summary>
    /// The largest |Ax − b| of a row, as a share of its norm times that of x, for the b that has the size of the rows' norms.
    /// </summary>
    private double TrialError(ReadOnlySpan<double> values)
    {
        double[] x = _correction;
        int[] starts = pattern.RowStartArray, columns = pattern.ColumnArray;
        for (int row = 0; row < x.Length; row++)
        {
            double norm = 0;
            foreach (double value in values[starts[row]..starts[row + 1]])
                norm += Math.Abs(value);
            x[row] = _rightSide[row] = norm * Irregular.Signed(row);
        }

        Substitute(x, transposed: false);
        for (int row = 0; row < x.Length; row++)
        {
            double product = 0;
            for (int entry = starts[row], end = starts[row + 1]; entry < end; entry++)
                product += values[entry] * x[columns[entry]];
            _rightSide[row] = product / _rightSide[row] - 1;
        }

        return Vectors.MaxNorm(_rightSide) / Vectors.MaxNorm(x);
    }

    private void Solve(Span<double> b, bool transposed)
    {
        if (_refines)
            b.CopyTo(_rightSide);
        Substitute(b, transposed);
        for (int pass = 0; _refines && pass < Refinements; pass++)
        {
            _rightSide.CopyTo(_correction, 0);
            if (transposed)
                SparseProducts.AddTransposed(pattern, _keptValues, -1, b, _correction);
            else
                SparseProducts.Add(pattern, _keptValues, -1, b, _correction);
            Substitute(_correction, transposed);
            Vectors.AddScaled(1, _correction, b);
        }
    }

    private void Substitute(Span<double> b, bool transposed)
    {
        Debug.Assert(_lu is not null, "A factorisation comes first.");
        if (!transposed)
            Vectors.Multiply(_rowScales, b);
        _lu.Solve(b, transposed);
        if (transposed)
            Vectors.Multiply(_rowScales, b);
    }
}
