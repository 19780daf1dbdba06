namespace ExprSolve.Cli.Tests.Commands;

public class ExportCommandTests
{
    private const string Text = "param a = 2; param b = 2*a; let area = x^2; x^2 = b";

    [TestCase("root.c", "int root_solve(double *x, const double *p)")]
    [TestCase("Root.cs", "public static class Root")]
    [TestCase("root.py", "def solve(")]
    public void TheExtensionChoosesTheLanguage(string file, string expected)
    {
        using var folder = new Folder();
        Run.Tool("export", "-e", "earlier = 1", "-o", folder.PathOf(file));
        Run run = Run.Tool("export", "-e", Text, "-o", folder.PathOf(file), "--name", "root");
        Assert.That((run.Exit, run.Error), Is.EqualTo((0, "")));
        Assert.That(run.Out, Does.Contain("1 unknown, 1 relation").And.Contain("are no inputs: b."));
        Assert.That(folder.Read(file), Does.Contain(expected));
    }

    [Test]
    public void SetStartAndShowReachTheCode()
    {
        Run run = Run.Tool("export", "-e", Text, "--to", "c", "--set", "b=9", "--start", "x=-7", "--show", "area");
        Assert.That(run.Out, Does.StartWith("// Exported").And.Contain("model_default_params[] = {2.0, 9.0};"));
        Assert.That(run.Out, Does.Contain("x[0] = -7.0;").And.Contain("x[0] = -3.0;").And.Contain("{\"area\"}"));
    }

    [Test]
    public void JsonSaysWhetherThereIsASolver()
    {
        Run run = Run.Tool("export", "-e", "x + y = 1", "--to", "python", "--json");
        Assert.That(((string)run.Json["status"], (bool)run.Json["hasSolver"]), Is.EqualTo(("exported", false)));
        Assert.That((string)run.Json["notes"][0], Does.Contain("1 equation for 2 unknowns"));
        Assert.That((string)run.Json["text"], Does.Contain("def residuals("));
    }

    [TestCase("-e x=1", "export needs --to")]
    [TestCase("-e x=1 --to fortran", "Choose c, csharp or python.")]
    [TestCase("-e x=1 --to c --name a*/b -o old.c", "--name: 'a*/b' cannot name the code")]
    [TestCase("-e x=1 --to c --show y -o old.c", "--show:")]
    [TestCase("-e 1=besselj(0,x) --to c -o old.c", "<text>:1:3: error NLE500: 'besselj'")]
    [TestCase("-e x=1 --to c -o other.nle", "is the name of a model")]
    [TestCase("-e x=1 -o old.c", "was not written by export")]
    [TestCase("-e x=1 --to python -o old.c", "in another language")]
    [TestCase("-e x=1 --to csharp --namespace a..b", "--namespace: 'a..b' cannot be a namespace")]
    [TestCase("-e x=1 --to c --namespace a", "applies only to C#")]
    [TestCase("model.txt --to c -o model.txt", "was not written by export")]
    public void ARefusalLeavesEveryFileAlone(string line, string message)
    {
        using var folder = new Folder();
        string[] files = [folder.Write("model.txt", Text), folder.Write("old.c", Text), folder.Write("other.nle", Text)];
        string[] words = [.. line.Split(' ').Select(word => File.Exists(folder.PathOf(word)) ? folder.PathOf(word) : word)];
        Run run = Run.Tool(["export", .. words]);
        Assert.That(run.Exit, Is.EqualTo(2));
        Assert.That(run.Error, Does.Contain(message));
        Assert.That(files.Select(File.ReadAllText), Has.All.EqualTo(Text));
    }
}
