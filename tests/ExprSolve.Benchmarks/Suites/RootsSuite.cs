using ExprSolve.Benchmarks.Harness;
using ExprSolve.Solvers;

namespace ExprSolve.Benchmarks.Suites;

/// <summary>The search for every root on two threads beside one, on systems whose number of real roots is known.</summary>
internal sealed class RootsSuite : Suite
{
    // Brent's two-point boundary problem has 2ⁿ real roots.
    private const string Brent = """
        param n = 11
        var x[i in 1..n]
        let y[i in 0..n+1] = if i == 0 then 0 else if i == n + 1 then 20 else x[i]
        for i in 1..n { 3*x[i]*(y[i+1] - 2*x[i] + y[i-1]) + (y[i+1] - y[i-1])^2/4 = 0 }
        """;

    // The Chebyshev polynomial T₄ takes each value in (−1, 1) four times, and the coupling stays in that range: 4ⁿ real roots.
    private const string Chebyshev = """
        param n = 6
        var x[i in 1..n] in [-2, 2]
        for i in 1..n { 8*x[i]^4 - 8*x[i]^2 + 1 = sum(j in 1..n where j != i, x[j]*x[mod(i + j, n) + 1])/(2*n) }
        """;

    public override string Name => "roots";

    public override string Summary => "every root of two polynomial systems, on two threads beside one";

    public override IEnumerable<Row> Run(string[] arguments)
    {
        yield return Measure("All 2,048 roots of Brent's system", Brent, 2048);
        yield return Measure("All 4,096 roots of six coupled quartics", Chebyshev, 4096);
    }

    private static Row Measure(string work, string text, int roots)
    {
        Model model = Model.Parse(text);
        return new Row($"{work}, two threads", "One thread", Timing.Best(() => Seconds(2), () => Seconds(1), rounds: 3), Target: 1 / 1.6);

        double Seconds(int threads) => Timing.Seconds(() =>
        {
            RootsResult result = model.FindRoots(new() { MaxThreads = threads });
            if (!result.IsComplete || result.Roots.Count != roots)
                throw new BenchmarkException($"{work}: {result.Status}, with {result.Roots.Count} roots.");
        });
    }
}
