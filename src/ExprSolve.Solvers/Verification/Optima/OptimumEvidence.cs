using ExprSolve.Solvers.Problems;
using ExprSolve.Solvers.Steps;

namespace ExprSolve.Solvers.Verification.Optima;

/// <summary>What the rules of an optimum know about a feasible point. The costly parts are measured when a rule first asks.</summary>
internal sealed class OptimumEvidence(
    SolveContext context, Lagrangian at, ActiveSetSystem system, FeasibilityTest feasibility, BoxedDescent descend)
{
    /// <summary>A point is stationary if it would be exactly so with its terms and its unknowns changed by this share.</summary>
    public const double StationaryShare = 1e-9;

    /// <summary>A slope or a multiplier is relied on from this share of its terms: a thousand times what stationarity allows.</summary>
    public const double FirmShare = 1e3 * StationaryShare;

    // Near zero an unknown has no share of itself to go by, while constants beside it round all the same, as in exp(x) − 1. It may then
    // be off by this share of its typical magnitude, and the point is left to the descents.
    private const double ShareNearZero = 1e-13;

    // Such a move must not change the Lagrangian by more than this share of its terms, some tens of ulps. The typical magnitude may be
    // far too large for the place, as that of a is in a·exp(c) for a large c.
    private const double RoundingShare = 1e-14;

    // An inequality is active within this share of its terms: the rounding of a long sum, and far below the margin of a strict one.
    private const double ActiveShare = 1e-12;

    private readonly Problem _problem = context.Problem;
    private readonly PointInspector _inspector = PointInspector.For(context.Problem, context.Clock);
    private NearbyDescent[]? _descents;
    private ValleyFloor? _floor;
    private bool? _isRegular;

    public double[] Point { get; } = new double[context.Problem.UnknownCount];

    /// <summary>Those that were given, with 0 for an inequality that is not active or whose multiplier is negative.</summary>
    public double[] Multipliers { get; } = new double[context.Problem.RelationCount];

    /// <summary>The equations, and the inequalities that hold with equality.</summary>
    public bool[] IsActive { get; } = new bool[context.Problem.RelationCount];

    public Estimate[] Rows { get; } = new Estimate[context.Problem.RelationCount];

    public double Objective => Rows[_problem.ObjectiveRow].Value;

    /// <summary>The largest slope of the Lagrangian that leads down, as a multiple of what stationarity allows in that unknown.</summary>
    public double LargestPull { get; private set; }

    public bool IsStationary => LargestPull <= 1;

    /// <summary>Whether the derivatives can be believed: they come from a graph, are finite, and no kink or edge is at the point.</summary>
    public bool IsSmooth => SeesTerms && !IsOnKink;

    /// <summary>Whether the model is known not to be smooth at the point.</summary>
    public bool IsOnKink { get; private set; }

    /// <summary>Whether the point is within rounding of one of the places that <see cref="Ties"/> describes.</summary>
    public bool IsOnTies { get; private set; }

    /// <summary>Whether the model is a graph, and no host's code.</summary>
    public bool SeesTerms => _inspector.SeesTerms;

    /// <summary>Evaluated at the point, until the next descent.</summary>
    public Lagrangian Lagrangian
    {
        get
        {
            Differentiate();
            return at;
        }
    }

    public ReducedCurvature Curvature => field ??= new ReducedCurvature(context, this, at, system);

    /// <summary>Whether the second-order sufficient conditions hold, with room for all errors.</summary>
    public bool IsRegular => _isRegular ??= Curvature.IsClearlyPositive();

    /// <summary>Descents from opposite sides of the point.</summary>
    public NearbyDescent[] Descents => _descents ??= Surroundings.Descend();

    /// <summary>Where a descent that has been made led further down; null if none did.</summary>
    public double[]? BetterPoint => _descents?.Where(descent => descent.IsLower || descent.Slides).MaxBy(descent => descent.Drop)?.End;

    /// <summary>The largest ratio of an unknown that is off its bounds to its typical magnitude.</summary>
    public double Remoteness => Enumerable.Range(0, Point.Length).Where(j => !IsOnBound(j))
        .Select(j => Math.Abs(Point[j]) / Math.Max(1, context.Scale[j])).DefaultIfEmpty().Max();

    /// <summary>Whether the valley in which a descent stayed away slopes, by less than shows nearby.</summary>
    public bool IsOnHiddenSlope => Floor == ValleyFloor.Sloping;

    /// <summary>Whether that valley is too narrow for descents to tell if it goes on falling.</summary>
    public bool IsInUnresolvedValley => Floor == ValleyFloor.Unresolved;

    private ValleyFloor Floor => _floor ??= Surroundings.SurveyValley(Descents);

    private Surroundings Surroundings => field ??= new Surroundings(context, this, at, _inspector, feasibility, descend);

    /// <returns>False if the objective has no value at the point.</returns>
    public bool Gather(double[] x, double[] multipliers)
    {
        _descents = null;
        _floor = null;
        x.CopyTo(Point, 0);
        context.Work += Candidate.InspectionCost * Costs.Iteration(_problem);
        IsOnTies = _inspector.Inspect(x, Rows);
        if (!double.IsFinite(Objective))
            return false;
        for (int row = 0; row < Rows.Length; row++)
        {
            bool isInequality = _problem.IsInequality(row);
            IsActive[row] = isInequality ? Rows[row].Corrected >= -ActiveShare * Rows[row].Size : row != _problem.ObjectiveRow;
            Multipliers[row] = !IsActive[row] ? 0 : isInequality ? Math.Max(0, multipliers[row]) : multipliers[row];
        }

        Multipliers[_problem.ObjectiveRow] = 1;
        LargestPull = Differentiate() ? FindLargestPull(ShareNearZero) : double.NaN;
        _isRegular = IsStationary && FindLargestPull(shareNearZero: 0) <= 1 ? null : false;
        IsOnKink = IsOnTies || !at.IsSmooth || (_inspector is GraphInspector graph && graph.IsOnCornerOrJump());
        return true;
    }

    /// <summary>Evaluates the Lagrangian at the point, with every bound and inequality that it lies on in the active set.</summary>
    public bool Differentiate()
    {
        Point.CopyTo(at.Point, 0);
        Multipliers.CopyTo(at.Multipliers, 0);
        IsActive.CopyTo(at.IsActive, 0);
        for (int j = 0; j < Point.Length; j++)
            at.IsHeld[j] = IsOnBound(j);
        return at.Evaluate();
    }

    /// <summary>Whether the objective jumps up, or has no value, exactly on the place that the point is within rounding of.</summary>
    public bool RisesOnTies()
    {
        var rows = new Estimate[Rows.Length];
        _inspector.InspectOnTies(Point, rows);
        return !(rows[_problem.ObjectiveRow].Value - Objective <= StationaryShare * Rows[_problem.ObjectiveRow].Size);
    }

    /// <summary>
    /// Whether the objective or an active relation has a term that has died away, as exp(x) does far to the left. A host's terms cannot be
    /// seen, so there any unknown that has ceased to matter counts.
    /// </summary>
    public bool HasFadedTerm()
    {
        if (_inspector is not GraphInspector graph)
            return Differentiate() && Enumerable.Range(0, Point.Length).Any(IsIdle);
        graph.Inspect(Point, Rows);
        return graph.HasFadedFunction(RowsWithLostTerm(Rows));
    }

    /// <summary>
    /// Whether a descent stayed where a part of the objective or of an active relation underflows. It then saw neither a value nor a slope
    /// of that part, which may well lead down.
    /// </summary>
    public bool UnderflowsNearby()
    {
        if (_inspector is not GraphInspector graph)
            return false;
        var rows = new Estimate[Rows.Length];
        foreach (NearbyDescent descent in Descents)
        {
            if (descent is not { HasReturned: false, End: { } end })
                continue;
            graph.Inspect(Surroundings.WithoutReturnedMoves(end), rows);
            if (RowsWithLostTerm(rows) is [_, ..] lossy && graph.HasUnderflowedPart(lossy))
                return true;
        }

        return false;
    }

    /// <summary>Whether a descent ended at a point that is as good, and differs in one of the first so many unknowns.</summary>
    public bool HasTies(int unknowns) => !IsRegular && Descents.Any(descent =>
        descent is { HasReturned: false, IsHigher: false, End: { } end }
        && Enumerable.Range(0, unknowns).Any(j => Surroundings.HasStayedAway(end, j)));

    private int[] RowsWithLostTerm(Estimate[] rows) =>
        [.. Enumerable.Range(0, rows.Length).Where(row => Multipliers[row] != 0 && rows[row].HasLostTerm)];

    private bool IsIdle(int j) => !IsOnBound(j) && at.Slopes[j] == 0 && at.Stiffness(j) == 0
        && !Enumerable.Range(0, Rows.Length).Any(row => IsActive[row] && _problem.JacobianPattern.IndexOf(row, j) is >= 0 and int entry
            && at.Jacobian[entry] != 0);

    private bool IsOnBound(int j) => Point[j] == _problem.Lower[j] || Point[j] == _problem.Upper[j];

    private double FindLargestPull(double shareNearZero)
    {
        double share = Math.Max(StationaryShare, context.Options.Tolerance ?? 0), largest = 0;
        double rounding = RoundingShare * Rows.Select((row, i) => Multipliers[i] == 0 ? 0 : Math.Abs(Multipliers[i]) * row.Size).Sum();
        for (int j = 0; j < Point.Length; j++)
        {
            double pull = at.Pull(j, _problem.Lower[j], _problem.Upper[j]);
            double nearZero = Math.Min(shareNearZero * at.Stiffness(j), at.SlopeThatGains(j, rounding));
            if (pull != 0)
                largest = Math.Max(largest, pull / (at.Explained(j, share) + nearZero));
        }

        return largest;
    }
}
