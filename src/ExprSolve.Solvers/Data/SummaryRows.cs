using ExprSolve.Binding;
using ExprSolve.Syntax;

namespace ExprSolve.Solvers.Data;

/// <summary>Finds the rows of statistics that spreadsheets have below their data.</summary>
internal sealed class SummaryRows
{
    private const int LongestLabel = 32;

    private static readonly string[] Totals = "TOTAL TOTALS SUBTOTAL SUM SUMME GESAMT SUMA SOMME SOMMA TOTALE Σ 合计 合計".Split(' ');

    private static readonly string[] Statistics = ("AVERAGE AVERAGES AVG AVE MEAN MEANS GEOMEAN MEDIAN COUNT MIN MINIMUM MAX MAXIMUM SD " +
        "STD STDEV STDEVS STDEVP STDDEV STANDARDDEVIATION SEM STDERR STDERROR STANDARDERROR RSD VARIANCE SLOPE INTERCEPT " +
        "MITTELWERT DURCHSCHNITT ANZAHL STABW STANDARDABWEICHUNG MOYENNE MÉDIANE ÉCARTTYPE PROMEDIO MÉDIA MEDIANA 平均").Split(' ');

    // These also name elements, countries and the like, so they count only beside a clearer label.
    private static readonly string[] Doubtful = "N SE CV VAR RANGE MODE MEDIA".Split(' ');

    private readonly List<(int Row, string Label, string Key)> _labelled = [];
    private int _lastDataRow = -1;

    public static bool IsTotal(ReadOnlySpan<char> label) => MayBeLabel(label) && Totals.Contains(KeyOf(label));

    /// <summary>Notes the reader's current row, which has numbers.</summary>
    public void Add(int row, CsvReader reader)
    {
        ReadOnlySpan<char> label = reader.Label;
        string? key = MayBeLabel(label) ? StatisticOf(label) : null;

        // In other cells, only the words that are hardly ever data count: "min" may be a unit there, and "SD" a state.
        for (int column = 1; key is null && column <= reader.Headers.Length; column++)
        {
            if ((label = reader.Cell(column)) is "Mean" or "mean" or "MEAN" or "Median" or "median" or "Average" or "Total")
                key = KeyOf(label);
        }

        if (key is not null)
            _labelled.Add((row, label.ToString(), key));
        else
            _lastDataRow = row;
    }

    /// <summary>The labelled rows that end the table, and those above with the same labels, which end its groups.</summary>
    public IEnumerable<(int Row, string Label)> Find()
    {
        string[] keys = [.. _labelled.Where(row => row.Row > _lastDataRow).Select(row => row.Key).Distinct()];
        return _lastDataRow < 0 || keys.All(Doubtful.Contains)
            ? []
            : _labelled.Where(row => keys.Contains(row.Key)).Select(row => (row.Row, row.Label));
    }

    public static string Fault(string label) =>
        $"the row is labelled '{label}', so it looks like a summary and not like data. Delete or rename it.";

    // Excel labels the rows that end groups "North Total" or "North Average".
    private static string? StatisticOf(ReadOnlySpan<char> label)
    {
        string key = KeyOf(label.IndexOf(" of ") is > 0 and int of ? label[..of] : label);
        return Statistics.Contains(key) || Doubtful.Contains(key) || Totals.Contains(key) ? key
            : label.EndsWith(" Total") ? "TOTAL"
            : label.EndsWith(" Average") ? "AVERAGE"
            : null;
    }

    private static bool MayBeLabel(ReadOnlySpan<char> cell) =>
        cell.Length is > 0 and <= LongestLabel && char.IsLetter(cell[0]) && !char.IsAsciiDigit(cell[^1]);

    // "Std. dev. (n=3):" gives STDDEV, and "Grand total" TOTAL.
    private static string KeyOf(ReadOnlySpan<char> label) => string.Concat(
        Spelling.JoinWords(Headers.WithoutUnit(label.ToString()), char.IsLetterOrDigit).ToUpperInvariant().Split('_')
            .Where(word => word is not ("GRAND" or "OVERALL" or "VALUE" or "VALUES")));
}
