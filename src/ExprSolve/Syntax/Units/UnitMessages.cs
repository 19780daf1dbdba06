using static ExprSolve.DiagnosticCode;

namespace ExprSolve.Syntax.Units;

/// <summary>The wording of the diagnostics about how a unit is written, and where.</summary>
internal static class UnitMessages
{
    public const string Usage = "A unit stands in square brackets after a number, a list, a round bracket or a declared name.";

    public static DiagnosticMessage Malformed => new(BadUnit, "This is no unit. Join names of units with * / and ^, as in [kJ/(kg*K)].");

    public static DiagnosticMessage NumberInUnit =>
        new(BadUnit, "A unit holds no number but its powers. Use a prefix, as in [kPa], and for a root write [m^(1/2)].");

    public static DiagnosticMessage BadPower => new(BadUnit, "The power of a unit is a small number, as in m^2, s^-1 or m^(1/2).");

    public static DiagnosticMessage OutOfRange => new(BadUnit, "This unit is too large or too small for a double. Use other prefixes.");

    public static DiagnosticMessage AngleTimesTemperature =>
        new(BadUnit, "This is an angle times a temperature. For a temperature, write degC, degF, degR or K.");

    public static DiagnosticMessage PerMetreKelvin(Passage divisor) => new DiagnosticMessage(AmbiguousUnit,
            "Below the line, 'mK' could mean m*K or millikelvin. Write /(m*K), or for millikelvin, *mK^-1.")
        .Offering(divisor.Becomes("(m*K)"));

    public static DiagnosticMessage PowerOfNewtonMetre(Passage name, Passage power) => new DiagnosticMessage(AmbiguousUnit,
            $"In '{name.Through(power)}', the power could be that of m or of both. Write {name.Text[..^1]}*m{power} or ({name}){power}. " +
            "A normal cubic metre is no unit: give the amount in mol, or the volume in m^3.")
        .Offering(name.Becomes($"{name.Text[..^1]}*m"));

    public static DiagnosticMessage TooLong(int limit) =>
        new(BadUnit, FormattableString.Invariant($"A unit has at most {limit} characters. Shorten this one."));

    public static DiagnosticMessage NotAUnit(Passage name)
    {
        if (UnitTable.ChoicesFor(name.Text) is { } choices)
        {
            return new DiagnosticMessage(AmbiguousUnit, $"'{name}' could mean {string.Join(" or ", choices)}. Write the one that you mean.")
                .Offering([.. choices.Select(choice => name.Becomes(choice))]);
        }

        if (UnitTable.AbsoluteOf(name.Text) is { } absolute)
        {
            return new(AmbiguousUnit,
                $"'{name}' is a gauge pressure, which depends on the atmosphere. Add that, as in 30 [{absolute}] + 1 [atm]; " +
                $"for a difference, write {absolute}.");
        }

        string nearest = Spelling.Nearest(name.Text, UnitTable.Names, howeverFar: true)!;
        return new DiagnosticMessage(BadUnit, $"'{name}' is not a unit. The nearest is '{nearest}'.").Offering(name.Becomes(nearest));
    }

    public static DiagnosticMessage ProductAfterSlash(Passage whole, Passage divisor, Passage rest)
    {
        Passage tail = divisor.Through(rest);
        string below = $"({divisor.Text.Trim()}*{rest.Text.Trim()})";
        string head = whole.Source.At(whole.Span.Start, divisor.Span.Start).Text.TrimStart();
        return new DiagnosticMessage(AmbiguousUnit,
                $"In '{whole}', {rest} could be above the line or below it. Write {head}{below}, or put it before the '/'.")
            .Offering(tail.Becomes(below, $"Write {head}{below}"));
    }

    /// <summary>For <c>2 [m]^2</c> and <c>2 [m]²</c>. The <paramref name="power"/> includes any '^'.</summary>
    public static DiagnosticMessage PowerAfterUnit(Passage number, Passage unit, Passage power)
    {
        Passage whole = number.Through(power);
        string inside = unit.Text[1..^1];
        Rewrite ofUnit = whole.Becomes($"{number.Text} [{(inside.All(char.IsLetter) ? inside : $"({inside})")}{power.Text.Trim()}]");
        Rewrite ofBoth = whole.Becomes($"({number.Text} {unit.Text}){power.Text}");
        return new DiagnosticMessage(Ambiguous, $"{whole} could mean {ofUnit.NewText} or {ofBoth.NewText}. Write the one that you mean.")
            .Offering(power.Text.Any(char.IsLetter) ? null : ofUnit, ofBoth);
    }

    /// <summary>For <c>1/2 [in]</c>.</summary>
    public static DiagnosticMessage UnitAfterFraction(Passage numerator, Passage denominator, Passage unit)
    {
        Passage whole = numerator.Through(unit);
        Rewrite ofFraction = whole.Becomes($"({numerator.Text}/{denominator.Text}) {unit.Text}");
        Rewrite ofDivisor = whole.Becomes($"{numerator.Text}/({denominator.Text} {unit.Text})");
        return new DiagnosticMessage(Ambiguous,
                $"{whole} could mean {SourceText.Quote(ofFraction.NewText)} or {SourceText.Quote(ofDivisor.NewText)}. " +
                "Write the one that you mean.")
            .Offering(ofFraction, ofDivisor);
    }

    /// <summary>For <c>10^3 [Pa]</c>.</summary>
    public static DiagnosticMessage UnitOnExponent(Passage power, Passage unit)
    {
        Rewrite grouped = power.Through(unit).Becomes($"({power.Text}) {unit.Text}");
        return new DiagnosticMessage(MisplacedUnit, $"This unit would belong to the exponent. {grouped.Title}.").Offering(grouped);
    }

    public static DiagnosticMessage OnFunction(Passage unit) => new(MisplacedUnit,
        $"The unit of a function or of its argument states only a dimension, and {unit} has none. Remove it, and give the value its unit.");

    public static DiagnosticMessage Misplaced(Passage unit) => new(MisplacedUnit, $"The unit {unit} cannot stand here. {Usage}");

    /// <summary>For <c>x [m]</c> in an expression.</summary>
    public static DiagnosticMessage AfterName(Passage name, Passage unit) => new DiagnosticMessage(MisplacedUnit,
            $"After a name, {unit} is an index. Give the unit where '{name}' is declared, or for a pure number, write ({name}) {unit}.")
        .Offering(name.Becomes($"({name.Text})"));
}
