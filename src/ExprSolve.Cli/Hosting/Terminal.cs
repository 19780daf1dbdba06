using System.Text;

namespace ExprSolve.Cli.Hosting;

/// <summary>The three standard streams and Ctrl+C. Tests give the tool one of their own.</summary>
internal sealed class Terminal
{
    /// <summary>Results. It is buffered, and flushed when the command ends.</summary>
    public required Page Out { get; init; }

    /// <summary>Diagnostics, traces and progress.</summary>
    public required Page Error { get; init; }

    public required Func<Stream> OpenInput { get; init; }

    /// <summary>Standard output as bytes, for a protocol.</summary>
    public Func<Stream> OpenOutput { get; init; } = () => Stream.Null;

    /// <summary>Whether a person types the input and sees the output.</summary>
    public Func<bool> IsInteractive { get; init; } = () => false;

    /// <summary>Whether standard error is a terminal that can redraw a line.</summary>
    public bool ShowsProgress { get; init; }

    /// <summary>Whether standard output is a terminal that obeys escape sequences, as a line editor needs.</summary>
    public bool ObeysEscapes { get; init; }

    /// <summary>Gives the value of an environment variable, or null.</summary>
    public Func<string, string?> Variable { get; init; } = _ => null;

    /// <summary>As <see cref="HeapReserve.Make"/>, which is only for a process of the tool's own.</summary>
    public Action<long, bool> ReserveHeap { get; init; } = (_, _) => { };

    public Interrupts Interrupts { get; } = new();

    /// <param name="console">The console on Windows, and otherwise null.</param>
    public static Terminal OfProcess(WindowsConsole? console)
    {
        bool capable = Environment.GetEnvironmentVariable("TERM") != "dumb";
        bool outputObeys = capable && (console?.OutputObeysEscapes ?? !Console.IsOutputRedirected);
        bool errorObeys = capable && (console?.ErrorObeysEscapes ?? !Console.IsErrorRedirected);
        bool colour = string.IsNullOrEmpty(Environment.GetEnvironmentVariable("NO_COLOR"));
        var utf8 = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
        return new Terminal
        {
            Out = new Page(new StreamWriter(StandardStream.Output(), utf8, 1 << 15), colour && outputObeys),
            Error = new Page(new StreamWriter(StandardStream.Error(), utf8) { AutoFlush = true }, colour && errorObeys),
            OpenInput = () => WasInputClosed() ? Stream.Null : Console.OpenStandardInput(),
            OpenOutput = Console.OpenStandardOutput,
            IsInteractive = () => !Console.IsInputRedirected && !Console.IsOutputRedirected,
            ShowsProgress = errorObeys,
            ObeysEscapes = outputObeys,
            Variable = Environment.GetEnvironmentVariable,
            ReserveHeap = HeapReserve.Make,
        };
    }

    // After `<&-` the runtime opens a pipe of its own as descriptor 0, and reading that never ends. An inherited descriptor cannot
    // have the close-on-exec flag, which is 2000000 in octal.
    private static bool WasInputClosed()
    {
        const string Details = "/proc/self/fdinfo/0";
        return OperatingSystem.IsLinux() && File.Exists(Details) && File.ReadAllLines(Details)
            .Any(line => line.StartsWith("flags:", StringComparison.Ordinal) && (Convert.ToInt32(line[6..].Trim(), 8) & 0x80000) != 0);
    }
}
