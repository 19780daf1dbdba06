using System.Buffers;
using ExprSolve.Cli.Reports;
using ExprSolve.Syntax;
using ExprSolve.Syntax.Units;

namespace ExprSolve.Cli.Editing.Assistance;

/// <summary>Units for completion and hovers.</summary>
internal static class UnitHelp
{
    private const int Digits = 10;

    private static readonly SearchValues<char> NoPartOfUnit = SearchValues.Create("[],=\r\n");

    public static IReadOnlyList<Suggestion> Suggestions =>
        field ??= [.. UnitCatalog.Names.Distinct().Select(name => new Suggestion(name, SuggestionKind.Unit, Definition(name)))];

    /// <summary>Such as <c>1 bar = 100000 kg/(m*s^2)</c>; null for a text that is no unit.</summary>
    public static string? Definition(string text)
    {
        if (UnitReader.Read(text, out _) is not { Dimension.IsRational: true } unit)
            return null;
        int number = unit.HasOffset ? 0 : 1;
        string size = Words.Number(new Conversion(unit, null).Apply(number), Digits);
        return $"{Words.Whole(number)} {text.Trim()} = {size}{(unit.Dimension.IsNone ? "" : $" {unit.Dimension}")}";
    }

    /// <summary>Where the name starts that is being typed, if a statement so far ends inside the brackets of a unit; else null.</summary>
    public static int? StartOfName(ReadOnlySpan<char> statement)
    {
        int bracket = statement.LastIndexOfAny(NoPartOfUnit);
        if (bracket < 1 || statement[bracket] != '[' || statement[bracket..].Contains("..", StringComparison.Ordinal))
            return null;

        // A bracket that touches a declared name may hold a unit, but far more often holds its ranges.
        bool mayBeUnit = char.IsWhiteSpace(statement[bracket - 1]) || char.IsAsciiDigit(statement[bracket - 1]);
        if (!mayBeUnit || SyntaxTree.Parse($"{statement[..bracket]}[m]").Tokens[^1].Kind != SyntaxTokenKind.Unit)
            return null;
        int start = statement.Length;
        while (char.IsLetter(statement[start - 1]) || statement[start - 1] is '_' or '°' or '%')
            start--;
        return start;
    }
}
