using ExprSolve.Solvers.LinearAlgebra.Sparse;

namespace ExprSolve.Solvers.LinearAlgebra;

/// <summary>
/// Solves square systems whose matrices share one pattern, for one caller at a time. A warm call on one thread allocates nothing.
/// </summary>
internal abstract class LinearSolver
{
    /// <summary>The dense, band or sparse solver that suits a square pattern.</summary>
    /// <param name="pattern">The pattern.</param>
    /// <param name="threads">The most that a large factorisation may use. No result depends on it.</param>
    public static LinearSolver For(SparsityPattern pattern, int threads = 1)
    {
        long size = pattern.RowCount;
        if (size > 12 && BandLu.TryCreate(pattern) is { } band)
            return band;
        bool isDense = size <= 32 || pattern.Count >= size * size / 5;
        return isDense ? new DenseLinearSolver(pattern, threads) : new SparseLu(pattern, threads);
    }

    /// <summary>Roughly how many multiplications one factorisation takes. It is known after the first one.</summary>
    public abstract double FactorWork { get; }

    /// <summary>Roughly how many multiplications one solve takes. It is known after the first factorisation.</summary>
    public abstract double SolveWork { get; }

    /// <summary>
    /// Factors the matrix with these values, in the order of the pattern. False if a pivot is zero or not finite. A matrix that is singular
    /// only up to rounding factors, and its solutions are huge.
    /// </summary>
    public abstract bool Factor(ReadOnlySpan<double> values);

    /// <summary>Makes what follows independent, to the bit, of the matrices factored so far. Call it before each independent run.</summary>
    public virtual void Forget()
    {
    }

    /// <summary>The determinant of the matrix that was last factored. It may allocate.</summary>
    public abstract Determinant FindDeterminant();

    /// <summary>Overwrites b with the x of Ax = b.</summary>
    public abstract void Solve(Span<double> b);

    /// <summary>Overwrites b with the x of Aᵀx = b.</summary>
    public abstract void SolveTransposed(Span<double> b);
}
