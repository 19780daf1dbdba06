namespace ExprSolve.Numerics.Rules;

/// <summary>The interval rules of the circular functions and their inverses.</summary>
internal static class TrigonometricRules
{
    private static Interval Unit => new(-1, 1);

    private static Interval HalfPi => new(0.5 * Interval.Pi.Lo, 0.5 * Interval.Pi.Hi);

    private static Interval TwoPi => new(2 * Interval.Pi.Lo, 2 * Interval.Pi.Hi);

    public static IntervalRule Sin => new()
    {
        Value = (a, b) => Sine(a),
        InverseA = (a, b, v) => ArcSine(v) is { IsEmpty: false } angle
            ? Repeat(a, angle, TwoPi) | Repeat(a, Interval.Pi - angle, TwoPi)
            : Interval.Empty,
        SlopeA = (a, b, v) => Cosine(a),
        Curvature = (a, b, v) => -v,
        Parity = Parity.Odd,
    };

    public static IntervalRule Cos => new()
    {
        Value = (a, b) => Cosine(a),
        InverseA = (a, b, v) =>
            ArcCosine(v) is { IsEmpty: false } angle ? Repeat(a, angle, TwoPi) | Repeat(a, -angle, TwoPi) : Interval.Empty,
        SlopeA = (a, b, v) => -Sine(a),
        Curvature = (a, b, v) => -v,
        Parity = Parity.Even,
    };

    public static IntervalRule Tan(Func<Interval, bool> mayHoldPole) => new()
    {
        Value = (a, b) => mayHoldPole(a) ? Interval.Entire : Tangent(a),
        InverseA = (a, b, v) => Repeat(a, ArcTangent(v), Interval.Pi),
        SlopeA = (a, b, v) => 1 + v.Squared(),
        Curvature = (a, b, v) => 2 * v * (1 + v.Squared()),
        Parity = Parity.Odd,
    };

    public static IntervalRule Asin => new()
    {
        Value = (a, b) => ArcSine(a),
        InverseA = (a, b, v) => Sine(v),
        SlopeA = (a, b, v) => ArcSineSlope(a),
    };

    public static IntervalRule Acos => new()
    {
        Value = (a, b) => ArcCosine(a),
        InverseA = (a, b, v) => Cosine(v),
        SlopeA = (a, b, v) => -ArcSineSlope(a),
    };

    public static IntervalRule Atan => new()
    {
        Value = (a, b) => ArcTangent(a),
        InverseA = (a, b, v) => ArcTangentInverse(v),
        SlopeA = (a, b, v) => 1 / (1 + a.Squared()),
        Curvature = (a, b, v) => -2 * a / (1 + a.Squared()).Squared(),
    };

    /// <summary>The angle of the point (b, a). On the cut it is π or −π, by the sign of a zero, so both are enclosed.</summary>
    public static IntervalRule Atan2 => new()
    {
        Value = (a, b) => MeetsCut(a, b)
            ? new Interval(-Interval.Pi.Hi, Interval.Pi.Hi)
            : Angle(a.Lo, b.Lo) | Angle(a.Lo, b.Hi) | Angle(a.Hi, b.Lo) | Angle(a.Hi, b.Hi),
        InverseA = (a, b, v) => Coordinate(a, b, Sine(v), Cosine(v)),
        InverseB = (a, b, v) => Coordinate(b, a, Cosine(v), Sine(v)),
        SlopeA = (a, b, v) => b / (a.Squared() + b.Squared()),
        SlopeB = (a, b, v) => -a / (a.Squared() + b.Squared()),
    };

    public static Interval Sine(Interval a) => a.IsZero ? 0 : Wave(Math.Sin, a, 0.25);

    public static Interval Cosine(Interval a) => a.IsZero ? 1 : Wave(Math.Cos, a, 0);

    // A wave of period 2π whose crest is at the given share of a turn.
    private static Interval Wave(Func<double, double> f, Interval a, double crest)
    {
        bool top = MayReach(a, crest), bottom = MayReach(a, crest + 0.5);
        if (top && bottom && !a.IsPoint)
            return Unit;
        Interval ends = a.IsPoint ? Interval.FromLibrary(f(a.Lo)) : Interval.FromLibrary(f(a.Lo)) | Interval.FromLibrary(f(a.Hi));
        return Unit & (a.IsPoint ? ends : new Interval(bottom ? -1 : ends.Lo, top ? 1 : ends.Hi));
    }

    // Whether a/2π − turn may be whole. The margin is twice what the three roundings can add up to.
    private static bool MayReach(Interval a, double turn)
    {
        const double PerRadian = 0.15915494309189535;
        double lo = a.Lo * PerRadian, hi = a.Hi * PerRadian;
        return Math.Ceiling(lo - turn - 4 * Rounding.Ulp * (Math.Abs(lo) + 1)) <= hi - turn + 4 * Rounding.Ulp * (Math.Abs(hi) + 1);
    }

    // For a range that holds no pole.
    private static Interval Tangent(Interval a) =>
        a.IsZero ? 0 : new Interval(Rounding.LibraryDown(Math.Tan(a.Lo)), Rounding.LibraryUp(Math.Tan(a.Hi)));

    // The hull of the members of a that lie in angle + k·period for a whole k.
    private static Interval Repeat(Interval a, Interval angle, Interval period)
    {
        Interval turns = ((a - angle) / period).Integers();
        return turns.IsEmpty ? turns : a & angle + turns * period;
    }

    private static Interval ArcSine(Interval a) => a.Meets(Unit) ? ExponentialRules.Rising(Math.Asin, a & Unit) : Interval.Empty;

    private static Interval ArcCosine(Interval a) =>
        a.Meets(Unit) ? -ExponentialRules.Rising(x => -Math.Acos(x), a & Unit, 1) : Interval.Empty;

    private static Interval ArcTangent(Interval a) => ExponentialRules.Rising(Math.Atan, a) & new Interval(-HalfPi.Hi, HalfPi.Hi);

    private static Interval ArcTangentInverse(Interval v) => v.Mignitude >= HalfPi.Hi ? Interval.Empty : new(
        v.Lo < -HalfPi.Lo ? double.NegativeInfinity : Tangent(v.Lo).Lo,
        v.Hi > HalfPi.Lo ? double.PositiveInfinity : Tangent(v.Hi).Hi);

    private static Interval ArcSineSlope(Interval a) => a.Mignitude == 1 ? Interval.Entire : 1 / ((1 - a) * (1 + a)).Sqrt();

    private static bool MeetsCut(Interval y, Interval x) => y.Contains(0) && x.Lo <= 0;

    private static Interval Angle(double y, double x) => y == 0 ? 0 : Interval.FromLibrary(Math.Atan2(y, x));

    // (own, other) = r·(ownShare, otherShare) for some r ≥ 0.
    private static Interval Coordinate(Interval own, Interval other, Interval ownShare, Interval otherShare)
    {
        Interval radius = Interval.NonNegative.AsFactor(other, otherShare);
        return radius.IsEmpty ? radius : own & radius * ownShare;
    }
}
