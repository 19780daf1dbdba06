using System.Text.Json;
using ExprSolve.Cli.Reports;
using StreamJsonRpc;
using StreamJsonRpc.Protocol;

namespace ExprSolve.Cli.Lsp;

/// <summary>
/// JSON-RPC with the protocol's life cycle: nothing is served before <c>initialize</c> or after <c>shutdown</c>. Handlers start one at a
/// time in the order of their messages, so each sees the edits that came before it; what follows a first <c>await</c> runs beside others.
/// </summary>
internal sealed class LspConnection(IJsonRpcMessageHandler transport) : JsonRpc(transport)
{
    public const int ContentModified = -32801, RequestFailed = -32803;

    private const int InvalidRequest = -32600, ServerNotInitialized = -32002;

    private readonly TaskCompletionSource _exit = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private bool _isInitialized;

    public bool IsShutDown { get; private set; }

    /// <summary>The exception that answers a request with an error.</summary>
    public static LocalRpcException Refusal(int code, string message) => new(message) { ErrorCode = code };

    /// <summary>Serves a method whose parameters are one object.</summary>
    public void OnRequest<TParams, TResult>(string method, Func<TParams, CancellationToken, Task<TResult>> handler) =>
        Add(method, (TParams parameters, CancellationToken cancellation) =>
        {
            RequireRunning();
            return handler(parameters, cancellation);
        });

    /// <inheritdoc cref="OnRequest"/>
    public void OnNotification<TParams>(string method, Action<TParams> handler) => Add(method, (TParams parameters) =>
    {
        if (_isInitialized && !IsShutDown)
            handler(parameters);
    });

    /// <summary>Sends a notification, after those sent before. It is dropped if the client has gone.</summary>
    public void Notify(string method, object parameters) => Forget(NotifyWithParameterObjectAsync(method, parameters));

    /// <summary>Sends a request that has no parameters, and ignores its answer.</summary>
    public void Ask(string method) => Forget(InvokeWithParameterObjectAsync<object?>(method));

    /// <summary>Serves until <c>exit</c>, the end of the input or cancellation.</summary>
    /// <param name="initialize">Gives the answer to the first request.</param>
    /// <param name="shutDown">Ends the work in the background.</param>
    /// <param name="cancellation">Ends the session.</param>
    public async Task ServeAsync(Func<InitializeParams, object> initialize, Action shutDown, CancellationToken cancellation)
    {
        Add("initialize", (InitializeParams parameters) =>
        {
            object result = _isInitialized ? throw Refusal(InvalidRequest, "The server is initialized already.") : initialize(parameters);
            _isInitialized = true;
            return result;
        });
        AddWithoutParameters("shutdown", () =>
        {
            RequireRunning();
            IsShutDown = true;
            shutDown();
        });
        AddWithoutParameters("exit", () => _exit.TrySetResult());
        CancelLocallyInvokedMethodsWhenConnectionIsClosed = true;
        StartListening();
        await await Task.WhenAny(_exit.Task, Completion).WaitAsync(cancellation);

        // The input may have ended before the handler of its shutdown began.
        var drained = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        SynchronizationContext!.Post(_ => drained.SetResult(), null);
        await drained.Task;
    }

    // The default would send a stack trace.
    protected override JsonRpcError.ErrorDetail CreateErrorDetails(JsonRpcRequest request, Exception exception) => exception switch
    {
        LocalRpcException refusal => new() { Code = (JsonRpcErrorCode)refusal.ErrorCode, Message = refusal.Message },
        RpcArgumentDeserializationException or JsonException =>
            new() { Code = JsonRpcErrorCode.InvalidParams, Message = exception.GetBaseException().Message },
        _ => new() { Code = JsonRpcErrorCode.InternalError, Message = Notice.From(exception).Notices[0].Message },
    };

    private static void Forget(Task sending) => sending.ContinueWith(
        sent => sent.Exception, CancellationToken.None, TaskContinuationOptions.OnlyOnFaulted, TaskScheduler.Default);

    private void Add(string method, Delegate handler) => AddLocalRpcMethod(
        handler.Method, handler.Target, new JsonRpcMethodAttribute(method) { UseSingleObjectParameterDeserialization = true });

    // Clients send no parameters, null, an empty array or an empty object.
    private void AddWithoutParameters(string method, Action handler)
    {
        AddLocalRpcMethod(method, handler);
        Add(method, (NoParams? _) => handler());
    }

    private void RequireRunning()
    {
        if (!_isInitialized)
            throw Refusal(ServerNotInitialized, "Send initialize first.");
        if (IsShutDown)
            throw Refusal(InvalidRequest, "The server has been shut down.");
    }
}
