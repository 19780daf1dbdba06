using ExprSolve.Binding;
using ExprSolve.Syntax.Units;

namespace ExprSolve.Cli.Reports;

/// <summary>Units as reports write them. Every value is in its name's unit already, so nothing here converts.</summary>
internal static class UnitWords
{
    /// <summary>What follows a number: a space and the unit, or nothing.</summary>
    public static string After(string? unit) => unit is null or "-" ? "" : " " + unit;

    /// <summary>Such as <c>T [degC]</c>, which is also how a table names a column's unit.</summary>
    public static string Heading(string name, string? unit) => unit is null ? name : $"{name} [{unit}]";

    /// <summary>The heading of a name, or of a sweep's <c>u(T)</c> or <c>d(T)/d(flow)</c>.</summary>
    public static string Heading(this BoundModel model, string name) => Heading(name, model.UnitText(name));

    /// <summary>What follows a value of a name.</summary>
    public static string Suffix(this BoundModel model, string name) => After(model.UnitOf(name)?.Text);

    /// <summary>What follows a spread of a name, which for degC is in K.</summary>
    public static string SpreadSuffix(this BoundModel model, string name) => After(model.UnitOf(name)?.AsDifference.Text);

    /// <summary>The unit of a row's value: the difference of a relation's sides, or an expression or an objective itself.</summary>
    public static Unit? UnitOfResidual(this BoundModel model, int row) => model.Relations[row] switch
    {
        { Kind: RelationKind.Fit } when model.HasUncertainReadings => null,
        { Kind: RelationKind.Objective } or { IsExpression: true } => model.UnitOfRow(row),
        _ => model.UnitOfRow(row)?.AsDifference,
    };

    /// <summary>The unit of a derivative of one value by another.</summary>
    public static string? Slope(Unit? above, Unit? below) => Unit.Quotient(above?.AsDifference.Text, below?.AsDifference.Text);

    /// <summary>A note on the values in degC or degF that no temperature can have; null if there are none.</summary>
    public static string? BelowAbsoluteZero(this BoundModel model, IReadOnlyList<string> names, Func<int, double> valueAt)
    {
        if (model.Units is null)
            return null;
        bool IsBelow(int k) => model.UnitOf(names[k]) is { HasOffset: true } unit && valueAt(k) < -unit.Zero.Value;
        string[] below = [.. Enumerable.Range(0, names.Count).Where(IsBelow).Select(k => names[k])];
        return below.Length == 0
            ? null
            : $"The value of {Words.List(below)} is below absolute zero. Look for a wrong sign or unit, or give a bound such as 0 [K].";
    }

    /// <summary>Writes <c>units</c>, with those of some names that have one. A model with no unit has no such field.</summary>
    public static JsonWriter Units(this JsonWriter json, BoundModel model, IEnumerable<string> names)
    {
        if (model.Units is null)
            return json;
        json.Object("units");
        foreach (string name in names.Distinct())
        {
            if (model.UnitText(name) is { } unit)
                json.Text(name, unit);
        }

        return json.End();
    }

    /// <summary>Writes <c>unit</c>, if there is one.</summary>
    public static JsonWriter UnitField(this JsonWriter json, string? unit) => unit is null ? json : json.Text("unit", unit);

    private static string? UnitText(this BoundModel model, string name)
    {
        if (model.Units is null)
            return null;
        if (name is ['u', '(', .. var uncertain, ')'])
            return model.UnitOf(uncertain)?.AsDifference.Text;
        return name is ['d', '(', .. var inner, ')'] && inner.Split(")/d(") is [string above, string below]
            ? Slope(model.UnitOf(above), model.UnitOf(below))
            : model.UnitOf(name)?.Text;
    }
}
