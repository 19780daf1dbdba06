using ExprSolve.Graph;

namespace ExprSolve.Syntax;

/// <summary>The names of the language's functions.</summary>
internal static class BuiltIns
{
    public static IEnumerable<string> Names => Operations.Functions.Select(op => Operations.Of(op).Name).Append("log").Append("pow");

    /// <summary>The operation that a name calls, in any letter case.</summary>
    public static Op? Find(ReadOnlySpan<char> name)
    {
        if (name.Equals("log", StringComparison.OrdinalIgnoreCase))
            return Op.Ln;
        if (name.Equals("pow", StringComparison.OrdinalIgnoreCase))
            return Op.Power;
        for (Op op = Op.Sin; op < Op.Less; op++)
        {
            if (name.Equals(Operations.Of(op).Name, StringComparison.OrdinalIgnoreCase))
                return op;
        }

        return null;
    }

    /// <summary>Whether a function takes any number of arguments from two up.</summary>
    public static bool IsVariadic(Op op) => op is Op.Min or Op.Max or Op.Hypot;

    /// <summary>The advice for a name from another language, such as <c>np.sqrt</c>; null if it does not look like one.</summary>
    public static string? WithoutPrefix(string prefix, string member, bool isCall)
    {
        string lower = member.ToLowerInvariant();
        bool isLibrary = prefix.ToLowerInvariant().Split('.')[0]
            is "np" or "numpy" or "math" or "mathf" or "cmath" or "scipy" or "sp" or "sympy" or "mpmath" or "jnp" or "torch" or "casadi";
        string? meant = isCall
            ? Find(member) is not null ? $"{lower}(…)" : lower is "sum" or "prod" ? $"{lower}(i in 1..n, …)" : InsteadOf(member)
            : lower switch { "pi" or "inf" => lower, "e" when isLibrary => "exp(1)", "tau" when isLibrary => "2*pi", _ => null };
        return meant is not null ? $"Functions and constants have no prefix. Drop '{prefix}.' and write {meant}."
            : isLibrary ? $"Names have no prefix, and '{member}' is not built in. Drop '{prefix}.' and define it with let."
            : null;
    }

    /// <summary>How to write a function that other languages have under a name, or null.</summary>
    public static string? InsteadOf(string name) => name.ToLowerInvariant() switch
    {
        ['a', 'r', .. string rest] when Find("a" + rest) is not null => "a" + rest,
        ['a', 'r', 'c', .. string rest] when Find("a" + rest) is not null => "a" + rest,
        "tg" => "tan",
        "cot" or "cotan" or "ctg" => "1/tan(x)",
        "sec" => "1/cos(x)",
        "csc" or "cosec" => "1/sin(x)",
        "lg" => "log10",
        "sqr" => "sqrt(x) or x^2",
        "sgn" => "sign",
        "power" => "pow",
        "fabs" or "absolute" => "abs",
        "minimum" or "fmin" => "min",
        "maximum" or "fmax" => "max",
        "ceiling" => "ceil",
        "round" => "floor(x + 0.5)",
        "e" => "exp",
        _ => null,
    };
}
