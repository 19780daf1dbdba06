using ExprSolve.Syntax;
using ExprSolve.Syntax.Units;
using static ExprSolve.DiagnosticCode;

namespace ExprSolve.Binding.Dimensions;

/// <summary>The wording of the diagnostics that the check of units gives.</summary>
internal static class DimensionMessages
{
    private const string Differences = "For a difference, write K, delta_degC or delta_degF.";
    private const string HeadersNeedUnits = "Headers give units only if the model's text has one, so declare the unit of an unknown.";
    private const string CheckTheFactors = "Look for a missing factor or a wrong unit.";
    private const string CheckTheOrder = "Check the order of its arguments, and their units.";

    public static DiagnosticMessage TooEntangled => new(UnitNeeded,
        "Too many unknowns here have a dimension that only all the relations together can tell. Declare the units of some.");

    public static DiagnosticMessage Clash(Demand demand, ClashPart left, ClashPart right) =>
        demand >= Demand.Argument ? NeedsPureNumber(demand, left, right.Text) : Unlike(demand, left, right);

    public static DiagnosticMessage WithChain(DiagnosticMessage clash, List<string> links) =>
        links.Count == 0 ? clash : clash with { Text = $"{clash.Text} Here {string.Join("; ", links)}." };

    public static string Link(ClashPart name, string line) => $"{Has(name)} by {line}";

    public static string InCall(Passage call, string line) => $"the call is {call}, on {line}";

    public static DiagnosticMessage BareLet(Passage number, Unit unit) => new DiagnosticMessage(UnitNeeded,
            $"The unit of a let only says how to show it, so it is unclear whether {number} is in {unit} already. Give it a unit.")
        .Offering(WithUnit(number, unit.Text), WithUnit(number, unit.Has(UnitTraits.Degrees) ? "rad" : "-"));

    public static DiagnosticMessage UnitOfBounds(Passage bound) =>
        new(UnitNeeded, $"A unit after the bounds is for bare numbers, and '{bound}' is none. Give each number its own unit.");

    public static DiagnosticMessage DividedByDegree(Passage value, Passage degree, Unit scale)
    {
        string size = $"1 [{scale.AsDifference}]";
        bool isName = Scanner.IsName(value.Text);
        return new DiagnosticMessage(UnitNeeded,
                $"{degree} is a temperature, which is counted from absolute zero, and not the size of a degree. For the number of " +
                $"degrees on that scale, write ({(isName ? value : "T")} - 0 [{scale}])/{size}. For a difference, divide by {size}.")
            .Offering(isName && !degree.Source.Text.AsSpan(value.Span.End..degree.Span.Start).Contains('(')
                ? value.Through(degree).Becomes($"({value.Text} - 0 [{scale}])/{size}")
                : null);
    }

    public static DiagnosticMessage BareZeroOfScale(Passage zero) => new(UnlikeDimensions, AlreadyAbsolute(zero));

    public static DiagnosticMessage MisplacedPercentage(Passage deviation) => new(UnitNeeded,
        $"'{deviation}' is a percentage, which is a share of the value only as a [%] that ends the uncertainty, as in " +
        "± (2/sqrt(3)) [%] or ± u [%] for a pure number u. For a share of something else, multiply it by that name. For points, " +
        "give the value in % too.");

    public static DiagnosticMessage OffsetInUncertainty(Passage deviation) => new(UnitNeeded,
        $"'{deviation}' is computed from values in degC or degF, which are counted from absolute zero, and an uncertainty is a " +
        $"difference. {Differences} For a share of a temperature, subtract 0 [degC] or 0 [K] from it first.");

    // Warnings

    public static DiagnosticMessage AddedZeroOfScale(Passage zero) => new(SuspectTemperature, AlreadyAbsolute(zero));

    public static DiagnosticMessage TimesDegree(Passage degree) => new DiagnosticMessage(SuspectTemperature,
            $"{degree} is a temperature, which is counted from absolute zero, and not the size of a degree. To make a " +
            $"temperature of a pure number x, write (x) {degree.Text[degree.Text.LastIndexOf('[')..]}. {Differences}")
        .Offering(AsDifference(degree));

    public static DiagnosticMessage LineFromAbsoluteZero(Passage temperature) => new DiagnosticMessage(SuspectTemperature,
            $"'{temperature}' is counted from absolute zero, so the constant beside it is the value at 0 K. Subtract the temperature at " +
            "which that constant holds: 0 [degC], or 0 [K] if that is meant.")
        .Offering([.. ((string[])["degC", "degF", "K"]).Select(unit => temperature.Becomes($"({temperature.Text} - 0 [{unit}])"))]);

    public static DiagnosticMessage ColumnOfDifferences(Passage column, Unit unit) => new DiagnosticMessage(SuspectTemperature,
            $"'{column}' is named like a difference, but {unit} in its header is a temperature, which is counted from absolute zero. " +
            $"Write {unit.AsDifference} in the header, or subtract 0 [{unit}].")
        .Offering(column.Becomes($"({column.Text} - 0 [{unit}])"));

    public static DiagnosticMessage PlainNumberBeside(Passage number, Unit unit)
    {
        string pure = AngleForm.Of(unit).IsAngle ? "rad" : "-";
        return new DiagnosticMessage(SuspectUnit,
                $"'{number}' has no unit, so it is {(pure == "rad" ? "in radians" : "a pure number")} and not in {unit}, as the value " +
                $"beside it is. Give it the unit [{unit}], or [{pure}] if that is meant.")
            .Offering(WithUnit(number, unit.Text), WithUnit(number, pure));
    }

    public static DiagnosticMessage RoundedInSi(Passage value, Unit unit) => new(SuspectUnit,
        $"'{value}' is rounded as a pure number, and not as a number of {unit}. For that, divide it by 1 [{unit}] first, and multiply " +
        "the result by the same.");

    public static DiagnosticMessage RateAsSpeed(Passage rate) => new(SuspectAngle,
        $"'{rate}' has no angle in its unit, and so counts radians beside a value in turns: 60 [1/min] is 9.55 rpm. Write rpm or " +
        "rev/s if it counts turns, and rad/s if it does not.");

    public static DiagnosticMessage HeaderBesideLibrary(string header) => new(SuspectUnit,
        $"The column '{SourceText.Quote(header)}' is not converted, while the library takes SI. {HeadersNeedUnits}");

    public static DiagnosticMessage HeadersDisagree(string first, string second) => new(SuspectUnit,
        $"The columns '{SourceText.Quote(first)}' and '{SourceText.Quote(second)}' differ in unit, and are not converted. " +
        HeadersNeedUnits);

    public static DiagnosticMessage AddedTemperature(Passage number) => new DiagnosticMessage(SuspectTemperature,
            $"{number} is a temperature, which is added to another from absolute zero. {Differences}")
        .Offering(AsDifference(number));

    public static DiagnosticMessage NoTemperature(Passage sum) => new(SuspectTemperature,
        $"'{sum}' adds or scales temperatures in degC or degF, and does so from absolute zero. {Differences} " +
        "If that is meant, give the temperatures in K or degR.");

    public static DiagnosticMessage TemperatureAsDifference(Passage temperature) => new DiagnosticMessage(SuspectTemperature,
            $"'{temperature}' is a temperature, counted from absolute zero, and stands for a difference here. {Differences}")
        .Offering(AsDifference(temperature));

    public static DiagnosticMessage DifferenceAsTemperature(Passage name, Unit unit) => new(SuspectTemperature,
        $"'{name}' is named like a difference, but {unit} alone is a temperature, which is counted from absolute zero. {Differences}");

    public static DiagnosticMessage TemperatureAsFactor(Passage temperature) => new DiagnosticMessage(SuspectTemperature,
            $"'{temperature}' is a temperature, and multiplies a value per degree from absolute zero. Subtract another from it. " +
            $"{Differences} If absolute zero is meant, subtract 0 [K].")
        .Offering(AsDifference(temperature));

    public static DiagnosticMessage AbsoluteZero(Passage zero) => new DiagnosticMessage(SuspectTemperature,
            $"A bare '{zero}' is absolute zero. Write 0 [degC] or 0 [degF] for the zero of a scale, or 0 [K] if that is meant.")
        .Offering(zero.Text == "0" ? [zero.Becomes("0 [degC]"), zero.Becomes("0 [degF]"), zero.Becomes("0 [K]")] : []);

    public static DiagnosticMessage PercentOf(Passage percent, Unit unit) => new(SuspectUnit, unit.HasOffset
        ? $"This is {percent} % of the number in {unit}, not of the absolute temperature. To be plain, give it in degrees."
        : $"This is {percent} % of the value, not {percent} percentage points. For those, leave out the [%].");

    public static DiagnosticMessage ConvertedTwice(Passage product) => new(SuspectAngle,
        $"'{product}' multiplies by π a value in degrees or turns, but all arithmetic is in radians already: 60 [rpm] is 2π per " +
        "second. Leave out the conversion. For a count of turns, divide by 1 [rev].");

    public static DiagnosticMessage TurnsAsCycles(Passage speed) => new(SuspectAngle,
        $"'{speed}' brings an angular speed together with Hz. A turn is 2π and a cycle is 1, so 60 [rpm] counts as 6.28 Hz. " +
        "Divide the speed by 1 [rev].");

    public static DiagnosticMessage AngleAsCountOfDegrees(Passage function) => new DiagnosticMessage(SuspectAngle,
            $"{function} takes a bare count of degrees, but an angle with a unit is in radians by now. Write {function.Text[..^1]}.")
        .Offering(function.Becomes(function.Text[..^1]));

    public static DiagnosticMessage CountOfDegreesAsAngle(Passage count) => new(SuspectAngle,
        $"'{count}' is a bare count of degrees, and is read as radians beside an angle with a unit. Give it in radians.");

    public static DiagnosticMessage CountOfTurnsAsSpeed(Passage count) => new(SuspectAngle,
        $"'{count}' divides by π, and so may count turns, but is read as radians. If it counts turns, multiply it by 1 [rev].");

    public static DiagnosticMessage BareBound(Passage number, Passage name, Unit unit) => new DiagnosticMessage(SuspectUnit,
            $"'{name}' is declared with no unit, so {number} is taken to be in {unit}. Declare one, as in: var {name} [{unit}].")
        .Offering(name.Source.Text.AsSpan(name.Span.End) is ['[', ..] ? null : name.Becomes($"{name.Text} [{unit}]"));

    public static DiagnosticMessage UnitFollowsExponent(Passage name) => new(SuspectUnit,
        $"The unit of '{name}' changes with an exponent, so its value is in SI and is shown with none. " +
        "To choose one, divide the base by its unit, as in (x/1 [mm])^n.");

    public static DiagnosticMessage UnlikeReadings(Passage relation) => new(SuspectUnit,
        $"The misfits of '{relation}' and of an earlier '~' differ in dimension, and are summed in SI. Weigh each with '±'.");

    public static DiagnosticMessage HeaderWithoutUnit(Passage column, string header, string reason) => new DiagnosticMessage(SuspectUnit,
        $"The column '{SourceText.Quote(header)}' is read as pure numbers. {reason} Mend the header, or write ({column}) [unit].");

    private static string AlreadyAbsolute(Passage zero) =>
        $"A temperature with a unit is counted from absolute zero already, also in degC or degF. Leave out {zero}.";

    private static DiagnosticMessage Unlike(Demand demand, ClashPart left, ClashPart right)
    {
        string consequence = demand switch
        {
            Demand.Sum => "they cannot be added",
            Demand.Difference => "they cannot be subtracted",
            Demand.Relation => "they cannot be the sides of a relation",
            Demand.Comparison => "they cannot be compared",
            Demand.Branches => "they cannot be the branches of an 'if'",
            Demand.Items => "they cannot be in one list",
            Demand.Arguments => "they cannot be the arguments of this function",
            Demand.Limits => "they cannot be the limits of an integral",
            Demand.Place => "the first cannot be looked up in the second",
            Demand.Definition => "the second cannot be the value of the first",
            Demand.Bound => "the second cannot be a bound or the start of the first",
            _ => "the second cannot be the uncertainty of the first",
        };
        string fault = demand == Demand.Formal
            ? $"{left.Text} takes {(left.Unit is null ? "a pure number" : $"a value in {left.Unit}")} here, but {Has(right)}."
            : $"{Has(left)} and {Has(right)}, so {consequence}.";
        (ClashPart pure, ClashPart other) = right.IsPure ? (right, left) : (left, right);
        if (!pure.IsPure || other.Unit is not { } unit)
            return new(UnlikeDimensions, $"{fault} {(demand == Demand.Formal ? CheckTheOrder : CheckTheFactors)}");
        if (!pure.IsBare)
            return new(UnlikeDimensions, $"{fault} Look for a number that lacks its unit.");
        Rewrite united = WithUnit(pure.Text, (demand is Demand.Sum or Demand.Uncertainty ? unit.AsDifference : unit).Text);
        return new DiagnosticMessage(UnlikeDimensions, $"{fault} Give the number a unit, as in {SourceText.Quote(united.NewText)}.")
            .Offering(united);
    }

    private static DiagnosticMessage NeedsPureNumber(Demand demand, ClashPart part, Passage asker)
    {
        string need = demand switch
        {
            Demand.Argument => $"{asker} needs a pure number",
            Demand.Exponent => "An exponent must be a pure number",
            Demand.Base => $"The exponent '{asker}' is not one known number, so its base must be a pure number",
            Demand.Factor => "The factors of prod must be pure numbers",
            Demand.Index => "An index or the end of a range must be a pure number",
            Demand.Percentage => "A percentage must be a pure number",
            _ => "A unit can follow only a pure number",
        };
        if (part.Unit is not { } unit || demand == Demand.Unit)
            return new(NotPure, $"{need}, but {Has(part)}. {(demand == Demand.Unit ? "Remove the unit." : "Divide it by a like value.")}");
        string ratio = $"{part.Text.AsFactor}/(1 [{(unit.HasOffset ? "K" : unit.Text)}])";
        return new DiagnosticMessage(NotPure,
                $"{need}, but {Has(part)}. Look for a missing factor, or divide by the unit that the formula assumes: " +
                $"{SourceText.Quote(ratio)}.")
            .Offering(part.Text.Becomes(demand is Demand.Base or Demand.Exponent ? $"({ratio})" : ratio));
    }

    private static string Has(ClashPart part) => part switch
    {
        { IsPure: true } => $"'{part.Text}' is a pure number",
        { Unit: { } unit } => $"'{part.Text}' is in {unit}",
        _ => $"'{part.Text}' has a unit that changes with an exponent or another unknown",
    };

    private static Rewrite WithUnit(Passage number, string unit)
    {
        bool isSigned = number.Text is ['-', .. var digits] && digits.All(c => char.IsAsciiDigit(c) || c == '.');
        string factor = isSigned ? number.Text : number.AsFactor;

        // After a name, a square bracket is an index.
        return number.Becomes(char.IsLetter(factor[0]) && factor[^1] != ')' ? $"({factor}) [{unit}]" : $"{factor} [{unit}]");
    }

    // For a number that ends in its unit, such as 5 [degC].
    private static Rewrite? AsDifference(Passage temperature)
    {
        int bracket = temperature.Text.LastIndexOf('[');
        bool isNumber = bracket > 0 && temperature.Text[^1] == ']' && !temperature.Text[..bracket].Any(char.IsLetter);
        return isNumber && UnitReader.Read(temperature.Text[(bracket + 1)..^1], out _) is { HasOffset: true } unit
            ? temperature.Becomes($"{temperature.Text[..bracket]}[{unit.AsDifference}]")
            : null;
    }
}
