using System.Globalization;
using ExprSolve.Binding;
using ExprSolve.Cli.Hosting;
using ExprSolve.Syntax.Units;

namespace ExprSolve.Cli.Commands;

/// <summary>A value on the command line: a number, or an expression of constants such as <c>pi/4</c> or <c>2 [in]</c>.</summary>
/// <param name="Number">Its number.</param>
/// <param name="Unit">Null if it has none, and so is in the unit of the name that it is for.</param>
internal sealed record GivenValue(double Number, Unit? Unit = null)
{
    /// <summary>Whether it has π or °, which make it radians also for a name in degrees.</summary>
    public bool IsAngle { get; private init; }

    /// <summary>Null if the text is no value.</summary>
    public static GivenValue? Read(string text)
    {
        if (double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number))
            return double.IsNaN(number) ? null : new GivenValue(number);
        return Formula.TryParse(text, out Formula? formula, out _) && formula.Variables.Count == 0 ? Of(formula, text) : null;
    }

    /// <summary>What is wrong with the units of a text that is no value; null if that is not the reason.</summary>
    public static string? FaultOfUnit(string text) =>
        text.Contains('[') && !Formula.TryParse(text, out _, out IReadOnlyList<Diagnostic> faults) ? faults[0].Message : null;

    /// <summary>
    /// The ends of a range or the items of a list, in the unit of a name; null for one that is no value. A unit on one of them holds for
    /// the bare ones too, so that <c>1:3 [in]</c> has two ends in inches.
    /// </summary>
    /// <exception cref="UsageException">A unit does not suit the name.</exception>
    public static double?[] ReadAll(string[] texts, ToolOption option, string name, BoundModel model)
    {
        GivenValue?[] values = Array.ConvertAll(texts, Read);
        if (texts.Where((_, k) => values[k] is null).Select(FaultOfUnit).FirstOrDefault(fault => fault is not null) is { } fault)
            throw new UsageException($"{option.Name} {name}: {fault}");
        Unit? shared = Array.FindLast(values, value => value?.Unit is not null)?.Unit;
        bool isAngle = Array.Exists(values, value => value is { IsAngle: true });
        return Array.ConvertAll(values, value =>
            value is null ? (double?)null : (value with { Unit = value.Unit ?? shared, IsAngle = isAngle }).For(option, name, model));
    }

    /// <summary>What takes numbers in a unit to that of a name.</summary>
    /// <param name="unit">Their unit.</param>
    /// <param name="asker">What to put before an error, such as "--set D".</param>
    /// <param name="name">The name.</param>
    /// <param name="model">Its model.</param>
    /// <exception cref="UsageException">The unit does not suit the name.</exception>
    public static Conversion ConversionFor(Unit unit, string asker, string name, BoundModel model)
    {
        Unit? own = model.UnitOf(name);
        if (own is null && !unit.Dimension.IsNone)
            throw new UsageException($"{asker}: '{name}' has no unit, and is given one in {unit}.", "Declare one, or give a number.");
        if (own is not null && unit.ObjectionTo(own) is { } objection)
            throw new UsageException($"{asker}: {objection}");
        return new Conversion(unit, own, isDifference: NameTable.PartOf(name) == 1);
    }

    /// <summary>The number in the unit of a name. A name that the model lacks is left for its own error.</summary>
    /// <exception cref="UsageException">The unit does not suit the name.</exception>
    public double For(ToolOption option, string name, BoundModel model)
    {
        if (Unit is null)
            return IsAngle && model.UnitOf(name) is { Dimension.IsNone: true } angle ? new Conversion(null, angle).Apply(Number) : Number;
        bool isKnown = model.UnknownNames.TryGetTargets(name, out _, out _) || model.ParameterNames.TryGetTargets(name, out _, out _);
        return isKnown ? ConversionFor(Unit, $"{option.Name} {name}", name, model).Apply(Number) : Number;
    }

    private static GivenValue? Of(Formula formula, string text)
    {
        double number = formula.Evaluate();
        Unit? unit = formula.Bound.UnitOfRow(0) ?? (formula.Bound.Units is null ? null : UnitReader.Known("-"));
        bool isAngle = text.Contains("pi", StringComparison.Ordinal) || text.AsSpan().ContainsAny('π', '°');
        return double.IsNaN(number) ? null : new GivenValue(number, unit) { IsAngle = isAngle };
    }
}
