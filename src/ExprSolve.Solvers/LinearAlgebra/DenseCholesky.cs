namespace ExprSolve.Solvers.LinearAlgebra;

/// <summary>A = LLᵀ for a dense symmetric positive definite matrix. One thread; only the constructor allocates.</summary>
internal sealed class DenseCholesky(int size)
{
    private readonly double[] _lower = new double[checked(size * size)];

    /// <summary>Row <paramref name="row"/> of L, up to and including the diagonal.</summary>
    public ReadOnlySpan<double> Row(int row) => _lower.AsSpan(row * size, row + 1);

    /// <summary>Factors A + shift·I, reading the lower triangle of A row by row. False if that is not positive definite.</summary>
    public bool Factor(ReadOnlySpan<double> matrix, double shift = 0)
    {
        for (int i = 0; i < size; i++)
        {
            var row = _lower.AsSpan(i * size, i + 1);
            matrix.Slice(i * size, i + 1).CopyTo(row);
            SolveLower(row[..i]);
            double square = row[i] + shift - Vectors.Dot(row[..i], row[..i]);
            if (!(square > 0 && double.IsFinite(square)))
                return false;
            row[i] = Math.Sqrt(square);
        }

        return true;
    }

    /// <summary>Overwrites b with the x of Ax = b.</summary>
    public void Solve(Span<double> b)
    {
        SolveLower(b[..size]);
        SolveUpper(b);
    }

    /// <summary>Overwrites b with the x of Lx = b, for as many leading rows as b has.</summary>
    public void SolveLower(Span<double> b)
    {
        for (int i = 0; i < b.Length; i++)
            b[i] = (b[i] - Vectors.Dot(_lower.AsSpan(i * size, i), b[..i])) / _lower[i * size + i];
    }

    /// <summary>Overwrites b with the x of Lᵀx = b.</summary>
    public void SolveUpper(Span<double> b)
    {
        for (int i = size - 1; i >= 0; i--)
        {
            b[i] /= _lower[i * size + i];
            Vectors.AddScaled(-b[i], _lower.AsSpan(i * size, i), b[..i]);
        }
    }
}
