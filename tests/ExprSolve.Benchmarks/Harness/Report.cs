using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace ExprSolve.Benchmarks.Harness;

/// <summary>Runs suites and prints their rows as one Markdown table.</summary>
internal static class Report
{
    /// <returns>0, or 1 if a suite could not give its figures. A missed target is marked in its row and is no failure.</returns>
    public static int Run(Suite[] suites, string[] arguments)
    {
        int status = 0;
        bool hasHeader = false;
        foreach (Suite suite in suites)
        {
            try
            {
                foreach (Row row in suite.Run(arguments))
                {
                    if (!hasHeader)
                        Console.WriteLine($"{Machine()}\n\n| Work | Peer | Ours | Peer's | Ratio | Target |\n|---|---|--:|--:|--:|--:|");
                    hasHeader = true;
                    Console.WriteLine(Format(row));
                }
            }
            catch (BenchmarkException problem)
            {
                Console.Error.WriteLine($"{suite.Name}: {problem.Message}");
                status = 1;
            }
        }

        return status;
    }

    private static string Format(Row row)
    {
        string target = row.Target is { } most ? $"{most:0.0#}{(row.MissesTarget ? " missed" : "")}" : "";
        string ours = Format(row.Figures.Ours, row.Unit), theirs = Format(row.Figures.Theirs, row.Unit);
        return $"| {row.Work} | {row.Peer} | {ours} | {theirs} | {row.Ratio:0.00} | {target} |";
    }

    private static string Format(double figure, Unit unit) => figure switch
    {
        _ when unit == Unit.Bytes => $"{figure / 1e6:#,0.#} MB",
        _ when unit == Unit.Successes => $"{figure:0}",
        < 0.9995e-6 => $"{figure * 1e9:G3} ns",
        < 0.9995e-3 => $"{figure * 1e6:G3} µs",
        < 0.9995 => $"{figure * 1e3:G3} ms",
        _ => $"{figure:G3} s",
    };

    private static string Machine()
    {
        const string Processors = "/proc/cpuinfo";
        string? name = File.Exists(Processors)
            ? File.ReadLines(Processors).FirstOrDefault(line => line.StartsWith("model name", StringComparison.Ordinal))
            : null;
        int bits = Vector512.IsHardwareAccelerated ? 512 : Vector256.IsHardwareAccelerated ? 256 : 128;

        // AVX-512 also doubles the number of registers, at any width.
        string instructions = Avx512F.IsSupported ? " (AVX-512)" : Avx2.IsSupported ? " (AVX2)" : "";
        return $"{name?.Split(':')[1].Trim() ?? RuntimeInformation.ProcessArchitecture.ToString()}, {Environment.ProcessorCount} cores, "
            + $"{bits}-bit vectors{instructions}, {RuntimeInformation.FrameworkDescription}";
    }
}
