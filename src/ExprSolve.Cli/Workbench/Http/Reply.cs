using System.Diagnostics.CodeAnalysis;
using System.Net;
using System.Security.Cryptography;
using System.Text;

namespace ExprSolve.Cli.Workbench.Http;

/// <summary>An HTTP response. Each ends its connection, unless it turns that into a WebSocket.</summary>
internal sealed record Reply(HttpStatusCode Status, string Type, byte[] Body)
{
    public const string PlainText = "text/plain; charset=utf-8";

    /// <summary>The Content-Security-Policy. By default nothing may load, run or frame the reply.</summary>
    public string Policy { get; init; } = "default-src 'none'; frame-ancestors 'none'";

    /// <summary>Where a redirection leads.</summary>
    public string? Location { get; init; }

    public static Reply Text(HttpStatusCode status, string message) => new(status, PlainText, Encoding.UTF8.GetBytes(message + "\n"));

    /// <summary>Accepts a WebSocket, as section 4.2.2 of RFC 6455 asks.</summary>
    [SuppressMessage("Security", "CA5350", Justification = "The protocol fixes SHA-1, and nothing secret rests on it.")]
    public static ValueTask AcceptSocketAsync(Stream stream, string key, CancellationToken cancellation)
    {
        string proof = Convert.ToBase64String(SHA1.HashData(Encoding.ASCII.GetBytes(key + "258EAFA5-E914-47DA-95CA-C5AB0DC85B11")));
        string[] lines =
            ["HTTP/1.1 101 Switching Protocols", "Upgrade: websocket", "Connection: Upgrade", $"Sec-WebSocket-Accept: {proof}"];
        return stream.WriteAsync(Head(lines), cancellation);
    }

    public async Task SendAsync(Stream stream, CancellationToken cancellation)
    {
        List<string> lines =
        [
            FormattableString.Invariant($"HTTP/1.1 {(int)Status} {Status}"),
            FormattableString.Invariant($"Content-Length: {Body.Length}"),
            $"Content-Type: {Type}",
            $"Content-Security-Policy: {Policy}",
            "Cache-Control: no-store",
            "Connection: close",
            "Cross-Origin-Opener-Policy: same-origin",
            "Cross-Origin-Resource-Policy: same-origin",
            "Referrer-Policy: no-referrer",
            "X-Content-Type-Options: nosniff",
        ];
        if (Location is not null)
            lines.Add($"Location: {Location}");
        await stream.WriteAsync(Head(lines), cancellation);
        await stream.WriteAsync(Body, cancellation);
    }

    private static byte[] Head(IEnumerable<string> lines) => Encoding.ASCII.GetBytes(string.Join("\r\n", lines) + "\r\n\r\n");
}
