using System.Runtime.CompilerServices;
using ExprSolve.Syntax;
using static ExprSolve.Tests.Syntax.Reading;

namespace ExprSolve.Tests.Syntax;

public class LimitTests
{
    private const int Long = 20_000;

    private static IEnumerable<TestCaseData> DeepOrLong()
    {
        static TestCaseData Case(string name, string text, double residual) => new TestCaseData(text, residual).SetArgDisplayNames(name);
        static string Chain(Func<int, string> link) => string.Concat(Enumerable.Range(0, Long).Select(link));

        yield return Case("brackets", Repeat("(", 1000) + "x" + Repeat(")", 1000) + " = 0", 2);
        yield return Case("calls", Repeat("abs(", 1000) + "x" + Repeat(")", 1000) + " = 0", 2);
        yield return Case("sums", Repeat("sum(i in 1..1 where i > 0, ", 1000) + "x" + Repeat(")", 1000) + " = 0", 2);
        yield return Case("indices", "param p = [1]; x = " + Repeat("p[", 1000) + "1" + Repeat("]", 1000), 1);
        yield return Case("lists", "param p = " + Repeat("[", 1000) + "1" + Repeat("]", 1000) + "; x = count(p)", 1);
        yield return Case("conditionals", Repeat("(if x > 0 then ", 1000) + "x" + Repeat(" else 0)", 1000) + " = 0", 2);
        yield return Case("loops", Repeat("for i in 1..1 {", 1000) + "x = i" + Repeat("}", 1000), 1);
        yield return Case("powers", "x" + Repeat("^1", Long) + " = 0", 2);
        yield return Case("signs", Repeat("-", Long + 1) + "x = 0", -2);
        yield return Case("else if", Repeat("if 0 > 1 then 0 else ", Long) + "x = 0", 2);
        yield return Case("not and", "if " + Repeat("not not 1 > 0 and ", Long) + "x > 0 then x else 0 = 0", 2);
        yield return Case("terms", "x = " + Chain(k => $"{k} + ") + "0", 2 - Long * (Long - 1) / 2);
        yield return Case("lets", Chain(k => $"let a{k} = a{k + 1} + 1\n") + $"let a{Long} = x; a0 = 0", Long + 2);
        yield return Case("params", Chain(k => $"param a{k} = a{k + 1}\n") + $"param a{Long} = 1; var x[1..a0]; x[1] = 0", 2);
        yield return Case("functions", Chain(k => $"let f{k}(t) = f{k + 1}(t) + 1\n") + $"let f{Long}(t) = t; f0(x) = 0", Long + 2);
        yield return Case("recurrence", $"let a[i in 0..{Long}] = if i < {Long} then a[i + 1] + 1 else x; a[0] = 0", Long + 2);
    }

    [TestCaseSource(nameof(DeepOrLong))]
    public void NoTextOverflowsASmallStack(string text, double residual)
    {
        Model? model = null;
        IReadOnlyList<Diagnostic> diagnostics = [];
        int nodes = 0;
        var thread = new Thread(
            () =>
            {
                _ = Model.TryParse(text, out model, out diagnostics);
                nodes = SyntaxTree.Parse(text).Root.DescendantsAndSelf().Count();
            },
            maxStackSize: 256 << 10);
        thread.Start();
        thread.Join();
        Assert.That(diagnostics, Is.Empty);
        Assert.That(model!.AtPrimes(), Is.EqualTo(new[] { residual }));
        Assert.That(nodes, Is.GreaterThan(3));
    }

    [TestCase("(", 1001)]
    [TestCase("(", 1_000_000)]
    [TestCase("p[", 5000)]
    [TestCase("if ", 5000)]
    [TestCase("for i in 1..1 {", 5000)]
    public void NestingPastTheLimitIsRefused(string opening, int count) =>
        Assert.That(Diagnostics(Repeat(opening, count) + "x").Select(found => found.Code), Is.EqualTo(new[] { "NLE102" }));

    [Test]
    public void AHostCanSetEachLimit()
    {
        string deep = Repeat("(", 20_000) + "x" + Repeat(")", 20_000) + " = 1";
        Assert.That(Diagnostics(deep, new ParseOptions { MaxDepth = 20_000 }), Is.Empty);
        Assert.That(Diagnostics("((x)) = 1", new ParseOptions { MaxDepth = 1 }).Single().Code, Is.EqualTo("NLE102"));
        Assert.That(Diagnostics("x = 1", new ParseOptions { MaxLength = 4 }).Single().Code, Is.EqualTo("NLE101"));
        Assert.That(Diagnostics(Repeat("x*", 20) + "x = 1", new ParseOptions { MaxNodes = 10 }).Single().Code, Is.EqualTo("NLE103"));
        Model.TryLoad(new MemoryStream(new byte[5000]), out _, out var diagnostics, new ParseOptions { MaxLength = 4999 });
        Assert.That(diagnostics.Single().Code, Is.EqualTo("NLE101"));
    }

    [TestCase("for i in 1..1e12 { x = i }")]
    [TestCase("var x[1..100000, 1..100000]; x[1, 1] = 1")]
    [TestCase("for i in 1..1000, j in 1..1000, k in 1..1000 { x = i*j*k }")]
    [TestCase("x = 1; for i in 1..100000, j in 1..100000 where i > i { x = 1 }")]
    [TestCase("x = 1; for i in 1..100000, j in 1..100000 { }")]
    [TestCase("let f(t) = sin(t + 1); let g(t) = f(f(f(f(t)))); let h(t) = g(g(g(g(t)))); sum(i in 1..500000, h(i*x)) = 1")]
    public void AModelPastTheNodeLimitIsRefusedBeforeItsMemoryIsSpent(string text) => AssertRefusedCheaply(text);

    [TestCase("f{0}(t + 1)*f{0}(2*t)")]
    [TestCase("f{0}(f{0}(t))")]
    public void FunctionsThatDoubleAtEachLevelAreRefused(string body) => AssertRefusedCheaply(
        string.Concat(Enumerable.Range(0, 60).Select(k => $"let f{k + 1}(t) = {body.Replace("{0}", $"{k}")}\n"))
            + "let f0(t) = t; f60(x) = 1");

    [Test]
    public void AFloodOfErrorsIsCutShort()
    {
        IReadOnlyList<Diagnostic> diagnostics = Diagnostics(Repeat("x = $\n", 100_000));
        Assert.That(diagnostics, Has.Count.EqualTo(101));
        Assert.That(diagnostics[^1].Code, Is.EqualTo("NLE104"));
    }

    [TestCase("-", 1_000_000, 2)]
    [TestCase("-+", 500_001, -2)]
    public void ARunOfSignsTakesNoMemory(string signs, int count, double residual)
    {
        string text = Repeat(signs, count) + "x = 0";
        long before = GC.GetAllocatedBytesForCurrentThread();
        Model model = Model.Parse(text);
        Assert.That(GC.GetAllocatedBytesForCurrentThread() - before, Is.LessThan(1_000_000));
        Assert.That(model.AtPrimes(), Is.EqualTo(new[] { residual }));
    }

    [Test]
    public void AnArrayCostsNoStringPerElement()
    {
        long before = GC.GetAllocatedBytesForCurrentThread();
        Model model = Model.Parse("var x[i in 1..100000] start -1; for i in 1..100000 { row: x[i] = 0 }");
        Assert.That(GC.GetAllocatedBytesForCurrentThread() - before, Is.LessThan(100_000 * 200));
        Assert.That((model.Unknowns[99_999], model.Relations[99_999].Label), Is.EqualTo(("x[100000]", "row[100000]")));
    }

    [Test]
    public void ProgressRisesAndCancellationStopsTheWork()
    {
        using var source = new CancellationTokenSource();
        var shares = new List<double>();
        var options = new ParseOptions
        {
            CancellationToken = source.Token,
            Progress = new Listener(share =>
            {
                shares.Add(share);
                if (shares.Count == 3)
                    source.Cancel();
            }),
        };
        Assert.Throws<OperationCanceledException>(() => Model.Parse("for i in 1..200000 { x = i }", options));
        Assert.That(shares, Has.Count.EqualTo(3).And.Ordered.And.All.InRange(0.0, 1.0));
    }

    [Test]
    public void NothingKeepsADroppedTextAlive()
    {
        WeakReference[] texts = [ParseAndDrop("x^2 = "), ParseAndDrop("x^ = ")];
        GC.Collect();
        Assert.That(texts.Select(text => text.IsAlive), Is.All.False);
    }

    [Test]
    public void NoParserEverPredictsAndSoNoneFillsItsStaticCache()
    {
        Model.Parse("a: x = if x > 1 then sum(i in 1..2, i) else 2x");
        Load("Variables x[2]; Constraints for i=1:2; x(i)^2 = i; end end", "a.bch");
        Antlr4.Runtime.Parser[] parsers = [new Grammar.NleParser(null), new Grammar.MinibexParser(null)];
        Assert.That(parsers.SelectMany(parser => parser.Interpreter.decisionToDFA).Sum(dfa => dfa.states.Count), Is.Zero);
    }

    private static void AssertRefusedCheaply(string text)
    {
        long before = GC.GetAllocatedBytesForCurrentThread();
        Assert.That(Diagnostics(text, new ParseOptions { MaxNodes = 1_000_000 }).Single().Code, Is.EqualTo("NLE103"));
        Assert.That(GC.GetAllocatedBytesForCurrentThread() - before, Is.LessThan(2_000_000));
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static WeakReference ParseAndDrop(string start)
    {
        string text = start + Repeat("1", 3);
        _ = Model.TryParse(text, out _, out _);
        return new WeakReference(text);
    }

    private sealed class Listener(Action<double> report) : IProgress<double>
    {
        public void Report(double value) => report(value);
    }
}
