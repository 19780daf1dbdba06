namespace ExprSolve.Cli.Tests.Commands;

public class ObjectiveCommandTests
{
    // The optimum is x = y = p/2, with the value p²/4 and the multiplier p/2.
    private const string Field = "param p = 10; var x, y in [0, 20]; maximize area: x*y; fence: x + y <= p; wide: x <= 15";

    [Test]
    public void TheReportHasTheObjectiveAndTheActiveRelations()
    {
        Run run = Run.Tool("solve", "-e", Field);
        Assert.That((run.Exit, run.Error), Is.EqualTo((0, "")));
        Assert.That(run.Out, Does.StartWith("Optimal (a local maximum").And.Contain("area = 25\n").And.Match(@"fence +5 +x \+ y <= p"));
        Assert.That(run.Out, Does.Not.Contain("wide"));
    }

    [Test]
    public void TheReportWarnsOfMultipliersThatAreNoDerivatives()
    {
        Assert.That(Run.Tool("solve", "-e", "var x in [0, 1]; maximize x^2; x <= 1").Out, Does.Contain("are dependent"));
        Assert.That(Run.Tool("solve", "-e", Field).Out, Does.Not.Contain("are dependent"));
    }

    [TestCase("1e-7", true)]
    [TestCase("1", false)]
    public void AGlobalOptimumWarnsOfAGapThatIsWideBesideIt(string scale, bool warns)
    {
        Run run = Run.Tool("solve", "--global", "-e", $"var x in [0, 9]; minimize {scale}*(1 + (x - 1)^2)");
        Assert.That(run.Out.Contains("scale it up"), Is.EqualTo(warns), run.Out);
    }

    [Test]
    public void JsonHasTheObjectiveAndTheMultipliersByLabel()
    {
        var json = Run.Tool("solve", "-e", Field, "--json").Json;
        Assert.That((string)json["status"], Is.EqualTo("optimal"));
        Assert.That(new[] { json["objective"], json["multipliers"]["fence"], json["multipliers"]["wide"] }.Select(value => (double)value),
            Is.EqualTo(new[] { 25.0, 5, 0 }).Within(1e-12));
    }

    [TestCase("maximize x; x >= y", "unbounded", "without limit")]
    [TestCase("minimize x; x > 0", "not-found", "Write <= or >=")]
    public void AFailureGivesItsFeasiblePointAsBest(string text, string status, string words)
    {
        Run run = Run.Tool("solve", "-e", text, "--json");
        Assert.That((run.Exit, (string)run.Json["status"], (bool)run.Json["feasible"]), Is.EqualTo((1, status, true)));
        Assert.That(run.Json["best"]["x"], Is.Not.Null);
        Assert.That(Run.Tool("solve", "-e", text).Out, Does.Contain(words).And.Contain("feasible but not optimal"));
    }

    [TestCase("check", "OK: 2 unknowns, 0 equations, 2 inequalities and an objective.")]
    [TestCase("eval --at x=2 --at y=3", "value = 6\n  d/dx  = 3\n")]
    [TestCase("diff --by x", "# d/dx of area\ny\n")]
    [TestCase("sweep --vary p=40:50:2", "p,x,y,area,status,jump\n40,15,20,300,optimal,0\n50,15,20,300,optimal,0\n")]
    [TestCase("compare --methods interior,lm", "lm takes no objective")]
    [TestCase("plot -o -", "a local maximum of 25")]
    [TestCase("plot -o -", ">area = 25<")]
    [TestCase("roots", "asks for an optimum")]
    [TestCase("follow --vary p=1:2", "A sweep can optimise it")]
    public void EveryCommandTakesItOrSaysWhyNot(string command, string expected)
    {
        Run run = Run.Tool([.. command.Split(' '), "-e", Field]);
        Assert.That(run.Out + run.Error, Does.Contain(expected));
    }

    [Test]
    public void TheGraphOfAnObjectiveIsNotFlattenedByItsConstant() =>
        Assert.That(Run.Tool("plot", "-e", "var x in [0, 4]; minimize 1000 + (x - 2)^2", "-o", "-").Out, Does.Contain(">1002<"));

    // The optimum is (p, 1) with the value p/2, on a kink that leaves first order nothing to say.
    [Test]
    public void SamplesFollowTheOptimum()
    {
        var json = Run.Tool("solve", "-e", "param p = 2 ± 0.1; minimize cost: hypot(x - p, y - 1) + x/2", "--samples", "50", "--json").Json;
        double deviation = (double)json["sampled"]["x"]["deviation"];
        Assert.That(deviation, Is.EqualTo(0.1).Within(0.03));
        Assert.That((double)json["sampled"]["cost"]["deviation"], Is.EqualTo(deviation / 2).Within(1e-12));
    }

    [Test]
    public void AnUncertainParamReachesTheObjective()
    {
        Run run = Run.Tool("solve", "-e", Field.Replace("p = 10", "p = 10 ± 0.1"), "--json");
        Assert.That((double)run.Json["uncertainties"]["area"], Is.EqualTo(0.5).Within(1e-12));
        Assert.That(Run.Tool("solve", "-e", Field.Replace("p = 10", "p = 10 ± 0.1")).Out, Does.Match("area +25 +± 0.5 +p 100%"));
    }

    [Test]
    public void AtThePromptANewObjectiveReplacesTheOld()
    {
        Run run = Run.WithInput("minimize (x - 1)^2\nmaximize 3 - (x - 2)^2\n:solve\nx + 1\n:drop minimize\nx^3 = 27\n:solve\n");
        Assert.That((run.Exit, run.Error), Is.EqualTo((0, "")));
        Assert.That(run.Out, Does.Contain("objective = 3\n\n  x = 2\n3\n").And.Contain("Solved"));
    }
}
