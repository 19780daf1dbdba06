using System.Globalization;
using ExprSolve.Binding;
using ExprSolve.Binding.Dimensions;
using ExprSolve.Cli.Hosting;
using ExprSolve.Syntax.Units;

namespace ExprSolve.Cli.Commands;

/// <summary>A value on the command line: a number, or an expression of constants such as <c>pi/4</c> or <c>2 [in]</c>.</summary>
/// <param name="Number">Its number.</param>
/// <param name="Unit">Null if it has none, and so is in the unit of the name that it is for.</param>
internal sealed record GivenValue(double Number, Unit? Unit = null)
{
    /// <summary>Its text, unless that is one number.</summary>
    private string? Expression { get; init; }

    /// <summary>Null if the text is no value.</summary>
    public static GivenValue? Read(string text)
    {
        if (double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number))
            return double.IsNaN(number) ? null : new GivenValue(number);
        bool isValue = Formula.TryParse(text, out Formula? formula, out _) && formula.Variables.Count == 0 && DoubtOf(formula) is null;
        return isValue ? Of(formula!, text) : null;
    }

    /// <summary>What is wrong with the units of a text that is no value; null if that is not the reason.</summary>
    public static string? FaultOfUnit(string text) =>
        Formula.TryParse(text, out Formula? formula, out IReadOnlyList<Diagnostic> faults) ? DoubtOf(formula)
        : text.Contains('[') ? faults[0].Message
        : null;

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
        if (shared is null && model.UnitOf(name) is { IsScaledNumber: true } && Array.Exists(values, value => value?.IsBare() == false))
            shared = UnitReader.Known("-");
        return Array.ConvertAll(values, value =>
            value is null ? (double?)null : (value with { Unit = value.Unit ?? shared }).For(option, name, model));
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
        if (unit.HasOffset && own is { HasOffset: false } && TemperatureLevels.NamesDifference(name))
        {
            throw new UsageException(
                $"{asker}: '{name}' is named like a difference, but {unit} alone is a temperature, which is counted from absolute zero.",
                "Give it in K, delta_degC or delta_degF.");
        }

        return new Conversion(unit, own, isDifference: NameTable.PartOf(name) == 1);
    }

    /// <summary>The number in the unit of a name. A name that the model lacks is left for its own error.</summary>
    /// <exception cref="UsageException">The unit does not suit the name.</exception>
    public double For(ToolOption option, string name, BoundModel model)
    {
        if (Unit is null)
            return model.UnitOf(name) is { IsScaledNumber: true } own && !IsBare() ? new Conversion(null, own).Apply(Number) : Number;
        bool isKnown = model.UnknownNames.TryGetTargets(name, out _, out _) || model.ParameterNames.TryGetTargets(name, out _, out _);
        return isKnown ? ConversionFor(Unit, $"{option.Name} {name}", name, model).Apply(Number) : Number;
    }

    private static GivenValue? Of(Formula formula, string text)
    {
        double number = formula.Evaluate();
        Unit? unit = formula.Bound.UnitOfRow(0) ?? (formula.Bound.Units is null ? null : UnitReader.Known("-"));
        return double.IsNaN(number) ? null : new GivenValue(number, unit) { Expression = text };
    }

    // A file shows such a warning beside its answer. A value on the command line is short, and is sooner written again.
    private static string? DoubtOf(Formula formula) =>
        formula.Warnings.FirstOrDefault(warning => warning.Code is "NLE940" or "NLE941" or "NLE942")?.Message;

    // Whether a param in degrees would read it as degrees, as it does 90/2 and not pi/4 or atan(1). Only the binder knows that rule.
    private bool IsBare() =>
        Expression is null || !Formula.TryParse($"param given [deg] = {Expression}\ngiven", out Formula? inDegrees, out _)
        || inDegrees.Evaluate() == Number;
}
