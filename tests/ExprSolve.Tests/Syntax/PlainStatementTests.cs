using System.Text;
using System.Text.RegularExpressions;
using ExprSolve.Syntax;
using ExprSolve.Testing;

namespace ExprSolve.Tests.Syntax;

/// <summary>The generated parser is the reference: with the short cut, a text must give the same code and the same diagnostics.</summary>
public class PlainStatementTests
{
    private static readonly string[] Plain =
    [
        "var x\n", "var x start -1.5e-3 in [-inf, 2*pi]\n", "var T [K] in [0,\n 1e3] start p;", "param p [m/s] = 0.1 # speed\n",
        "let k = 5e8*exp(-7000/T)\n", "v1*(4.5*v1 + v2*(-43.4*cos(a1 - a2) - 9.1*sin(a1 - a2))) = 0.12345678901234567\n",
        "flow: -x^-y^2*z/+3 - 2 <= max(1,2, 3) + u[1,i + 1]\r\n", "x +\n  y = 1 // rest\n", "(x\n - 1)**2 ≥ θ × 1.5*10-3\n",
        "x^1/2 + 1/2/2024 > 3+-y\n", "x<- 1;\n\n/* note\n */ ", "3000000000 == f(1,5, 2,5)",
    ];

    private static readonly string[] Others =
    [
        "then", "else", "if", "{", "}", "for i in 1..2 {", "der", "min", "sum", "date", "complex", "data", "minimize", "and", "..", ".",
        "2x", "1e400", "1e-400", "²", "°", "±", "~", "!=", "@", "[%]", "[oops]", "\"a\"", "//x", "#", "/*", "/**/", "xⁿ", "$", "\n", "\n",
        "include \"std/constants\"\n",
    ];

    [Test]
    public void EachFormTakesTheShortCut()
    {
        foreach (string text in Plain)
        {
            var bag = new DiagnosticBag(new SourceText(text, "model"));
            var reader = new PlainStatementReader(new CompactSyntax(bag.Source), new CommonMistakes(bag), bag, ParseOptions.Default);
            Assert.That(reader.TryRead(0), text);
            AssertSame(text, ParseOptions.Default);
        }
    }

    [Test]
    public void MutatedStatementsAreReadAlike()
    {
        var random = new Random(1);
        string[] pieces = [.. Plain.SelectMany(Pieces).Distinct(), .. Others];
        for (int run = 0; run < 20_000; run++)
        {
            List<string> text = [.. random.GetItems(Plain, random.Next(1, 4)).SelectMany(Pieces)];
            for (int edits = random.Next(3); edits > 0; edits--)
            {
                int at = random.Next(text.Count);
                string piece = pieces[random.Next(pieces.Length)];
                text[at] = random.Next(3) switch { 0 => "", 1 => piece, _ => text[at] + piece };
            }

            AssertSame(string.Concat(text), ParseOptions.Default with { AllowsExpressions = run % 2 == 0 });
        }
    }

    [Test]
    public void TheExamplesAreReadAlike()
    {
        string[] files = Directory.GetFiles(Repository.PathOf("examples"), "*.nle", SearchOption.AllDirectories);
        Assert.That(files, Is.Not.Empty);
        foreach (string file in files)
            AssertSame(File.ReadAllText(file), ParseOptions.Default);
    }

    [Test]
    public void NestingIsLimitedAlike([Values(1, 5, 32, 40)] int limit, [Values("(", "f(", "2^(", "u[")] string opening)
    {
        for (int depth = 0; depth < 45; depth++)
        {
            string nest = string.Concat(Enumerable.Repeat(opening, depth)) + "x" + new string(opening == "u[" ? ']' : ')', depth);
            AssertSame($"y = 1\n{nest} = 1\nvar y in [0, {nest}]", ParseOptions.Default with { MaxDepth = limit });
        }
    }

    [Test]
    public void CodeIsTakenBackAcrossPages()
    {
        string sum = string.Join('+', Enumerable.Repeat("x", 70_000));
        AssertSame($"x = 1\n{sum} = 2y\n{sum} = 3", ParseOptions.Default);
    }

    private static IEnumerable<string> Pieces(string text) => Regex.Matches(text, @"[A-Za-z]+|\d+|.|\n").Select(match => match.Value);

    private static void AssertSame(string text, ParseOptions options)
    {
        string found = Describe(text, options, takesShortCut: true), expected = Describe(text, options, takesShortCut: false);
        if (found != expected)
            Assert.That(found, Is.EqualTo(expected), text);
    }

    private static string Describe(string text, ParseOptions options, bool takesShortCut)
    {
        var bag = new DiagnosticBag(new SourceText(text, "model"));
        var lines = new StringBuilder();
        try
        {
            lines.AppendJoin('\n', Describe(TextParser.Parse(bag, options, takesShortCut: takesShortCut)));
        }
        catch (FatalErrorException fatal)
        {
            bag.Report(fatal);
        }

        return lines.AppendJoin('\n', bag.InSourceOrder().Select(found => $"{found.Span} {found}")).ToString();
    }

    // Symbols go by their spelling, since a statement that is taken back may have numbered one that the parser never meets.
    private static IEnumerable<object> Describe(CompactSyntax syntax)
    {
        for (int address = 0; address < syntax.Count; address++)
            yield return (syntax[address].Code, ArgumentOf(syntax, syntax[address]), syntax[address].Span);
        foreach (Declaration name in syntax.Declarations.From(0).ToArray())
        {
            object body = name.Kind == DeclarationKind.Table ? syntax.NameOf(name.Body) : name.Body;
            yield return (name.Kind, syntax.NameOf(name.Symbol), name.Span, name.Rank, name.Dimensions, name.Unit, body);
        }

        foreach (Instruction label in syntax.Labels.From(0).ToArray())
            yield return label.Span;
        foreach (IncludedStatement statement in syntax.IncludedStatements ?? [])
            yield return statement;
        yield return (syntax.IsIncomplete, syntax.HasCalculus, syntax.Units?.AreInUse, syntax.Units?.Own.Count, syntax.Doubtful is null);
    }

    private static object ArgumentOf(CompactSyntax syntax, Instruction step) => step.Code switch
    {
        Code.Name or Code.Label or Code.Limits or Code.Integral => syntax.NameOf(step.Argument),
        Code.Exact or Code.Rounded => syntax.Numbers[step.Argument],
        Code.Call or Code.Element => (syntax.NameOf(syntax.References[step.Argument].Symbol), syntax.References[step.Argument].Count),
        _ => step.Argument,
    };
}
