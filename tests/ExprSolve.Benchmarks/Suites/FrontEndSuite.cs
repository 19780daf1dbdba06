using Antlr4.Runtime;
using ExprSolve.Benchmarks.Harness;
using ExprSolve.Benchmarks.Models;
using ExprSolve.Grammar;

namespace ExprSolve.Benchmarks.Suites;

internal sealed class FrontEndSuite : Suite
{
    public override string Name => "parse";

    public override string Summary => "parsing beside a whole ANTLR tree, and its growth with size; or for one flat FILE.nle";

    public override IEnumerable<Row> Run(string[] arguments)
    {
        if (arguments is [string path])
        {
            yield return BesideWholeTree(Path.GetFileName(path), File.ReadAllText(path));
            yield break;
        }

        yield return BesideWholeTree("flat power flow, 10,000 buses", new PowerGrid().ToText());
        foreach (Row row in Growth("looped", Textbook.BroydenTridiagonal).Concat(Growth("flat", Textbook.FlatBroydenTridiagonal)))
            yield return row;
    }

    private static Row BesideWholeTree(string name, string text) => new(
        $"Parse + compile: {name}",
        "its whole ANTLR tree",
        Timing.Best(() => Fresh(() => Compile(text)).Seconds, () => Fresh(() => BuildWholeTree(text)).Seconds, rounds: 5),
        Target: 0.5);

    private static IEnumerable<Row> Growth(string form, Func<int, string> model)
    {
        string large = model(1_000_000), small = model(100_000), work = $"Parse + compile: Broyden tridiagonal, {form}, 1,000,000 unknowns";
        (long Large, long Small) bytes = default;
        double Seconds(string text, ref long allocated)
        {
            (double seconds, allocated) = Fresh(() => Compile(text));
            return seconds;
        }

        // The mean of ten small runs is as exposed to other load as one large run is; the best of them would not be.
        var times = Timing.Best(
            () => Seconds(large, ref bytes.Large), () => Enumerable.Range(0, 10).Average(_ => Seconds(small, ref bytes.Small)), rounds: 3);
        yield return new Row(work, "100,000 unknowns", times, Target: 12);
        yield return new Row(work + ", bytes allocated", "100,000 unknowns", bytes, Target: 12, Unit.Bytes);
    }

    // Each run starts on a heap that has given its memory back, so that a small one also pays for the pages that it touches.
    private static (double Seconds, long Bytes) Fresh(Action work)
    {
        GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        long before = GC.GetTotalAllocatedBytes();
        return (Timing.Seconds(work), GC.GetTotalAllocatedBytes() - before);
    }

    private static void Compile(string text) => _ = Model.Parse(text).Compile().JacobianPattern;

    // The generated lexer and parser as they come. They read any text that needs none of the token filter's services.
    private static void BuildWholeTree(string text)
    {
        var parser = new NleParser(new CommonTokenStream(new NleLexer(new AntlrInputStream(text + "\n"))), TextWriter.Null,
            TextWriter.Null);
        parser.model();
        if (parser.NumberOfSyntaxErrors > 0)
            throw new BenchmarkException("The model must be flat, with one statement to a line and no labels or implied products.");
    }
}
