using ExprSolve.Solvers.LinearAlgebra;
using ExprSolve.Solvers.Problems;
using ExprSolve.Solvers.Steps;

namespace ExprSolve.Solvers.Verification.Optima;

/// <summary>Minimises inside a box from x, and leaves its end and the multipliers there. Returns whether it converged.</summary>
internal delegate bool BoxedDescent(double[] x, double[] multipliers, double[] lower, double[] upper);

/// <summary>How a descent from beside a point ended.</summary>
/// <param name="End">A feasible point; null if the descent reached none.</param>
/// <param name="Drop">By how much the objective is lower there.</param>
/// <param name="Error">The drop that errors can explain.</param>
/// <param name="IsPressed">Whether only the wall of the box kept it from going further down.</param>
/// <param name="HasReturned">Whether it came back to the point.</param>
internal sealed record NearbyDescent(double[]? End, double Drop = 0, double Error = 0, bool IsPressed = false, bool HasReturned = false)
{
    /// <summary>The error of the height at the end alone, by which to compare it with another end.</summary>
    public double OwnError { get; init; }

    public bool IsLower => Drop > Error;

    public bool IsHigher => Drop < -Error;

    public bool Slides => IsPressed && !IsHigher;
}

/// <summary>
/// Examines a point at which derivatives cannot decide. It displaces every unknown, one way and then the other, and descends inside a
/// small box. From beside a minimum no descent ends lower. From beside a saddle, an inflection or an asymptote, one does.
/// </summary>
internal sealed class Surroundings(
    SolveContext context,
    OptimumEvidence evidence,
    Lagrangian at,
    PointInspector inspector,
    FeasibilityTest feasibility,
    BoxedDescent descend)
{
    // The box is centred on the displaced start, and not on the point, to which a barrier would then lead back. It reaches this many
    // displacements each way, so that the point lies well inside.
    private const double BoxReach = 2;

    // A descent is back when it has undone all but this share of the displacement.
    private const double BackShare = 0.05;

    // The share of its terms by which a feasible point may miss a relation, and so gain on the objective: a few hundred ulps.
    private const double FeasibleShare = 1e-13;

    // The share of itself by which a finished unknown may miss its exact value: some tens of ulps.
    private const double BlurShare = 1e-14;

    // The same minimum, found more exactly, is lower by at most this share of the rise over a displacement. That is what a parabola gains
    // over a millionth of the way, which is a few times the error that stationarity allows.
    private const double ShareOfRise = 1e-12;

    // On a kink the slopes hold for one side only. So many directions are tried, and descents follow the few that fall most.
    private const int KinkDirections = 64, KinkDescents = 4;

    private readonly Problem _problem = context.Problem;
    private readonly double[] _lower = new double[context.Problem.UnknownCount], _upper = new double[context.Problem.UnknownCount];
    private readonly double[] _multipliers = new double[context.Problem.RelationCount];
    private readonly Estimate[] _rows = new Estimate[context.Problem.RelationCount];

    // The curvature at the point may hold for only a few ulps, as in the funnel of ln(s) + (m/s)², and would then excuse any drop.
    private double _mostExcused;

    // Displacements, as shares of each unknown's unit. The smaller ones serve where a descent fails.
    private static ReadOnlySpan<double> Radii => [Thresholds.Nearby / 4, Thresholds.Nearby / 100, Thresholds.Nearby / 2500];

    public NearbyDescent[] Descend()
    {
        _mostExcused = evidence.SeesTerms ? ShareOfRise * Rise() : double.PositiveInfinity;
        List<NearbyDescent> descents = [FromSide(1), FromSide(-1)];
        bool IsOpen() => !descents.Exists(descent => descent.IsLower);

        // A descent that stopped higher up a narrow valley shows the way along it, and the valley may fall on the other side.
        if (IsOpen() && descents.Find(descent => descent is { IsHigher: true, HasReturned: false }) is { End: { } higher }
            && From(j => evidence.Point[j] - higher[j], Radii[0]) is { } opposite)
        {
            descents.Add(opposite);
        }

        if (IsOpen() && evidence.IsOnKink)
            descents.AddRange(FallingMoves().Select(move => From(move, Radii[1])).Where(run => run is { IsLower: true }).Take(1)!);
        return [.. descents];
    }

    /// <summary>What can be told of the valley in which a descent stayed away.</summary>
    public ValleyFloor SurveyValley(NearbyDescent[] descents)
    {
        if (Array.Find(descents, HasStalledInValley) is { End: { } stalled } && evidence.Curvature.MayBeFlat())
            return IsLowestOnFloor(stalled) ? ValleyFloor.Sound : ValleyFloor.Unresolved;
        if (Array.Find(descents, descent => !descent.HasReturned) is not { End: { } end } first)
            return ValleyFloor.Sound;

        // A quadratic program that has a limit reaches it (Frank and Wolfe, 1956), so an asymptote runs along some other term.
        bool[] mayRun = PolynomialDegrees.UnknownsBeyondQuadratic(_problem);
        if (Driver(end, j => mayRun[j]) is not { } driver || WalkAlong(end, driver) is not { MayBeFarOut: true } walk)
            return ValleyFloor.Sound;

        // A valley that ends has an optimum, and a slope that rounding hides matters only where it hides much.
        if (walk.EndsOutward && first.Error <= OptimumEvidence.StationaryShare * Math.Abs(evidence.Objective))
            return ValleyFloor.Sound;
        ValleyFloor floor = first.IsHigher && walk.FallsOutward() ? ValleyFloor.Sloping : walk.Survey();
        bool mayGoOn = !walk.EndsOutward && walk.FailedStart is { } start && AreRelationsTooCurved(start);
        return floor == ValleyFloor.Sound && mayGoOn ? ValleyFloor.Unresolved : floor;
    }

    /// <summary>The end of a descent, with each unknown that came back put exactly on the point.</summary>
    public double[] WithoutReturnedMoves(double[] end) => [.. end.Select((value, j) => HasStayedAway(end, j) ? value : evidence.Point[j])];

    public bool HasStayedAway(double[] end, int j) => Math.Abs(end[j] - evidence.Point[j]) > BackShare * Radii[^1] * UnitOf(j);

    /// <summary>The unknown that leads a walk along a valley: the largest candidate that a descent moved, and not through zero.</summary>
    private int? Driver(double[] end, Predicate<int> isCandidate)
    {
        double[] point = evidence.Point;
        int[] moved = [.. Enumerable.Range(0, end.Length).Where(j => isCandidate(j) && end[j] / point[j] > 0 && HasStayedAway(end, j))];
        return moved is [] ? null : moved.MaxBy(j => Math.Abs(point[j]));
    }

    private ValleyWalk WalkAlong(double[] end, int driver) => new(context, evidence.Point, end, driver, DescendFarAway, UnseenRise);

    // Where the floor is a single curve, a descent with one unknown held has no valley left to stall in, so its height can be believed.
    private bool IsLowestOnFloor(double[] stalled) => Driver(stalled, j => true) is { } driver
        && !evidence.Curvature.MayBeFlat(held: driver)
        && WalkAlong(stalled, driver).HoldsMinimum(evidence.Objective);

    // A descent fails where a valley ends. But it also fails on a relation that bears weight, if the rounding of that relation's curvature
    // outweighs the whole slope of the objective.
    private bool AreRelationsTooCurved(double[] start) =>
        evidence.Multipliers.Where((_, row) => row != _problem.ObjectiveRow).Any(multiplier => multiplier != 0)
        && UnseenRise(start) > evidence.Lagrangian.RowUnits[_problem.ObjectiveRow];

    private bool HasStalledInValley(NearbyDescent descent) =>
        descent is { IsHigher: true, HasReturned: false, End: { } end } && -descent.Drop <= UnseenRise(end);

    /// <summary>
    /// The rise up to another point that is too gentle for a descent to see. Along a valley the terms Hⱼₖ·dxⱼ·dxₖ cancel, and
    /// Newton's method knows their sum only to a share of their magnitudes. Those hold for moves up to the size of the unknowns.
    /// </summary>
    private double UnseenRise(double[] end)
    {
        evidence.Differentiate();
        double[] moves = [.. evidence.Point.Select((value, j) => Math.Min(Math.Abs(end[j] - value), Math.Abs(value)))];
        return ReducedCurvature.LeastCurvature * at.CurvatureTerms(moves);
    }

    private NearbyDescent? DescendFarAway(double[] x, double[] lower, double[] upper)
    {
        lower.CopyTo(_lower, 0);
        upper.CopyTo(_upper, 0);
        double[] start = [.. x];
        if (!descend(x, _multipliers, _lower, _upper) || !feasibility.Judge(x).IsSuccess)
            return null;

        // The finish takes a tiny unknown for zero, and polishing then mends its relation by moving the others up the valley's side.
        NearbyDescent? end = Compare(x, 0, hasConverged: true);
        return end is { IsHigher: true } && feasibility.Judge(start).IsSuccess && Compare(start, 0, hasConverged: true) is { } first
            && first.Drop > end.Drop ? first : end;
    }

    /// <summary>The moves, among some fixed ones, that lower the Lagrangian most.</summary>
    private IEnumerable<Func<int, double>> FallingMoves()
    {
        double level = LagrangianAfter(j => 0);

        // The cube spreads the parts over a decade, so that the moves also come near the axes.
        Func<int, double> Move(int k) => j => Radii[1] * Math.Pow(Irregular.Signed(k * _lower.Length + j) / 2, 3) * UnitOf(j);
        return Enumerable.Range(0, KinkDirections).Select(Move).Select(move => (Move: move, Value: LagrangianAfter(move)))
            .Where(trial => trial.Value < level).OrderBy(trial => trial.Value).Take(KinkDescents).Select(trial => trial.Move);
    }

    /// <summary>How much the Lagrangian changes over a displacement; NaN if it has no value there.</summary>
    private double Rise()
    {
        // Away from zero, where most domains end, unless a bound is in the way.
        double Move(int j)
        {
            double from = evidence.Point[j], move = (from < 0 ? -1 : 1) * Radii[0] * Irregular.Factor(j) * UnitOf(j);
            return from + move < _problem.Lower[j] || from + move > _problem.Upper[j] ? -move : move;
        }

        return Math.Abs(LagrangianAfter(Move) - LagrangianAfter(j => 0));
    }

    private double LagrangianAfter(Func<int, double> move)
    {
        double[] x = [.. evidence.Point.Select((value, j) => value + move(j))], residuals = new double[_rows.Length];
        _problem.Clamp(x);
        _problem.Residuals(x, residuals);
        context.Work += Costs.Trial(_problem);
        return Vectors.Dot(evidence.Multipliers, residuals);
    }

    private NearbyDescent FromSide(int side)
    {
        foreach (double radius in Radii)
        {
            if (From(j => side * radius * Irregular.Signed(j) * UnitOf(j), radius) is { } descent)
                return descent;
        }

        return new NearbyDescent(End: null);
    }

    private NearbyDescent? From(Func<int, double> displacement, double radius)
    {
        double[] x = new double[_lower.Length];
        for (int j = 0; j < x.Length; j++)
        {
            double from = evidence.Point[j], move = displacement(j);
            double reach = BoxReach * Math.Max(Math.Abs(move), BackShare * radius * UnitOf(j));
            x[j] = from + move < _problem.Lower[j] || from + move > _problem.Upper[j] ? from - move : from + move;
            _lower[j] = Math.Max(_problem.Lower[j], x[j] - reach);
            _upper[j] = Math.Min(_problem.Upper[j], x[j] + reach);
        }

        _problem.Clamp(x);
        bool hasConverged = descend(x, _multipliers, _lower, _upper);
        return feasibility.Judge(x).IsSuccess ? Compare(x, radius, hasConverged) : null;
    }

    private double UnitOf(int j) => Math.Min(at.UnitOf(j, evidence.Point[j]), _problem.Upper[j] - _problem.Lower[j]);

    private NearbyDescent? Compare(double[] x, double radius, bool hasConverged)
    {
        inspector.Inspect(x, _rows);
        Estimate here = evidence.Rows[_problem.ObjectiveRow], there = _rows[_problem.ObjectiveRow];
        double drop = here.Value - there.Value + (here.Correction - there.Correction);
        bool hasReturned = Enumerable.Range(0, x.Length).All(j => Math.Abs(x[j] - evidence.Point[j]) <= BackShare * radius * UnitOf(j));
        bool isPressed = IsPressedOnWall(x);
        double ownError = Candidate.Noise(there) + Estimate.Epsilon * Math.Abs(drop) + Blur() + GainFromRelations(_rows);
        double error = Candidate.Noise(here) + Candidate.Noise(there) + GainFromRounding(x, hasReturned);

        // A descent that broke down above the point, and away from it, has shown nothing.
        if (double.IsNaN(drop) || (!hasConverged && !hasReturned && drop < -error))
            return null;
        return new NearbyDescent(x, drop, error, isPressed, hasReturned) { OwnError = ownError };
    }

    // This sees a slope however large a constant hides it in the objective's value.
    private bool IsPressedOnWall(double[] x)
    {
        x.CopyTo(at.Point, 0);
        _multipliers.CopyTo(at.Multipliers, 0);
        for (int j = 0; j < x.Length; j++)
            at.IsHeld[j] = x[j] == _problem.Lower[j] || x[j] == _problem.Upper[j];
        for (int row = 0; row < _rows.Length; row++)
            at.IsActive[row] = row != _problem.ObjectiveRow && (_multipliers[row] != 0 || !_problem.IsInequality(row));
        return at.Evaluate() && Enumerable.Range(0, x.Length).Any(j => !at.IsHeld[j] && _lower[j] < _upper[j]
            && at.Pull(j, _lower[j], _upper[j]) == 0 && Math.Abs(at.Slopes[j]) > at.Explained(j, OptimumEvidence.FirmShare));
    }

    /// <summary>How much lower another point may be only through rounding, or by being the same minimum more exactly.</summary>
    private double GainFromRounding(double[] x, bool hasReturned)
    {
        evidence.Differentiate();
        double gain = GainFromRelations(evidence.Rows), fromUnknowns = Blur();
        for (int j = 0; j < x.Length && hasReturned; j++)
        {
            // Without multipliers the Lagrangian has a slope, so the last digits of an unknown count.
            double move = Math.Abs(x[j] - evidence.Point[j]), pull = at.Pull(j, _problem.Lower[j], _problem.Upper[j]);
            fromUnknowns += at.Explained(j, OptimumEvidence.StationaryShare) * move;
            fromUnknowns += double.IsFinite(pull) ? pull * Math.Min(move, BlurShare * Math.Abs(x[j])) : 0;
        }

        return gain + (evidence.IsStationary ? double.MinNumber(fromUnknowns, _mostExcused) : fromUnknowns);
    }

    /// <summary>What the last end gains by missing its relations within rounding, or within that of another point's rows.</summary>
    private double GainFromRelations(Estimate[] other)
    {
        double gain = 0;
        for (int row = 0; row < _rows.Length; row++)
        {
            double multiplier = Math.Max(Math.Abs(evidence.Multipliers[row]), Math.Abs(_multipliers[row]));
            if (row != _problem.ObjectiveRow && multiplier > 0)
                gain += multiplier * (FeasibleShare * Math.Max(_rows[row].Size, other[row].Size) + Candidate.Noise(_rows[row]));
        }

        return gain;
    }

    /// <summary>How far above a minimum the rounding of its unknowns may leave the point that the Lagrangian now stands at.</summary>
    private double Blur() => Enumerable.Range(0, _lower.Length).Sum(j => BlurShare * BlurShare * at.Sway(j) * Math.Abs(at.Point[j]));
}
