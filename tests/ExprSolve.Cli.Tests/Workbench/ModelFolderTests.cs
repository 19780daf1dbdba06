using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Text.Json.Nodes;
using ExprSolve.Cli.Hosting;
using ExprSolve.Cli.Workbench.Files;
using ExprSolve.Cli.Workbench.Http;

namespace ExprSolve.Cli.Tests.Workbench;

public class ModelFolderTests : WorkbenchFixture
{
    [TestCase("../outside.nle")]
    [TestCase("sub/../../outside.nle")]
    [TestCase("..\\outside.nle")]
    [TestCase("OUTER/outside.nle")]
    [TestCase("door/outside.nle")]
    [TestCase("door/new.nle")]
    [TestCase("link.nle")]
    [TestCase("dangling.nle")]
    [TestCase("a\0.nle")]
    [Platform(Exclude = "Win")]
    public async Task APathThatLeavesTheFolderIsRefused(string path)
    {
        Outer.Write("outside.nle", "x = 7");
        Directory.CreateSymbolicLink(Outer.PathOf("work/door"), Outer.Root);
        File.CreateSymbolicLink(Outer.PathOf("work/link.nle"), Outer.PathOf("outside.nle"));
        File.CreateSymbolicLink(Outer.PathOf("work/dangling.nle"), Outer.PathOf("new.nle"));
        path = path.Replace("OUTER", Outer.Root);

        Assert.That(await Refusal("read", new { path }), Does.Contain("is not a path inside"));
        Assert.That(await Refusal("save", new { path, text = "y = 1" }), Does.Contain("is not a path inside"));
        Assert.That(Directory.GetFiles(Outer.Root).Select(File.ReadAllText), Is.EqualTo(new[] { "x = 7" }));
        Assert.That((await Ask("files", new { })).AsArray(), Is.Empty);
    }

    [Test]
    public async Task OnlyModelsOfALimitedSizeAreListedReadOrWritten()
    {
        foreach (string name in (string[])["b.nle", "sub/a.NLE", "notes.txt", ".hidden/c.nle"])
            Outer.Write("work/" + name, "x = 1");
        Assert.That((await Ask("files", new { })).AsArray().GetValues<string>(), Is.EqualTo(new[] { "b.nle", "sub/a.NLE" }));
        Assert.That(await Refusal("read", new { path = "notes.txt" }), Does.Contain("only .nle files"));
        Assert.That(await Refusal("save", new { path = ".profile", text = "" }), Does.Contain("only .nle files"));
        Assert.That(await Refusal("read", new { path = "../a.nle", isExample = true }), Does.Contain("is not a path inside"));

        string text = new('#', (2 << 20) + 1);
        Assert.That(await Refusal("save", new { path = "large.nle", text }), Does.Contain("too large"));
        Outer.Write("work/large.nle", text);
        Assert.That(await Refusal("read", new { path = "large.nle" }), Does.Contain("too large"));
    }

    [Test]
    public async Task AFileIsReplacedOnlyIfItIsTheOneThatWasRead()
    {
        const string Path = "a.nle";
        DateTime written = File.GetLastWriteTimeUtc(Outer.Write("work/a.nle", "x = 1"));
        string stamp = (string)(await Ask("read", new { path = Path }))["stamp"];

        // The same length, and the same time.
        File.SetLastWriteTimeUtc(Outer.Write("work/a.nle", "x = 2"), written);
        Assert.That((bool)(await Ask("save", new { path = Path, text = "x = 3" }))["isSaved"], Is.False);
        JsonNode conflict = await Ask("save", new { path = Path, text = "x = 3", stamp });
        Assert.That(((bool)conflict["isSaved"], Outer.Read("work/a.nle")), Is.EqualTo((false, "x = 2")));

        // One who has the old file open goes on reading it whole.
        const FileShare Freely = FileShare.ReadWrite | FileShare.Delete;
        using var reader = new StreamReader(new FileStream(Outer.PathOf("work/a.nle"), FileMode.Open, FileAccess.Read, Freely));
        await Ask("save", new { path = Path, text = "x = 3", stamp = (string)conflict["stamp"] });
        Assert.That((await reader.ReadToEndAsync(), Outer.Read("work/a.nle")), Is.EqualTo(("x = 2", "x = 3")));
        Assert.That(Directory.GetFileSystemEntries(Outer.PathOf("work")), Has.Length.EqualTo(1));
    }

    // Each file is "é", a line end; and is saved as "éx", a line end.
    [TestCase("C3A90A", "C3A9780A", TestName = "UTF-8")]
    [TestCase("EFBBBFC3A90D0A", "EFBBBFC3A9780D0A", TestName = "UTF-8 with a mark, and CR LF")]
    [TestCase("E90D", "E9780D", TestName = "Windows-1252, and CR")]
    [TestCase("FFFEE9000D000A00", "FFFEE90078000D000A00", TestName = "UTF-16")]
    [TestCase("FEFF00E9000A", "FEFF00E90078000A", TestName = "UTF-16, big-endian")]
    [TestCase("E9000A00", "E90078000A00", TestName = "UTF-16 with no mark")]
    [TestCase("FFFE0000E90000000A000000", "FFFE0000E9000000780000000A000000", TestName = "UTF-32")]
    public void ASaveKeepsTheEncodingAndTheLineEnds(string before, string after)
    {
        File.WriteAllBytes(Outer.PathOf("a.nle"), Convert.FromHexString(before));
        var folder = new ModelFolder(Outer.Root);
        StoredModel model = folder.Read("a.nle");
        Assert.That(model.Text, Is.EqualTo("é\n"));
        Assert.That(folder.Save("a.nle", "éx\n", model.Stamp).Note, Is.Empty);
        Assert.That(Convert.ToHexString(File.ReadAllBytes(Outer.PathOf("a.nle"))), Is.EqualTo(after));
    }

    [Test]
    public void ATextThatItsEncodingCannotHoldIsSavedAsUtf8()
    {
        File.WriteAllBytes(Outer.PathOf("a.nle"), [0xE9, 0x0D, 0x0A]);
        var folder = new ModelFolder(Outer.Root);
        Assert.That(folder.Save("a.nle", "é = π\n", folder.Read("a.nle").Stamp).Note, Does.Contain("now UTF-8"));
        Assert.That(Outer.Read("a.nle"), Is.EqualTo("é = π\r\n"));
    }

    [Test]
    public async Task ASavedExampleReplacesNoTable()
    {
        const string Example = "chemistry/enzyme.nle";
        Outer.Write("work/enzyme.csv", "mine");
        string text = (string)(await Ask("read", new { path = Example, isExample = true }))["text"];
        JsonNode saved = await Ask("save", new { path = "copy.nle", text, example = Example });
        Assert.That((string)saved["note"], Does.Contain("was there already"));
        Assert.That(Outer.Read("work/enzyme.csv"), Is.EqualTo("mine"));
    }

    [Test]
    public async Task ASaveStandsWhenItsTablesCannotBeCopied()
    {
        JsonNode saved = await Ask("save", new { path = "copy.nle", text = "x = 1", example = "chemistry" });
        Assert.That((string)saved["note"], Does.Contain("could not be copied"));
        Assert.That(((bool)saved["isSaved"], Outer.Read("work/copy.nle")), Is.EqualTo((true, "x = 1")));
    }

    [Test]
    [Platform(Exclude = "Win")]
    public async Task APipeIsRefusedButAnEmptyFileIsNot()
    {
        using (var mkfifo = Process.Start("mkfifo", [Outer.PathOf("work/pipe.nle")]))
            await mkfifo.WaitForExitAsync(Patience);
        Outer.Write("work/empty.nle", "");
        string stamp = (string)(await Ask("read", new { path = "empty.nle" }))["stamp"];
        Assert.That(await Refusal("read", new { path = "pipe.nle" }), Does.Contain("is a pipe"));
        Assert.That(await Refusal("save", new { path = "pipe.nle", text = "x = 1", stamp }), Does.Contain("is a pipe"));
        Assert.That((bool)(await Ask("save", new { path = "empty.nle", text = "x = 1", stamp }))["isSaved"]);
    }

    [TestCase("workbench ../outside.nle", "is not a path inside")]
    [TestCase("workbench model.nl", "exprsolve convert model.nl -o model.nle")]
    [TestCase("workbench .", "is a folder")]
    [TestCase("workbench -", "standard input")]
    [TestCase("workbench a.nle b.nle", "takes one model")]
    [TestCase("workbench --port 70000", "from 0 to 65535")]
    public void BadUsageIsExplained(string line, string words)
    {
        var run = Run.Line(line + " --no-open", Outer.PathOf("work"));
        Assert.That((run.Exit, run.Out), Is.EqualTo((2, "")));
        Assert.That(run.Error, Does.Contain(words));
    }

    [Test]
    public void APortThatIsTakenIsReportedIfItWasAskedFor()
    {
        Assert.That(
            () => LoopbackPort.Listen(Server.EndPoint.Port, Outer.Root),
            Throws.TypeOf<UsageException>().With.Message.Contains("Choose another with --port"));
        using TcpListener first = LoopbackPort.Listen(null, Outer.Root), second = LoopbackPort.Listen(null, Outer.Root);
        Assert.That(((IPEndPoint)second.LocalEndpoint).Port, Is.Not.EqualTo(((IPEndPoint)first.LocalEndpoint).Port));
    }
}
