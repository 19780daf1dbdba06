using System.Diagnostics.CodeAnalysis;
using System.Net.Sockets;
using System.Net.WebSockets;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using ExprSolve.Cli.Commands;
using ExprSolve.Cli.Workbench;
using ExprSolve.Cli.Workbench.Files;

namespace ExprSolve.Cli.Tests.Workbench;

/// <summary>A real server on loopback for each test. It is started in the folder <c>work</c> of a temporary one.</summary>
[SuppressMessage("Design", "CA1001", Justification = "The tear-down disposes of them.")]
public abstract class WorkbenchFixture
{
    private CancellationTokenSource _stop;
    private Task _serving;
    private ClientWebSocket _socket;
    private int _lastId;

    private protected Folder Outer { get; private set; }

    private protected WorkbenchServer Server { get; private set; }

    /// <summary>Is cancelled once a test has taken far too long.</summary>
    protected CancellationToken Patience => _stop.Token;

    protected Uri Address => new(Server.Guard.Address);

    protected string Origin => $"http://{Address.Authority}";

    protected virtual TimeSpan RequestTime => TimeSpan.FromMinutes(1);

    [SetUp]
    public void StartServer()
    {
        Outer = new Folder();
        Directory.CreateDirectory(Outer.PathOf("work"));
        Server = new WorkbenchServer(new ModelFolder(Outer.PathOf("work")), new WorkbenchPlotter(), port: 0) { RequestTime = RequestTime };
        _stop = new CancellationTokenSource(TimeSpan.FromMinutes(2));
        _serving = Server.RunAsync(_stop.Token);
    }

    [TearDown]
    public async Task StopServer()
    {
        await _stop.CancelAsync();
        await _serving;
        _socket?.Dispose();
        _socket = null;
        _stop.Dispose();
        Server.Dispose();
        Outer.Dispose();
    }

    /// <summary>Sends a text to the server as it is, and gives all that comes back.</summary>
    protected async Task<string> Exchange(string request)
    {
        using var client = new TcpClient();
        await client.ConnectAsync(Server.EndPoint, Patience);
        await client.GetStream().WriteAsync(Encoding.Latin1.GetBytes(request), Patience);
        using var reader = new StreamReader(client.GetStream());
        return await reader.ReadToEndAsync(Patience);
    }

    protected Task<string> Get(string path, string host = null, string more = "") =>
        Exchange($"GET {path} HTTP/1.1\r\nHost: {host ?? Address.Authority}\r\n{more}\r\n");

    protected async Task<ClientWebSocket> Connect(string scope = "folder")
    {
        _socket?.Dispose();
        _socket = new ClientWebSocket { Options = { Proxy = null } };
        _socket.Options.SetRequestHeader("Origin", Origin);
        await _socket.ConnectAsync(new Uri($"ws://{Address.Authority}{Address.AbsolutePath}{scope}"), Patience);
        await Call("initialize", new { });
        return _socket;
    }

    /// <summary>The whole response to a request. The first one connects.</summary>
    protected async Task<JsonNode> Call(string method, object parameters)
    {
        if (_socket is null)
            await Connect();
        await Send(new { jsonrpc = "2.0", id = ++_lastId, method, @params = parameters });
        return await Await(message => message["method"] is null && (int?)message["id"] == _lastId);
    }

    /// <summary>The result of one of the workbench's own requests, which must not fail.</summary>
    protected async Task<JsonNode> Ask(string name, object parameters)
    {
        JsonNode response = await Call("workbench/" + name, parameters);
        Assert.That(response["error"]?.ToJsonString(), Is.Null);
        return response["result"];
    }

    /// <summary>The message with which one fails.</summary>
    protected async Task<string> Refusal(string name, object parameters) =>
        (string)(await Call("workbench/" + name, parameters))["error"]?["message"];

    /// <summary>Opens a text as the page would, and gives its URI.</summary>
    protected async Task<string> Open(string text, string uri = null)
    {
        uri ??= (string)(await Ask("read", new { path = "model.nle" }))["uri"];
        var textDocument = new { uri, version = 1, text };
        await Send(new { jsonrpc = "2.0", method = "textDocument/didOpen", @params = new { textDocument } });
        return uri;
    }

    protected async Task<JsonNode> Await(Func<JsonNode, bool> isWanted)
    {
        byte[] buffer = new byte[1 << 16];
        while (true)
        {
            using var bytes = new MemoryStream();
            WebSocketReceiveResult part;
            do
            {
                part = await _socket.ReceiveAsync(buffer, Patience);
                bytes.Write(buffer, 0, part.Count);
            }
            while (!part.EndOfMessage);
            if (JsonNode.Parse(bytes.ToArray()) is var message && isWanted(message))
                return message;
        }
    }

    private Task Send(object message) =>
        _socket.SendAsync(JsonSerializer.SerializeToUtf8Bytes(message), WebSocketMessageType.Text, endOfMessage: true, Patience);
}
