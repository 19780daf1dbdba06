using System.Diagnostics;
using System.Text.Json.Nodes;

namespace ExprSolve.Cli.Tests.Lsp;

internal sealed class DiagnosticsTests : ServerFixture
{
    [TestCase("\n")]
    [TestCase("\r\n")]
    [TestCase("\r")]
    public void AnErrorIsUnderlinedAndItsFixCuresIt(string lineBreak)
    {
        EditorBuffer buffer = Open($"# 😀\u2028x = 2{lineBreak}/* 😀 */ 𝛼\u200B = 1/2x{lineBreak}");
        Assert.That(buffer.Underlined(), Is.EqualTo(new[] { "NLE204 1/2x" }));

        JsonArray actions = buffer.Ask("codeAction").AsArray();
        JsonNode change = actions[1]["edit"]["documentChanges"][0];
        Assert.That(actions.Select(action => (string)action["kind"]), Is.EqualTo(new[] { "quickfix", "quickfix" }));
        Assert.That((int)change["textDocument"]["version"], Is.EqualTo(1));
        Assert.That(EditorBuffer.Apply(buffer.Text, change["edits"]), Is.EqualTo(buffer.Text.Replace("1/2x", "1/(2*x)")));

        buffer.Replace("1/2x", "1/(2*x)");
        Assert.That(buffer.Diagnostics(), Is.Empty);
    }

    [TestCase("x = 2 [kpa]", "NLE240 kpa", "x = 2 [kPa]")]
    [TestCase("x = 2 [lb]", "NLE241 lb", "x = 2 [lbm]")]
    [TestCase("var p [bar]; p = 2", "NLE340 p = 2", "var p [bar]; p = 2 [bar]")]
    public void AUnitErrorHasItsFix(string text, string underlined, string cured)
    {
        EditorBuffer buffer = Open(text);
        Assert.That(buffer.Underlined(), Is.EqualTo(new[] { underlined }));
        Assert.That(EditorBuffer.Apply(text, buffer.Ask("codeAction")[0]["edit"]["documentChanges"][0]["edits"]), Is.EqualTo(cured));
    }

    [Test]
    public void AUnitErrorPointsAtTheLinesThatLedToIt()
    {
        string part = Save("part.nle", "\nparam t = 2 [s]");
        EditorBuffer buffer = Open("include \"part.nle\"\n\nparam L = 3 [m]\nx = L + t");
        IEnumerable<(string, int)> related = buffer.Diagnostics().Single()["relatedInformation"].AsArray()
            .Select(place => ((string)place["location"]["uri"], (int)place["location"]["range"]["start"]["line"]));
        Assert.That(related, Is.EquivalentTo(new[] { (buffer.Uri, 2), (part, 1) }));
    }

    [Test]
    public void AFixIsNotOfferedForATextThatHasChangedMeanwhile()
    {
        // Binding it takes far longer than the edit takes to arrive.
        EditorBuffer buffer = Open("var u[1..300000]; u = 1; x = 1/2x");
        int request = Client.Begin("textDocument/codeAction", buffer.Parameters());
        buffer.Replace(0, buffer.Text.Length, "x = 1");
        Assert.That((int)Client.Response(request)["error"]["code"], Is.EqualTo(-32801));
    }

    [Test]
    public void TheChecksFindingsComeWithTheirFixes()
    {
        EditorBuffer buffer = Open("speed + time = 3\nspeed*time = sped");
        Assert.That(buffer.Underlined(found => found.Count > 0), Is.EqualTo(new[] { "MisspeltName sped" }));
        JsonNode edits = buffer.Ask("codeAction")[0]["edit"]["documentChanges"][0]["edits"];
        Assert.That(EditorBuffer.Apply(buffer.Text, edits), Is.EqualTo("speed + time = 3\nspeed*time = speed"));
    }

    [Test]
    public void ATypoIsReportedOnce()
    {
        EditorBuffer buffer = Open("param height = 3\nvar v\nv = hieght*2");

        // The fixes wait for the check.
        Assert.That(buffer.Ask("codeAction").AsArray().Select(action => (string)action["title"]), Has.One.EqualTo("Write height"));
    }

    [Test]
    public void ABrokenLineLeavesTheOtherErrorsAndAddsNone()
    {
        EditorBuffer buffer = Open("param n = 3 4\nvar u[1..2]\nu[1] = n\nu[5] = sine(1)\nu[7] = 2");
        Assert.That(buffer.Underlined().Select(line => line[..6]), Is.EqualTo(new[] { "NLE203", "NLE307", "NLE301", "NLE307" }));
    }

    [TestCase("")]
    [TestCase("let f(x) = x^2; param k = 2")]
    public void AFileWithNoRelationsIsNoFault(string text) => Assert.That(Open(text).Diagnostics(), Is.Empty);

    [Test]
    public void AnUntitledBufferIsChecked() =>
        Assert.That(Open("x = (1", "untitled:Untitled-1").Underlined(), Is.EqualTo(new[] { "NLE202 (" }));

    [Test]
    public void AFaultInAnIncludedFileShowsAtTheIncludeAndFollowsItsUnsavedText()
    {
        string part = Save("parts/pump.nle", "\nlet head = 1/2q");
        Save("parts/all.nle", "include \"pump.nle\"");
        EditorBuffer model = Open("include \"parts/all.nle\"\nhead = 4");
        JsonNode echo = model.Diagnostics().Single();
        Assert.That(model.At(echo["range"]), Is.EqualTo("\"parts/all.nle\""));
        Assert.That((string)echo["message"], Does.StartWith("Line 2 of pump.nle: "));
        Assert.That((string)echo["relatedInformation"][0]["location"]["uri"], Is.EqualTo(part));

        EditorBuffer pump = Open("\nlet head = 1/2q", "parts/pump.nle");
        Assert.That(pump.Underlined(), Is.EqualTo(new[] { "NLE204 1/2q" }));
        pump.Replace("1/2q", "q/2");
        Assert.That(model.Diagnostics(found => found.Count == 0), Is.Empty);
    }

    [Test]
    public void AnIncludedFileIsJudgedAsPartOfItsOpenModel()
    {
        Save("part.nle", "param twice = 2*k");
        EditorBuffer model = Open("param k = 2\ninclude \"part.nle\"\nx = twice"), part = Open("param twice = 2*k", "part.nle");
        Assert.That(part.Diagnostics(), Is.Empty);
        model.Close();
        Assert.That(part.Underlined(found => found.Count > 0), Is.EqualTo(new[] { "NLE305 k" }));
    }

    [Test]
    public void FilesThatIncludeEachOtherAreAnError()
    {
        Open("include \"model.nle\"", "other.nle");
        Assert.That(Open("include \"other.nle\"\nx = 1").Underlined(), Does.Contain("NLE411 \"other.nle\""));
    }

    [Test]
    public void ATableIsReadAgainWhenItChanges()
    {
        EditorBuffer buffer = Open("data d = \"d.csv\"\nd.y ~ a*d.t");
        Assert.That(buffer.Underlined(), Is.EqualTo(new[] { "NLE400 d" }));
        Client.Notify("workspace/didChangeWatchedFiles", new { changes = new[] { new { uri = Save("d.csv", "t,v\n1,2\n"), type = 1 } } });
        Assert.That(buffer.Underlined(), Is.EqualTo(new[] { "NLE401 d.y" }));
    }

    [Test]
    public void APipeIsNotWaitedFor()
    {
        using (var mkfifo = Process.Start("mkfifo", [PathOf("pipe")]))
            mkfifo.WaitForExit();
        Assert.That(Open("include \"pipe\"\ndata d = \"pipe\"\nx = count(d)").Underlined(), Is.EqualTo(new[] { "NLE400 d" }));
    }

    [TestCase("var u[1..100000000]; u = 1")]
    [TestCase("var u[1..30000]; u = 1")]
    public void AHugeModelGetsANoteAndTheServerGoesOn(string text)
    {
        EditorBuffer buffer = Open(text);
        JsonNode note = buffer.Diagnostics().Single();
        Assert.That((int)note["severity"], Is.EqualTo(3));
        Assert.That((string)note["message"], Does.Contain("exprsolve check"));
        buffer.Replace(0, text.Length, "x = 1");
        Assert.That(buffer.Diagnostics(), Is.Empty);
    }

    [Test]
    public void HalfOfASurrogatePairKeepsTheTextInStep()
    {
        EditorBuffer buffer = Open("x = 1");
        Client.SendJson($$$"""
            {"jsonrpc": "2.0", "method": "textDocument/didChange", "params": {"textDocument": {"uri": "{{{buffer.Uri}}}", "version": 1},
             "contentChanges": [{"text": "y = 2\n"}, {"text": "\/* \"é\" *\/ x = \ud83d", "range":
               {"start": {"line": 1, "character": 0}, "end": {"line": 7, "character": 7}} }] }}
            """);
        JsonNode start = buffer.Diagnostics(found => found.Count > 0).Single()["range"]["start"];
        Assert.That(((int)start["line"], (int)start["character"]), Is.EqualTo((1, 14)));
    }

    [Test]
    public void ClosingADocumentClearsItsDiagnostics()
    {
        EditorBuffer buffer = Open("x = ");
        Assert.That(buffer.Diagnostics(), Is.Not.Empty);
        buffer.Close();
        JsonNode cleared = Client.Await(message => (string)message["params"]?["uri"] == buffer.Uri);
        Assert.That(cleared["params"]["diagnostics"].AsArray(), Is.Empty);
    }
}
