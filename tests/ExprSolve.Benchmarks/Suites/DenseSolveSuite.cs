using System.Runtime.InteropServices;
using ExprSolve.Benchmarks.Harness;
using ExprSolve.Benchmarks.Models;

namespace ExprSolve.Benchmarks.Suites;

/// <summary>A dense system on one thread. The peer's figure is its best with and without the reuse of factorisations.</summary>
internal sealed unsafe class DenseSolveSuite : Suite
{
    private const int Size = 1000;

    public override string Name => "dense";

    public override string Summary => "a dense solve with 1,000 unknowns beside Newton's method on OpenBLAS";

    public override IEnumerable<Row> Run(string[] arguments)
    {
        var solve = new TimedSolve("H-equation, 1,000 unknowns", HEquation.Text(Size));
        double[] kernel = HEquation.Kernel(Size);
        string kernels = OpenBlas.ChooseKernels();
        nint library = 0;
        BesideC seconds = CBuild.Better(build =>
        {
            library = build.Load("dense_newton.c", "-lopenblas");
            return solve.Beside<double>(Peer, [0, 0.1, 0.5], rounds: 10);
        });
        return [new Row($"Dense solve: {solve.Name}", $"Newton on OpenBLAS ({kernels} kernels)", seconds, 1.2)];

        void Peer(double reuseRate, double[] x)
        {
            var newton = (delegate* unmanaged<int, double*, double*, double, double, int>)NativeLibrary.GetExport(library, "dense_newton");
            fixed (double* table = kernel, point = x)
            {
                if (newton(Size, table, point, 1e-10, reuseRate) != 1)
                    throw new BenchmarkException("Newton's method on OpenBLAS did not converge.");
            }
        }
    }
}
