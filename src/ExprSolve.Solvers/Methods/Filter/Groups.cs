namespace ExprSolve.Solvers.Methods.Filter;

/// <summary>
/// The split of problem 1.3: the equations S₁, whose squares sum to the objective m, and the constraints S₂, whose squares sum to θ.
/// </summary>
internal sealed class Groups(int equationCount, int objectiveSize)
{
    private readonly int[] _rows = new int[equationCount];

    public ReadOnlySpan<int> Objective => _rows.AsSpan(0, objectiveSize);

    public ReadOnlySpan<int> Constraints => _rows.AsSpan(objectiveSize);

    /// <summary>Puts the largest residuals in S₁; among equal ones, the earliest.</summary>
    public void Choose(double[] residuals)
    {
        for (int row = 0; row < _rows.Length; row++)
            _rows[row] = row;
        Array.Sort(_rows, (a, b) => Math.Abs(residuals[b]).CompareTo(Math.Abs(residuals[a])) is int order and not 0 ? order : a - b);
    }

    public (double Theta, double M) Measure(ReadOnlySpan<double> residuals) =>
        (Squares(Constraints, residuals), Squares(Objective, residuals));

    private static double Squares(ReadOnlySpan<int> rows, ReadOnlySpan<double> residuals)
    {
        double sum = 0;
        foreach (int row in rows)
            sum += residuals[row] * residuals[row];
        return sum;
    }
}
