using System.Text.Json.Nodes;

namespace ExprSolve.Cli.Tests.Commands;

public class RootsCommandTests
{
    [Test]
    public void JsonListsEachRootWithItsBox()
    {
        Run run = Run.Tool("roots", "-e", "var x in [-4, 3]; x^2 = 2", "--json");

        JsonNode json = run.Json, last = json["roots"][1];
        Assert.That((run.Exit, (string)json["status"], json["roots"].AsArray().Count), Is.EqualTo((0, "complete", 2)));
        Assert.That((json["searched"].ToJsonString(), json["undecided"].ToJsonString()), Is.EqualTo(("""{"x":[-4,3]}""", "[]")));
        Assert.That(((double)last["variables"]["x"], (bool)last["proved"]), Is.EqualTo((Math.Sqrt(2), true)));
        Assert.That(Math.Sqrt(2), Is.InRange((double)last["box"]["x"][0], (double)last["box"]["x"][1]));
    }

    [Test]
    public void TheReportNamesTheUnknownsWithoutBounds()
    {
        Run run = Run.Tool("roots", "-e", "x^2 = 4; y = x/4");

        Assert.That(run.Out, Is.EqualTo("""
            Complete: 2 roots, all proved
                 x   y
              1  -2  -0.5
              2  2   0.5

            Where no bound is given, the search went as far as ±1e8: x and y. To choose the range, write 'var x in [lower, upper]'.

            """));
    }

    [Test]
    public void ACompleteListOfNoRootsIsASuccess()
    {
        Run run = Run.Tool("roots", "-e", "var x in [0, 3]; 1/(x - 1) = 0");

        Assert.That((run.Exit, run.Out), Is.EqualTo((0, "Complete: no root in the searched box, proved\n")));
    }

    [TestCase("var x, y in [-1, 1]; x*y = 0", "--seed", "1", "With 1 equation for 2 unknowns")]
    [TestCase("x^2 = 0", "--seed", "1", "may be multiple")]
    [TestCase("sin(x) = 0", "--max-roots", "3", "raise --max-roots")]
    [TestCase("sin(x) = 0", "--time-limit", "0", "was stopped")]
    public void AnIncompleteListSaysWhy(string model, string option, string value, string reason)
    {
        Run text = Run.Tool("roots", "-e", model, option, value), json = Run.Tool("roots", "-e", model, option, value, "--json");

        Assert.That((text.Exit, json.Exit, (string)json.Json["status"]), Is.EqualTo((1, 1, "incomplete")));
        Assert.That(text.Out, Does.StartWith("Incomplete").And.Contain(reason));
        Assert.That((string)json.Json["message"], Does.Contain(reason));
    }

    [Test]
    public void AFitIsBadInput()
    {
        Run run = Run.Tool("roots", "-e", "x ~ 1", "--json");

        Assert.That((run.Exit, (string)run.Json["status"]), Is.EqualTo((2, "invalid")));
        Assert.That(run.Error, Does.Contain("Use solve"));
    }
}
