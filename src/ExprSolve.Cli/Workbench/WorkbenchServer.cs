using System.Net;
using System.Net.Sockets;
using System.Net.WebSockets;
using ExprSolve.Cli.Editing;
using ExprSolve.Cli.Lsp;
using ExprSolve.Cli.Workbench.Files;
using ExprSolve.Cli.Workbench.Http;
using ExprSolve.Cli.Workbench.Views;

namespace ExprSolve.Cli.Workbench;

/// <summary>
/// Serves the page on loopback, and a <see cref="WorkbenchSession"/> on each WebSocket that the page opens. It needs only GET, so it sits
/// on a plain socket: HttpListener cannot choose a free port, and on Windows it listens through a service that every interface reaches.
/// </summary>
internal sealed class WorkbenchServer : IDisposable
{
    // A browser opens six for each page. Further ones wait for their turn.
    private const int MostConnections = 64;

    private readonly SemaphoreSlim _places = new(MostConnections);
    private readonly ModelFolder _folder;
    private readonly IPlotter _plotter;
    private readonly TcpListener _listener;

    /// <summary>Starts to listen.</summary>
    /// <exception cref="Hosting.UsageException">The port cannot be had.</exception>
    public WorkbenchServer(ModelFolder folder, IPlotter plotter, int? port)
    {
        _folder = folder;
        _plotter = plotter;
        _listener = LoopbackPort.Listen(port, folder.Grant.Folder);
        Guard = new AccessGuard(EndPoint.Port);
    }

    public IPEndPoint EndPoint => (IPEndPoint)_listener.LocalEndpoint;

    public AccessGuard Guard { get; }

    /// <summary>How long a client may take over a request and its reply.</summary>
    public TimeSpan RequestTime { get; init; } = TimeSpan.FromSeconds(20);

    /// <summary>Serves until it is cancelled, and then waits for the connections to end.</summary>
    public async Task RunAsync(CancellationToken stop)
    {
        List<Task> connections = [];
        while (!stop.IsCancellationRequested)
        {
            await _places.WaitAsync(stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            Task<Socket> accepting = _listener.AcceptSocketAsync(stop).AsTask();
            await ((Task)accepting).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            connections.RemoveAll(connection => connection.IsCompleted);
            connections.Add(Task.Run(() => AttendAsync(accepting, stop), CancellationToken.None));
        }

        await Task.WhenAll(connections);
    }

    public void Dispose()
    {
        _listener.Dispose();
        _places.Dispose();
    }

    // A client that leaves, stalls or sends nonsense ends its own connection and nothing else.
    private async Task AttendAsync(Task<Socket> accepting, CancellationToken stop)
    {
        await ServeAsync(accepting, stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        _places.Release();
    }

    private async Task ServeAsync(Task<Socket> accepting, CancellationToken stop)
    {
        await using var stream = new NetworkStream(await accepting, ownsSocket: true);
        stream.Socket.NoDelay = true;
        using var timed = CancellationTokenSource.CreateLinkedTokenSource(stop);
        timed.CancelAfter(RequestTime);
        RequestHead? request = await RequestHead.ReadAsync(stream, timed.Token);
        if (request is null)
            await FinishAsync(stream, Reply.Text(HttpStatusCode.BadRequest, "The request is too long, or is not HTTP/1.1."), timed.Token);
        else if (Guard.Intercept(request) is { } interception)
            await FinishAsync(stream, interception, timed.Token);
        else if (request["Sec-WebSocket-Key"] is { } key && request["Upgrade"] is not null && GrantOf(request) is { } grant)
            await HoldSessionAsync(stream, key, grant, stop);
        else
            await FinishAsync(stream, Fetch(request), timed.Token);
    }

    private Reply Fetch(RequestHead request) => Guard.NameIn(request) is { Length: > 0 } name
        ? PageAssets.Asset(name)
        : PageAssets.Page(request["Host"]!, _folder.Grant.Folder, _folder.FirstFile ?? "");

    // An example reads the tables beside it, and any other model those of the user.
    private FileGrant? GrantOf(RequestHead request) => Guard.NameIn(request) switch
    {
        "folder" => _folder.Grant,
        "gallery" => Gallery.Examples.Grant,
        _ => null,
    };

    private async Task HoldSessionAsync(Stream stream, string key, FileGrant grant, CancellationToken stop)
    {
        await Reply.AcceptSocketAsync(stream, key, stop);
        using var socket = WebSocket.CreateFromStream(stream, new WebSocketCreationOptions { IsServer = true });
        using var language = new LanguageServer(new SocketTransport(socket, LspFormatter.Create()), grant, WorkbenchSession.Plan);
        new FileMethods(_folder).AddTo(language.Connection);
        new WorkbenchSession(language, grant, _plotter).AddMethods();
        await language.RunAsync(stop);
    }

    // To close a socket with input unread would reset it, and the client might lose the reply.
    private static async Task FinishAsync(NetworkStream stream, Reply reply, CancellationToken cancellation)
    {
        await reply.SendAsync(stream, cancellation);
        stream.Socket.Shutdown(SocketShutdown.Send);
        await stream.CopyToAsync(Stream.Null, cancellation);
    }
}
