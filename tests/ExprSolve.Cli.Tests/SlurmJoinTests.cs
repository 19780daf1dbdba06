using System.Diagnostics;
using ExprSolve.Testing;

namespace ExprSolve.Cli.Tests;

/// <summary>The step of examples/slurm that needs no cluster.</summary>
[Platform(Exclude = "Win")]
public class SlurmJoinTests
{
    private static readonly string[] Sweep = ["sweep", "-e", "param p = 1; x^2 = p; x >= 0", "--vary", "p=-1:4:6"];

    [Test]
    public void MoreShardsThanRowsJoinToTheWhole()
    {
        using var folder = new Folder();
        for (int k = 1; k <= 8; k++)
            Run.Tool([.. Sweep, "--shard", $"{k}/8", "-o", folder.PathOf($"{k}.csv")]);
        Assert.That(Join(folder, 8).Exit, Is.Zero);
        Assert.That(folder.Read("all.csv"), Is.EqualTo(Run.Tool(Sweep).Out));
    }

    [Test]
    public void AHeaderMayRunOverALineBreak()
    {
        using var folder = new Folder();
        folder.Write("1.csv", "\"a\nb\",x\n1,2\n");
        folder.Write("2.csv", "\"a\nb\",x\n3,4\n");
        Assert.That(Join(folder, 2).Exit, Is.Zero);
        Assert.That(folder.Read("all.csv"), Is.EqualTo("\"a\nb\",x\n1,2\n3,4\n"));
    }

    [TestCase("2.csv.partial", "p,x\n", ": 2 of 2 parts")]
    [TestCase("2.csv", "p,y\n", "Part 2 has other columns")]
    public void AFaultIsNamedAndTheOutputKept(string name, string text, string words)
    {
        using var folder = new Folder();
        folder.Write("1.csv", "p,x\n1,1\n");
        folder.Write(name, text);
        folder.Write("all.csv", "before");
        Run run = Join(folder, 2);
        Assert.That((run.Exit, folder.Read("all.csv")), Is.EqualTo((1, "before")));
        Assert.That(run.Error, Does.Contain(words));
    }

    private static Run Join(Folder folder, int count)
    {
        string[] arguments = [Repository.PathOf("examples/slurm/join"), folder.Root, $"{count}", folder.PathOf("all.csv")];
        var start = new ProcessStartInfo("bash", arguments) { RedirectStandardOutput = true, RedirectStandardError = true };
        using Process join = Process.Start(start);
        string error = join.StandardError.ReadToEnd();
        join.WaitForExit();
        return new Run(join.ExitCode, join.StandardOutput.ReadToEnd(), error);
    }
}
