using System.Text.Json.Nodes;
using ExprSolve.Testing;

namespace ExprSolve.Cli.Tests.Commands;

public class CompareCommandTests
{
    private static readonly string Bai =
        Repository.PathOf("examples/papers/bai-4.1.nle"), Yuan = Repository.PathOf("examples/papers/yuan-5.nle");

    [Test]
    public void ListsEachMethodOnEachModel()
    {
        Run run = Run.Tool("compare", Bai, Yuan, "--methods", "ffcop,bfgs-tr", "--json");
        JsonArray results = run.Json["results"].AsArray();
        Assert.That((run.Exit, (string)run.Json["status"]), Is.EqualTo((0, "complete")));
        Assert.That(
            results.Select(trial => $"{trial["method"]} {trial["status"]}"),
            Is.EqualTo(new[] { "ffcop solved", "bfgs-tr refused", "ffcop solved", "bfgs-tr solved" }));
        Assert.That((string)results[1]["message"], Does.Contain("ffcop"));
        Assert.That(((int)results[3]["iterations"], (int)results[3]["evaluations"]["residual"]), Is.EqualTo((1, 2)), "Yuan's Table 1");
    }

    [Test]
    public void AModelThatNoMethodSolvesSetsTheExitCode()
    {
        Run run = Run.Tool("compare", "-e", "x^2 + 1 = 0");
        Assert.That(run.Exit, Is.EqualTo(1));
        Assert.That(run.Out, Does.Match(@"auto +no-solution").And.Match(@"zhang-wang +not-found"));
    }

    [Test]
    public void AnOptionReachesEveryMethodThatHasIt()
    {
        Run run = Run.Tool(
            "compare", Repository.PathOf("examples/papers/yuan-2.nle"), "--methods", "lm,filter,bfgs-tr", "--option", "stop=paper",
            "--option", "epsilon=0.1", "--json");
        Assert.That(
            run.Json["results"].AsArray().Select(trial => (string)trial["status"]),
            Is.EqualTo(new[] { "solved", "not-found", "not-found" }));
    }

    [Test]
    public void TheTraceShowsAConstantThatWasSet()
    {
        Run run = Run.Tool(
            "solve", Repository.PathOf("examples/papers/bai-4.2.nle"), "--method", "ffcop", "--start", "x=0.35", "--option", "q=777",
            "--trace");
        Assert.That(run.Error, Does.Match("777 .* escape"));
    }

    [TestCase("auto", "q=100", "It belongs to --method filled or ffcop.")]
    [TestCase("filter", "detla=1", "Did you mean 'delta'?")]
    [TestCase("bfgs-tr", "c=1.5", "It must lie strictly between 0 and 1.")]
    [TestCase("ffcop", "directions=2.5", "whole number")]
    [TestCase("filled", "stop=soon", "paper or solved")]
    public void ABadOptionSaysWhatFits(string method, string option, string message)
    {
        Run run = Run.Tool("solve", Bai, "--method", method, "--option", option);
        Assert.That(run.Exit, Is.EqualTo(2));
        Assert.That(run.Error, Does.Contain(message));
    }
}
