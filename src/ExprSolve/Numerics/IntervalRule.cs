namespace ExprSolve.Numerics;

/// <summary>What is certain about a function on the whole of a box. Each level implies those before it.</summary>
internal enum Regularity : byte
{
    MayBeUndefined,
    Defined,
    Continuous,

    /// <summary>Equal on the box to a continuously differentiable function.</summary>
    Smooth,
}

/// <summary>What is known about f(−a).</summary>
internal enum Parity : byte
{
    Unknown,

    /// <summary>f(−a) = f(a)</summary>
    Even,

    /// <summary>f(−a) = −f(a)</summary>
    Odd,
}

/// <summary>The interval forms of one operation v = f(a, b). No argument is empty; a unary operation ignores b.</summary>
internal sealed record IntervalRule
{
    public delegate Interval Image(Interval a, Interval b);

    public delegate Interval Derived(Interval a, Interval b, Interval v);

    public delegate Regularity RegularityRule(Interval a, Interval b);

    public delegate bool BoxTest(Interval a, Interval b);

    /// <summary>The rule of a function about which nothing is known.</summary>
    public static IntervalRule Unknown => new()
    {
        Value = (a, b) => Interval.Entire,
        InverseA = (a, b, v) => a,
        InverseB = (a, b, v) => b,
        Regularity = (a, b) => Numerics.Regularity.MayBeUndefined,
        SlopeA = (a, b, v) => Interval.Entire,
        SlopeB = (a, b, v) => Interval.Entire,
    };

    /// <summary>Encloses f wherever it is defined in the box; empty if that is nowhere.</summary>
    public required Image Value { get; init; }

    /// <summary>Encloses the members of a at which, for some member of b, f is defined and in v. It may reach beyond a.</summary>
    public required Derived InverseA { get; init; }

    public Derived? InverseB { get; init; }

    /// <summary>Whether a box lies within one smooth piece of f, although it may touch a jump or a corner from that piece's side.</summary>
    public BoxTest? IsOnePiece { get; init; }

    /// <summary>The operation's row derives it from its domain, poles, jumps and corners. Null for one that is smooth everywhere.</summary>
    public RegularityRule? Regularity { get; init; }

    /// <summary>Encloses the difference quotients in a, given v = Value(a, b), on a box where f is at least continuous.</summary>
    public required Derived SlopeA { get; init; }

    public Derived? SlopeB { get; init; }

    /// <summary>Encloses ∂²f/∂a² likewise. It only tightens linear relaxations, and may be left out.</summary>
    public Derived? Curvature { get; init; }

    /// <summary>Of a unary operation. It only lets f(x − y) and f(y − x) share a step, and may be left out.</summary>
    public Parity Parity { get; init; }

    public Regularity RegularityOn(Interval a, Interval b) => Regularity?.Invoke(a, b) ?? Numerics.Regularity.Smooth;
}
