using ExprSolve.Solvers.Data;

namespace ExprSolve.Solvers;

/// <summary>Grants a model the CSV files of one folder, as <see cref="ParseOptions.Tables"/>. Immutable.</summary>
/// <param name="folder">The folder that the paths of <c>data</c> statements are relative to, usually the model's own.</param>
public sealed class CsvFolder(string folder) : ITableSource
{
    // A text column would otherwise keep a message for every row.
    private const int ExplainedPerColumn = 50;

    private readonly string _folder =
        Path.GetFullPath((folder ?? throw new ArgumentNullException(nameof(folder))).Length == 0 ? "." : folder);

    /// <summary>
    /// Whether a path may lead out of the folder, by <c>..</c>, from the root or through a link. Only for trusted models.
    /// </summary>
    public bool AllowsAnyPath { get; init; }

    /// <summary>The most cells in one table. The default is 100 million.</summary>
    public long MaxCells { get; init; } = 100_000_000;

    /// <inheritdoc/>
    public Table Open(string path, CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(path);
        using CsvReader reader = CsvReader.Open(Locate(path), path);
        string[] headers = reader.Headers;
        double[][] columns = [.. headers.Select(_ => Array.Empty<double>())];
        Dictionary<int, string>[] faults = [.. headers.Select(_ => new Dictionary<int, string>())];
        var lines = new List<int>();
        var summaries = new SummaryRows();
        for (int row = 0; reader.Read(); row++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            if ((row + 1L) * headers.Length > MaxCells)
            {
                throw new IOException(
                    FormattableString.Invariant($"'{path}' has more than {MaxCells:N0} cells. Remove the columns that are not used."));
            }

            lines.Add(reader.Line);
            bool hasNumbers = false;
            for (int column = 0; column < headers.Length; column++)
            {
                if (row == columns[column].Length)
                    Array.Resize(ref columns[column], Math.Max(4, 2 * row));
                if (double.IsNaN(columns[column][row] = reader.Number(column)) && faults[column].Count < ExplainedPerColumn)
                    faults[column][row] = reader.Explain(column);
                hasNumbers |= !double.IsNaN(columns[column][row]);
            }

            if (hasNumbers)
                summaries.Add(row, reader);
        }

        foreach ((int row, string label) in summaries.Find())
        {
            for (int column = 0; column < headers.Length; column++)
            {
                columns[column][row] = double.NaN;
                faults[column][row] = $"{CsvReader.Place(path, lines[row], headers[column])}: {SummaryRows.Fault(label)}";
            }
        }

        if (lines.Count == 0)
            throw new IOException($"'{path}' has no rows below its header. Add the data.");
        return new Table(headers, columns, lines.Count, (row, column) => faults[column].GetValueOrDefault(row)
            ?? $"{CsvReader.Place(path, lines[row], headers[column])}: the cell holds no plain number. Correct it, or delete the row.");
    }

    private string Locate(string path)
    {
        if (path.Length == 0 || path.Contains('\0'))
            throw new IOException("The path is empty, or has a character that no path can have.");

        // A model written on Windows should also run elsewhere.
        string full = Path.GetFullPath(path.Replace('\\', '/'), _folder);
        if (!AllowsAnyPath && !IsInside(full))
            throw new IOException($"'{path}' is outside the folder that this model may read. Use a file in it.");
        return full;
    }

    private bool IsInside(string full)
    {
        string relative = Path.GetRelativePath(_folder, full), step = _folder;
        return !Path.IsPathRooted(relative) && relative.Split(Path.DirectorySeparatorChar)
            .All(part => part != ".." && new FileInfo(step = Path.Combine(step, part)).LinkTarget is null);
    }
}
