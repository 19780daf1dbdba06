using static System.FormattableString;
using static ExprSolve.DiagnosticCode;

namespace ExprSolve.Syntax;

/// <summary>The wording of every diagnostic about <c>±</c>.</summary>
internal static class UncertaintyMessages
{
    public const string Usage =
        "An uncertainty ends a param or a reading, as in 'param L = 2 ± 0.1' and 'y ~ a*t ± 0.1'. "
        + "For both signs, solve for each, or square both sides.";

    public static DiagnosticMessage Misplaced => new(MisplacedUncertainty, $"'±' cannot stand here. {Usage}");

    public static DiagnosticMessage InList =>
        new(MisplacedUncertainty, "The uncertainties of a list follow the whole list, as in: param m = [1, 2] ± [0.1, 0.2].");

    public static DiagnosticMessage OnSomeReadings(string lineWithOne) => new(BadUncertainty,
        $"This reading has no uncertainty, and that on {lineWithOne} has one. End every '~' relation with '±', or none.");

    public static DiagnosticMessage OfReadingVaries => new(BadUncertainty,
        "An uncertainty cannot depend on an unknown, since the fit would enlarge it. For a share of the reading, write as in '± 2 [%]'.");

    public static DiagnosticMessage PercentOfNoReading => new(BadUncertainty,
        "Both sides of '~' hold unknowns, so neither is a reading to take a percentage of. Write it out, as in '± 0.02*y[i]'.");

    public static DiagnosticMessage InEquation(Passage name) => new DiagnosticMessage(MisplacedUncertainty,
            $"An equation has no uncertainty. For a measured value, write 'param' before '{name}'. For both signs, solve for each.")
        .Offering(name.Becomes($"param {name.Text}"));

    public static DiagnosticMessage BarePercent(Passage sign) =>
        new DiagnosticMessage(StrayCharacter, "A relative uncertainty has its '%' in brackets, as in '± 2 [%]'.")
            .Offering(sign.Becomes("[%]"));

    public static DiagnosticMessage OfReadingNotPositive(double value, IReadOnlyList<string> indexValues, int position)
    {
        string element = position > 0 ? Invariant($" at element {position + 1}") : "";
        string pass = indexValues.Count > 0 ? $" for {string.Join(", ", indexValues)}" : "";
        return new(BadUncertainty,
            $"The uncertainty of a reading must be finite and above zero, and this is {Shown(value)}{element}{pass}. "
            + "For an exact value, write an equation.");
    }

    public static DiagnosticMessage OfParameterComplex(string name) =>
        new(BadUncertainty, $"The uncertainty of '{name}' is complex. Give one real number, which holds for each part.");

    public static DiagnosticMessage OfParameterNegative(string name, double value) => new(BadUncertainty,
        $"The uncertainty of '{name}' is {Shown(value)}. It is a standard deviation, so it must be finite and not negative.");

    public static DiagnosticMessage WrongLength(string owner, int values, int uncertainties) => new(BadUncertainty,
        $"{owner} has {Spelling.Counted(values, "value")} and {Spelling.Counted(uncertainties, "uncertainty", "uncertainties")}. "
        + "Give one for each value in the same shape, or one number for all.");

    public static DiagnosticMessage OfStructural(string name, bool isWhole) => new(BadUncertainty,
        $"'{name}' {(isWhole ? "sets a size or an index" : "decides an 'if', a table, a der or a function's order as the model is read")}, "
        + "so it cannot be uncertain. Remove the '±'.");

    public static DiagnosticMessage FreedWeight => new(NoSuchParameter,
        "The uncertainty of this reading follows a freed param, so the fit would enlarge it. Give the uncertainty a param of its own.");

    public static DiagnosticMessage FollowsFreed(string name) => new(NoSuchParameter,
        $"'{name}' is defined from a freed param, and would lose its own uncertainty. Add that as a param such as 'offset = 0 ± 0.1'.");

    private static string Shown(double value) => double.IsNaN(value) ? "undefined" : Invariant($"{value:G6}");
}
