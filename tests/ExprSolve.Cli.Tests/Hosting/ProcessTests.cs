using ExprSolve.Testing;

namespace ExprSolve.Cli.Tests.Hosting;

/// <summary>What only a real process meets: signals, limits and terminals, and the trimming of the native build.</summary>
[Platform("Linux")]
public class ProcessTests
{
    private const string Sweep = "sweep -e 'param p = 0; x = 2*p' --vary p=0:1:2000000000";
    private const string Sized = "stty cols 80 rows 24";

    [Test]
    public void ATerminatedSweepKeepsItsRowsAndTheOldFile()
    {
        using var folder = new Folder();
        folder.Write("rows.csv", "old");
        using var tool = new Child(folder, Sweep + " -o rows.csv");
        tool.WaitUntil(() => new DirectoryInfo(folder.Root).GetFiles(".exprsolve-*").Any(draft => draft.Length > 0));
        tool.Send("TERM");

        Assert.That(tool.WaitForExit(), Is.EqualTo(128 + 15));
        Assert.That(folder.Read("rows.csv"), Is.EqualTo("old"));
        Assert.That(folder.Read("rows.csv.partial"), Does.StartWith("p,x,status,jump\n0,0,solved,0\n").And.EndWith(",solved,0\n"));
        Assert.That(Directory.GetFiles(folder.Root, ".exprsolve-*"), Is.Empty);
    }

    // The runtime maps its code through a file, which so low a limit would forbid.
    [TestCase("-o rows.csv", "limit on the size of a file")]
    [TestCase(">rows.txt", "limit on the size of a file")]
    [TestCase("-o /dev/full", "the disk is full")]
    public void ALimitOfTheSystemIsNamed(string output, string cause)
    {
        using var folder = new Folder();
        using var tool = new Child(folder, $"{Sweep} {output}", "ulimit -f 64; export DOTNET_EnableWriteXorExecute=0");

        Assert.That(tool.WaitForExit(), Is.EqualTo(2));
        Assert.That(tool.Output, Does.Contain("NLE002").And.Contain(cause));
        Assert.That(Directory.GetFiles(folder.Root, ".exprsolve-*"), Is.Empty);
    }

    // The file is large enough for the tool to reserve memory, which the second limit leaves no room for.
    [TestCase(":")]
    [TestCase("export DOTNET_GCHeapHardLimit=0x6000000")]
    public void ALargeFlatModelIsSolvedWithAnyRoomForAReserve(string setUp)
    {
        using var folder = new Folder();
        folder.Write("flat.nle", string.Concat(Enumerable.Range(1, 40_000).Select(i => $"2*x{i} = {2 * i}\n")));
        using var tool = new Child(folder, "solve flat.nle --json >answer.json", setUp);

        Assert.That(tool.WaitForExit(), Is.Zero, tool.Output);
        Assert.That(folder.Read("answer.json"), Does.Contain("\"x40000\": 40000}"));
    }

    [TestCase("runs.xlsx")]
    [TestCase("runs.csv")]
    public void TheReadersOfWorkbooksAndCodePagesAreThere(string table)
    {
        using var folder = new Folder();
        File.WriteAllBytes(folder.PathOf("runs.xlsx"), Xlsx.Of(new Xlsx.Tab("Runs", [["é"], [3.0], [4.0]])));
        File.WriteAllBytes(folder.PathOf("runs.csv"), [0xE9, .. "\n3\n4\n"u8]);
        folder.Write("model.nle", $"data runs = \"{table}\"; x = runs.é[1]*runs.é[2]");
        using var tool = new Child(folder, "solve model.nle");

        Assert.That(tool.WaitForExit(), Is.Zero, tool.Output);
        Assert.That(tool.Output, Does.Contain("x = 12"));
    }

    [Test]
    public void AHangupKeepsTheModelAndTheNextSessionTellsOfIt()
    {
        using var folder = new Folder();
        folder.Write("mine.nle", "x^2 = a\n");
        using (var tool = new Child(folder, "", Sized, onTerminal: true))
        {
            tool.Expect("> ");
            tool.Type(":load mine.nle\r");
            tool.Expect("Loaded");
            tool.Expect("> ");
            tool.Type("a = 6*7\r");
            tool.Expect("param a = 42");
            tool.Send("HUP");
            tool.WaitForExit();
        }

        string kept = Directory.GetFiles(folder.PathOf("exprsolve"), "unsaved-*").Single();
        Assert.That((File.ReadAllText(kept), folder.Read("mine.nle")), Is.EqualTo(("x^2 = a\nparam a = 6*7\n", "x^2 = a\n")));
        using var next = new Child(folder, "", onTerminal: true);
        next.Expect($":load {kept}");
    }

    [Test]
    public void ATerminalOfNoSizeReadsPlainLines()
    {
        using var folder = new Folder();
        using var tool = new Child(folder, "", "stty cols 0 rows 0", onTerminal: true);
        tool.Expect("> ");
        tool.Type("(111*\r3)\r");
        tool.Expect("333");
        tool.Type("exit\r");
        Assert.That(tool.WaitForExit(), Is.Zero, tool.Output);
    }

    [Test]
    public void CutAndPasteWithNoClipboardKeepTheLine()
    {
        Assume.That(File.Exists("/usr/bin/xsel"), Is.False);
        using var folder = new Folder();
        using var tool = new Child(folder, "", Sized, onTerminal: true);
        tool.Expect("> ");
        tool.Type("111*3");
        foreach (string key in (string[])["\u0016", "\u0018"])
        {
            tool.Expect("*3");
            tool.Type(key);
            tool.Expect("no clipboard");
        }

        tool.Expect("*3");
        tool.Type("\r");
        tool.Expect("333");
        Assert.That(tool.Output, Does.Not.Contain("NLE006"));
    }
}
