using System.Runtime.InteropServices;
using ExprSolve.Benchmarks.Harness;
using ExprSolve.Solvers;

namespace ExprSolve.Benchmarks.Suites;

/// <summary>
/// The solve phase of long sweeps, with no output. Every row of ours passes the success test, and is checked to lie on its neighbour's
/// branch; the peer stops on a short step.
/// </summary>
internal sealed unsafe class SweepSuite : Suite
{
    private const int Rows = 1_000_000, CoarseRows = 50_000, CoarseLine = 10;
    private const double PeerTolerance = 1e-10;
    private const string Peer = "C loop over cminpack `hybrj`";

    // Over the wide range of p, x goes from 0.3 to 10 and y from 0 to 1. The peer fails on it in random order.
    private const double FineRange = 3, WideRange = 30;

    private static readonly Model Model = Model.Parse("""
        param p = 0; param q = 9.5; var x, y start 0.1; var z start -0.1
        3x - cos(y*z) = p; x^2 - 81(y + 0.1)^2 + sin(z) + 1.06 = 0; exp(-x*y) + 20z + q = 0
        """);

    public override string Name => "sweep";

    public override string Summary => "a fine sweep of a million rows, and coarse ones, beside a warm-started loop over cminpack";

    public override IEnumerable<Row> Run(string[] arguments)
    {
        int cores = Environment.ProcessorCount;
        yield return new Row("Sweep of 1,000,000 rows, 3 unknowns, all cores", Peer, Measure(Fine(Rows), null, cores), 0.5);
        yield return new Row("The same, one thread", Peer, Measure(Fine(Rows), null, 1));
        yield return new Row(
            "The same, live memory after 10,000,000 rows", "after 100,000", (LiveBytes(10 * Rows), LiveBytes(Rows / 10)), 1.1, Unit.Bytes);

        SweepAxis coarse = SweepAxis.Linear("p", 0, WideRange, CoarseLine), lines = SweepAxis.Linear("q", 5, 15, CoarseRows / CoarseLine);
        yield return new Row("Coarse sweep: 5,000 lines of 10 rows, far apart, all cores", Peer, Measure(coarse, lines, cores), 1.0);
        yield return new Row("The same, one thread", Peer, Measure(coarse, lines, 1));

        var random = new Random(1);
        var scattered = new SweepAxis("p", [.. Enumerable.Range(0, CoarseRows).Select(_ => FineRange * random.NextDouble())]);
        yield return new Row("Coarse sweep: 50,000 rows in random order, all cores", Peer, Measure(scattered, null, cores), 1.0);
        yield return new Row("The same, one thread", Peer, Measure(scattered, null, 1));
    }

    private static SweepAxis Fine(int rows) => SweepAxis.Linear("p", 0, FineRange, rows);

    private static BesideC Measure(SweepAxis p, SweepAxis q, int threads) => CBuild.Better(build =>
    {
        nint peer = NativeLibrary.GetExport(build.Load("sweep.c", "-lcminpack"), "sweep_hybrj");
        SweepCases cases = q is null ? SweepCases.Grid(p) : SweepCases.Grid(q, p);
        double[] ours = [], theirs = [], line = ValuesOf(p), lines = q is null ? [9.5] : ValuesOf(q);
        var seconds = Timing.Best(
            () => Timing.Seconds(() => ours = Ours(cases, threads)),
            () => Timing.Seconds(() => theirs = Theirs(peer, lines, line)), rounds: 3);
        Peers.RequireEqual("The sums of the sweep's solutions", ours, theirs, 1e-9);
        return seconds;
    });

    private static double[] ValuesOf(SweepAxis axis) => [.. Enumerable.Range(0, axis.Count).Select(k => axis[k])];

    private static IEnumerable<SweepRow> Sweep(SweepCases cases, int threads) =>
        Model.Sweep(cases, new() { Solver = new() { MaxThreads = threads } });

    // A failed row is NaN, and spoils its sum.
    private static double[] Ours(SweepCases cases, int threads)
    {
        double[] sums = new double[3];
        foreach (SweepRow row in Sweep(cases, threads))
        {
            ReadOnlySpan<double> x = row.Values;
            for (int j = 0; j < sums.Length; j++)
                sums[j] += x[j];
        }

        return sums;
    }

    private static double[] Theirs(nint peer, double[] lines, double[] line)
    {
        var sweep = (delegate* unmanaged<int, double*, int, double*, double, double*, int>)peer;
        double[] sums = new double[3];
        fixed (double* q = lines, p = line, result = sums)
        {
            int failed = sweep(lines.Length, q, line.Length, p, PeerTolerance, result);
            return failed == 0 ? sums : throw new BenchmarkException($"hybrj failed on {failed} rows of the sweep.");
        }
    }

    private static double LiveBytes(int rows) =>
        Sweep(SweepCases.Grid(Fine(rows)), Environment.ProcessorCount).Where(row => row.Index == rows - 1)
            .Select(_ => GC.GetTotalMemory(forceFullCollection: true)).First();
}
