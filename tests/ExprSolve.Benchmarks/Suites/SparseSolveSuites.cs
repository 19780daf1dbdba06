using System.Globalization;
using System.Runtime.InteropServices;
using ExprSolve.Benchmarks.Harness;
using ExprSolve.Benchmarks.Models;

namespace ExprSolve.Benchmarks.Suites;

/// <summary>The solve phase of a large sparse model on one thread, with allocation and analysis, beside KINSOL with KLU.</summary>
internal abstract unsafe class SparseSolveSuite : Suite
{
    /// <summary>KINSOL's figure is its best over the given numbers of steps for one factorisation.</summary>
    protected static BesideC BesideKinsol(
        TimedSolve solve, NativeGrid? grid, int side, double tolerance, int[] stepsPerJacobian, int rounds) =>
        CBuild.Better(build => BesideKinsol(build, solve, grid, side, tolerance, stepsPerJacobian, rounds));

    private static (double Ours, double Theirs) BesideKinsol(
        CBuild build, TimedSolve solve, NativeGrid? grid, int side, double tolerance, int[] stepsPerJacobian, int rounds)
    {
        nint library = build.Load("kinsol_klu.c", "-I/usr/include/suitesparse", "-lsundials_kinsol", "-lsundials_sunlinsolklu");
        var kinsol = (delegate* unmanaged<void*, int, int, int*, int*, double*, double, int, int>)
            NativeLibrary.GetExport(library, "kinsol_klu");
        return solve.Beside(Peer, stepsPerJacobian, rounds);

        void Peer(int steps, double[] x)
        {
            NativeGrid data = grid.GetValueOrDefault();
            fixed (int* rows = solve.System.JacobianPattern.RowStarts, columns = solve.System.JacobianPattern.Columns)
            fixed (double* point = x)
            {
                int flag = kinsol(grid is null ? null : &data, side, x.Length, rows, columns, point, tolerance, steps);
                if (flag != 0)
                    throw new BenchmarkException($"KINSOL ended {solve.Name} with the flag {flag}.");
            }
        }
    }
}

internal sealed class PowerFlowSuite : SparseSolveSuite
{
    public override string Name => "powerflow";

    public override string Summary => "the solve phase and the whole process of a power flow with 10,000 buses beside KINSOL + KLU";

    public override IEnumerable<Row> Run(string[] arguments)
    {
        var grid = new PowerGrid();
        var solve = new TimedSolve("power flow, 10,000 buses", grid.ToText());
        var seconds = BesideKinsol(solve, new NativeGrid(grid), side: 0, tolerance: 1e-10, stepsPerJacobian: [1, 2, 4, 10], rounds: 5);
        yield return new Row($"Solve phase: {solve.Name}", "KINSOL + KLU", seconds, 0.6);
        yield return new Row("The same in a new process", "KINSOL + KLU", seconds with { Ours = solve.SecondsInNewProcess() }, 1.0);
        yield return new Row(
            "Its whole process, from flat text to JSON", "KINSOL + KLU", seconds with { Ours = solve.SecondsOfWholeProcess() }, 5.0);
    }
}

internal sealed class MeshSuite : SparseSolveSuite
{
    private const int Side = 316;

    // The inverse Jacobian has a norm of about 20,000, so this residual leaves an error of about 2e-10.
    private const double Tolerance = 1e-14;

    public override string Name => "mesh";

    public override string Summary => "the solve phase of 2-D Bratu beside the faster of KINSOL + KLU and Newton on SciPy's splu";

    public override IEnumerable<Row> Run(string[] arguments)
    {
        var solve = new TimedSolve($"2-D Bratu {Side}×{Side}", Textbook.Bratu(Side));
        var (ours, kinsol, build) = BesideKinsol(solve, grid: null, Side, Tolerance, stepsPerJacobian: [1, 4, 10, 50], rounds: 1);
        string file = Path.Combine(Peers.WorkFolder, "bratu.doubles");
        double splu = double.Parse(
            Peers.Run(Peers.Python, Peers.PathOf("bratu_splu.py"), $"{Side}", $"{Tolerance}", file), CultureInfo.InvariantCulture);
        solve.RequireSolution(MemoryMarshal.Cast<byte, double>(File.ReadAllBytes(file)));
        yield return new Row($"Solve phase: {solve.Name}", "KINSOL + KLU", new BesideC(ours, kinsol, build), 0.7);
        yield return new Row($"Solve phase: {solve.Name}", "Newton on SciPy's `splu`", (ours, splu), 0.7);
        yield return new Row("The same in a new process", "the faster of the two", (solve.SecondsInNewProcess(), Math.Min(kinsol, splu)));
    }
}
