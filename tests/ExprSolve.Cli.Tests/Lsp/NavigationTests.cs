using System.Text.Json.Nodes;
using ExprSolve.Cli.Editing;
using ExprSolve.Cli.Editing.Names;
using ExprSolve.Syntax;
using ExprSolve.Testing;

namespace ExprSolve.Cli.Tests.Lsp;

internal sealed class NavigationTests : ServerFixture
{
    [TestCase("|x + 2x = x1 # x\r\n/* 😀 */ 𝛼 = x", "y", "y + 2y = x1 # x\r\n/* 😀 */ 𝛼 = y")]
    [TestCase("let |j = complex(0, 1); z = 3 + 4j", "e1", "let e1 = complex(0, 1); z = 3 + 4*e1")]
    [TestCase("var |x; 2x+1 = 0", "E", "var E; 2*E+1 = 0")]
    [TestCase("sp\u200Beed = |speed", "v", "v = v")]
    [TestCase("param |i = 2; x = sum(i in 1..i where i > 0, i) + i", "n", "param n = 2; x = sum(i in 1..n where i > 0, i) + n")]
    [TestCase("param i = 2; x = sum(|i in 1..i where i > 0, i) + i", "k", "param i = 2; x = sum(k in 1..i where k > 0, k) + i")]
    [TestCase("for |i in 1..2, j in 1..i {\n x = i }\ni = 1", "k", "for k in 1..2, j in 1..k {\n x = k }\ni = 1")]
    [TestCase("var u[i in 1..2], v[i in 1..2] start |i; i = 1", "k", "var u[k in 1..2], v[k in 1..2] start k; i = 1")]
    [TestCase("var u[i in 1..2], |i start 1", "k", "var u[i in 1..2], k start 1")]
    [TestCase("let f(|s) = s[1] + der(s, s); s = f(s)", "t", "let f(t) = t[1] + der(t, t); s = f(s)")]
    [TestCase("x = integral(|t in 0..t, t)", "u", "x = integral(u in 0..t, u)")]
    [TestCase("|sin = sin(sin)", "s", "s = sin(s)")]
    [TestCase("let gamma(s) = s; x = |gamma(1) + Gamma(1)", "g", "let g(s) = s; x = g(1) + Gamma(1)")]
    [TestCase("data d = \"t\" with header = 2; t: |header = d.header", "t", "data d = \"t\" with header = 2; t: t = d.header")]
    [TestCase("param |m = 2 [m]; x = m*3 [m]", "mass", "param mass = 2 [m]; x = mass*3 [m]")]
    [TestCase("|x: x = 1", "law", "law: x = 1")]
    [TestCase("param |k = 1\nx = k +* k\nfor i in 1.. { y = k }", "n", "param n = 1\nx = n +* n\nfor i in 1.. { y = n }")]
    public void RenameFollowsScopes(string text, string name, string renamed)
    {
        EditorBuffer buffer = Open(text.Replace("|", ""));
        JsonNode edits = buffer.Ask("rename", text, name)["documentChanges"].AsArray().Single()["edits"];
        Assert.That(EditorBuffer.Apply(buffer.Text, edits), Is.EqualTo(renamed));
    }

    [TestCase("|x + y = 1", "y", "in use on line 1 of model.nle")]
    [TestCase("|x = 1", "start", "reserved")]
    [TestCase("|x = 1", "a b", "no name")]
    [TestCase("|x = 1", "e", "Euler")]
    [TestCase("var |x; x = e^2", "e", "in use")]
    [TestCase("|x = sum(i in 1..2, i*x)", "i", "in use")]
    [TestCase("x = sum(|i in 1..2, i*x)", "x", "in use")]
    [TestCase("x = sum(|i in 1..2, j in 1..2, 1)", "j", "in use")]
    [TestCase("let f(a, |b) = 1", "a", "in use")]
    [TestCase("let |f(s) = s; x = f(1) + sin(1)", "sin", "in use")]
    [TestCase("|x = gamma(2)", "gamma", "in use")]
    [TestCase("|a: x = 1; b: y = 1", "b", "in use")]
    [TestCase("x = |sin(1)", "s", "part of the language")]
    [TestCase("include \"std/constants\"; x = |gas_constant", "R", "library std/constants")]
    [TestCase("include \"std/constants\"; |x = 1", "gas_constant", "of std/constants")]
    [TestCase("include \"none.nle\"; |x = 1", "y", "cannot be read")]
    [TestCase("data d = \"d.csv\"; x = d.|t[1]", "y", "column")]
    [TestCase("x = 1 |+ 1", "y", "no name here")]
    public void RenameRefusesWhatCouldChangeTheMeaning(string text, string name, string reason)
    {
        JsonNode error = Client.Response(Client.Begin("textDocument/rename", Open(text.Replace("|", "")).Parameters(text, name)))["error"];
        Assert.That((int)error["code"], Is.EqualTo(-32803));
        Assert.That((string)error["message"], Does.Contain(reason));
    }

    [Test]
    public void NamesAreFollowedThroughEveryModelThatSharesTheirFile()
    {
        string pump = Save("parts/pump.nle", "let old(q) = q");
        string other = Save("plant/other.nle", "include \"../parts/pump.nle\"; include \"more.nle\"");
        string more = Save("plant/more.nle", "\r\nhead(2) = y");
        Save("unrelated.nle", "include \"std/water\"; let head(q) = 1");
        EditorBuffer unsaved = Open("\nlet head(q) = 40 - q^2", "parts/pump.nle");
        EditorBuffer model = Open("include \"parts/pump.nle\"\nhead(x) = 30");

        JsonNode definition = model.Ask("definition", "|head")[0];
        Assert.That(((string)definition["uri"], unsaved.At(definition["range"])), Is.EqualTo((pump, "head")));
        Assert.That((string)model.Ask("definition", "pu|mp")[0]["uri"], Is.EqualTo(pump));
        Assert.That(model.Ask("references", "|head").AsArray().Select(place => (string)place["uri"]),
            Is.EquivalentTo(new[] { model.Uri, pump, more }));
        Assert.That((string)model.Ask("prepareRename", "he|ad")["placeholder"], Is.EqualTo("head"));

        var changes = unsaved.Ask("rename", "|head", "lift")["documentChanges"].AsArray()
            .ToDictionary(file => (string)file["textDocument"]["uri"]);
        Assert.That(changes.Keys, Is.EquivalentTo(new[] { model.Uri, pump, more }).And.No.Member(other));
        Assert.That(EditorBuffer.Apply("\r\nhead(2) = y", changes[more]["edits"]), Is.EqualTo("\r\nlift(2) = y"));
        Assert.That(changes[more]["textDocument"].ToJsonString(), Does.Contain("\"version\":null"));
        JsonNode clash = Client.Response(Client.Begin("textDocument/rename", model.Parameters("|head", "y")));
        Assert.That((string)clash["error"]["message"], Does.Contain("line 2 of more.nle"));
    }

    [TestCase("include \"model.nle\"", "large.nle is too large to search")]
    [TestCase("y = 1", null)]
    public void RenameIsRefusedIfAModelThatCannotBeSearchedMayShareTheName(string line, string? reason)
    {
        Save("large.nle", line + new string('\n', EditorLimits.MostCharacters));
        JsonNode response = Client.Response(Client.Begin("textDocument/rename", Open("param k = 1").Parameters("|k", "n")));
        Assert.That((string)response["error"]?["message"], reason is null ? Is.Null : Does.Contain(reason));
    }

    [Test]
    public void ADefinitionInALibraryIsInACopyOfIt()
    {
        JsonNode place = Open("include \"std/water\"\nh = water_h(1, 2)").Ask("definition", "|water_h")[0];
        string text = File.ReadAllText(new Uri((string)place["uri"]).LocalPath);
        Assert.That(text[..EditorBuffer.SpanIn(text, place["range"]).End], Does.EndWith("let water_h"));
    }

    [Test]
    public void HighlightsTellTheDeclarationFromTheUses()
    {
        JsonArray marks = Open("x = k\nparam k = 2\nlet f(k) = k", "untitled:1").Ask("documentHighlight", "x = |k").AsArray();
        Assert.That(marks.Select(mark => ((int)mark["range"]["start"]["line"], (int)mark["kind"])), Is.EqualTo(new[] { (0, 2), (1, 3) }));
    }

    [Test]
    public void TheIndexSeesTheLocalsThatTheParserSees()
    {
        string[] folders = ["examples", "src/ExprSolve/Standard", "tests/ExprSolve.Cli.Tests/Promises"];
        string[] ModelsIn(string folder) => Directory.GetFiles(Repository.PathOf(folder), "*.nle", SearchOption.AllDirectories);
        foreach (string path in folders.SelectMany(ModelsIn))
        {
            FileIndex index = new Document(path, new TextLines(File.ReadAllText(path))).Index;
            IEnumerable<SyntaxNode> nodes = index.Tree.Root.DescendantsAndSelf();
            foreach (SyntaxNode node in nodes.Where(node => node.Kind is SyntaxKind.Name or SyntaxKind.Local))
            {
                NameUse use = index.UseAt(node.Span.Start);
                Assert.That((use.Span, use.Local is not null), Is.EqualTo((node.Span, node.Kind == SyntaxKind.Local)), $"{node} in {path}");
            }
        }
    }
}
