using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using System.Runtime.Intrinsics.X86;
using ExprSolve.Testing;

namespace ExprSolve.Benchmarks.Harness;

/// <summary>Builds and runs the programs in peers/, and the installed tool. <see cref="CBuild"/> builds the libraries.</summary>
internal static class Peers
{
    /// <summary>Debian's interpreter, which is the one that sees python3-scipy.</summary>
    public const string Python = "/usr/bin/python3";

    /// <summary>A folder for built peers and generated models.</summary>
    public static string WorkFolder { get; } = Directory.CreateDirectory(Repository.PathOf("artifacts/benchmark")).FullName;

    /// <summary>The installed tool: the one that EXPRSOLVE names, or else one installed from this checkout.</summary>
    public static string Tool => field ??= Environment.GetEnvironmentVariable("EXPRSOLVE") ?? InstallTool();

    public static string PathOf(string peer) => Repository.PathOf($"tests/ExprSolve.Benchmarks/peers/{peer}");

    /// <summary>Builds a C program of peers/ on the AMPL Solver Library, and returns its path.</summary>
    /// <remarks>One build will do, as such a program only passes calls between Debian's libraries.</remarks>
    public static string BuildWithAsl(string source, params string[] flags)
    {
        string program = Path.Combine(WorkFolder, Path.GetFileNameWithoutExtension(source));
        Run("gcc", ["-O2", "-o", program, PathOf(source), "-I/usr/include/ampl-netlib-solvers", .. flags, "-lamplsolver", "-lm", "-ldl"]);
        return program;
    }

    /// <summary>The numbers on each line of a peer's output.</summary>
    public static double[][] Numbers(string output) =>
    [
        .. output.Split('\n')[..^1].Select(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries)
            .Select(field => double.Parse(field, CultureInfo.InvariantCulture)).ToArray()),
    ];

    /// <summary>Runs a program to its end and returns its standard output.</summary>
    public static string Run(string program, params string[] arguments)
    {
        try
        {
            var start = new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true };
            using Process process = Process.Start(start)!;
            Task<string> errors = process.StandardError.ReadToEndAsync();
            string output = process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            return process.ExitCode == 0
                ? output
                : throw new BenchmarkException($"{program} exited with {process.ExitCode}: {errors.Result}");
        }
        catch (Win32Exception problem)
        {
            throw new BenchmarkException($"{program} could not be started ({problem.Message}). build/benchmark installs the peers.");
        }
    }

    /// <summary>Checks that both sides computed the same thing, relative to the larger of 1 and each value.</summary>
    public static void RequireEqual(string what, ReadOnlySpan<double> ours, ReadOnlySpan<double> theirs, double tolerance)
    {
        if (ours.Length != theirs.Length)
            throw new BenchmarkException($"{what}: we have {ours.Length} values and the peer has {theirs.Length}.");
        for (int k = 0; k < ours.Length; k++)
        {
            if (!(Math.Abs(ours[k] - theirs[k]) <= tolerance * Math.Max(1, Math.Abs(theirs[k]))))
                throw new BenchmarkException($"{what}: value {k} is {ours[k]} for us and {theirs[k]} for the peer.");
        }
    }

    private static string InstallTool()
    {
        string folder = Path.Combine(WorkFolder, "tool");

        // The native build's instructions are fixed when it is packed, so the runtime's setting has to be passed on.
        string[] level = Avx512F.IsSupported ? [] : ["-p:NativeLevel=x86-64-v3"];
        Run(Repository.PathOf("build/install"), [folder, .. level]);
        return Path.Combine(folder, "exprsolve");
    }
}
