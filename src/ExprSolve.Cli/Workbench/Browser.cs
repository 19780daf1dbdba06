using System.ComponentModel;
using System.Diagnostics;

namespace ExprSolve.Cli.Workbench;

/// <summary>The user's web browser.</summary>
internal static class Browser
{
    /// <summary>Asks the desktop to open an address. False if there is no desktop.</summary>
    public static bool TryOpen(string address)
    {
        // Without a display, xdg-open would start a text browser on this terminal, and that cannot run the page.
        string[] signsOfBrowser = ["DISPLAY", "WAYLAND_DISPLAY", "BROWSER"];
        if (OperatingSystem.IsLinux() && signsOfBrowser.All(name => string.IsNullOrEmpty(Environment.GetEnvironmentVariable(name))))
            return false;
        try
        {
            // A session of its own keeps the browser alive through the Ctrl+C that ends the workbench, and its chatter off the terminal.
            using Process? opener = Process.Start(OperatingSystem.IsLinux()
                ? new ProcessStartInfo("sh", ["-c", "command -v xdg-open >/dev/null && setsid -f xdg-open \"$0\" >/dev/null 2>&1", address])
                : new ProcessStartInfo(address) { UseShellExecute = true });
            return opener is null || !opener.WaitForExit(TimeSpan.FromSeconds(1)) || opener.ExitCode == 0;
        }
        catch (Win32Exception)
        {
            return false;
        }
    }
}
