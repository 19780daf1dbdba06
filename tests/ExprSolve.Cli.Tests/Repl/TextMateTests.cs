using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using ExprSolve.Syntax;
using ExprSolve.Testing;

namespace ExprSolve.Cli.Tests.Repl;

public class TextMateTests
{
    private static readonly (string Scope, Regex Pattern)[] Rules =
    [
        .. JsonNode.Parse(File.ReadAllText(Repository.PathOf("grammar/nle.tmLanguage.json")))["patterns"].AsArray()
            .Select(rule => ((string)rule["name"], new Regex((string)(rule["match"] ?? rule["begin"])))),
    ];

    [TestCase("heat: 2pi*sinus(x1) <= 1.e-3 # if",
        ExpectedResult = "entity constant constant keyword entity variable keyword constant comment")]
    [TestCase("for i in 1..index", ExpectedResult = "keyword variable keyword constant keyword variable")]
    [TestCase("data with = \"a\" with header = 2", ExpectedResult = "storage variable keyword string keyword variable keyword constant")]
    [TestCase("var complex, z complex start A @ b", ExpectedResult = "storage variable variable storage keyword variable keyword variable")]
    [TestCase("var d [in] in [a, b] start 2 [kg/m^3]",
        ExpectedResult = "storage variable support keyword variable variable keyword constant support")]
    public string LineIsScoped(string line) => string.Join(' ', Scopes(line));

    [Test]
    public void EveryKeywordAndFunctionIsKnown()
    {
        Assert.That(Scanner.Keywords.SelectMany(Scopes), Has.None.EqualTo("variable"));
        Assert.That(BuiltIns.Names.SelectMany(name => Scopes(name + "(")), Is.All.EqualTo("support"));
    }

    /// <summary>As an editor does it: the earliest match wins, and of those the first rule.</summary>
    private static IEnumerable<string> Scopes(string line)
    {
        for (int at = 0; Rules.Any(rule => rule.Pattern.IsMatch(line, at));)
        {
            (string scope, Match match) = Rules.Select(rule => (rule.Scope, Match: rule.Pattern.Match(line, at)))
                .Where(found => found.Match.Success).MinBy(found => found.Match.Index);
            yield return scope.Split('.')[0];
            at = match.Index + match.Length;
        }
    }
}
