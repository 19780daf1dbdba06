using System.Runtime.InteropServices;
using ExprSolve.Benchmarks.Harness;
using ExprSolve.Benchmarks.Models;
using ExprSolve.Solvers;

namespace ExprSolve.Benchmarks.Suites;

/// <summary>Exported C beside the hand-written peer, both built with the same flags.</summary>
internal sealed class ExportSuite : Suite
{
    private const int Side = 316;

    public override string Name => "export";

    public override string Summary => "exported C: the time to compile it, and its residuals and Jacobian beside hand-written C";

    public override IEnumerable<Row> Run(string[] arguments)
    {
        Model model = Model.Parse(Textbook.Bratu(Side));
        string source = Path.Combine(Peers.WorkFolder, "bratu.c");
        File.WriteAllText(source, model.Export(ExportLanguage.C).Text);
        double seconds = CBuild.All.Max(build => Timing.Seconds(() => build.Load("exported.c", source)));
        yield return new Row($"Compiling exported C, the slower build: 2-D Bratu {Side}×{Side}", "the limit", (seconds, 10), 1.0);
        CompiledSystem system = model.Compile();
        BesideC running = CBuild.Better(build => BesidePeer(system, build.Load("exported.c", source), build));
        yield return new Row($"Residual + Jacobian, exported C: 2-D Bratu {Side}×{Side}", "hand-written C", running, 1.2);
    }

    private static unsafe (double Ours, double Theirs) BesidePeer(CompiledSystem system, nint library, CBuild build)
    {
        var exported = (delegate* unmanaged<int, double*, double*, double*, void>)NativeLibrary.GetExport(library, "repeat_exported");
        var peer = (delegate* unmanaged<int, int, void*, int*, double*, double*, double*, void>)
            NativeLibrary.GetExport(build.Load("derivatives.c"), "repeat_bratu");

        // At the start itself every argument is zero, where the C library takes a short cut.
        var random = new Random(1);
        double[] point = [.. Enumerable.Range(0, system.UnknownCount).Select(_ => 0.1 * random.NextDouble())];
        double[] ours = new double[system.RelationCount + system.JacobianPattern.Count];
        double[] theirs = new double[ours.Length];
        var seconds = Timing.Warm(Exported, HandWritten);
        Peers.RequireEqual("Exported residuals and Jacobian", ours, theirs, 1e-12);
        return seconds;

        void Exported(int count)
        {
            fixed (double* x = point, f = ours)
                exported(count, x, f, f + system.RelationCount);
        }

        void HandWritten(int count)
        {
            fixed (double* x = point, f = theirs)
                peer(count, Side, null, null, x, f, f + system.RelationCount);
        }
    }
}
