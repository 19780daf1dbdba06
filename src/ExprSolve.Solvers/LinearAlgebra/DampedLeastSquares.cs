using ExprSolve.Solvers.LinearAlgebra.Sparse;

namespace ExprSolve.Solvers.LinearAlgebra;

/// <summary>
/// The step d that minimises ‖Jd + f‖² + λ‖d‖², for J of any shape and rank on one pattern. With λ = 0 it is the shortest minimiser.
/// Call <see cref="SetMatrix"/> once for each J, <see cref="Factor"/> once for each λ, and <see cref="Solve"/> for each f.
/// A warm call on one thread allocates nothing.
/// </summary>
internal abstract class DampedLeastSquares
{
    /// <summary>The dense or sparse solver that suits a pattern. A large sparse one may use so many threads.</summary>
    public static DampedLeastSquares For(SparsityPattern pattern, int threads = 1)
    {
        // The dense solver's triangle is square in the unknowns, however few the rows.
        long area = (long)Math.Max(pattern.RowCount, pattern.ColumnCount) * pattern.ColumnCount;
        bool isDense = area <= 64 * 64 || pattern.Count >= area / 5;
        return isDense ? new DenseDampedLeastSquares(pattern) : new SparseDampedLeastSquares(pattern, threads);
    }

    /// <summary>Roughly how many multiplications a matrix and one λ take. It is known after the first <see cref="Factor"/>.</summary>
    public abstract double FactorWork { get; }

    /// <summary>Takes a copy of J, in the order of the pattern. False if a value is not finite.</summary>
    public abstract bool SetMatrix(ReadOnlySpan<double> values);

    /// <summary>Prepares for a damping λ ≥ 0. False if the arithmetic broke down, which a larger finite λ cures.</summary>
    public abstract bool Factor(double damping);

    /// <summary>Writes the step d for the residuals f.</summary>
    public abstract void Solve(ReadOnlySpan<double> residuals, Span<double> step);

    /// <summary>dᵀ(JᵀJ + λI)⁻¹d for a step d. It is −‖d‖ times the slope of ‖d‖ in λ, which fits λ to a trust region.</summary>
    public abstract double InverseForm(ReadOnlySpan<double> step);
}
