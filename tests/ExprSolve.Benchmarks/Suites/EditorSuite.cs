using ExprSolve.Benchmarks.Harness;
using ExprSolve.Benchmarks.Models;
using ExprSolve.Cli.Tests.Lsp;
using ExprSolve.Solvers;

namespace ExprSolve.Benchmarks.Suites;

/// <summary>The installed tool's language server, through its pipes as an editor drives it.</summary>
internal sealed class EditorSuite : Suite
{
    // What the protocol, the pipes and the hand-over between threads may add.
    private const double Allowance = 0.010;

    public override string Name => "editor";

    public override string Summary => "from an edit to its diagnostics in exprsolve lsp, and its memory over many edits";

    public override IEnumerable<Row> Run(string[] arguments)
    {
        yield return Latency(lines: 50);
        yield return Latency(lines: 5000);
        yield return Memory();
    }

    private static Row Latency(int lines)
    {
        using var typist = new Typist(lines);
        (double ours, double theirs) = Timing.Warm(
            count => Repeat(count, typist.Edit),
            count => Repeat(count, () => new Solver(Model.Parse(typist.Text)).Check()),
            rounds: 30);
        string work = $"From an edit to its diagnostics, {lines:#,0} lines";
        return new Row(work, "parsing and checking once, plus 10 ms", (ours, theirs + Allowance), Target: 1);
    }

    // Every tenth edit is followed by what an editor asks for. The first edits fill the runtime's nursery and its code heap.
    private static Row Memory()
    {
        using var typist = new Typist(lines: 50);
        long BytesAfter(int edits)
        {
            Repeat(edits / 10, () =>
            {
                Repeat(10, typist.Edit);
                typist.LookAround();
            });
            return typist.Client.ResidentBytes();
        }

        // The memory rises and falls with each collection, so one reading says little.
        double MeanOverEdits() => Enumerable.Range(0, 10).Average(_ => BytesAfter(200));

        BytesAfter(2000);
        double early = MeanOverEdits();
        BytesAfter(8000);
        double late = MeanOverEdits();
        return new Row("The server's mean resident memory, 10,000 edits later", "at first", (late, early), 1.1, Unit.Bytes);
    }

    private static void Repeat(int count, Action work)
    {
        for (int k = 0; k < count; k++)
            work();
    }

    // Keeps changing the last digit of the first line, which is that of a start.
    private sealed class Typist : IDisposable
    {
        private const string Uri = "untitled:benchmark";

        private readonly object _digit;
        private int _version = 1;

        public Typist(int lines)
        {
            Text = Textbook.FlatBroydenTridiagonal(lines / 2);
            int end = Text.IndexOf('\n');
            _digit = new { start = new { line = 0, character = end - 1 }, end = new { line = 0, character = end } };
            Client.Initialize();
            Client.Notify("textDocument/didOpen", new { textDocument = new { uri = Uri, version = _version, text = Text } });
        }

        public string Text { get; }

        public LspClient Client { get; } = new(Peers.WorkFolder, Peers.Tool);

        // Diagnostics may come before a slow check has ended, but quick fixes do not.
        public void Edit()
        {
            _version++;
            object[] contentChanges = [new { range = _digit, text = _version % 2 == 0 ? "2" : "1" }];
            Client.Notify("textDocument/didChange", new { textDocument = new { uri = Uri, version = _version }, contentChanges });
            Client.Request("textDocument/codeAction", new { textDocument = new { uri = Uri }, range = _digit });
            if (Client.Await(message => (int?)message["params"]?["version"] == _version)["params"]["diagnostics"].AsArray().Count > 0)
                throw new BenchmarkException("The server found a fault in a sound model.");
        }

        public void LookAround()
        {
            object place = new { textDocument = new { uri = Uri }, position = new { line = 30, character = 8 } };
            foreach (string method in (string[])["semanticTokens/full", "inlayHint", "completion", "hover"])
                Client.Request("textDocument/" + method, place);
        }

        public void Dispose() => Client.Dispose();
    }
}
