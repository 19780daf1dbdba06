namespace ExprSolve.Cli.Tests.Commands;

internal sealed class IncludeTests
{
    [Test]
    public void AFileIsReadOnceAndItsPathsAreRelativeToIt()
    {
        using var folder = new Folder();
        folder.Write("lib/a.nle", "include \"b.nle\"\ndata d = \"d.csv\"\nlet first = d.v[1]");
        folder.Write("lib/b.nle", "y = 2");
        folder.Write("lib/d.csv", "v\n7\n");
        string path = folder.Write("m.nle", "include \"lib/a.nle\"; include \"lib/../lib/b.nle\"\nx = first*y");
        Run run = Run.Tool("solve", path, "--json");
        Assert.That((double)run.Json["variables"]["x"], Is.EqualTo(14).Within(1e-12), run.Out);
    }

    [TestCase("let f(s) = s +* 2", "b.nle:2:", "NLE200")]
    [TestCase("let f(s) = (s", "b.nle:2:", "NLE202")]
    [TestCase("for i in 1..2 {", "b.nle:2:", "NLE202")]
    [TestCase("include \"m.nle\"", "b.nle:2:9", "NLE411")]
    [TestCase("include \"none.nle\"", "b.nle:2:9", "NLE410")]
    [TestCase("include \"std/none\"", "b.nle:2:9", "std/constants")]
    [TestCase("include none", "b.nle:2:1", "double quotes")]
    [TestCase("param k = 3", "m.nle:2:7", "b.nle. Remove")]
    public void AnErrorNamesItsFileAndLine(string line, string place, string words)
    {
        using var folder = new Folder();
        folder.Write("b.nle", "# first\n" + line);
        Run run = Run.Tool("solve", folder.Write("m.nle", "include \"b.nle\"\nparam k = 1\nx = k"));
        Assert.That(run.Error, Does.Contain(place).And.Contain(words));
        Assert.That(run.Error.Split(": error"), Has.Length.EqualTo(2), run.Error);
    }

    [Test]
    public void AnExplanationNamesTheFile()
    {
        using var folder = new Folder();
        folder.Write("b.nle", "\n\nx^2 = -1");
        string path = folder.Write("m.nle", "include \"b.nle\"");
        var site = Run.Tool("solve", path, "--json").Json["explanations"][0]["sites"][0];
        Assert.That(((string)site["file"], (int)site["line"]), Is.EqualTo((folder.PathOf("b.nle"), 3)));
        Assert.That(Run.Tool("solve", path).Out, Does.Contain("b.nle:").And.Contain("3 | x^2 = -1"));
    }

    [Test]
    public void UnusedNamesAreLeftOutAndRebindingReadsNoFile()
    {
        Model model;
        using (var folder = new Folder())
        {
            folder.Write("b.nle", "param k = 2; param idle = 3; var x, spare; let f(s) = s*free; data d = \"none.csv\"; let twice = 2*x");
            model = Model.Parse("include \"b.nle\"; x = k", new ParseOptions { Includes = new IncludeFolder(folder.Root) });
        }

        model = model.WithParameters(new Dictionary<string, double> { ["k"] = 5 });
        Assert.That(string.Join(" ", [.. model.Unknowns, .. model.Parameters, .. model.Bound.LetNames]), Is.EqualTo("x k twice"));
        Assert.That(model.Warnings, Is.Empty);
    }

    [Test]
    public void AHostGrantsFilesAndLimitsCountThemAll()
    {
        using var folder = new Folder();
        folder.Write("outside.nle", "x = 1");
        folder.Write("granted/long.nle", "x = 1 # " + new string('.', 90));
        var granted = new ParseOptions { Includes = new IncludeFolder(folder.PathOf("granted")) };
        Assert.That(() => Model.Parse($"include \"{folder.PathOf("outside.nle")}\""), Throws.Exception.Message.Contain("does not let"));
        Assert.That(() => Model.Parse("include \"../outside.nle\"", granted), Throws.Exception.Message.Contain("outside the folder"));
        Assert.That(() => Model.Parse("include \"long.nle\"", granted with { MaxLength = 100 }), Throws.Exception.Message.Contain("101"));
        Assert.That(() => new IncludeFolder(folder.Root) { MaxLength = -1 }, Throws.TypeOf<ArgumentOutOfRangeException>());
    }

    // As CODATA prints them.
    [TestCase("gas_constant", 8.314462618)]
    [TestCase("stefan_boltzmann_constant", 5.670374419e-8)]
    [TestCase("wien_displacement_constant", 2.897771955e-3)]
    [TestCase("vacuum_permittivity*vacuum_permeability*speed_of_light^2", 1)]
    [TestCase("fine_structure_constant^2*electron_mass*speed_of_light/(2*planck_constant*rydberg_constant)", 1)]
    public void TheConstantsNeedNoGrant(string formula, double expected) =>
        Assert.That(Formula.Parse($"include \"std/constants\"; {formula}").Evaluate(), Is.EqualTo(expected).Within(1e-7).Percent);

    [Test]
    public void ThePromptIncludes() =>
        Assert.That(Run.WithInput("include \"std/constants\"\n2*standard_gravity\n").Out, Does.Contain("19.6133"));
}
