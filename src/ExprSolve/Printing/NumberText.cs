using System.Globalization;

namespace ExprSolve.Printing;

/// <summary>Numbers in the language's spelling: <c>1.5e-7</c>, <c>inf</c>.</summary>
internal static class NumberText
{
    /// <param name="value">Any double but NaN.</param>
    /// <param name="format">By default, the shortest text that reads back as the same double.</param>
    public static string Of(double value, string format = "R")
    {
        if (double.IsInfinity(value))
            return value > 0 ? "inf" : "-inf";
        string text = value.ToString(format, CultureInfo.InvariantCulture);
        int mark = text.IndexOf('E');
        return mark < 0 ? text : $"{text[..mark]}e{(text[mark + 1] == '-' ? "-" : "")}{text[(mark + 2)..].TrimStart('0')}";
    }
}
