using CsCheck;

namespace ExprSolve.Testing;

internal static class Seeded
{
    /// <summary>The same cases on every run. CsCheck's own <c>seed</c> fixes only the first case of a sample.</summary>
    public static IEnumerable<T> Cases<T>(this Gen<T> generator, int count, uint seed = 1)
    {
        var random = new PCG(seed, 0x9E3779B97F4A7C15);
        for (int k = 0; k < count; k++)
            yield return generator.Generate(random, null, out _);
    }
}
