using System.IO.Pipelines;
using System.Text.Json;
using ExprSolve.Cli.Editing;
using ExprSolve.Cli.Lsp;
using StreamJsonRpc;

namespace ExprSolve.Cli.Tests.Lsp;

internal sealed class LifeCycleTests
{
    [Test]
    public void RequestsAreServedOnlyBetweenInitializeAndShutdown()
    {
        using var folder = new Folder();
        using var client = new LspClient(folder.Root);
        object unopened = new { textDocument = new { uri = "untitled:1" } };
        int CodeOf(string method, object parameters) => (int)client.Response(client.Begin(method, parameters))["error"]["code"];

        Assert.That(CodeOf("textDocument/codeAction", unopened), Is.EqualTo(-32002));
        Assert.That((int)client.Initialize()["textDocumentSync"]["change"], Is.EqualTo(2));
        Assert.That(client.Request("textDocument/codeAction", unopened), Is.Null);
        Assert.That(CodeOf("initialize", new { }), Is.EqualTo(-32600));
        Assert.That(CodeOf("textDocument/noSuchThing", unopened), Is.EqualTo(-32601));
        Assert.That(CodeOf("textDocument/codeAction", new { textDocument = 3 }), Is.EqualTo(-32602));
        Assert.That(client.Request("shutdown"), Is.Null);
        Assert.That(CodeOf("textDocument/codeAction", unopened), Is.EqualTo(-32600));
        client.Notify("exit");
        Assert.That((client.WaitForExit(), client.Errors), Is.EqualTo((0, "")));
    }

    [TestCase("exit", ExpectedResult = 1)]
    [TestCase("", ExpectedResult = 1)]
    [TestCase("shutdown exit", ExpectedResult = 0)]
    public int TheExitCodeSaysWhetherShutdownCame(string methods)
    {
        using var folder = new Folder();
        using var client = new LspClient(folder.Root);
        client.Initialize();
        foreach (string method in methods.Split(' ', StringSplitOptions.RemoveEmptyEntries))
            client.SendJson($$"""{"jsonrpc": "2.0", {{(method == "exit" ? "" : "\"id\": 9,")}} "method": "{{method}}", "params": null}""");
        client.EndInput();
        return client.WaitForExit();
    }

    [TestCase("x = 1\r\n\r\n")]
    [TestCase("Content-Length: 5\r\n\r\nx = 1")]
    public void InputThatIsNotTheProtocolGetsAnError(string input)
    {
        using var folder = new Folder();
        using var client = new LspClient(folder.Root);
        client.SendBytes(input);
        client.EndInput();
        Assert.That(client.WaitForExit(), Is.EqualTo(2));
        Assert.That(client.Errors, Does.Contain("Let an editor start").And.Not.Contain("   at "));
    }

    [Test]
    public void TheCommandTakesNoModel() => Assert.That(Run.Tool("lsp", "a.nle").Error, Does.Contain("lsp takes no model"));

    [TestCase("inside.nle", "x")]
    [TestCase("../outside.nle", null)]
    [TestCase("link.nle", null)]
    public async Task AHostAddsMethodsAndConfinesFiles(string included, string? unknown)
    {
        using var folder = new Folder();
        folder.Write("granted/inside.nle", "x = 1");
        File.CreateSymbolicLink(folder.PathOf("granted/link.nle"), folder.Write("outside.nle", "x = 1"));
        Pipe up = new(), down = new();
        var transport = new HeaderDelimitedMessageHandler(down.Writer, up.Reader, LspFormatter.Create());
        using var server = new LanguageServer(transport, new FileGrant(folder.PathOf("granted")));
        server.Connection.OnRequest("host/unknown", async (DocumentItem document, CancellationToken cancellation) =>
            (await server.ModelAsync(document.Uri, cancellation)).Model?.Unknowns[0]);
        Task<bool> serving = server.RunAsync(CancellationToken.None);

        using var client = new JsonRpc(new HeaderDelimitedMessageHandler(up.Writer, down.Reader, LspFormatter.Create()));
        client.StartListening();
        await client.InvokeWithParameterObjectAsync<JsonElement>("initialize", new { rootUri = "file:///" });
        await client.NotifyWithParameterObjectAsync(
            "textDocument/didOpen", new { textDocument = new { uri = "untitled:1", version = 1, text = $"include \"{included}\"" } });
        Assert.That(await client.InvokeWithParameterObjectAsync<string>("host/unknown", new { uri = "untitled:1" }), Is.EqualTo(unknown));
        await client.NotifyAsync("exit");
        Assert.That(await serving.WaitAsync(TimeSpan.FromSeconds(20)), Is.False);
    }
}
