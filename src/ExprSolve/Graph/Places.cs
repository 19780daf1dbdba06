using ExprSolve.Numerics;
using ExprSolve.Numerics.Rules;

namespace ExprSolve.Graph;

/// <summary>
/// Values of one operand at which an operation does something special: a single one, or evenly spaced ones. Each is exactly
/// unit·(offset + k·spacing) for a whole k, where the unit is 1, π or the second operand.
/// </summary>
internal sealed record Places
{
    private Places(double offset, double spacing)
    {
        Offset = offset;
        Spacing = spacing;
    }

    private enum Multiple
    {
        One,
        Pi,
        SecondOperand,
    }

    /// <summary>0 for values of the first operand, and 1 for those of the second.</summary>
    public int Operand { get; private init; }

    /// <summary>Whether they are multiples of the second operand, and so move with it.</summary>
    public bool AreRelative => MeasuredIn == Multiple.SecondOperand;

    public bool Repeat => Spacing != 0;

    public bool AreOnlyZero => !Repeat && Offset == 0;

    private double Offset { get; }

    private double Spacing { get; }

    private double Last { get; init; } = double.PositiveInfinity;

    private Multiple MeasuredIn { get; init; }

    private Interval OtherOperand { get; init; } = Interval.Entire;

    private bool IsWaivedForWhole { get; init; }

    public static Places At(double place) => new(place, 0);

    /// <summary>from + k·spacing, for every whole k of either sign.</summary>
    public static Places Every(double spacing, double from = 0) => new(from, spacing);

    /// <summary>Only as far as one of them. The poles of gamma are <c>Every(1).UpTo(0)</c>.</summary>
    public Places UpTo(double last) => this with { Last = last };

    /// <summary>Multiplied by the real number π, which no double equals.</summary>
    public Places TimesPi() => this with { MeasuredIn = Multiple.Pi };

    /// <summary>Multiplied by the second operand. A comparison jumps <c>At(1).TimesB()</c>.</summary>
    public Places TimesB() => this with { MeasuredIn = Multiple.SecondOperand };

    /// <summary>As values of the second operand.</summary>
    public Places InB() => this with { Operand = 1 };

    /// <summary>Only while the other operand is in a range, as a power has a pole only for a negative exponent.</summary>
    public Places WhereOtherIsIn(Interval range) => this with { OtherOperand = range };

    /// <summary>Not while the other operand is a whole number.</summary>
    public Places UnlessOtherIsWhole() => this with { IsWaivedForWhole = true };

    /// <summary>Whether they are there for some of these values of the other operand.</summary>
    public bool MayExistFor(Interval other) => OtherOperand.Meets(other) && !(IsWaivedForWhole && PowerRules.IsWhole(other));

    /// <summary>Whether zero is one of them for all these values of the other operand.</summary>
    public bool HoldZeroFor(Interval other) =>
        !AreRelative && !IsWaivedForWhole && OtherOperand.Contains(other) && Nearest(0, 0) == 0;

    /// <summary>The distance between neighbours, rounded.</summary>
    public double Gap(double other) => Math.Abs(Spacing * RoundedUnit(other));

    /// <summary>The one nearest to x, rounded.</summary>
    public double Nearest(double x, double other)
    {
        double unit = RoundedUnit(other);
        if (!Repeat)
            return Offset * unit;
        double k = Math.Round((x / unit - Offset) / Spacing);
        return Math.Min(Offset + k * Spacing, Last) * unit;
    }

    /// <summary>How far the operands are from the nearest one, to within an ulp of the operand.</summary>
    public double Distance(double a, double b) => Math.Abs(Operand == 0 ? a - Nearest(a, b) : b - Nearest(b, a));

    /// <summary>For relative places: how far those near a move when b moves by one, and no less than the gap between them does.</summary>
    public double Leverage(double a, double b) => Repeat ? Math.Max(Math.Abs(a / b), Spacing) : Math.Abs(Offset);

    /// <summary>Whether the operands are on one of them, or for a multiple of π, on a double that stands for one.</summary>
    public bool AreAt(double a, double b) => Operand == 0 ? MayHold(a, b) : MayHold(b, a);

    /// <summary>False only if no real point of a box is on one of them.</summary>
    public bool MayMeet(Interval a, Interval b)
    {
        Interval x = Operand == 0 ? a : b;

        // Zero is the only multiple of π that is a double.
        if (MeasuredIn == Multiple.Pi && x.IsPoint && !x.IsZero)
            return false;
        return MayHold(x, Operand == 0 ? b : a);
    }

    /// <summary>For places that are not relative: how many may lie in x, counting up to two, and a range that holds those.</summary>
    public int CountIn(Interval x, out Interval hull)
    {
        Interval unit = MeasuredIn == Multiple.Pi ? Interval.Pi : 1;
        Interval multiples = MultiplesIn(x / unit);
        hull = multiples.IsEmpty ? multiples : multiples * unit;
        if (multiples.IsEmpty)
            return 0;
        return multiples.IsPoint ? 1 : 2;
    }

    private double RoundedUnit(double other) => MeasuredIn switch
    {
        Multiple.One => 1,
        Multiple.Pi => Math.PI,
        _ => other,
    };

    private bool MayHold(Interval x, Interval other) => MayExistFor(other) && MeasuredIn switch
    {
        Multiple.One => !MultiplesIn(x).IsEmpty,
        Multiple.Pi => !MultiplesIn(x / Interval.Pi).IsEmpty,
        _ when !Repeat => x.Meets(Offset * other),
        _ => other.Contains(0) || !MultiplesIn(x / other).IsEmpty,
    };

    // Encloses those of the numbers offset + k·spacing that lie in a range.
    private Interval MultiplesIn(Interval range)
    {
        if (!Repeat)
            return range & Offset;
        Interval k = ((range - Offset) / Spacing).Integers();
        return k.IsEmpty ? k : (Offset + k * Spacing) & Interval.AtMost(Last);
    }
}
