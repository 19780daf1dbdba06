using System.Diagnostics;
using System.Text;

namespace ExprSolve.Cli.Tests.Hosting;

/// <summary>The tool as a process of its own, started by a shell in a folder that is also its place for the user's data.</summary>
internal sealed class Child : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(90);

    // build/check-packages names the installed tool, so that its native build meets the same signals and terminals.
    private static readonly string Command = Environment.GetEnvironmentVariable("EXPRSOLVE") is { } installed
        ? $"'{installed}'"
        : $"dotnet '{Path.Combine(AppContext.BaseDirectory, "ExprSolve.Cli.dll")}'";

    private readonly Process _process;
    private readonly Folder _folder;
    private readonly StringBuilder _output = new();
    private readonly Task _reading;
    private int _seen;

    /// <param name="folder">Where it runs.</param>
    /// <param name="arguments">The rest of its command line.</param>
    /// <param name="setUp">What the shell does first.</param>
    /// <param name="onTerminal">Whether script(1) gives it a terminal. That has no size until stty sets one.</param>
    public Child(Folder folder, string arguments, string setUp = ":", bool onTerminal = false)
    {
        folder.Write("run.sh", $"exec 2>&1; echo $$ >pid; {setUp}; exec {Command} {arguments}");
        ProcessStartInfo start = onTerminal ? new("script", ["-qec", "exec sh run.sh", "/dev/null"]) : new("sh", ["run.sh"]);
        start.WorkingDirectory = folder.Root;
        start.RedirectStandardInput = true;
        start.RedirectStandardOutput = true;
        start.Environment["XDG_DATA_HOME"] = folder.Root;
        start.Environment["TERM"] = "xterm";
        start.Environment["NO_COLOR"] = "1";
        start.Environment.Remove("DISPLAY");
        _folder = folder;
        _process = Process.Start(start);
        _reading = Task.Run(Read);
    }

    public string Output
    {
        get
        {
            lock (_output)
                return _output.ToString();
        }
    }

    public void Type(string keys)
    {
        lock (_process)
            _process.StandardInput.Write(keys);
    }

    public void Send(string signal)
    {
        using var kill = Process.Start("sh", ["-c", $"kill -{signal} {_folder.Read("pid")}"]);
        kill.WaitForExit();
    }

    public void WaitUntil(Func<bool> condition)
    {
        for (var clock = Stopwatch.StartNew(); !condition(); Thread.Sleep(20))
            Assert.That(clock.Elapsed < Patience && (!_reading.IsCompleted || condition()), Output);
    }

    /// <summary>Waits for a text to appear after the last one that was waited for.</summary>
    public void Expect(string text)
    {
        WaitUntil(() => Output.IndexOf(text, _seen, StringComparison.Ordinal) >= 0);
        _seen = Output.IndexOf(text, _seen, StringComparison.Ordinal) + text.Length;
    }

    public int WaitForExit()
    {
        Assert.That(_process.WaitForExit(Patience) && _reading.Wait(Patience), Output);
        return _process.ExitCode;
    }

    public void Dispose()
    {
        _process.Kill(entireProcessTree: true);
        _process.WaitForExit();
        _process.Dispose();
    }

    // As a terminal does, it answers the question where the cursor is.
    private void Read()
    {
        for (int next; (next = _process.StandardOutput.Read()) >= 0;)
        {
            lock (_output)
                _output.Append((char)next);
            if (next == 'n' && Output.EndsWith("\e[6n", StringComparison.Ordinal))
                Type("\e[1;1R");
        }
    }
}
