using ExprSolve.Solvers;

namespace ExprSolve.Cli.Reports;

/// <summary>Streams a sweep as CSV: the inputs, any other cells of the case, the values, the status and the flag of a jump.</summary>
internal sealed class SweepCsv
{
    private readonly TextWriter _writer;
    private readonly IReadOnlyList<string> _names;
    private IReadOnlyList<string>? _rowNames;
    private int[] _sources = [];

    /// <summary>Writes the header.</summary>
    /// <param name="writer">Receives the text.</param>
    /// <param name="inputs">The params that vary.</param>
    /// <param name="names">Every name that some row has.</param>
    /// <param name="others">The headers of the cells that pass through; they come first.</param>
    /// <param name="heading">Gives a name its unit.</param>
    public SweepCsv(
        TextWriter writer, IReadOnlyList<string> inputs, IReadOnlyList<string> names, IReadOnlyList<string>? others = null,
        Func<string, string>? heading = null)
    {
        heading ??= name => name;
        _writer = writer;
        _names = names;

        // The model's names keep their spelling, and whatever else would repeat one is told apart.
        HashSet<string> taken = [.. names.Select(heading)];
        string[] varied = [.. inputs.Select(heading).Select(Unique)], last = [Unique("status"), Unique("jump")];
        foreach (string header in (string[])[.. (others ?? []).Select(Unique), .. varied, .. names.Select(heading), last[0]])
            CsvCells.WriteText(_writer, header);
        writer.Write(last[1] + "\n");

        string Unique(string header)
        {
            string unique = header;
            for (int number = 2; !taken.Add(unique); number++)
                unique = $"{header} ({Words.Whole(number)})";
            return unique;
        }
    }

    /// <summary>A failed row, and a row that lacks a name, has empty cells there.</summary>
    public void Write(SweepRow row, ReadOnlySpan<string> others = default)
    {
        foreach (string cell in others)
            CsvCells.WriteText(_writer, cell);
        foreach (double input in row.Inputs)
            CsvCells.WriteNumber(_writer, input);
        if (!ReferenceEquals(row.Names, _rowNames))
            Align(row.Names);
        ReadOnlySpan<double> values = row.Values;
        foreach (int source in _sources)
            CsvCells.WriteNumber(_writer, source < 0 ? double.NaN : values[source]);
        _writer.Write(StatusOf(row));
        _writer.Write(row.IsJump ? ",1\n" : ",0\n");
    }

    public static string StatusOf(SweepRow row) => row.Error is null ? SolutionReport.StatusOf(row.Status) : "invalid";

    private void Align(IReadOnlyList<string> rowNames)
    {
        var positions = new Dictionary<string, int>();
        foreach (string name in rowNames)
            positions.TryAdd(name, positions.Count);
        _rowNames = rowNames;
        _sources = ReferenceEquals(rowNames, _names)
            ? [.. Enumerable.Range(0, _names.Count)]
            : [.. _names.Select(name => positions.GetValueOrDefault(name, -1))];
    }
}
