using System.Diagnostics;
using ExprSolve.Testing;

namespace ExprSolve.Cli.Tests;

/// <summary>
/// The scripts of examples/slurm without a cluster. A stand-in for sbatch starts nothing, so each test runs the shards itself, and one for
/// exprsolve hands out the files of the folder "made".
/// </summary>
[Platform("Linux")]
[FixtureLifeCycle(LifeCycle.InstancePerTestCase)]
public sealed class SlurmScriptTests : IDisposable
{
    private const string Model = "data d = \"d.csv\"\nparam p = 1; x^2 = p; x >= 0";

    private const string Tool = """
        #!/bin/bash
        echo "$@" >arguments
        while [ $# -gt 0 ]; do
          case $1 in --shard) k=${2%/*} ;; -o) part=$2 ;; esac
          shift
        done
        cp "made/$k.csv" "$part"
        exit "$(cat status)"
        """;

    private readonly Folder _folder = new();

    private string Parts => Path.GetFileName(Directory.GetDirectories(_folder.Root, "all.csv.parts-*").Single());

    [SetUp]
    public void MakeFiles()
    {
        _folder.Write("bin/sbatch", "#!/bin/bash\necho 7");
        _folder.Write("bin/exprsolve", Tool);
        _folder.Write("status", "0");
        _folder.Write("m.nle", Model);
        _folder.Write("d.csv", "a\n1\n");
        _folder.Write("cases.csv", "p\n1\n4\n");
        _folder.Write("made/1.csv", "p,x\n1,1\n");
        _folder.Write("made/2.csv", "p,x\n4,2\n");
        _folder.Write("all.csv", "before");
    }

    public void Dispose() => _folder.Dispose();

    [Test]
    public void MoreShardsThanRowsJoinToTheWholeThoughSomeRowsFail()
    {
        string[] sweep = ["sweep", "-e", "param p = 1; x^2 = p; x >= 0", "--vary", "p=-1:4:3"];
        for (int k = 1; k <= 4; k++)
            Run.Tool([.. sweep, "--shard", $"{k}/4", "-o", _folder.PathOf($"made/{k}.csv")]);
        _folder.Write("status", "1");
        Assert.That(Sweep(4, "join $parts all.csv").Exit, Is.Zero);
        Assert.That(_folder.Read("all.csv"), Is.EqualTo(Run.Tool(sweep).Out));
    }

    [Test]
    public void AHeaderMayRunOverALineBreak()
    {
        _folder.Write("made/1.csv", "\"a\nb\",x\n1,2\n");
        _folder.Write("made/2.csv", "\"a\nb\",x\n3,4\n");
        Assert.That(Sweep(2, "join $parts all.csv").Exit, Is.Zero);
        Assert.That(_folder.Read("all.csv"), Is.EqualTo("\"a\nb\",x\n1,2\n3,4\n"));
    }

    [Test]
    public void AShardRunsAgainFromAnywhereWithTheRecordedArguments()
    {
        Assert.That(Sweep(2, "rm $parts/2.csv arguments; (cd made; shard 2 ../$parts); join $parts all.csv").Exit, Is.Zero);
        Assert.That(_folder.Read("arguments"), Does.StartWith("sweep m.nle --cases cases.csv --shard 2/2 "));
        Assert.That(_folder.Read("all.csv"), Is.EqualTo("p,x\n1,1\n4,2\n"));
    }

    [TestCase("rm $parts/2.csv")]
    [TestCase("truncate -s -2 $parts/2.csv")]
    [TestCase("echo 9,3 >>$parts/2.csv")]
    [TestCase("cp $parts/1.csv $parts/2.csv; cp $parts/1.receipt $parts/2.receipt")]
    [TestCase("submit 3 other.csv m.nle; shard 2 other.csv.parts-*; cp other.csv.parts-*/2.* $parts")]
    [TestCase("echo 2 >status; ! shard 2 $parts || exit 9")]
    [TestCase("echo 1 >status; rm made/2.csv; ! shard 2 $parts || exit 9")]
    [TestCase("rm $parts/2.csv; echo '# edited' >>m.nle; ! shard 2 $parts || exit 9")]
    [TestCase("rm $parts/2.csv; echo 2 >>d.csv; ! shard 2 $parts || exit 9")]
    public void APartThatIsNotThisSweepsIsNamedAndTheOutputKept(string mishap)
    {
        Run run = Sweep(2, mishap + "; join $parts all.csv");
        Assert.That((run.Exit, _folder.Read("all.csv")), Is.EqualTo((1, "before")));
        Assert.That(run.Error, Does.Contain($"--array=2 examples/slurm/shard {Parts}\n"));
    }

    [Test]
    public void PartsWithOtherColumnsAreNotJoined()
    {
        _folder.Write("made/2.csv", "p,y\n4,2\n");
        Run run = Sweep(2, "join $parts all.csv");
        Assert.That((run.Exit, _folder.Read("all.csv")), Is.EqualTo((1, "before")));
        Assert.That(run.Error, Does.Contain("Part 2 has other columns"));
    }

    [TestCase("join $parts m.nle")]
    [TestCase("join $parts d.csv")]
    [TestCase("join $parts ./cases.csv")]
    [TestCase("join $parts $parts/1.csv")]
    [TestCase("mkdir folder.csv; join $parts folder.csv")]
    [TestCase("submit 2 cases.csv m.nle --cases=cases.csv")]
    public void NoInputIsOverwritten(string command)
    {
        Assert.That(Sweep(2, command).Exit, Is.EqualTo(2));
        Assert.That(
            ((string[])["m.nle", "d.csv", "cases.csv", Parts + "/1.csv"]).Select(_folder.Read),
            Is.EqualTo(new[] { Model, "a\n1\n", "p\n1\n4\n", "p,x\n1,1\n" }));
    }

    // Submits a sweep, runs each of its shards, and then some commands.
    private Run Sweep(int count, string commands)
    {
        string script = $$"""
            set -e
            slurm=$1
            chmod +x bin/*
            PATH=$PWD/bin:$PATH
            submit() { bash "$slurm/submit" "$@"; }
            shard() { SLURM_ARRAY_TASK_ID=$1 bash "$slurm/shard" "$2"; }
            join() { bash "$slurm/join" "$@"; }
            submit {{count}} all.csv m.nle --cases cases.csv
            parts=$(echo all.csv.parts-*)
            for k in $(seq {{count}}); do shard $k $parts; done
            {{commands}}
            """;
        using Process bash = Process.Start(new ProcessStartInfo("bash", ["-c", script, "bash", Repository.PathOf("examples/slurm")])
        {
            WorkingDirectory = _folder.Root,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        });
        string error = bash.StandardError.ReadToEnd();
        bash.WaitForExit();
        return new Run(bash.ExitCode, bash.StandardOutput.ReadToEnd(), error);
    }
}
