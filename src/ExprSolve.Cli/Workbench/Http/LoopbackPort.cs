using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Text;
using ExprSolve.Cli.Hosting;
using ExprSolve.Cli.Reports;

namespace ExprSolve.Cli.Workbench.Http;

/// <summary>Chooses the port. A browser keeps unsaved text by port, so a folder gets the same one in every run.</summary>
internal static class LoopbackPort
{
    // Above the ports that browsers refuse, and below those that systems hand out.
    private const int First = 20_000, Count = 10_000;

    private const int AnyFreePort = 0;

    public static int UsualFor(string folder) =>
        First + (int)(BitConverter.ToUInt32(SHA256.HashData(Encoding.UTF8.GetBytes(folder))) % Count);

    /// <summary>Listens at the given port; with none, at the folder's usual one, else the next, else any.</summary>
    /// <exception cref="UsageException">The port cannot be had.</exception>
    public static TcpListener Listen(int? port, string folder)
    {
        int[] choices = port is { } given ? [given] : [UsualFor(folder), UsualFor(folder) + 1, AnyFreePort];
        string reason = "";
        foreach (int choice in choices)
        {
            var listener = new TcpListener(IPAddress.Loopback, choice);
            try
            {
                listener.Start();
                return listener;
            }
            catch (SocketException refusal)
            {
                listener.Dispose();
                reason = refusal.Message.TrimEnd('.');
            }
        }

        throw new UsageException($"Cannot listen at port {Words.Whole(choices[0])}: {reason}.", "Choose another with --port.");
    }
}
