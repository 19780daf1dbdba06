using System.Collections.Concurrent;
using System.Diagnostics;
using System.Globalization;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace ExprSolve.Cli.Tests.Lsp;

/// <summary>An editor's side of the pipes of a real <c>exprsolve lsp</c>. It shares no code with the server.</summary>
internal sealed class LspClient : IDisposable
{
    private const string Capabilities = """
        {
          "workspace": { "workspaceEdit": { "documentChanges": true }, "inlayHint": { "refreshSupport": true } },
          "textDocument": { "hover": { "contentFormat": ["markdown"] }, "documentSymbol": { "hierarchicalDocumentSymbolSupport": true } }
        }
        """;

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(90);

    private readonly Process _process;
    private readonly BlockingCollection<JsonNode> _arriving = [];
    private readonly List<JsonNode> _unclaimed = [];
    private readonly Task<string> _errors;
    private readonly Thread _reader;
    private int _lastId;

    /// <param name="folder">Where the server runs, and keeps the user's data.</param>
    /// <param name="tool">An installed tool, in place of the one beside the tests.</param>
    public LspClient(string folder, string? tool = null)
    {
        string[] command = tool is null ? ["dotnet", Path.Combine(AppContext.BaseDirectory, "ExprSolve.Cli.dll"), "lsp"] : [tool, "lsp"];
        _process = Process.Start(new ProcessStartInfo(command[0], command[1..])
        {
            WorkingDirectory = folder,
            Environment = { ["XDG_DATA_HOME"] = Path.Combine(folder, ".data") },
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        });
        _errors = _process.StandardError.ReadToEndAsync();
        _reader = new Thread(Read) { IsBackground = true };
        _reader.Start();
    }

    /// <summary>Standard error, once the server has ended.</summary>
    public string Errors => _errors.Result;

    /// <summary>Gives the server's capabilities.</summary>
    public JsonNode Initialize(string? rootUri = null, string capabilities = Capabilities)
    {
        JsonNode result = Request("initialize", new { processId = (int?)null, rootUri, capabilities = JsonNode.Parse(capabilities) });
        Notify("initialized", new { });
        return result["capabilities"];
    }

    public void Notify(string method, object? parameters = null) => Send(new { jsonrpc = "2.0", method }, parameters);

    /// <summary>Sends a request, and gives its id.</summary>
    public int Begin(string method, object? parameters = null)
    {
        Send(new { jsonrpc = "2.0", id = ++_lastId, method }, parameters);
        return _lastId;
    }

    /// <summary>The whole response to a request.</summary>
    public JsonNode Response(int id) => Await(message => message["method"] is null && (int?)message["id"] == id);

    /// <summary>The result of a request, which must not fail.</summary>
    public JsonNode Request(string method, object? parameters = null)
    {
        JsonNode response = Response(Begin(method, parameters));
        return response.AsObject().ContainsKey("result") ? response["result"] : throw new InvalidOperationException($"{response}");
    }

    /// <summary>Takes the first message from the server that fits, and waits for one if need be.</summary>
    public JsonNode Await(Predicate<JsonNode> fits)
    {
        if (_unclaimed.Find(fits) is { } early && _unclaimed.Remove(early))
            return early;
        while (_arriving.TryTake(out JsonNode message, Patience))
        {
            if (fits(message))
                return message;
            _unclaimed.Add(message);
        }

        throw new TimeoutException($"No such message came, but:\n{string.Join('\n', _unclaimed.TakeLast(5))}");
    }

    /// <summary>Drops all that the server has sent so far.</summary>
    public void Forget()
    {
        Response(Begin("$/roundTrip"));
        _unclaimed.Clear();
    }

    /// <summary>The memory that the server's process holds.</summary>
    public long ResidentBytes()
    {
        _process.Refresh();
        return _process.WorkingSet64;
    }

    public void SendJson(string json) => SendBytes($"Content-Length: {Encoding.UTF8.GetByteCount(json)}\r\n\r\n{json}");

    public void SendBytes(string text)
    {
        lock (_process)
        {
            _process.StandardInput.BaseStream.Write(Encoding.UTF8.GetBytes(text));
            _process.StandardInput.BaseStream.Flush();
        }
    }

    public void EndInput() => _process.StandardInput.Close();

    public int WaitForExit() => _process.WaitForExit(Patience) ? _process.ExitCode : throw new TimeoutException("The server goes on.");

    public void Dispose()
    {
        _process.Kill();
        _reader.Join();
        _process.Dispose();
        _arriving.Dispose();
    }

    private void Send(object head, object? parameters)
    {
        JsonNode message = JsonSerializer.SerializeToNode(head);
        if (parameters is not null)
            message["params"] = JsonSerializer.SerializeToNode(parameters, JsonSerializerOptions.Web);
        SendJson(message.ToJsonString());
    }

    // The server's own requests get no answer, which it must not wait for.
    private void Read()
    {
        var output = new BufferedStream(_process.StandardOutput.BaseStream);
        var header = new StringBuilder();
        for (int next; (next = output.ReadByte()) >= 0;)
        {
            if (!header.Append((char)next).ToString().EndsWith("\r\n\r\n", StringComparison.Ordinal))
                continue;
            byte[] body = new byte[int.Parse(header.ToString().Split("\r\n")[0]["Content-Length:".Length..], CultureInfo.InvariantCulture)];
            header.Clear();
            if (output.ReadAtLeast(body, body.Length, throwOnEndOfStream: false) == body.Length)
                _arriving.Add(JsonNode.Parse(body));
        }

        _arriving.CompleteAdding();
    }
}
