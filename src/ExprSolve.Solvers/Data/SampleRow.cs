using ExprSolve.Syntax;
using ExprSolve.Syntax.Units;

namespace ExprSolve.Solvers.Data;

/// <summary>A row from the start of a table, and what it looks like.</summary>
/// <param name="Cells">At least one has content.</param>
/// <param name="Line">The number of the row.</param>
/// <param name="FollowsGap">Whether the row above it is empty.</param>
/// <param name="IsComment">See <see cref="BodySniffer.IsComment"/>.</param>
internal sealed record SampleRow(string[] Cells, int Line, bool FollowsGap, bool IsComment)
{
    public int Filled { get; } = Cells.Count(cell => cell.Length > 0);

    public int Numbers { get; } = Cells.Count(cell => NumberCell.Of(cell).IsNumber);

    /// <summary>The number of cells up to the last that has content.</summary>
    public int Width { get; } = Array.FindLastIndex(Cells, cell => cell.Length > 0) + 1;

    /// <summary>What each cell shows about the numbers of its column.</summary>
    public required NumberMarks[] Marks { get; init; }

    /// <summary>Whether it is a line drawn with signs, such as "-----" or "#=====".</summary>
    public bool IsRule => Cells.All(cell => cell.Length == 0 || BodySniffer.IsRule(cell));

    public bool StartsWithNumber => NumberCell.Of(Cells[0]).IsNumber;

    public bool HoldsMissingValue => Cells.Any(IsMissingValue);

    // One word in every cell, such as "missing", names no columns either.
    public bool HoldsReadings => Cells.Any(IsReading) || (Filled > 1 && Cells.All(cell => cell == Cells[0]));

    public bool HoldsOnlyReadings => Cells.All(cell => cell.Length == 0 || IsReading(cell));

    public bool HoldsUnits => Numbers == 0 && !Cells.All(IsBlank) && Cells.All(cell => IsBlank(cell) || IsUnit(cell));

    public bool SharesCellWith(SampleRow other) => Cells.Zip(other.Cells).Any(pair => pair.First.Length > 0 && pair.First == pair.Second);

    /// <summary>Whether a cell is a number, a date or another reading, and not a label.</summary>
    public bool HoldsValueIn(int column) => column < Width && (NumberCell.Of(Cells[column]).IsNumber || IsReading(Cells[column]));

    /// <summary>Whether a cell is empty, or a dash such as stands for "no unit".</summary>
    public static bool IsBlank(string cell) => cell is "" or "-" or "--" or "–" or "—";

    /// <summary>Whether a cell may stand for a missing value. Some of these, such as "error" and "Nd", also name columns.</summary>
    public static bool MayBeMissingValue(string cell) => cell != "nA" && (IsMissingValue(cell)
        || cell.ToUpperInvariant() is "N.A." or "NIL" or "ND" or "N.D." or "N/D" or "BDL" or "LOD" or "MISSING" or "ERR" or "ERROR" or ".");

    private static bool IsMissingValue(string cell) =>
        cell.ToUpperInvariant() is "N/A" or "NA" or "NAN" or "NULL" or "NONE" or "INF" or "-INF" or "?" or "-" or ['#', ..];

    private static bool IsUnit(string cell) => cell is ['(', .. var inner, ')']
        ? !NumberCell.Of(inner).IsNumber && (IsBlank(inner) || !MayBeMissingValue(inner))
        : cell is ['[', .., ']'] || (!MayBeMissingValue(cell) && UnitGuesses.IsUnit(cell));

    // A value that is no plain number: 10%, <0.1, <LOD, $5, 3 kg, 5±1 or a date. "1/T" and "2θ" are headers.
    private static bool IsReading(string cell)
    {
        const string Numeric = "0123456789.,:/+-−–±%‰*() ";
        ReadOnlySpan<char> text = cell.AsSpan().TrimStart("<>≤≥=~≈$€£¥+-−(. ");
        if (text is not [>= '0' and <= '9', ..])
            return cell is ['<' or '>' or '≤' or '≥', .., not '>'];
        ReadOnlySpan<char> rest = text.TrimStart(Numeric);
        return rest.IsEmpty || DateText.Parse(cell) is not null
            || (!text[..^rest.Length].Contains('/') && UnitGuesses.IsUnit(rest.ToString()));
    }
}
