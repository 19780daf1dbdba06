namespace ExprSolve.Cli.Tests.Lsp;

internal sealed class InlayHintTests : ServerFixture
{
    [Test]
    public void ValuesFollowTheirStatementsAndReachTheHover()
    {
        EditorBuffer buffer = Open("param a = 2; param b = 2*a\r\nvar 𝛼 in [0, 9] # 😀\r\nvar u[1..9]; var z complex\r\n" +
            "let area = pi*𝛼^2\r\n𝛼^2 = a; x + y = b; x = 3*y\r\nfor i in 1..9 { u[i] = i }; z = complex(3, -4)");
        Assert.That(Solved(buffer),
            Is.EqualTo(new[] { "b = 4", "𝛼 = 1.41421", "u = [1, 2, 3, …, 9]", "z = 3 - 4j", "area = 6.28319", "x = 3, y = 1" }));
        Assert.That(buffer.Ask("inlayHint").AsArray()
            .Select(hint => buffer.Text[..EditorBuffer.OffsetIn(buffer.Text, hint["position"])][^2..]),
            Is.EqualTo(new[] { "*a", "9]", "9]", "ex", "^2", " b" }));
        Assert.That((string)buffer.Ask("hover", "|𝛼^2 = a")["contents"]["value"], Does.Contain("𝛼 = 1.414213562\n0 ≤ 𝛼 ≤ 9"));
    }

    [TestCase("param L = 2 ± 0.1; x = 3*L", "x = 6 ± 0.3")]
    [TestCase("param L = 25000419 ± 16; x = 2*L", "x = 50000838 ± 32")]
    [TestCase("param L = 1.00000025 ± 1e-8; x = 2*L", "x = 2.0000005 ± 2e-8")]
    [TestCase("[1, 3] ~ m", "m = 2 ± 1")]
    [TestCase("var D [mm]; D = 2 [in]", "D = 50.8 mm")]
    [TestCase("param L = 2 ± 0.1 [ft]; x = 3*L", "x = 6 ± 0.3 ft")]
    [TestCase("param K = 300 ± 2 [K]; var T [degC]; T = K", "T = 26.85 degC ± 2 K")]
    [TestCase("param P = 2 [kPa]; param A = 3 [m^2]; let F = P*A\nx = 1", "F = 6000 N")]
    [TestCase("minimize (x - 2)^2", "x = 2")]
    [TestCase("var y start 5; x = 1; 0*y = 0", "y = 5 (arbitrary)")]
    public void AValueComesWithWhatQualifiesIt(string text, string hint) => Assert.That(Solved(Open(text)), Does.Contain(hint));

    [Test]
    public void NoValueOutlivesAnEditOfTheModelOrOfItsFiles()
    {
        Save("k.nle", "param k = 2");
        EditorBuffer buffer = Open("include \"k.nle\"\nx = k");
        Assert.That(Solved(buffer), Is.EqualTo(new[] { "x = 2" }));

        buffer.Replace("= k", "= 3*k");
        Assert.That(Hints(buffer), Is.SubsetOf(new[] { "x = 6" }));
        Assert.That(Solved(buffer), Is.EqualTo(new[] { "x = 6" }));

        Save("k.nle", "param k = 10");
        Assert.That(Hints(buffer), Is.SubsetOf(new[] { "x = 30" }));
        Assert.That(Solved(buffer), Is.EqualTo(new[] { "x = 30" }));

        Open("param k = ", "k.nle");
        Assert.That(Hints(buffer), Is.Empty);
        Assert.That((string)buffer.Ask("hover", "|x = 3")["contents"]["value"], Does.Not.Contain("30"));
    }

    [Test]
    public void AChangeOnDiskWithdrawsTheValuesUnasked()
    {
        Save("k.nle", "param k = 2");
        EditorBuffer buffer = Open("include \"k.nle\"\nx = k");
        Assert.That(Solved(buffer), Is.EqualTo(new[] { "x = 2" }));
        Client.Forget();

        File.Delete(PathOf("k.nle"));
        Assert.That(buffer.Underlined(found => found.Count > 0), Has.Some.EndsWith("\"k.nle\""));
        Client.Await(message => (string)message["method"] == "workspace/inlayHint/refresh");
    }

    [Test]
    public void AFailedSolveShowsItsReasonAndNoValue()
    {
        EditorBuffer buffer = Open("var x start 1\nx^2 = -1");
        Assert.That(buffer.Underlined(found => found.Count > 0), Is.EqualTo(new[] { "no-solution x^2 = -1" }));
        Assert.That(Hints(buffer), Is.Empty);
    }

    [Test]
    public void AClientThatCannotRefreshWaitsForTheSolveUnlessItCancelsOrEdits()
    {
        using var client = new LspClient(SharedServer.Workspace.Root);
        client.Initialize(capabilities: "{}");

        // No root, and nothing proves it: the search would use all of its time.
        var buffer = new EditorBuffer(client, "untitled:1",
            "var u[1..400]; for i in 1..400 { tcdf(u[i]*u[mod(i, 400) + 1], 3) = 2 + sin(u[i])/2 }");
        int cancelled = client.Begin("textDocument/inlayHint", buffer.Parameters());
        client.Notify("$/cancelRequest", new { id = cancelled });
        int overtaken = client.Begin("textDocument/inlayHint", buffer.Parameters());
        buffer.Replace(0, buffer.Text.Length, "law: 2*x = 1");

        Assert.That((int)client.Response(cancelled)["error"]["code"], Is.EqualTo(-32800));
        Assert.That(client.Response(overtaken)["result"].AsArray(), Is.Empty);
        Assert.That(Hints(buffer), Is.EqualTo(new[] { "x = 0.5" }));

        // Such a client also gets the protocol's plainest forms.
        Assert.That((string)buffer.Ask("hover", "|x")["contents"]["value"], Does.StartWith("var x\nx = 0.5\n"));
        Assert.That((string)buffer.Ask("documentSymbol")[0]["location"]["uri"], Is.EqualTo("untitled:1"));
        Assert.That(EditorBuffer.Apply(buffer.Text, buffer.Ask("rename", "|x", "y")["changes"]["untitled:1"]), Is.EqualTo("law: 2*y = 1"));
    }

    private static string[] Hints(EditorBuffer buffer) => [.. buffer.Ask("inlayHint").AsArray().Select(hint => (string)hint["label"])];

    // As an editor does, it asks again only when it is told to.
    private static string[] Solved(EditorBuffer buffer)
    {
        string[] hints;
        while ((hints = Hints(buffer)) is [])
            Client.Await(message => (string)message["method"] == "workspace/inlayHint/refresh");
        return hints;
    }
}
