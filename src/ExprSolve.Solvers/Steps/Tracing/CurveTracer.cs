using ExprSolve.Solvers.LinearAlgebra;

namespace ExprSolve.Solvers.Steps.Tracing;

/// <summary>What came of an attempt to go on along a curve.</summary>
internal enum TraceStep
{
    Smooth,

    /// <summary>A very short step round a kink, such as min and abs make.</summary>
    Corner,

    /// <summary>The point is on a limit, and the curve leads out.</summary>
    Blocked,

    /// <summary>Even the shortest step fails, or the system was told to stop.</summary>
    Stalled,
}

/// <summary>
/// Pseudo-arclength continuation (Keller, 1977): a step along the tangent, and back to the curve at right angles to it. No coordinate is
/// special, so it goes round the folds at which s turns back.
/// </summary>
internal sealed class CurveTracer(CurveSystem system, TracerSettings settings, SlipGuard? guard = null)
{
    private const int NoLimit = -1;

    // An easy step is doubled, so a failed one is cut by more than that, or the two would take turns.
    private const double Growth = 2, Shortening = 3;

    // On one smooth arc the chord is the mean of the end tangents, but for about a twelfth of the square of the turn.
    private const double MostChordError = 0.03;

    // A turn that steps of this length cannot follow is a kink. The step round it is this many times as long, to be clear of it.
    private const double CornerLength = 1e-6, CornerStride = 20;

    // Below this length, steps are no longer cut for what may be two folds and may be an inflection.
    private const double FinestWiggle = 1e-4;

    // A length that is all rounding error.
    private const double Noise = 1e-10;

    private readonly double[] _normal = new double[system.Size + 1], _plane = new double[system.Size + 1];
    private readonly double[] _beyond = new double[system.Size + 1], _chordError = new double[system.Size + 1];
    private readonly CurveState _trial = new(system.Size);
    private double _lastLength;

    // Whether the last step was a smooth one that stands, so that it tells how the curve bends.
    private bool _knowsBend;

    public CurveCorrector Corrector { get; } = new(system, settings);

    public CurveState Current { get; } = new(system.Size);

    /// <summary>Where the last step began.</summary>
    public CurveState Previous { get; } = new(system.Size);

    /// <summary>The limits of each coordinate. A step that would cross one lands on it.</summary>
    public double[] Lower { get; } = Vectors.Filled(system.Size + 1, double.NegativeInfinity);

    /// <inheritdoc cref="Lower"/>
    public double[] Upper { get; } = Vectors.Filled(system.Size + 1, double.PositiveInfinity);

    /// <summary>The length of the next step.</summary>
    public double Length { get; private set; }

    /// <summary>Begins at a solution, in the direction in which s has the sign given. False if the curve has no tangent there.</summary>
    public bool Start(ReadOnlySpan<double> x, double s, double direction)
    {
        x.CopyTo(Current.Point);
        Current.Point[^1] = s;
        for (int j = 0; j <= x.Length; j++)
            system.Weights[j] = Math.Abs(Current.Point[j]) > Noise ? 1 / Math.Abs(Current.Point[j]) : 1;
        _knowsBend = false;
        Array.Clear(system.RoundingErrors);
        Array.Clear(_normal);
        _normal[^1] = direction;
        Length = settings.FirstStep;
        if (!Corrector.Linearize(Current) || !Corrector.Orient(Current, _normal))
            return false;
        if (Current.Rate == 0 && direction < 0)
            Reverse();
        return Measure(isFirst: true);
    }

    /// <summary>Faces the other way, as if at the start.</summary>
    public void Reverse()
    {
        Vectors.Scale(-1, Current.Tangent);
        Current.Determinant = Current.Determinant.Negated;
        _knowsBend = false;
        Length = settings.FirstStep;
    }

    public TraceStep Advance()
    {
        system.FindNormal(Current.Tangent, _normal);
        while (Length >= settings.ShortestStep && !system.ShouldStop)
        {
            (int limit, double room) = NextLimit(Length);
            if (room <= 0)
                return TraceStep.Blocked;
            if (TryStep(room, limit) || (limit != NoLimit && settings.Grazes && TryStep(Length, NoLimit)))
                return Accept(TraceStep.Smooth);
            if (room < CornerLength && settings.KeepsToBranch && TryCorner(room))
                return Accept(TraceStep.Corner);
            Length = room / Shortening;
        }

        return TraceStep.Stalled;
    }

    /// <summary>Takes back the last step, and makes the next one shorter than it was.</summary>
    public void Retreat()
    {
        Length = Math.Min(_lastLength, system.Distance(Previous.Point, Current.Point)) / Shortening;
        Current.CopyFrom(Previous);
        _knowsBend = false;
        Vectors.Scale(1 / system.Length(Current.Tangent), Current.Tangent);
    }

    /// <summary>The coordinate whose limit the tangent meets first within a length, and how far off; or −1 and the length.</summary>
    public (int Coordinate, double Room) NextLimit(double length)
    {
        (int Coordinate, double Room) next = (NoLimit, length);
        for (int j = 0; j < Lower.Length; j++)
        {
            double rate = Current.Tangent[j], room = (LimitAhead(j) - Current.Point[j]) / rate;
            if (Math.Abs(rate) * system.Weights[j] > Noise && room <= next.Room)
                next = (j, room);
        }

        return next;
    }

    /// <summary>The limit of a coordinate towards which the tangent points.</summary>
    public double LimitAhead(int coordinate) => Current.Tangent[coordinate] > 0 ? Upper[coordinate] : Lower[coordinate];

    private TraceStep Accept(TraceStep step)
    {
        Previous.CopyFrom(Current);
        Current.CopyFrom(_trial);
        _knowsBend = step == TraceStep.Smooth && settings.KeepsToBranch;
        if (_knowsBend)
            Corrector.MeasureRounding(Current, _normal);
        return Measure(isFirst: false) ? step : TraceStep.Stalled;
    }

    private bool Measure(bool isFirst)
    {
        system.Measure(Current, isFirst);
        double length = system.Length(Current.Tangent);
        Vectors.Scale(1 / length, Current.Tangent);
        Current.Determinant = Current.Determinant.Times(length);
        return length is > 0 and < double.PositiveInfinity;
    }

    private bool TryStep(double length, int limit)
    {
        _trial.MoveAlong(Current.Point, Current.Tangent, length);
        if (_knowsBend && limit == NoLimit)
            AddBend(length);
        if ((limit == NoLimit ? Corrector.Correct(_trial, _normal, length) : Land(length, limit)) is not int corrections)
            return false;
        double turn = settings.KeepsToBranch ? system.Distance(Current.Tangent, _trial.Tangent) : 0;
        if (!KeepWithinLimits() || Current.Point.AsSpan().SequenceEqual(_trial.Point) || !(turn <= settings.MostTurn))
            return false;
        if (settings.KeepsToBranch && !IsOneArc(length))
            return false;
        if (guard is not null && !guard.Allows(this, _trial, _normal, _chordError))
            return false;

        // The next step aims at half the turn that is allowed.
        double growth = Math.Min(corrections <= settings.FewCorrections ? Growth : 1, settings.MostTurn / 2 / turn);
        _lastLength = length;
        Length = Math.Min(growth * Length, settings.LongestStep);
        return true;
    }

    // Makes the prediction that of the parabola with this tangent through the previous point, which saves a correction.
    private void AddBend(double length)
    {
        double back = 0;
        for (int j = 0; j < _normal.Length; j++)
            back += _normal[j] * (Previous.Point[j] - Current.Point[j]);
        double share = length / back * (length / back);
        for (int j = 0; j < _normal.Length && share <= Shortening * Shortening; j++)
            _trial.Point[j] += share * (Previous.Point[j] - Current.Point[j] - back * Current.Tangent[j]);
    }

    // Corrects within the limit's own plane. Beyond a fold the tangent then comes out reversed, and the test of the turn refuses it.
    private int? Land(double length, int limit)
    {
        Array.Clear(_plane);
        _plane[limit] = 1 / Current.Tangent[limit];
        _trial.Point[limit] = LimitAhead(limit);
        int? corrections = Corrector.Correct(_trial, _plane, length);
        _trial.Point[limit] = LimitAhead(limit);
        return corrections;
    }

    private bool KeepWithinLimits()
    {
        for (int j = 0; j < Lower.Length; j++)
        {
            double inside = Math.Min(Math.Max(_trial.Point[j], Lower[j]), Upper[j]);
            double excess = Math.Abs(_trial.Point[j] - inside);
            if (excess * system.Weights[j] > Noise || !Corrector.IsNegligible(j, excess, inside))
                return false;
            _trial.Point[j] = inside;
        }

        return true;
    }

    /// <summary>Whether the two ends of a step lie on one smooth arc. A branch that runs beside this one has the same tangent.</summary>
    private bool IsOneArc(double length)
    {
        double span = 0, stretch = 1 / Vectors.Dot(_normal, _trial.Tangent);
        for (int j = 0; j < _normal.Length; j++)
            span += _normal[j] * (_trial.Point[j] - Current.Point[j]);
        for (int j = 0; j < _normal.Length; j++)
        {
            _chordError[j] = _trial.Point[j] - Current.Point[j] - span * (Current.Tangent[j] + stretch * _trial.Tangent[j]) / 2;
            if (!(Math.Abs(_chordError[j]) * system.Weights[j] <= MostChordError * span + Noise))
                return false;
        }

        double change = _trial.Parameter - Current.Parameter;
        bool isResolved = length > FinestWiggle && Math.Abs(span * Current.Rate) > Noise * Math.Abs(Current.Parameter);
        return !(isResolved && HidesTwoFolds(Current.Rate, stretch * _trial.Rate, change / span));
    }

    // Whether the cubic with these end slopes and this mean slope turns back twice. Its slope is first + b·t + a·t² for t from 0 to 1.
    private static bool HidesTwoFolds(double first, double last, double mean)
    {
        double a = 3 * (first + last - 2 * mean), b = last - first - a, vertex = -b / (2 * a);
        return first * last > 0 && vertex is > 0 and < 1 && (first + b * vertex / 2) * first < 0;
    }

    /// <summary>
    /// Takes the tangent from just beyond a kink, and tries it both ways, since the curve may double back. The wrong way leads to the old
    /// side of the kink, where the tangent is another.
    /// </summary>
    private bool TryCorner(double length)
    {
        _trial.MoveAlong(Current.Point, Current.Tangent, length);
        if (!Corrector.Linearize(_trial) || !Corrector.Orient(_trial, _normal))
            return false;
        _trial.Tangent.CopyTo(_beyond, 0);
        double kink = system.Distance(Current.Tangent, _beyond);
        for (int way = 0; way < 2 && kink > MostChordError; way++, Vectors.Scale(-1, _beyond))
        {
            _trial.MoveAlong(Current.Point, _beyond, CornerStride * length);
            system.FindNormal(_beyond, _plane);
            if (Corrector.Correct(_trial, _plane, CornerStride * length) is not null
                && system.Distance(_beyond, _trial.Tangent) < Math.Min(kink / 2, settings.MostTurn) && KeepWithinLimits())
            {
                _lastLength = length;
                Length = settings.FirstStep;
                return true;
            }
        }

        return false;
    }
}
