namespace ExprSolve.Solvers.Problems;

/// <summary>Why a run ended. Each says what the <see cref="Outcome"/> carries beside it.</summary>
internal enum StopReason : byte
{
    /// <summary>Everything was tried, or the budget of work is spent.</summary>
    Exhausted,

    /// <summary>The success test passed, and no equation depends on another there.</summary>
    SimpleRoot,

    /// <summary>The success test passed at a multiple root, or at one of a continuum.</summary>
    SingularRoot,

    /// <summary>An isolated least-squares minimum, by the first- and second-order conditions.</summary>
    RegularMinimum,

    /// <summary>A minimum at which the data do not determine every unknown, or the model is not smooth.</summary>
    DegenerateMinimum,

    /// <summary>An isolated local optimum of the objective, by the first- and second-order conditions.</summary>
    RegularOptimum,

    /// <summary>A stationary point at which those conditions cannot decide, and from beside which no descent ends lower.</summary>
    DegenerateOptimum,

    /// <summary>The objective improves without limit along feasible points.</summary>
    Unbounded,

    /// <summary>The objective comes close to overflow at a feasible point, and has or may have a limit beyond that.</summary>
    ObjectiveOverflows,

    /// <summary>The point is feasible, and the test of an optimum refused it. The subject is its rule.</summary>
    NotOptimal,

    /// <summary>Interval arithmetic proved that the declared bounds hold no solution.</summary>
    ProvedEmpty,

    /// <summary>Some bounds are undefined, or cross by so little that only rounding may have made them.</summary>
    EmptyBounds,

    // The user's limits.
    Cancelled,
    TimeLimit,
    UserIterationLimit,

    /// <summary>The success test refused the point. The subject is its rule.</summary>
    Refused,

    UndefinedStart,
    UndefinedJacobian,
    SingularJacobian,

    /// <summary>Every fraction of a step ends where the model is undefined.</summary>
    LeftDomain,

    /// <summary>The steps do not shrink. The value is the ratio of the last two.</summary>
    Diverged,

    /// <summary>The residuals hardly fall. The value is the share by which they last did.</summary>
    Stalled,

    /// <summary>No step is acceptable. The value is the norm of the residuals.</summary>
    NoStep,

    /// <summary>The method's own limit, which is the threshold.</summary>
    IterationLimit,

    /// <summary>No point was found that satisfies the constraints.</summary>
    Infeasible,

    /// <summary>A published method stopped where its paper does. The remark says where that was.</summary>
    PaperRule,

    /// <summary>A filled function leads to no better point. The value is the objective that it was to halve.</summary>
    NoEscape,

    /// <summary>The first-order conditions of an optimum hold, which is no success yet. The value is their scaled error.</summary>
    Stationary,

    /// <summary>No step improves the objective or the constraints. The value is the scaled error of the first-order conditions.</summary>
    NoDescent,

    /// <summary>The iterates grow without limit, as they do if the objective is unbounded. The value is the largest unknown.</summary>
    RanAway,

    // The ends of a fit that are no minimum. For the last three, the subject and the value are those of an unknown.
    UndefinedEverywhere,
    OnStrictInequality,
    StillFalling,
    UnknownFaded,
    UnknownUnsettled,
    UnknownRunsAway,
    UnknownRunsToBound,
    ValleyUndecided,
}
