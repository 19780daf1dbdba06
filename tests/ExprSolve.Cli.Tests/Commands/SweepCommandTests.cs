using System.Text;
using System.Text.Json.Nodes;
using ExprSolve.Testing;

namespace ExprSolve.Cli.Tests.Commands;

public class SweepCommandTests
{
    private const string Line = "param a = 1; param b = 1; x = a*b; let twice = 2x";

    [Test]
    public void AGridComesInOrderWithItsShownValuesAndSensitivities()
    {
        Run run = Run.Tool("sweep", "-e", Line, "--vary", "a=0.5:1.5:2", "--vary", "b=2,4", "--show", "twice");
        Assert.That((run.Exit, run.Error), Is.EqualTo((0, "")));
        Assert.That(
            run.Out,
            Is.EqualTo("a,b,x,twice,status,jump\n0.5,2,1,2,solved,0\n0.5,4,2,4,solved,0\n1.5,2,3,6,solved,0\n1.5,4,6,12,solved,0\n"));
        Assert.That(
            Run.Tool("sweep", "-e", Line, "--vary", "a=3", "--sensitivity").Out,
            Is.EqualTo("a,x,d(x)/d(a),d(x)/d(b),status,jump\n3,3,1,3,solved,0\n"));
    }

    [Test]
    public void AFailedRowIsEmptyAndSetsTheExitCode()
    {
        Run run = Run.Tool("sweep", "-e", "param p = 0; x^2 = p; x >= 0", "--vary", "p=4,-1,9");
        Assert.That((run.Exit, run.Out), Is.EqualTo((1, "p,x,status,jump\n4,2,solved,0\n-1,,no-solution,0\n9,3,solved,0\n")));
        Assert.That(run.Error, Does.StartWith("1 of 3 rows failed"));
    }

    [Test]
    public void TheColumnsCoverEverySize() => Assert.That(
        Run.Tool("sweep", "-e", "param n = 1; var u[i in 1..n]; for i in 1..n { u[i] = i }", "--vary", "n=1,2,1.5").Out,
        Is.EqualTo("n,u[1],u[2],status,jump\n1,1,,solved,0\n2,1,2,solved,0\n1.5,,,invalid,0\n"));

    [Test]
    public void ShardsJoinToTheWhole()
    {
        string[] Rows(string shard) => Run.Tool("sweep", "-e", Line, "--vary", "a=0:1:50", "--shard", shard).Out.Split('\n')[1..^1];
        Assert.That(Enumerable.Range(1, 7).SelectMany(part => Rows($"{part}/7")), Is.EqualTo(Rows("1/1")));
        Assert.That(Rows("1/60"), Is.Empty);
    }

    [Test]
    public void TextCellsPassThroughAndNeverBecomeFormulas()
    {
        const string Cases = "=id,a,status\n=1+1,2,\"say \"\"hi\"\", twice\"\n@SUM(A1),3,-4.5\n-2+3,4,+cmd\n";
        Assert.That(Run.WithInput(Cases, "sweep", "-e", Line, "--cases", "-").Out, Is.EqualTo(
            "'=id,status (2),a,x,status,jump\n'=1+1,\"say \"\"hi\"\", twice\",2,2,solved,0\n"
            + "'@SUM(A1),-4.5,3,3,solved,0\n'-2+3,'+cmd,4,4,solved,0\n"));
    }

    [Test]
    public void CasesAreReadAsASpreadsheetSavesThem()
    {
        using var folder = new Folder();
        File.WriteAllText(
            folder.PathOf("runs.csv"), "Versuche\r\n\r\nLauf;A (m);b\r\nfrüh;1,5;2\r\n;;\r\nspät;2,25;4\r\n", Encoding.Unicode);
        Run run = Run.Tool("sweep", "-e", Line, "--cases", folder.PathOf("runs.csv"), "--shard", "2/2");
        Assert.That(run.Out, Is.EqualTo("Lauf,a,b,x,status,jump\nspät,2.25,4,9,solved,0\n"));
    }

    [TestCase("t,w[2]\n5,7\n", "t,w[2],x,status,jump\n5,7,112,solved,0\n")]
    [TestCase("T (K),w\n1,7\n", "T,w,x,status,jump\n1,7,9,solved,0\n")]
    public void AColumnSetsTheParamThatItNamesExactly(string cases, string expected) => Assert.That(
        Run.WithInput(cases, "sweep", "-e", "param T = 100; param t = 1; param w = [1, 2]; x = T + t + w[2]", "--cases", "-")
            .Out, Is.EqualTo(expected));

    [TestCase("a,b\n1,2\n3,\n", "row 3, column 'b'")]
    [TestCase("a,a\n1,2\n", "twice")]
    [TestCase("a²,-b\n1,2\n", "No column")]
    [TestCase("c,d\n1,2\n", "No column")]
    public void ABadCasesFileIsRefusedBeforeAnyRow(string cases, string message)
    {
        Run run = Run.WithInput(cases, "sweep", "-e", Line, "--cases", "-");
        Assert.That((run.Exit, run.Out), Is.EqualTo((2, "")));
        Assert.That(run.Error, Does.Contain(message));
    }

    [Test]
    public void AMisspeltHeaderGetsAWarning() => Assert.That(
        Run.WithInput("a,presure\n1,2\n", "sweep", "-e", "param a = 1; param pressure = 1; x = a*pressure", "--cases", "-").Error,
        Does.Contain("did you mean 'pressure'"));

    [Test]
    public void AFunctionOfAParamDoesNotSetIt()
    {
        Run run = Run.WithInput("case,a,b²\nusual,2,9\nmax,3,9\n", "sweep", "-e", Line, "--cases", "-");
        Assert.That(run.Out, Is.EqualTo("case,b²,a,x,status,jump\nusual,9,2,2,solved,0\nmax,9,3,3,solved,0\n"));
        Assert.That(run.Error, Does.Contain("head it 'b'"));
    }

    [Test]
    public void AModelIsNeverReplacedWithRows([Values("a.nle", "a.NLE", "a.bch", "a.mbx", "a.nl")] string name)
    {
        using var folder = new Folder();
        Run run = Run.Tool("sweep", "-e", Line, "--vary", "a=1,2", "-o", folder.Write(name, "x = 1"));
        Assert.That((run.Exit, folder.Read(name)), Is.EqualTo((2, "x = 1")));
    }

    [TestCase("--vary a=0:1:0.1", "not the step")]
    [TestCase("--vary a=0:1", "FIRST:LAST:COUNT")]
    [TestCase("--vary a=0:1:5:log", "zero")]
    [TestCase("--vary x=1,2", "is an unknown")]
    [TestCase("--vary c=1,2", "no param named 'c'")]
    [TestCase("--vary a=1 --shard 0/2", "from 1 to N")]
    [TestCase("--vary a=1 --show thrice", "twice")]
    [TestCase("--cases missing.csv", "missing.csv")]
    [TestCase("--json", "either --vary or --cases")]
    public void BadUsageSaysWhatToWrite(string options, string message)
    {
        Run run = Run.Tool(["sweep", "-e", Line, .. options.Split(' ')]);
        Assert.That(run.Exit, Is.EqualTo(2));
        Assert.That(run.Error, Does.Contain(message));
    }

    [Test]
    public void AStoppedSweepLeavesTheGoodFileAndKeepsItsRowsBeside()
    {
        using var folder = new Folder();
        string path = folder.Write("out.csv", "good");
        Run run = Run.Tool("sweep", "-e", Line, "--vary", "a=0:1:2000000000", "--time-limit", "0.05", "-o", path, "--json");
        Assert.That((run.Exit, (string)run.Json["status"], folder.Read("out.csv")), Is.EqualTo((1, "limit", "good")));
        Assert.That(File.ReadLines(path + ".partial").Count(), Is.EqualTo(1 + (int)run.Json["solved"]));
    }

    [Test]
    public void TheCasesFileIsNeverOverwritten()
    {
        using var folder = new Folder();
        string path = folder.Write("runs.csv", "a\n1\n");
        Assert.That((Run.Tool("sweep", "-e", Line, "--cases", path, "-o", path).Exit, folder.Read("runs.csv")), Is.EqualTo((2, "a\n1\n")));
    }

    // The cold branch ends at the maximum of Tcool along the curve of steady states, 303.22 K by mpmath.
    [Test]
    public void TheReactorIgnitesAtItsFold()
    {
        JsonNode json =
            Run.Tool("sweep", Repository.PathOf("examples/chemistry/reactor.nle"), "--vary", "Tcool=290:310:201", "--json").Json;
        Assert.That((string)json["status"], Is.EqualTo("complete"));
        Assert.That(
            json["rows"].AsArray().Where(row => (bool)row["jump"]).Select(row => (double)row["inputs"]["Tcool"]),
            Is.EqualTo(new[] { 303.3 }));
    }
}
