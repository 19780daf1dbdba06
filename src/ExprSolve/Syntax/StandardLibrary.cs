namespace ExprSolve.Syntax;

/// <summary>The files of the folder Standard, which are resources of this assembly under names such as <c>std/constants</c>.</summary>
internal static class StandardLibrary
{
    private const string Prefix = "std/";

    public static IEnumerable<string> Names =>
        typeof(StandardLibrary).Assembly.GetManifestResourceNames().Where(Covers).Order(StringComparer.Ordinal);

    /// <summary>Whether a path as it was typed means a library, be there one of that name or not.</summary>
    public static bool Covers(string path) => path.StartsWith(Prefix, StringComparison.Ordinal);

    /// <summary>Whether a name that a library declares is only for its own formulas, as its opening comment says.</summary>
    public static bool IsPrivate(string name) =>
        name.StartsWith("if97_", StringComparison.Ordinal) || name.Contains("nasa", StringComparison.Ordinal);

    /// <summary>What to do about a function that is not defined, and is named as those of a library are; null for any other.</summary>
    public static string? AdviceOn(string function)
    {
        if (function is "water_rho" or "water_density")
            return "With include \"std/water\", the density is 1/water_v(P, T).";
        if (function is "water_mu" or "water_viscosity" or "water_k" or "water_conductivity")
            return "std/water has no transport properties. Use a table, with interp.";
        string? library = function.Contains('_') && !IsPrivate(function)
            ? Names.FirstOrDefault(name => Read(name)!.Contains($"\nlet {function}(", StringComparison.Ordinal))
            : null;
        return library is null ? null : $"For that of the library, write: include \"{library}\".";
    }

    /// <summary>The text of a library, or null.</summary>
    public static string? Read(string name)
    {
        if (typeof(StandardLibrary).Assembly.GetManifestResourceStream(name) is not { } stream)
            return null;
        using var reader = new StreamReader(stream);
        return reader.ReadToEnd();
    }
}
