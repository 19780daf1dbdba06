using System.Net;
using System.Net.WebSockets;
using System.Text;
using ExprSolve.Cli.Editing;
using ExprSolve.Cli.Workbench.Http;

namespace ExprSolve.Cli.Tests.Workbench;

public class GuardTests : WorkbenchFixture
{
    private const string Upgrade = "Upgrade: websocket\r\nConnection: Upgrade\r\nSec-WebSocket-Key: dGhlIHNhbXBsZSBub25jZQ==\r\n";

    private string Root => Address.AbsolutePath;

    [Test]
    public void ItListensOnLoopbackUnderATokenOfItsOwn()
    {
        Assert.That(Server.EndPoint.Address, Is.EqualTo(IPAddress.Loopback));
        Assert.That(Server.Guard.Address, Does.Match(@"^http://127\.0\.0\.1:\d+/[0-9a-f]{32}/$"));
        Assert.That(new AccessGuard(Server.EndPoint.Port).Address, Is.Not.EqualTo(Server.Guard.Address));
    }

    [Test]
    public async Task ThePageMayLoadNothingFromElsewhere()
    {
        Assume.That(PageAssets.AreBuilt);
        string page = await Get(Root, $"localhost:{Address.Port}");
        Assert.That(page, Does.StartWith("HTTP/1.1 200").And.Contain("Content-Security-Policy: default-src 'none'; script-src 'self';"));
        Assert.That(page, Does.Contain("frame-ancestors 'none'").And.Contain("Referrer-Policy: no-referrer").And.Not.Contain("unsafe-"));
        Assert.That(await Get(Root + "page.css"), Does.Contain(".woff2").And.Not.Match(@"\.ttf|\.woff\b|url\(.?http"));
        Assert.That(await Get(Root + "licences.txt"), Does.Contain("\nkatex ").And.Contain("\n@codemirror/view "));
    }

    [Test]
    public async Task APathWithoutTheTokenIsRefused()
    {
        string nearMiss = Root[..^2] + (Root[^2] == '0' ? "1/" : "0/");
        foreach (string path in (string[])["/", "/main.js", nearMiss, Root[..^1], "/?" + Root])
            Assert.That(await Get(path), Does.StartWith("HTTP/1.1 403").And.Not.Contain(Root), path);
        Assert.That(await Get(nearMiss + "folder", more: $"{Upgrade}Origin: {Origin}\r\n"), Does.StartWith("HTTP/1.1 403"));
    }

    [Test]
    public async Task AnotherHostIsRefused()
    {
        foreach (string host in (string[])[$"rebound.invalid:{Address.Port}", "127.0.0.1", "", $"{Address.Authority}\r\nHost: b.invalid"])
        {
            Assert.That(await Get(Root, host), Does.StartWith("HTTP/1.1 403"), host);
            Assert.That(await Get(Root + "folder", host, $"{Upgrade}Origin: http://{host}\r\n"), Does.StartWith("HTTP/1.1 403"), host);
        }
    }

    [Test]
    public async Task AnotherOriginIsRefused()
    {
        foreach (string origin in (string[])["http://other.invalid", "null", "http://127.0.0.1:1", Origin + ".other.invalid"])
        {
            Assert.That(await Get(Root, more: $"Origin: {origin}\r\n"), Does.StartWith("HTTP/1.1 403"), origin);
            Assert.That(await Get(Root + "folder", more: $"{Upgrade}Origin: {origin}\r\n"), Does.StartWith("HTTP/1.1 403"), origin);
        }

        Assert.That(await Get(Root + "folder", more: Upgrade), Does.StartWith("HTTP/1.1 403"));
    }

    [Test]
    public async Task TheBrowsersInvitationWorksOnce()
    {
        string path = new Uri(Server.Guard.Invitation).AbsolutePath;
        Assert.That(await Get(path), Does.StartWith("HTTP/1.1 303").And.Contain($"Location: {Address}\r\n"));
        Assert.That(await Get(path), Does.StartWith("HTTP/1.1 403").And.Contain("another user"));
    }

    [Test]
    public async Task AnInvitationThatNobodyTakesExpires()
    {
        var guard = new AccessGuard(Address.Port) { InvitationTime = TimeSpan.Zero };
        string head = $"GET {new Uri(guard.Invitation).AbsolutePath} HTTP/1.1\r\nHost: {Address.Authority}\r\n\r\n";
        using var request = new MemoryStream(Encoding.ASCII.GetBytes(head));
        Reply reply = guard.Intercept(await RequestHead.ReadAsync(request, Patience));
        Assert.That(Encoding.UTF8.GetString(reply.Body), Does.Contain("expired"));
    }

    [Test]
    public async Task NoFileIsServedOverHttp()
    {
        Outer.Write("work/notes.txt", "private");
        foreach (string name in (string[])["notes.txt", "../work/notes.txt", "%2e%2e/notes.txt", Outer.PathOf("work/notes.txt")])
            Assert.That(await Get(Root + name), Does.StartWith("HTTP/1.1 404"), name);
    }

    [Test]
    public async Task ARequestThatIsTooLongOrIsNoGetIsRefused()
    {
        Assert.That(await Get(Root, more: $"Cookie: {new string('a', RequestHead.MostBytes)}\r\n"), Does.StartWith("HTTP/1.1 400"));
        Assert.That(await Exchange("hello\r\n\r\n"), Does.StartWith("HTTP/1.1 400"));
        Assert.That(await Exchange($"POST {Root} HTTP/1.1\r\nHost: {Address.Authority}\r\n\r\nbody"), Does.StartWith("HTTP/1.1 405"));
    }

    [Test]
    public async Task AMessageThatIsTooLongEndsItsSessionAlone()
    {
        ClientWebSocket socket = await Connect();
        await socket.SendAsync(new byte[SocketTransport.MostBytes + 1], WebSocketMessageType.Text, endOfMessage: true, Patience);
        Assert.That((await socket.ReceiveAsync(new byte[64], Patience)).CloseStatus, Is.EqualTo(WebSocketCloseStatus.MessageTooBig));

        socket = await Connect();
        await socket.SendAsync("{ no JSON"u8.ToArray(), WebSocketMessageType.Text, endOfMessage: true, Patience);
        await Connect();
        Assert.That((await Ask("files", new { })).AsArray(), Is.Empty);
    }

    [TestCase("include \"../outside.nle\"; x = secret")]
    [TestCase("include \"OUTER/outside.nle\"; x = secret")]
    [TestCase("include \"door/outside.nle\"; x = secret")]
    [TestCase("data d = \"../outside.csv\"; x = d.secret[1]")]
    [TestCase("data d = \"OUTER/outside.csv\"; x = d.secret[1]")]
    [TestCase("data d = \"door/outside.csv\"; x = d.secret[1]")]
    [Platform(Exclude = "Win")]
    public async Task AModelReadsNothingOutsideTheFolder(string text)
    {
        Outer.Write("outside.nle", "param secret = 7");
        Outer.Write("outside.csv", "secret\n7\n");
        Directory.CreateSymbolicLink(Outer.PathOf("work/door"), Outer.Root);
        string uri = await Open(text.Replace("OUTER", Outer.Root));
        string published = (await Await(message => (string)message["method"] == "textDocument/publishDiagnostics")).ToJsonString();
        Assert.That(published, Does.Contain("is outside the folder"));
        Assert.That(await Ask("solve", new { uri }), Is.Null);
    }

    [Test]
    [Platform(Exclude = "Win")]
    public void ABackslashInAFoldersNameHidesNoLink()
    {
        string folder = Directory.CreateDirectory(Outer.PathOf("work") + "/a\\b").FullName;
        File.CreateSymbolicLink(folder + "/link.nle", Outer.Write("outside.nle", "x = 7"));
        Outer.Write("work/a/b/link.nle", "x = 1");
        var disk = new DiskFiles(new FileGrant(Outer.PathOf("work")));
        Assert.That(() => disk.ReadModel(folder, "link.nle"), Throws.TypeOf<IOException>());
    }

    [TestCase("var x[1..20001]; x = 1", "up to 20,000 unknowns")]
    [TestCase("var x[1..100000000]; x = 1", "too large")]
    public async Task AModelThatIsTooLargeIsNotSolved(string text, string reason) =>
        Assert.That(await Refusal("solve", new { uri = await Open(text) }), Does.Contain(reason));
}

public class SlowClientTests : WorkbenchFixture
{
    protected override TimeSpan RequestTime => TimeSpan.FromMilliseconds(100);

    [Test]
    public async Task ARequestThatNeverEndsIsDropped()
    {
        Assert.That(await Exchange("GET / HTTP/1.1\r\n"), Is.Empty);
        Assert.That(Patience.IsCancellationRequested, Is.False);
    }
}
