namespace ExprSolve.Benchmarks.Models;

/// <summary>Chandrasekhar's H-equation for an albedo of 0.9, by the midpoint rule: every equation reads every unknown.</summary>
internal static class HEquation
{
    public static string Text(int n) => $$"""
        param n = {{n}}
        var x[i in 1..n] start 1
        for i in 1..n { x[i] = 1/(1 - sum(j in 1..n, 0.45/n*(i - 0.5)/(i + j - 1)*x[j])) }
        """;

    /// <summary>The factors of the sum by rows, which a peer is given ready-made.</summary>
    public static double[] Kernel(int n) =>
        [.. from i in Enumerable.Range(1, n) from j in Enumerable.Range(1, n) select 0.45 / n * (i - 0.5) / (i + j - 1)];
}
