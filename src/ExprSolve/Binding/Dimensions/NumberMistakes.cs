using ExprSolve.Graph;
using ExprSolve.Syntax;
using ExprSolve.Syntax.Units;

namespace ExprSolve.Binding.Dimensions;

/// <summary>
/// Finds the mistakes in angles, speeds and percentages. Those are pure numbers or rates, so no dimension shows a missing unit, a second
/// conversion to radians, or turns that are set equal to cycles.
/// </summary>
internal sealed class NumberMistakes(UnitFindings findings)
{
    // The calls of sind and its kin on a name, by its declaration. A later relation may show that name to be an angle.
    private readonly List<KeyValuePair<int, TextSpan>> _countsOfDegrees = [];

    /// <summary>The names of the calls that take a count of degrees, and are given an angle.</summary>
    public List<TextSpan> AnglesAsCounts { get; } = [];

    /// <summary>Whether the target of a built-in call takes a count of degrees.</summary>
    public static bool TakesDegrees(int target) => (Op)target is Op.Sind or Op.Cosd or Op.Tand;

    /// <summary>For two terms that are added, set equal or compared.</summary>
    public void CheckLike(in Term a, in Term b)
    {
        if (a.ScaledUnit is not null || b.ScaledUnit is not null)
        {
            CheckPlainNumber(a, b.ScaledUnit);
            CheckPlainNumber(b, a.ScaledUnit);
        }

        if (a.Angle.IsAngle != b.Angle.IsAngle)
            CheckCount(a.Angle.IsAngle ? b : a, a.Angle.IsAngle ? a.Angle.Kind : b.Angle.Kind, b.Span);
    }

    public void CheckProduct(in Term a, in Term b, TextSpan product)
    {
        if ((a.Angle.IsConverted && b.Angle.PowerOfPi > 0) || (b.Angle.IsConverted && a.Angle.PowerOfPi > 0))
            findings.Report(product, DimensionMessages.ConvertedTwice);
    }

    public void CheckQuotient(in Term a, in Term b, TextSpan quotient)
    {
        if ((a.Angle.Kind, b.Angle.Kind) is (AngleKind.Turns, AngleKind.Cycles) or (AngleKind.Cycles, AngleKind.Turns))
            findings.Report(quotient, DimensionMessages.TurnsAsCycles);
    }

    /// <summary>For the argument of <c>sind</c>, <c>cosd</c> or <c>tand</c>, with its declaration if it is just a name.</summary>
    public void CheckCountOfDegrees(in Term argument, int declaration, TextSpan function)
    {
        if (argument.Angle.IsAngle)
            AnglesAsCounts.Add(function);
        else if (declaration != Declaration.None)
            _countsOfDegrees.Add(new(declaration, function));
    }

    /// <summary>For the argument of <c>floor</c>, <c>ceil</c> or <c>round</c>.</summary>
    public void CheckRounded(in Term argument)
    {
        if (argument.ScaledUnit is { } unit)
            findings.Report(argument.Span, value => DimensionMessages.RoundedInSi(value, unit));
    }

    /// <summary>Judges what had to wait for the whole model.</summary>
    public void Conclude(NamedTerms names)
    {
        foreach ((int declaration, TextSpan function) in _countsOfDegrees)
        {
            if (names[declaration].Term.Angle.IsAngle)
                AnglesAsCounts.Add(function);
        }

        AnglesAsCounts.ForEach(function => findings.Report(function, DimensionMessages.AngleAsCountOfDegrees));
    }

    // For a value beside another in a unit such as deg or %, if that has one.
    private void CheckPlainNumber(in Term value, Unit? beside)
    {
        // A share of up to 1, as in 1 − efficiency, is the usual way to write one. Radians without π are not.
        if (beside is not null && Math.Abs(value.PlainNumber) > (AngleForm.Of(beside).IsAngle ? 0 : 1) && !value.FitsAny)
            findings.Report(value.Span, number => DimensionMessages.PlainNumberBeside(number, beside));
    }

    private void CheckCount(in Term count, AngleKind angle, TextSpan second)
    {
        if (count.Angle.Kind == AngleKind.Cycles)
            findings.Report(second, DimensionMessages.TurnsAsCycles);
        else if (angle == AngleKind.Turns && count.Angle.PowerOfPi < 0)
            findings.Report(count.Span, DimensionMessages.CountOfTurnsAsSpeed);
        else if (angle == AngleKind.Turns && count.Angle.Kind == AngleKind.Rate && (count.Form.IsPure || count.Form.Is(Dimension.Rate)))
            findings.Report(count.Span, DimensionMessages.RateAsSpeed);
        else if (angle == AngleKind.Degrees && count.Angle.Kind == AngleKind.CountOfDegrees)
            findings.Report(count.Span, DimensionMessages.CountOfDegreesAsAngle);
    }
}
