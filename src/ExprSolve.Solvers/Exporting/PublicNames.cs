namespace ExprSolve.Solvers.Exporting;

/// <summary>
/// What an exported file offers to its callers, in every language. Their programs rest on these names and numbers, so the lists are
/// only ever added to.
/// </summary>
internal static class PublicNames
{
    private static readonly string[] Subjects = ["unknown", "param", "relation", "shown"];

    /// <summary>The results of <c>solve</c>. Their numbers imply no order.</summary>
    public static NamedConstant[] Statuses { get; } =
    [
        new("SOLVED", 0, "a root was found"),
        new("UNDEFINED", 1, "the model is undefined at the starts, or at the root"),
        new("SINGULAR", 2, "the Jacobian is singular"),
        new("NOT_CONVERGED", 3, "the steps did not converge"),
        new("UNCONFIRMED", 4, "the point could not be told from an asymptote, a hole, a jump or a multiple root"),
        new("VIOLATED", 5, "the root that was found violates an inequality"),
    ];

    /// <summary>The values of <c>relation_kinds</c>.</summary>
    public static NamedConstant[] Kinds { get; } =
    [
        new("KIND_EQUATION", 0, "the residual must be zero"),
        new("KIND_INEQUALITY", 1, "the residual must not be positive"),
        new("KIND_STRICT_INEQUALITY", 2, "the residual must be negative"),
        new("KIND_READING", 3, "a reading of a fit, whose residuals have the least sum of squares"),
        new("KIND_OBJECTIVE", 4, "the residual is to be least"),
    ];

    /// <summary>Every public name, though a given file may lack some.</summary>
    public static HashSet<string> All { get; } =
    [
        .. Statuses.Concat(Kinds).Select(constant => constant.Name),
        .. Subjects.SelectMany(subject => (string[])[subject + "_names", subject + "_units", subject.ToUpperInvariant() + "_COUNT"]),
        "JACOBIAN_COUNT", "HESSIAN_COUNT", "default_params", "status_texts",
        "residuals", "jacobian", "hessian", "jacobian_pattern", "hessian_pattern", "relation_kinds", "bounds", "start", "shown", "solve",
    ];

    public static NamedConstant KindOf(RelationKind kind) => kind switch
    {
        RelationKind.Equal => Kinds[0],
        RelationKind.LessOrEqual or RelationKind.GreaterOrEqual => Kinds[1],
        RelationKind.Less or RelationKind.Greater => Kinds[2],
        RelationKind.Fit => Kinds[3],
        _ => Kinds[4],
    };
}
