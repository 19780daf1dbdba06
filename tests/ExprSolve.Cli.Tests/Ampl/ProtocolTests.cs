using System.Text.RegularExpressions;
using ExprSolve.Cli.Hosting;
using ExprSolve.Testing;

namespace ExprSolve.Cli.Tests.Ampl;

[FixtureLifeCycle(LifeCycle.InstancePerTestCase)]
public sealed class ProtocolTests : IDisposable
{
    private readonly Folder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Test]
    public void PyomoFindsTheVersion()
    {
        Run run = Run.Tool("-v");
        Assert.That(run.Exit, Is.Zero);
        Assert.That(Regex.Match(run.Out, @"[0-9]+(\.[0-9]+){1,3}").Value, Is.EqualTo(Run.Tool("--version").Out.Trim()));
    }

    [Test]
    public void TheOptionsAreListed() =>
        Assert.That(Run.Tool("-=").Out, Does.Contain("exprsolve_options").And.Contain("objno N").And.Contain("time_limit"));

    [TestCase("my.model -AMPL", Description = "AMPL")]
    [TestCase("my.model.nl -AMPL method=interior tol=1e-09", Description = "Pyomo and JuMP")]
    [TestCase("-s my.model.nl wantsol=1", Description = "Their older versions")]
    [TestCase("-AMPL my.model")]
    [TestCase("my.model TimeLimit 60 method = interior -AMPL")]
    public void EachCallerGetsHockAndSchittkowskisAnswer(string line)
    {
        File.Copy(PathOf("hs71-binary"), _folder.PathOf("my.model.nl"));
        Run run = Run.Line(line, _folder.Root);
        var sol = new Sol(_folder.Read("my.model.sol"));
        Assert.That((run.Exit, sol.Code, sol.Objective), Is.EqualTo((0, 0, 0)));
        Assert.That(sol.Message, Does.Contain("optimal solution").And.Contain("objective 17.01401").And.EqualTo(run.Out));
        Assert.That(sol.Values, Is.EqualTo(new[] { 1, 4.7429994, 3.8211503, 1.3794082 }).Within(1e-6));
        Assert.That(sol.Duals, Is.EqualTo(new[] { 0.5522937, -0.1614686 }).Within(1e-6));
        Assert.That(Directory.GetFiles(_folder.Root), Has.Length.EqualTo(2));
    }

    [Test]
    public void TheFlagCanStillBeAModelsText() => Assert.That(Run.Tool("diff", "-e", "-AMPL").Exit, Is.Zero);

    // A term (x − 3)² that a side holds at x has the slope 2(x − 3) by that side.
    [TestCase("sides-min", 1)]
    [TestCase("sides-max", -1)]
    public void ADualIsTheSlopeOfTheOptimumByItsSide(string name, double sign)
    {
        Sol sol = Answer(TextOf(name), "method=interior");
        double[] Signed(params double[] slopes) => [.. slopes.Select(slope => sign * slope)];
        Assert.That(sol.Values, Is.EqualTo(new[] { 2, 5, 0, 7, -2, 3, 3.5, 1.5, 10 }).Within(1e-9));
        Assert.That(sol.Duals, Is.EqualTo(Signed(-2, 4, -6, 8, -10, 0, 0)).Within(1e-9));
        Assert.That(sol.Suffixes["ipopt_zL_out"], Is.EqualTo(Signed(0, 0, 0, 0, 0, 0, 1, 0, 14)).Within(1e-9));
        Assert.That(sol.Suffixes["ipopt_zU_out"], Is.EqualTo(Signed(0, 0, 0, 0, 0, 0, 0, -3, 0)).Within(1e-9));
    }

    [Test]
    public void AWriterThatReadsNoSuffixesGetsNone() =>
        Assert.That(Answer(TextOf("sides-min").Replace(" 0 0 0 1\n", " 0 0\n"), "method=interior").Suffixes, Is.Empty);

    [Test]
    public void AnOptimumOnAKinkHasItsDual()
    {
        Sol sol = Answer(TextOf("branches"));
        double y = Math.Sqrt(29);
        Assert.That(sol.Values, Is.EqualTo(new[] { -1, y }).Within(1e-8));
        Assert.That(sol.Duals, Is.EqualTo(new[] { (y - 9) / y }).Within(1e-6));
    }

    // At the optimum (0, 1) of max(x + y, 2 − y), the slope by x's bound is 1/2, and that of either branch is 1 or 0.
    [Test]
    public void TheSlopesOfOneBranchAreNotPassedOffAsDuals()
    {
        Sol sol = Answer(Nl("o12 2 o0 v0 v1 o1 n2 v1", "2 0;3"));
        Assert.That(sol.Values, Is.EqualTo(new[] { 0, 1 }).Within(1e-8));
        Assert.That(sol.Suffixes, Is.Empty);
        Assert.That(sol.Message, Does.Contain("dual values of the bounds cannot be told"));
    }

    [TestCase("", 0, new[] { 2.0, 6 }, new[] { 0, 1.5, 1 })]
    [TestCase("objno=2", 1, new[] { 0.0, 6 }, new[] { 0, -0.5, 0 })]
    public void ObjnoChoosesTheObjective(string option, int index, double[] values, double[] duals)
    {
        Sol sol = Answer(TextOf("linear"), option);
        Assert.That((sol.Code, sol.Objective), Is.EqualTo((0, index)));
        Assert.That(sol.Values, Is.EqualTo(values).Within(1e-9));
        Assert.That(sol.Duals, Is.EqualTo(duals).Within(1e-9));
        Assert.That(sol.Options, Is.EqualTo(new[] { 1, 3, 0, 4, 20160101, 1.5e-5 }));
    }

    [TestCase("global=1", "a global minimum", "Proved: no feasible point is below 17.014")]
    [TestCase("global=1 max_iter=40", "a local minimum", "Not proved global. The iteration limit")]
    [TestCase("global=0", "a local minimum", "objective 17.01401")]
    public void TheMessageSaysWhatAGlobalSearchProved(string option, string claim, string words)
    {
        Sol sol = Answer(TextOf("hs71"), option);
        Assert.That(sol.Code, Is.Zero);
        Assert.That(sol.Message, Does.Contain(claim).And.Contain(words));
    }

    [Test]
    public void AnInfiniteStartProvesNothing([Values("Infinity", "1e999")] string start) =>
        Assert.That(Answer(Nl("o5 v0 n2", "3") + $"x1\n0 {start}\n").Code, Is.Not.EqualTo(200));

    [Test]
    public void WithoutAnObjectiveItIsAPlainSystem()
    {
        Sol sol = Answer(TextOf("hs71"), "objno=0");
        Assert.That(sol.Code, Is.Zero);
        Assert.That(sol.Message, Does.Contain("solved").And.Not.Contain("optimal"));
        Assert.That(sol.Values.Sum(value => value * value), Is.EqualTo(40).Within(1e-8));
        Assert.That(sol.Duals, Is.EqualTo(new[] { 0, 0 }));
    }

    [Test]
    public void BoundsAloneAreSolved()
    {
        Sol sol = Answer(Nl("n0", "0 2 3;4 7;3"));
        Assert.That(sol.Code, Is.Zero);
        Assert.That(sol.Values, Has.Length.EqualTo(3).And.ItemAt(0).InRange(2, 3).And.ItemAt(1).EqualTo(7));
    }

    [TestCase("v0", "3", "o5 v0 n2", "1 -1", "", 200, "infeasible")]
    [TestCase("v0", "0 2 1", null, null, "", 200, "infeasible")]
    [TestCase("v0", "3", "v0", "1 5", "", 300, "unbounded")]
    [TestCase("v0", "3", "o44 v0", "4 500", "max_iter=1", 400, "limit")]
    [TestCase("o5 o0 v0 n-9 n4", "3", null, null, "max_iter=1", 401, "limit")]
    [TestCase("v0", "3", "o5 v0 n2", "1 -1", "method=interior", 500, "no solution found")]
    [TestCase("o44 v0", "3", null, null, "method=interior", 501, "no optimum found")]
    [TestCase("v0", "3", "v0", "5 1 1", "", 510, "complementarity")]
    [TestCase("o57 v0 n0", "3", null, null, "", 510, "round")]
    [TestCase("v7", "3", null, null, "", 520, "model.nl:12:1")]
    [TestCase("v0", "2 0", null, null, "time_limt=3", 530, "Did you mean 'time_limit'?")]
    [TestCase("v0", "2 0", null, null, "tol=fast", 530, "tol needs a number")]
    [TestCase("v0", "2 0", null, null, "tol seed=1", 530, "tol needs a value")]
    [TestCase("v0", "2 0", null, null, "global=2", 530, "global")]
    [TestCase("v0", "2 0", null, null, "global=1 method=interior", 530, "needs the method auto")]
    [TestCase("v0", "2 0", null, null, "objno=2", 530, "has 1 objective")]
    [TestCase("v0", "2 0", null, null, "method=newton", 530, "objective")]
    public void EachFailureHasItsCode(string objective, string bounds, string body, string sides, string option, int code, string words)
    {
        Sol sol = Answer(Nl(objective, bounds, body, sides), option);
        Assert.That((sol.Code, sol.Objective), Is.EqualTo((code, 0)), sol.Message);
        Assert.That(sol.Message, Does.Contain(words));
        Assert.That(sol.Sizes, Is.EqualTo((body is null ? 0 : 1, 1)));
        Assert.That(sol.Duals, Is.Empty);
    }

    [TestCase(" 0 0 0 0 0\t", " 1 0 0 0 0\t", "integer or binary")]
    [TestCase(" 0 0 0 0 0\t", " 0 0 0 0 2\t", "integer or binary")]
    [TestCase("priority", "sosno", "special ordered set")]
    public void ADiscreteModelIsRefusedAndNotRelaxed(string original, string replacement, string words)
    {
        Sol sol = Answer(TextOf("hs71").Replace(original, replacement));
        Assert.That((sol.Code, sol.Sizes, sol.Values.Length), Is.EqualTo((510, (2, 4), 0)));
        Assert.That(sol.Message, Does.Contain(words));
    }

    [Test]
    public void AFileThatIsNoModelReplacesAnOldAnswer()
    {
        Assert.That(Answer(TextOf("linear")).Code, Is.Zero);
        Assert.That(Answer("x² = 2").Code, Is.EqualTo(520));
    }

    [Test]
    public void AMessageSurvivesAnyText() =>
        Assert.That(Answer(TextOf("linear"), $"é\a{new string('x', 377)}Options{new string('x', 600)}=1").Code, Is.EqualTo(530));

    [Test]
    public void AMissingFileIsAUsageErrorAndLeavesNothing()
    {
        Run run = Run.Tool(_folder.PathOf("absent"), "-AMPL");
        Assert.That(run.Exit, Is.EqualTo(2));
        Assert.That(run.Error, Does.Contain("absent.nl"));
        Assert.That(Directory.GetFiles(_folder.Root), Is.Empty);
    }

    [TestCase("", 1)]
    [TestCase("objno=1", 0)]
    public void TheCommandLineOverrulesTheEnvironment(string option, int index)
    {
        var output = new StringWriter();
        var terminal = new Terminal
        {
            Out = new Page(output),
            Error = new Page(output),
            OpenInput = () => Stream.Null,
            Variable = name => name == "exprsolve_options" ? "outlev 0\n objno=\"2\"" : null,
        };
        Assert.That(Tool.Run([_folder.Write("model.nl", TextOf("linear")), "-AMPL", option], terminal), Is.Zero);
        Assert.That(new Sol(_folder.Read("model.sol")).Objective, Is.EqualTo(index));
        Assert.That(output.ToString(), Is.Empty);
    }

    private static string PathOf(string name) => Repository.PathOf($"tests/Shared/Ampl/{name}.nl");

    private static string TextOf(string name) => File.ReadAllText(PathOf(name));

    /// <summary>A file that minimises, with at most one constraint. Spaces part the nodes, and semicolons the variables' bounds.</summary>
    private static string Nl(string objective, string bounds, string body = null, string sides = null)
    {
        string header = $"g3 1 1 0\n {bounds.Split(';').Length} {(body is null ? 0 : 1)} 1 0 0\n" +
            " 0 1\n 0 0\n 0 0 0\n 0 0 0 1\n 0 0 0 0 0\n 0 0\n 0 0\n 0 0 0 0 0\n";
        string constraint = body is null ? "" : $"C0\n{body.Replace(' ', '\n')}\nr\n{sides}\n";
        return $"{header}O0 0\n{objective.Replace(' ', '\n')}\n{constraint}b\n{bounds.Replace(';', '\n')}\n";
    }

    private Sol Answer(string nl, string option = "")
    {
        Run run = Run.Tool(_folder.Write("model.nl", nl), "-AMPL", option);
        Assert.That(run.Exit, Is.Zero, run.Error);
        return new Sol(_folder.Read("model.sol"));
    }
}
