using System.Runtime.InteropServices;
using ExprSolve.Benchmarks.Harness;
using ExprSolve.Benchmarks.Models;
using ExprSolve.Solvers;

namespace ExprSolve.Benchmarks.Suites;

/// <summary>
/// Warm solves of small systems, as a host's inner loop makes them. We go on to full precision, while the peer may stop sooner.
/// </summary>
internal sealed unsafe class SmallSolveSuite : Suite
{
    private const double PeerTolerance = 1e-10;

    public override string Name => "small";

    public override string Summary => "warm solves with 2 to 10 unknowns, which must allocate nothing, beside cminpack";

    public override IEnumerable<Row> Run(string[] arguments)
    {
        yield return Measure("circle_and_hyperbola",
            new("circle and hyperbola", "var x start 3; var y start 1; x^2 + y^2 = 4; x*y = 1"));
        yield return Measure("three_mixed", new("sines and an exponential", """
            var x, y start 0.1; var z start -0.1
            3x - cos(y*z) = 0.6; x^2 - 81(y + 0.1)^2 + sin(z) + 1.06 = 0; exp(-x*y) + 20z + 9.5 = 0
            """));
        foreach (int n in new[] { 5, 10 })
        {
            yield return Measure("broyden", new("Broyden tridiagonal", Textbook.BroydenTridiagonal(n)));
            yield return Measure("h_equation", new("H-equation", HEquation.Text(n)), HEquation.Kernel(n));
        }
    }

    private static Row Measure(string function, TimedSolve solve, double[]? data = null)
    {
        Solver solver = solve.CreateSolver();
        double[] theirs = new double[solve.Start.Length];
        BesideC seconds = CBuild.Better(build =>
        {
            nint library = build.Load("hybrj.c", "-lcminpack");
            var figures = Timing.Warm(Ours, Hybrj(library));
            solve.RequireSolution(theirs);
            return figures;
        });

        long before = GC.GetAllocatedBytesForCurrentThread();
        Ours(1000);
        long bytes = GC.GetAllocatedBytesForCurrentThread() - before;
        return bytes == 0
            ? new Row($"Warm solve, no bytes allocated: {solve.Name}, {theirs.Length} unknowns", "cminpack `hybrj`", seconds, 1.0)
            : throw new BenchmarkException($"A thousand warm solves of {solve.Name} allocated {bytes} bytes.");

        void Ours(int count)
        {
            while (count-- > 0)
                solve.Run(solver);
        }

        Action<int> Hybrj(nint library)
        {
            var repeat = (delegate* unmanaged<int, nint, double*, int, double*, double*, double, int>)
                NativeLibrary.GetExport(library, "repeat_hybrj");
            nint model = NativeLibrary.GetExport(library, function);
            return count =>
            {
                fixed (double* table = data, start = solve.Start, x = theirs)
                {
                    if (repeat(count, model, table, theirs.Length, start, x, PeerTolerance) != 1)
                        throw new BenchmarkException($"hybrj did not solve {solve.Name}.");
                }
            };
        }
    }
}
