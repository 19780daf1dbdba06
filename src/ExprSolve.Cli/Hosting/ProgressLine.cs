using System.Diagnostics;

namespace ExprSolve.Cli.Hosting;

/// <summary>
/// One line on standard error that says how a long job is going. It appears only on a terminal and after half a second, and
/// disposing erases it. Thread-safe.
/// </summary>
internal sealed class ProgressLine(Terminal terminal) : IDisposable
{
    private const double FirstSeconds = 0.5;
    private const double EverySeconds = 0.1;
    private const int Width = 78;
    private const string Erase = "\r\e[K";

    private readonly long _began = Stopwatch.GetTimestamp();
    private readonly Lock _gate = new();
    private double _due = terminal.ShowsProgress ? FirstSeconds : double.PositiveInfinity;
    private bool _drawn;

    private bool IsDue => Seconds >= _due;

    private double Seconds => Stopwatch.GetElapsedTime(_began).TotalSeconds;

    /// <summary>A receiver that shows a library's reports here; null off a terminal, so that the job need not make any.</summary>
    public IProgress<T>? For<T>(Func<T, string> describe) => terminal.ShowsProgress ? new Receiver<T>(this, describe) : null;

    private void Show(string text)
    {
        lock (_gate)
        {
            if (!IsDue)
                return;
            _due = Seconds + EverySeconds;
            _drawn = true;
            string line = FormattableString.Invariant($"{Seconds:F1} s  {text}");
            terminal.Error.Write(Erase + (line.Length > Width ? line[..Width] : line));
        }
    }

    public void Dispose()
    {
        lock (_gate)
        {
            _due = double.PositiveInfinity;
            if (_drawn)
                terminal.Error.Write(Erase);
            _drawn = false;
        }
    }

    private sealed class Receiver<T>(ProgressLine line, Func<T, string> describe) : IProgress<T>
    {
        public void Report(T value)
        {
            if (line.IsDue)
                line.Show(describe(value));
        }
    }
}
