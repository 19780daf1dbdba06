using System.Globalization;
using System.Runtime.InteropServices;
using ExprSolve.Benchmarks.Harness;
using ExprSolve.Benchmarks.Models;

namespace ExprSolve.Benchmarks.Suites;

/// <summary>
/// The solve phase of a three-dimensional mesh, with allocation and analysis, beside Newton's method on Debian's sparse direct solvers.
/// Nearly all of the time goes on one factorisation.
/// </summary>
internal sealed unsafe class CubeSuite : Suite
{
    private const int UsualSide = 50;

    // The inverse Jacobian has a norm of about 250, so this residual leaves an error of about 2e-10.
    private const double Tolerance = 1e-12;

    // At this rate the first factors serve to the end.
    private const double Keeping = 0.75, PlainNewton = 0;

    /// <summary>A library and its order, as peers/cube_newton.c numbers them.</summary>
    private enum Library
    {
        UmfpackAmd,
        UmfpackMetis,
        MumpsScotch,
        MumpsPord,
        MumpsMetis,
        MumpsMetisSymmetric,
    }

    public override string Name => "cube";

    public override string Summary => "[SIDE [all]]: the solve phase of 3-D Bratu beside MUMPS and UMFPACK, on one thread and on two";

    public override IEnumerable<Row> Run(string[] arguments)
    {
        int side = arguments is [string given, ..] ? int.Parse(given, CultureInfo.InvariantCulture) : UsualSide;
        string kernels = OpenBlas.ChooseKernels();
        var solve = new TimedSolve($"3-D Bratu {side}×{side}×{side}", Textbook.BratuCube(side));

        // A smaller cube gives the runtime time to optimise, and loads the peers.
        var small = new TimedSolve("A small cube", Textbook.BratuCube(side / 2));
        small.SecondsFromScratch();
        for (double spent = 0; spent < 1;)
            spent += small.SecondsFromScratch();
        PeerSeconds(small, side / 2, Library.MumpsMetis, Keeping, threads: 1);

        var one = Timing.Best(() => solve.SecondsFromScratch(), () => PeerSeconds(solve, side, Library.MumpsMetis, Keeping, 1), rounds: 2);
        yield return new Row($"Solve phase: {solve.Name}", Describe(Library.MumpsMetis, Keeping), one, 1.0);
        var two = Timing.Best(() => solve.SecondsFromScratch(2), () => PeerSeconds(solve, side, Library.MumpsMetis, Keeping, 2), rounds: 2);
        yield return new Row("The same, both on two threads", Describe(Library.MumpsMetis, Keeping), two, 1.0);
        yield return new Row("The same on two threads", "our one thread", (two.Ours, one.Ours));

        // Each of the other variants is slower, and together they take several minutes, so only `all` runs them. The symmetric one is
        // told what we are not, and does half the arithmetic.
        (Library, double)[] variants = arguments is [_, "all"]
            ? [.. from library in Enum.GetValues<Library>() from rate in new[] { Keeping, PlainNewton } select (library, rate)]
            : [(Library.UmfpackMetis, Keeping), (Library.MumpsMetisSymmetric, Keeping)];
        foreach ((Library library, double rate) in variants)
            yield return new Row("The same on one thread", Describe(library, rate), (one.Ours, PeerSeconds(solve, side, library, rate, 1)));

        string Describe(Library library, double rate) =>
            $"{(rate == PlainNewton ? "Plain Newton" : "Newton")} on {NameOf(library)} ({kernels} kernels)";
    }

    private static string NameOf(Library library) => library switch
    {
        Library.UmfpackAmd => "UMFPACK with AMD",
        Library.UmfpackMetis => "UMFPACK with METIS",
        Library.MumpsScotch => "MUMPS with SCOTCH",
        Library.MumpsPord => "MUMPS with PORD",
        Library.MumpsMetis => "MUMPS with METIS",
        _ => "MUMPS's symmetric LDLᵀ with METIS",
    };

    // One build will do, since the peer's own code takes under a hundredth of its time.
    private static double PeerSeconds(TimedSolve solve, int side, Library library, double reuseRate, int threads)
    {
        nint peer = CBuild.All[^1].Load(
            "cube_newton.c", "-I/usr/include/suitesparse", "-lumfpack", "-ldmumps_seq", "-lmetis", "-lopenblas");
        var newton = (delegate* unmanaged<Library, int, int, int*, int*, double*, double, double, int>)
            NativeLibrary.GetExport(peer, "cube_newton");
        double[] x = [.. solve.Start];
        double seconds = Timing.Seconds(() =>
        {
            fixed (int* rows = solve.System.JacobianPattern.RowStarts, columns = solve.System.JacobianPattern.Columns)
            fixed (double* point = x)
            {
                if (newton(library, threads, side, rows, columns, point, Tolerance, reuseRate) != 1)
                    throw new BenchmarkException($"Newton's method on {NameOf(library)} did not converge.");
            }
        });
        solve.RequireSolution(x);
        return seconds;
    }
}
