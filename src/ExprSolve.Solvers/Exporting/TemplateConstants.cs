using ExprSolve.Numerics.Special;

namespace ExprSolve.Solvers.Exporting;

/// <summary>The constants of the templates, which are the same in each language. Each is written with its reason.</summary>
internal static class TemplateConstants
{
    public static NamedConstant HighestOrder { get; } =
        new("HIGHEST_ORDER", DerivativeOrder.Highest, "The recurrences for derivatives keep their accuracy up to this order.");

    public static NamedConstant[] OfSolver { get; } =
    [
        Real("ALLOWANCE", 8.9e-16, "The residual that rounding explains, as a share of a relation's terms: four units in the last place."),
        Real("LEAST_UNKNOWN", 1e-280, "An unknown below this times the allowance has underflowed."),
        Real("LEAST_TERMS", 1e-290, "So has a residual below this times the allowance."),
        Real("PROBE_REACH", 8, "A probe asks each equation to pass zero by this many allowances, or up to twice as many."),
        Real("PROBE_SLACK", 4, "A relation follows a probe if it arrives within this factor of what its slopes predict."),
        Real("LONGEST_PROBE", 1e-3, "A root that rounding leaves in doubt by more than this share of an unknown, or of 1, is refused."),
        Real("MOST_GAUGE_CHANGE", 0.25, "Over a probe that reaches a pole, or over its opposite, a gauge changes by a half at least."),
        Real("LEAST_GAIN", 1e-4, "A step must gain this share of what its slope promises (Armijo)."),
        Real("SHARE_TO_BOUND", 0.9, "A step beyond a bound stops this share of the way to it, as the model is often singular there."),
        new("MOST_ITERATIONS", 200, "From each start: enough to walk down from exp(200), by a factor of e a step."),
        new("MOST_HALVINGS", 30, "A step that is a billion times too long can still be used."),
        new("MOST_ESCAPES", 10, "A step that gains nothing may still leave a valley with no root, but seldom after this many have not."),
        new("PATTERN_COUNT", 4, "The probes that must succeed in a row: two patterns of signs, each both ways."),
        new("MOST_PROBES", 24, "Enough to widen the probes ten times over."),
        new("MOST_RETRIES", 8, "Halved steps take a residual from its allowance to zero within this many."),
    ];

    private static NamedConstant Real(string name, double value, string reason) => new(name, value, reason, IsWhole: false);
}
