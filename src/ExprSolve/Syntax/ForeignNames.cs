namespace ExprSolve.Syntax;

/// <summary>A name such as <c>np.sqrt</c>.</summary>
/// <param name="Prefix">What stands before its last point.</param>
/// <param name="Member">What stands after it.</param>
/// <param name="Meant">What this language has in its place, if anything, for a person to read.</param>
/// <param name="Replacement">The text that can take the name's place as it is, if there is one.</param>
internal sealed record ForeignName(string Prefix, string Member, string? Meant, string? Replacement);

/// <summary>Knows the words of other languages that people bring along, and what stands for each here.</summary>
internal static class ForeignNames
{
    private static readonly string[] StatementWords = ["var", "param", "let", "data", "for"];

    /// <summary>The word that starts a statement and that another word was probably meant for, or null.</summary>
    public static string? StatementFor(string word) => word.ToLowerInvariant() switch
    {
        "variable" or "variables" or "unknown" or "unknowns" or "real" or "double" or "float" => "var",
        "parameter" or "parameters" or "const" or "constant" => "param",
        "function" or "func" or "def" or "define" => "let",
        string lower => word.Length >= 3 && BuiltIns.FindElementary(word) is null ? Spelling.Nearest(lower, StatementWords) : null,
    };

    /// <summary>The word for an objective that is spelled so elsewhere, or null.</summary>
    public static string? ObjectiveFor(string word) => word.ToLowerInvariant() switch
    {
        "min" or "minimise" or "minimize" => "minimize",
        "max" or "maximise" or "maximize" => "maximize",
        _ => null,
    };

    /// <summary>Whether a text begins with the words that lead from an objective to its constraints elsewhere.</summary>
    public static bool StartsConstraints(ReadOnlySpan<char> text) =>
        text.StartsWith("subject to") || text.StartsWith("such that") || text.StartsWith("s.t.");

    /// <summary>The operator that other languages write with these signs, or null.</summary>
    public static string? OperatorFor(string signs) => signs switch
    {
        "=<" => "<=",
        "=>" => ">=",
        "<>" or "~=" or "/=" => "!=",
        ":=" or "===" => "=",
        ".*" => "*",
        "./" => "/",
        ".^" or "^^" => "^",
        _ => null,
    };

    /// <summary>Reads <c>prefix.member</c> as a name from a library of another language; null if it does not look like one.</summary>
    public static ForeignName? Prefixed(string prefix, string member, bool isCall)
    {
        bool isLibrary = prefix.ToLowerInvariant().Split('.')[0]
            is "np" or "numpy" or "math" or "mathf" or "cmath" or "scipy" or "sp" or "sympy" or "mpmath" or "jnp" or "torch" or "casadi";
        string? replacement = isCall ? BuiltInFor(member) : ConstantFor(member, isLibrary);
        string? meant = isCall ? CallFor(member) : replacement;
        return meant is not null || isLibrary ? new ForeignName(prefix, member, meant, replacement) : null;
    }

    private static string? BuiltInFor(string member) =>
        BuiltIns.Contains(member) ? member.ToLowerInvariant() : ForeignFunctions.Renamed(member);

    private static string? CallFor(string member) => member.ToLowerInvariant() switch
    {
        _ when BuiltInFor(member) is { } builtIn => $"{builtIn}(…)",
        ("sum" or "prod") and string lower => $"{lower}(i in 1..n, …)",
        _ => ForeignFunctions.Formulas(member, "x", "x").FirstOrDefault(),
    };

    private static string? ConstantFor(string member, bool isLibrary) => member.ToLowerInvariant() switch
    {
        "pi" => "pi",
        "inf" => "inf",
        "e" when isLibrary => "exp(1)",
        "tau" when isLibrary => "(2*pi)",
        _ => null,
    };
}
