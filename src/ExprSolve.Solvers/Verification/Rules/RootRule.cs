using ExprSolve.Solvers.Problems;

namespace ExprSolve.Solvers.Verification.Rules;

/// <summary>
/// One reason to refuse a point. A rule reads the <see cref="Evidence"/> and changes none of it, so changing one rule changes no other.
/// </summary>
/// <param name="Name">The subject of its refusals, and its name in the manual.</param>
/// <param name="AppliesTo">Whether a point is of the kind that it examines.</param>
/// <param name="Check">Returns null for a point that passes.</param>
internal sealed record RootRule(string Name, Predicate<Evidence> AppliesTo, Func<Evidence, Refusal?> Check)
{
    public const string Defined = "defined", Strict = "strict";

    /// <summary>The success test, in order. Only a point that passes the first four has any evidence beyond its own residuals.</summary>
    public static readonly RootRule[] All =
    [
        new(Defined, Always, PointRules.Defined),
        new("residual", Always, EachRow(PointRules.Residual)),
        new(Strict, Always, EachRow(PointRules.Strict)),
        new("plain-arithmetic", Always, EachRow(PointRules.PlainArithmetic)),

        new("runaway", Always, EachUnknown(UncertaintyRules.Runaway)),
        new("all-noise", Always, UncertaintyRules.AllNoise),
        new("tie", e => e.Candidate.HasTies || IsSingularModel(e) || HasUnderflow(e), UncertaintyRules.Tie),
        new("pole", e => e.Candidate.PoleCloseness > 0, UncertaintyRules.Pole),
        new("strict-room", HasSingularRow, EachRow(UncertaintyRules.StrictRoom)),

        new("consistent", IsIrregular, DependenceRules.Consistent),
        new("lost-term", IsIrregular, EachRow(DependenceRules.LostTerm)),
        new("dwarfed-constant", IsIrregular, EachRow(DependenceRules.DwarfedConstant)),

        new("idle-unknown", IsSingularModel, FlatnessRules.IdleUnknown),
        new("dip", IsSingularModel, EachRow(FlatnessRules.Dip)),
        new("creep", IsSingularModel, FlatnessRules.Creep),
        new("tolerated-asymptote", e => e.HasTolerance, ToleranceRules.Asymptote),
        new("strict-proof", Always, UncertaintyRules.StrictProof),

        new("host-residual", IsIrregularHost, EachRow(HostRules.Residual)),
        new("host-growth", IsIrregularHost, HostRules.Growth),
        new("host-idle-unknown", IsIrregularHost, EachUnknown(HostRules.IdleUnknown)),
    ];

    /// <summary>The refusal of the first rule that has one.</summary>
    public static Outcome? FirstRefusal(ReadOnlySpan<RootRule> rules, Evidence evidence)
    {
        foreach (RootRule rule in rules)
        {
            if (rule.AppliesTo(evidence) && rule.Check(evidence) is { } refusal)
                return new Outcome(StopReason.Refused, refusal.Value, refusal.Threshold) { Subject = rule.Name };
        }

        return null;
    }

    /// <summary>Whether a point was refused although its residuals vanish.</summary>
    public static bool IsFalseRoot(Outcome outcome) => outcome is { Reason: StopReason.Refused, Subject: not ("defined" or "residual") };

    private static bool Always(Evidence e) => true;

    private static bool IsIrregular(Evidence e) => !e.Probe.IsRegular;

    private static bool HasSingularRow(Evidence e) => e.Probe.HasSingularRow;

    private static bool IsSingularModel(Evidence e) => HasSingularRow(e) && e.Candidate.Inspector.SeesTerms;

    private static bool HasUnderflow(Evidence e) => Array.Exists(e.Rows, row => row.HasUnderflowed);

    private static bool IsIrregularHost(Evidence e) => IsIrregular(e) && !e.Candidate.Inspector.SeesTerms;

    private static Func<Evidence, Refusal?> EachRow(Func<Evidence, int, Refusal?> check) => e => First(e, e.Problem.RelationCount, check);

    private static Func<Evidence, Refusal?> EachUnknown(Func<Evidence, int, Refusal?> check) =>
        e => First(e, e.Problem.UnknownCount, check);

    private static Refusal? First(Evidence e, int count, Func<Evidence, int, Refusal?> check)
    {
        for (int index = 0; index < count; index++)
        {
            if (check(e, index) is { } refusal)
                return refusal;
        }

        return null;
    }
}
