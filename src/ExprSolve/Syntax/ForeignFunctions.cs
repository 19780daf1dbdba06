using System.Text;

namespace ExprSolve.Syntax;

/// <summary>
/// The functions that other languages have and this one lacks. A built-in function is found before this is asked, so a row has no
/// effect once its function exists.
/// </summary>
internal static class ForeignFunctions
{
    /// <summary>Whether other languages have a function of this name that can be written here.</summary>
    public static bool CanBeWritten(string name) => Renamed(name) is not null || Formulas(name, "x", "x").Length > 0;

    /// <summary>The built-in function that has another name elsewhere, or null.</summary>
    public static string? Renamed(string name) => name.ToLowerInvariant() switch
    {
        ['a', 'r', .. string rest] when BuiltIns.Find("a" + rest) is not null => "a" + rest,
        ['a', 'r', 'c', .. string rest] when BuiltIns.Find("a" + rest) is not null => "a" + rest,
        "tg" => "tan",
        "lg" => "log10",
        "sgn" => "sign",
        "power" => "pow",
        "fabs" or "absolute" => "abs",
        "minimum" or "fmin" => "min",
        "maximum" or "fmax" => "max",
        "ceiling" => "ceil",
        "e" => "exp",
        "real" or "creal" => "re",
        "imag" or "cimag" or "imaginary" => "im",
        "angle" or "phase" or "carg" => "arg",
        "conjugate" => "conj",
        "average" or "avg" => "mean",
        "length" or "len" or "numel" => "count",
        "cotan" or "ctg" => "cot",
        "cosec" => "csc",
        "sigmoid" or "expit" => "logistic",
        "tgamma" => "gamma",
        "gammaln" or "loggamma" => "lgamma",
        "psi" => "digamma",
        "fact" => "factorial",
        "ndtr" or "pnorm" or "normsdist" => "normcdf",
        "ndtri" or "qnorm" or "normsinv" or "probit" => "norminv",
        "dnorm" => "normpdf",
        "jv" or "jn" => "besselj",
        "yv" or "yn" => "bessely",
        "iv" => "besseli",
        "kv" or "kn" => "besselk",
        "productlog" => "lambertw",
        "elliptick" => "ellipk",
        "elliptice" => "ellipe",
        "voigt_profile" => "voigt",
        _ => null,
    };

    /// <summary>The ways to write a function of one argument with built-in ones: two where languages disagree, and often none.</summary>
    /// <param name="name">The function.</param>
    /// <param name="argument">The argument as it was typed.</param>
    /// <param name="factor">The same, in brackets if an operator could split it.</param>
    public static string[] Formulas(string name, string argument, string factor) => name.ToLowerInvariant() switch
    {
        "radians" or "deg2rad" => [$"({factor}*pi/180)"],
        "degrees" or "rad2deg" => [$"({factor}*180/pi)"],
        "coth" => [$"(1/tanh({argument}))"],
        "sech" => [$"(1/cosh({argument}))"],
        "csch" or "cosech" => [$"(1/sinh({argument}))"],
        "asec" or "arcsec" => [$"acos(1/{factor})"],
        "acsc" or "arccsc" => [$"asin(1/{factor})"],
        "acoth" or "arcoth" => [$"atanh(1/{factor})"],
        "sqr" => [$"sqrt({argument})", $"({factor}^2)"],
        "fix" or "trunc" => [$"(sign({argument})*floor(abs({argument})))"],
        "int" => [$"(sign({argument})*floor(abs({argument})))", $"floor({argument})"],
        "square" => [$"({factor}^2)"],
        "exp2" => [$"(2^{factor})"],
        "exp10" => [$"(10^{factor})"],
        ['l', 'o', 'g', >= '3' and <= '9' and char radix] => [$"(ln({argument})/ln({radix}))"],
        ['j' or 'y' or 'i' or 'k', '0' or '1'] and string lower => [$"bessel{lower[0]}({lower[1]}, {argument})"],
        ['b', 'e', 's', 's', 'e', 'l', 'j' or 'y' or 'i' or 'k', '0' or '1'] and string lower =>
            [$"{lower[..^1]}({lower[^1]}, {argument})"],
        "trigamma" => [$"polygamma(1, {argument})"],
        "erfcinv" => [$"(-norminv({factor}/2)/sqrt(2))"],
        "logit" => [$"ln({factor}/(1 - {factor}))"],
        _ => [],
    };

    /// <summary>The density, distribution or quantile of any normal distribution, through the standard one.</summary>
    public static string Normal(string name, Passage x, Passage mean, Passage deviation)
    {
        string standardised = $"({x.Text} - {mean.AsFactor})/{deviation.AsFactor}";
        return name.ToLowerInvariant() switch
        {
            "normpdf" => $"(normpdf({standardised})/{deviation.AsFactor})",
            "normcdf" => $"normcdf({standardised})",
            _ => $"({mean.Text} + {deviation.AsFactor}*norminv({x.Text}))",
        };
    }

    /// <summary>The way to write a function of two arguments with built-in ones, or null.</summary>
    public static string? Formula(string name, Passage first, Passage second) => name.ToLowerInvariant() switch
    {
        "rem" or "fmod" => $"(sign({first.Text})*mod(abs({first.Text}), abs({second.Text})))",
        "atan2d" => $"(atan2({first.Text}, {second.Text})*180/pi)",
        "copysign" => $"(if {second.AsFactor} < 0 then -abs({first.Text}) else abs({first.Text}))",
        _ => null,
    };

    /// <summary>
    /// For a well-known function that no short formula gives: what to do instead, which may be empty. Null for any other name.
    /// </summary>
    public static string? Workaround(string name) => Stem(name) switch
    {
        "date" or "datetime" => Workarounds.Date,
        "inv" or "pinv" or "linsolve" => "To solve A @ x = b, declare x and write that equation.",
        "zeros" or "ones" or "linspace" or "arange" or "eye" => "Define the array by its indices, as in param t[i in 1..n] = i/n.",
        "if" or "iif" or "ifelse" => "Write: if condition then a else b.",
        "sinhc" => "Away from 0 it is sinh(x)/x.",
        "der" or "diff" or "deriv" or "derivative" or "dt" or "dx" => Workarounds.Derivative,
        "integral" or "integrate" or "quad" => "Write an integral as integral(t in a..b, expression).",
        "interp" or "spline" or "pchip" or "lookup" => "For a table, write interp(x, xs, ys) or spline(x, xs, ys).",
        "airy" or "erfi" or "expint" or "sinc" or "acot" => "",
        _ => null,
    };

    // Without its digits, so that interp1 and interp2 are known too.
    private static string Stem(string name)
    {
        var stem = new StringBuilder();
        foreach (char c in name.Where(c => !char.IsAsciiDigit(c)))
            stem.Append(char.ToLowerInvariant(c));
        return stem.ToString();
    }
}
