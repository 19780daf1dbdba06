namespace ExprSolve.Syntax;

/// <summary>
/// What to write for an idea that the language has no form for. Every message about one of them ends with its sentence from here, so
/// giving the idea a form changes one line.
/// </summary>
internal static class Workarounds
{
    public const string Date = "Write a date as date(\"2021-07-03\"), which is a number of days.";

    public const string Complex = "For complex numbers, add 'let j = complex(0, 1)', and write 3 + 4j.";

    public const string Derivative =
        "The derivative of a formula is der(formula, x). That of an unknown is a difference on a grid, or 0 at a steady state.";

    public const string Unit = "A unit goes in square brackets, as in 9.81 [m/s^2].";
}
