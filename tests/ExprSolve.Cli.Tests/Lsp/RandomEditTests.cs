using System.Text.Json.Nodes;

namespace ExprSolve.Cli.Tests.Lsp;

internal sealed class RandomEditTests : ServerFixture
{
    private const string Start = "include \"part.nle\"\r\nparam n = 3 # 😀\r\nvar u[i in 1..n] in [0, 9] start i\r\ndata d = \"d.csv\"\r\n" +
        "let f(s, 𝛼) = 2s^𝛼\r\nfor i in 1..n {\r\n  law: f(u[i], 2) = sum(j in 1..i, d.t[1]*k)\r\n}\r\nt = [1, 2]\r\nx = 2 [m]";

    private static readonly string[] Pieces =
    [
        .. "( ) [ ] { } , . .. : ; = ~ ± + / \" # /* */ 2 1e i u f d k 𝛼 😀 \u200B \u2028 ² é [m] [%]".Split(' '),
        " ", "\n", "\r", "\r\n", "for ", " in ", "var ", "let ", "param ", "data ", " with ", "include ", "sum(", " where ", "if ",
    ];

    private static readonly string[] Methods =
    [
        "completion", "signatureHelp", "hover", "definition", "references", "documentHighlight", "prepareRename", "rename",
        "documentSymbol", "semanticTokens/full", "semanticTokens/range", "inlayHint", "codeAction",
    ];

    [Test]
    public void NoEditBreaksTheServerOrPutsItOutOfStep([Range(1, 12)] int seed)
    {
        Save("part.nle", "param k = 2");
        Save("d.csv", "t\n1\n");
        var random = new Random(seed);
        EditorBuffer buffer = Open(Start);
        for (int edit = 0; edit < 20; edit++)
        {
            int start = Boundary(buffer.Text, random.Next(buffer.Text.Length + 1));
            int end = Boundary(buffer.Text, Math.Min(buffer.Text.Length, start + random.Next(2) * random.Next(12)));
            string typed = string.Concat(random.GetItems(Pieces, random.Next(3)));
            buffer.Replace(start, end - start, typed);
            object parameters = buffer.Parameters(Boundary(buffer.Text, start + typed.Length), newName: "fresh");
            foreach (int id in Array.ConvertAll(Methods, method => Client.Begin("textDocument/" + method, parameters)))
            {
                // Only a rename may be refused.
                JsonNode error = Client.Response(id)["error"];
                Assert.That((int?)error?["code"], Is.Null.Or.EqualTo(-32803), $"{error} in:\n{buffer.Text}");
            }

            Assert.That(buffer.Diagnostics().Select(found => (string)found["code"]), Has.None.EqualTo("NLE006"), buffer.Text);
        }

        string colours = buffer.Ask("semanticTokens/full").ToJsonString();
        Assert.That(colours, Is.EqualTo(Open(buffer.Text, "afresh.nle").Ask("semanticTokens/full").ToJsonString()));
    }

    // No position lies inside a surrogate pair or a CR LF.
    private static int Boundary(string text, int offset) =>
        offset > 0 && offset < text.Length && (char.IsLowSurrogate(text[offset]) || text[(offset - 1)..(offset + 1)] == "\r\n")
            ? offset + 1
            : offset;
}
