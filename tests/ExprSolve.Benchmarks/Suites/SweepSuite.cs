using System.Runtime.InteropServices;
using ExprSolve.Benchmarks.Harness;
using ExprSolve.Solvers;

namespace ExprSolve.Benchmarks.Suites;

/// <summary>
/// The solve phase of a long sweep, with no output. Every row of ours passes the success test; the peer stops on a short step.
/// </summary>
internal sealed unsafe class SweepSuite : Suite
{
    private const int Rows = 1_000_000;
    private const double First = 0, Last = 3, PeerTolerance = 1e-10;

    private static readonly Model Model = Model.Parse("""
        param p = 0; var x, y start 0.1; var z start -0.1
        3x - cos(y*z) = p; x^2 - 81(y + 0.1)^2 + sin(z) + 1.06 = 0; exp(-x*y) + 20z + 9.5 = 0
        """);

    public override string Name => "sweep";

    public override string Summary => "a sweep of a million rows, beside a warm-started loop over cminpack";

    public override IEnumerable<Row> Run(string[] arguments)
    {
        const string Work = "Sweep of 1,000,000 rows, 3 unknowns", Peer = "C loop over cminpack `hybrj`";
        yield return new Row($"{Work}, all cores", Peer, CBuild.Better(build => Measure(build, Environment.ProcessorCount)), 0.5);
        yield return new Row("The same, one thread", Peer, CBuild.Better(build => Measure(build, 1)));
        yield return new Row(
            "The same, live memory after 10,000,000 rows", "after 100,000", (LiveBytes(10 * Rows), LiveBytes(Rows / 10)), 1.1, Unit.Bytes);
    }

    private static (double Ours, double Theirs) Measure(CBuild build, int threads)
    {
        nint peer = NativeLibrary.GetExport(build.Load("sweep.c", "-lcminpack"), "sweep_hybrj");
        double[] ours = [], theirs = [];
        var seconds =
            Timing.Best(() => Timing.Seconds(() => ours = Ours(threads)), () => Timing.Seconds(() => theirs = Theirs(peer)), rounds: 5);
        Peers.RequireEqual("The sums of the sweep's solutions", ours, theirs, 1e-9);
        return seconds;
    }

    private static IEnumerable<SweepRow> Sweep(int rows, int threads) =>
        Model.Sweep(SweepCases.Grid(SweepAxis.Linear("p", First, Last, rows)), new() { Solver = new() { MaxThreads = threads } });

    // A failed row is NaN, and spoils its sum.
    private static double[] Ours(int threads)
    {
        double[] sums = new double[3];
        foreach (SweepRow row in Sweep(Rows, threads))
        {
            ReadOnlySpan<double> x = row.Values;
            for (int j = 0; j < sums.Length; j++)
                sums[j] += x[j];
        }

        return sums;
    }

    private static double[] Theirs(nint peer)
    {
        double[] sums = new double[3];
        fixed (double* result = sums)
        {
            int failed = ((delegate* unmanaged<int, double, double, double, double*, int>)peer)(Rows, First, Last, PeerTolerance, result);
            return failed == 0 ? sums : throw new BenchmarkException($"hybrj failed on {failed} rows of the sweep.");
        }
    }

    private static double LiveBytes(int rows) =>
        Sweep(rows, Environment.ProcessorCount).Where(row => row.Index == rows - 1)
            .Select(_ => GC.GetTotalMemory(forceFullCollection: true)).First();
}
