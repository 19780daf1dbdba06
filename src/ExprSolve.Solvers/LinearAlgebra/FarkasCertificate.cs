using System.Numerics;

namespace ExprSolve.Solvers.LinearAlgebra;

/// <summary>
/// By Farkas's lemma, A·x ≤ b has no solution exactly if some y ≥ 0 has Aᵀy = 0 and −bᵀy = 1. This looks for that y by the first phase of
/// the simplex method, in whole numbers, and then checks it against the inequalities themselves.
/// </summary>
internal static class FarkasCertificate
{
    // The simplex method seldom takes more pivots than a small multiple of its equations.
    private const int PivotsPerEquation = 10;

    private const int Artificial = -1;

    /// <param name="inequalities">Each is a row of A, and then its entry of b.</param>
    /// <param name="shouldStop">Asked before each pivot.</param>
    public static bool Exists(BigInteger[][] inequalities, Func<bool> shouldStop)
    {
        if (inequalities.Length == 0)
            return false;
        BigInteger[][] tableau = FirstTableau(inequalities);
        int[] basis = [.. Enumerable.Repeat(Artificial, tableau.Length - 1)];
        BigInteger denominator = 1;
        for (int pivots = 0; !tableau[^1][^1].IsZero; pivots++)
        {
            int column = Array.FindIndex(tableau[^1], 0, inequalities.Length, gain => gain.Sign > 0);
            if (column < 0 || pivots > PivotsPerEquation * basis.Length || shouldStop())
                return false;
            int row = Leaving(tableau, basis, column);
            Pivot(tableau, row, column, denominator);
            denominator = tableau[row][column];
            basis[row] = column;
        }

        return IsContradiction([.. basis.Index().Where(basic => basic.Item != Artificial)
            .Select(basic => (tableau[basic.Index][^1], inequalities[basic.Item]))]);
    }

    // One row for each equation in y, with its right side last. The last row is their sum, whose right side must come down to zero.
    private static BigInteger[][] FirstTableau(BigInteger[][] inequalities)
    {
        int last = inequalities[0].Length - 1;
        BigInteger[][] equations = [.. Enumerable.Range(0, last + 1).Select(i =>
            inequalities.Select(inequality => i < last ? inequality[i] : -inequality[i]).Append(i < last ? 0 : 1).ToArray())];
        return [.. equations, [.. Enumerable.Range(0, inequalities.Length + 1).Select(k => Sum(equations.Select(row => row[k])))]];
    }

    // The least ratio, and among equals the least index, so that the pivots cannot cycle (Bland's rule).
    private static int Leaving(BigInteger[][] tableau, int[] basis, int column)
    {
        int best = -1;
        for (int row = 0; row < basis.Length; row++)
        {
            if (tableau[row][column].Sign <= 0)
                continue;
            int order = best < 0 ? -1 : (tableau[row][^1] * tableau[best][column]).CompareTo(tableau[best][^1] * tableau[row][column]);
            if (order < 0 || (order == 0 && basis[row] < basis[best]))
                best = row;
        }

        return best;
    }

    // Every entry is a determinant, so the division by the last pivot is exact (Edmonds, 1967).
    private static void Pivot(BigInteger[][] tableau, int row, int column, BigInteger denominator)
    {
        BigInteger[] pivotRow = tableau[row];
        foreach (BigInteger[] other in tableau.Where(other => other != pivotRow))
        {
            BigInteger factor = other[column];
            for (int k = 0; k < other.Length; k++)
                other[k] = (other[k] * pivotRow[column] - factor * pivotRow[k]) / denominator;
        }
    }

    // Whether the weighted sum reads 0 ≤ a negative number.
    private static bool IsContradiction((BigInteger Weight, BigInteger[] Inequality)[] terms)
    {
        BigInteger Total(Index i) => Sum(terms.Select(term => term.Weight * term.Inequality[i]));
        return terms.All(term => term.Weight.Sign >= 0) && Total(^1).Sign < 0
            && Enumerable.Range(0, terms[0].Inequality.Length - 1).All(i => Total(i).IsZero);
    }

    private static BigInteger Sum(IEnumerable<BigInteger> values) => values.Aggregate(BigInteger.Zero, BigInteger.Add);
}
