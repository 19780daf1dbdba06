using ExprSolve.Benchmarks.Harness;
using ExprSolve.Solvers;

namespace ExprSolve.Benchmarks.Suites;

/// <summary>The search for every root, on systems whose number of real roots is known: by threads, and by that number.</summary>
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

    // A strip of n equilateral triangles, each of which may fold back: 2ⁿ roots, with many coordinates at zero, and no bounds.
    private const string Strip = """
        var x[i in 0..n+1], y[i in 0..n+1]
        x[0] = 0; y[0] = 0; x[1] = 0; y[1] = 0.3
        for i in 2..n+1 { for k in 1..2 { (x[i] - x[i-k])^2 + (y[i] - y[i-k])^2 = 0.09 } }
        """;

    public override string Name => "roots";

    public override string Summary => "every root of polynomial systems: two threads beside one, and many roots beside few";

    public override IEnumerable<Row> Run(string[] arguments)
    {
        yield return Measure("All 2,048 roots of Brent's system", Brent, 2048);
        yield return Measure("All 4,096 roots of six coupled quartics", Chebyshev, 4096);

        // Each root of the longer strip has 30 unknowns to the other's 18, and the target is that ratio with a fifth to spare.
        yield return new Row(
            "Each of the 8,192 roots of a chain of 13 blocks, processor time",
            "Each of 128, of 7 blocks",
            Timing.Best(() => SecondsPerRoot(13, repeats: 1), () => SecondsPerRoot(7, repeats: 64), rounds: 3),
            Target: 2);
    }

    private static double SecondsPerRoot(int triangles, int repeats)
    {
        Model model = Model.Parse($"param n = {triangles}\n{Strip}");
        int roots = 1 << triangles;
        double seconds = Timing.ProcessorSeconds(() =>
        {
            for (int k = 0; k < repeats; k++)
                Check($"A strip of {triangles} triangles", model.FindRoots(new() { MaxThreads = 1 }), roots);
        });
        return seconds / (repeats * roots);
    }

    private static void Check(string work, RootsResult result, int roots)
    {
        if (!result.IsComplete || result.Roots.Count != roots)
            throw new BenchmarkException($"{work}: {result.Status}, with {result.Roots.Count} roots.");
    }

    private static Row Measure(string work, string text, int roots)
    {
        Model model = Model.Parse(text);
        return new Row($"{work}, two threads", "One thread", Timing.Best(() => Seconds(2), () => Seconds(1), rounds: 3), Target: 1 / 1.6);

        double Seconds(int threads) => Timing.Seconds(() => Check(work, model.FindRoots(new() { MaxThreads = threads }), roots));
    }
}
