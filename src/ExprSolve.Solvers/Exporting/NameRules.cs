namespace ExprSolve.Solvers.Exporting;

/// <summary>The name and the namespace of an export are the only texts of the user's that stand outside a comment or a string.</summary>
internal static class NameRules
{
    /// <summary>With the longest suffix it stays within the 63 characters by which C99 tells names apart.</summary>
    public const int Longest = 40;

    // A class of one of these names would hide what the code needs, or what nearly every program beside it does.
    private static readonly string[] FrameworkNames =
    [
        "System", "Math", "ArgumentException", "ThreadStatic", "ThreadStaticAttribute",
        "Action", "Array", "Console", "Convert", "Double", "Enum", "Exception", "Object", "Random", "String", "Type",
    ];

    /// <summary>Why a text cannot name the code; null if it can.</summary>
    public static string? ObjectionToName(string name, ExportLanguage language)
    {
        if (!IsPlainWord(name))
            return ExportMessages.BadName(name);
        string className = ClassName(name);
        bool isTaken = FrameworkNames.Contains(className) || PublicNames.All.Any(word => MemberName(word) == className);
        return language == ExportLanguage.CSharp && isTaken ? ExportMessages.NameTaken(className) : null;
    }

    /// <summary>Why a text cannot be the namespace; null if it can.</summary>
    public static string? ObjectionToNamespace(string? name) =>
        name is null || Array.TrueForAll(name.Split('.'), IsPlainWord) ? null : ExportMessages.BadNamespace(name);

    /// <summary>Every keyword of C# is in lower case, so this is none.</summary>
    public static string ClassName(string name) => char.ToUpperInvariant(name[0]) + name[1..];

    /// <summary>How C# spells a word of ours.</summary>
    public static string MemberName(string word) => string.Concat(word.ToLowerInvariant().Split('_').Select(ClassName));

    private static bool IsPlainWord(string name) =>
        name.Length is > 0 and <= Longest && char.IsAsciiLetter(name[0]) && name.All(c => char.IsAsciiLetterOrDigit(c) || c == '_');
}
