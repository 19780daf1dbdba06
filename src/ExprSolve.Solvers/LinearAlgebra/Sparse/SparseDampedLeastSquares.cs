namespace ExprSolve.Solvers.LinearAlgebra.Sparse;

/// <summary>
/// The damped step from the system [aI J; Jᵀ −aI]·[s; d] = [−f; 0] with a = √λ, which stays sparse where a full row or column would fill
/// JᵀJ or JJᵀ. Its diagonal pivots work in any order (Vanderbei, 1995) but lose digits as 1/λ, so λ is held above a floor for the
/// factorisation and the solution is refined towards the true one. Only if J is too ill-conditioned for that does it pay for pivoting.
/// </summary>
internal sealed class SparseDampedLeastSquares : DampedLeastSquares
{
    // The floors of a, as shares of the norm of J.
    private const double DiagonalFloor = 3e-6;
    private const double PivotedFloor = 1e-13;
    private const double Threshold = 0.01;
    private const double Converged = 1e-9;
    private const double Usable = 1e-4;
    private const int MostRefinements = 10;

    private readonly SparsityPattern _pattern;
    private readonly SparsityPattern _augmented;
    private readonly MultifrontalLu _lu;

    // J, divided by a norm of it. All else is in that unit too.
    private readonly double[] _jacobian;
    private readonly int[] _mirrorEntries;
    private readonly double[] _solution;
    private readonly double[] _correction;
    private double _norm;
    private double _wantedRoot;
    private double _factoredRoot;
    private bool _mayPivot;

    public SparseDampedLeastSquares(SparsityPattern pattern, int threads = 1)
    {
        _pattern = pattern;
        _mirrorEntries = new int[pattern.Count];
        _augmented = Augment(pattern, _mirrorEntries);
        int[] diagonal = new int[_augmented.RowCount];
        for (int i = 0; i < diagonal.Length; i++)
            diagonal[i] = i;
        _lu = new MultifrontalLu(new FrontalPlan(_augmented, diagonal), threads);
        _jacobian = new double[pattern.Count];
        (_solution, _correction) = (new double[_augmented.RowCount], new double[_augmented.RowCount]);
    }

    public override double FactorWork => _lu.Plan.Work + 10.0 * _lu.Plan.TriangleLength;

    private int Rows => _pattern.RowCount;

    public override bool SetMatrix(ReadOnlySpan<double> values)
    {
        double largest = Vectors.MaxNorm(values[.._pattern.Count]);
        if (!double.IsFinite(largest))
            return false;
        _norm = largest == 0 ? 1 : largest * LongestRowOrColumn(values, largest);
        int[] starts = _pattern.RowStartArray, slots = _lu.Plan.Slots;
        for (int row = 0; row < Rows; row++)
        {
            for (int entry = starts[row]; entry < starts[row + 1]; entry++)
            {
                _jacobian[entry] = values[entry] / _norm;
                _lu.Elements[slots[entry + row + 1]] = _lu.Elements[slots[_mirrorEntries[entry]]] = _jacobian[entry];
            }
        }

        return true;
    }

    public override bool Factor(double damping)
    {
        _wantedRoot = Math.Max(Math.Sqrt(damping) / _norm, PivotedFloor);
        _mayPivot = _wantedRoot < DiagonalFloor;
        return double.IsFinite(_wantedRoot) && FactorOnDiagonal();
    }

    public override void Solve(ReadOnlySpan<double> residuals, Span<double> step)
    {
        bool converged = Refine(residuals) <= Converged;
        _solution.AsSpan(Rows).CopyTo(step);
        if (converged || !_mayPivot)
            return;

        // Pivoting fails where it would fill the matrix, and where J has lost rank so that rounding decides the step.
        _mayPivot = false;
        if (FactorAt(_wantedRoot, Threshold) && Refine(residuals) <= Usable)
            _solution.AsSpan(Rows).CopyTo(step);
        else
            FactorOnDiagonal();
    }

    // With the right side [0; d], the lower half of the solution is −a·(JᵀJ + a²I)⁻¹d.
    public override double InverseForm(ReadOnlySpan<double> step)
    {
        _correction.AsSpan(0, Rows).Clear();
        step[.._pattern.ColumnCount].CopyTo(_correction.AsSpan(Rows));
        _lu.Solve(_correction);
        return Math.Abs(Vectors.Dot(_correction.AsSpan(Rows), step)) / _factoredRoot / _norm / _norm;
    }

    /// <summary>The pattern of the whole system: the diagonal leads each row of J and ends each row of Jᵀ.</summary>
    private static SparsityPattern Augment(SparsityPattern pattern, int[] mirrorEntries)
    {
        int rows = pattern.RowCount, size = rows + pattern.ColumnCount;
        int[] starts = new int[size + 1], columns = new int[checked(2 * pattern.Count + size)];
        foreach (int column in pattern.Columns)
            starts[rows + column + 1]++;
        for (int row = 0; row < size; row++)
            starts[row + 1] = row < rows ? pattern.RowStarts[row + 1] + row + 1 : starts[row + 1] + starts[row] + 1;
        int[] free = starts[rows..];
        for (int row = 0; row < size; row++)
            columns[row < rows ? starts[row] : starts[row + 1] - 1] = row;
        for (int row = 0; row < rows; row++)
        {
            for (int entry = pattern.RowStarts[row]; entry < pattern.RowStarts[row + 1]; entry++)
            {
                columns[entry + row + 1] = rows + pattern.Columns[entry];
                columns[mirrorEntries[entry] = free[pattern.Columns[entry]]++] = row;
            }
        }

        return new SparsityPattern(size, starts, columns);
    }

    private double LongestRowOrColumn(ReadOnlySpan<double> values, double unit)
    {
        var starts = _pattern.RowStarts;
        var columns = _pattern.Columns;
        var squares = _correction.AsSpan();
        squares.Clear();
        for (int row = 0; row < Rows; row++)
        {
            for (int entry = starts[row]; entry < starts[row + 1]; entry++)
            {
                double share = values[entry] / unit;
                squares[row] += share * share;
                squares[Rows + columns[entry]] += share * share;
            }
        }

        return Math.Sqrt(Vectors.MaxNorm(squares));
    }

    private bool FactorOnDiagonal() => FactorAt(Math.Max(_wantedRoot, DiagonalFloor), threshold: 0);

    private bool FactorAt(double root, double threshold)
    {
        _factoredRoot = root;
        var starts = _augmented.RowStarts;
        for (int row = 0; row < _augmented.RowCount; row++)
            _lu.Elements[_lu.Plan.Slots[row < Rows ? starts[row] : starts[row + 1] - 1]] = row < Rows ? root : -root;
        return _lu.Factor(threshold) == FactorOutcome.Factored;
    }

    /// <summary>Solves and refines for as long as that gains. Returns the last change of the step, as a share of the step.</summary>
    private double Refine(ReadOnlySpan<double> residuals)
    {
        _solution.AsSpan().Clear();
        Correct(residuals, _factoredRoot);
        if (_factoredRoot > 0.01)
            return 0;

        // The first refinement keeps the factored damping, which alone removes rounding errors that J cannot see.
        double change = Correct(residuals, _factoredRoot), previous = double.PositiveInfinity;
        if (_wantedRoot == _factoredRoot && change <= Converged)
            return change;
        for (int pass = 0; pass < MostRefinements; pass++, previous = change)
        {
            change = Correct(residuals, _wantedRoot);
            if (!(change > Converged && change < previous / 4))
                break;
        }

        return change;
    }

    private double Correct(ReadOnlySpan<double> residuals, double root)
    {
        Span<double> s = _solution.AsSpan(0, Rows), d = _solution.AsSpan(Rows);
        Span<double> top = _correction.AsSpan(0, Rows), bottom = _correction.AsSpan(Rows);
        for (int row = 0; row < Rows; row++)
            top[row] = -residuals[row] / _norm - _factoredRoot * s[row];
        for (int column = 0; column < d.Length; column++)
            bottom[column] = root / _factoredRoot * root * d[column];
        SparseProducts.Add(_pattern, _jacobian, -1, d, top);
        SparseProducts.AddTransposed(_pattern, _jacobian, -1, s, bottom);
        _lu.Solve(_correction);
        Vectors.AddScaled(1, _correction, _solution);
        return Vectors.Norm(bottom) / Math.Max(Vectors.Norm(d), double.Epsilon);
    }
}
