using System.Text.Json.Nodes;
using ExprSolve.Cli.Commands;
using ExprSolve.Cli.Hosting;
using ExprSolve.Cli.Reports;

namespace ExprSolve.Cli.Tests.Commands;

public class UsageTests
{
    [TestCase("slove -e x=1", "Did you mean 'solve'?")]
    [TestCase("x^2=2", "exprsolve solve -e")]
    [TestCase("--tol 1", "A command must come before")]
    [TestCase("solve", "solve needs a model")]
    [TestCase("solve -e", "needs a value")]
    [TestCase("solve a.nle b.nle", "takes one model")]
    [TestCase("solve no-such-file.nle", "no-such-file.nle")]
    [TestCase("solve .", "folder")]
    [TestCase("solve -e x=1 --tracce", "Did you mean '--trace'?")]
    [TestCase("solve -e x=1 --hessian", "It belongs to eval")]
    [TestCase("solve -e x=1 --method newtn", "Did you mean 'newton'?")]
    [TestCase("solve -e x=1 --tol 0", "between 0 and 1")]
    [TestCase("solve -e x=1 --tol 1e-3 --tol 1e-4", "more than once")]
    [TestCase("solve -e x=1 --threads 0", "a whole number from 1")]
    [TestCase("solve -e x=1 --seed 1.5", "a whole number")]
    [TestCase("solve -e x=1 --time-limit -1", "a number of seconds")]
    [TestCase("solve -e x=1 --time-limit NaN", "a number of seconds")]
    [TestCase("solve -e x=1 --start x", "NAME=VALUE")]
    [TestCase("solve -e x=1 --start x=1,5", "decimals with a point")]
    [TestCase("solve -e x=1 --start x=1,y=2", "Repeat --start")]
    [TestCase("solve -e x=1 --start x=inf", "not a finite number")]
    [TestCase("solve -e speed=1 --start sped=2", "Did you mean 'speed'?")]
    [TestCase("solve -e x=1 --set k=2", "no param named 'k'")]
    [TestCase("roots -e x=1 --start y=2", "no unknown named 'y'")]
    [TestCase("eval -e x --at y=2", "no unknown named 'y'")]
    [TestCase("eval -e x --threads many", "a whole number")]
    [TestCase("diff -e x^2 --by y", "no unknown named 'y'")]
    [TestCase("convert -e x=1 -o model.nl", "Try -o model.nle")]
    [TestCase("plot -e x=1", "Add -o")]
    [TestCase("plot -e x=1 -o a.png", "Try -o a.svg")]
    [TestCase("plot -e x=1 -o a.svg --range x=2:1", "the smaller end first")]
    [TestCase("plot -e x=1 -o a.svg --show x", "no meaning")]
    [TestCase("plot -e x+y+z=1 -o a.svg", "--kind history")]
    public void BadUsageGetsItsCure(string line, string cure)
    {
        Run plain = Run.Tool(line.Split(' ')), json = Run.Tool([.. line.Split(' '), "--json"]);
        Assert.That((plain.Exit, plain.Out, json.Exit), Is.EqualTo((2, "", 2)));
        Assert.That(plain.Error, Does.Contain(cure));
        Assert.That((string)json.Json["status"], Is.EqualTo("invalid"));
        Assert.That((string)json.Json["diagnostics"][0]["message"], Does.Contain(cure));
        Assert.That(json.Json["seconds"].AsObject().Select(field => field.Key), Is.EqualTo(new[] { "parse", "compile", "solve" }));
    }

    [Test]
    public void EveryErrorOfAModelIsReportedAtItsPlace()
    {
        Run run = Run.WithInput("x = 1 +* 2\ny = 1/2x\n", "solve", "-", "--json");
        JsonArray diagnostics = run.Json["diagnostics"].AsArray();
        Assert.That(diagnostics.Select(one => ((string)one["severity"], (int)one["line"])),
            Is.EqualTo(new[] { ("error", 1), ("error", 2) }));
        Assert.That(run.Error, Does.StartWith("<stdin>:1:8: error NLE").And.Contain("  1 | x = 1 +* 2\n    |        ^"));
    }

    [TestCase("-x=2", ExpectedResult = -2)]
    [TestCase("-h=3", ExpectedResult = -3)]
    public double ModelTextMayLookLikeAnOption(string text) =>
        (double)Run.Tool("solve", "-e", text, "--json").Json["variables"].AsObject()[0];

    [Test]
    public void HelpNamesEveryCommandAndOption()
    {
        Assert.That(Run.Tool("--version").Out, Does.Match(@"^\d+\.\d+\.\d+\n$"));
        string manual = File.ReadAllText(Testing.Repository.PathOf("docs/cli.md"));
        foreach (ToolCommand command in CommandTable.All)
        {
            Assert.That(Run.Tool("--help").Out, Does.Contain($"  {command.Name} "));
            foreach (ToolOption option in command.Options.Concat(CommonOptions.For(command)))
            {
                Assert.That(Run.Tool(command.Name, "--help").Out, Does.Contain(option.Name));
                Assert.That(manual, Does.Contain(option.Name));
            }
        }
    }

    [Test]
    public void ColourGoesOnlyToATerminalAndNeverIntoJson()
    {
        Assert.That(Output(hasColour: true), Does.Match("\e"));
        Assert.That(Output(hasColour: false) + Output(hasColour: true, "--json"), Does.Not.Match("\e"));

        static string Output(bool hasColour, params string[] more)
        {
            Terminal terminal = Run.TerminalOf(hasColour: hasColour);
            Tool.Run(["solve", "-e", "x^2 = 2", .. more], terminal);
            return terminal.Out.Writer.ToString();
        }
    }

    [Test]
    public void RunningOutOfMemoryWhilePrintingStillLeavesOneObject()
    {
        Terminal terminal = Run.TerminalOf();
        var reporter = new Reporter(terminal, wantsJson: true);
        Exception problem = Assert.Catch(() => reporter.WriteJson(json =>
        {
            json.Array("rows").Object();
            throw new InsufficientMemoryException("Full.");
        }));
        Assert.That(reporter.Fail(problem), Is.EqualTo(ExitCode.Failed));
        Assert.That((string)JsonNode.Parse(terminal.Out.Writer.ToString())["diagnostics"][0]["code"], Is.EqualTo("NLE004"));
    }
}
