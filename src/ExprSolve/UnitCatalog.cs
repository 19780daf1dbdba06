using ExprSolve.Syntax.Units;

namespace ExprSolve;

/// <summary>The units of measure that a text can use. A unit is given as it is written between square brackets. Thread-safe.</summary>
public static class UnitCatalog
{
    /// <summary>The names for an editor to offer: every plain one, and the usual ones with a prefix. Other prefixes work too.</summary>
    public static IReadOnlyList<string> Names => field ??= [.. UnitTable.Names];

    /// <summary>The number in one unit that equals a number in another. <c>degC</c> and <c>degF</c> alone are temperatures.</summary>
    /// <exception cref="ArgumentException">A text is no unit, or the two differ in dimension.</exception>
    public static double Convert(double value, string from, string to)
    {
        Unit source = Read(from, nameof(from)), target = Read(to, nameof(to));
        return source.ObjectionTo(target) is { } objection
            ? throw new ArgumentException(objection, nameof(to))
            : new Conversion(source, target).Apply(value);
    }

    private static Unit Read(string text, string parameter)
    {
        ArgumentNullException.ThrowIfNull(text, parameter);
        return UnitReader.Read(text, out string? fault) ?? throw new ArgumentException(fault, parameter);
    }
}
