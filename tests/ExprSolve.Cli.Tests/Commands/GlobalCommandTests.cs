namespace ExprSolve.Cli.Tests.Commands;

public class GlobalCommandTests
{
    // The ends give 3 and 5, and are both local maxima.
    private const string Bowl = "var x in [-1, 1] start -0.5; maximize 4*x^2 + x";

    [Test]
    public void TheReportSaysGlobalAndGivesTheBound()
    {
        Run run = Run.Tool("solve", "-e", Bowl, "--global");
        Assert.That((run.Exit, run.Error), Is.EqualTo((0, "")));
        Assert.That(run.Out, Does.StartWith("Optimal (a global maximum").And.Contain("no feasible point is above 5.00000"));
        Assert.That(run.Out, Does.Match(@"so none betters the answer by\s+more\s+than\s+4\.\de-0?6"));
    }

    [Test]
    public void JsonAddsTheBoundOnlyWhenAsked()
    {
        var json = Run.Tool("solve", "-e", Bowl, "--global", "--json").Json;
        Assert.That(((string)json["status"], (bool)json["global"], (bool)json["feasibilityProved"]), Is.EqualTo(("optimal", true, true)));
        Assert.That((double)json["bound"], Is.InRange(5, 5 + 5e-6));
        Assert.That(Run.Tool("solve", "-e", Bowl, "--json").Json["global"], Is.Null);
    }

    [Test]
    public void WithoutAProofTheReportSaysLocalAndWhy()
    {
        Run run = Run.Tool("solve", "-e", "var x in [1, 3]; minimize (gammainc(2, x) - 0.5)^2", "--global");
        Assert.That(run.Exit, Is.Zero);
        Assert.That(run.Out, Does.StartWith("Optimal (a local minimum").And.Contain("Not proved global").And.Contain("'gammainc'"));
    }

    [Test]
    public void WithNoTimeThereIsStillABound()
    {
        var json = Run.Tool("solve", "-e", Bowl, "--global", "--time-limit", "1e-9", "--json").Json;
        Assert.That(((string)json["status"], (bool)json["global"]), Is.EqualTo(("limit", false)));
        Assert.That((double)json["bound"], Is.InRange(5, 6));
    }

    [TestCase("x^2 = 2", "auto", "Add minimize or maximize")]
    [TestCase("a*1 ~ 2; a*2 ~ 3", "auto", "the model is a fit")]
    [TestCase(Bowl, "interior", "needs the method auto")]
    public void WhatCannotBeSearchedIsRefused(string text, string method, string words)
    {
        Run run = Run.Tool("solve", "-e", text, "--global", "--method", method);
        Assert.That(run.Exit, Is.EqualTo(2));
        Assert.That(run.Error, Does.Contain(words));
    }

    [Test]
    public void TheReplTakesTheFlag() =>
        Assert.That(Run.WithInput($"{Bowl.Replace(';', '\n')}\n:solve --global\n").Out, Does.Contain("a global maximum"));
}
