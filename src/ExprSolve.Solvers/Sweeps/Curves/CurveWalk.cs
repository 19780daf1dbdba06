using ExprSolve.Solvers.Steps.Tracing;

namespace ExprSolve.Solvers.Sweeps.Curves;

/// <summary>Goes one way along a model's curve from a solution, and collects its confirmed points and its events.</summary>
internal sealed class CurveWalk
{
    // Half of this turn, which is what a step aims at, is 6°: a polygon that looks smooth.
    private const double MostTurn = 0.2;

    // Steps crowd together before a kink or an edge. A point within this share of the longest step from the last one is left out.
    private const double Crowded = 1e-3;

    // A stalled tracer is at a limit or an edge that lies within this length. A rate of this size is that of a fold.
    private const double Touching = 1e-6;

    // A fold within this length outside the range only touches it.
    private const double Grazing = 1e-12;

    // A point that happens to lie beside a singular one may fail the success test. So many in a row are no chance.
    private const int MostRefusals = 3;

    // The first step is this share of the longest. The shortest is a length that is all rounding error.
    public const double FirstShare = 0.1;
    private const double ShortestStep = 1e-10;

    // Until it has this many points, a curve passes its origin only because it has just left it.
    private const int FewestOfALoop = 3;

    // Of the steps that are taken back or left out, there may be this many for each point that is allowed.
    private const long StepsPerPoint = 10;

    private readonly ModelCurve _curve;
    private readonly CurveColumns _columns;
    private readonly CurveEndings _endings;
    private readonly FollowOptions _options;
    private readonly CurveTracer _tracer;
    private readonly EventLocator _locator;
    private readonly RunOffWatch _runOff;
    private readonly CurveState _origin;
    private readonly double[] _lastKept;
    private int _refusals;

    public CurveWalk(ModelCurve curve, CurveColumns columns, CurveEndings endings, FollowOptions options, double from, double to)
    {
        _curve = curve;
        _columns = columns;
        _endings = endings;
        _options = options;
        var settings = new TracerSettings(FirstStep: FirstShare * options.MaxStep, LongestStep: options.MaxStep, ShortestStep);
        _tracer = new CurveTracer(curve, settings with { MostTurn = MostTurn, Grazes = true });
        curve.Free.Lower.AsSpan(1).CopyTo(_tracer.Lower);
        curve.Free.Upper.AsSpan(1).CopyTo(_tracer.Upper);
        _tracer.Lower[^1] = Math.Min(from, to);
        _tracer.Upper[^1] = Math.Max(from, to);
        _locator = new EventLocator(curve, _tracer.Corrector);
        _origin = new CurveState(curve.Size);
        _runOff = new RunOffWatch(curve, _tracer);
        _lastKept = new double[curve.Size + 1];
    }

    public List<CurvePoint> Points { get; } = [];

    /// <summary>Whether the curve had a direction at the first point.</summary>
    public bool HasSetOut { get; private set; }

    private CurveState Here => _tracer.Current;

    private CurveState Before => _tracer.Previous;

    /// <param name="x">A solution, which has passed the success test.</param>
    /// <param name="s">The param's value there.</param>
    /// <param name="direction">Has the sign with which the param is to change at first.</param>
    public CurveEnding Run(ReadOnlySpan<double> x, double s, double direction)
    {
        HasSetOut = _tracer.Start(x, s, direction);
        Keep([.. x, s], HasSetOut && _locator.IsFold(Here) ? CurveEvent.Fold : CurveEvent.None);
        if (!HasSetOut)
            return _endings.NoTangent(s);
        _origin.CopyFrom(Here);
        _runOff.SetAnchor();
        for (long steps = 0; Points.Count < _options.MaxPoints && steps < StepsPerPoint * _options.MaxPoints; steps++)
        {
            TraceStep step = Advance(isFirst: steps == 0);
            CurveEnding? ending = step is TraceStep.Smooth or TraceStep.Corner ? Examine(step) : Finish(WhyStuck());
            if (_curve.ShouldStop)
                return _endings.Stopped(Points[^1].ParameterValue);
            if (ending is not null)
                return ending;
        }

        return _endings.TooLong(Points[^1].ParameterValue, _options.MaxPoints);
    }

    // Where the curve begins upright, the tangent does not say which way leads into the range.
    private TraceStep Advance(bool isFirst)
    {
        TraceStep step = _tracer.Advance();
        bool hasGoneIn = step is TraceStep.Smooth or TraceStep.Corner && Here.Parameter != _origin.Parameter;
        if (!isFirst || _origin.Rate != 0 || hasGoneIn)
            return step;
        Here.CopyFrom(_origin);
        _tracer.Reverse();
        _origin.CopyFrom(Here);
        return _tracer.Advance();
    }

    /// <summary>Cuts a step short where the curve ends in it, and keeps its event and its last point; or takes it back.</summary>
    private CurveEnding? Examine(TraceStep step)
    {
        // A step that ends exactly on a fold would hide the change of sign. On a plateau the rate has only underflowed.
        if (Here.Rate == 0 && Before.Rate != 0 && step == TraceStep.Smooth && !_runOff.IsOnPlateau)
            return Retreat();
        CurveEnding? ending = null;
        for (int row, cuts = 0; cuts < _curve.Free.InequalityCount && (row = _curve.FailingInequality(Here.Point)) >= 0; cuts++)
        {
            if ((step == TraceStep.Corner ? Before : _locator.Boundary(Before, Here, row)) is not { } last)
                return Retreat();
            Here.CopyFrom(last);
            ending = _endings.Inequality(Here.Parameter, row);
        }

        if (Points.Count >= FewestOfALoop && _locator.Passes(Before, Here, _origin))
        {
            Here.CopyFrom(_origin);
            ending = _endings.Closed(Here.Parameter);
        }

        StepFinding finding = FindEvent(step);
        if (finding.NeedsShorterStep)
            return Retreat();

        // A branch point that is no solution lies in a narrow gap between two curves, which the step has leapt.
        if (finding.Kind != CurveEvent.None && !TryKeep(finding.Point, finding.Kind))
            return finding.Kind == CurveEvent.Branch ? Retreat() : _endings.Unconfirmed(Points[^1].ParameterValue);
        if ((ending ?? RunsOff()) is { } end)
            return Finish(end);
        if (_curve.Distance(_lastKept, Here.Point) > Crowded * _options.MaxStep && Points.Count < _options.MaxPoints)
            _refusals = TryKeep([.. Here.Point], CurveEvent.None) ? 0 : _refusals + 1;
        return _refusals < MostRefusals ? null : _endings.Unconfirmed(Points[^1].ParameterValue);
    }

    private CurveEnding? Retreat()
    {
        _tracer.Retreat();
        return null;
    }

    private StepFinding FindEvent(TraceStep step)
    {
        bool turnsBack = Math.Sign(Before.Rate) * Math.Sign(Here.Rate) < 0;
        if (step == TraceStep.Corner)
            return turnsBack ? new StepFinding(CurveEvent.Fold, _locator.Corner(Before, Here)) : StepFinding.Nothing;
        if (Before.Determinant.Sign != Here.Determinant.Sign && Before.Rate != 0 && Here.Rate != 0)
            return FindBranch(turnsBack);
        if (!turnsBack)
            return StepFinding.Nothing;
        return _locator.Fold(Before, Here) is { } fold && IsWithinLimits(fold) ? new(CurveEvent.Fold, fold) : StepFinding.Unclear;
    }

    private StepFinding FindBranch(bool turnsBack)
    {
        StepFinding finding = _locator.Branch(Before, Here);

        // On the curved arm of a pitchfork the param turns back at the branch point itself. Any other fold needs a step of its own.
        CurveArc arc = _locator.Arc;
        bool hasOtherFold = turnsBack && arc.First.Rate * arc.Last.Rate > 0 && Math.Abs(arc.First.Rate) * _curve.Weights[^1] > Touching;
        return hasOtherFold ? StepFinding.Unclear : finding;
    }

    private bool IsWithinLimits(double[] point) => Enumerable.Range(0, point.Length)
        .All(j => Math.Max(_tracer.Lower[j] - point[j], point[j] - _tracer.Upper[j]) * _curve.Weights[j] <= Grazing);

    private CurveEnding Finish(CurveEnding ending)
    {
        if (ending.End == CurveEnd.Closed)
            Keep(_origin.Point, CurveEvent.None);
        else if (_curve.Distance(_lastKept, Here.Point) > Grazing)
            TryKeep([.. Here.Point], CurveEvent.None);
        return ending;
    }

    private CurveEnding WhyStuck()
    {
        int limit = _tracer.NextLimit(Touching).Coordinate;
        if (limit == _curve.Size)
            return _endings.Range(_tracer.LimitAhead(limit));
        if (limit >= 0)
            return _endings.Bound(Here.Parameter, limit, _tracer.LimitAhead(limit));
        var ahead = new CurveState(_curve.Size);
        ahead.MoveAlong(Here.Point, Here.Tangent, Touching);
        int row = _curve.UndefinedRow(ahead.Point);
        if (row < 0)
            return _endings.Stalled(Here.Parameter);
        return _curve.Overflows(row, ahead.Point) ? _endings.Overflow(Here.Parameter, row) : _endings.Domain(Here.Parameter, row);
    }

    private CurveEnding? RunsOff() => _runOff.Check() is int j ? _endings.Asymptote(Here.Parameter, j, Here.Point[j]) : null;

    private bool TryKeep(double[] point, CurveEvent kind)
    {
        if (!_curve.Confirm(point, isSingular: kind != CurveEvent.None))
            return false;
        Keep(point, kind);
        return true;
    }

    private void Keep(double[] point, CurveEvent kind)
    {
        point.CopyTo(_lastKept, 0);
        Points.Add(_columns.Describe(point, _curve.At(point[^1]), kind));
        _options.Progress?.Report(Points[^1]);
    }
}
