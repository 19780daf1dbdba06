using ExprSolve.Binding;
using ExprSolve.Cli.Hosting;
using ExprSolve.Cli.Reports;
using ExprSolve.Solvers;
using ExprSolve.Solvers.Data;
using ExprSolve.Syntax.Units;

namespace ExprSolve.Cli.Commands;

/// <summary>
/// The table of <c>--cases</c>. It is read through first, so that a bad cell is reported before anything is solved, and then again as the
/// sweep goes, so that no row is held in memory.
/// </summary>
internal sealed class CasesFile
{
    private readonly TableFile _file;
    private readonly Dialect _dialect;
    private readonly int[] _parameterColumns;
    private readonly int[] _otherColumns;

    // For each of the first, from the unit of its header to that of its param; null where there is nothing to convert.
    private readonly Conversion?[] _conversions;

    /// <exception cref="UsageException">The file is unreadable, names no param, or has a cell for a param that is no number.</exception>
    public CasesFile(Invocation run, string path, Model model)
    {
        if (path.Length == 0)
            throw new UsageException("The path of the cases is empty.", "Name a CSV or .xlsx file.");
        run.Files.Protect(path);
        _file = Guard(() => path == "-" ? TableFile.CopyOf(run.Terminal.OpenInput(), path) : TableFile.At(path, path));

        // "Min", "Mean" and "Max" are likely names for cases.
        NameTable names = model.Bound.ParameterNames;
        var given = new DialectOverrides { HasNoStatistics = true, NamesAnyColumn = row => CaseColumns.NamesAny(row, names) };
        Dialect layout = Guard(() => _file.SniffLayout(given, run.Cancellation));
        string[] headers = layout.Headers;
        string?[] parameters = CaseColumns.Match(path, headers, names);
        _parameterColumns = [.. Enumerable.Range(0, headers.Length).Where(column => parameters[column] is not null)];
        _otherColumns = [.. Enumerable.Range(0, headers.Length).Except(_parameterColumns)];
        OtherHeaders = [.. _otherColumns.Select(column => headers[column])];
        run.Reporter.Report(CaseColumns.Warnings(headers, parameters, model.Bound));

        string[] used = Array.ConvertAll(_parameterColumns, column => headers[column]);
        _dialect = Guard(() => _file.Complete(layout, given with { UsedColumns = used }, run.Cancellation));
        run.Reporter.Report(Caveats.Of(_dialect, path, given).Select(caveat => new Notice(false, Notice.TableCaveat, caveat)));
        _conversions = Array.ConvertAll(_parameterColumns, column => ConversionOf(column, parameters[column]!, model.Bound, path));
        if (RowCount == 0)
            throw new UsageException($"'{path}' has no rows below its header.", "", UsageException.CannotRead);

        foreach (double[] _ in Numbers())
            run.Cancellation.ThrowIfCancellationRequested();
        Cases = SweepCases.Rows([.. parameters.OfType<string>()], Numbers());
    }

    public long RowCount => _dialect.RowCount;

    public SweepCases Cases { get; }

    /// <summary>The headers of the columns that set no param.</summary>
    public IReadOnlyList<string> OtherHeaders { get; }

    /// <summary>The cells of those columns, row by row.</summary>
    public IEnumerable<string[]> OtherCells(long skip)
    {
        using TableReader reader = _file.Read(_dialect);
        Func<bool> read = reader.Read;
        for (long row = 0; Guard(read); row++)
        {
            if (row >= skip)
                yield return Array.ConvertAll(_otherColumns, reader.Cells.Text);
        }
    }

    private static T Guard<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (IOException problem)
        {
            throw new UsageException(problem.Message, "", UsageException.CannotRead);
        }
    }

    // A header gives a unit only in a model that has units.
    private Conversion? ConversionOf(int column, string parameter, BoundModel model, string path)
    {
        string header = _dialect.Headers[column];
        if (model.Units is null || Headers.UnitOf(header, _dialect.UnitsRow.ElementAtOrDefault(column)) is not { Length: > 0 } text)
            return null;
        string asker = $"The column '{header}' of '{path}'";
        if (UnitReader.Read(text, out string? fault) is { } unit)
            return GivenValue.ConversionFor(unit, asker, parameter, model);
        return model.UnitOf(parameter) is null ? null : throw new UsageException($"{asker}: {fault}");
    }

    private IEnumerable<double[]> Numbers()
    {
        using TableReader reader = _file.Read(_dialect);
        Func<bool> read = reader.Read;
        double[] values = new double[_parameterColumns.Length];
        while (Guard(read))
        {
            for (int k = 0; k < values.Length; k++)
            {
                values[k] = reader.Number(_parameterColumns[k]);
                if (double.IsNaN(values[k]))
                    throw new UsageException(reader.Explain(_parameterColumns[k]), "", UsageException.CannotRead);
                values[k] = _conversions[k]?.Apply(values[k]) ?? values[k];
            }

            yield return values;
        }
    }
}
