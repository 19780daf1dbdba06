using ExprSolve.Syntax;

namespace ExprSolve.Formats.Nl;

/// <summary>The lines of the .col and .row files beside an .nl file; null for one that is not there.</summary>
/// <param name="Columns">The variables.</param>
/// <param name="Rows">The constraints, then the logical ones, then the objectives.</param>
internal sealed record NlNames(string[]? Columns, string[]? Rows)
{
    /// <summary>Leaves out a file that is stale, with a warning.</summary>
    /// <exception cref="FatalErrorException">A file has too few names or too many.</exception>
    public NlNames CheckedAgainst(NlHeader header, DiagnosticBag diagnostics)
    {
        bool hasStaleColumns = IsStale(Columns, header.LongestColumnName, header);
        bool hasStaleRows = IsStale(Rows, header.LongestRowName, header);
        if (hasStaleColumns || hasStaleRows)
            diagnostics.Report(header.NameLine, NlMessages.StaleNames(hasStaleColumns, hasStaleRows));

        int rowCount = header.ConstraintCount + header.LogicalCount;
        return new NlNames(
            hasStaleColumns ? null : Fitting(Columns, header.VariableCount, header.DefinedCount, ".col")?[..header.VariableCount],
            hasStaleRows ? null : Fitting(Rows, rowCount, header.ObjectiveCount, ".row"));
    }

    // Either of the header's lengths will do as the limit, so that a writer which swaps the two keeps its names.
    private static bool IsStale(string[]? names, int longest, NlHeader header) =>
        names is [_, ..] && (longest == 0 || names.Max(name => name.Length) > Math.Max(header.LongestRowName, header.LongestColumnName));

    private static string[]? Fitting(string[]? names, int count, int surplus, string extension)
    {
        if (names is null || (names.Length >= count && names.Length <= count + surplus && names.Distinct().Count() == names.Length))
            return names;
        throw new FatalErrorException(NlMessages.NamesOfAnotherModel(extension, count));
    }
}
