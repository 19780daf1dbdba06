using System.Text.Json.Nodes;

namespace ExprSolve.Cli.Tests.Lsp;

/// <summary>Starts one server for all the tests of this namespace, in a folder that is its workspace.</summary>
[SetUpFixture]
internal sealed class SharedServer
{
    public static Folder Workspace { get; private set; }

    public static LspClient Client { get; private set; }

    public static JsonNode Capabilities { get; private set; }

    [OneTimeSetUp]
    public void Start()
    {
        Workspace = new Folder();
        Client = new LspClient(Workspace.Root);
        Capabilities = Client.Initialize(ServerFixture.UriOf(Workspace.Root));
    }

    [OneTimeTearDown]
    public void Stop()
    {
        Client.Dispose();
        Workspace.Dispose();
    }
}

/// <summary>Gives each test a folder of its own in the workspace, whose name needs escapes in a URI, and closes its documents.</summary>
internal abstract class ServerFixture
{
    private readonly List<EditorBuffer> _buffers = [];
    private string _folder;

    protected static LspClient Client => SharedServer.Client;

    public static string UriOf(string path) => "file://" + string.Join('/', path.Split('/').Select(Uri.EscapeDataString));

    [SetUp]
    public void MakeFolder() => _folder = Directory.CreateDirectory(SharedServer.Workspace.PathOf($"ü 100%41 #{Guid.NewGuid()}")).FullName;

    [TearDown]
    public void CloseAll()
    {
        _buffers.ForEach(buffer => buffer.Close());
        _buffers.Clear();
        Client.Forget();
        Directory.Delete(_folder, recursive: true);
    }

    protected string PathOf(string name) => Path.Combine(_folder, name);

    /// <summary>Writes a file, and gives its URI.</summary>
    protected string Save(string name, string text) => UriOf(SharedServer.Workspace.Write(PathOf(name), text));

    protected EditorBuffer Open(string text, string name = "model.nle")
    {
        _buffers.Add(new EditorBuffer(Client, name.Contains(':') ? name : UriOf(PathOf(name)), text));
        return _buffers[^1];
    }
}
