namespace ExprSolve.Benchmarks.Harness;

/// <summary>What a solver made of a model. The seconds are the processor's, from opening the file to the answer.</summary>
internal sealed record OptimumRun(bool HasConverged, double Objective, int Iterations, double Seconds);

/// <summary>An answer in the terms of an .nl file. A dual is the derivative of the optimum by a side or by a bound.</summary>
internal sealed record NlAnswer(double[] Values, double[] Duals, double[] BoundDuals);

/// <summary>Debian's IPOPT, with MUMPS and the AMPL Solver Library, on one thread.</summary>
internal static class Ipopt
{
    private static string Program => field ??= Peers.BuildWithAsl("ipopt_nl.c", "-I/usr/include/coin", "-lipopt");

    /// <remarks>By default IPOPT relaxes each side and bound by 1e-8.</remarks>
    public static OptimumRun Solve(string path, TimeSpan limit, bool hasExactBounds = false)
    {
        double[] fields = Peers.Numbers(Run(path, limit, hasExactBounds ? ["exact"] : []))[^1];
        return new OptimumRun(fields[0] == 1, fields[1], (int)fields[2], fields[3]);
    }

    /// <summary>The point and its duals; null if IPOPT does not converge.</summary>
    public static NlAnswer? Answer(string path, TimeSpan limit) => Peers.Numbers(Run(path, limit, "point")) switch
    {
        [var values, var duals, var boundDuals, [1, ..]] => new NlAnswer(values, duals, boundDuals),
        _ => null,
    };

    private static string Run(string path, TimeSpan limit, params string[] more) =>
        Peers.Run("/usr/bin/env", ["OPENBLAS_NUM_THREADS=1", Program, path, $"{limit.TotalSeconds}", .. more]);
}
