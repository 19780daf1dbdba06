using System.Buffers;
using System.Net.WebSockets;
using StreamJsonRpc;
using StreamJsonRpc.Protocol;

namespace ExprSolve.Cli.Workbench.Http;

/// <summary>JSON-RPC over a WebSocket, one message to a message. StreamJsonRpc's own handler would take one of any size.</summary>
internal sealed class SocketTransport(WebSocket socket, IJsonRpcMessageFormatter formatter) : MessageHandlerBase(formatter)
{
    /// <summary>Room for the longest model, even if JSON spells each of its characters in six.</summary>
    public const int MostBytes = 16 << 20;

    private const int BytesAtOnce = 4096;

    public override bool CanRead => true;

    public override bool CanWrite => true;

    protected override async ValueTask<JsonRpcMessage?> ReadCoreAsync(CancellationToken cancellationToken)
    {
        // The message goes on referring to its bytes, so they are not pooled.
        var bytes = new ArrayBufferWriter<byte>();
        while (bytes.WrittenCount <= MostBytes)
        {
            ValueWebSocketReceiveResult part = await socket.ReceiveAsync(bytes.GetMemory(BytesAtOnce), cancellationToken);
            if (part.MessageType == WebSocketMessageType.Close)
                return await CloseAsync(WebSocketCloseStatus.NormalClosure, cancellationToken);
            bytes.Advance(part.Count);
            if (part.EndOfMessage && bytes.WrittenCount <= MostBytes)
                return Formatter.Deserialize(new ReadOnlySequence<byte>(bytes.WrittenMemory));
        }

        return await CloseAsync(WebSocketCloseStatus.MessageTooBig, cancellationToken);
    }

    // To cancel a send would abort the socket, and with it the session, when only one request was meant.
    protected override ValueTask WriteCoreAsync(JsonRpcMessage content, CancellationToken cancellationToken)
    {
        var bytes = new ArrayBufferWriter<byte>();
        Formatter.Serialize(bytes, content);
        return socket.SendAsync(bytes.WrittenMemory, WebSocketMessageType.Text, endOfMessage: true, CancellationToken.None);
    }

    protected override ValueTask FlushAsync(CancellationToken cancellationToken) => default;

    private async Task<JsonRpcMessage?> CloseAsync(WebSocketCloseStatus status, CancellationToken cancellation)
    {
        await socket.CloseOutputAsync(status, null, cancellation);
        return null;
    }
}
