using System.Text.Json.Nodes;
using ExprSolve.Cli.Editing.Assistance;
using ExprSolve.Cli.Editing.Names;
using ExprSolve.Syntax;

namespace ExprSolve.Cli.Tests.Lsp;

internal sealed class AssistanceTests : ServerFixture
{
    private const string Declarations =
        "param n = 3 # how many\r\nvar speed in [0, 2*n]\r\nlet hill(s, K) = s/(K + s)\r\ndata d = \"d.csv\"\r\n";

    [TestCase("/* 😀 */ x = sp|", "speed hill n d x sqrt sum if", "sp s K")]
    [TestCase("x = 2sp| + 1", "speed", "sp")]
    [TestCase("x = 1 +* 2\ny = sum(k in 1..n, 2* |", "k speed x", "s")]
    [TestCase("y = sum(k in 1..|", "n", "k")]
    [TestCase("y = sum(k in 1..n, k) + |", "n", "k")]
    [TestCase("for k in 1..n {\n  |\n}", "k", "")]
    [TestCase("for k in 1..n {\n  x = 1\n  |", "k", "")]
    [TestCase("for k in 1..n { x = k }\n|", "x", "k")]
    [TestCase("let f(a, b) = |", "a b", "s")]
    [TestCase("x + y = 1\nvar |", "x y", "speed sin")]
    [TestCase("include \"std/water\"\nh = wat|", "water_h", "if97_R")]
    [TestCase("d.|", "time Flow_rate \"T²\"", "speed")]
    [TestCase("x = 1 + d.ti| + 2", "time", "speed")]
    [TestCase("x = d.\"|", "time T²", "speed")]
    [TestCase("include \"|", "parts/ std/water std/constants", "d.csv water")]
    [TestCase("include \"std/w|\"", "water gases", "parts/")]
    [TestCase("include \"parts/|\"", "pump.nle", "std/water")]
    [TestCase("data e = \"|\"", "d.csv parts/", "std/water")]
    [TestCase("data e = \"d.csv\" with header = 1, |", "sheet missing", "speed")]
    [TestCase("param p = 2 [|", "bar kPa degC", "speed sin")]
    [TestCase("var c [kJ/(k|*K)] in [0, 1]", "kg", "speed")]
    [TestCase("var c [m] in [|", "n", "kg")]
    [TestCase("var c[|", "n", "kg")]
    [TestCase("x = 2 [m] + u2[|", "n", "kg")]
    [TestCase("x = 2 [m]*|", "n", "kg")]
    [TestCase("# about sp|", "", "speed")]
    [TestCase("x = 1.|", "", "speed re")]
    public void CompletionOffersWhatCanStandThere(string typed, string offered, string withheld)
    {
        Save("d.csv", "time,Flow rate (m3/s),T²\n1,2,3\n");
        Save("parts/pump.nle", "");
        EditorBuffer buffer = Open(Declarations + typed.Replace("|", ""));
        JsonNode list = Client.Request("textDocument/completion", buffer.Parameters(Declarations.Length + typed.IndexOf('|')));
        string[] labels = [.. list["items"].AsArray().Select(item => (string)item["label"])];
        Assert.That(labels, Is.SupersetOf(offered.Split(' ', StringSplitOptions.RemoveEmptyEntries)).And.Unique);
        Assert.That(labels.Intersect(withheld.Split(' ')), Is.Empty);
    }

    [Test]
    public void ASuggestionReplacesTheTypedPartAndHasItsLineOfDocumentation()
    {
        EditorBuffer buffer = Open(Declarations + "𝛼 = 2at");
        JsonArray items = buffer.Ask("completion", "2at|")["items"].AsArray();
        JsonNode Item(string label) => items.Single(item => (string)item["label"] == label);
        Assert.That(buffer.At(Item("atan2")["textEdit"]["range"]), Is.EqualTo("at"));
        Assert.That($"{Item("atan2")["detail"]} {Item("atan2")["documentation"]}", Does.StartWith("atan2(y, x) The angle"));
        Assert.That($"{Item("n")["detail"]}: {Item("n")["documentation"]}", Is.EqualTo("param n = 3: how many"));
    }

    [Test]
    public void TheFunctionsThatOnlyDerivativesNeedAreNotOffered()
    {
        IEnumerable<string> labels = Open("x = ex").Ask("completion", "ex|")["items"].AsArray().Select(item => (string)item["label"]);
        Assert.That(labels, Does.Contain("exprel").And.None.EndsWith("_d"));
    }

    [Test]
    public void ASlashOpensNoListOfNamesAndALongListIsNarrowed()
    {
        EditorBuffer buffer = Open(string.Concat(Enumerable.Range(0, 2000).Select(k => $"param p{k} = 1\n")) + "x = 1/p199");
        JsonNode list = buffer.Ask("completion", "1/p199|");
        Assert.That(((bool)list["isIncomplete"], list["items"].AsArray().Count), Is.EqualTo((true, 11)));
        object typed =
            new { textDocument = new { buffer.Uri }, position = buffer.PositionOf(buffer.Find("1/|")), context = new { triggerKind = 2 } };
        Assert.That(Client.Request("textDocument/completion", typed)["items"].AsArray(), Is.Empty);
    }

    [TestCase("x = exp(|", ExpectedResult = "exp(x) x 4")]
    [TestCase("x = atan2(max(1, 2), [1, 2] @ (1 + |", ExpectedResult = "atan2(y, x) x 9")]
    [TestCase("x = 2hill(1,\r\n |)", ExpectedResult = "hill(s, K) K 8")]
    [TestCase("x = hypot(1, 2, 3, |)", ExpectedResult = "hypot(a, b, …) … 12")]
    [TestCase("x = max(i in 1..2, j in 1..2, |", ExpectedResult = "max(i in a..b, term) term 15")]
    [TestCase("x = sum(|", ExpectedResult = "sum(i in a..b, term) i in a..b 4")]
    [TestCase("x = interp(1, 2, a, |", ExpectedResult = "interp(x, y, xs, ys, table) ys 17")]
    [TestCase("let f(a [m], b [s]) [m/s] = a/b; x = f(1, |", ExpectedResult = "f(a [m], b [s]) [m/s] b [s] 9")]
    [TestCase("x = exp(1)|", ExpectedResult = null)]
    [TestCase("let sin(|", ExpectedResult = null)]
    public string SignatureHelpMarksTheArgumentAtTheCaret(string typed)
    {
        EditorBuffer buffer = Open(Declarations + typed.Replace("|", ""));
        if (Client.Request("textDocument/signatureHelp", buffer.Parameters(Declarations.Length + typed.IndexOf('|'))) is not { } help)
            return null;
        JsonNode form = help["signatures"][(int)help["activeSignature"]], ends = form["parameters"][(int)help["activeParameter"]]["label"];
        return $"{form["label"]} {((string)form["label"])[(int)ends[0]..(int)ends[1]]} {ends[0]}";
    }

    [Test]
    public void EveryFunctionAndWordOfTheLanguageHasHelp()
    {
        IEnumerable<string> functions = FunctionHelp.BuiltIn.Select(function => function.Name);
        Assert.That(functions, Is.SupersetOf(BuiltIns.Names.Distinct()));
        Assert.That(functions.Union(Keywords.Meanings.Keys), Is.SupersetOf(Scanner.Keywords));
        Assert.That(Keywords.Settings.Keys, Is.EquivalentTo(TableMessages.OptionNames));
        foreach (FunctionHelp form in functions.SelectMany(FunctionHelp.Named))
        {
            _ = Model.TryParse($"0 = {form.Signature.Replace("…", "c").Replace("array", "[1, 2]")}",
                out _, out IReadOnlyList<Diagnostic> diagnostics);
            Assert.That(diagnostics.Select(diagnostic => diagnostic.Code), Has.None.AnyOf("NLE301", "NLE302"), form.Signature);
        }
    }

    [TestCase("|speed = 1", "var speed in [0, 2*n]\n0 ≤ speed ≤ 6\n```")]
    [TestCase("x = |n", "param n = 3\nn = 3\n```\nhow many")]
    [TestCase("|x = n", "var x\n```\nAn unknown, since nothing declares it.")]
    [TestCase("x = |Sqrt(2)", "sqrt(x)\n```\nThe square root")]
    [TestCase("x = |hill(1, 2)", "let hill(s, K) = s/(K + s)")]
    [TestCase("x = d.|flow[1]", "d.\"Flow (L)\"\n```\nColumn 2")]
    [TestCase("x = count(|d)", "1 row of time and Flow (L).")]
    [TestCase("x = 2 [k|m/h]", "1 km/h = 0.2777777778 m/s")]
    [TestCase("x = 2 |[degF]", "0 degF = 255.3722222 K")]
    [TestCase("|x = 2 [bar]", "var x\nx [bar]")]
    [TestCase("var |D [mm] in [0, 1] [in]", "0 mm ≤ D ≤ 25.4 mm")]
    [TestCase("x = |e^2", "Euler")]
    [TestCase("|for i in 1..2 { x = i }", "Repeats relations")]
    [TestCase("# ![a](b) <i>\nlet |k = 2*n; x = k", "k = 6\n```\n!\\[a](b) \\<i>")]
    [TestCase("include \"std/water\"; x = |water_s(1, 2)", "water_s(P [Pa], T [K]) [J/(kg*K)]\n```\nOf pressure and temperature.")]
    [TestCase("include \"std/constants\"; x = |gas_constant", "gas_constant = 8.314462618")]
    public void HoverDescribesANameEvenBesideABrokenLine(string line, string description)
    {
        Save("d.csv", "time,Flow (L)\n1,2\n");
        EditorBuffer buffer = Open(Declarations + "y = (1 +* 2)\r\n" + line.Replace("|", ""));
        Assert.That((string)buffer.Ask("hover", line)["contents"]["value"], Does.StartWith("```nle\n").And.Contain(description));
    }

    [TestCase("param e = 2 2\nlet k = e^2")]
    [TestCase("let sin(s) = 2 2\nlet k = sin(1)")]
    [TestCase("param p = 2 2\nlet k = 3*p")]
    public void HoverGivesNoValueThatRestsOnABrokenDeclaration(string text) =>
        Assert.That((string)Open(text).Ask("hover", "let |k")["contents"]["value"], Does.Not.Contain("\nk = "));

    [Test]
    public void TheOutlineNestsLoopsAndKeepsBrokenDeclarations()
    {
        EditorBuffer buffer = Open("var a, b\nparam p = *\nlet f(x) = x\nfor i in 1..2 {\n  heat: a = i\n}\na + b = 1");
        JsonArray outline = buffer.Ask("documentSymbol").AsArray();
        Assert.That(outline.Select(entry => $"{entry["name"]} {entry["kind"]}"),
            Is.EqualTo(new[] { "a 13", "b 13", "p 14", "f 12", "for i in 1..2 3", "a + b = 1 25" }));
        JsonNode heat = outline[4]["children"][0];
        Assert.That((buffer.At(heat["selectionRange"]), buffer.At(heat["range"])), Is.EqualTo(("heat", "heat: a = i")));
    }

    [Test]
    public void ColoursFollowWhatANameMeans()
    {
        EditorBuffer buffer = Open("param k = 2 /* 😀\r\n*/\r\nlet f(k) = k; t = [1] [m]\rlaw: 𝛼 = k*f(sin) + sin(2) +* t");
        JsonNode types = SharedServer.Capabilities["semanticTokensProvider"]["legend"]["tokenTypes"];
        int line = 0, character = 0;
        List<string> coloured = [];
        foreach (int[] token in buffer.Ask("semanticTokens/full")["data"].AsArray().Select(number => (int)number).Chunk(5))
        {
            line += token[0];
            character = token[1] + (token[0] == 0 ? character : 0);
            int start = EditorBuffer.OffsetIn(buffer.Text, new JsonObject { ["line"] = line, ["character"] = character });
            coloured.Add($"{buffer.Text.Substring(start, token[2])}:{types[token[3]]}");
        }

        Assert.That(string.Join(' ', coloured), Is.EqualTo(
            "param:keyword k:enumMember 2:number /* 😀:comment */:comment let:keyword f:function k:parameter k:parameter t:enumMember " +
            "1:number [m]:type law:decorator 𝛼:variable k:enumMember f:function sin:variable sin:function 2:number t:enumMember"));
    }
}
