namespace ExprSolve.Solvers.Exporting;

/// <summary>The name of an export is the only text of the user's that stands in the code outside a comment or a string.</summary>
internal static class NameRules
{
    /// <summary>With the longest suffix it stays within the 63 characters by which C99 tells names apart.</summary>
    public const int Longest = 40;

    /// <summary>Why a text cannot name the code; null if it can.</summary>
    public static string? Objection(string name) =>
        name.Length is > 0 and <= Longest && char.IsAsciiLetter(name[0]) && name.All(c => char.IsAsciiLetterOrDigit(c) || c == '_')
            ? null
            : ExportMessages.BadName(name);
}

/// <summary>The name of an export cannot be used.</summary>
internal sealed class ExportNameException(string message) : ArgumentException(message);
