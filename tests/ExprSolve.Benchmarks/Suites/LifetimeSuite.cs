using ExprSolve.Benchmarks.Harness;

namespace ExprSolve.Benchmarks.Suites;

/// <summary>What a host keeps after it has dropped its models: each is a new text, and one in ten is compiled to IL.</summary>
internal sealed class LifetimeSuite : Suite
{
    public override string Name => "lifetime";

    public override string Summary => "the heap after many models are parsed, compiled, solved and dropped";

    public override IEnumerable<Row> Run(string[] arguments)
    {
        double early = LiveBytesAfter(0, 10_000), late = LiveBytesAfter(10_000, 100_000);
        yield return new Row("Live memory after 100,000 parse-compile-drop cycles", "after 10,000", (late, early), 1.1, Unit.Bytes);
    }

    private static long LiveBytesAfter(int first, int end)
    {
        for (int k = first; k < end; k++)
        {
            var options = new CompileOptions { Backend = k % 10 == 0 ? Backend.Emitted : Backend.Auto };
            CompiledSystem system = Model.Parse($"x{k}^2 + y = {k + 2}; x{k} - y = 0").Compile(options);
            if (!new Solvers.Solver(system).Solve().IsSuccess)
                throw new BenchmarkException($"Model {k} was not solved.");
        }

        // Emitted code is freed by finalizers, which then leave garbage of their own.
        for (int pass = 0; pass < 3; pass++)
        {
            GC.Collect();
            GC.WaitForPendingFinalizers();
        }

        return GC.GetTotalMemory(forceFullCollection: true);
    }
}
