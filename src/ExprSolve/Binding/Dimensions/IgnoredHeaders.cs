using ExprSolve.Binding.Resolving;
using ExprSolve.Syntax;
using ExprSolve.Syntax.Units;

namespace ExprSolve.Binding.Dimensions;

/// <summary>In a model with no unit, a header gives none. This warns where that is likely to change the answer.</summary>
internal static class IgnoredHeaders
{
    public static void Report(ResolvedSyntax resolved, DiagnosticBag diagnostics)
    {
        CompactSyntax syntax = resolved.Syntax;
        List<HeadedColumn> columns = ColumnsWithUnits(resolved);
        foreach (HeadedColumn column in columns)
        {
            // Such a model has units only in its libraries, which take SI.
            if (syntax.Units is { Count: > 0 } && UnitReader.Read(column.Unit, out _) is { } unit && !new Conversion(unit, null).IsIdentity)
                diagnostics.Report(column.Use, DimensionMessages.HeaderBesideLibrary(column.Header));
            else if (columns.Find(other => other.Use.Start < column.Use.Start && Disagree(other, column)) is { } other)
                diagnostics.Report(column.Use, DimensionMessages.HeadersDisagree(other.Header, column.Header));
        }
    }

    // Other columns in two units may well be converted by hand.
    private static bool Disagree(HeadedColumn first, HeadedColumn second) =>
        first.Unit != second.Unit
        && (second.IsDeviation || Headers.WithoutUnit(first.Header) == Headers.WithoutUnit(second.Header))
        && !second.IsScaled && !first.IsScaled
        && UnitReader.Read(first.Unit, out _) is { } one && UnitReader.Read(second.Unit, out _) is { } other
        && one.Dimension.IsSameAs(other.Dimension) && !new Conversion(one, other, second.IsDeviation).IsIdentity;

    // Each at its first use.
    private static List<HeadedColumn> ColumnsWithUnits(ResolvedSyntax resolved)
    {
        CompactSyntax syntax = resolved.Syntax;
        var columns = new List<HeadedColumn>();
        var seen = new HashSet<long>();
        for (int address = 0; address < syntax.Count; address++)
        {
            if (ColumnUnits.CellAt(syntax, address) is not { } cell || !seen.Add((long)cell.Target << 32 | (uint)cell.Column))
                continue;
            Table table = resolved.Tables[cell.Target];
            if (Headers.UnitOf(table, cell.Column) is not { Length: > 0 } unit)
                continue;
            bool isScaled = syntax[address + 1].Code is Code.Integer or Code.Exact or Code.Rounded;
            bool isDeviation = syntax[address + 1] is { Code: Code.Uncertainty, Argument: 0 };
            columns.Add(new HeadedColumn(table.Headers[cell.Column], unit, syntax[address].Span, isDeviation, isScaled));
        }

        return columns;
    }

    // A scaled one has a number after it, as in d.x*25.4.
    private sealed record HeadedColumn(string Header, string Unit, TextSpan Use, bool IsDeviation, bool IsScaled);
}
