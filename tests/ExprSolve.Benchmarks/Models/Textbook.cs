using System.Globalization;
using System.Text;

namespace ExprSolve.Benchmarks.Models;

/// <summary>Standard problems of any size. peers/models.h has the same functions in C, with the unknowns in the same order.</summary>
internal static class Textbook
{
    /// <summary>−∇²u = 6·exp(u) on the unit square, with u = 0 on its edge, on n × n inner points.</summary>
    public static string Bratu(int n) => $$"""
        param n = {{n}}
        param c = 6/(n + 1)^2
        var u[i in 1..n, j in 1..n] start 0
        let at(i, j) = if i < 1 or i > n or j < 1 or j > n then 0 else u[i, j]
        for i in 1..n, j in 1..n { 4*u[i, j] - at(i-1, j) - at(i, j-1) - at(i, j+1) - at(i+1, j) - c*exp(u[i, j]) = 0 }
        """;

    /// <summary>The same in the unit cube, on n × n × n inner points. peers/cube_newton.c has it in C.</summary>
    public static string BratuCube(int n) => $$"""
        param n = {{n}}
        param c = 6/(n + 1)^2
        var u[i in 1..n, j in 1..n, k in 1..n] start 0
        let at(i, j, k) = if i < 1 or i > n or j < 1 or j > n or k < 1 or k > n then 0 else u[i, j, k]
        let around(i, j, k) = at(i-1, j, k) + at(i, j-1, k) + at(i, j, k-1) + at(i, j, k+1) + at(i, j+1, k) + at(i+1, j, k)
        for i in 1..n, j in 1..n, k in 1..n { 6*u[i, j, k] - around(i, j, k) - c*exp(u[i, j, k]) = 0 }
        """;

    /// <summary>Problem 30 of Moré, Garbow and Hillstrom: arithmetic alone.</summary>
    public static string BroydenTridiagonal(int n) => $$"""
        param n = {{n}}
        var x[i in 1..n] start -1
        for i in 1..n { (3 - 2*x[i])*x[i] - (if i > 1 then x[i-1] else 0) - (if i < n then 2*x[i+1] else 0) + 1 = 0 }
        """;

    /// <summary>The same as a generator would write it, an equation a line.</summary>
    public static string FlatBroydenTridiagonal(int n)
    {
        var text = new StringBuilder();
        for (int i = 1; i <= n; i++)
            text.Append(CultureInfo.InvariantCulture, $"var x{i} start -1\n");
        for (int i = 1; i <= n; i++)
        {
            text.Append(CultureInfo.InvariantCulture, $"(3 - 2*x{i})*x{i}");
            if (i > 1)
                text.Append(CultureInfo.InvariantCulture, $" - x{i - 1}");
            if (i < n)
                text.Append(CultureInfo.InvariantCulture, $" - 2*x{i + 1}");
            text.Append(" + 1 = 0\n");
        }

        return text.ToString();
    }

    /// <summary>Problem 26 of Moré, Garbow and Hillstrom: a dense Jacobian, and a sine and cosine of each unknown.</summary>
    public static string Trigonometric(int n) => $$"""
        param n = {{n}}
        var x[i in 1..n] start 1/n
        for i in 1..n { n - sum(j in 1..n, cos(x[j])) + i*(1 - cos(x[i])) - sin(x[i]) = 0 }
        """;
}
