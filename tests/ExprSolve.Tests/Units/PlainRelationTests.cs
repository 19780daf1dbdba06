using System.Text;
using ExprSolve.Binding;
using ExprSolve.Binding.Dimensions;
using ExprSolve.Binding.Resolving;
using ExprSolve.Syntax;
using ExprSolve.Syntax.Units;

namespace ExprSolve.Tests.Units;

/// <summary>The walk is the reference: with the short cut, a model must give the same diagnostics and the same conversions.</summary>
public class PlainRelationTests
{
    private const string Declarations = """
        var a [m]; var b [mm] start 1; param c = 2 [ft]; var t [s]; param k = 2; var v[1..2] [cm]; var T [K]; var n [m/m]; var g [deg]
        var w [rpm]; var f [Hz]; param share = 5 [%]; param none = 0; let nought = 0*T; let area = a*b; let open = x*y; let twice = 2*z

        """;

    private static readonly string[] Lengths = ["a", "b", "c", "v[1]", "(3 [in])", "(0 [km])", "x", "y", "z", "u", "twice"];
    private static readonly string[] Numbers = ["2", "0.5", "k", "273.15", "p", "q"];

    private static readonly string[] Others =
    [
        "t", "T", "273.15 [K]", "n", "g", "w", "f", "share", "none", "nought", "area", "open", "0", "inf", "pi", "30°", "5 [%]",
        "1 [rev]", "v[t]", "sind(p)", "asind(p)", "floor(q)", "sqrt(area)", "abs(x)", "pow(a, 2)", "a^k", "x^0", "x^0.5", "0^2", "(a) [m]",
        "0*T + 273.15", "nought + 273.15", "sind(30°)", "exp(a)", "2 [rad/s]",
    ];

    private static readonly string[] Signs = ["=", "=", "=", "=", "<=", "~", "<= c <="];

    [TestCase("(c - 2*a)*a/c - b = 0", true)]
    [TestCase("-v[1]^2*exp(0.5*k) <= a*x + 3 [cm^2]", true)]
    [TestCase("a = t", false)]
    [TestCase("x = y", false)]
    [TestCase("g = 2", false)]
    [TestCase("a ~ b", false)]
    public void OnlyPlainRelationsTakeTheShortCut(string relation, bool isPlain)
    {
        var bag = new DiagnosticBag(new SourceText($"{relation}\n{Declarations}", "model"));
        ResolvedSyntax resolved = Resolve(bag);
        var parts = new CheckParts(resolved.Syntax, ColumnUnits.None);
        var names = new NamedTerms(resolved, parts, values: null);
        new DimensionWalk(resolved, parts, names, ParseOptions.Default).Run(takesShortCut: false);
        Assert.That(new PlainRelationCheck(resolved.Syntax, parts, names).TryCheck(0) > 0, Is.EqualTo(isPlain));
    }

    [Test]
    public void RandomModelsAreCheckedAlike()
    {
        const int Runs = 3000;
        var random = new Random(1);
        int planned = 0;
        for (int run = 0; run < Runs; run++)
        {
            var text = new StringBuilder(Declarations);
            for (int relations = random.Next(1, 5); relations > 0; relations--)
                text.AppendLine(Relation(random));
            planned += AssertSame(text.ToString()).Contains("(row, ", StringComparison.Ordinal) ? 1 : 0;
        }

        Assert.That(planned, Is.InRange(Runs / 4, 3 * Runs / 4), "Both plans and clashes must be common.");
    }

    [Test]
    public void DeepRelationsAreCheckedAlike()
    {
        for (int depth = 28; depth < 36; depth++)
            AssertSame($"{Declarations}x = {string.Concat(Enumerable.Repeat("a + (", depth))}b{new string(')', depth)}");
    }

    [Test]
    public void APlanHoldsMoreConversionsThanAByteCounts()
    {
        Unit[] units = [.. Enumerable.Range(2, 300).Select(scale => new Unit("length", Dimension.OfBase(1), scale))];
        var plan = new ConversionPlan(units.Length, new ModelUnits(new Symbols(), relationCount: 0));
        for (int address = 0; address < units.Length; address++)
            plan.Set(address, plan.Find(units[address]));
        Assert.That(units.Select((_, address) => plan.After(address)!.Apply(1)), Is.EqualTo(Enumerable.Range(2, 300)));
    }

    private static string Relation(Random random)
    {
        int power = random.Next(3);
        string Side() => random.Next(8) == 0 ? "0" : Expression(random, power, random.Next(4));
        string relation = $"{Side()} {Signs[random.Next(Signs.Length)]} {Side()}";
        return random.Next(10) switch { 0 => $"for i in 1..2 {{ {relation} }}", 1 => $"row{random.Next()}: {relation}", _ => relation };
    }

    // A power of a length, but for a rare part of another kind.
    private static string Expression(Random random, int power, int depth)
    {
        string Part(int partPower) => Expression(random, partPower, depth - 1);
        string OneOf(string[] choices) => choices[random.Next(choices.Length)];
        if (random.Next(25) == 0)
            return $"({OneOf(Others)})";
        if (depth <= 0)
            return power switch { 0 => OneOf(Numbers), 1 => OneOf(Lengths), _ => $"({OneOf(Lengths)})^{power}" };
        int share = random.Next(power + 1);
        return random.Next(6) switch
        {
            0 => $"({Part(power)} + {Part(power)})",
            1 => $"({Part(power)} - {Part(power)})",
            2 or 3 => $"({Part(share)} * {Part(power - share)})",
            4 => $"({Part(power + share)} / {Part(share)})",
            _ => power == 0 ? $"sin({Part(0)})" : $"(-{Part(power)})",
        };
    }

    private static ResolvedSyntax Resolve(DiagnosticBag bag) =>
        Resolver.Resolve(TextParser.Parse(bag, ParseOptions.Default), ParseOptions.Default, new TableCache(), bag);

    private static string AssertSame(string text)
    {
        var bag = new DiagnosticBag(new SourceText(text, "model"));
        ResolvedSyntax resolved = Resolve(bag);
        Assert.That(bag.HasErrors, Is.False, text);
        string found = Describe(resolved, takesShortCut: true), expected = Describe(resolved, takesShortCut: false);
        if (found != expected)
            Assert.That(found, Is.EqualTo(expected), text);
        return found;
    }

    private static string Describe(ResolvedSyntax resolved, bool takesShortCut)
    {
        CompactSyntax syntax = resolved.Syntax;
        var bag = new DiagnosticBag(syntax.Source);
        ConversionPlan? plan = UnitCheck.Run(resolved, ParseOptions.Default, bag, takesShortCut);
        IEnumerable<object> lines = bag.InSourceOrder().Select(found => (object)(found.Span, found.Message, string.Concat(found.Causes)));
        return string.Join('\n', plan is null ? lines : lines.Concat(Describe(plan, syntax)));
    }

    private static IEnumerable<object> Describe(ConversionPlan plan, CompactSyntax syntax)
    {
        for (int address = 0; address < syntax.Count; address++)
        {
            if (plan.UnitAt(address) is not null || plan.After(address) is not null)
                yield return (address, plan.UnitAt(address), plan.After(address)?.Apply(1));
            if (syntax[address].Code is Code.Relation or Code.Link)
                yield return ("row", plan.Units.OfRowAt(syntax[address].Start));
        }

        foreach (Declaration name in syntax.Declarations.From(0).ToArray())
            yield return (name.Symbol, plan.Units.OfSymbol(name.Symbol));
        yield return string.Join(' ', plan.PinnedExponents);
    }
}
