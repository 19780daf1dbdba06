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

    private readonly SparsityPattern pattern;
    private readonly SparsityPattern augmented;
    private readonly MultifrontalLu lu;

    // J, divided by a norm of it. All else is in that unit too.
    private readonly double[] jacobian;
    private readonly int[] mirrorEntries;
    private readonly double[] solution;
    private readonly double[] correction;
    private double norm;
    private double wantedRoot;
    private double factoredRoot;
    private bool mayPivot;

    public SparseDampedLeastSquares(SparsityPattern pattern)
    {
        this.pattern = pattern;
        mirrorEntries = new int[pattern.Count];
        augmented = Augment(pattern, mirrorEntries);
        int[] diagonal = new int[augmented.RowCount];
        for (int i = 0; i < diagonal.Length; i++)
            diagonal[i] = i;
        lu = new MultifrontalLu(new FrontalPlan(augmented, diagonal));
        jacobian = new double[pattern.Count];
        (solution, correction) = (new double[augmented.RowCount], new double[augmented.RowCount]);
    }

    public override double FactorWork => lu.Plan.Work + 10.0 * lu.Plan.TriangleLength;

    private int Rows => pattern.RowCount;

    public override bool SetMatrix(ReadOnlySpan<double> values)
    {
        double largest = Vectors.MaxNorm(values[..pattern.Count]);
        if (!double.IsFinite(largest))
            return false;
        norm = largest == 0 ? 1 : largest * LongestRowOrColumn(values, largest);
        int[] starts = pattern.RowStartArray, slots = lu.Plan.Slots;
        for (int row = 0; row < Rows; row++)
        {
            for (int entry = starts[row]; entry < starts[row + 1]; entry++)
                lu.Elements[slots[entry + row + 1]] = lu.Elements[slots[mirrorEntries[entry]]] = jacobian[entry] = values[entry] / norm;
        }
        return true;
    }

    public override bool Factor(double damping)
    {
        wantedRoot = Math.Max(Math.Sqrt(damping) / norm, PivotedFloor);
        mayPivot = wantedRoot < DiagonalFloor;
        return double.IsFinite(wantedRoot) && FactorOnDiagonal();
    }

    public override void Solve(ReadOnlySpan<double> residuals, Span<double> step)
    {
        bool converged = Refine(residuals) <= Converged;
        solution.AsSpan(Rows).CopyTo(step);
        if (converged || !mayPivot)
            return;

        // Pivoting fails where it would fill the matrix, and where J has lost rank so that rounding decides the step.
        mayPivot = false;
        if (FactorAt(wantedRoot, Threshold) && Refine(residuals) <= Usable)
            solution.AsSpan(Rows).CopyTo(step);
        else
            FactorOnDiagonal();
    }

    // With the right side [0; d], the lower half of the solution is −a·(JᵀJ + a²I)⁻¹d.
    public override double InverseForm(ReadOnlySpan<double> step)
    {
        correction.AsSpan(0, Rows).Clear();
        step[..pattern.ColumnCount].CopyTo(correction.AsSpan(Rows));
        lu.Solve(correction);
        return Math.Abs(Vectors.Dot(correction.AsSpan(Rows), step)) / factoredRoot / norm / norm;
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
        var starts = pattern.RowStarts;
        var columns = pattern.Columns;
        var squares = correction.AsSpan();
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

    private bool FactorOnDiagonal() => FactorAt(Math.Max(wantedRoot, DiagonalFloor), threshold: 0);

    private bool FactorAt(double root, double threshold)
    {
        factoredRoot = root;
        var starts = augmented.RowStarts;
        for (int row = 0; row < augmented.RowCount; row++)
            lu.Elements[lu.Plan.Slots[row < Rows ? starts[row] : starts[row + 1] - 1]] = row < Rows ? root : -root;
        return lu.Factor(threshold) == FactorOutcome.Factored;
    }

    /// <summary>Solves and refines for as long as that gains. Returns the last change of the step, as a share of the step.</summary>
    private double Refine(ReadOnlySpan<double> residuals)
    {
        solution.AsSpan().Clear();
        Correct(residuals, factoredRoot);
        if (factoredRoot > 0.01)
            return 0;

        // The first refinement keeps the factored damping, which alone removes rounding errors that J cannot see.
        double change = Correct(residuals, factoredRoot), previous = double.PositiveInfinity;
        if (wantedRoot == factoredRoot && change <= Converged)
            return change;
        for (int pass = 0; pass < MostRefinements; pass++, previous = change)
        {
            change = Correct(residuals, wantedRoot);
            if (!(change > Converged && change < previous / 4))
                break;
        }
        return change;
    }

    private double Correct(ReadOnlySpan<double> residuals, double root)
    {
        Span<double> s = solution.AsSpan(0, Rows), d = solution.AsSpan(Rows), top = correction.AsSpan(0, Rows), bottom = correction.AsSpan(Rows);
        for (int row = 0; row < Rows; row++)
            top[row] = -residuals[row] / norm - factoredRoot * s[row];
        for (int column = 0; column < d.Length; column++)
            bottom[column] = root / factoredRoot * root * d[column];
        SparseProducts.Add(pattern, jacobian, -1, d, top);
        SparseProducts.AddTransposed(pattern, jacobian, -1, s, bottom);
        lu.Solve(correction);
        Vectors.AddScaled(1, correction, solution);
        return Vectors.Norm(bottom) / Math.Max(Vectors.Norm(d), double.Epsilon);
    }
}
