using System.Diagnostics;
using System.Net;
using System.Runtime.InteropServices;
using System.Security.Cryptography;

namespace ExprSolve.Cli.Workbench.Http;

/// <summary>
/// Decides who is served. Other users of the machine and any web page can reach a port on loopback, so every path begins with a random
/// token. The Host header stops a page whose name was pointed at loopback, and the Origin header any other page. Thread-safe.
/// </summary>
internal sealed class AccessGuard(int port)
{
    private const int DefaultHttpPort = 80;

    // A browser leaves out the default port.
    private readonly string _port = port == DefaultHttpPort ? "" : FormattableString.Invariant($":{port}");
    private readonly string _root = $"/{NewSecret()}/";
    private readonly string _invitation = $"/{NewSecret()}";
    private readonly long _started = Stopwatch.GetTimestamp();
    private int _invitationsUsed;

    public string Address => $"http://127.0.0.1{_port}{_root}";

    /// <summary>Leads to <see cref="Address"/> once. It is for a browser's command line, which other users can read.</summary>
    public string Invitation => $"http://127.0.0.1{_port}{_invitation}";

    /// <summary>How long the invitation lasts: enough for a slow browser to start.</summary>
    public TimeSpan InvitationTime { get; init; } = TimeSpan.FromMinutes(1);

    /// <summary>128 random bits.</summary>
    public static string NewSecret() => RandomNumberGenerator.GetHexString(32, lowercase: true);

    /// <summary>The reply to a request that may go no further, or null.</summary>
    public Reply? Intercept(RequestHead request)
    {
        string? host = request["Host"];
        if (host != $"127.0.0.1{_port}" && host != $"localhost{_port}")
            return Reply.Text(HttpStatusCode.Forbidden, $"This server answers only as 127.0.0.1{_port} or localhost{_port}.");

        // A browser names the origin of every WebSocket, but not that of a plain request for a page.
        if ((request["Origin"] is not null || request["Upgrade"] is not null) && request["Origin"] != $"http://{host}")
            return Reply.Text(HttpStatusCode.Forbidden, "Only the workbench's own page may use this server.");
        if (request.Method != "GET")
            return Reply.Text(HttpStatusCode.MethodNotAllowed, "This server takes only GET.");
        if (StartsWithSecret(request.Path, _invitation))
            return AnswerInvitation();
        return StartsWithSecret(request.Path, _root)
            ? null
            : Reply.Text(
                HttpStatusCode.Forbidden,
                "Open the address that exprsolve workbench printed. Each run has a new one, and your unsaved text is there.");
    }

    /// <summary>What follows the token in a request that was let through.</summary>
    public string NameIn(RequestHead request) => request.Path[_root.Length..];

    private Reply AnswerInvitation()
    {
        if (Volatile.Read(ref _invitationsUsed) == 0 && Stopwatch.GetElapsedTime(_started) >= InvitationTime)
            return Reply.Text(HttpStatusCode.Forbidden, "This address has expired. Open the one that exprsolve workbench printed.");
        return Interlocked.Exchange(ref _invitationsUsed, 1) == 0
            ? Reply.Text(HttpStatusCode.SeeOther, "") with { Location = Address }
            : Reply.Text(
                HttpStatusCode.Forbidden,
                "This address works once, and has been used. If no tab of yours shows the workbench, another user of this machine may "
                + "have opened it: end it with Ctrl+C, and start it again with --no-open.");
    }

    private static bool StartsWithSecret(string path, string secret) => path.Length >= secret.Length
        && CryptographicOperations.FixedTimeEquals(
            MemoryMarshal.AsBytes(path.AsSpan(0, secret.Length)), MemoryMarshal.AsBytes(secret.AsSpan()));
}
