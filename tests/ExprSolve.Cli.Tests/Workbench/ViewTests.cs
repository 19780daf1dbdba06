using System.Text.Json.Nodes;
using ExprSolve.Testing;

namespace ExprSolve.Cli.Tests.Workbench;

public class ViewTests : WorkbenchFixture
{
    [TestCase("param a = 4; 2*x = a; let y = 3*x", "solved", "x|2", "y|6")]
    [TestCase("param a = 4 ± 0.2; 2*x = a", "solved", "x|2|± 0.1|a 100%")]
    [TestCase("param D = 50 [mm]; var r [cm]; 2*r = D", "solved", "r|2.5 cm")]
    [TestCase("var z complex; z = complex(3, 4)", "solved", "z|3 + 4j  (5 ∠ 53.1301°)")]
    [TestCase("minimize cost: x^2; floor: x >= 3", "optimal", "cost|9", "x|3", "floor|6|x >= 3")]
    public async Task AnAnswerHasTheTablesOfTheReport(string text, string status, params string[] rows)
    {
        JsonNode answer = await Ask("solve", new { uri = await Open(text) });
        IEnumerable<string> shown = answer["report"].AsArray().SelectMany(block => block["rows"]?.AsArray() ?? [])
            .Select(row => string.Join('|', row.AsArray().GetValues<string>()));
        Assert.That((string)answer["status"], Is.EqualTo(status));
        Assert.That(shown, Is.EqualTo(rows));
    }

    [TestCase("x^2 = 4", "2 roots, all proved")]
    [TestCase("var x in [-3, 3]; minimize (x^2 - 1)^2 + x/4", "a global minimum")]
    public async Task ASearchProvesAllRootsOrTheGlobalOptimum(string text, string verdict)
    {
        JsonNode answer = await Ask("search", new { uri = await Open(text) });
        Assert.That(answer["report"][0].ToJsonString(), Does.Contain(verdict));
        Assert.That((bool)answer["isProved"]);
    }

    [TestCase("param a = 4 ± 0.5; 2*x = a", "name,value,uncertainty\nx,2,0.25\n")]
    [TestCase("var u[1..1, 1..1]; u[1, 1] = -3", "name,value\n\"u[1,1]\",-3\n")]
    [TestCase("var r [cm]; 2*r = 50 [mm]", "name,value,unit\nr,2.5,cm\n")]
    [TestCase("x^2 = -1", null)]
    public async Task OnlyAnAnswerDownloads(string text, string csv) =>
        Assert.That((string)(await Ask("solve", new { uri = await Open(text) }))["csv"], Is.EqualTo(csv));

    [Test]
    public async Task ThePointOfAFailureComesAfterItsCaption()
    {
        JsonArray report = (await Ask("solve", new { uri = await Open("x^2 + y^2 = 1; x + y = 5") }))["report"].AsArray();
        Assert.That(report.Where(block => (bool)block["isCaption"]), Is.EqualTo(new[] { report[^2] }));
        Assert.That(report[^1]["rows"].AsArray(), Has.Count.EqualTo(2));
    }

    [Test]
    public async Task TheHintsAreThoseOfTheAnswer()
    {
        string uri = await Open("let many = [1, 2, 3, 4, 5]*x\nlet y = 3*x\nx = 2");
        JsonNode hints = (await Call("textDocument/inlayHint", new { textDocument = new { uri } }))["result"];
        Assert.That(hints.AsArray().Select(hint => (string)hint["label"]), Is.EqualTo(new[] { "x = 2", "y = 6" }));
    }

    [Test]
    public async Task ASiteIsGivenByItsPlaceInTheDocumentOrByItsFile()
    {
        const string Text = "# \U0001F600\u200B\ninclude \"part.nle\"\nx = 2";
        Outer.Write("work/part.nle", "x = 1");
        JsonNode answer = await Ask("solve", new { uri = await Open(Text) });
        IEnumerable<(string, int?)> sites = answer["explanations"].AsArray().SelectMany(explanation => explanation["sites"].AsArray())
            .Select(site => ((string)site["place"], (int?)site["from"])).Distinct();
        (string, int?)[] expected = [("line 3", Text.Length - "x = 2".Length), ("line 1 of part.nle", null)];
        Assert.That(sites, Is.EquivalentTo(expected));
    }

    [Test]
    public async Task ASliderOwnsJustTheValueOfItsParam()
    {
        const string Text = """
            include "std/constants"
            param w = [0.5, -2]; param n = 2; param a = -4 ± 0.1; param b = (1 + 2)*3; param c = (7); param h = 1/n; param top = inf
            param ends = [1, 2]
            var x[1..n] in [-top, top]; x[ends] = w*a*b*c*h
            """;
        JsonArray sliders = (await Ask("outline", new { uri = await Open(Text) }))["model"]["sliders"].AsArray();
        string[] expected = ["n 2 true 2", "a -4 false -4", "b 9 false (1 + 2)*3", "c 7 false 7", "w[1] 0.5 false 0.5", "w[2] -2 false -2"];
        Assert.That(
            sliders.Select(slider => $"{slider["name"]} {slider["value"]} {slider["isWhole"]} {Own(slider)}"), Is.EqualTo(expected));

        static string Own(JsonNode slider) => Text.Substring((int)slider["from"], (int)slider["length"]);
    }

    [TestCase("param p = 50 [mm]", "50", "mm", 50)]
    [TestCase("param p [mm] = 50", "50", "mm", 50)]
    [TestCase("param p [m] = 50 [mm]", "50", "mm", 0.05)]
    [TestCase("param p = -5 [degC]", "-5", "degC", -5)]
    [TestCase("param p = 2.00 ± 0.01 [m]", "2.00", "m", 2)]
    [TestCase("param p = [7] [L/min]", "7", "L/min", 7)]
    [TestCase("param p = 90°", "90", "°", Math.PI / 2)]
    [TestCase("param p [deg] = pi/4", null, null, 0)]
    public async Task ASliderLeavesTheUnitInTheText(string declaration, string number, string unit, double inOwnUnit)
    {
        string text = declaration + "\nx = 1";
        JsonNode slider = (await Ask("outline", new { uri = await Open(text) }))["model"]["sliders"].AsArray().SingleOrDefault();
        Assert.That(slider is null ? null : text.Substring((int)slider["from"], (int)slider["length"]), Is.EqualTo(number));
        Assert.That((string)slider?["unit"], Is.EqualTo(unit));
        Assert.That((double?)slider?["ownValue"] ?? 0, Is.EqualTo(inOwnUnit).Within(1e-14));
    }

    [Test]
    public async Task ABrokenLineLeavesTheOtherEquations()
    {
        JsonNode outline = await Ask("outline", new { uri = await Open("x = 1 +* 2\nsecond: y = 2") });
        Assert.That(outline["model"], Is.Null);
        JsonNode equation = outline["equations"].AsArray().Single();
        Assert.That($"{equation["label"]}: {equation["latex"]}", Is.EqualTo("second: y = 2"));
    }

    [Test]
    public async Task EveryExampleIsInTheGalleryWithItsTables()
    {
        string examples = Repository.PathOf("examples");
        await Connect("gallery");
        string[] paths = [.. (await Ask("examples", new { })).AsArray().Select(entry => (string)entry["path"])];
        Assert.That(paths, Is.SupersetOf(Directory.GetFiles(examples, "*.nle", SearchOption.AllDirectories)
            .Select(file => Path.GetRelativePath(examples, file).Replace('\\', '/'))));
        foreach (string path in paths)
        {
            JsonNode file = await Ask("read", new { path, isExample = true });
            string uri = await Open((string)file["text"], (string)file["uri"]);
            Assert.That((await Ask("outline", new { uri }))["model"], Is.Not.Null, path);
        }
    }
}
